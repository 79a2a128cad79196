// Times that are written as numbers: decimal years, or ages beside a date of birth.

import { looksLikeDate } from "../../../readers/formats/dates.js";
import { type Row, tidy } from "../../../readers/formats/delimited.js";
import { isMissing } from "../../../readers/formats/numbers.js";
import { anniversary, type DateCell, daysOfYear, type NumberedDay, newYear, numberedDay } from "./calendar.js";

export type TimeScale = "dates" | "years" | "ages";

const YEAR: RegExp = /^(1[5-9]|2[01])\d\d([.,]\d+)?$/;
/** 2019.11 may be a month, and 2019.1115 a day, so neither shows that a file has decimal years. */
const FRACTION_OF_YEAR: RegExp = /^\d{4}[.,](?!(0[1-9]|1[0-2]|[1-9])$|(0[1-9]|1[0-2])[0-3]\d$|0+$)\d+$/;
const AGE: RegExp = /^\d{1,3}([.,]\d+)?$/;
const MONTH_AND_YEAR: RegExp = /^(0?[1-9]|1[0-2])\.(19|20)\d\d$/;
/** A year with three places may lie this many days before the start of the day that it was rounded from. */
const ROUNDING_DAYS: number = 0.2;

export const filledIn = (rows: readonly Row[], column: number): string[] =>
  rows.map(({ cells }) => tidy(cells[column] ?? "")).filter((text) => !isMissing(text) && !/^[0.,/-]+$/.test(text));

export const mostly = (cells: readonly string[], fits: (text: string) => boolean): boolean =>
  2 * cells.filter(fits).length > cells.length;

export const looksLikeTime = (text: string): boolean => looksLikeDate(text) || YEAR.test(text);

/** Whole years alone are no times, since they leave the day open. */
export const areDecimalYears = (cells: readonly string[]): boolean =>
  mostly(cells, (text) => YEAR.test(text)) && cells.some((text) => FRACTION_OF_YEAR.test(text));

export const areAges = (cells: readonly string[]): boolean =>
  mostly(cells, (text) => AGE.test(text) && !MONTH_AND_YEAR.test(text));

const numberIn = (text: string): number => Number(text.replace(",", "."));

/** The day in which a decimal year falls. */
function dayOfYear(time: number): NumberedDay {
  const year = Math.floor(time);
  return numberedDay(newYear(year) + Math.floor((time - year) * daysOfYear(year) + ROUNDING_DAYS));
}

/** The day nearest to an exact age. A whole age is reached on the birthday. */
function dayOfAge(age: number, born: NumberedDay): NumberedDay {
  const year = born.year + Math.floor(age);
  const birthday = anniversary(born, year);
  return numberedDay(birthday + Math.round((age % 1) * (anniversary(born, year + 1) - birthday)));
}

export type TimeReader = (cell: string, born?: NumberedDay) => DateCell;

/** A cell that is no number of its scale is read as a date. */
export function timeReader(scale: TimeScale, dateIn: (cell: string) => DateCell): TimeReader {
  if (scale === "dates") return dateIn;
  return (cell, born) => {
    const text = cell.trim();
    if (scale === "years") return YEAR.test(text) ? dayOfYear(numberIn(text)) : dateIn(cell);
    return born && AGE.test(text) ? dayOfAge(numberIn(text), born) : dateIn(cell);
  };
}
