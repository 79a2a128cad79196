// The schedules on a reference, and the steps from them to the top-up.

import { div, type Fixed, formatExact, max, mix, mul, ONE, round } from "../../actuarial/fixed.js";
import { at } from "../../util/lists.js";
import type { Evaluation } from "../evaluate.js";
import { reserveOf } from "../price.js";
import { previousIn, type Reference, type ReserveBasis, tablesOf } from "../reference.js";
import { isUnitLinked } from "../top-up/fund.js";
import { lumpSumRateAt, reserveOn } from "../top-up/reserves.js";
import { type PricedContract, termsOn } from "../top-up/side.js";
import { amountPlacesOf, type TopUp } from "../top-up/top-up.js";
import { valuationOf } from "../valuation.js";
import { VALUE_PLACES } from "../value.js";
import { benefitOf, type ContractAtAge, lumpSumStreams, reserveFromFlows, viewOf } from "./contract-flows.js";
import type { ValueExplanation } from "./explanation.js";
import { scheduleOf } from "./schedule.js";
import { stepOf } from "./steps.js";
import { survivalsOf } from "./stream.js";

type Purpose = "reference" | "previous";
type OnTable = ValueExplanation & { reserve: Fixed };

const short = (value: Fixed): string => formatExact(round(value, VALUE_PLACES));

function onTable(policy: PricedContract, on: ReserveBasis, purpose: Purpose): OnTable {
  const { age } = policy.terms;
  const view = viewOf(policy, termsOn(policy, on, on.table), age);
  const K = lumpSumRateAt(policy, age);
  if (K > 0n) view.lumpSum = lumpSumStreams(view, viewOf(policy, policy.terms, age), K);
  const schedules = [scheduleOf(view, purpose, reserveOn(policy, on, age))];
  return { schedules, steps: [], reserve: reserveFromFlows(view) };
}

function fundOnTable(policy: PricedContract, on: ReserveBasis): OnTable {
  const { store, terms, old } = policy;
  const start = old.valuation.premiumEnd;
  const [tariff, reference] = [viewOf(policy, terms, start), viewOf(policy, termsOn(policy, on, on.table), start)];
  const reachesStart = ({ cover }: ContractAtAge): Fixed =>
    at(survivalsOf(cover.inForce, terms.age, start), start - terms.age);
  const F = div(benefitOf(reference), benefitOf(tariff));
  const EF = terms.inherited ? div(reachesStart(reference), reachesStart(tariff)) : ONE;
  const K = lumpSumRateAt(policy, terms.age);
  const reserve = mul(mul(max(mul(F, ONE - K) + K, ONE), EF), terms.fund ?? 0n);
  const valued = reserveOf({ ...old, valuation: valuationOf(store, reference.terms) }, start);
  const inheritance = terms.inherited
    ? `the survival to age ${start} on ${on.table} over that on the tariff`
    : "the fund is paid on death";
  const steps = [
    stepOf("F", `the annuity at its start on ${on.table} over that on the tariff`, F),
    stepOf("EF", inheritance, EF),
    stepOf("fundNeeded", `max(F·(1 − K) + K, 1)·EF·fund, with K = ${short(K)}`, reserve),
  ];
  return { schedules: [scheduleOf(reference, "start", valued)], steps, reserve };
}

function onBasis(policy: PricedContract, on: ReserveBasis, purpose: Purpose): OnTable & { formula: string } {
  const { basis, interest, towards } = on;
  const each = tablesOf(on).map((table) =>
    (isUnitLinked(policy.terms) ? fundOnTable : onTable)(policy, { table, basis, interest }, purpose),
  );
  const { reserve } = at(each, 0);
  return {
    schedules: each.flatMap(({ schedules }) => schedules),
    steps: each.flatMap(({ steps }) => steps),
    reserve: towards ? mix(at(each, 1).reserve, reserve, towards.weight) : reserve,
    formula: towards
      ? `${short(ONE - towards.weight)} of the reserve on ${on.table} and ${short(towards.weight)} of that on ${towards.table}`
      : `the reserve on ${on.table}`,
  };
}

/** The reserves are compared after they are rounded. */
export function explainTopUp(policy: PricedContract, values: Evaluation, reference: Reference): ValueExplanation[] {
  const { terms } = policy;
  const step = (name: keyof TopUp, formula: string, value: Fixed): ValueExplanation => ({
    schedules: [],
    steps: [stepOf(name, formula, value, values[name])],
  });
  const rounded = (value: Fixed): Fixed => round(value, amountPlacesOf(policy));
  const hasFund = isUnitLinked(terms);
  const old = hasFund ? (terms.fund ?? 0n) : reserveFromFlows(viewOf(policy, terms, terms.age));
  const needed = onBasis(policy, reference, "reference");
  const beyond = (held: Fixed): Fixed => max(rounded(needed.reserve) - rounded(held), 0n);
  const parts = [
    step("reserveOld", hasFund ? "the fund" : `the reserve on ${terms.table}`, old),
    needed,
    step("reserveReference", needed.formula, needed.reserve),
    step("topUp", "max(reserve reference − reserve old, 0), each as it is rounded", beyond(old)),
  ];
  const previous = previousIn(policy.store, reference);
  if (!previous) return parts;
  const last = previous === "tariff" ? undefined : onBasis(policy, previous, "previous");
  const held = max(old, last?.reserve ?? old);
  return [
    ...parts,
    ...(last ? [last] : []),
    step("reservePrevious", last ? `the larger of reserve old and ${last.formula}` : "reserve old", held),
    step("topUpYear", "max(reserve reference − reserve previous, 0), each as it is rounded", beyond(held)),
  ];
}
