import { type Day, daysIn, looksLikeDate, parseDay } from "../readers/formats/dates.js";
import { about, type FieldValue } from "./cells.js";

/** Destatis 2003/2005, section 3: the nearest birthday, six full months rounding up. Below 0 before the birth. */
export function actuarialAge(birth: Day, date: Day): number {
  // A month that lacks the day of birth is complete on its last day.
  const isComplete = date.day >= Math.min(birth.day, daysIn(date.year, date.month));
  const months = 12 * (date.year - birth.year) + date.month - birth.month - (isComplete ? 0 : 1);
  return months < 0 ? -1 : Math.floor((months + 6) / 12);
}

export const isBefore = (a: Day, b: Day): boolean => (a.year - b.year || a.month - b.month || a.day - b.day) < 0;

/** The end of a month's last day is the start of the next month: a cover up to 30 June ends on 1 July. */
export function asFirstOfMonth({ year, month, day }: Day): Day {
  if (day < daysIn(year, month)) return { year, month, day };
  return month === 12 ? { year: year + 1, month: 1, day: 1 } : { year, month: month + 1, day: 1 };
}

export const isSameDay = (a: Day, b: Day): boolean => a.day === b.day && a.month === b.month && a.year === b.year;

export const dayAfter = (date: Day): Day =>
  date.day < daysIn(date.year, date.month)
    ? { year: date.year, month: date.month, day: date.day + 1 }
    : asFirstOfMonth(date);

/** The day of `origin`, cut to the month's end, some months after its month in a year. */
export function dueDate(origin: Day, inYear: number, months: number = 0): Day {
  const year = inYear + Math.floor((origin.month - 1 + months) / 12);
  const month = ((origin.month - 1 + months) % 12) + 1;
  return { year, month, day: Math.min(origin.day, daysIn(year, month)) };
}

/** 30E/360: every month has 30 days, and a 31st counts as the 30th. */
export const days360 = (from: Day, to: Day): number =>
  360 * (to.year - from.year) + 30 * (to.month - from.month) + Math.min(to.day, 30) - Math.min(from.day, 30);

export const isoDateOf = ({ year, month, day }: Day): string =>
  `${year}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;

/** The day in a cell that may hold an age or a date, if it holds a date. */
export const dayInCell = (cell: FieldValue, field: string): Day | undefined =>
  typeof cell === "string" && cell.length >= 6 && looksLikeDate(cell.trim())
    ? about(field, () => parseDay(cell.trim(), ""))
    : undefined;
