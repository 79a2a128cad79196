// Where a balance date lies in a contract's year. Each anniversary and due date is listed, and then counted.

import { type Fixed, ONE } from "../../actuarial/fixed.js";
import { type Day, dayIn } from "../../readers/formats/dates.js";
import { range } from "../../util/lists.js";
import { type FieldValue, textOf, yearIn } from "../cells.js";
import type { ContractFields } from "../fields.js";

/** The year in which an annuity ends, and when its payments are due, in years since its anniversary. */
export interface LastYear {
  age: number;
  dues: Fixed[];
  /** True where the end lies between two anniversaries. */
  isShort: boolean;
}

export interface PolicyYear {
  /** The last anniversary on or before the balance date, and the next, as 2024-04-01. */
  anniversaries: [string, string];
  /** Each life's age at the last anniversary. */
  age: number;
  secondAge?: number;
  /** The time from the last anniversary to the day after the balance date: in days by 30E/360, and in years. */
  days: number;
  h: Fixed;
  standing: "running" | "not begun" | "ended";
  /** How many of this year's payments have been made. */
  paymentsMade(perYear: number, arrears: boolean): number;
  /** It is missing where the end is not a date. */
  datedEnd?(perYear: number, arrears: boolean): LastYear;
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

export function policyYearOf(fields: ContractFields, balanceDate: Day): PolicyYear {
  const [start, entry, end] = [fields.annuityStart, fields.entryAge, fields.endAge].map(dateIn);
  const { month, day } = start ?? entry ?? { month: 1, day: 1 };
  const dueIn = (year: number, months: number): Midnight => monthsAfter({ year, month, day }, months);
  const yearAround = (date: Midnight): number => {
    const year = new Date(date).getUTCFullYear();
    return dueIn(year, 0) <= date ? year : year - 1;
  };
  const today = midnightOf(balanceDate);
  const [year, tomorrow] = [yearAround(today), today + DAY];
  const [last, next] = [dueIn(year, 0), dueIn(year, 12)];
  // Around the end of February, a whole year has 359 or 361 days by 30E/360.
  const days = tomorrow === next ? YEAR_DAYS : Math.min(dayNumber(tomorrow) - dayNumber(last), YEAR_DAYS);
  const ageOf = (born: FieldValue, given: FieldValue): number | undefined =>
    textOf(given) === undefined || dateIn(born)
      ? ageOn(last, born)
      : Number.parseInt(String(given), 10) - (tomorrow === next ? 1 : 0);
  const age = ageOf(fields.born, fields.age) ?? 0;

  /** The payments of a year that are made before a day begins. One in arrears is made as its period ends. */
  function madeBefore(limit: Midnight, inYear: number, perYear: number, arrears: boolean): number[] {
    const numbers = arrears ? range(1, perYear) : range(0, perYear - 1);
    const lead = (n: number): number =>
      12 % perYear === 0
        ? limit - dueIn(inYear, (12 * n) / perYear)
        : perYear * (limit === dueIn(inYear, 12) ? YEAR_DAYS : dayNumber(limit) - dayNumber(dueIn(inYear, 0))) -
          YEAR_DAYS * n;
    return numbers.filter((n) => lead(n) >= (arrears ? 0 : 1));
  }

  // An end on a month's last day includes that day.
  const stop = end && midnightOf(end) + (new Date(midnightOf(end) + DAY).getUTCDate() === 1 ? DAY : 0);
  const hasBegun = !entry || midnightOf(entry) <= today;
  const text = (date: Midnight): string => new Date(date).toISOString().slice(0, 10);
  return {
    anniversaries: [text(last), text(next)],
    age,
    secondAge: ageOf(fields.secondBorn, fields.secondAge),
    days,
    h: (ONE * BigInt(days)) / BigInt(YEAR_DAYS),
    standing: !hasBegun ? "not begun" : stop !== undefined && stop <= today ? "ended" : "running",
    paymentsMade: (perYear, arrears) => madeBefore(tomorrow, year, perYear, arrears).length,
    datedEnd:
      stop === undefined
        ? undefined
        : (perYear, arrears) => ({
            age: age + yearAround(stop - DAY) - year,
            isShort: stop !== dueIn(yearAround(stop), 0),
            dues: madeBefore(stop, yearAround(stop - DAY), perYear, arrears).map(
              (n) => (ONE * BigInt(n)) / BigInt(perYear),
            ),
          }),
  };
}
