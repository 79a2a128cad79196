// From a contract's dates to its ages at the anniversaries, and to its place between two of them.

import { ONE } from "../../actuarial/fixed.js";
import { type Day, parseDay } from "../../readers/formats/dates.js";
import { optionName } from "../../util/option-names.js";
import { about, paysAnnuity, productOf, refuseField, textOf, wholeOf, yearIn } from "../cells.js";
import { type Terms, termsOf } from "../contract.js";
import { actuarialAge, dayAfter, dayInCell, days360, dueDate, isBefore, isoDateOf, isSameDay } from "../dates.js";
import type { ContractFields } from "../fields.js";
import { type ContractYear, policyYearOf, sharedPolicyYear, yearAfter } from "./policy-year.js";

export type BalanceStatus = "in force" | "not begun" | "ended";

/** The terms of a contract in force have its age at the last anniversary. Any other contract has its first or its last age. */
export interface BalancePosition {
  status: BalanceStatus;
  year: ContractYear;
  /** The date that gives the anniversary. Without one, that is 1 January. */
  origin?: Day;
  /** True in deferral, where the date of entry is no anniversary of the annuity's start. */
  isEntryMoved?: boolean;
}

const NEW_YEAR: Day = { year: 0, month: 1, day: 1 };
const BEFORE_BIRTH: string = "this lies before the birth. Correct one of the two dates.";

/** A life's year of birth, its age at the last anniversary, and its date of birth if that is known. */
interface DatedLife {
  cohort?: number;
  age: number;
  birth?: Day;
}

function datedLifeOf(
  fields: ContractFields,
  [bornField, ageField]: ["born", "age"] | ["secondBorn", "secondAge"],
  { year: { last, next }, origin }: Omit<BalancePosition, "status">,
  date: Day,
): DatedLife {
  const born = textOf(fields[bornField]);
  const year = yearIn(born);
  const birth = born === undefined || year !== undefined ? undefined : about(bornField, () => parseDay(born, ""));
  const given = wholeOf(fields[ageField], ageField);
  const passed = isSameDay(dayAfter(date), next) ? 1 : 0;
  if (birth) {
    if (isBefore(date, birth))
      refuseField(bornField, "this lies after the balance date. Correct one of the two dates.");
    // A child may be born after the last anniversary.
    const age = Math.max(0, actuarialAge(birth, last));
    if (given !== undefined && given !== age + passed && given !== actuarialAge(birth, dayAfter(date)))
      refuseField(ageField, `the dates give age ${actuarialAge(birth, dayAfter(date))}. Correct the age or a date.`);
    return { cohort: birth.year, age, birth };
  }
  if (year !== undefined && given !== undefined && Math.abs(year + given - date.year) > 1)
    refuseField(
      ageField,
      `a life born in ${year} is not ${given} in ${date.year}. Correct the age, the birth or the date.`,
    );
  if (year !== undefined && (origin || given === undefined)) return { cohort: year, age: last.year - year };
  if (given === undefined) refuseField(ageField, "this is needed. Give it, or the birth.");
  return { cohort: year, age: origin ? given - passed : given };
}

/** The actuarial age on a day that need not be an anniversary. Without a date of birth it is that of the nearest one. */
function ageOn(day: Day, field: string, { age, birth }: DatedLife, { last }: ContractYear): number {
  const reached = birth ? actuarialAge(birth, day) : age + Math.round(days360(last, day) / 360);
  return reached < 0 ? refuseField(field, BEFORE_BIRTH) : reached;
}

/** A cover up to the day before an anniversary ends on that anniversary. */
const isAtAnniversary = (end: Day, origin: Day): boolean =>
  [end, dayAfter(end)].some((day) => isSameDay(day, dueDate(origin, day.year)));

/** The year of the anniversary that closes a contract's last year. */
const closingYearOf = (end: Day, origin: Day): number =>
  isBefore(dueDate(origin, end.year), end) ? end.year + 1 : end.year;

/** Payments in advance are due before the end, and those in arrears for each period that is complete by then. */
function paymentsUpTo(end: Day, origin: Day, { paymentsPerYear: m, arrears }: Terms): number {
  const eve = end.day > 1 ? { ...end, day: end.day - 1 } : dueDate({ ...end, day: 31 }, end.year - 1, 11);
  return policyYearOf(origin, arrears ? end : eve).made(m, arrears);
}

