import { div, type Fixed, format, round } from "../../actuarial/fixed.js";
import type { Sex, TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import type { ContractFields } from "../../pricing/fields.js";
import { priced } from "../../pricing/value.js";
import { InputError, Refusal } from "../../util/errors.js";
import { interestPairs } from "./interest.js";
import type { InterestPair, MoneyChange, MoneyEffect } from "./types.js";

/** Every diff prices the same amount, so that two diffs can be compared. */
export const MONEY_TERMS: string = "an annuity of 1,000 a year";
const START_YEAR: number = 2025;

type Case = [name: string, fields: ContractFields, value: "single" | "premium"];

function casesOf(before: TableInfo, after: TableInfo): Case[] {
  if (after.disability) {
    const endAge = Math.min(65, ...[before, after].map(({ actives }) => Math.max(...(actives?.endAges ?? []))));
    return [
      [`age 30, BU to ${endAge}, net premium`, { age: 30, endAge }, "premium"],
      [`disabled at 40, BU to ${endAge}, reserve`, { age: 40, endAge, disabledAt: 40 }, "single"],
    ];
  }
  /** Chooses a life of the wanted age in the start year, or else the nearest one that both sides can price. */
  const life = (wanted: number, isShifted: boolean = false): { text: string; age: number; born?: number } => {
    const spans = [before, after].flatMap(
      ({ cohorts, ageShift }) => cohorts ?? (isShifted ? (ageShift?.cohorts ?? []) : []),
    );
    if (spans.length === 0) return { text: `age ${wanted}`, age: wanted };
    const born = Math.min(
      Math.max(START_YEAR - wanted, ...spans.map(({ from }) => from)),
      ...spans.map(({ to }) => to),
    );
    const age = Math.max(wanted, (before.baseYear ?? 0) - born, (after.baseYear ?? 0) - born);
    return { text: `born ${born}, age ${age}`, age, born };
  };
  const { text: old, ...pensioner } = life(65);
  const { text: young, ...saver } = life(35);
  const cases: Case[] = [[`${old}, single premium`, pensioner, "single"]];
  if (saver.age < 65) cases.push([`${young}, from 65, annual premium`, { ...saver, annuityStart: 65 }, "premium"]);
  const { text, ...shifted } = life(65, true);
  if (after.ageShift)
    cases.push([`${text}, single premium by age shift`, { ...shifted, basis: "age-shift" }, "single"]);
  return cases;
}

const signed = (value: Fixed, places: number): string => format(value, places).replace(/^(?=[\d.]*[1-9])/, "+");

/** `between` is the new table's price at the old interest. The parts are differences of rounded figures, so they add up. */
function changeOf(contract: string, interest: InterestPair, old: Fixed, between: Fixed, now: Fixed): MoneyChange {
  const percentOf = (price: Fixed): Fixed => round(100n * div(price - old, old), 4);
  const effect = (from: Fixed, to: Fixed): MoneyEffect => ({
    amount: signed(round(to, 2) - round(from, 2), 2),
    percent: signed(percentOf(to) - percentOf(from), 4),
  });
  const change = { contract, old: format(old, 2), new: format(now, 2), percent: effect(old, now).percent, interest };
  if (between === old || interest.old === interest.new) return change;
  return { ...change, split: { table: effect(old, between), interest: effect(between, now) } };
}

type PricedSide = readonly [Store, TableInfo];

/** Prices the standard contracts at each pair of rates of interest. One that either table cannot price is left out. */
export function moneyChanges([oldSide, newSide]: readonly [PricedSide, PricedSide]): MoneyChange[] {
  const [[, before], [, after]] = [oldSide, newSide];
  // A unisex table is compared with each sex of the other table.
  const sexes = before.sexes.length > after.sexes.length ? before.sexes : after.sexes;
  const sexIn = (table: TableInfo, sex: Sex): Sex => (table.sexes.includes("unisex") ? "unisex" : sex);
  const compared = (pair: InterestPair, sex: Sex, [name, fields, value]: Case): MoneyChange[] => {
    const price = ([store, table]: PricedSide, interest: string): Fixed =>
      1000n * (priced(store, { ...fields, table: table.id, sex: sexIn(table, sex), interest })[value] ?? 0n);
    try {
      const [old, between] = [price(oldSide, pair.old), price(newSide, pair.old)];
      const now = pair.old === pair.new ? between : price(newSide, pair.new);
      return old === 0n ? [] : [changeOf(`${sex}, ${name}`, pair, old, between, now)];
    } catch (error) {
      if (error instanceof InputError || error instanceof Refusal) return [];
      throw error;
    }
  };
  return interestPairs(before.interest, after.interest).flatMap((pair) =>
    sexes.flatMap((sex) => casesOf(before, after).flatMap((each) => compared(pair, sex, each))),
  );
}
