// What the plain sums start from: the delivered rates and the contract's terms. No formula or cache of the valuation is used.

import { div, type Fixed, fixed, fromDecimal, mul, ONE, sum, toDecimal } from "../../actuarial/fixed.js";
import type { Sex } from "../../model/manifest.js";
import { factorsIn, grundtafelIn, ratesIn, type Store, shiftIn } from "../../model/store.js";
import { at, cached, range } from "../../util/lists.js";
import { paysAnnuity } from "../cells.js";
import type { Person, Terms } from "../contract.js";
import type { Rate } from "./stream.js";

/** The year in which a contract ends, and when an annuity's payments are due in it, in years since its anniversary. */
export interface LastYear {
  age: number;
  dues: Fixed[];
  /** True where the end lies between two anniversaries. */
  isShort: boolean;
}

export interface PlainTerms extends Terms {
  /** For the Zinszusatzreserve: the years below the age `until` take this interest. */
  lowered?: { interest: string; until: number };
  /** Only a contract at a balance date has this. */
  lastYear?: LastYear;
}

/** A figure that follows from a year's interest, by the age in that year. */
function byInterest({ interest, lowered }: PlainTerms, figureAt: (i: Fixed) => Fixed): Rate {
  const own = figureAt(fixed(interest) / 100n);
  if (!lowered) return () => own;
  const low = figureAt(fixed(lowered.interest) / 100n);
  return (age) => (age < lowered.until ? low : own);
}

/** v = 1/(1 + i). */
export const yearlyDiscount = (terms: PlainTerms): Rate => byInterest(terms, (i) => div(ONE, ONE + i));

const knownPowers: Map<string, Fixed> = new Map();

/** v to the power of a part of a year. */
export const discountOver = (v: Fixed, years: Fixed): Fixed =>
  cached(knownPowers, `${v} ${years}`, () => fromDecimal(toDecimal(v).pow(toDecimal(years))), 5000);

/** k(m) = (m − 1)/(2m) + (m² − 1)/(6m²)·i·(1 − i/2), over one denominator. */
export function kOf(perYear: number, terms: PlainTerms): Rate {
  const m = BigInt(perYear);
  return byInterest(terms, (i) => (6n * m * (m - 1n) * ONE + (m * m - 1n) * (2n * i - mul(i, i))) / (12n * m * m));
}

/** A year's m payments of 1/m, each discounted from its own day. */
export function guaranteedYear(terms: PlainTerms): Rate {
  const { paymentsPerYear: m, arrears } = terms;
  return byInterest(terms, (i) => {
    const period = toDecimal(discountOver(div(ONE, ONE + i), ONE / BigInt(m)));
    return sum(range(1, m).map((n) => fromDecimal(period.pow(arrears ? n : n - 1)))) / BigInt(m);
  });
}

export const isOnLife = (store: Store, { product, table }: Terms): boolean =>
  paysAnnuity(product) && !store.table(table).disability;

/** Premiums end here at the latest: at the start of a life annuity, or at the end of any other cover. */
export const deferralEnd = (store: Store, terms: Terms): number =>
  (isOnLife(store, terms) ? (terms.annuityStart ?? terms.entryAge) : terms.endAge) ?? terms.age;

/** The sex whose rates a person has on the table of these terms. */
export const ratedSex = (store: Store, { table }: Terms, { sex }: Person): Sex =>
  store.table(table).sexes.every((each) => each === "unisex") ? "unisex" : sex;

/** One person's rates by age, where the annuity starts at that person's age `start`. */
export function lifeRates(store: Store, terms: Terms, person: Person, start: number): Fixed[] {
  const { id, select, cohorts, firstAge } = store.table(terms.table);
  const sex = ratedSex(store, terms, person);
  const basis = terms.basis ?? (select && paysAnnuity(terms.product) ? "select" : "aggregate");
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
