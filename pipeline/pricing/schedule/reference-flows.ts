// A contract's reserve on a reference, from its cash flows there.

import { div, type Fixed, max, mul, ONE } from "../../actuarial/fixed.js";
import { at } from "../../util/lists.js";
import type { Terms } from "../contract.js";
import { isExempt, type ReserveBasis } from "../reference.js";
import { isOnLife } from "./bases.js";
import {
  benefitOf,
  type ContractAtAge,
  lumpSumStreams,
  type PlainContract,
  reserveFromFlows,
  viewOf,
} from "./contract-flows.js";
import { survivalsOf } from "./stream.js";

export interface SumOnTable {
  view: ContractAtAge;
  reserve: Fixed;
  /** The factors of a fund. Its view is the annuity of 1 at its start. */
  fund?: { F: Fixed; EF: Fixed; K: Fixed };
}

/** A contract with a fixed amount may have a fund of 0 beside it. */
export const fundOf = ({ fund, payment, sum, price }: Terms): Fixed | undefined =>
  payment || sum || price ? undefined : fund;

export const heldReserve = (contract: PlainContract): Fixed =>
  fundOf(contract.terms) ?? reserveFromFlows(viewOf(contract, contract.terms, contract.terms.age));

function termsOnReference({ store, terms }: PlainContract, on: ReserveBasis, table: string): Terms {
  if (isExempt(store, terms.table, on)) return terms;
  const own = terms.basis ?? (store.table(terms.table).select ? "select" : "aggregate");
  const basis = on.basis === "same" ? own : on.basis;
  return {
    ...terms,
    table,
    basis: isOnLife(store, terms) ? basis : undefined,
    interest: on.interest ?? terms.interest,
  };
}

export function sumOnTable(contract: PlainContract, on: ReserveBasis, table: string): SumOnTable {
  const { store, terms, priced } = contract;
  const { age } = terms;
  const { start } = priced;
  const isAnnuity = isOnLife(store, terms);
  const there = termsOnReference(contract, on, table);
  const K = isAnnuity && age < start ? (terms.lumpSumRate ?? 0n) : 0n;
  const fund = fundOf(terms);
  if (fund === undefined) {
    const view = viewOf(contract, there, age);
    if (K > 0n) view.lumpSum = lumpSumStreams(view, viewOf(contract, terms, age), K);
    return { view, reserve: reserveFromFlows(view) };
  }
  const [tariff, view] = [viewOf(contract, terms, start), viewOf(contract, there, start)];
  const reachesStart = ({ cover }: ContractAtAge): Fixed => at(survivalsOf(cover.inForce, age, start), start - age);
  const F = div(benefitOf(view), benefitOf(tariff));
  const EF = terms.inherited ? div(reachesStart(view), reachesStart(tariff)) : ONE;
  return { view, reserve: mul(mul(max(mul(F, ONE - K) + K, ONE), EF), fund), fund: { F, EF, K } };
}

/** The reserve on a basis's table, or the weighted mean of those on its two. */
export function sumOnBasis(contract: PlainContract, on: ReserveBasis): Fixed {
  const { table, towards } = on;
  const { reserve } = sumOnTable(contract, on, table);
  if (!towards) return reserve;
  return mul(ONE - towards.weight, reserve) + mul(towards.weight, sumOnTable(contract, on, towards.table).reserve);
}
