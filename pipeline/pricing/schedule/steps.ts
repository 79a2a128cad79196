// From the sums of the cash flows to the premiums, each with its formula and its rounding.

import { div, type Fixed, format, formatExact, mul, ONE, round, whole } from "../../actuarial/fixed.js";
import { isInMoney } from "../contract.js";
import { amountAt } from "../price.js";
import { reductionFor } from "../products/product.js";
import { forSinglePremium, isBought, isLoaded, type Tariff, tariffOf } from "../tariff.js";
import { type ContractValues, MONEY_PLACES } from "../value.js";
import { benefitOf, type ContractAtAge, premiumStream, presentValue, refundStream } from "./contract-flows.js";
import { coverOf } from "./covers.js";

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
    stepOf("v", `1/(1 + i), with i = ${terms.interest} %`, cover.v),
    ...frequencies.map((m) => stepOf(`k(${m})`, k, reductionFor(m, terms.interest))),
  ];
}

/** `view` is the contract at entry. */
export function premiumSteps(view: ContractAtAge, values: ContractValues): PricingStep[] {
  const { terms, priced, from } = view;
  const { tariff } = priced;
  const steps: PricingStep[] = [];
  const define = (name: string, formula: string, value: Fixed): Fixed => {
    steps.push(stepOf(name, formula, value));
    return value;
  };
  const result = (name: keyof ContractValues, formula: string, value: Fixed): void => {
    const shown = values[name];
    if (typeof shown === "string") steps.push(stepOf(name, formula, value, shown));
  };
  const B = define("B", "the columns of the benefits at entry, summed and divided by the amount", benefitOf(view));
  result("singlePremium", "B", B);
  result("benefitValue", "B", B);
  // The annual premium is that of the tariff, even where this contract pays none.
  const paying = { ...view, priced: { ...priced, tariff: { ...tariffOf(terms, priced.valuation), isPaying: true } } };
  const a = priced.annual === undefined ? 0n : -presentValue(premiumStream(paying), view);
  const net = a === 0n ? 0n : div(B, define("a", "the value at entry of a yearly premium of 1", a));
  result("annualPremium", "B/a", net);
  result("netPremium", "B/a", net);

  const percent = (share: Fixed): string => `${formatExact(100n * share)} %`;
  /** The gross premium of 1, where `premiums` is the premium annuity, which the formula calls `symbol`. */
  function gross(own: Tariff, premiums: Fixed, symbol: string): [formula: string, value: Fixed] {
    if (!isLoaded(own)) return [symbol === "1" ? "B" : "B/a", div(B, premiums)];
    const name = symbol === "1" ? "R1" : "R";
    const what = `the refund at entry, for a ${symbol === "1" ? "single " : ""}premium of 1`;
    const R = own.refund ? define(name, what, presentValue(refundStream(view, own), view)) : 0n;
    const N = own.until - own.entryAge;
    const income = `(1 − ${percent(own.beta)})·${symbol} − ${percent(own.alpha)}·${N}${own.refund ? ` − ${name}` : ""}`;
    const value = div(mul(ONE + own.gamma, B), mul(ONE - own.beta, premiums) - own.alpha * BigInt(N) - R);
    return [`(1 + ${percent(own.gamma)})·B/(${income})`, value];
  }
  const [singleFormula, single] = gross(forSinglePremium(tariff), ONE, "1");
  result("grossSinglePremium", singleFormula, single);
  const singleName = isLoaded(tariff) ? "gross single premium" : "B";
  const amount = amountAt(priced, from);
  const times = isInMoney(terms) ? "amount·" : "";
  if (terms.price !== undefined) define("amount", `price/${singleName}`, div(terms.price, single));
  else if (times) {
    define("amount", terms.product === "annuity" ? "a year's payments, as at entry" : "the sum", amount);
    result("price", times + singleName, mul(amount, single));
  }
  if (terms.price !== undefined) {
    const growth = priced.growthTo?.(from) ?? ONE;
    const each = `amount/${terms.paymentsPerYear}${growth === ONE ? "" : ", indexed up to now"}`;
    result("payment", each, div(div(terms.price, single), growth) / BigInt(terms.paymentsPerYear));
    result("sum", "amount", div(terms.price, single));
  }
  if (terms.premium === undefined) result("premium", `${times}B/a`, mul(amount, net));
  if (priced.gross !== undefined && !isBought(terms)) {
    const [formula, value] = gross(tariff, a, "a");
    result("grossPremium", times + formula, mul(amount, value));
  }
  return steps;
}

/** The values that belong to another state or another way of payment than the contract has now. */
export function otherSteps(view: ContractAtAge, { disabledAnnuity, annuityFactor }: ContractValues): PricingStep[] {
  const { store, priced, from } = view;
  const valueWith = (changes: Partial<ContractAtAge["terms"]>, age: number): Fixed => {
    const terms = { ...view.terms, ...changes };
    return benefitOf({ ...view, terms, from: age, cover: coverOf(store, terms, age) });
  };
  if (disabledAnnuity !== undefined) {
    const { disabledAt = from } = view.terms;
    const formula = `the benefits of a life disabled at ${disabledAt}, for an amount of 1`;
    return [stepOf("disabledAnnuity", formula, valueWith({ disabledAt }, from), disabledAnnuity)];
  }
  if (annuityFactor === undefined) return [];
  const start = priced.valuation.premiumEnd;
  const monthly = valueWith({ paymentsPerYear: 12 }, start);
  const factor = div(whole(10_000), 12n * mul(ONE + priced.tariff.gamma, monthly));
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
