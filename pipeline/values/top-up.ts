import { type Fixed, max, mix, round } from "../actuarial/fixed.js";
import type { Store } from "../model/store.js";
import { type Basis, refuse, type Terms } from "./contract.js";
import { valuationOf } from "./valuation.js";
import { type Priced, reserveOf, reservePlaces } from "./value.js";

/** The basis that sets the least reserve: one table, or the reserves on two with a weight on the second. */
export interface Reference {
  table: string;
  towards?: { table: string; weight: Fixed };
  basis?: Basis;
  interest?: string;
}

export interface TopUp {
  reserveOld: Fixed;
  reserveReference: Fixed;
  reserve: Fixed;
  topUp: Fixed;
}

/** The implementation slides, "Vertragsindividuelle Bewertung": DR = max(DRalt, DRref), with the premium unchanged. */
export function topUpOf(store: Store, terms: Terms, old: Priced, reference: Reference): TopUp {
  const { age, entryAge } = terms;
  if (old.valuation.premiums(age) > 0n && (entryAge ?? terms.premium ?? terms.price) === undefined) {
    refuse("entryAge", "the top-up keeps the premium, which this gives. Add it, or the premium itself (0 if paid up).");
  }
  const reserveOn = (table: string): Fixed => {
    const valuation = valuationOf(store, {
      ...terms,
      table,
      basis: reference.basis,
      interest: reference.interest ?? terms.interest,
    });
    if (valuation.basis === "select" && (terms.annuityStart ?? entryAge) === undefined) {
      refuse("annuityStart", "the selection factors count from this age. Give it.");
    }
    return reserveOf({ ...old, valuation }, age);
  };
  const { table, towards } = reference;
  const exact = towards ? mix(reserveOn(towards.table), reserveOn(table), towards.weight) : reserveOn(table);
  // Rounded first, so that the columns and their totals add up as they are printed.
  const reserveOld = round(reserveOf(old, age), reservePlaces(terms));
  const reserveReference = round(exact, reservePlaces(terms));
  const reserve = max(reserveOld, reserveReference);
  return { reserveOld, reserveReference, reserve, topUp: reserve - reserveOld };
}
