// Where a balance date lies in a contract's year. Each anniversary and due date is listed, and then counted.

import { type Fixed, ONE } from "../../actuarial/fixed.js";
import { type Day, dayIn } from "../../readers/formats/dates.js";
import { range } from "../../util/lists.js";
import { type FieldValue, paysAnnuity, textOf, yearIn } from "../cells.js";
import type { Terms } from "../contract.js";
import type { ContractFields } from "../fields.js";
import type { LastYear, PlainTerms } from "./bases.js";

export interface PolicyYear {
  /** The last anniversary and the next, as 2024-04-01. */
  anniversaries: [string, string];
  /** The time from the last anniversary to the day after the balance date: in days by 30E/360, and in years. */
  days: number;
  h: Fixed;
  standing: "running" | "not begun" | "ended";
  /** How many of this year's payments have been made. */
  paymentsMade(perYear: number, arrears: boolean): number;
}

/** A day is its midnight in UTC, so days compare as numbers. */
type Midnight = number;
const DAY: number = 86_400_000;
const YEAR_DAYS: number = 360;

const midnightOf = ({ year, month, day }: Day): Midnight => Date.UTC(year, month - 1, day);
const dateIn = (cell: FieldValue): Day | undefined => dayIn(textOf(cell) ?? "");

/** The same day some months later, cut to that month's end. */
const monthsAfter = ({ year, month, day }: Day, months: number): Midnight =>
  Math.min(Date.UTC(year, month - 1 + months, day), Date.UTC(year, month + months, 0));

/** 30E/360: each month has 30 days, and a 31st counts as the 30th. */
function dayNumber(midnight: Midnight): number {
  const date = new Date(midnight);
  return YEAR_DAYS * date.getUTCFullYear() + 30 * date.getUTCMonth() + Math.min(date.getUTCDate(), 30);
}

/** A life counts as a year older from six months before each birthday. */
function ageOn(day: Midnight, born: FieldValue): number | undefined {
  const [year, birth] = [yearIn(born), dateIn(born)];
  if (year !== undefined) return new Date(day).getUTCFullYear() - year;
  if (!birth) return undefined;
  let age = 0;
  while (monthsAfter(birth, 12 * age + 6) <= day) age++;
  return age;
}

/** The anniversaries of a contract, and the due dates between them. A year is named by that of its first day. */
interface Calendar {
  anniversaryIn(year: number): Midnight;
  yearAround(day: Midnight): number;
  daysInto(year: number, day: Midnight): number;
  /** The payments of a year that are made before a day begins, each by its number of periods since the anniversary. */
  madeBefore(day: Midnight, year: number, perYear: number, arrears: boolean): number[];
}

function calendarFrom({ month, day }: Omit<Day, "year">): Calendar {
  const dueIn = (year: number, months: number): Midnight => monthsAfter({ year, month, day }, months);
  // Around the end of February, a whole year has 359 or 361 days by 30E/360.
  const daysInto: Calendar["daysInto"] = (year, date) =>
    date === dueIn(year, 12) ? YEAR_DAYS : Math.min(dayNumber(date) - dayNumber(dueIn(year, 0)), YEAR_DAYS);
  return {
    anniversaryIn: (year) => dueIn(year, 0),
    yearAround(date) {
      const year = new Date(date).getUTCFullYear();
      return dueIn(year, 0) <= date ? year : year - 1;
    },
    daysInto,
    madeBefore(date, year, perYear, arrears) {
      // Payments that are not whole months apart are spread evenly over the 360 days.
      const since = (n: number): number =>
        n === 0 || 12 % perYear === 0
          ? date - dueIn(year, (12 * n) / perYear)
          : perYear * daysInto(year, date) - YEAR_DAYS * n;
      // A payment in arrears is made as its period ends, and one in advance once its period has begun.
      return arrears
        ? range(1, perYear).filter((n) => since(n) >= 0)
        : range(0, perYear - 1).filter((n) => since(n) > 0);
    },
  };
}

