// A contract's amount and premium, from the sums of its cash flows at entry.

import { div, type Fixed, mul, ONE } from "../../actuarial/fixed.js";
import type { Store } from "../../model/store.js";
import type { Terms } from "../contract.js";
import type { Tariff } from "../tariff.js";
import { deferralEnd } from "./bases.js";
import {
  benefitOf,
  type ContractAtAge,
  type EntrySums,
  type GrossPremium,
  type PlainContract,
  type PlainPrice,
  premiumStream,
  presentValue,
  refundStream,
  viewOf,
} from "./contract-flows.js";
import { runningCostStream } from "./covers.js";

/** The amount at an age over the amount now. It grows after each year of payment. */
function growthFrom({ indexation, age: now }: Terms, start: number): PlainPrice["growthTo"] {
  if (!indexation) return () => ONE;
  const sinceStart = (age: number): Fixed => {
    let grown = ONE;
    for (let x = start; x < age; x++) grown += mul(grown, indexation);
    return grown;
  };
  const today = sinceStart(now);
  return (age) => div(sinceStart(age), today);
}

/**
 * ((1 + γ)·B + G)/((1 − β)·a − α·N − R), where G is the value of the running costs, `a` that of the tariff's premiums
 * of 1, and R that of their refund.
 */
function grossPremiumOf(view: ContractAtAge, tariff: Tariff, B: Fixed, a: Fixed): GrossPremium {
  const { alpha, beta, gamma, entryAge, until, refund } = tariff;
  const R = refund ? presentValue(refundStream(view, tariff), view) : 0n;
  const G = presentValue(runningCostStream(view.cover, tariff), view);
  const N = until - entryAge;
  return { G, R, N, value: div(mul(ONE + gamma, B) + G, mul(ONE - beta, a) - alpha * BigInt(N) - R) };
}

const paidOnce = (tariff: Tariff): Tariff => ({
  ...tariff,
  until: tariff.entryAge + 1,
  perYear: 1,
  isPaying: false,
  isSingle: true,
});

function sumsAtEntry({ store, terms, priced }: PlainContract, isBought: boolean): EntrySums {
  // The premiums are those of the tariff, even where this contract pays none.
  const tariff = { ...priced.tariff, isPaying: true };
  const view = viewOf({ store, terms, priced: { ...priced, tariff } }, terms, tariff.entryAge);
  const B = benefitOf(view);
  const a = terms.paidUp && terms.entryAge === undefined ? 0n : -presentValue(premiumStream(view), view);
  const yearly = a === 0n || isBought ? undefined : grossPremiumOf(view, tariff, B, a);
  return { B, a, single: grossPremiumOf(view, paidOnce(tariff), B, ONE), yearly };
}

export function plainContractOf(store: Store, terms: Terms, tieBreak: Fixed): PlainContract {
  const { age, entryAge = age, cohort = 0, premiumYears, refund, payment, price, premium } = terms;
  const { alpha = 0n, beta = 0n, gamma = 0n, gammaPaying = 0n, gammaFree = 0n, premiumsPerYear: perYear } = terms;
  const start = deferralEnd(store, terms);
  const isBought = price !== undefined && premium === undefined;
  const isPaying = !terms.paidUp && !isBought;
  const costsUntil = terms.product === "survivor-annuity" ? (terms.endAge ?? start + (terms.term ?? Infinity)) : start;
  const until =
    premiumYears === undefined ? start : Math.min(entryAge + premiumYears, premiumYears ? costsUntil : start);
  const priced: PlainPrice = {
    tariff: {
      entryAge,
      until,
      perYear,
      isPaying,
      isSingle: isBought,
      costsUntil,
      refund,
      alpha,
      beta,
      gamma,
      gammaPaying,
      gammaFree,
    },
    start,
    amount: payment === undefined ? (terms.sum ?? ONE) : payment * BigInt(terms.paymentsPerYear),
    growthTo: growthFrom(terms, start),
    premium: premium ?? 0n,
    tieBreak,
  };
  const contract = { store, terms, priced };
  const { baseYear = 0 } = store.table(terms.table);
  const isBeforeTable = terms.basis !== "age-shift" && cohort + entryAge < baseYear;
  if (terms.entryAge !== undefined && isBeforeTable && price === undefined) return contract;

  const entry = sumsAtEntry(contract, isBought);
  const growth = priced.growthTo(entryAge);
  priced.entry = entry;
  if (price !== undefined) priced.amount = div(div(price, entry.single.value), growth);
  priced.premium = premium ?? mul(mul(priced.amount, growth), entry.yearly?.value ?? 0n);
  // The price is the one premium that a death repays.
  if (isBought && refund) [priced.tariff, priced.premium] = [paidOnce(priced.tariff), price];
  return contract;
}
