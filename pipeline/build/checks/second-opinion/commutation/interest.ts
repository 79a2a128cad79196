import { cached } from "../../../../util/lists.js";
import { fromText, ONE, over, times, type Wide } from "./wide.js";

export const RADIX: Wide = 100_000n * ONE;

export interface Interest {
  v: Wide;
  /** Paying monthly takes k(12) off an annuity. */
  k12: Wide;
}

const known: Map<string, Interest> = new Map();

export const interestOf = (percent: string): Interest =>
  cached(known, percent, () => {
    const [i, m] = [fromText(percent) / 100n, 12n];
    const k12 = ((m - 1n) * ONE) / (2n * m) + ((m * m - 1n) * times(i, ONE - i / 2n)) / (6n * m * m);
    return { v: over(ONE, ONE + i), k12 };
  });
