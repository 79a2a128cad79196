// Life commutation numbers are nine tenths of a release, and with BigInt each step of each of them allocates. Here a
// number is seven groups of seven decimal digits, five of them after the point, which is five times as fast. Every
// group and every intermediate result is a whole number below 2^53, so nothing is ever rounded in binary.

import { at, cached, range } from "../../util/lists.js";
import type { AgeVector } from "../age-vector.js";
import { type Fixed, tenTo } from "../fixed.js";
import type { Cells } from "./cells.js";

const BASE: number = 1e7;
const GROUPS: number = 7;
const PLACE_GROUPS: number = 5;

/** Half a unit of the 8th place and the guard for ties, as fixed.ts adds them, in the four groups of the lowest places. */
const ROUNDING: Float64Array = Float64Array.of(0, 1e4, 0, 5e5);

/** One row of `target` becomes a row of `source` times a row of `factors` (below 10^7), cut off in its last group. */
function product(
  target: Float64Array,
  to: number,
  source: Float64Array,
  from: number,
  factors: Float64Array,
  row: number,
): void {
  const f0 = factors[row] ?? 0;
  const f1 = factors[row + 1] ?? 0;
  const f2 = factors[row + 2] ?? 0;
  const f3 = factors[row + 3] ?? 0;
  const f4 = factors[row + 4] ?? 0;
  const f5 = factors[row + 5] ?? 0;
  // The source's groups slide past the factor's. The three lowest sums cannot reach a kept digit.
  let a1 = source[from + 2] ?? 0;
  let a2 = source[from + 1] ?? 0;
  let a3 = source[from] ?? 0;
  let a4 = 0;
  let a5 = 0;
  let carry = 0;
  for (let k = 3; k < GROUPS + PLACE_GROUPS; k++) {
    const a0 = k < GROUPS ? (source[from + k] ?? 0) : 0;
    const sum = a0 * f0 + a1 * f1 + a2 * f2 + a3 * f3 + a4 * f4 + a5 * f5 + carry;
    carry = Math.floor(sum / BASE);
    if (k >= PLACE_GROUPS) target[to + k - PLACE_GROUPS] = sum - carry * BASE;
    a5 = a4;
    a4 = a3;
    a3 = a2;
    a2 = a1;
    a1 = a0;
  }
}

/** Fresh memory for each vector would cost more than its arithmetic, so each `roundedColumns` reuses the last one's. */
const pool: Float64Array[] = [];
let inUse: number = 0;

/** Takes room for a vector from the pool. Only the row after its last age is zeroed, so the caller must fill the rest. */
function takeGroups(end: number): Float64Array {
  if ((pool[inUse]?.length ?? 0) < end + GROUPS) pool[inUse] = new Float64Array(end + GROUPS);
  return at(pool, inUse++).fill(0, end, end + GROUPS);
}

const knownGroups: Map<Fixed, number[]> = new Map();
const groupsOf = (value: Fixed): number[] =>
  cached(
    knownGroups,
    value,
    () => range(0, GROUPS - 1).map((k) => Number((value / tenTo(7 * k + 1)) % tenTo(7))),
    1000,
  );

/** Constants such as v, and their powers v^x, are the same in thousands of files. They go by their length and value. */
const constants: Map<number, Map<Fixed, DigitVector>> = new Map();
const CACHED_CONSTANTS: number = 20;

/** Numbers from 0 to below 10^10, and factors below 10^7. */
export class DigitVector implements AgeVector<DigitVector> {
  private readonly end: number;
  private readonly groups: Float64Array;
  /** A constant keeps its running products, by their first value. */
  private readonly powers?: Map<Fixed, DigitVector>;

  private constructor(end: number, groups: Float64Array, powers?: Map<Fixed, DigitVector>) {
    this.end = end;
    this.groups = groups;
    this.powers = powers;
  }

  /**
   * Runs `formulas` on rates that are given in units of the last of their `places`, and rounds each vector that it
   * returns to 8 places. The cells have a row for each age: the age, then those vectors.
   */
  static roundedColumns(
    { firstAge, q, places }: { firstAge: number; q: readonly number[]; places: number },
    formulas: (q: DigitVector) => DigitVector[],
  ): Cells {
    inUse = 0;
    const columns = formulas(new DigitVector(q.length * GROUPS, takeGroups(q.length * GROUPS)).load(q, places));
    const stride = 2 * (1 + columns.length);
    const halves = new Int32Array(q.length * stride);
    for (let x = 0; x < q.length; x++) halves[x * stride + 1] = firstAge + x;
    for (const [c, column] of columns.entries()) column.roundInto(halves, 2 * (c + 1), stride);
    return { halves };
  }

