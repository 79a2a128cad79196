// What the plain sums start from: the delivered rates and the contract's terms. No formula or cache of the valuation is used.

import { div, type Fixed, fixed, fromDecimal, mul, ONE, Precise, sum, toDecimal } from "../../actuarial/fixed.js";
import { factorsIn, grundtafelIn, ratesIn, type Store, shiftIn } from "../../model/store.js";
import { at, range } from "../../util/lists.js";
import type { Person, Terms } from "../contract.js";

const interestOf = ({ interest }: Terms): Fixed => fixed(interest) / 100n;

/** v = 1/(1 + i). */
export const yearlyDiscount = (terms: Terms): Fixed => div(ONE, ONE + interestOf(terms));

/** k(m) = (m − 1)/(2m) + (m² − 1)/(6m²)·i·(1 − i/2), over one denominator. */
export function kOf(perYear: number, terms: Terms): Fixed {
  const [m, i] = [BigInt(perYear), interestOf(terms)];
  return (6n * m * (m - 1n) * ONE + (m * m - 1n) * (2n * i - mul(i, i))) / (12n * m * m);
}

/** A year's m payments of 1/m, each discounted from its own day. */
export function guaranteedYear(terms: Terms): Fixed {
  const { paymentsPerYear: m, arrears } = terms;
  const period = toDecimal(yearlyDiscount(terms)).pow(new Precise(1).div(m));
  return sum(range(1, m).map((n) => fromDecimal(period.pow(arrears ? n : n - 1)))) / BigInt(m);
}

export const isOnLife = (store: Store, { product, table }: Terms): boolean =>
  product === "annuity" && !store.table(table).disability;

/** Premiums end here at the latest: at the start of a life annuity, or at the end of any other cover. */
export const deferralEnd = (store: Store, terms: Terms): number =>
  (isOnLife(store, terms) ? (terms.annuityStart ?? terms.entryAge) : terms.endAge) ?? terms.age;

/** One person's rates by age, where the annuity starts at that person's age `start`. */
export function lifeRates(store: Store, terms: Terms, person: Person, start: number): Fixed[] {
  const { id, sexes, select, cohorts, firstAge } = store.table(terms.table);
  const sex = sexes.every((each) => each === "unisex") ? "unisex" : person.sex;
  const basis = terms.basis ?? (select && terms.product === "annuity" ? "select" : "aggregate");
  if (basis === "age-shift") {
    const [q, shift] = [grundtafelIn(store, id, sex), shiftIn(store, id, sex, person.cohort ?? 0)];
    return Array.from({ length: q.length - shift }, (_, age) => at(q, Math.max(age + shift, firstAge)));
  }
  const cohort = cohorts ? person.cohort : 0;
  const deferred = ratesIn(store, id, sex, cohort, "A");
  if (basis === "aggregate") return deferred;
  const factors = factorsIn(store, id, sex);
  return ratesIn(store, id, sex, cohort, "R").map((q, age) => {
    if (age < start) return at(deferred, age);
    return q === ONE ? q : mul(q, factors[age - start] ?? ONE);
  });
}
