// The fast vectors hold each number as a pair of doubles.
import type { SheetColumn } from "../contract.js";
import { multiplyAdd, setPair } from "../pairs.js";
import type { Vectors } from "./vectors.js";
import { ONE, type Wide } from "./wide.js";

/**
 * A value may come this near to a tie, in units of its 8th place. A step errs by less than 2^-100 of its operands, no
 * value is more than 1,000 steps deep, and none reaches LARGEST: that is 10^-8 units. Rounding in one double adds 3·10^-8.
 */
const ERROR_BOUND: number = 1e-6;
const LARGEST: number = 1e11;

/** The heap holds all vectors of one sheet. A vector is known by its position in it. */
let heap: Float64Array = new Float64Array(2 ** 14);

const known: Map<Wide, Float64Array> = new Map();

/** The result repeats the value's pair at least `rows` times. */
function repeated(value: Wide, rows: number): Float64Array {
  const found = known.get(value);
  if (found && found.length >= 2 * rows) return found;
  const pairs = new Float64Array(2 * rows);
  setPair(pairs, 0, value, Number(ONE));
  for (let filled = 2; filled < pairs.length; filled *= 2) pairs.copyWithin(filled, 0, filled);
  if (known.size >= 200) known.clear();
  known.set(value, pairs);
  return pairs;
}

function roundInto({ whole, fraction, places }: SheetColumn, at: number): boolean {
  const scale = 10 ** places;
  for (let x = 0; x < whole.length; x++) {
    const high = heap[at + 2 * x] ?? 0;
    const before = Math.floor(high);
    const units = (high - before + (heap[at + 2 * x + 1] ?? 0)) * scale;
    const rounded = Math.floor(units + 0.5);
    if (!(high >= 0 && high < LARGEST && Math.abs(units - rounded) < 0.5 - ERROR_BOUND)) return false;
    const carry = Math.floor(rounded / scale);
    whole[x] = before + carry;
    fraction[x] = rounded - carry * scale;
  }
  return true;
}

/** The vectors are valid only until the next call, which reuses the heap. */
export function pairVectors(rows: number): Vectors<number> {
  // Each vector has a pair of zeros after its last age.
  const size = 2 * rows + 2;
  let used = 0;
  function allot(): number {
    if (heap.length < used + size + 2) {
      const larger = new Float64Array(2 * (used + size + 2));
      larger.set(heap);
      heap = larger;
    }
    used += size;
    heap[used - 2] = heap[used - 1] = 0;
    return used - size;
  }
  function constant(value: Wide): number {
    const [y, pairs] = [allot(), repeated(value, rows)];
    heap.set(pairs.length === 2 * rows ? pairs : pairs.subarray(0, 2 * rows), y);
    return y;
  }
  const zero = constant(0n);
  function timesPlus(a: number, b: number, c: number): number {
    const y = allot();
    multiplyAdd(heap, rows, 2, y, a, b, c);
    return y;
  }
  return {
    constant,
    timesPlus,
    roundInto,
    read({ whole, fraction, places }) {
      const units = constant(0n);
      const scale = 10 ** places;
      // A rate is at most 1 and has at most 15 places, so its units are exact.
      for (let x = 0; x < rows; x++) heap[units + 2 * x] = (whole[x] ?? 0) * scale + (fraction[x] ?? 0);
      return timesPlus(units, constant(ONE / BigInt(scale)), zero);
    },
    products(first, factor) {
      const y = constant(first);
      multiplyAdd(heap, rows - 1, 2, y + 2, factor, y, zero);
      return y;
    },
    backwards(factor, amount) {
      const [y, last] = [allot(), 2 * rows - 2];
      multiplyAdd(heap, rows, -2, y + last, factor + last, y + last + 2, amount + last);
      return y;
    },
    next(a) {
      const y = allot();
      heap.copyWithin(y, a + 2, a + size);
      return y;
    },
  };
}
