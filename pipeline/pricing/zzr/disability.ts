// A BU annuity whose next years take the lower interest.

import { discount } from "../../actuarial/commutation.js";
import { claimCost, disabledAnnuities, disabledExits } from "../../actuarial/disability.js";
import { type Fixed, mul, ONE, sqrt } from "../../actuarial/fixed.js";
import { interestRate } from "../../model/limits.js";
import { disabilityIn, type Store } from "../../model/store.js";
import { at } from "../../util/lists.js";
import type { Terms } from "../contract.js";
import { BYTES, sharedTable } from "../memory.js";
import { activeMortalityIn } from "../products/disability.js";
import { reductionFor } from "../products/product.js";
import { valuationOf } from "../valuation.js";

/** The value at an age of the benefits, where the rate `lower` holds up to the age `change`. */
export function loweredDisability(store: Store, terms: Terms, lower: string, age: number, change: number): Fixed {
  const { table, sex, interest, paymentsPerYear: m, endAge = change, disabledAt = Infinity } = terms;
  const shared = <T>(key: string, bytes: number, make: () => T): T =>
    sharedTable(store, `zzr ${table} ${sex} ${key}`, bytes, make);
  const rates = sharedTable(store, `${table} ${sex}`, 10 * BYTES.column, () => disabilityIn(store, table, sex));
  const [v, k] = [discount(interestRate(lower)), reductionFor(m, lower)];
  const cover = `${interest} ${endAge} ${m}`;

  /** äi(x) = 1 − k + v · (1 − exit rate(x)) · (k + äi(x + 1)), back from the contract's own value at the change. */
  function disabled(since: number, from: number): Fixed {
    const exits = shared(`exits ${since}`, BYTES.column, () => disabledExits(rates, since));
    const own = shared(`${cover} ${since}`, BYTES.column / 2, () =>
      disabledAnnuities(rates, since, endAge, discount(interestRate(interest)), reductionFor(m, interest)),
    );
    let annuity = at(own, change);
    for (let x = change - 1; x >= from; x--) annuity = ONE - k + mul(v - mul(v, at(exits, x)), k + annuity);
    return annuity;
  }

  /** B(x) = the year's claims + v · (1 − q(x)) · (1 − i(x)) · B(x + 1). */
  function active(): Fixed {
    const q = shared("actives", BYTES.column, () => activeMortalityIn(store, store.table(table), terms, endAge));
    const rootV = shared(`root ${lower}`, BYTES.value, () => sqrt(v));
    let benefit = valuationOf(store, { ...terms, disabledAt: undefined }).benefit(change);
    for (let x = change - 1, next = disabled(change, change); x >= age; x--) {
      const [i, annuity] = [at(rates.incidence, x), disabled(x, x)];
      benefit = claimCost(i, at(q, x), rootV, annuity, next) + mul(mul(v, mul(ONE - at(q, x), ONE - i)), benefit);
      next = annuity;
    }
    return benefit;
  }

  return disabledAt <= age
    ? disabled(disabledAt, age)
    : shared(`${cover} ${lower} ${age} ${change}`, 3 * BYTES.value, active);
}
