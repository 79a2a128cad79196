import { div, type Fixed, format, ONE } from "../../actuarial/fixed.js";
import type { Sex, TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import type { ContractFields } from "../../pricing/fields.js";
import { priced } from "../../pricing/value.js";
import { InputError, Refusal } from "../../util/errors.js";
import type { MoneyChange } from "./types.js";

/** Every diff prices on the same terms, so that two diffs can be compared. */
export const MONEY_TERMS: string = "an annuity of 1,000 a year at 1.00 %";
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
  /** A life of this age in the start year, or the nearest one that both sides have. */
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

const signed = (percent: Fixed): string => format(percent, 4).replace(/^(?=[\d.]*[1-9])/, "+");

/** The standard contracts that both tables can price. */
export function moneyChanges(sides: readonly [[Store, TableInfo], [Store, TableInfo]]): MoneyChange[] {
  const [[, before], [, after]] = sides;
  // A unisex table is compared with each sex of the other table.
  const sexes = before.sexes.length > after.sexes.length ? before.sexes : after.sexes;
  const sexIn = (table: TableInfo, sex: Sex): Sex => (table.sexes.includes("unisex") ? "unisex" : sex);
  return sexes.flatMap((sex) =>
    casesOf(before, after).flatMap(([name, fields, value]) => {
      try {
        const [old = 0n, now = 0n] = sides.map(
          ([store, table]) =>
            1000n * priced(store, { ...fields, table: table.id, sex: sexIn(table, sex), interest: "1.00" })[value],
        );
        if (old === 0n) return [];
        return {
          contract: `${sex}, ${name}`,
          old: format(old, 2),
          new: format(now, 2),
          percent: signed(100n * (div(now, old) - ONE)),
        };
      } catch (error) {
        if (error instanceof InputError || error instanceof Refusal) return [];
        throw error;
      }
    }),
  );
}
