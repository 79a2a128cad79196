// Days as whole numbers, so that exposure is a difference of two of them.
import { type Day, dayIn, withoutTime } from "../../../readers/formats/dates.js";
import { tidy } from "../../../readers/formats/delimited.js";
import { isMissing } from "../../../readers/formats/numbers.js";
import { cached } from "../../../util/lists.js";

export interface NumberedDay extends Day {
  number: number;
}

const DAYS_BEFORE_MONTH: number[] = [0, 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

export const daysOfYear = (year: number): number => (isLeap(year) ? 366 : 365);

/** `| 0` keeps days small integers for V8. As floating-point numbers they cost a third of the time. */
const whole = (value: number): number => value | 0;

/** The number of 1 January. */
export const newYear = (year: number): number =>
  365 * year + whole((year + 3) / 4) - whole((year + 99) / 100) + whole((year + 399) / 400);

/** The number of a date's anniversary. In a year without a 29 February, that is 1 March. */
export const anniversary = ({ month, day }: Day, year: number): number =>
  newYear(year) + (DAYS_BEFORE_MONTH[month] ?? 0) + (month > 2 && isLeap(year) ? 1 : 0) + day - 1;

export type DateCell = NumberedDay | "none" | "unreadable";

/** Policy systems write "no date" as zeros or as the last day of the year 9999. */
const isNoDate = (text: string): boolean => isMissing(text) || /^[0./-]+$/.test(text);
const OPEN_YEAR: number = 9999;

export function numbered(year: number, month: number, day: number): NumberedDay {
  const date = { year, month, day, number: 0 };
  date.number = anniversary(date, year);
  return date;
}

/** The day with this number. */
export function numberedDay(number: number): NumberedDay {
  let year = whole(number / 365.2425) + 1;
  while (newYear(year) > number) year--;
  const first = { year, month: 12, day: 1 };
  while (anniversary(first, year) > number) first.month--;
  return numbered(year, first.month, whole(number - anniversary(first, year) + 1));
}

function readDate(cell: string): DateCell {
  const text = withoutTime(tidy(cell));
  if (isNoDate(text)) return "none";
  const date = dayIn(text);
  if (!date) return "unreadable";
  return date.year === OPEN_YEAR ? "none" : numbered(whole(date.year), whole(date.month), whole(date.day));
}

/** The number that two digits spell, or a negative number if they are no digits. */
function twoDigits(text: string, start: number): number {
  const tens = text.charCodeAt(start) - 48;
  const ones = text.charCodeAt(start + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? 10 * tens + ones : -10_000;
}

/** Nearly every date is 1960-12-28 or 28.12.1960, on a day that each month has. This reads those without a pattern. */
function plainDate(cell: string): NumberedDay | undefined {
  if (cell.length !== 10) return undefined;
  const isIso = cell[4] === "-" && cell[7] === "-";
  if (!isIso && (cell[2] !== "." || cell[5] !== ".")) return undefined;
  const year = 100 * twoDigits(cell, isIso ? 0 : 6) + twoDigits(cell, isIso ? 2 : 8);
  const month = twoDigits(cell, isIso ? 5 : 3);
  const day = twoDigits(cell, isIso ? 8 : 0);
  const isPlain = year > 0 && year < OPEN_YEAR && month >= 1 && month <= 12 && day >= 1 && day <= 28;
  return isPlain ? numbered(year, month, day) : undefined;
}

const KNOWN_DATES: number = 100_000;

/** Reads cells as dates. A portfolio has few distinct dates, so each one that `plainDate` leaves is read only once. */
export function dateReader(): (cell: string) => DateCell {
  const known = new Map<string, DateCell>();
  return (cell) => plainDate(cell) ?? known.get(cell) ?? cached(known, cell, () => readDate(cell), KNOWN_DATES);
}
