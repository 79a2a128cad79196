// DAV 1997 prints values, but not these formulas. The sections cited are those whose values they reproduce.
import { at, range } from "../util/lists.js";
import { tailSums } from "./age-vector.js";
import { annuitiesDue, discountPowers, survivorsOf } from "./commutation.js";
import { div, type Fixed, mul, ONE, sqrt } from "./fixed.js";
import type { ByAge } from "./projection.js";

/** DAV 1997 for one sex. The select tables hold one column per year of disability, each by attained age. */
export interface Disability {
  incidence: ByAge;
  mortality: readonly ByAge[];
  reactivation: readonly ByAge[];
}

export interface Actives {
  survivors: Fixed[];
  Da: Fixed[];
  Na: Fixed[];
  /** äi(x) of a life that becomes disabled at x. */
  disabledAnnuity: Fixed[];
  Dai: Fixed[];
  Nai: Fixed[];
  benefitValue: Fixed[];
  netPremium: Fixed[];
}

/**
 * 1 − (1 − TI(x, k)) · (1 − RI(x, k)): the rate of leaving disability at age x, by death or reactivation.
 * k = x − `entryAge` + 1 is the year of disability; the last column holds for all later years. DAV 1997, 4.1.
 */
export function disabledExits({ mortality, reactivation }: Disability, entryAge: number): Fixed[] {
  return at(mortality, 0).map((_, x) => {
    if (x < entryAge) return 0n;
    const k = Math.min(x - entryAge, mortality.length - 1);
    return ONE - mul(ONE - at(at(mortality, k), x), ONE - at(at(reactivation, k), x));
  });
}

/**
 * äi(x) = 1 + v · (1 − exit rate(x)) · äi(x + 1), with äi(`endAge`) = 0, by attained age x,
 * for a life disabled at `entryAge`. `v` is the discount factor. DAV 1997, 4.1.
 * With k = k(m) for m payments a year it is äi(x) − k · (1 − nE(x)) on the same rates. DAV 1997 prints no such value.
 */
export function disabledAnnuities(
  table: Disability,
  entryAge: number,
  endAge: number,
  v: Fixed,
  k: Fixed = 0n,
): Fixed[] {
  const exits = disabledExits(table, entryAge).slice(0, endAge);
  const annuities = annuitiesDue(exits, v);
  if (k === 0n) return annuities;
  for (let x = exits.length - 1, nE = ONE; x >= 0; x--) {
    nE = mul(nE, mul(v, ONE - at(exits, x)));
    annuities[x] = at(annuities, x) - mul(k, ONE - nE);
  }
  return annuities;
}

/**
 * Dai(x)/Da(x) = i · (1 − q/2) · v^½ · ((äi(x) + äi(x + 1))/2 − 1/24). DAV 1997, 4.2.
 * i is the incidence and q the actives' mortality; `annuity` and `nextAnnuity` are äi of lives disabled at x and x + 1.
 * Disability starts in mid-year, and the annuity half a month later.
 */
export const claimCost = (i: Fixed, q: Fixed, rootV: Fixed, annuity: Fixed, nextAnnuity: Fixed): Fixed =>
  mul(mul(mul(i, ONE - q / 2n), rootV), (annuity + nextAnnuity) / 2n - ONE / 24n);

/** 1 − (1 − q(x)) · (1 − i(x)): the rate at which actives die or become disabled, at each age below `endAge`. */
export const activeExits = ({ incidence }: Disability, q: ByAge, firstAge: number, endAge: number): Fixed[] =>
  range(0, endAge - 1).map((x) => (x < firstAge ? 0n : ONE - mul(ONE - at(q, x), ONE - at(incidence, x))));

/**
 * The actives' values at each age below `endAge`, for their mortality `q` and the discount factor `v`:
 * la(firstAge) = 100 000, la(x + 1) = la(x) · (1 − q(x)) · (1 − i(x)), Da = la · v^x, Dai = Da · claimCost,
 * Na = ΣDa, Nai = ΣDai, benefit value = Nai/Da, net premium = Nai/Na. DAV 1997, 4.2 to 4.4.
 * `k` is k(m) for an annuity that is paid m times a year.
 */
export function actives(
  table: Disability,
  q: ByAge,
  firstAge: number,
  endAge: number,
  v: Fixed,
  k: Fixed = 0n,
): Actives {
  const ages = range(0, endAge - 1);
  const i = table.incidence;
  const survivors = survivorsOf(activeExits(table, q, firstAge, endAge));
  const powers = discountPowers(v, endAge);
  const rootV = sqrt(v);
  const Da = survivors.map((l, x) => mul(l, at(powers, x)));
  const disabledAnnuity = ages.map((x) => (x < firstAge ? 0n : at(disabledAnnuities(table, x, endAge, v, k), x)));
  const Dai = Da.map((D, x) =>
    mul(D, claimCost(at(i, x), at(q, x), rootV, at(disabledAnnuity, x), disabledAnnuity[x + 1] ?? 0n)),
  );
  const Na = tailSums(Da);
  const Nai = tailSums(Dai);
  const benefitValue = Nai.map((N, x) => div(N, at(Da, x)));
  const netPremium = Nai.map((N, x) => div(N, at(Na, x)));
  return { survivors, Da, Na, disabledAnnuity, Dai, Nai, benefitValue, netPremium };
}
