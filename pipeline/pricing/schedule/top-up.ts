// The schedules on a reference, and the steps from them to the top-up.

import { type Fixed, formatExact, max, ONE, round } from "../../actuarial/fixed.js";
import { at } from "../../util/lists.js";
import type { Evaluation } from "../evaluate.js";
import { reserveOf } from "../price.js";
import { isExempt, previousIn, type Reference, type ReserveBasis, tablesOf } from "../reference.js";
import { isUnitLinked } from "../top-up/fund.js";
import { balanceReserveOn } from "../top-up/reserves.js";
import type { PricedContract } from "../top-up/side.js";
import { amountPlacesOf, type TopUp } from "../top-up/top-up.js";
import { valuationOf } from "../valuation.js";
import { VALUE_PLACES } from "../value.js";
import { isContractRunning } from "./balance-flows.js";
import { datedSteps } from "./balance-steps.js";
import type { PlainContract } from "./contract-flows.js";
import type { Working } from "./explanation.js";
import { sumOnBasis, sumOnTable, sumOnTariff } from "./reference-flows.js";
import { scheduleOf } from "./schedule.js";
import { stepOf } from "./steps.js";

type Purpose = "reference" | "previous";

const short = (value: Fixed): string => formatExact(round(value, VALUE_PLACES));

/** At a balance date a schedule closes with its own sum, since the valuation shows no reserve of an anniversary on a reference. */
function onTable(policy: PricedContract, contract: PlainContract, on: ReserveBasis, purpose: Purpose): Working {
  const { store, terms, old } = policy;
  const summed = sumOnTable(contract, on, on.table);
  const { reserve, fund } = summed;
  if (!fund) {
    if (!isContractRunning(contract)) return { schedules: [], steps: [] };
    const valued = contract.year ? undefined : balanceReserveOn(policy, on, on.table, terms.age);
    const schedules = [scheduleOf(at(summed.anniversaries, 0).view, purpose, valued)];
    return { schedules, steps: datedSteps(contract, summed, ` on ${on.table}`) };
  }
  const { view } = fund;
  const valued = reserveOf(old, view.from, valuationOf(store, view.terms));
  const inheritance = terms.inherited
    ? `the survival to age ${view.from} on ${on.table} over that on the tariff${contract.year ? ", between its values at the two anniversaries" : ""}`
    : "the fund is paid on death";
  const steps = [
    stepOf("F", `the annuity at its start on ${on.table} over that on the tariff`, fund.F),
    stepOf("EF", inheritance, fund.EF),
    stepOf("fundNeeded", `max(F·(1 − K) + K, 1)·EF·fund, with K = ${short(fund.K)}`, reserve),
  ];
  return { schedules: [scheduleOf(view, "start", valued)], steps };
}

function onBasis(
  policy: PricedContract,
  contract: PlainContract,
  asked: ReserveBasis,
  purpose: Purpose,
): Working & { reserve: Fixed; formula: string } {
  const { store, terms } = policy;
  const on = isExempt(store, terms.table, asked) ? { table: terms.table, basis: terms.basis } : asked;
  const { basis, interest, towards } = on;
  const each = tablesOf(on).map((table) => onTable(policy, contract, { table, basis, interest }, purpose));
  return {
    schedules: each.flatMap(({ schedules }) => schedules),
    steps: each.flatMap(({ steps }) => steps),
    reserve: sumOnBasis(contract, on),
    formula: towards
      ? `${short(ONE - towards.weight)} of the reserve on ${on.table} and ${short(towards.weight)} of that on ${towards.table}`
      : `the reserve on ${on.table}`,
  };
}

/** The reserves are compared after they are rounded. */
export function explainTopUp(
  policy: PricedContract,
  contract: PlainContract,
  values: Evaluation,
  reference: Reference,
): Working[] {
  const { terms } = policy;
  const step = (name: keyof TopUp, formula: string, value: Fixed): Working => ({
    schedules: [],
    steps: [stepOf(name, formula, value, values[name])],
  });
  const rounded = (value: Fixed): Fixed => round(value, amountPlacesOf(policy));
  const hasFund = isUnitLinked(terms);
  const old = sumOnTariff(contract).reserve;
  const needed = onBasis(policy, contract, reference, "reference");
  const beyond = (held: Fixed): Fixed => max(rounded(needed.reserve) - rounded(held), 0n);
  const parts = [
    step("reserveOld", hasFund ? "the fund" : `the reserve on ${terms.table}`, old),
    needed,
    step("reserveReference", needed.formula, needed.reserve),
    step("topUp", "max(reserve reference − reserve old, 0), each as it is rounded", beyond(old)),
  ];
  const previous = previousIn(policy.store, reference);
  if (!previous) return parts;
  const last = previous === "tariff" ? undefined : onBasis(policy, contract, previous, "previous");
  const held = max(old, last?.reserve ?? old);
  return [
    ...parts,
    ...(last ? [last] : []),
    step("reservePrevious", last ? `the larger of reserve old and ${last.formula}` : "reserve old", held),
    step("topUpYear", "max(reserve reference − reserve previous, 0), each as it is rounded", beyond(held)),
  ];
}
