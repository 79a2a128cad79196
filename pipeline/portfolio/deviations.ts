// The rows that deviate from the user's own column: their sum, and the largest of them.

import { abs, type Fixed, fixed, formatExact } from "../actuarial/fixed.js";

const SHOWN: number = 10;

export interface DeviatingRow {
  line: number;
  /** The user's value less the computed one. It is missing where one of the two is. */
  deviation?: string;
  message: string;
}

export interface Deviations {
  /** The sum over the rows that deviate, with their signs and without. */
  sum: string;
  absoluteSum: string;
  largest: DeviatingRow[];
}

export interface DeviationTally {
  add(row: DeviatingRow): void;
  result(): Deviations;
}

export function deviationTally(places: number): DeviationTally {
  const largest: { row: DeviatingRow; size: Fixed }[] = [];
  let [sum, absoluteSum] = [0n, 0n];
  return {
    add(row) {
      const deviation = fixed(row.deviation ?? "0");
      const size = abs(deviation);
      sum += deviation;
      absoluteSum += size;
      largest.splice(largest.findLastIndex((other) => other.size >= size) + 1, 0, { row, size });
      if (largest.length > SHOWN) largest.pop();
    },
    result() {
      const rows = largest.map(({ row }) => row);
      return { sum: formatExact(sum, places), absoluteSum: formatExact(absoluteSum, places), largest: rows };
    },
  };
}
