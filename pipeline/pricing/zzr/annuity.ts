// A life annuity whose next years take the lower interest.

import { endowment } from "../../actuarial/annuity.js";
import { type Fixed, mul, ONE, power, round } from "../../actuarial/fixed.js";
import { at } from "../../util/lists.js";
import { type Annuity, unroundedAnnuity } from "../products/annuity.js";
import type { AnnuityPart } from "../products/product.js";

/**
 * The value at x = `age`, where `low` holds up to the age s = `change`, and `own` from then on. It is the value at
 * the lower interest, less what the payments from s on cost more at that interest than at the contract's:
 *
 *     low(x) − E(x, s) · growth · (low(s) − own(s))
 *
 * E is the pure endowment at the lower interest. Payments that are still guaranteed at s count without survival.
 */
function annuityUpTo(low: Annuity, own: Annuity, age: number, change: number): Fixed {
  const { life, toStart } = low.on;
  const { end, growth, guarantee } = low.payments;
  if (change <= age) return unroundedAnnuity(own, age);
  if (change >= end) return unroundedAnnuity(low, age);
  if (change <= life.start) return mul(endowment(life, age, change), unroundedAnnuity(own, change));
  if (age < life.start) return mul(toStart(age), annuityUpTo(low, own, life.start, change));
  const guaranteed = Math.max(0, life.start + (guarantee?.years ?? 0) - change);
  const certainOf = ({ payments }: Annuity): Fixed => payments.guarantee?.certain(guaranteed) ?? 0n;
  const certain = certainOf(low) - certainOf(own);
  const ifAlive = unroundedAnnuity(low, change) - unroundedAnnuity(own, change) - certain;
  const years = change - age;
  let excess = mul(endowment(life, age, change), ifAlive);
  if (certain !== 0n) excess += mul(power(life.payment.v, years), certain);
  return unroundedAnnuity(low, age) - (growth === ONE ? excess : mul(excess, power(growth, years)));
}

/** The weighted sum over the lives of an annuity. A tariff that rounds its factors rounds each of these too. */
export function loweredAnnuity(low: AnnuityPart[], own: AnnuityPart[], age: number, change: number): Fixed {
  let total = 0n;
  low.forEach(({ annuity, weight, gap }, n) => {
    const exact = annuityUpTo(annuity, at(own, n).annuity, age + gap, change + gap);
    const factor = annuity.factorPlaces === undefined ? exact : round(exact, annuity.factorPlaces);
    total += weight === ONE ? factor : mul(weight, factor);
  });
  return total;
}
