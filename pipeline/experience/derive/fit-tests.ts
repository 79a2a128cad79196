// Three tests of a graduation. A small p speaks against the fit; null means that there is too little to test.

import { range } from "../../util/lists.js";
import { total } from "../analysis/ratios.js";
import { chiSquaredTail } from "../distributions.js";

export interface FitTests {
  /** Σ (deaths − expected)²/variance. Too large a sum means too much smoothing. */
  chiSquared: { statistic: number; degrees: number; p: number | null };
  /** The statistic counts the positive deviations among all `of` them. Either side speaks against the level. */
  signs: { statistic: number; of: number; p: number | null };
  /** The statistic counts the runs of one sign. Too few mean a wrong shape. */
  runs: { statistic: number; expected: number; p: number | null };
}

const sumOver = (from: number, to: number, term: (k: number) => number): number => total(range(from, to), term);
const logChoose = (n: number, k: number): number =>
  k < 0 || k > n ? -Infinity : sumOver(1, k, (i) => Math.log((n - k + i) / i));

/** P(R = runs) for `a` plus and `b` minus signs in a random order (Wald and Wolfowitz). */
function runsProbability(runs: number, a: number, b: number): number {
  const ways = (ofA: number, ofB: number): number =>
    Math.exp(logChoose(a - 1, ofA - 1) + logChoose(b - 1, ofB - 1) - logChoose(a + b, a));
  const [fewer, more] = [Math.floor(runs / 2), Math.ceil(runs / 2)];
  return ways(fewer, more) + ways(more, fewer);
}

interface Deaths {
  deaths: number;
  expected: number;
  variance: number;
}

/** Where fewer deaths are expected, most ages lie below their mean, and a single death is a large deviation. */
const FEWEST_EXPECTED: number = 5;

/** Joins neighbouring ages until each pool expects enough deaths, or amounts that tell as much. A rest joins the last pool. */
function pooled(ages: readonly Deaths[]): Deaths[] {
  const joined = (parts: readonly Deaths[]): Deaths => ({
    deaths: total(parts, ({ deaths }) => deaths),
    expected: total(parts, ({ expected }) => expected),
    variance: total(parts, ({ variance }) => variance),
  });
  const pools: Deaths[] = [];
  let rest: Deaths[] = [];
  for (const age of ages) {
    const pool = joined([...rest, age]);
    const isFull = pool.expected ** 2 / pool.variance >= FEWEST_EXPECTED;
    if (isFull) pools.push(pool);
    rest = isFull ? [] : [pool];
  }
  const last = pools.pop();
  return last ? [...pools, joined([last, ...rest])] : [];
}

/** `given` runs by age, and `parameters` is the fit's effective number of them. Ages without variance are left out. */
export function fitTests(given: readonly Deaths[], parameters: number): FitTests {
  const deviations = pooled(given.filter(({ variance }) => variance > 0)).map(
    (x) => (x.deaths - x.expected) / Math.sqrt(x.variance),
  );
  const statistic = total(deviations, (z) => z * z);
  const degrees = deviations.length - parameters;
  const signs = deviations.filter((z) => z !== 0).map((z) => z > 0);
  const [n, plus] = [signs.length, signs.filter(Boolean).length];
  const runs = signs.filter((sign, x) => sign !== signs[x - 1]).length;
  const tail = sumOver(0, Math.min(plus, n - plus), (k) => Math.exp(logChoose(n, k) - n * Math.LN2));
  const hasBothSigns = plus > 0 && plus < n;
  const runsTail = sumOver(2, runs, (r) => runsProbability(r, plus, n - plus));
  return {
    chiSquared: { statistic, degrees, p: degrees >= 1 ? chiSquaredTail(statistic, degrees) : null },
    signs: { statistic: plus, of: n, p: n > 0 ? Math.min(1, 2 * tail) : null },
    runs: {
      statistic: runs,
      expected: n > 0 ? 1 + (2 * plus * (n - plus)) / n : 0,
      p: hasBothSigns ? Math.min(1, runsTail) : null,
    },
  };
}
