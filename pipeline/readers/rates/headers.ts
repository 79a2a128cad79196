import type { Row } from "../formats/delimited.js";
import { isAgeHeader, type RateUnit, sexIn, unitIn } from "../formats/words.js";
import type { UnitSource } from "./candidate.js";
import { type SexHeading, sexesOfHeads } from "./sexes.js";

export interface ColumnHeading extends SexHeading {
  name: string;
  label: string;
  titles: string[];
  unit?: RateUnit;
  unitSource?: UnitSource;
  /** The unit is in doubt where only the other sex's column names one. */
  isUnitInDoubt?: boolean;
}

/** A spreadsheet names its columns A, B, … Z, AA. */
export const letterOf = (column: number): string =>
  (column >= 26 ? letterOf(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

/** The rows above the data give each column of values its name, its sex and its unit. */
export function headingsOf(
  header: readonly Row[],
  columns: readonly number[],
  ageColumns: readonly number[],
): ColumnHeading[] {
  // The last row that has text over the values names them one by one.
  const naming = header.findLastIndex(({ cells }) => columns.some((c) => cells[c]));
  const rows = header.map(({ cells }, r) => {
    const isTitle = !columns.some((c) => cells[c]) && (r < naming || naming < 0);
    const isLone = isTitle && cells.filter(Boolean).length === 1;
    // A merged cell is saved in its first column, and stands for the empty ones up to the next age column.
    const spread = (c: number): number => (cells[c] || c === 0 || ageColumns.includes(c) ? c : spread(c - 1));
    const origins = columns.map((c) => (isLone ? cells.findIndex(Boolean) : r < naming ? spread(c) : c));
    return { isTitle, origins, texts: origins.map((c) => cells[c] ?? "") };
  });
  const stacks = columns.map((_, n) => rows.map(({ texts }) => texts[n] ?? "").filter(Boolean));
  const labels = columns.map((_, n) =>
    [...new Set(rows.flatMap(({ isTitle, texts }) => (isTitle || !texts[n] ? [] : texts[n])))].join(" / "),
  );
  const nearestUnit = (n: number): Pick<ColumnHeading, "unit" | "unitSource"> => {
    const speaking = rows.filter((row) => unitIn(row.texts[n] ?? ""));
    const { texts = [], origins = [], isTitle = false } = speaking.at(-1) ?? {};
    const text = texts[n];
    if (!text) return {};
    const unit = unitIn(text);
    const alsoOver = labels.filter((_, other) => other !== n && origins[other] === origins[n]);
    const against = isTitle
      ? speaking.map((row) => row.texts[n] ?? "").find((other) => unitIn(other) !== unit)
      : undefined;
    return { unit, unitSource: { text, alsoOver, isTitle, against } };
  };

  // A title that a delimiter has split goes on over the values. One cell for each block of columns is no title.
  const titles = header
    .slice(0, naming < 0 ? undefined : naming)
    .filter(({ cells }) => cells.some((cell, c) => cell && columns.every((column) => c < column)))
    .filter(({ cells }) => !ageColumns.slice(1).some((c) => cells[c]))
    .filter(({ cells }) => !cells.some(isAgeHeader))
    .map(({ cells }) => cells.filter(Boolean).join(", "));
  const sexes = sexesOfHeads(stacks, titles);
  const headings = labels.map(
    (label, n): ColumnHeading => ({
      name: rows[naming]?.texts[n] ?? "",
      label,
      titles,
      ...sexes[n],
      ...nearestUnit(n),
    }),
  );
  // The k-th column of men goes with the k-th of women. A unit in a cell of its own over one of them is a merged cell.
  const [men = [], women = []] = ["male", "female"].map((sex) =>
    headings.flatMap((heading, n) => (heading.sex === sex ? n : [])),
  );
  return headings.map((heading, n) => {
    const other = men.length === women.length ? (women[men.indexOf(n)] ?? men[women.indexOf(n)] ?? -1) : -1;
    const { unit, unitSource } = headings[other] ?? {};
    if (heading.unit || !unit) return heading;
    const isShared = rows.some(({ texts }) => !texts[n] && unitIn(texts[other] ?? "") && !sexIn(texts[other] ?? ""));
    return isShared ? { ...heading, unit, unitSource } : { ...heading, isUnitInDoubt: true };
  });
}
