import { InputError } from "../../../util/errors.js";
import { at } from "../../../util/lists.js";
import type { Grid, Row } from "../../formats/delimited.js";
import { lineOf } from "../../formats/files.js";
import { parseAge } from "../../formats/words.js";
import type { CellPlace } from "../candidate.js";

export const cellOf = (row: Row, column: number): string => row.cells[column] ?? "";
export const placeInFile = (row: Row, column: number): CellPlace => [
  row.lines?.[column] ?? row.line,
  row.columns?.[column] ?? column,
];
export const filledCells = (row: Row): string[] => row.cells.filter(Boolean);
export const hasAge = (row: Row, columns: readonly number[]): boolean =>
  columns.some((c) => parseAge(cellOf(row, c)) !== undefined);
export const agesIn = (rows: readonly Row[], column: number): number[] =>
  rows.flatMap((row) => parseAge(cellOf(row, column)) ?? []);

/** Ages run by one if most are one apart from the age before. */
export function runByOne(ages: readonly number[]): boolean {
  const steps = ages.filter((age, n) => n > 0 && Math.abs(age - at(ages, n - 1)) === 1).length;
  return steps > 0 && 2 * steps >= ages.length - 1 && new Set(ages).size > 2;
}

/** A column's own head is the lowest text above it that is no title. */
export const headOf = (header: readonly Row[], column: number): string =>
  header.findLast((row) => cellOf(row, column) && (column > 0 || filledCells(row).length > 1))?.cells[column] ?? "";

export const rowFault = (file: string, grid: Grid, row: Row, problem: string): InputError =>
  new InputError(lineOf(file, row.line, grid.sheet), problem);

/** A row with too few cells is a fault at the file's open end, and where blanks cannot show which cell is empty. */
export function shortRowFault(file: string, grid: Grid, row: Row): InputError | undefined {
  if (row.line === grid.openLine) return rowFault(file, grid, row, "the file is cut off in this row. Fetch it again.");
  if (grid.delimiter !== " ") return undefined;
  return rowFault(file, grid, row, 'a cell is missing in this row. Write "-" for no value.');
}
