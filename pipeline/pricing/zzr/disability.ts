// A BU annuity whose next years take the lower interest.

import { claimCost, disabledAnnuities } from "../../actuarial/disability.js";
import { type Fixed, mul, ONE, sqrt } from "../../actuarial/fixed.js";
import type { Store } from "../../model/store.js";
import { at } from "../../util/lists.js";
import type { Terms } from "../contract.js";
import { BYTES, sharedTable } from "../memory.js";
import { activeMortalityIn, sharedDisabilityRates, sharedDisabledExits } from "../products/disability.js";
import { reductionFor, servedSex } from "../products/product.js";
import { valuationOf } from "../valuation.js";
import { type InterestPath, ZZR_YEARS } from "./path.js";

/** The value of the benefits at an age is computed backwards, year by year, from the contract's own value 15 years later. */
export function disabilityBenefit(
  store: Store,
  terms: Terms,
  endAge: number,
  path: InterestPath,
): (age: number) => Fixed {
  const { table, paymentsPerYear: m, disabledAt = Infinity } = terms;
  const sex = servedSex(store.table(table), terms.sex);
  const shared = <T>(key: string, bytes: number, make: () => T): T =>
    sharedTable(store, `zzr ${table} ${sex} ${key}`, bytes, make);
  const rates = sharedDisabilityRates(store, table, sex);
  const [v, k] = [path.v(0), reductionFor(m, path.lower)];
  const cover = `${path.own} ${endAge} ${m}`;
  const changeAfter = (age: number): number => Math.min(age + ZZR_YEARS, endAge);

  /** äi(x) = 1 − k + v · (1 − exit rate(x)) · (k + äi(x + 1)). */
  function disabled(since: number, age: number, change: number): Fixed {
    const exits = sharedDisabledExits(store, table, sex, since);
    const own = (): Fixed[] => disabledAnnuities(rates, since, endAge, path.v(ZZR_YEARS), reductionFor(m, path.own));
    let annuity = change < endAge ? at(shared(`${cover} ${since}`, BYTES.column / 2, own), change) : 0n;
    for (let x = change - 1; x >= age; x--) annuity = ONE - k + mul(v - mul(v, at(exits, x)), k + annuity);
    return annuity;
  }

  /** B(x) = the year's claims + v · (1 − q(x)) · (1 − i(x)) · B(x + 1). */
  function active(age: number, change: number): Fixed {
    const q = shared("actives", BYTES.column, () => activeMortalityIn(store, store.table(table), sex, endAge));
    const rootV = shared(`root ${path.lower}`, BYTES.value, () => sqrt(v));
    let benefit = change < endAge ? valuationOf(store, { ...terms, disabledAt: undefined }).benefit(change) : 0n;
    let next = change < endAge ? disabled(change, change, change) : 0n;
    for (let x = change - 1; x >= age; x--) {
      const [i, annuity] = [at(rates.incidence, x), disabled(x, x, change)];
      benefit = claimCost(i, at(q, x), rootV, annuity, next) + mul(mul(v, mul(ONE - at(q, x), ONE - i)), benefit);
      next = annuity;
    }
    return benefit;
  }

  return (age) =>
    disabledAt <= age
      ? disabled(disabledAt, age, changeAfter(age))
      : shared(`${cover} ${path.lower} at ${age}`, 3 * BYTES.value, () => active(age, changeAfter(age)));
}
