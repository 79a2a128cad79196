// One contract on one table, year by year.

import { abs, type Fixed, format, formatExact, mul, ONE, round, sum } from "../../actuarial/fixed.js";
import { at, range } from "../../util/lists.js";
import type { Basis } from "../cells.js";
import { valuationOf } from "../valuation.js";
import { reservePlaces } from "../value.js";
import {
  amountDueAt,
  type ContractAtAge,
  factorRoundingsOf,
  isPremiumDue,
  reserveFromFlows,
  streamsOf,
} from "./contract-flows.js";
import { FLOW_PARTS, type FlowPart, NEGLIGIBLE, survivalsOf, valuesOfStream } from "./stream.js";

export interface ScheduleYear {
  age: number;
  /** What the rate is made from: each of two lives, or the decrements of BU. */
  inputs: Record<string, string>;
  /** For an active life in BU: TI and RI at this age, by year of disability. Its disabled annuity is summed from them. */
  disabledRates?: { mortality: string[]; reactivation: string[] };
  /** The rate of leaving in this year, and the probability and the discount up to its start. */
  rate: string;
  survival: string;
  discount: string;
  /** The year's annuity or the sum, and the year's premium, as the contract states them. */
  amountDue?: string;
  premiumDue?: string;
  /** The present value of each cash flow, and their sum as they are printed. */
  flows: Partial<Record<FlowPart, string>>;
  presentValue: string;
  /** For a contract that is still in force at this age. */
  reserve?: string;
}

/** `presentValue` + `printRounding` + `factorRounding` + `unexplained` + `finalRounding` = `reserve`, digit for digit. */
export interface Schedule {
  /** "entry" shows where the premiums came from, and "start" is the annuity behind a fund; the others are at the age now. "zzr" has years at a lower interest. */
  purpose: "entry" | "start" | "now" | "reference" | "previous" | "zzr";
  table: string;
  basis?: Basis;
  interest: string;
  /** For the Zinszusatzreserve: the years below the age `until` take this interest. */
  lowered?: { interest: string; until: number };
  age: number;
  years: ScheduleYear[];
  /** The sums of the printed columns. */
  flows: Partial<Record<FlowPart, string>>;
  presentValue: string;
  /** The digits that the printed years leave out. */
  printRounding: string;
  /** The effect of rounding the factors is given only with `factorPlaces`. */
  factorRounding?: string;
  /** What the valuation has, and the cash flows have not. It is there only if the two disagree. */
  unexplained?: string;
  unrounded: string;
  finalRounding: string;
  reserve: string;
}

/** The years have this many more places than the result. */
const EXTRA_PLACES: number = 2;
export const RATE_PLACES: number = 10;

function inputsOf({ cover, from }: ContractAtAge, places: number): (age: number) => Record<string, string> {
  const lives = Object.entries(cover.lives ?? {}).map(([name, rate]) => ({
    name,
    rate,
    survivals: survivalsOf(rate, from, cover.end),
  }));
  return (age) =>
    Object.fromEntries([
      ...lives.flatMap(({ name, rate, survivals }) => [
        [`${name}Rate`, format(rate(age), places)],
        [`${name}Survival`, format(at(survivals, age - from), RATE_PLACES)],
      ]),
      ...Object.entries(cover.inputs?.(age) ?? {}).map(([name, value]) => [name, format(value, places)]),
    ]);
}

/**
 * `valued` is the reserve as the valuation has it, unrounded. It only closes the schedule: no year is taken from it.
 * A reserve that is only a step to a result closes with its own sum, and that result is held against the valuation.
 */
export function scheduleOf(
  view: ContractAtAge,
  purpose: Schedule["purpose"],
  valued: Fixed = reserveFromFlows(view),
): Schedule {
  const { store, terms, priced, cover, from } = view;
  const { basis, lastAge } = valuationOf(store, terms);
  const places = reservePlaces(terms);
  const ratePlaces = Math.max(RATE_PLACES, store.table(terms.table).places);
  const printed = (value: Fixed): Fixed => round(value, places + EXTRA_PLACES);
  const text = (value: Fixed): string => format(value, places + EXTRA_PLACES);
  const delivered = (rates: Fixed[]): string[] =>
    rates.map((rate) => formatExact(rate, store.table(terms.table).places));
  const ages = range(from, cover.end - 1);
  const discounts = survivalsOf((age) => ONE - cover.v(age), from, cover.end);
  const streams = streamsOf(view).map((stream) => ({
    flows: ages.map(stream.flows),
    survivals: survivalsOf(stream.rate, from, cover.end),
    reserves: valuesOfStream(stream, cover, from),
  }));
  const presentValue = (part: FlowPart, t: number): Fixed =>
    mul(at(discounts, t), sum(streams.map(({ flows, survivals }) => mul(at(survivals, t), at(flows, t)[part] ?? 0n))));
  const columns = FLOW_PARTS.map((part) => ({ part, exact: ages.map((_, t) => presentValue(part, t)) }));
  const shown = columns
    .map(({ part, exact }) => ({ part, values: exact.map(printed) }))
    .filter(({ values }) => values.some((value) => value !== 0n));
  const factorRoundings = factorRoundingsOf(view);
  const survivals = survivalsOf(cover.inForce, from, cover.end);
  const inputs = inputsOf(view, ratePlaces);

  const years = ages.map((age, t): ScheduleYear => {
    const reserve = sum(streams.map(({ reserves }) => at(reserves, t))) + at(factorRoundings, t);
    const disabled = cover.disabledRates?.(age);
    return {
      age,
      inputs: inputs(age),
      disabledRates: disabled && {
        mortality: delivered(disabled.mortality),
        reactivation: delivered(disabled.reactivation),
      },
      rate: format(cover.inForce(age), ratePlaces),
      survival: format(at(survivals, t), RATE_PLACES),
      discount: format(at(discounts, t), RATE_PLACES),
      amountDue: cover.isDue(age) ? text(amountDueAt(priced, age)) : undefined,
      premiumDue: isPremiumDue(view, age) ? text(priced.premium) : undefined,
      flows: Object.fromEntries(shown.map(({ part, values }) => [part, text(at(values, t))])),
      presentValue: text(sum(shown.map(({ values }) => at(values, t)))),
      reserve: age <= lastAge ? format(reserve, places) : undefined,
    };
  });

  const printedSum = sum(shown.flatMap(({ values }) => values));
  const factorRounding = at(factorRoundings, 0);
  const gap = valued - sum(columns.flatMap(({ exact }) => exact)) - factorRounding;
  return {
    purpose,
    table: terms.table,
    basis,
    interest: terms.interest,
    lowered: terms.lowered,
    age: from,
    years,
    flows: Object.fromEntries(shown.map(({ part, values }) => [part, text(sum(values))])),
    presentValue: text(printedSum),
    printRounding: text(printed(valued) - printed(gap) - printed(factorRounding) - printedSum),
    factorRounding: terms.factorPlaces === undefined ? undefined : text(factorRounding),
    unexplained: abs(gap) > NEGLIGIBLE ? text(gap) : undefined,
    unrounded: text(valued),
    finalRounding: text(round(valued, places) - printed(valued)),
    reserve: format(valued, places),
  };
}
