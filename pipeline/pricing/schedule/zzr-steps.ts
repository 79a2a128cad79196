// The schedules at the lower rate, and the steps from them to the Zinszusatzreserve.

import type { Evaluation } from "../evaluate.js";
import { isExempt, nameOf, type ReserveBasis, tablesOf } from "../reference.js";
import { datedSteps } from "./balance-steps.js";
import type { PlainContract } from "./contract-flows.js";
import type { Working } from "./explanation.js";
import { LOWERED_YEARS, loweredReserve, sumOnTable, sumOnTariff, zzrBeyond } from "./reference-flows.js";
import { scheduleOf } from "./schedule.js";
import { constantSteps, stepOf } from "./steps.js";

export function explainZzr(contract: PlainContract, values: Evaluation, rate: string, asked?: ReserveBasis): Working {
  const reference = asked && !isExempt(contract.store, contract.terms.table, asked) ? asked : undefined;
  const suffix = ` at ${rate} %`;
  const sides = [
    { suffix, plain: sumOnTariff(contract, rate) },
    ...(reference
      ? tablesOf(reference).map((table) => ({
          suffix: ` on ${table}${suffix}`,
          plain: sumOnTable(contract, reference, table, rate),
        }))
      : []),
  ];
  const views = sides
    .flatMap(({ plain }) => plain.anniversaries.map(({ view }) => view))
    .filter(({ terms }) => terms.lowered);
  const [first] = views;
  if (!first) {
    const reason = sides[0]?.plain.anniversaries.length
      ? `the interest is not above ${rate} %`
      : "no reserve earns a guaranteed interest";
    return { schedules: [], steps: [stepOf("zzr", reason, 0n, values.zzr)] };
  }
  const lowered = loweredReserve(contract, rate, reference);
  const years = `the next ${LOWERED_YEARS} years at no more than ${rate} %${contract.year ? ", counted from each anniversary" : ""}`;
  const larger = reference
    ? `the larger of the reserves on ${contract.terms.table} and on ${nameOf(reference)}`
    : "the reserve";
  const zzr = zzrBeyond(lowered, values.reserve);
  return {
    schedules: views.map((view) => scheduleOf(view, "zzr")),
    steps: [
      ...constantSteps(first).map((step) => ({ ...step, name: `${step.name}${suffix}` })),
      ...sides.flatMap((side) => datedSteps(contract, side.plain, side.suffix)),
      stepOf("reserveLowered", `${larger}, with ${years}`, lowered),
      stepOf("zzr", "max(reserve lowered − max(reserve, 0), 0), with the reserve as it is rounded", zzr, values.zzr),
    ],
  };
}
