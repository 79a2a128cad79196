// A life annuity in payment whose next years take the lower interest.

import { selectRate } from "../../actuarial/commutation.js";
import { type Fixed, mul, ONE } from "../../actuarial/fixed.js";
import { annuityInPayment, type Payments } from "../../actuarial/guarantee.js";
import { type Annuity, unroundedAnnuity } from "../products/annuity.js";

/**
 * The value of the annuity `own` at an age that is at least its start. The years before the age `change` take the
 * discount v, and the k(m) and the guaranteed year of `low`. The recursion starts from the contract's own value at `change`:
 *
 *     ä(x) = 1 − k + v · p(x) · (k + growth · ä(x + 1))
 *
 * The guaranteed years are valued apart, since they do not depend on survival.
 */
export function loweredAnnuity(own: Annuity, low: Payments, v: Fixed, age: number, change: number): Fixed {
  const { life } = own.on;
  const { end, growth, guarantee } = own.payments;
  if (change <= age) return unroundedAnnuity(own, age);
  const until = Math.min(change, end);
  const guaranteeEnd = life.start + (guarantee?.years ?? 0);
  const grown = (value: Fixed): Fixed => (growth === ONE ? value : mul(growth, value));
  const k = low.reduction;
  let certain = guarantee?.certain(Math.max(0, guaranteeEnd - until)) ?? 0n;
  let ifAlive = annuityInPayment(own.payments, life, until) - certain;
  for (let x = until - 1; x >= age; x--) {
    const vp = v - mul(v, selectRate(life.payment.q[x] ?? ONE, life.factors, x - life.start));
    if (x >= guaranteeEnd) ifAlive = ONE - k + mul(vp, k + grown(ifAlive));
    else {
      ifAlive = mul(vp, grown(ifAlive));
      certain = (low.guarantee?.certain(1) ?? 0n) + mul(v, grown(certain));
    }
  }
  return certain + ifAlive;
}
