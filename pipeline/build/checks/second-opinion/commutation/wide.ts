// A wide number has 256 binary places, about 77 decimal ones. Their error is far below the 10^-24 within which
// docs/methods.md counts a value as a tie, so they decide each rounding.
import { InputError } from "../../../../util/errors.js";
import type { SheetColumn } from "../contract.js";

export type Wide = bigint;

const BITS: bigint = 256n;
export const ONE: Wide = 1n << BITS;
const TIE: Wide = ONE / 10n ** 24n;

export const times = (a: Wide, b: Wide): Wide => (a * b) >> BITS;

export function over(a: Wide, b: Wide): Wide {
  if (b === 0n) throw new InputError("", "a rate of 1 leaves nobody to divide by");
  return (a << BITS) / b;
}

export const power = (base: Wide, exponent: number): Wide =>
  exponent > 0 ? times(exponent % 2 ? base : ONE, power(times(base, base), exponent >> 1)) : ONE;

/** Newton's method doubles the 52 good bits of its start three times. */
export function squareRoot(a: Wide): Wide {
  let root = BigInt(Math.floor(Math.sqrt(Number(a) * Number(ONE))));
  for (let step = 0; step < 3; step++) root = (root + over(a, root)) / 2n;
  return root;
}

export function fromText(decimal: string): Wide {
  const [, whole, fraction = ""] = /^(-?\d+)(?:\.(\d+))?$/.exec(decimal) ?? [];
  if (whole === undefined) throw new InputError("", `${decimal} is not a number`);
  return (BigInt(whole + fraction) * ONE) / 10n ** BigInt(fraction.length);
}

/** An empty cell counts as 0. */
export function fromColumn({ whole, fraction, places }: SheetColumn): Wide[] {
  const scale = 10n ** BigInt(places);
  return Array.from(whole, (before, row) => BigInt(before || 0) * ONE + (BigInt(fraction[row] || 0) * ONE) / scale);
}

/** The values are rounded half away from zero. */
export function roundInto({ whole, fraction, places }: SheetColumn, values: readonly Wide[]): void {
  if (values.length !== whole.length) throw new RangeError(`${values.length} values for ${whole.length} rows`);
  const scale = 10n ** BigInt(places);
  const half = ONE / 2n + TIE * scale;
  for (let row = 0; row < values.length; row++) {
    const value = values[row] as Wide;
    const units = value < 0n ? -((half - value * scale) >> BITS) : (value * scale + half) >> BITS;
    whole[row] = Number(units / scale);
    fraction[row] = Number(units % scale);
  }
}

/** Each value is added to all that follow it. */
export const sumsToEnd = (values: readonly Wide[]): Wide[] => backwards(Array(values.length).fill(ONE), values);

/** y(0) = first, and y(n + 1) = y(n) · factor(n), as many as there are factors. */
export function runningProducts(first: Wide, factors: readonly Wide[]): Wide[] {
  let product = first;
  return factors.map((factor) => {
    const before = product;
    product = times(product, factor);
    return before;
  });
}

/** y(n) = amount(n) + factor(n) · y(n + 1), and 0 after the last. */
export function backwards(factors: readonly Wide[], amounts: readonly Wide[]): Wide[] {
  const values = [...amounts];
  for (let n = values.length - 2; n >= 0; n--)
    values[n] = (values[n] ?? 0n) + times(factors[n] ?? 0n, values[n + 1] ?? 0n);
  return values;
}
