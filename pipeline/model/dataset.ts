import { type Fixed, fromUnits, toUnits } from "../actuarial/fixed.js";
import { at } from "../actuarial/lists.js";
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

export type Kind =
  | "rates"
  | "trend"
  | "selection-factors"
  | "grundtafel"
  | "age-shift"
  | "incidence"
  | "disabled-mortality"
  | "reactivation"
  | "commutation"
  | "commutation-select"
  | "commutation-grundtafel"
  | "disabled"
  | "actives";

/** Names one dataset of a release. */
export interface DatasetKey {
  table: string;
  kind: Kind;
  sex?: Sex;
  interest?: string;
  cohort?: number;
  endAge?: number;
}

/** A whole number of units of its column's last place, or null where the cell is empty. */
export type Cell = bigint | null;

/** One delivered table of numbers, column by column. Every format writes these, and verification reads them back. */
export interface Dataset {
  key: DatasetKey;
  columns: readonly Column[];
  cells: readonly (readonly Cell[])[];
}

/** Unrounded values by column name. */
export type Values = Record<string, readonly (Fixed | null)[]>;

export const rowCount = (dataset: Dataset): number => at(dataset.cells, 0).length;

/** The one place where values are rounded for delivery. */
export function datasetOf(key: DatasetKey, columns: readonly Column[], values: Values, firstRow: number = 0): Dataset {
  const cells = columns.map(({ name, places }) => {
    const column = values[name];
    if (!column) throw new Error(`${key.kind} has no values for ${name}`);
    return column.slice(firstRow).map((value) => (value === null ? null : toUnits(value, places)));
  });
  return { key, columns, cells };
}

function indexOf(dataset: Dataset, name: string): number {
  const index = dataset.columns.findIndex((column) => column.name === name);
  if (index < 0) throw new Error(`${dataset.key.kind} has no column ${name}`);
  return index;
}

/** A column in units of its last place; empty cells count as 0. */
export const unitsOf = (dataset: Dataset, name: string): bigint[] =>
  at(dataset.cells, indexOf(dataset, name)).map((cell) => cell ?? 0n);

export function valuesOf(dataset: Dataset, name: string): Fixed[] {
  const { places } = at(dataset.columns, indexOf(dataset, name));
  return unitsOf(dataset, name).map((units) => fromUnits(units, places));
}

export const wholesOf = (dataset: Dataset, name: string): number[] => unitsOf(dataset, name).map(Number);

/** A column indexed by age, with zeros below the first age. */
export function byAge(dataset: Dataset, name: string): Fixed[] {
  const firstAge = Number(at(at(dataset.cells, indexOf(dataset, "age")), 0));
  const values = valuesOf(dataset, name);
  return firstAge === 0 ? values : [...new Array<Fixed>(firstAge).fill(0n), ...values];
}

/** Names a row by its index columns: "entry_age 30, age 41". */
export const rowName = (dataset: Dataset, row: number): string =>
  dataset.columns.flatMap(({ name, index }, c) => (index ? `${name} ${at(dataset.cells, c)[row]}` : [])).join(", ");
