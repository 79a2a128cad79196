// Yearly amounts, in whole cents.

import { unitOfCell } from "../../../readers/formats/numbers.js";
import { type CellReader, isAmbiguousAmount } from "../../../readers/persons/cells.js";
import { Refusal } from "../../../util/errors.js";
import { count } from "../../../util/text.js";

/** Fixed edges let two studies be compared, and do not depend on the order of the rows. */
const EDGES: number[] = [600, 1200, 3000, 6000, 12_000, 24_000];

export const SIZES: string[] = [0, ...EDGES].map((from, n) => {
  const below = EDGES[n];
  if (below === undefined) return `${count(from)} and more`;
  return n === 0 ? `under ${count(below)}` : `${count(from)} to under ${count(below)}`;
});

export const amountSizeOf = (cents: number): number => EDGES.findLastIndex((edge) => cents >= 100 * edge) + 1;

/**
 * An amount rounded half up to a cent, or nothing if the cell is no amount.
 * An ambiguous cell throws its Refusal, since it is no fault of its row and must not be skipped.
 */
export function centsIn(cell: string, reader: CellReader): number | undefined {
  try {
    const [, whole, fraction = ""] = /^(\d{1,12})(?:\.(\d+))?$/.exec(reader.amount(cell)) ?? [];
    if (whole === undefined || unitOfCell(cell.trim())) return undefined;
    return 100 * Number(whole) + Math.floor((Number(fraction.padEnd(3, "0").slice(0, 3)) + 5) / 10);
  } catch (error) {
    if (error instanceof Refusal && !isAmbiguousAmount(cell)) return undefined;
    throw error;
  }
}
