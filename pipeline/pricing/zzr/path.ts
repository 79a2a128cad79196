// The path of interest of DeckRV § 5 (4), and the values along it of what is due while a life stays in its state.

import type { DecrementTable } from "../../actuarial/annuity.js";
import { discount } from "../../actuarial/commutation.js";
import { type Fixed, mul, ONE } from "../../actuarial/fixed.js";
import { interestRate } from "../../model/limits.js";
import type { Store } from "../../model/store.js";
import { at, cached, cachedFor } from "../../util/lists.js";
import type { Terms } from "../contract.js";
import { BYTES, countBytes, sharedValue } from "../memory.js";

export const ZZR_YEARS: number = 15;

export const isBelow = (rate: string, interest: string): boolean => Number(rate) < Number(interest);

/** The terms with the interest of the coming year. */
export const atLowerRate = (terms: Terms, rate?: string): Terms =>
  rate !== undefined && isBelow(rate, terms.interest) ? { ...terms, interest: rate } : terms;

/** The next 15 years take the rate `lower`, and later years the rate `own`. Both are in percent. */
export interface InterestPath {
  lower: string;
  own: string;
  /** v in the year t from now, where 0 is the first. */
  v(t: number): Fixed;
}

const knownPaths: Map<string, InterestPath> = new Map();

export function interestPath(lower: string, own: string): InterestPath {
  const make = (): InterestPath => {
    const [early, late] = [discount(interestRate(lower)), discount(interestRate(own))];
    return { lower, own, v: (t) => (t < ZZR_YEARS ? early : late) };
  };
  return cached(knownPaths, `${lower} ${own}`, make, 1000);
}

/** Present values for a term of n years. A death is paid for at the end of its year. */
export interface TermValues {
  /** nE(x), ä(x:n) and the term insurance A(x:n). */
  E: Fixed;
  a: Fixed;
  A: Fixed;
  /** Σ A(x:t) over t < n. */
  earlierA: Fixed;
}

export type ValuesByTerm = (age: number, years: number) => TermValues;

function valuesByTerm({ q }: DecrementTable, path: InterestPath): ValuesByTerm {
  const byAge: TermValues[][] = [];
  return (age, years) => {
    byAge[age] ??= [{ E: ONE, a: 0n, A: 0n, earlierA: 0n }];
    const known = byAge[age];
    for (let t = known.length - 1; t < years; t++) {
      const { E, a, A, earlierA } = at(known, t);
      const discounted = mul(E, path.v(t));
      const deaths = mul(discounted, q[age + t] ?? ONE);
      known.push({ E: discounted - deaths, a: a + E, A: A + deaths, earlierA: earlierA + A });
      countBytes(3 * BYTES.value);
    }
    return at(known, years);
  };
}

/** All contracts on the same rates share these values. */
export const valuesAlong = (store: Store, rates: DecrementTable, path: InterestPath): ValuesByTerm =>
  cached(
    cachedFor(
      sharedValue(store, "paths", BYTES.value, () => new WeakMap<DecrementTable, Map<InterestPath, ValuesByTerm>>()),
      rates,
      () => new Map<InterestPath, ValuesByTerm>(),
    ),
    path,
    () => valuesByTerm(rates, path),
  );
