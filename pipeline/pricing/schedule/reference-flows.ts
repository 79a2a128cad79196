// A contract's reserve on its tariff and on a reference, from its cash flows there, and for the Zinszusatzreserve.

import { div, type Fixed, fixed, max, mul, ONE } from "../../actuarial/fixed.js";
import { at } from "../../util/lists.js";
import type { Terms } from "../contract.js";
import { isExempt, type ReserveBasis } from "../reference.js";
import { isContractRunning, isWithinYear, NO_RESERVE, type PlainReserve, plainReserveOf } from "./balance-flows.js";
import { isOnLife, type PlainTerms } from "./bases.js";
import { benefitOf, type ContractAtAge, lumpSumStreams, type PlainContract, viewOf } from "./contract-flows.js";
import { survivalsOf } from "./stream.js";

interface SumOnTable extends PlainReserve {
  /** The factors of a fund, and the annuity of 1 at its start. */
  fund?: { F: Fixed; EF: Fixed; K: Fixed; view: ContractAtAge };
}

/** DeckRV § 5 (4). */
export const LOWERED_YEARS: number = 15;

/** `zzr` is the reference rate of the Zinszusatzreserve, in percent. Its years count from the age `from`. */
const withLowerRate = (terms: PlainTerms, from: number, zzr?: string): PlainTerms =>
  zzr !== undefined && fixed(zzr) < fixed(terms.interest)
    ? { ...terms, lowered: { interest: zzr, until: from + LOWERED_YEARS } }
    : terms;

/** A contract with a fixed amount may have a fund of 0 beside it. */
const fundOf = ({ fund, payment, sum, price }: Terms): Fixed | undefined =>
  payment || sum || price ? undefined : fund;

export function sumOnTariff(contract: PlainContract, zzr?: string): PlainReserve {
  const fund = fundOf(contract.terms);
  if (fund !== undefined && isContractRunning(contract)) return { ...NO_RESERVE, reserve: fund };
  return plainReserveOf(contract, (age) => viewOf(contract, withLowerRate(contract.terms, age, zzr), age));
}

function termsOnReference({ store, terms }: PlainContract, on: ReserveBasis, table: string): PlainTerms {
  if (isExempt(store, terms.table, on)) return terms;
  const own = terms.basis ?? (store.table(terms.table).select ? "select" : "aggregate");
  const basis = on.basis === "same" ? own : on.basis;
  const { interest = terms.interest } = on;
  return { ...terms, table, basis: isOnLife(store, terms) ? basis : undefined, interest };
}

export function sumOnTable(contract: PlainContract, on: ReserveBasis, table: string, zzr?: string): SumOnTable {
  const { store, terms, priced, year } = contract;
  const { age } = terms;
  const { start } = priced;
  const isAnnuity = isOnLife(store, terms);
  const there = termsOnReference(contract, on, table);
  const K = isAnnuity && age < start ? (terms.lumpSumRate ?? 0n) : 0n;
  const fund = fundOf(terms);
  if (fund === undefined || !isContractRunning(contract)) {
    return plainReserveOf(contract, (from) => {
      const view = viewOf(contract, withLowerRate(there, from, zzr), from);
      if (K > 0n) view.lumpSum = lumpSumStreams(view, viewOf(contract, terms, from), K);
      return view;
    });
  }
  const [tariff, view] = [viewOf(contract, terms, start), viewOf(contract, there, start)];
  const F = div(benefitOf(view), benefitOf(tariff));
  const reachesStart = ({ cover }: ContractAtAge, from: number): Fixed =>
    at(survivalsOf(cover.inForce, from, start), start - from);
  const inheritedFrom = (from: number): Fixed =>
    terms.inherited ? div(reachesStart(view, from), reachesStart(tariff, from)) : ONE;
  const EF = isWithinYear(year)
    ? mul(ONE - year.h, inheritedFrom(age)) + mul(year.h, inheritedFrom(age + 1))
    : inheritedFrom(age);
  return { ...NO_RESERVE, reserve: mul(mul(max(mul(F, ONE - K) + K, ONE), EF), fund), fund: { F, EF, K, view } };
}

/** The reserve on a basis's table, or the weighted mean of those on its two. */
export function sumOnBasis(contract: PlainContract, on: ReserveBasis, zzr?: string): Fixed {
  const { table, towards } = on;
  const { reserve } = sumOnTable(contract, on, table, zzr);
  if (!towards) return reserve;
  const other = sumOnTable(contract, on, towards.table, zzr).reserve;
  return mul(ONE - towards.weight, reserve) + mul(towards.weight, other);
}

/** The reserve with the next years at the lower rate. With a reference it is the larger of the two. */
export function loweredReserve(contract: PlainContract, zzr: string, reference?: ReserveBasis): Fixed {
  const { reserve } = sumOnTariff(contract, zzr);
  return reference ? max(reserve, sumOnBasis(contract, reference, zzr)) : reserve;
}

/** The Zinszusatzreserve is what the lowered reserve adds to the shown `reserve`. That figure has a check of its own. */
export const zzrBeyond = (lowered: Fixed, reserve: string = "0"): Fixed => max(lowered - max(fixed(reserve), 0n), 0n);
