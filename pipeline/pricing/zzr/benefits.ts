// The benefits of each product on a path of interest.

import { div, type Fixed, mul, power, round, sum } from "../../actuarial/fixed.js";
import type { Store } from "../../model/store.js";
import type { Terms } from "../contract.js";
import { productFor } from "../products/all.js";
import { paymentsOf } from "../products/annuity.js";
import type { AnnuityPart, CutShort, Valuation } from "../products/product.js";
import { loweredAnnuity } from "./annuity.js";
import { disabilityBenefit } from "./disability.js";
import { type InterestPath, valuesAlong, ZZR_YEARS } from "./path.js";

/** The value of the benefits at an age that lies `ahead` years along the path. */
export type Benefit = (age: number, ahead: number) => Fixed;

/** A deferred annuity is worth nE(x) times its value at the start. A tariff that rounds its factors rounds each of these too. */
function annuityBenefit(store: Store, terms: Terms, own: Valuation, path: InterestPath): Benefit {
  const low = paymentsOf(terms, path.lower);
  return (age, ahead) => {
    const weighted = ({ annuity, weight, gap }: AnnuityPart): Fixed => {
      const { deferral, start } = annuity.on.life;
      const x = age + gap;
      let value = loweredAnnuity(annuity, low, path.v(0), Math.max(x, start), x - ahead + ZZR_YEARS);
      if (x < start) value = mul(value, valuesAlong(store, deferral, path)(x, start - x).E);
      return mul(weight, annuity.factorPlaces === undefined ? value : round(value, annuity.factorPlaces));
    };
    return sum((own.annuities?.() ?? []).map(weighted));
  };
}

/** The sum on death, if the product pays one, and what it pays at the end age. */
function capitalBenefit(store: Store, terms: Terms, own: Valuation, path: InterestPath): Benefit {
  const { paysOnDeath } = productFor(store.table(terms.table), terms);
  return (age) => {
    const { A, E } = valuesAlong(store, own.inForce(), path)(age, own.premiumEnd - age);
    return (paysOnDeath ? A : 0n) + (E === 0n ? 0n : mul(E, own.benefit(own.premiumEnd)));
  };
}

/** The payments after an annuity's last anniversary are valued at that year's rate, and then moved to the path's discount. */
function cutShortBenefit(wholeYears: Benefit, { last, lastYear }: CutShort, path: InterestPath): Benefit {
  return (age, ahead) => {
    if (age > last) return 0n;
    const early = Math.max(0, ZZR_YEARS - ahead);
    if (last - age < early) return wholeYears(age, ahead) + lastYear(age, path.lower);
    return wholeYears(age, ahead) + mul(lastYear(age, path.own), power(div(path.v(0), path.v(ZZR_YEARS)), early));
  };
}

export function benefitAlong(store: Store, terms: Terms, own: Valuation, path: InterestPath): Benefit {
  if (own.cutShort)
    return cutShortBenefit(benefitAlong(store, terms, own.cutShort.wholeYears, path), own.cutShort, path);
  if (own.disabledAnnuity) return disabilityBenefit(store, terms, own.premiumEnd, path);
  return (own.annuities ? annuityBenefit : capitalBenefit)(store, terms, own, path);
}
