// A valuation on a path of interest. Each of its values counts the 15 years from its own age.

import type { DecrementTable } from "../../actuarial/annuity.js";
import { type Fixed, mul, ONE, power } from "../../actuarial/fixed.js";
import type { Store } from "../../model/store.js";
import type { Basis } from "../cells.js";
import type { Terms } from "../contract.js";
import { BYTES, countBytes } from "../memory.js";
import { type PremiumTerm, reductionFor, type Valuation } from "../products/product.js";
import { type Benefit, benefitAlong } from "./benefits.js";
import {
  type InterestPath,
  interestPath,
  isBelow,
  type TermValues,
  type ValuesByTerm,
  valuesAlong,
  ZZR_YEARS,
} from "./path.js";

const VALUATION_BYTES: number = 300;

/** A portfolio keeps a lowered valuation beside each of its valuations. A class makes each of them one small object. */
class Lowered implements Valuation {
  readonly basis?: Basis;
  readonly firstAge: number;
  readonly lastAge: number;
  readonly premiumEnd: number;
  chances?: Valuation["chances"] = undefined;
  onTariffs?: Valuation["onTariffs"] = undefined;
  private known?: { age: number; value: Fixed; next: Lowered["known"] } = undefined;
  private byTerm?: ValuesByTerm = undefined;

  constructor(
    private readonly store: Store,
    private readonly own: Valuation,
    private readonly path: InterestPath,
    private readonly benefitAt: Benefit,
  ) {
    this.basis = own.basis;
    this.firstAge = own.firstAge;
    this.lastAge = own.lastAge;
    this.premiumEnd = own.premiumEnd;
    countBytes(VALUATION_BYTES);
  }

  inForce(): DecrementTable {
    return this.own.inForce();
  }

  private valuesFor(age: number, years: number): TermValues {
    this.byTerm ??= valuesAlong(this.store, this.inForce(), this.path);
    return this.byTerm(age, years);
  }

  benefit(age: number, ahead: number = 0): Fixed {
    if (ahead > 0) return this.benefitAt(age, ahead);
    for (let known = this.known; known; known = known.next) if (known.age === age) return known.value;
    this.known = { age, value: this.benefitAt(age, 0), next: this.known };
    countBytes(BYTES.value);
    return this.known.value;
  }

  /** ä(x:n) − k · (1 − nE(x)), where the years after the fifteenth have their own k. */
  premiums(age: number, { until, perYear }: PremiumTerm): Fixed {
    const years = until - age;
    if (years <= 0 || this.own.isDisabled?.(age)) return 0n;
    const { a, E } = this.valuesFor(age, years);
    if (perYear === 1) return a;
    const early = years > ZZR_YEARS ? this.valuesFor(age, ZZR_YEARS).E : E;
    const { lower, own } = this.path;
    return a - mul(reductionFor(perYear, lower), ONE - early) - mul(reductionFor(perYear, own), early - E);
  }

  /** A death before the start repays all premiums, less those that are not yet due by then. */
  refund(age: number, { entryAge, until }: PremiumTerm): Fixed {
    if (age >= this.premiumEnd) return 0n;
    const { A } = this.valuesFor(age, this.premiumEnd - age);
    return BigInt(until - entryAge) * A - this.valuesFor(age, Math.max(0, until - age)).earlierA;
  }

  discountOver(years: number): Fixed {
    const early = Math.min(years, ZZR_YEARS);
    return mul(power(this.path.v(0), early), power(this.path.v(ZZR_YEARS), years - early));
  }
}

/** `own` is the valuation of these terms. It is returned unchanged where the reference rate is not below its interest. */
export function loweredValuation(store: Store, terms: Terms, own: Valuation, rate: string): Valuation {
  if (!isBelow(rate, terms.interest)) return own;
  const path = interestPath(rate, terms.interest);
  return new Lowered(store, own, path, benefitAlong(store, terms, own, path));
}
