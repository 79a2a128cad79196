// Adds up whole days and cents by cell, so that the order of the records cannot change a digit.
import type { Sex } from "../../../model/manifest.js";
import { at } from "../../../util/lists.js";
import { byText } from "../../../util/text.js";
import type { StudyCell } from "../../cells.js";
import { amountSizeOf, SIZES } from "./amounts.js";
import { anniversary, daysOfYear, newYear } from "./calendar.js";
import { ExactSum } from "./exact-sum.js";
import type { PolicyRecord } from "./policy.js";
import type { Spell } from "./spell.js";
import type { Years } from "./types.js";

const ULTIMATE: number = 6;

interface Sums {
  year: number;
  age: number;
  duration: number | undefined;
  records: number;
  days: number;
  events: number;
  cents: { days: ExactSum; events: ExactSum; squaredDays: ExactSum } | undefined;
}

/** The lives that share all that does not change with time. */
interface Cohort {
  sex: Sex;
  birthYear: number;
  by: readonly string[];
  size: number | undefined;
  sums: Map<number, Sums>;
}

/** A cell with the whole numbers behind it. */
export interface CountedCell {
  cell: StudyCell;
  days: number;
  records: number;
}

function sumsOf(cohort: Cohort, year: number, age: number, duration: number | undefined): Sums {
  const key = (2 * year + (year - cohort.birthYear - age)) * (ULTIMATE + 2) + (duration ?? ULTIMATE + 1);
  let sums = cohort.sums.get(key);
  if (!sums) {
    const cents =
      cohort.size === undefined
        ? undefined
        : { days: new ExactSum(), events: new ExactSum(), squaredDays: new ExactSum() };
    sums = { year, age, duration, records: 0, days: 0, events: 0, cents };
    cohort.sums.set(key, sums);
  }
  return sums;
}

function countedCell({ sex, birthYear, by, size }: Cohort, sums: Sums): CountedCell {
  const { year, age, duration, days, events, records, cents } = sums;
  const length = daysOfYear(year);
  const cell: StudyCell = { sex, birthYear, year, age, duration, by, size, exposure: days / length, deaths: events };
  if (cents) {
    cell.amounts = {
      exposure: Number(cents.days.total) / (100 * length),
      deaths: Number(cents.events.total) / 100,
      exposureSquared: Number(cents.squaredDays.total) / (100 * 100 * length),
    };
  }
  return { cell, days, records };
}

/** The order of the rows of cells.csv. Cells that differ only in their size come out equal. */
export const byRow = (a: StudyCell, b: StudyCell): number =>
  byText(b.sex, a.sex) ||
  (a.birthYear ?? 0) - (b.birthYear ?? 0) ||
  (a.year ?? 0) - (b.year ?? 0) ||
  a.age - b.age ||
  (a.duration ?? -1) - (b.duration ?? -1) ||
  a.by.reduce((order, text, n) => order || byText(text, at(b.by, n)), 0);

export interface ExposureTally {
  /** Records with the same `by` values must pass the same array. */
  add(policy: PolicyRecord, spell: Spell, by: readonly string[]): void;
  cells(): CountedCell[];
}

export function tally({ from, to }: Years): ExposureTally {
  const groups = new Map<readonly string[], Map<number, Cohort>>();

  function cohortOf({ sex, born, cents }: PolicyRecord, by: readonly string[]): Cohort {
    const size = cents === undefined ? undefined : amountSizeOf(cents);
    const key = (2 * born.year + (sex === "male" ? 0 : 1)) * SIZES.length + (size ?? 0);
    let cohort = groups.get(by)?.get(key);
    if (!cohort) {
      cohort = { sex, birthYear: born.year, by, size, sums: new Map() };
      groups.set(by, (groups.get(by) ?? new Map<number, Cohort>()).set(key, cohort));
    }
    return cohort;
  }

  /** Cuts each calendar year at the birthday and at the anniversary of the origin. Each piece ends before `next`. */
  function add(policy: PolicyRecord, { first, last, endsInEvent, origin }: Spell, by: readonly string[]): void {
    const { born, cents = 0 } = policy;
    const cohort = cohortOf(policy, by);
    const end = last ? last.number + 1 : newYear(to + 1);
    let day = Math.max(first.number, newYear(from));
    for (let year = Math.max(first.year, from); year <= to && day < end; year++) {
      const yearEnd = Math.min(end, newYear(year + 1));
      const birthday = anniversary(born, year);
      const passed = origin ? year - origin.year : -1;
      const step = origin && passed >= 0 && passed < ULTIMATE ? anniversary(origin, year) : yearEnd;
      while (day < yearEnd) {
        const next = Math.min(yearEnd, day < birthday ? birthday : yearEnd, day < step ? step : yearEnd);
        const age = year - born.year - (day < birthday ? 1 : 0);
        const duration = origin && Math.max(0, Math.min(ULTIMATE, passed + (day < step ? 0 : 1)));
        const sums = sumsOf(cohort, year, age, duration);
        sums.records++;
        sums.days += next - day;
        sums.cents?.days.add(cents, next - day);
        sums.cents?.squaredDays.add(cents, cents, next - day);
        if (endsInEvent && next === end) {
          sums.events++;
          sums.cents?.events.add(cents);
        }
        day = next;
      }
    }
  }

  const cells = (): CountedCell[] =>
    [...groups.values()]
      .flatMap((cohorts) => [...cohorts.values()])
      .flatMap((cohort) => [...cohort.sums.values()].map((sums) => countedCell(cohort, sums)))
      .sort(({ cell: a }, { cell: b }) => byRow(a, b) || (a.size ?? 0) - (b.size ?? 0));
  return { add, cells };
}
