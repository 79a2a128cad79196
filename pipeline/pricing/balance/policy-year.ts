// Where a day lies between two anniversaries, and which of that year's payments have been made by its end.

import { type Fixed, ONE } from "../../actuarial/fixed.js";
import type { Day } from "../../readers/formats/dates.js";
import { cached, cachedFor, range } from "../../util/lists.js";
import { dayAfter, days360, dueDate, isBefore, isSameDay } from "../dates.js";

export interface ContractYear {
  /** The last anniversary on or before the day, and the next one. */
  last: Day;
  next: Day;
  /** The time from the last anniversary to the day after, in years by 30E/360. */
  h: Fixed;
  /** How many of this year's m payments have been made. */
  made(m: number, arrears: boolean): number;
}

/** The year in which `date` lies, where the anniversaries have the day and the month of `origin`. */
export function policyYearOf(origin: Day, date: Day): ContractYear {
  const year = isBefore(date, dueDate(origin, date.year)) ? date.year - 1 : date.year;
  const [last, next, after] = [dueDate(origin, year), dueDate(origin, year + 1), dayAfter(date)];
  // A year from or to 29 February is a whole one too.
  const days = isSameDay(after, next) ? 360 : Math.min(360, days360(last, after));
  function count(m: number, arrears: boolean): number {
    // Payments that are not whole months apart have no due dates.
    if (12 % m !== 0) return arrears ? Math.floor((days * m) / 360) : Math.max(1, Math.ceil((days * m) / 360));
    const due = (k: number): Day => dueDate(origin, year, (12 * k) / m);
    // A payment in arrears belongs to the end of the day before its due date.
    return range(1, m).filter((k) => (arrears ? !isBefore(after, due(k)) : isBefore(due(k - 1), after))).length;
  }
  const counts: number[] = [];
  return {
    last,
    next,
    h: (ONE * BigInt(days)) / 360n,
    made: (m, arrears) => (counts[2 * m + Number(arrears)] ??= count(m, arrears)),
  };
}

const knownYears: WeakMap<Day, Map<number, ContractYear>> = new WeakMap();

/** A portfolio has one balance date and at most 366 anniversaries, so its contracts share their years. */
export const sharedPolicyYear = (origin: Day, date: Day): ContractYear =>
  cached(
    cachedFor(knownYears, date, () => new Map<number, ContractYear>()),
    32 * origin.month + origin.day,
    () => policyYearOf(origin, date),
  );

/** The very start of the year that follows: no time has passed in it, and nothing has been paid. */
export const yearAfter = ({ next }: ContractYear): ContractYear => ({
  last: next,
  next: dueDate(next, next.year + 1),
  h: 0n,
  made: () => 0,
});
