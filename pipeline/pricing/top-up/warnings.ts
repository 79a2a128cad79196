// What a top-up rests on, or leaves out.

import { isExempt, isHur, type ReserveBasis } from "../reference.js";
import type { ContractValues } from "../value.js";
import { addWarning, WARNINGS } from "../warnings.js";
import { type PricedContract, valuationOn } from "./side.js";

/** No text holds a figure of its contract, so that a portfolio can count each kind. */
export const TOP_UP_WARNINGS = {
  previousMissing: "The tables lack last year's reference, so this year's part of the top-up is not given.",
  previousHigher:
    "Last year's reference asks for more than the tariff and this year's. reserve_previous has that amount.",
  inheritedFund:
    "The slides do not define the survival factors of EF. For an inherited fund it is read as the reference's " +
    "probability of reaching the annuity's start over the tariff's.",
  fundPremiums: "Only today's fund is valued. The Rentenfaktor on future premiums needs a top-up of its own.",
  hurExempt: "A contract on DAV 2006 HUR gets no top-up by the balance year: 5.3 there declines that procedure.",
  hurToppedUp:
    "A contract on DAV 2006 HUR is held against the named reference, though 5.3 there asks for no such top-up.",
} as const;

export function addTopUpWarnings(values: ContractValues, kind: keyof typeof TOP_UP_WARNINGS): void {
  addWarning(values, TOP_UP_WARNINGS[kind]);
}

/** Says where the reference is not the one that a contract's own table and basis suggest. */
export function addReferenceWarnings(values: ContractValues, policy: PricedContract, on: ReserveBasis): void {
  const { store, terms, old } = policy;
  if (isExempt(store, terms.table, on)) addTopUpWarnings(values, "hurExempt");
  else if (isHur(store.table(terms.table)) && !isHur(store.table(on.table))) addTopUpWarnings(values, "hurToppedUp");
  const isByDefault = on.basis === undefined && old.valuation.basis !== "select";
  if (isByDefault && valuationOn(policy, on, on.table).basis === "select") addWarning(values, WARNINGS.selectReference);
}
