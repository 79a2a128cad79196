// The steps from the two anniversaries to the balance date.

import { formatExact, round } from "../../actuarial/fixed.js";
import { at } from "../../util/lists.js";
import type { Evaluation } from "../evaluate.js";
import { isAnnuityPaid, type PlainReserve, paidBeyond, unearnedPremiumIn } from "./balance-flows.js";
import { isPremiumDue, type PlainContract } from "./contract-flows.js";
import { type PricingStep, stepOf } from "./steps.js";

const TIME_PLACES: number = 6;

/** These steps are the same on every table and at every interest. `held` is the reserve on the tariff. */
export function yearSteps(contract: PlainContract, held: PlainReserve, values: Evaluation): PricingStep[] {
  const { year } = contract;
  if (!year) return [];
  const view = held.anniversaries[0]?.view;
  if (!view) {
    const reason = year.standing === "running" ? "a fund has none" : `the contract has ${year.standing}`;
    const none = (["annuityAccrual", "unearnedPremium"] as const).map((name) => stepOf(name, reason, 0n, values[name]));
    return year.standing === "running" ? none : [...none, stepOf("reserve", reason, 0n, values.reserve)];
  }
  const { paymentsPerYear, arrears } = view.terms;
  const made = (perYear: number, late: boolean): string => `${year.paymentsMade(perYear, late)}/${perYear}`;
  const sinceLast = `${year.days}/360: from ${year.anniversaries[0]} to the day after the balance date, by 30E/360`;
  const steps = [stepOf("h", sinceLast, year.h)];

  let accrual = held.stillDue ? "none in the annuity's last year" : "no annuity is paid in this year";
  if (isAnnuityPaid(view) && !held.stillDue) {
    const formula = `${made(paymentsPerYear, arrears)} − h: the share of this year's payments that was made, less h`;
    steps.push(stepOf("annuityPaidAhead", formula, paidBeyond(year, paymentsPerYear, arrears)));
    accrual = "−(1 + γ)·this year's annuity·annuity paid ahead";
  }
  steps.push(stepOf("annuityAccrual", accrual, held.accrual, values.annuityAccrual));

  let unearned = "no premium is due in this year";
  if (isPremiumDue(view, view.from)) {
    const { perYear } = view.priced.tariff;
    const formula = `${made(perYear, false)} − h: the share of this year's premiums that was paid, less h`;
    steps.push(stepOf("premiumPaidAhead", formula, paidBeyond(year, perYear, false)));
    unearned = "the year's gross premium·premium paid ahead; no collection costs are taken off";
  }
  return [...steps, stepOf("unearnedPremium", unearned, unearnedPremiumIn(contract, held), values.unearnedPremium)];
}

/** `suffix` tells this reserve from the others, as " on dav2004r-b20" does. `result` is the figure that it gives. */
export function datedSteps(
  { terms, year }: PlainContract,
  plain: PlainReserve,
  suffix: string,
  result?: string,
): PricingStep[] {
  const { anniversaries, stillDue, reserve } = plain;
  if (!year || anniversaries.length === 0) return [];
  const name = suffix === "" && result !== undefined ? "reserve" : `V${suffix}`;
  const atAnniversaries = anniversaries.map(({ view, reserve }, n) =>
    stepOf(`V(${view.from})${suffix}`, `the reserve at the anniversary ${at(year.anniversaries, n)}`, reserve),
  );
  if (!stillDue) {
    const { age } = terms;
    const formula =
      anniversaries.length === 1 ? `V(${age}), since h is 0` : `(1 − h)·V(${age}) + h·V(${age + 1}) + annuity accrual`;
    return [...atAnniversaries, stepOf(name, formula, reserve, result)];
  }
  const payments = stillDue.map(({ s, value }) =>
    stepOf(
      `P(${formatExact(round(s, TIME_PLACES))})${suffix}`,
      "due after these s years: (1 + γ)·payment·v^(s − h)·(1 − s·q)/(1 − h·q), with q = 0 within a guarantee",
      value,
    ),
  );
  return [
    ...atAnniversaries,
    ...payments,
    stepOf(name, "the sum of the payments P that are still due", reserve, result),
  ];
}
