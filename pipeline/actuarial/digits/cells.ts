import { Refusal } from "../../util/errors.js";

/**
 * Rounded numbers, each a whole count of units of its last place with at most 18 digits. `halves` holds each as its
 * upper and its lower nine digits, both with its sign, so that millions of cells cost no allocation. Only this folder
 * looks inside, and the two encoders that run over every cell: release/csv-cells.ts and mainframe/number-fields.ts.
 */
export interface Cells {
  halves: Int32Array;
}

export const HALF_DIGITS: number = 9;
export const HALF: number = 10 ** HALF_DIGITS;
const BIG_HALF: bigint = BigInt(HALF);
/** The lower half of an empty cell. */
export const EMPTY: number = HALF;

/** A lower half, with 0 for an empty cell. */
export const orZero = (lower: number): number => (lower === EMPTY ? 0 : lower);

/** `count` cells that each hold 0. */
export const zeroCells = (count: number): Cells => ({ halves: new Int32Array(2 * count) });

/** The number of cells. */
export const countCells = ({ halves }: Cells): number => halves.length / 2;

/** Sets the n-th cell; null empties it. */
export function setCell({ halves }: Cells, n: number, units: bigint | null): void {
  const number = Number(units ?? 0n);
  const isSmall = units === null || Number.isSafeInteger(number);
  const upper = isSmall ? Math.trunc(number / HALF) : Number(units / BIG_HALF);
  if (Math.abs(upper) >= HALF) throw new Refusal("a value has more than 18 digits");
  halves[2 * n] = upper;
  halves[2 * n + 1] = units === null ? EMPTY : isSmall ? number - upper * HALF : Number(units % BIG_HALF);
}

/** The n-th cell, or null where it is empty. */
export function getCell({ halves }: Cells, n: number): bigint | null {
  const upper = halves[2 * n] ?? 0;
  const lower = halves[2 * n + 1] ?? EMPTY;
  if (lower === EMPTY) return null;
  if (upper === 0 && lower === 0) return 0n;
  const number = upper * HALF + lower;
  return Number.isSafeInteger(number) ? BigInt(number) : BigInt(upper) * BIG_HALF + BigInt(lower);
}

/** The n-th cell as a double, which is exact up to 15 digits, or NaN where it is empty. */
export function cellNumber({ halves }: Cells, n: number): number {
  const lower = halves[2 * n + 1] ?? EMPTY;
  return lower === EMPTY ? Number.NaN : (halves[2 * n] ?? 0) * HALF + lower;
}

/** The sum of every `step`-th cell from the `first`. An empty one counts as 0. */
export function sumCells({ halves }: Cells, first: number, step: number): bigint {
  let upper = 0;
  let lower = 0;
  for (let offset = 2 * first; offset < halves.length; offset += 2 * step) {
    upper += halves[offset] ?? 0;
    lower += orZero(halves[offset + 1] ?? 0);
  }
  return BigInt(upper) * BIG_HALF + BigInt(lower);
}
