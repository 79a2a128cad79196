// Dates as users' files write them.
import { InputError, quote } from "../../util/errors.js";
import { cached } from "../../util/lists.js";

export interface Day {
  year: number;
  month: number;
  day: number;
}

/** Day or month first, in a date with slashes. */
export type DateOrder = "dmy" | "mdy";

export const daysIn = (year: number, month: number): number => new Date(Date.UTC(year, month, 0)).getUTCDate();

const exists = ({ year, month, day }: Day): boolean =>
  month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysIn(year, month));

/** A date with the day or the month first and slashes is not among these, since it can be read in two ways. */
const SPELLINGS: RegExp[] = [
  /^(?<year>\d{4})[-/](?<month>\d\d)[-/](?<day>\d\d)$/,
  /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4})$/,
  // 19601231 has one reading only, since no month is 19 or 20.
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
];

/** A time of day is dropped. One with a zone is not, since it may belong to another day. */
export const withoutTime = (text: string): string => text.replace(/[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: [AP]M)?$/, "");

export function dayIn(text: string): Day | undefined {
  const date = withoutTime(text);
  const parts = SPELLINGS.find((spelling) => spelling.test(date))?.exec(date)?.groups;
  const day = parts && { year: Number(parts.year), month: Number(parts.month), day: Number(parts.day) };
  return day && exists(day) ? day : undefined;
}

/** Whether a cell that may hold an age or a date holds a date, even an impossible one. */
export const looksLikeDate = (text: string): boolean =>
  /\d[-./]\d+[-./]\d/.test(text) || SPELLINGS.some((spelling) => spelling.test(withoutTime(text)));

const knownDays: Map<string, Day> = new Map();

function refuseDate(text: string, place: string): never {
  throw new InputError(place, `${quote(text)} is not a date. Write it as 1960-12-31 or 31.12.1960.`);
}

export const parseDay = (text: string, place: string): Day =>
  cached(knownDays, text, () => dayIn(text) ?? refuseDate(text, place), 50_000);

/** A date such as 01/02/1960 in ISO form, if it is a day of the calendar in that order. */
export function slashedAsIso(text: string, order: DateOrder): string | undefined {
  const [, first, second = "", year] = /^(\d\d?)\/(\d\d?)\/(\d{4})$/.exec(withoutTime(text)) ?? [];
  if (first === undefined) return undefined;
  const [day, month] = order === "dmy" ? [first, second] : [second, first];
  const isDay = exists({ year: Number(year), month: Number(month), day: Number(day) });
  return isDay ? `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}` : undefined;
}
