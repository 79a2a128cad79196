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

export interface TopUpSide extends Chances {
  valuation: Valuation;
}

const LONGEST_DEFERRAL: number = 150;
const CHANCES_BYTES: number = 2500;
const COUNTERPART_BYTES: number = 70;

function chancesOf(store: Store, terms: Terms, basis: Basis, start: number): Chances {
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

const sideWith = (valuation: Valuation, { staysAlive, reachesStart, discountToStart }: Chances): TopUpSide => ({
  valuation,
  staysAlive,
  reachesStart,
  discountToStart,
});

export function topUpSideOf(store: Store, terms: Terms, valuation: Valuation): TopUpSide {
  const { basis = "aggregate", premiumEnd: start } = valuation;
  valuation.chances ??= sharedValue(
    store,
    `chances ${terms.table} ${terms.sex} ${terms.cohort} ${terms.interest} ${basis} ${start}`,
    CHANCES_BYTES,
    () => chancesOf(store, terms, basis, start),
  );
  return sideWith(valuation, valuation.chances);
}

export const isLifeAnnuity = ({ terms, old }: PricedContract): boolean =>
  paysAnnuity(terms.product) && !old.valuation.disabledAnnuity;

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
 * Contracts that share their tariff's valuation share those on other tables too. It is the tariff's very valuation
 * where the table, the basis and the rate are the tariff's.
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
  if (zzr)
    valuation = loweredValuation(
      store,
      terms,
      isTariff ? valuation : valuationOn(policy, { table, basis, interest }, table),
      zzr,
    );
  else if (!isTariff) valuation = ownValuationOf(store, terms);
  old.valuation.counterparts = { table, basis, interest, zzr, valuation, next: old.valuation.counterparts };
  countBytes(COUNTERPART_BYTES);
  return valuation;
}

export function sideOn(policy: PricedContract, on: ReserveBasis, table: string): TopUpSide {
  const valuation = valuationOn(policy, on, table);
  const { chances } = valuation;
  return chances ? sideWith(valuation, chances) : topUpSideOf(policy.store, termsOn(policy, on, table), valuation);
}

/** A value on the basis's table, or the weighted mean of those on its two. */
export const mixedOver = ({ table, towards }: ReserveBasis, valueOn: (table: string) => Fixed): Fixed =>
  towards ? mix(valueOn(towards.table), valueOn(table), towards.weight) : valueOn(table);
