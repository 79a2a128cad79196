// How the values of one contract came about: its schedules, and the steps from their sums to each value.

import type { Store } from "../../model/store.js";
import { appraise, type Evaluation, evaluate, type Setting } from "../evaluate.js";
import type { ContractFields } from "../fields.js";
import { reserveOf } from "../price.js";
import { isUnitLinked } from "../top-up/fund.js";
import type { PricedContract } from "../top-up/side.js";
import { isContractRunning } from "./balance-flows.js";
import { datedSteps, yearSteps } from "./balance-steps.js";
import { type PlainContract, viewOf } from "./contract-flows.js";
import { holdFigures, type UnexplainedFigure } from "./plain-values.js";
import { sumOnTariff } from "./reference-flows.js";
import { type Schedule, scheduleOf } from "./schedule.js";
import { centSteps, constantSteps, otherSteps, type PricingStep, premiumSteps } from "./steps.js";
import { explainTopUp } from "./top-up.js";
import { explainZzr } from "./zzr-steps.js";

export interface Working {
  schedules: Schedule[];
  steps: PricingStep[];
}

export interface ValueExplanation extends Working {
  /** False where a schedule has an `unexplained` amount, or a value is not its plain sum. Every result has both keys. */
  isExplained?: boolean;
  unexplained?: UnexplainedFigure[];
}

function explainTariff({ old }: PricedContract, contract: PlainContract, values: Evaluation): Working {
  const { terms } = contract;
  const now = viewOf(contract, terms, terms.age);
  if (isUnitLinked(terms)) {
    const start = viewOf(contract, terms, contract.priced.start);
    const schedules = [scheduleOf(start, "start", reserveOf(old, start.from))];
    return { schedules, steps: [...constantSteps(now), ...otherSteps(now, values)] };
  }
  const reserve = reserveOf(old, terms.age);
  const schedules = isContractRunning(contract) ? [scheduleOf(now, "now", reserve)] : [];
  const { priced } = contract;
  const isInForce = priced.entry !== undefined && priced.tariff.entryAge < terms.age;
  if (isInForce || (priced.entry && !isContractRunning(contract))) {
    // A contract that is paid up now was priced with its premiums.
    const isPaying = priced.tariff.isPaying || (terms.paidUp && terms.price === undefined);
    const paying = { ...contract, priced: { ...priced, tariff: { ...priced.tariff, isPaying } } };
    const entry = viewOf(paying, terms, priced.tariff.entryAge);
    schedules.unshift(
      scheduleOf(entry, "entry", reserveOf({ ...old, tariff: { ...old.tariff, isPaying } }, entry.from)),
    );
  }
  const premiums = premiumSteps(contract, values);
  const cents = isInForce && !contract.year ? centSteps(now, reserve) : [];
  return { schedules, steps: [...constantSteps(now), ...premiums, ...otherSteps(now, values), ...cents] };
}

/** With a reference, the reserve on the tariff is only one of two, and the top-up's steps give the result. */
function explainBalanceDate(contract: PlainContract, values: Evaluation): Working {
  const held = sumOnTariff(contract);
  const result = values.reserveOld === undefined ? values.reserve : undefined;
  return { schedules: [], steps: [...yearSteps(contract, held, values), ...datedSteps(contract, held, "", result)] };
}

export type Explained = Evaluation & { explanation?: ValueExplanation };

export function explained(store: Store, fields: ContractFields, setting: Setting): Explained {
  const { reference, zzr } = setting;
  const { policy, values } = appraise(store, fields, setting);
  const { contract, unexplained } = holdFigures(store, policy.terms, setting, values, fields);
  const parts = [
    explainTariff(policy, contract, values),
    ...(contract.year ? [explainBalanceDate(contract, values)] : []),
    ...(reference ? explainTopUp(policy, contract, values, reference) : []),
    ...(zzr === undefined ? [] : [explainZzr(contract, values, zzr, reference)]),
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
