// In the fast arithmetic each number is the sum of two doubles, about 32 digits (T. J. Dekker, 1971). In a list of pairs,
// the larger part of each stands at an even position, and the smaller one after it.

/** Multiplying by SPLITTER cuts a double into two parts whose products are exact. */
const SPLITTER: number = 2 ** 27 + 1;

/** For `count` pairs, `step` apart, the one at `to` becomes a·b + c. It errs by less than 2^-100 of |a·b| + |c|. */
export function multiplyAdd(
  pairs: Float64Array,
  count: number,
  step: number,
  to: number,
  aAt: number,
  bAt: number,
  cAt: number,
): void {
  for (let n = 0; n !== count * step; n += step) {
    const a = pairs[aAt + n] as number;
    const b = pairs[bAt + n] as number;
    const c = pairs[cAt + n] as number;
    const a1 = SPLITTER * a - (SPLITTER * a - a);
    const b1 = SPLITTER * b - (SPLITTER * b - b);
    const missed = a1 * b1 - a * b + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
    const sum = a * b + c;
    const part = sum - a * b;
    const small = a * (pairs[bAt + n + 1] as number) + (pairs[aAt + n + 1] as number) * b;
    const rest = a * b - (sum - part) + (c - part) + missed + small + (pairs[cAt + n + 1] as number);
    pairs[to + n] = sum + rest;
    pairs[to + n + 1] = rest - (sum + rest - sum);
  }
}

/** The pair at `at` becomes value/one, where `one` is a power of 2. */
export function setPair(pairs: Float64Array, at: number, value: bigint, one: number): void {
  const high = Number(value);
  pairs[at] = high / one;
  pairs[at + 1] = Number(value - BigInt(high)) / one;
}
