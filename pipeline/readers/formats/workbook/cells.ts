// What a workbook's cell shows, from the value and the number format that it stores.
import { shiftPoint } from "../numbers.js";

/** A number is a plain decimal, perhaps with % or ‰. A date is ISO. Errors and truth values are text. */
export interface SheetCell {
  column: number;
  kind: "number" | "date" | "text";
  text: string;
  /** The digits to which its format pads a whole number with zeros. */
  width?: number;
}

export const NO_RESULT: string = "a formula without a saved result";

/** A workbook stores binary numbers with 17 digits, of which Excel shows and means 15. */
const SHOWN_DIGITS: number = 15;

/** The stored text of a number as Excel shows it, rounded as text. Its style's unit may follow it. */
export function shownNumber(stored: string): string {
  const [, sign, integer = "", fraction = "", exponent = "0", percent] =
    /^(-?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?(%|=[%‰]|)$/i.exec(stored) ?? [];
  if (integer + fraction === "") return stored;
  const digits = BigInt(integer + fraction);
  const dropped = Math.max(0, digits.toString().length - SHOWN_DIGITS);
  const unit = 10n ** BigInt(dropped);
  const shift = Number(exponent) - fraction.length + dropped + (percent === "%" ? 2 : 0);
  const rounded = shiftPoint(((digits + unit / 2n) / unit).toString(), "", shift);
  const shortest = rounded.replace(/(\.\d*?)0+$/, "$1").replace(/\.$/, "");
  return `${sign}${shortest}${percent?.replace("=", "")}`;
}

/** "%" for a percent format, which multiplies by 100; "=%" or "=‰" for a sign that is only printed; else "". */
export function unitOfFormat(format: string): string {
  const printed = format.replace(/"[^"]*"|\\.|[_*]./g, (piece) => (/^[_*]/.test(piece) ? "" : piece));
  if (printed.replace(/"[^"]*"|\\./g, "").includes("%")) return "%";
  const sign = /[%‰]/.exec(printed)?.[0];
  return sign ? `=${sign}` : "";
}

const DAY_SECONDS: number = 86_400;
const DAYS_TO_1904: number = 1462;
/** Excel counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY: number = 60;

/** The count of days for 31 December 9999. */
export const LAST_SERIAL: number = 2_958_465;

/** A parser's count of days is unsure before March 1900, so such an ISO date is kept as text. */
export const isEarlyDate = (iso: string): boolean => /^\d{4}-/.test(iso) && iso < "1900-03";

/**
 * A count of days as an ISO date, with its time of day if it has one. A count that is no day gives nothing.
 * `countsTruly` is for LibreOffice, which has no false leap day. A count below 0 cannot be Excel's, and has none either.
 */
export function dateOfSerial(serial: number, is1904: boolean, countsTruly: boolean = false): string | undefined {
  const days = serial + (is1904 ? DAYS_TO_1904 : 0);
  const isExcel = !countsTruly && !is1904 && days > 0;
  if (Math.floor(serial) === 0 || (isExcel && Math.floor(days) === FALSE_LEAP_DAY)) return undefined;
  if (!(days > -600_000 && days < LAST_SERIAL + 1)) return undefined;
  const seconds = Math.round((isExcel && days < FALSE_LEAP_DAY ? days + 1 : days) * DAY_SECONDS);
  const iso = new Date(Date.UTC(1899, 11, 30) + 1000 * seconds).toISOString();
  return iso.slice(0, seconds % DAY_SECONDS === 0 ? 10 : 19).replace("T", " ");
}