function checkDate({ date: cell }: ContractFields, date: Day): void {
  const text = textOf(cell);
  const given = text === undefined ? date : about("date", () => parseDay(text, ""));
  if (!isSameDay(given, date))
    refuseField("date", `this is not the ${optionName("balanceDate")}, ${isoDateOf(date)}. Correct one of the two.`);
}

function checkOrder(entry?: Day, start?: Day, end?: Day): void {
  if (entry && start && isBefore(start, entry))
    refuseField("annuityStart", "this lies before the entry. Correct one of the two dates.");
  const first = start ?? entry;
  if (first && end && !isBefore(first, end))
    refuseField(
      "endAge",
      `this is not after the ${start ? "annuity's start" : "entry"}. Correct one of the two dates.`,
    );
}

/** The terms of a contract at its last anniversary on or before the balance date. */
export function termsAtBalanceDate(fields: ContractFields, date: Day): Terms {
  checkDate(fields, date);
  const startDay = dayInCell(fields.annuityStart, "annuityStart");
  const entryDay = dayInCell(fields.entryAge, "entryAge");
  const endDay = dayInCell(fields.endAge, "endAge");
  const disabledDay = dayInCell(fields.disabledAt, "disabledAt");
  checkOrder(entryDay, startDay, endDay);
  if (disabledDay && isBefore(date, disabledDay))
    refuseField("disabledAt", "this lies after the balance date. Leave it out: the life was still active then.");

  const origin = startDay ?? entryDay;
  const anniversary = origin ?? NEW_YEAR;
  let year = sharedPolicyYear(anniversary, date);
  // Without a date of its own, a contract at 31 December is taken as it stands on 1 January.
  if (!origin && year.h === ONE) year = yearAfter(year);
  const position: BalancePosition = { status: "in force", year, origin };
  const life = datedLifeOf(fields, ["born", "age"], position, date);
  const x = life.age;
  const ageIn = (calendarYear: number): number => x + calendarYear - year.last.year;

  const start = startDay ? ageIn(startDay.year) : wholeOf(fields.annuityStart, "annuityStart");
  let entry = entryDay ? ageIn(entryDay.year) : wholeOf(fields.entryAge, "entryAge");
  const hasBegun = entryDay ? !isBefore(date, entryDay) : (entry ?? x) <= x;
  if (entryDay && startDay && !isSameDay(entryDay, dueDate(startDay, entryDay.year))) {
    entry = Math.min(ageOn(entryDay, "entryAge", life, year), hasBegun ? x : Infinity, start ?? Infinity);
    position.isEntryMoved = hasBegun && isBefore(date, startDay);
  }
  if (Math.min(start ?? 0, entry ?? 0) < 0) refuseField(entryDay ? "entryAge" : "annuityStart", BEFORE_BIRTH);
  const endAge = endDay ? ageIn(closingYearOf(endDay, anniversary)) : wholeOf(fields.endAge, "endAge");
  const end = endAge ?? (start ?? entry ?? x) + (wholeOf(fields.term, "term", 1) ?? Infinity);
  const isCut = endDay !== undefined && !isAtAnniversary(endDay, anniversary);
  // A sum that matures with the balance date is still owed.
  const isOver =
    endDay !== undefined && (isCut || paysAnnuity(productOf(fields.product, "product"))) && !isBefore(date, endDay);

  let age = x;
  if (!hasBegun) [position.status, age] = ["not begun", entry ?? x];
  else if (isOver || x > end || (x === end && year.made(1, false) > 0))
    [position.status, age] = ["ended", (start ?? entry) === undefined ? end - 1 : end];

  const aged = { ...fields };
  aged.date = undefined;
  aged.born = life.cohort;
  aged.age = age;
  aged.annuityStart = start;
  aged.entryAge = entry;
  aged.endAge = endAge;
  if (disabledDay) aged.disabledAt = Math.max(entry ?? 0, Math.min(ageOn(disabledDay, "disabledAt", life, year), age));
  if ((textOf(fields.secondBorn) ?? textOf(fields.secondAge)) !== undefined) {
    const second = datedLifeOf(fields, ["secondBorn", "secondAge"], position, date);
    aged.secondBorn = second.cohort;
    aged.secondAge = second.age + age - x;
  }
  const terms = termsOf(aged);
  terms.balance = position;
  if (endDay && isCut) terms.lastPayments = paymentsUpTo(endDay, anniversary, terms);
  return terms;
}
