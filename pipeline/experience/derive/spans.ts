// Ranges of ages or years, written as a recipe writes them.
import type { Span } from "../../actuarial/age-shift.js";

export const spanText = ({ from, to }: Span): string => (from === to ? `${from}` : `${from}-${to}`);

/** Ascending whole numbers as spans without a gap. */
export function spansOf(numbers: readonly number[]): Span[] {
  const runs: Span[] = [];
  for (const n of numbers) {
    const last = runs.at(-1);
    if (last && n <= last.to + 1) last.to = n;
    else runs.push({ from: n, to: n });
  }
  return runs;
}

export const runsText = (numbers: readonly number[]): string => spansOf(numbers).map(spanText).join(", ");
