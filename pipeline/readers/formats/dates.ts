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
export const DATE_ORDERS: DateOrder[] = ["dmy", "mdy"];

export const daysIn = (year: number, month: number): number => new Date(Date.UTC(year, month, 0)).getUTCDate();

const exists = ({ year, month, day }: Day): boolean =>
  month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysIn(year, month));

/** Reads 1960-12-31, 1960/12/31 or 31.12.1960. 01/02/1960 and two-digit years can be read in two ways, and are refused. */
export const parseDay = (text: string, place: string): Day =>
  cached(knownDays, text, () => readDay(text, place), 50_000);

const knownDays: Map<string, Day> = new Map();

function readDay(text: string, place: string): Day {
  const iso = /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ]00:00(?::00)?)?$/.exec(text)?.slice(1);
  const german = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})(?: 00:00(?::00)?)?$/.exec(text)?.slice(1).reverse();
  const [year = 0, month = 0, day = 0] = (iso ?? german ?? []).map(Number);
  if (exists({ year, month, day })) return { year, month, day };
  throw new InputError(place, `${quote(text)} is not a date. Write it as 1960-12-31 or 31.12.1960.`);
}

/** A date such as 01/02/1960 in ISO form, if it is a day of the calendar in that order. */
export function slashedAsIso(text: string, order: DateOrder): string | undefined {
  const [, first, second = "", year] =
    /^(\d\d?)\/(\d\d?)\/(\d{4})(?: 0?0:00(?::00)?| 12:00(?::00)? AM)?$/.exec(text) ?? [];
  if (first === undefined) return undefined;
  const [day, month] = order === "dmy" ? [first, second] : [second, first];
  const isDay = exists({ year: Number(year), month: Number(month), day: Number(day) });
  return isDay ? `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}` : undefined;
}
