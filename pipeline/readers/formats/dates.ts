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

export function daysIn(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

const exists = ({ year, month, day }: Day): boolean =>
  month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysIn(year, month));

/** A date with the day or the month first and slashes is not among these, since it can be read in two ways. */
const SPELLINGS: RegExp[] = [
  /^(?<year>\d{4})[-/](?<month>\d\d)[-/](?<day>\d\d)$/,
  /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4})$/,
  // 19601231 has one reading only, since no month is 19 or 20.
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<day>\d\d?)[-. ]{0,2}(?<month>[a-zä]{3,9})[-. ]{0,2}(?<year>\d{4})$/i,
];

const MONTHS: RegExp[] = "jan|jän feb mar|mär|mrz apr ma[iy] jun jul aug sep o[ck]t nov de[cz]"
  .split(" ")
  .map((start) => new RegExp(`^(${start})`, "i"));
const monthIn = (text: string = ""): number => Number(text) || MONTHS.findIndex((month) => month.test(text)) + 1;

const TIME: RegExp = /[T :]\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: [AP]M)?$|-\d\d\.\d\d\.\d\d(?:\.\d+)?$/;
const ZONED_MIDNIGHT: RegExp = /[T ]00:00(?::00(?:\.0+)?)? ?(?:Z|UTC|[+-]\d\d(?::?\d\d)?)$/;

/** A time of day is dropped. One with a zone is dropped only at midnight, since any other may belong to another day. */
export const withoutTime = (text: string): string =>
  text.includes(":") || text.includes("-") ? text.replace(ZONED_MIDNIGHT, "").replace(TIME, "") : text;

/** Systems write "no date" as zeros, or as the first or the last day that they can store. */
export const isSentinelDate = (text: string): boolean =>
  text.length > 7 &&
  /^(0+([-./]0+){2}|0{8}|9{8}|9999[-./]?\d\d[-./]?\d\d|\d\d[-./]\d\d[-./]9999|(0001|1753)[-/]?01[-/]?01|0?1[./]0?1[./](0001|1753))$/.test(
    withoutTime(text),
  );

export function dayIn(text: string): Day | undefined {
  const date = withoutTime(text);
  const parts = SPELLINGS.find((spelling) => spelling.test(date))?.exec(date)?.groups;
  const day = parts && { year: Number(parts.year), month: monthIn(parts.month), day: Number(parts.day) };
  return day && exists(day) ? day : undefined;
}

/** Whether a cell that may hold an age or a date holds a date, even an impossible one. */
export const looksLikeDate = (text: string): boolean =>
  /\d[-./]\d+[-./]\d/.test(text) || SPELLINGS.some((spelling) => spelling.test(withoutTime(text)));

const knownDays: Map<string, Day> = new Map();

function refuseDate(text: string, place: string): never {
  throw new InputError(place, `${quote(text)} is not a date. Write it as 1960-12-31 or 31.12.1960.`);
}

const digitAt = (text: string, n: number): number => text.charCodeAt(n) - "0".charCodeAt(0);
const twoDigitsAt = (text: string, n: number): number => 10 * digitAt(text, n) + digitAt(text, n + 1);

/** Reading 31.12.1960 digit by digit is quicker than finding it among a portfolio's many dates. */
function dottedDayIn(text: string): Day | undefined {
  if (!/^\d\d\.\d\d\.\d{4}$/.test(text)) return undefined;
  const year = 100 * twoDigitsAt(text, 6) + twoDigitsAt(text, 8);
  const day = { year, month: twoDigitsAt(text, 3), day: twoDigitsAt(text, 0) };
  return exists(day) ? day : undefined;
}

export const parseDay = (text: string, place: string): Day =>
  dottedDayIn(text) ?? cached(knownDays, text, () => dayIn(text) ?? refuseDate(text, place), 50_000);

/** A date such as 01/02/1960 in ISO form, if it is a day of the calendar in that order. */
export function slashedAsIso(text: string, order: DateOrder): string | undefined {
  const [, first, second = "", year] = /^(\d\d?)\/(\d\d?)\/(\d{4})$/.exec(withoutTime(text)) ?? [];
  if (first === undefined) return undefined;
  const [day, month] = order === "dmy" ? [first, second] : [second, first];
  const isDay = exists({ year: Number(year), month: Number(month), day: Number(day) });
  return isDay ? `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}` : undefined;
}
