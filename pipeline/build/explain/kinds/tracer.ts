import type { Fixed } from "../../../actuarial/fixed.js";
import { pathOf } from "../../../model/catalog.js";
import type { DatasetKey } from "../../../model/dataset.js";
import { interestRate } from "../../../model/limits.js";
import type { Sex, TableInfo } from "../../../model/manifest.js";
import type { Store } from "../../../model/store.js";
import type { History } from "../history.js";
import type { Workings } from "../sheet.js";

/** A tracer gets one delivered number, with the release and the inputs that explain it. */
export interface TracedNumber {
  sheet: Workings;
  /** The store reads the release's files, and computes nothing. */
  store: Store;
  /** Refuses with NotAvailable if the release does not say enough about that table. */
  historyOf(id: string): Promise<History>;
  info: TableInfo;
  key: DatasetKey;
  /** This is the sex of the file, or of the column where a file holds both sexes. */
  sex: Sex;
  column: string;
  /** `row` counts from 0. `age` is 0 in a file that does not go by age. */
  row: number;
  age: number;
  index: Record<string, number>;
}

/** Writes how a number came about, and gives it unrounded. An empty cell is null. */
export type Tracer = (cell: TracedNumber) => Fixed | null | Promise<Fixed | null>;

export const tracedInterestOf = ({ key }: TracedNumber): Fixed => interestRate(key.interest ?? "");

/** Says which delivered files a commutation number rests on. */
export function noteDelivered({ sheet, info }: TracedNumber, what: string, ...keys: DatasetKey[]): void {
  const files = keys.map((key) => pathOf(info, key)).join(" and ");
  sheet.notes.add(`${what} as delivered in ${files}. Those numbers have traces of their own.`);
}

/** Runs the tracer of the cell's column. */
export function byColumn<T>({ key, column }: TracedNumber, tracers: Record<string, () => T>): T {
  const tracer = tracers[column];
  if (!tracer) throw new Error(`${key.kind} has no trace for its column ${column}`);
  return tracer();
}
