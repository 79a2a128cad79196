// The top-up of one contract. The implementation slides, "Vertragsindividuelle Bewertung": DR = max(DRalt, DRref).

import { type Fixed, formatUnits, max, toUnits } from "../../actuarial/fixed.js";
import { NotAvailable } from "../../util/errors.js";
import { isOnTheBooks, reserveAtBalanceDate } from "../balance/reserve.js";
import { previousIn, type Reference, type ReserveBasis } from "../reference.js";
import { type ContractValues, MONEY_PLACES, reservePlaces } from "../value.js";
import { isUnitLinked } from "./fund.js";
import { checkKnown, type ReservesNow, reservesNow } from "./reserves.js";
import type { PricedContract } from "./side.js";
import { addReferenceWarnings, addTopUpWarnings } from "./warnings.js";

/** With a reference, `reserve` is the larger of `reserveOld` and `reserveReference`, and `topUp` what that adds. */
export interface TopUp {
  reserveOld?: string;
  reserveReference?: string;
  topUp?: string;
  /** The larger of `reserveOld` and the reserve on last year's reference, and what this year's adds to that. */
  reservePrevious?: string;
  topUpYear?: string;
}

export const amountPlacesOf = ({ terms }: PricedContract): number =>
  isUnitLinked(terms) ? MONEY_PLACES : reservePlaces(terms);

/** The reserve on the contract's own table: at the balance date, or without one at the age now. */
export function tariffReserve(policy: PricedContract): Fixed {
  const { terms } = policy;
  if (!isUnitLinked(terms)) return reserveAtBalanceDate(policy);
  return isOnTheBooks(terms) ? (terms.fund ?? 0n) : 0n;
}

/** Last year's reserve is left out, without an error, where its table was chosen by year and cannot value the contract. */
function previousUnits(
  policy: PricedContract,
  reference: Reference,
  old: bigint,
  unitsOn: (on: ReserveBasis) => bigint,
): bigint | undefined {
  const previous = previousIn(policy.store, reference);
  if (typeof previous !== "object") return previous && old;
  try {
    checkKnown(policy, previous);
    return unitsOn(previous);
  } catch (error) {
    if (reference.previousByYear && error instanceof NotAvailable) return undefined;
    throw error;
  }
}

/** The reserves are rounded first, so that the columns and their totals add up as they are printed. */
export function addTopUp(values: ContractValues & TopUp, policy: PricedContract, reference: Reference): ReservesNow {
  checkKnown(policy, reference);
  addReferenceWarnings(values, policy, reference);
  const places = amountPlacesOf(policy);
  const held = tariffReserve(policy);
  const old = toUnits(held, places);
  const reserveOn = reservesNow(policy, held);
  const unitsOn = (on: ReserveBasis): bigint => toUnits(reserveOn(on), places);
  const needed = unitsOn(reference);
  values.reserveOld = formatUnits(old, places);
  values.reserveReference = formatUnits(needed, places);
  values.reserve = needed > old ? values.reserveReference : values.reserveOld;
  values.topUp = formatUnits(max(needed - old, 0n), places);

  const previous = previousUnits(policy, reference, old, unitsOn);
  if (previous === undefined) {
    if (reference.previous) addTopUpWarnings(values, "previousMissing");
    return reserveOn;
  }
  const before = max(old, previous);
  values.reservePrevious = formatUnits(before, places);
  values.topUpYear = formatUnits(max(needed - before, 0n), places);
  if (before > max(old, needed)) addTopUpWarnings(values, "previousHigher");
  return reserveOn;
}
