// A table whose ages run across the top is turned, so that each age has a row.
import { at, range } from "../../../util/lists.js";
import { filledRows, type Grid, type Row, widthOf } from "../../formats/delimited.js";
import { isMissing, looksNumeric } from "../../formats/numbers.js";
import { fold, isAgeHeader, isPeriod, isPeriodHeader, isSexHeader, parseAge } from "../../formats/words.js";
import { axesOf, isCohortHead, isEntryAgeHead } from "./heads.js";
import { cellOf, filledCells, rowFault, runByOne, shortRowFault } from "./rows.js";

/** The result is the column of the first age, or undefined if this is no row of ages. */
function startOfAges({ cells }: Row, choice?: string): number | undefined {
  const start = cells.findIndex((cell) => parseAge(cell) !== undefined);
  if (start < 0) return undefined;
  const corner = cells.slice(0, start).filter(Boolean);
  const ages = cells.flatMap((cell) => parseAge(cell) ?? []);
  const namesAges = (cell: string): boolean =>
    choice ? fold(cell) === fold(choice) : axesOf(cell).some(isAgeHeader) || isEntryAgeHead(cell);
  if (corner.some(namesAges) || namesAges(corner.join(" "))) return start;
  // The numbers are ages only if the corner cell is empty or names a period or sex. Else they may count years.
  const isOpen = corner.every((cell) => isPeriodHeader(cell) || isSexHeader(cell) || isCohortHead(cell));
  return !choice && isOpen && runByOne(ages) ? start : undefined;
}

const isValue = (cell: string): boolean => !isPeriod(cell) && looksNumeric(cell);

/** A file split at blanks may break a row's label into words. They are put back into one cell. */
function withOneLabel(row: Row): Row {
  const start = row.cells.findIndex((cell) => isValue(cell) || (cell !== "x" && isMissing(cell)));
  const label = row.cells.slice(0, start < 0 ? undefined : start).join(" ");
  return { ...row, moved: start - 1, cells: [label, ...(start < 0 ? [] : row.cells.slice(start))] };
}

/** A row of ages and the rows below it become header rows, a row for each age, and closing remarks. */
function turnBand(file: string, grid: Grid, top: Row, start: number, below: readonly Row[]): Row[] {
  const hasValues = (row: Row): boolean => row.cells.slice(start).some(looksNumeric);
  const end = below.findLastIndex(hasValues) + 1;
  const band = below.slice(0, end).filter(hasValues);
  const width = top.cells.findLastIndex(Boolean) + 1;
  for (const row of band) {
    if (grid.sheet === undefined && row.cells.slice(width).some(looksNumeric)) {
      const remedy = "Mend it; decimal commas need semicolons between the cells";
      throw rowFault(file, grid, row, `this row has more values than there are ages. ${remedy}.`);
    }
    const fault = row.cells.length < width && shortRowFault(file, grid, row);
    if (fault) throw fault;
  }
  // A line of text alone heads the rows that follow it.
  const groups: string[] = [];
  let group = "";
  for (const row of below.slice(0, end)) {
    if (hasValues(row)) groups.push(group);
    else group = filledCells(row).join(" ");
  }
  const lines = [top, ...band].map(({ line }) => line);
  const rowOf = (first: string, others: string[]): Row => ({ line: top.line, lines, cells: [first, ...others] });
  const column = (c: number): string[] => band.map((row) => cellOf(row, c));
  const corners = top.cells.slice(0, start);
  const corner = corners.find(isEntryAgeHead) ?? (corners.some(isCohortHead) ? "Alter / Geburtsjahr" : "Alter");
  const header = [groups, ...range(0, start - 1).map(column)].filter((cells) => cells.some(Boolean));
  const last = Math.max(width, widthOf(band)) - 1;
  return [
    ...header.slice(0, -1).map((cells) => rowOf("", cells)),
    rowOf(corner, header.at(-1) ?? []),
    ...range(start, last).map((c) => ({
      ...rowOf(cellOf(top, c), column(c)),
      columns: [top, ...band].map(({ moved = 0 }) => c + moved),
    })),
    ...below.slice(end).map(asTitle),
  ];
}

const asTitle = (row: Row): Row => ({ line: row.line, cells: [filledCells(row).join(" ")] });

/** The result is undefined unless the ages run across. Each further row of ages starts a further block. */
export function withAgesDown(file: string, grid: Grid, choice?: string): Grid | undefined {
  const rows = grid.delimiter === " " ? grid.rows.map(withOneLabel) : grid.rows;
  const tops = rows.flatMap((row, r) => {
    const start = startOfAges(row, choice);
    return start === undefined ? [] : { r, start };
  });
  const [first] = tops;
  if (!first) return undefined;
  const bands = tops.flatMap(({ r, start }, n) =>
    turnBand(file, grid, at(rows, r), start, rows.slice(r + 1, tops[n + 1]?.r)),
  );
  return { ...grid, delimiter: undefined, rows: filledRows([...rows.slice(0, first.r).map(asTitle), ...bands]) };
}
