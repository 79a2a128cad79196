// The texts over and beside a cell are found without the readers' idea of the layout.
import { cached } from "../../../util/lists.js";
import type { ClaimedFigure } from "./claim.js";
import type { Lines } from "./text.js";
import { ageNamedBy, figureIn, yearsNamedBy } from "./words.js";

/** Each list has the nearest text first. */
export interface Surroundings {
  /** These heads stand in the cell's own column, in the nearest header above it. */
  own: string[];
  /** This adds the merged heads and the titles of the nearest header to `own`. */
  near: string[];
  /** This has the column's heads and the titles from every header above the cell. */
  all: string[];
  /** A title is a line above the cell that holds only one text. */
  titles: string[];
  /** The labels are the other cells of the row. An empty one repeats the cell above it. */
  labels: string[];
  /** This has the heads of all columns in the nearest header. */
  header: string[];
}

export interface Page {
  lines: Lines;
  /** True where blanks separate the cells, so that a head of several words looks like several heads. */
  isLoose: boolean;
  /** For each column of ages, this caches the numbers of the lines that have no age in it. */
  headLines: Map<number, number[]>;
}

export const textAt = ({ lines }: Page, [line, column]: readonly [number, number]): string =>
  lines[line]?.[column] ?? "";

const isKey = (cell: string, isByAge: boolean): boolean =>
  isByAge ? ageNamedBy(cell) !== undefined : /^\d{1,2}$|^\D{0,8}\d{4}/.test(cell);

function headLinesOf(page: Page, column: number, isByAge: boolean): number[] {
  const isHead = (cells: string[] = []): boolean => cells.some(Boolean) && !isKey(cells[column] ?? "", isByAge);
  return cached(page.headLines, column, () => page.lines.flatMap((cells, line) => (isHead(cells) ? line : [])));
}

/** Where the ages run across, a row's heads are its first cells. */
function besideRow({ lines, isLoose }: Page, { spot: [line, column], keySpot }: ClaimedFigure): Surroundings {
  const start = lines[keySpot[0]]?.findIndex((cell = "") => ageNamedBy(cell) !== undefined) ?? 0;
  const isLabel = (cell: string, c: number): boolean =>
    isLoose ? c < column && (!figureIn(cell) || yearsNamedBy(cell) !== undefined) : c < start;
  const labelsOf = (cells: string[] = []): string[] => cells.filter((cell, c) => cell && isLabel(cell, c));
  const own = isLoose ? [labelsOf(lines[line]).join(" ")] : labelsOf(lines[line]).reverse();
  const above = lines
    .slice(0, line)
    .filter((cells) => cells?.some(Boolean))
    .reverse() as string[][];
  const titles = above.flatMap((cells) =>
    cells.slice(start).some((cell) => figureIn(cell)) && !isLoose ? [] : cells.filter(Boolean).join(" "),
  );
  const labels = Array.from(
    { length: start },
    (_, c) => [lines[line], ...above].find((cells) => cells?.[c])?.[c] ?? "",
  );
  return { own, near: own, all: [...own, ...labels, ...titles], titles, labels, header: [] };
}

export function surroundingsOf(page: Page, figure: ClaimedFigure, isByAge: boolean): Surroundings {
  const [[line, column], [keyLine, keyColumn]] = [figure.spot, figure.keySpot];
  if (line !== keyLine) return besideRow(page, figure);
  const { lines, isLoose } = page;
  const found: Surroundings = { own: [], near: [], all: [], titles: [], labels: [], header: [] };
  const above = headLinesOf(page, keyColumn, isByAge).filter((each) => each < line);
  const row = lines[line] ?? [];
  let isNear = true;
  for (const [n, at] of [...above.entries()].reverse()) {
    const cells = lines[at] ?? [];
    const filled = cells.filter(Boolean);
    // A header ends above at a row of figures, or at a line such as "Comments:".
    const between = isNear ? lines.slice(at + 1, above[n + 1] ?? at) : [];
    if (between.some((each) => each?.some(Boolean)) || cells[0]?.endsWith(":")) isNear = false;
    const isTitle =
      (filled.length === 1 && !cells[column] && cells.findIndex(Boolean) <= keyColumn) ||
      (isLoose && cells.length !== row.length);
    const merged = cells.slice(keyColumn < column ? keyColumn + 1 : 0, column).findLast(Boolean);
    const text = isTitle ? filled.join(" ") : cells[column] || merged;
    if (isTitle) found.titles.push(filled.join(" "));
    found.all.push(isLoose ? filled.join(" ") : (text ?? filled[0] ?? ""));
    if (!isNear || !text) continue;
    if (!isTitle) found.header.push(...filled);
    const isOwn = !isTitle && Boolean(cells[column]) && (!isLoose || found.own.length === 0);
    if (isOwn) found.own.push(text);
    if (isOwn || (isTitle ? filled.length === 1 : found.own.length > 0 && !isLoose)) found.near.push(text);
  }
  const top = above.at(-1) ?? 0;
  for (let c = 0; c < Math.max(row.length, lines[top]?.length ?? 0); c++) {
    let at = line;
    while (at > top + 1 && !lines[at]?.[c]) at--;
    if (c !== column && c !== keyColumn) found.labels.push(lines[at]?.[c] ?? "");
  }
  return found;
}
