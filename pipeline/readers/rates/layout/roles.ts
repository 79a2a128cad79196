// The columns of values are told apart from those of sexes, years and row numbers.
import { at } from "../../../util/lists.js";
import type { Row } from "../../formats/delimited.js";
import { looksNumeric } from "../../formats/numbers.js";
import { fold, isPeriod, isPeriodHeader, isSexHeader, parseAge, sexIn, unitIn } from "../../formats/words.js";
import { isCohortHead } from "./heads.js";
import { agesIn, cellOf, headOf, runByOne } from "./rows.js";

export interface ColumnRoles {
  sexColumn?: number;
  periodColumn?: number;
  /** The column of periods may hold years of birth. */
  isByBirth: boolean;
  values: number[];
}

/** A column takes its ages from the nearest column of ages to its left. */
export const ageColumnOf = (ageColumns: readonly number[], column: number): number =>
  ageColumns.findLast((c) => c < column) ?? at(ageColumns, 0);

/** A spreadsheet may have formatted a year as a number: "2030.0", "2.030". */
const yearIn = (cell: string): string => cell.replace(/^([12])[., ]?(\d{3})([.,]0+)?$/, "$1$2");

/** The calendar years of a cohort rise with the age, so a file of cohorts has fewer years of birth than calendar years. */
function risesWithAge(data: readonly Row[], column: number, ageColumn: number, namesBirths: boolean): boolean {
  const rows = data.flatMap((row) => {
    const [age, year] = [parseAge(cellOf(row, ageColumn)), Number(yearIn(cellOf(row, column)))];
    return age === undefined || !year ? [] : { year, born: year - age };
  });
  const count = (key: "year" | "born"): number => new Set(rows.map((row) => row[key])).size;
  if (count("born") >= count("year")) return false;
  const steps = rows.filter(({ born }, n) => born === rows[n - 1]?.born).length;
  return namesBirths || 2 * steps >= rows.length - 1;
}

export function columnRolesOf(
  header: readonly Row[],
  data: readonly Row[],
  columns: readonly number[],
  ageColumns: readonly number[],
): ColumnRoles {
  const others = columns.filter((c) => !ageColumns.includes(c));
  const headed = (c: number, test: (cell: string) => unknown): boolean => header.some((row) => test(cellOf(row, c)));
  const holds = (c: number, test: (cell: string) => unknown): boolean =>
    data.some((row) => cellOf(row, c)) && data.every((row) => !cellOf(row, c) || test(cellOf(row, c)));
  const headsBelow = (c: number, isHead: (cell: string) => boolean): string[] => {
    const heads = header.map((row) => cellOf(row, c));
    return heads.slice(heads.findIndex(isHead) + 1);
  };
  // "Geschlecht" also stands above "männlich" and "weiblich" where the sexes are side by side.
  const spansSexes = (c: number): boolean =>
    headsBelow(c, isSexHeader).some((head) => sexIn(head) || /^(insgesamt|total)$/i.test(head));
  // "Jahr" also stands above the years, or the years since entry, where they run across the top.
  const spansYears = (c: number): boolean => headsBelow(c, isPeriodHeader).some((head) => /^\d/.test(head));
  const sexColumn = others.find((c) => (headed(c, isSexHeader) && !spansSexes(c)) || holds(c, sexIn));
  const numeric = others.filter((c) => c !== sexColumn && data.some((row) => looksNumeric(cellOf(row, c))));

  // Whole numbers under a head that names a sex, a unit or a count are figures, even if they look like years.
  const isFigures = (c: number): boolean => {
    const head = fold(headOf(header, c));
    if (/alter|\bage|jahr|year/.test(head)) return false;
    return Boolean(sexIn(head) ?? unitIn(head)) || /lives|anzahl|personen|bestand|count\b|exposure|deaths/.test(head);
  };
  const mayBeYears = (c: number): boolean =>
    holds(c, isPeriod) && !isFigures(c) && numeric.some((other) => other !== c);
  const isYears = (c: number): boolean =>
    (headed(c, isPeriodHeader) && holds(c, (cell) => isPeriod(yearIn(cell)))) || mayBeYears(c);
  const births = others.find((c) => isCohortHead(headOf(header, c)) && holds(c, (cell) => isPeriod(yearIn(cell))));
  const running = others.filter(
    (c) => c !== births && isYears(c) && risesWithAge(data, c, ageColumnOf(ageColumns, c), births !== undefined),
  );
  const repeats = (c: number): boolean =>
    new Set(data.map((row) => cellOf(row, c)).filter(Boolean)).size <= Math.max(1, data.length / 2);
  const periods = others.filter(
    (c) =>
      c !== sexColumn &&
      c !== births &&
      !running.includes(c) &&
      (headed(c, isPeriodHeader) && !isFigures(c) && !spansYears(c) ? holds(c, Boolean) : mayBeYears(c) && repeats(c)),
  );
  const periodColumn = periods.find((c) => headed(c, isPeriodHeader)) ?? periods[0] ?? births;
  const countsRows = (c: number): boolean =>
    holds(c, (cell) => /^\d+$/.test(cell)) && runByOne(agesIn(data, c)) && !isFigures(c);
  const values = numeric.filter((c) => c !== periodColumn && c !== births && !running.includes(c) && !countsRows(c));
  return { sexColumn, periodColumn, isByBirth: births !== undefined && periodColumn === births, values };
}