  private load(units: readonly number[], places: number): this {
    const groups = this.groups.fill(0);
    const whole = Math.floor(places / 7);
    const [unit, lift] = [10 ** (places % 7), 10 ** (7 - (places % 7))];
    for (let x = 0; x < units.length; x++) {
      let rest = Math.floor((units[x] ?? 0) / unit);
      groups[x * GROUPS + PLACE_GROUPS - whole - 1] = ((units[x] ?? 0) - rest * unit) * lift;
      for (let k = PLACE_GROUPS - whole; k <= PLACE_GROUPS; k++) {
        groups[x * GROUPS + k] = rest - Math.floor(rest / BASE) * BASE;
        rest = Math.floor(rest / BASE);
      }
    }
    return this;
  }

  constant(value: Fixed): DigitVector {
    const { end } = this;
    const fill = (): DigitVector => {
      const groups = new Float64Array(end + GROUPS);
      for (let row = 0; row < end; row += GROUPS) groups.set(groupsOf(value), row);
      return new DigitVector(end, groups, new Map());
    };
    const ofThisLength = cached(constants, end, () => new Map<Fixed, DigitVector>());
    return cached(ofThisLength, value, fill, CACHED_CONSTANTS);
  }

  minus(other: DigitVector): DigitVector {
    return this.less(other.groups, 0);
  }

  decrements(): DigitVector {
    return this.less(this.groups, GROUPS);
  }

  private less(others: Float64Array, ahead: number): DigitVector {
    const { groups, end } = this;
    const result = takeGroups(end);
    for (let row = 0; row < end; row += GROUPS) {
      for (let k = row, borrow = 0; k < row + GROUPS; k++) {
        const difference = (groups[k] ?? 0) - (others[k + ahead] ?? 0) - borrow;
        borrow = +(difference < 0) & +(k < row + GROUPS - 1);
        result[k] = difference + borrow * BASE;
      }
    }
    return new DigitVector(end, result);
  }

  times(factors: DigitVector): DigitVector {
    const { groups, end } = this;
    const result = takeGroups(end);
    for (let row = 0; row < end; row += GROUPS) product(result, row, groups, row, factors.groups, row);
    return new DigitVector(end, result);
  }

  runningProducts(first: Fixed): DigitVector {
    const { groups, end, powers } = this;
    const into = (result: Float64Array): DigitVector => {
      result.set(groupsOf(first));
      for (let row = 0; row + GROUPS < end; row += GROUPS) product(result, row + GROUPS, result, row, groups, row);
      return new DigitVector(end, result);
    };
    return powers ? cached(powers, first, () => into(new Float64Array(end + GROUPS))) : into(takeGroups(end));
  }

  onePlusTimesNext(next?: DigitVector): DigitVector {
    const { groups, end } = this;
    const result = takeGroups(end);
    const later = next?.groups ?? result;
    for (let row = end - GROUPS; row >= 0; row -= GROUPS) {
      product(result, row, later, row + GROUPS, groups, row);
      result[row + PLACE_GROUPS] = (result[row + PLACE_GROUPS] ?? 0) + 1;
    }
    return new DigitVector(end, result);
  }

  /** No carry is taken, so the groups pass seven digits: only sums and rounding may follow. */
  tailSums(): DigitVector {
    const { groups, end } = this;
    const result = takeGroups(end);
    for (let k = end - 1; k >= 0; k--) result[k] = (groups[k] ?? 0) + (result[k + GROUPS] ?? 0);
    return new DigitVector(end, result);
  }

  private roundInto(halves: Int32Array, first: number, stride: number): void {
    const { groups, end } = this;
    for (let row = 0, offset = first; row < end; row += GROUPS, offset += stride) {
      let carry = 0;
      for (let k = 0; k < 3; k++) carry = Math.floor((carry + (groups[row + k] ?? 0) + (ROUNDING[k] ?? 0)) / BASE);
      // The fourth group has the 8th place as its highest digit.
      const eighth = Math.floor((carry + (groups[row + 3] ?? 0) + (ROUNDING[3] ?? 0)) / 1e6);
      const fraction = eighth + 10 * (groups[row + 4] ?? 0);
      const carried = Math.floor(fraction / 1e8);
      const integer = carried + (groups[row + 5] ?? 0) + BASE * (groups[row + 6] ?? 0);
      const tens = Math.floor(integer / 10);
      halves[offset] = tens;
      halves[offset + 1] = (integer - 10 * tens - carried) * 1e8 + fraction;
    }
  }
}
