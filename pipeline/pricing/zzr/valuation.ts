// A valuation on the path of interest of DeckRV § 5 (4): from each age, 15 years at a lower rate and then its own.

import { discount } from "../../actuarial/commutation.js";
import { type Fixed, mul, power } from "../../actuarial/fixed.js";
import { interestRate } from "../../model/limits.js";
import type { Store } from "../../model/store.js";
import type { Basis } from "../cells.js";
import type { Terms } from "../contract.js";
import { countBytes } from "../memory.js";
import type { PremiumTerm, Valuation } from "../products/product.js";
import { ownValuationOf } from "../valuation.js";
import { loweredAnnuity } from "./annuity.js";
import { loweredDisability } from "./disability.js";

export const ZZR_YEARS: number = 15;

const VALUATION_BYTES: number = 500;
const AGE_BYTES: number = 130;

/** What is known of one age. */
interface AtAge {
  age: number;
  benefit?: Fixed;
  endowment?: Fixed;
  next?: AtAge;
}

/**
 * Premiums, refunds and sums are due only while the contract stays as it is. So with s = x + 15, and the pure endowment
 * E at the lower interest, each is worth low(x) − E(x, s) · (low(s) − own(s)). Annuities also go on after a death or
 * a disability, and have their own formulas.
 */
class Lowered implements Valuation {
  readonly basis?: Basis;
  readonly firstAge: number;
  readonly lastAge: number;
  readonly premiumEnd: number;
  chances?: Valuation["chances"] = undefined;
  private known?: AtAge = undefined;
  private readonly low: Valuation;

  constructor(
    private readonly store: Store,
    private readonly terms: Terms,
    private readonly own: Valuation,
    private readonly lower: string,
  ) {
    this.basis = own.basis;
    this.firstAge = own.firstAge;
    this.lastAge = own.lastAge;
    this.premiumEnd = own.premiumEnd;
    this.low = ownValuationOf(store, { ...terms, interest: lower });
    countBytes(VALUATION_BYTES);
  }

  private at(age: number): AtAge {
    for (let known = this.known; known; known = known.next) if (known.age === age) return known;
    countBytes(AGE_BYTES);
    this.known = { age, benefit: undefined, endowment: undefined, next: this.known };
    return this.known;
  }

  /** E(x, s) is the value of the one premium that is due at s. */
  private endowment(age: number): Fixed {
    const premiumsUntil = (until: number): Fixed => this.low.premiums(age, { entryAge: age, until, perYear: 1 });
    const known = this.at(age);
    known.endowment ??= premiumsUntil(age + ZZR_YEARS + 1) - premiumsUntil(age + ZZR_YEARS);
    return known.endowment;
  }

  private joined(age: number, end: number, valueOn: (valuation: Valuation, age: number) => Fixed): Fixed {
    const { low, own } = this;
    const change = age + ZZR_YEARS;
    if (change >= end || this.endowment(age) === 0n) return valueOn(low, age);
    return valueOn(low, age) - mul(this.endowment(age), valueOn(low, change) - valueOn(own, change));
  }

  private benefitSeenFrom(age: number, ahead: number): Fixed {
    const { store, terms, low, own, lower, premiumEnd } = this;
    const change = age - ahead + ZZR_YEARS;
    if (low.annuities && own.annuities) return loweredAnnuity(low.annuities(), own.annuities(), age, change);
    if (own.disabledAnnuity && change < premiumEnd) return loweredDisability(store, terms, lower, age, change);
    return this.joined(age, premiumEnd, (valuation, x) => valuation.benefit(x));
  }

  benefit(age: number, ahead: number = 0): Fixed {
    if (ahead > 0) return this.benefitSeenFrom(age, ahead);
    const known = this.at(age);
    known.benefit ??= this.benefitSeenFrom(age, 0);
    return known.benefit;
  }

  premiums(age: number, term: PremiumTerm): Fixed {
    return this.joined(age, term.until, (valuation, x) => valuation.premiums(x, term));
  }

  refund(age: number, term: PremiumTerm): Fixed {
    return this.joined(age, this.premiumEnd, (valuation, x) => valuation.refund?.(x, term) ?? 0n);
  }

  discountOver(years: number): Fixed {
    const over = (rate: string, n: number): Fixed => power(discount(interestRate(rate)), n);
    const early = Math.min(years, ZZR_YEARS);
    return mul(over(this.lower, early), over(this.terms.interest, years - early));
  }
}

export const isBelow = (rate: string, interest: string): boolean => Number(rate) < Number(interest);

/** `own` is the valuation of these terms. It is its own answer where the reference rate is not below its interest. */
export const loweredValuation = (store: Store, terms: Terms, own: Valuation, rate: string): Valuation =>
  isBelow(rate, terms.interest) ? new Lowered(store, terms, own, rate) : own;
