// From the sums of the cash flows to the premiums, each with its formula and its rounding.

import { div, type Fixed, format, formatExact, mul, ONE, round } from "../../actuarial/fixed.js";
import { paysAnnuity } from "../cells.js";
import { isInMoney } from "../contract.js";
import { isLoaded } from "../tariff.js";
import { type ContractValues, MONEY_PLACES } from "../value.js";
import { kOf } from "./bases.js";
import {
  amountDueAt,
  type ContractAtAge,
  type GrossPremium,
  type PlainContract,
  premiumStream,
  presentValue,
  refundStream,
} from "./contract-flows.js";
import { disabledAnnuityOf, rentenfaktorOf } from "./plain-values.js";

export interface PricingStep {
  name: string;
  formula: string;
  /** From the cash flows, with 12 places. */
  value: string;
  /** The result is the rounded figure, where the step gives one of the contract's values. */
  result?: string;
}

const STEP_PLACES: number = 12;

export const stepOf = (name: string, formula: string, value: Fixed, result?: string): PricingStep => ({
  name,
  formula,
  value: format(value, STEP_PLACES),
  result,
});

/** The constant steps show v and k(m), which the schedule's columns use. */
export function constantSteps({ terms, cover, priced: { tariff } }: ContractAtAge): PricingStep[] {
  const k = "(m − 1)/(2m) + (m² − 1)/(6m²)·i·(1 − i/2)";
  const frequencies = [...new Set([terms.paymentsPerYear, tariff.perYear])].filter((m) => m > 1);
  return [
    stepOf("v", `1/(1 + i), with i = ${(terms.lowered ?? terms).interest} %`, cover.v(terms.age)),
    ...frequencies.map((m) => stepOf(`k(${m})`, k, kOf(m, terms)(terms.age))),
  ];
}

export function premiumSteps({ terms, priced }: PlainContract, values: ContractValues): PricingStep[] {
  const { tariff, entry } = priced;
  if (!entry) return [];
  const steps: PricingStep[] = [];
  const define = (name: string, formula: string, value: Fixed): Fixed => {
    steps.push(stepOf(name, formula, value));
    return value;
  };
  const result = (name: keyof ContractValues, formula: string, value: Fixed): void => {
    const shown = values[name];
    if (typeof shown === "string") steps.push(stepOf(name, formula, value, shown));
  };
  const B = define("B", "the columns of the benefits at entry, summed and divided by the amount", entry.B);
  result("singlePremium", "B", B);
  result("benefitValue", "B", B);
  const { a } = entry;
  const net = a === 0n ? 0n : div(B, define("a", "the value at entry of a yearly premium of 1", a));
  result("annualPremium", "B/a", net);
  result("netPremium", "B/a", net);

  const percent = (share: Fixed): string => `${formatExact(100n * share)} %`;
  /** The symbols of a single premium end in 1, and its premium annuity is 1. */
  function grossFormula({ G, R, N }: GrossPremium, isSingle: boolean): string {
    if (!isLoaded(tariff)) return isSingle ? "B" : "B/a";
    const [annuity, refund, costs] = isSingle ? ["1", "R1", "G1"] : ["a", "R", "G"];
    if (tariff.refund) define(refund, `the refund at entry, for a ${isSingle ? "single " : ""}premium of 1`, R);
    const income = `(1 − ${percent(tariff.beta)})·${annuity} − ${percent(tariff.alpha)}·${N}${tariff.refund ? ` − ${refund}` : ""}`;
    const benefits = `(1 + ${percent(tariff.gamma)})·B`;
    if (G === 0n) return `${benefits}/(${income})`;
    define(costs, `the running costs at entry, for an amount of 1${isSingle ? " and a single premium" : ""}`, G);
    return `(${benefits} + ${costs})/(${income})`;
  }
  const single = entry.single.value;
  result("grossSinglePremium", grossFormula(entry.single, true), single);
  const singleName = isLoaded(tariff) ? "gross single premium" : "B";
  const amount = amountDueAt(priced, tariff.entryAge);
  const times = isInMoney(terms) ? "amount·" : "";
  if (terms.price !== undefined) {
    const bought = define("amount", `price/${singleName}`, div(terms.price, single));
    const growth = priced.growthTo(tariff.entryAge);
    const each = `amount/${terms.paymentsPerYear}${growth === ONE ? "" : ", indexed up to now"}`;
    result("payment", each, div(bought, growth) / BigInt(terms.paymentsPerYear));
    result("sum", "amount", bought);
  } else if (times) {
    define("amount", paysAnnuity(terms.product) ? "a year's payments, as at entry" : "the sum", amount);
    result("price", times + singleName, mul(amount, single));
  }
  if (terms.premium === undefined) result("premium", `${times}B/a`, mul(amount, net));
  if (entry.yearly) result("grossPremium", times + grossFormula(entry.yearly, false), mul(amount, entry.yearly.value));
  return steps;
}

/** The values that belong to another state or another way of payment than the contract has now. */
export function otherSteps(contract: PlainContract, { disabledAnnuity, annuityFactor }: ContractValues): PricingStep[] {
  if (disabledAnnuity !== undefined) {
    const { age, disabledAt = age } = contract.terms;
    const formula = `the benefits of a life disabled at ${disabledAt}, for an amount of 1`;
    return [stepOf("disabledAnnuity", formula, disabledAnnuityOf(contract), disabledAnnuity)];
  }
  if (annuityFactor === undefined) return [];
  const { start } = contract.priced;
  const { monthly, factor } = rentenfaktorOf(contract);
  return [
    stepOf("B12", `the benefits at age ${start} if paid monthly, for an amount of 1`, monthly),
    stepOf("annuityFactor", "10000/(12·(1 + γ)·B12)", factor, annuityFactor),
  ];
}

/** A policy system holds its premium in cents, and that is the usual cause of a difference of a few cents. */
export function centSteps(view: ContractAtAge, reserve: Fixed): PricingStep[] {
  const { premium, tariff } = view.priced;
  const income = -mul(ONE - tariff.beta, presentValue(premiumStream(view), view));
  const perPremium = presentValue(refundStream(view, tariff), view) - income;
  const instalments = BigInt(tariff.perYear);
  const rounded = round(premium / instalments, MONEY_PLACES) * instalments;
  if (!isInMoney(view.terms) || view.terms.premium !== undefined || perPremium === 0n || rounded === premium) return [];
  const formula = `the reserve now, had each premium been rounded to cents: ${format(rounded, MONEY_PLACES)} a year`;
  return [stepOf("withRoundedPremium", formula, reserve + mul(rounded - premium, perPremium))];
}
