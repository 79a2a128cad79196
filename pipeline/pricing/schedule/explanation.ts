// How the values of one contract came about: its schedules, and the steps from their sums to each value.

import type { Store } from "../../model/store.js";
import { appraise, type Evaluation, evaluate, type Setting } from "../evaluate.js";
import type { ContractFields } from "../fields.js";
import { reserveOf } from "../price.js";
import { isUnitLinked } from "../top-up/fund.js";
import type { PricedContract } from "../top-up/side.js";
import { type PlainContract, viewOf } from "./contract-flows.js";
import { holdFigures, type UnexplainedFigure } from "./plain-values.js";
import { type Schedule, scheduleOf } from "./schedule.js";
import { centSteps, constantSteps, otherSteps, type PricingStep, premiumSteps } from "./steps.js";
import { explainTopUp } from "./top-up.js";

export interface Working {
  schedules: Schedule[];
  steps: PricingStep[];
}

export interface ValueExplanation extends Working {
  /** False where a schedule has an `unexplained` amount, or a value is not its plain sum. */
  isExplained: boolean;
  unexplained: UnexplainedFigure[];
}

function explainTariff({ terms, old }: PricedContract, contract: PlainContract, values: Evaluation): Working {
  const now = viewOf(contract, terms, terms.age);
  if (isUnitLinked(terms)) {
    const start = viewOf(contract, terms, contract.priced.start);
    const schedules = [scheduleOf(start, "start", reserveOf(old, start.from))];
    return { schedules, steps: [...constantSteps(now), ...otherSteps(now, values)] };
  }
  const reserve = reserveOf(old, terms.age);
  const schedules = [scheduleOf(now, "now", reserve)];
  const { priced } = contract;
  const isInForce = priced.entry !== undefined && priced.tariff.entryAge < terms.age;
  if (isInForce) {
    // A contract that is paid up now was priced with its premiums.
    const isPaying = priced.tariff.isPaying || (terms.paidUp && terms.price === undefined);
    const paying = { ...contract, priced: { ...priced, tariff: { ...priced.tariff, isPaying } } };
    const entry = viewOf(paying, terms, priced.tariff.entryAge);
    schedules.unshift(
      scheduleOf(entry, "entry", reserveOf({ ...old, tariff: { ...old.tariff, isPaying } }, entry.from)),
    );
  }
  const premiums = premiumSteps(contract, values);
  const cents = isInForce ? centSteps(now, reserve) : [];
  return { schedules, steps: [...constantSteps(now), ...premiums, ...otherSteps(now, values), ...cents] };
}

export type Explained = Evaluation & { explanation?: ValueExplanation };

export function explained(store: Store, fields: ContractFields, setting: Setting): Explained {
  const { reference } = setting;
  const { policy, values } = appraise(store, fields, setting);
  const { contract, unexplained } = holdFigures(store, policy.terms, setting, values);
  const parts = [
    explainTariff(policy, contract, values),
    ...(reference ? explainTopUp(policy, contract, values, reference) : []),
  ];
  const schedules = parts.flatMap((part) => part.schedules);
  const explanation = {
    isExplained: unexplained.length === 0 && schedules.every((each) => each.unexplained === undefined),
    unexplained,
    schedules,
    steps: parts.flatMap(({ steps }) => steps),
  };
  return { ...evaluate(store, fields, setting), explanation };
}
