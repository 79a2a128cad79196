// A contract on one table of a reference: its valuation there, and its chances of living on.

import { ratesOf } from "../../actuarial/annuity.js";
import { discount, discountPowers } from "../../actuarial/commutation.js";
import { type Fixed, mix, mul, ONE } from "../../actuarial/fixed.js";
import { interestRate } from "../../model/limits.js";
import type { Store } from "../../model/store.js";
import { at } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import { type Basis, paysAnnuity, refuseField } from "../cells.js";
import type { Terms } from "../contract.js";
import { BYTES, countBytes, onceByAge, sharedTable, sharedValue } from "../memory.js";
import type { Priced } from "../price.js";
import { lifeOf } from "../products/life.js";
import type { Chances, Valuation } from "../products/product.js";
import { isExempt, type ReserveBasis } from "../reference.js";
import { ownValuationOf } from "../valuation.js";
import { loweredValuation } from "../zzr/valuation.js";

/** A contract with the values of its own tariff. */
export interface PricedContract {
  store: Store;
  terms: Terms;
  old: Priced;
}

export interface TopUpSide {
  valuation: Valuation;
  chances: Chances;
}

const LONGEST_DEFERRAL: number = 150;
const CHANCES_BYTES: number = 2500;
const COUNTERPART_BYTES: number = 70;

function computeChances(store: Store, terms: Terms, basis: Basis, start: number): Chances {
  const q = ratesOf(lifeOf(store, store.table(terms.table), terms, terms, basis, start));
  const powers = sharedTable(store, `powers ${terms.interest}`, BYTES.column, () =>
    discountPowers(discount(interestRate(terms.interest)), LONGEST_DEFERRAL),
  );
  const staysAlive = (age: number): Fixed => ONE - (q[age] ?? ONE);
  const reachesStart: Chances["reachesStart"] = onceByAge((age) =>
    age >= start ? ONE : mul(staysAlive(age), reachesStart(age + 1)),
  );
  return { staysAlive, reachesStart, discountToStart: (age) => at(powers, start - age) };
}

export function chancesOf(store: Store, terms: Terms, valuation: Valuation): Chances {
  const { basis = "aggregate", premiumEnd: start } = valuation;
  valuation.chances ??= sharedValue(
    store,
    `chances ${terms.table} ${terms.sex} ${terms.cohort} ${terms.interest} ${basis} ${start}`,
    CHANCES_BYTES,
    () => computeChances(store, terms, basis, start),
  );
  return valuation.chances;
}

export const isLifeAnnuity = ({ terms, old }: PricedContract): boolean =>
  paysAnnuity(terms.product) && !old.valuation.disabledAnnuity;

/** The contract's terms, moved to one table of a reference. */
export function termsOn(policy: PricedContract, on: ReserveBasis, table: string): Terms {
  const { store, terms, old } = policy;
  if (isExempt(store, terms.table, on)) return terms;
  const isDisability = Boolean(store.table(terms.table).disability);
  if (isDisability !== Boolean(store.table(table).disability)) {
    const clash = isDisability
      ? `this is a BU table, and the reference ${table} is not`
      : `this is a life table, and the reference ${table} is one for BU`;
    refuseField("table", `${clash}. Name another with ${optionName("reference")}.`);
  }
  const basis = on.basis === "same" ? old.valuation.basis : on.basis;
  // Only annuities have a choice of basis.
  return { ...terms, table, basis: isLifeAnnuity(policy) ? basis : undefined, interest: on.interest ?? terms.interest };
}

/**
 * The contract's valuation on one table of a reference. It is cached with the tariff's valuation, so that contracts which
 * share the one share the other. Where table, basis and interest are the tariff's, the tariff's own object is returned.
 */
export function valuationOn(policy: PricedContract, on: ReserveBasis, table: string): Valuation {
  const { store, terms: own, old } = policy;
  const { basis, interest, zzr } = on;
  if (isExempt(store, own.table, on))
    return valuationOn(policy, { table: own.table, basis: own.basis, zzr }, own.table);
  for (let known = old.valuation.counterparts; known; known = known.next)
    if (known.table === table && known.basis === basis && known.interest === interest && known.zzr === zzr)
      return known.valuation;
  const terms = termsOn(policy, on, table);
  const isTariff = table === own.table && terms.basis === own.basis && terms.interest === own.interest;
  let valuation = old.valuation;
  if (!isTariff)
    valuation = zzr ? valuationOn(policy, { table, basis, interest }, table) : ownValuationOf(store, terms);
  if (zzr) valuation = loweredValuation(store, terms, valuation, zzr);
  old.valuation.counterparts = { table, basis, interest, zzr, valuation, next: old.valuation.counterparts };
  countBytes(COUNTERPART_BYTES);
  return valuation;
}

export function sideOn(policy: PricedContract, on: ReserveBasis, table: string): TopUpSide {
  const valuation = valuationOn(policy, on, table);
  return { valuation, chances: valuation.chances ?? chancesOf(policy.store, termsOn(policy, on, table), valuation) };
}

/** A value on the basis's table, or the weighted mean of those on its two. */
export const mixedOver = ({ table, towards }: ReserveBasis, valueOn: (table: string) => Fixed): Fixed =>
  towards ? mix(valueOn(towards.table), valueOn(table), towards.weight) : valueOn(table);
