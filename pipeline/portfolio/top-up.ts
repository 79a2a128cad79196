// What the top-up says of a whole file: HUR's floor, and the run-off.

import { formatUnits, max, toUnits } from "../actuarial/fixed.js";
import { isExempt, isHeld, nameOf, tablesOf, yearlyReferences } from "../pricing/reference.js";
import { type RunOffYear, runOffOf, runOffYears, whyNoRunOff } from "../pricing/top-up/run-off.js";
import { isLifeAnnuity } from "../pricing/top-up/side.js";
import { findings, kindOf, type Lack } from "../readers/persons/findings.js";
import { at } from "../util/lists.js";
import { figureReader, type ResultRow, type RowRemarks } from "./outcome.js";
import type { Plan } from "./plan.js";
import { messageOf, type ValuedRow } from "./row.js";
import { amountUnitsOf } from "./sums.js";
import type { ContractTally } from "./totals.js";

/** The least reserve of DAV 2006 HUR, 5.2.3. The amounts are those of the `contracts` that it covers, and are missing if there are none. */
export interface Floor {
  reference: string;
  contracts: number;
  reserve?: string;
  floor?: string;
  /** What the reserve lacks to the floor, or 0. */
  shortfall?: string;
  lacking?: Lack;
}

export interface RunOff {
  contracts: number;
  years: RunOffYear[];
  /** `topUp` is today's top-up of the valued rows among them. */
  lacking?: Lack & { topUp: string };
}

interface Coverage extends Omit<ContractTally, "result"> {
  result(): { contracts: number; lacking?: Lack };
}

/** `partOf` gives a row's part, or the reason why it has none. `take` gets each part, and the reasons are kept. */
function coverage<Key extends "floor" | "runOff">(
  plan: Plan,
  key: Key,
  partOf: (row: ValuedRow) => RowRemarks[Key],
  take: (part: Exclude<RowRemarks[Key], string | undefined>, row: ResultRow) => void,
): Coverage {
  const found = findings();
  let contracts = 0;
  const leaveOut = (line: number, reason: string): void => found.add(kindOf(reason), line, reason);
  return {
    remark(row, remarks) {
      try {
        remarks[key] = partOf(row);
      } catch (error) {
        remarks[key] = messageOf(plan, error);
      }
    },
    add(row) {
      const part = row.remarks[key];
      if (typeof part === "string") return leaveOut(row.line, part);
      contracts++;
      if (part !== undefined) take(part as Parameters<typeof take>[0], row);
    },
    skip: ({ line, message }) => leaveOut(line, message),
    result: () => ({ contracts, lacking: found.lack() }),
  };
}

export function floor(plan: Plan): ContractTally | undefined {
  const { store, places, setting } = plan;
  const { reference: ofRun } = setting;
  if (!ofRun?.floor) return undefined;
  const on = ofRun.floor;
  const isFloor = nameOf(on) === nameOf(ofRun);
  const missing = isHeld(store, on) ? undefined : `it needs the tables ${tablesOf(on).join(" and ")}.`;
  let [held, least] = [0n, 0n];
  function floorOf({ policy, reserveOn, setting: { reference }, values }: ValuedRow): bigint | string {
    if (!reference) return "its tariff has no reference.";
    if (!reserveOn || !isLifeAnnuity(policy)) return "it is for life annuities only.";
    if (isExempt(store, policy.terms.table, on))
      return "it is for old-age annuities, and not for those on DAV 2006 HUR.";
    if (missing) return missing;
    const { reserveReference = "0" } = values;
    return isFloor && reference === ofRun ? amountUnitsOf(reserveReference) : toUnits(reserveOn(on), places);
  }
  const reserveIn = figureReader(plan, "reserve");
  const covered = coverage(plan, "floor", floorOf, (units, row) => {
    least += units;
    held += amountUnitsOf(reserveIn(row));
  });
  function result(): { floor: Floor } {
    const { contracts, lacking } = covered.result();
    const [reserve, floor, shortfall] = [held, least, max(least - held, 0n)].map((units) =>
      contracts > 0 ? formatUnits(units, places) : undefined,
    );
    return { floor: { reference: nameOf(on), contracts, reserve, floor, shortfall, lacking } };
  }
  return { ...covered, result };
}

export function runOff(plan: Plan): ContractTally | undefined {
  const { places, setting } = plan;
  const ofTariffs = [...(plan.tariffs?.byName.values() ?? [])].flatMap((tariff) => tariff.setting.reference ?? []);
  const first = setting.reference ?? ofTariffs[0];
  if (!first?.runOff) return undefined;
  const yearly = new Map([first, ...ofTariffs].map((reference) => [reference, yearlyReferences(reference)]));
  const references = yearlyReferences(first).map((reference, year) => {
    const names = new Set([...yearly.values()].map((each) => nameOf(at(each, year))));
    return names.size > 1 ? { table: "by tariff" } : reference;
  });
  const sums = references.map(() => 0n);
  let total = 0n;
  function yearsOf({ policy, setting: { reference } }: ValuedRow): RowRemarks["runOff"] {
    const own = reference && yearly.get(reference);
    if (!own) return undefined;
    const reason = whyNoRunOff(policy);
    return reason ? `${reason}.` : runOffOf(policy, own, places);
  }
  const covered = coverage(plan, "runOff", yearsOf, (years) => {
    for (const [year, units] of years.entries()) sums[year] = at(sums, year) + units;
  });
  const topUpIn = figureReader(plan, "topUp");
  function add(row: ResultRow): void {
    if (row.remarks.runOff !== undefined) total += amountUnitsOf(topUpIn(row));
    covered.add(row);
  }
  function result(): { runOff: RunOff } {
    const { contracts, lacking } = covered.result();
    const years = contracts > 0 ? runOffYears(sums, references, places, setting.balanceYear) : [];
    const topUp = formatUnits(total - at(sums, 0), places);
    return { runOff: { contracts, years, lacking: lacking && { ...lacking, topUp } } };
  }
  return { ...covered, add, result };
}
