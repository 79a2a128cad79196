// How the values of one contract came about: its schedules, and the steps from their sums to each value.

import type { Store } from "../../model/store.js";
import { at } from "../../util/lists.js";
import { appraise, type Evaluation, evaluate, type Setting } from "../evaluate.js";
import type { ContractFields } from "../fields.js";
import { reserveOf } from "../price.js";
import { isUnitLinked } from "../top-up/fund.js";
import type { PricedContract } from "../top-up/side.js";
import { viewOf } from "./contract-flows.js";
import { type Schedule, scheduleOf } from "./schedule.js";
import { centSteps, constantSteps, otherSteps, type PricingStep, premiumSteps } from "./steps.js";
import { explainTopUp } from "./top-up.js";

export interface ValueExplanation {
  schedules: Schedule[];
  steps: PricingStep[];
}

function explainTariff(policy: PricedContract, values: Evaluation): ValueExplanation {
  const { terms, old } = policy;
  const now = viewOf(policy, terms, terms.age);
  if (isUnitLinked(terms)) {
    const start = viewOf(policy, terms, old.valuation.premiumEnd);
    const schedules = [scheduleOf(start, "start", reserveOf(old, start.from))];
    return { schedules, steps: [...constantSteps(now), ...otherSteps(now, values)] };
  }
  const reserve = reserveOf(old, terms.age);
  const schedules = [scheduleOf(now, "now", reserve)];
  const views = [now];
  if (!old.entryUnknown && old.tariff.entryAge < terms.age) {
    // A contract that is paid up now was priced with its premiums.
    const isPaying = old.tariff.isPaying || (terms.paidUp && terms.price === undefined);
    const priced = { ...old, tariff: { ...old.tariff, isPaying } };
    const entry = viewOf({ ...policy, old: priced }, terms, old.tariff.entryAge);
    views.unshift(entry);
    schedules.unshift(scheduleOf(entry, "entry", reserveOf(priced, entry.from)));
  }
  const premiums = old.entryUnknown ? [] : premiumSteps(at(views, 0), values);
  const cents = views.length > 1 ? centSteps(now, reserve) : [];
  return { schedules, steps: [...constantSteps(now), ...premiums, ...otherSteps(now, values), ...cents] };
}

export type Explained = Evaluation & { explanation?: ValueExplanation };

export function explained(store: Store, fields: ContractFields, setting: Setting): Explained {
  const { reference } = setting;
  const { policy, values } = appraise(store, fields, setting);
  const parts = [explainTariff(policy, values), ...(reference ? explainTopUp(policy, values, reference) : [])];
  const explanation = {
    schedules: parts.flatMap(({ schedules }) => schedules),
    steps: parts.flatMap(({ steps }) => steps),
  };
  return { ...evaluate(store, fields, setting), explanation };
}
