// What remains of an annuity after a death, each as a policy of its own.

import { type Fixed, mul, ONE } from "../../actuarial/fixed.js";
import type { Person, Terms } from "../contract.js";
import { priceOf } from "../price.js";
import { annuityStartOf, endOf } from "../products/annuity.js";
import type { PricedContract } from "./side.js";

/** The same benefits, with nothing left of the premiums and the running costs. */
export const withoutPremiums = (terms: Terms): Terms => ({
  ...terms,
  entryAge: undefined,
  premium: undefined,
  premiumYears: undefined,
  premiumsPerYear: 1,
  paidUp: true,
  refund: false,
  gammaPaying: undefined,
  gammaFree: undefined,
});

/** The annuity on one life alone, in that life's own ages. Premiums end with the first death. */
function aloneOn({ store, terms, old }: PricedContract, person: Person, share: Fixed, end: number): PricedContract {
  const gap = person.age - terms.age;
  const alone: Terms = {
    ...withoutPremiums(terms),
    ...person,
    product: "annuity",
    second: undefined,
    annuityStart: annuityStartOf(terms) + gap,
    endAge: Number.isFinite(end) ? end + gap : undefined,
    term: undefined,
    lastPayments: end === endOf(terms) ? terms.lastPayments : undefined,
    payment: mul(old.annuity, share) / BigInt(terms.paymentsPerYear),
    price: undefined,
  };
  return { store, terms: alone, old: priceOf(store, alone) };
}

const firstOf = ({ sex, cohort, age, share }: Terms): Person => ({ sex, cohort, age, share });

/** For an annuity on two lives: what each keeps as the survivor. */
export function policiesAfterDeaths(policy: PricedContract): [PricedContract, PricedContract] | undefined {
  const { terms } = policy;
  const survivor = (person: Person): PricedContract => aloneOn(policy, person, person.share, endOf(terms));
  return terms.second && [survivor(firstOf(terms)), survivor(terms.second)];
}

/** The guaranteed years alone, which go on after a death. Nothing, if they are over. */
export function guaranteeOf(policy: PricedContract): PricedContract | undefined {
  const { terms } = policy;
  const end = annuityStartOf(terms) + (terms.guarantee ?? 0);
  return terms.guarantee && end > terms.age ? aloneOn(policy, firstOf(terms), ONE, end) : undefined;
}
