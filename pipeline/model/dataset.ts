import { type Cells, cellNumber, countCells, getCell, setCell, zeroCells } from "../actuarial/digits/cells.js";
import { type Fixed, formatUnits, fromUnits, toUnits } from "../actuarial/fixed.js";
import { at, range } from "../util/lists.js";
import type { Kind } from "./kinds/all.js";
import { LIMITS } from "./limits.js";
import type { Sex } from "./manifest.js";

export interface Column {
  name: string;
  /** Digits before and after the decimal point. */
  digits: number;
  places: number;
  /** An index column identifies its row. */
  index?: boolean;
  signed?: boolean;
  /** A nullable column has empty cells where the publication has none. */
  nullable?: boolean;
}

/** Names one dataset of a release. */
export interface DatasetKey {
  table: string;
  kind: Kind;
  sex?: Sex;
  interest?: string;
  cohort?: number;
  endAge?: number;
}

/** One delivered table of numbers, with its cells row by row. Every format writes these. */
export interface Dataset extends Cells {
  key: DatasetKey;
  columns: readonly Column[];
}

export const isCommuted = (key: DatasetKey): boolean => key.interest !== undefined;

/** Unrounded values by column name. */
export type ValuesByColumn = Record<string, readonly (Fixed | null)[]>;

export const rowCount = (dataset: Dataset): number => countCells(dataset) / dataset.columns.length;

/** The one place where values are rounded for delivery. */
export function datasetOf(
  key: DatasetKey,
  columns: readonly Column[],
  values: ValuesByColumn,
  firstRow: number = 0,
): Dataset {
  const rows = (values[at(columns, 0).name]?.length ?? 0) - firstRow;
  const dataset = { key, columns, ...zeroCells(rows * columns.length) };
  for (const [c, { name, places }] of columns.entries()) {
    const column = values[name];
    if (column?.length !== firstRow + rows) throw new Error(`${key.kind} has no value of ${name} for each row`);
    for (let row = 0; row < rows; row++) {
      const value = column[firstRow + row] ?? null;
      setCell(dataset, row * columns.length + c, value === null ? null : toUnits(value, places));
    }
  }
  return dataset;
}

/** A cell in units of its last place, or null where it is empty. */
export const cellAt = (dataset: Dataset, row: number, column: number): bigint | null =>
  getCell(dataset, row * dataset.columns.length + column);

/** A cell as it is printed, or null where it is empty. */
export function cellText(dataset: Dataset, row: number, column: number): string | null {
  const units = cellAt(dataset, row, column);
  return units === null ? null : formatUnits(units, at(dataset.columns, column).places);
}

function indexOf(dataset: Dataset, name: string): number {
  const index = dataset.columns.findIndex((column) => column.name === name);
  if (index < 0) throw new Error(`${dataset.key.kind} has no column ${name}`);
  return index;
}

/** A column in units of its last place, with NaN for an empty cell. That is exact for ages, years and rates. */
export function unitsOf(dataset: Dataset, name: string): number[] {
  const units: number[] = [];
  for (let n = indexOf(dataset, name); n < countCells(dataset); n += dataset.columns.length)
    units.push(cellNumber(dataset, n));
  return units;
}

/** One value of a column, in a row that must exist; an empty cell counts as 0. */
export function valueAt(dataset: Dataset, name: string, row: number): Fixed {
  if (row < 0 || row >= rowCount(dataset)) throw new RangeError(`${dataset.key.kind} has no row ${row}`);
  const column = indexOf(dataset, name);
  return fromUnits(cellAt(dataset, row, column) ?? 0n, at(dataset.columns, column).places);
}

/** A column's values; empty cells count as 0. */
export function valuesOf(dataset: Dataset, name: string): Fixed[] {
  const column = indexOf(dataset, name);
  const { places } = at(dataset.columns, column);
  return range(0, rowCount(dataset) - 1).map((row) => fromUnits(cellAt(dataset, row, column) ?? 0n, places));
}

/** A column indexed by age, with zeros below the first age. */
export function byAge(dataset: Dataset, name: string): Fixed[] {
  const firstAge = Number(cellAt(dataset, 0, indexOf(dataset, "age")));
  const values = valuesOf(dataset, name);
  return firstAge === 0 ? values : [...new Array<Fixed>(Math.min(firstAge, LIMITS.lastAge)).fill(0n), ...values];
}

/** Names a row by its index columns: "entry_age 30, age 41". */
export const rowName = (dataset: Dataset, row: number): string =>
  dataset.columns.flatMap(({ name, index }, c) => (index ? `${name} ${cellAt(dataset, row, c)}` : [])).join(", ");