/** The age at the last anniversary. A given age is the one on the day after the balance date. */
function ageAt(last: Midnight, born: FieldValue, given: FieldValue, isDated: boolean, turnsOlder: boolean): number {
  const age = textOf(given);
  const byBirth = isDated || age === undefined || dateIn(born) ? ageOn(last, born) : undefined;
  return byBirth ?? Number.parseInt(age ?? "", 10) - (turnsOlder ? 1 : 0);
}

/** An annuity's last year. `end` is given where it is a date, and `ageIn` gives the age at a year's anniversary. */
function lastYearOf(terms: Terms, calendar: Calendar, ageIn: (year: number) => number, end?: Midnight): LastYear {
  const { paymentsPerYear: m, arrears, age, entryAge = age, annuityStart = entryAge, term = Infinity } = terms;
  const inYears = (periods: number[]): Fixed[] => periods.map((n) => (ONE * BigInt(n)) / BigInt(m));
  const all = inYears(arrears ? range(1, m) : range(0, m - 1));
  if (end === undefined) return { age: (terms.endAge ?? annuityStart + term) - 1, dues: all, isShort: false };
  const year = calendar.yearAround(end - DAY);
  // An end may be given as the last day of the cover, or as the first day without it.
  const isShort = end + DAY < calendar.anniversaryIn(year + 1);
  const dues = isShort ? inYears(calendar.madeBefore(arrears ? end + DAY : end, year, m, arrears)) : all;
  return { age: ageIn(year), dues, isShort };
}

/**
 * Counts a contract's ages anew from its dates. Only those of the entry and of a disability stay as they were read, and
 * all ages of a contract that is not running.
 */
export function placedAt(
  balanceDate: Day,
  read: Terms,
  fields: ContractFields,
): { terms: PlainTerms; year: PolicyYear } {
  const [start, entry, endDay] = [fields.annuityStart, fields.entryAge, fields.endAge].map(dateIn);
  const origin = start ?? entry;
  const calendar = calendarFrom(origin ?? { month: 1, day: 1 });
  const today = midnightOf(balanceDate);
  const tomorrow = today + DAY;
  // A contract without dates has, at 31 December, the reserve of the next day's anniversary.
  const year = calendar.yearAround(origin ? today : tomorrow);
  const [last, next] = [calendar.anniversaryIn(year), calendar.anniversaryIn(year + 1)];
  const ageOf = (born: FieldValue, given: FieldValue): number =>
    ageAt(last, born, given, Boolean(origin), tomorrow === next);
  const age = ageOf(fields.born, fields.age);
  const ageIn = (calendarYear: number): number => age + calendarYear - year;
  const end = endDay && midnightOf(endDay);
  const lastYear = lastYearOf(read, calendar, ageIn, end);

  const isOver = age > lastYear.age + (tomorrow === last ? 1 : 0);
  // A sum that matures with the balance date is still owed.
  const hasStopped = end !== undefined && end <= today && (lastYear.isShort || paysAnnuity(read.product));
  const hasBegun = entry ? midnightOf(entry) <= today : (read.entryAge ?? age) <= age;
  const standing = !hasBegun ? "not begun" : isOver || hasStopped ? "ended" : "running";
  const counted = {
    age,
    second: read.second && { ...read.second, age: ageOf(fields.secondBorn, fields.secondAge) },
    annuityStart: start ? ageIn(start.year) : read.annuityStart,
    endAge: endDay ? lastYear.age + 1 : read.endAge,
  };
  const days = calendar.daysInto(year, tomorrow);
  const text = (date: Midnight): string => new Date(date).toISOString().slice(0, 10);
  return {
    terms: standing === "running" ? { ...read, ...counted, lastYear } : { ...read, lastYear },
    year: {
      anniversaries: [text(last), text(next)],
      days,
      h: (ONE * BigInt(days)) / BigInt(YEAR_DAYS),
      standing,
      paymentsMade: (perYear, arrears) => calendar.madeBefore(tomorrow, year, perYear, arrears).length,
    },
  };
}
