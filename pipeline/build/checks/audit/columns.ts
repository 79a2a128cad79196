import type { ShiftRecipe } from "../../../actuarial/age-shift.js";
import { type Fixed, fixed } from "../../../actuarial/fixed.js";
import type { Tolerance } from "../../../model/verification.js";
import type { CsvRow } from "../../../util/csv.js";
import { at } from "../../../util/lists.js";
import type { PrintedCell, PrintedCheck } from "../compare.js";
import { BOTH_SEXES, type PrintedSex } from "../publication.js";

export const ROUNDED_INPUT: Tolerance = { units: 1, cause: "the printed inputs are rounded" };

/** An empty cell counts as 0. */
export const numbersIn = (rows: readonly CsvRow[], column: string): Fixed[] =>
  rows.map((row) => fixed(row(column) || "0"));

/** Each printed cell is paired with the recipe's value for its row. The recipe runs once. */
export function cellsOf(
  rows: readonly CsvRow[],
  column: string,
  place: (row: CsvRow) => string,
  recipe: () => readonly Fixed[],
): PrintedCell[] {
  let values: readonly Fixed[] | undefined;
  const compute = (n: number): Fixed => {
    values ??= recipe();
    return at(values, n);
  };
  return rows.map((row, n) => ({ place: place(row), printed: row(column), compute: () => compute(n) }));
}

export const atAge =
  (sex: string, more: string = "") =>
  (row: CsvRow): string =>
    `${sex}, age ${row("age")}${more}`;

export const ofBothSexes = (
  id: string,
  table: string,
  title: string,
  cells: (sex: PrintedSex) => PrintedCell[],
  tolerance?: Tolerance,
): PrintedCheck => ({ id, table, title, tolerance, cells: BOTH_SEXES.flatMap(cells) });

/** Both publications fit the cohorts 1910 to 2020 over the years 2005 to 2020. */
export const SHIFT_SPANS: Omit<ShiftRecipe, "interest" | "rounding"> = {
  window: { from: 2005, to: 2020 },
  cohorts: { from: 1910, to: 2020 },
  meanFrom: 1930,
};
