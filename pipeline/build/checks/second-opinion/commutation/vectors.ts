import type { SheetColumn } from "../contract.js";
import { backwards, fromColumn, roundInto, runningProducts, times, type Wide } from "./wide.js";

/** A vector has one number for each age. */
export interface Vectors<V> {
  constant(value: Wide): V;
  read(column: SheetColumn): V;
  /** y(x) = a(x) · b(x) + c(x). */
  timesPlus(a: V, b: V, c: V): V;
  /** y(first age) = first, and y(x + 1) = y(x) · factor(x). */
  products(first: Wide, factor: V): V;
  /** y(x) = amount(x) + factor(x) · y(x + 1), and 0 after the last age. */
  backwards(factor: V, amount: V): V;
  /** y(x) = a(x + 1), and 0 at the last age. */
  next(a: V): V;
  /** The result is false if this arithmetic cannot tell which way a value rounds. */
  roundInto(column: SheetColumn, values: V): boolean;
}

export const wideVectors = (rows: number): Vectors<Wide[]> => ({
  constant: (value) => new Array<Wide>(rows).fill(value),
  read: (column) => fromColumn(column).slice(0, rows),
  timesPlus: (a, b, c) => a.map((value, x) => times(value, b[x] ?? 0n) + (c[x] ?? 0n)),
  products: runningProducts,
  backwards,
  next: (a) => [...a.slice(1), 0n],
  roundInto(column, values) {
    roundInto(column, values);
    return true;
  },
});
