// The commutation numbers of the disabled and the actives follow docs/methods.md. Lists start at the table's first age.
import { at } from "../../../../util/lists.js";
import { RADIX } from "./interest.js";
import { ONE, over, power, runningProducts, squareRoot, sumsToEnd, times, type Wide } from "./wide.js";

export interface DisabilityBasis {
  firstAge: number;
  v: Wide;
  incidence: Wide[];
  /** A life stays disabled with (1 − TI)(1 − RI). The lists go by year of disability and then by attained age. */
  staysDisabled: Wide[][];
}

type Columns = Record<string, Wide[]>;

/** The result is v^x for `count` ages from `age` on. */
const discounts = (v: Wide, age: number, count: number): Wide[] =>
  runningProducts(power(v, age), new Array<Wide>(count).fill(v));

const discounted = (lives: Wide[], factors: Wide[]): Wide[] => lives.map((l, t) => times(l, at(factors, t)));

/** A life disabled in the row `entry` meets year 1 in that row, year 2 in the next row, and so on. */
const fromEntry = (byYear: Wide[][], entry: number): Wide[] => [
  ...byYear.slice(0, -1).flatMap((year, k) => year[entry + k] ?? []),
  ...at(byYear, byYear.length - 1).slice(entry + byYear.length - 1),
];

/** The annuities äi go by year of disability and then by attained age. The last year stands for all later ones. */
function annuitiesUpTo(endAge: number, { firstAge, v, staysDisabled }: DisabilityBasis): Wide[][] {
  const annuities = staysDisabled.map((stays) => stays.map(() => 0n));
  for (let row = Math.min(at(annuities, 0).length, endAge - firstAge) - 1; row >= 0; row--) {
    for (const [k, stays] of staysDisabled.entries()) {
      const nextYear = at(annuities, Math.min(k + 1, annuities.length - 1));
      at(annuities, k)[row] = ONE + times(times(v, at(stays, row)), nextYear[row + 1] ?? 0n);
    }
  }
  return annuities;
}

export function disabledColumns(basis: DisabilityBasis, endAges: readonly number[]): Columns {
  const { firstAge, v, staysDisabled } = basis;
  const factors = discounts(v, firstAge, at(staysDisabled, 0).length);
  const annuities = endAges.map((end) => [`annuity_due_${end}`, annuitiesUpTo(end, basis)] as const);
  const blocks = factors.map((_, row) => {
    const survivors = runningProducts(RADIX, fromEntry(staysDisabled, row));
    const D = discounted(survivors, factors.slice(row));
    const block: Columns = { survivors, D, N: sumsToEnd(D) };
    for (const [name, byYear] of annuities) block[name] = fromEntry(byYear, row);
    return block;
  });
  const joined = (name: string): Wide[] => ([] as Wide[]).concat(...blocks.map((block) => block[name] ?? []));
  return Object.fromEntries(Object.keys(blocks[0] ?? {}).map((name) => [name, joined(name)]));
}

/** `q` is the mortality of the actives, up to the end age − 1. */
export function activeColumns(basis: DisabilityBasis, q: Wide[]): Columns {
  const { firstAge, v } = basis;
  const endAge = firstAge + q.length;
  const i = basis.incidence.slice(0, q.length);
  const staysActive = q.map((dies, t) => times(ONE - dies, ONE - at(i, t)));
  const survivors = runningProducts(RADIX, staysActive);
  const Da = discounted(survivors, discounts(v, firstAge, q.length));
  const annuity = at(annuitiesUpTo(endAge, basis), 0).slice(0, q.length);
  const halfYear = squareRoot(v);
  const Dai = Da.map((lives, t) => {
    const benefit = (at(annuity, t) + (annuity[t + 1] ?? 0n)) / 2n - ONE / 24n;
    return [at(i, t), ONE - at(q, t) / 2n, halfYear, benefit].reduce(times, lives);
  });
  const [Na, Nai] = [sumsToEnd(Da), sumsToEnd(Dai)];
  return {
    q,
    i,
    survivors,
    Da,
    Na,
    disabled_annuity: annuity,
    Dai,
    Nai,
    benefit_value: Nai.map((total, t) => over(total, at(Da, t))),
    net_premium: Nai.map((total, t) => over(total, at(Na, t))),
  };
}
