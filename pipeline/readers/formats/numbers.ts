import { type Fixed, fixed } from "../../actuarial/fixed.js";
import { InputError, quote, Refusal, withErrorPlace } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { type RateUnit, UNIT_PLACES } from "./words.js";

export type DecimalMark = "point" | "comma";

const NUMBER = /^([+\-−–]?) ?([.,]?\d[\d.,' ]*?)(?:e([+\-−]?\d{1,3}))? ?(%|‰)?$/i;

/** Nearly every rate is written like 0.0123, and can be taken as it stands. */
const isPlain = (cell: string): boolean => /^0\.\d{1,70}$/.test(cell);

export const looksNumeric = (cell: string): boolean => isPlain(cell) || (cell.length < 80 && NUMBER.test(cell));

/** An apostrophe keeps a spreadsheet from running a cell that starts like a formula. A signed number needs none. */
export const asText = (cell: string): string =>
  /^\s*[=+\-@]|^[\t\r]/.test(cell) && !looksNumeric(cell) ? `'${cell}` : cell;

/** What statistics offices and spreadsheets write where there is no value. NaN and #N/A are faults, and are not among them. */
export const isMissing = (cell: string): boolean => /^(|[-–—.x/]|\.\.\.?|…|n\/?a|null)$/i.test(cell);

/** What a database writes for an empty cell. A bare "Null" does not count, since it is a surname too. */
export const isNull = (cell: string): boolean => /^\s*(NULL|null|[(<[](NULL|null|Null)[)>\]]|\\N)\s*$/.test(cell);

/** What R, SAS and people write for a term that a contract does not have. */
export const isNoValue = (cell: string): boolean => cell.length < 5 && /^([-–—.]|n\/?a|<NA>)$/i.test(cell);

/** A host writes the sign behind the digits, and "1.000,-" is a whole amount. */
export const withLeadingSign = (cell: string): string =>
  cell.replace(/(?<=\d),[-–]{1,2}$/, ",00").replace(/^(\d[\d.,' ]*?) ?([-+−])$/, "$2$1");

/** The mark in "1.234" may be a decimal point or a thousands separator. */
export const isAmbiguous = (digits: string): boolean => /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);

function markShownBy(cell: string): DecimalMark | undefined {
  if (isPlain(cell)) return "point";
  const [, , digits = "", exponent] = NUMBER.exec(cell) ?? [];
  const last = /[.,](?=\d*$)/.exec(digits)?.[0];
  if (!last || (isAmbiguous(digits) && !exponent)) return undefined;
  const repeated = digits.indexOf(last) !== digits.lastIndexOf(last);
  return (last === ".") !== repeated ? "point" : "comma";
}

/** The decimal mark of a column, if its cells show one and agree. */
export function markOf(cells: readonly string[]): DecimalMark | undefined {
  const marks = new Set(cells.map(markShownBy));
  return marks.has("point") === marks.has("comma") ? undefined : marks.has("point") ? "point" : "comma";
}

export const unitOfCell = (cell: string): RateUnit | undefined =>
  cell.endsWith("%") ? "percent" : cell.endsWith("‰") ? "permille" : undefined;

/** Moves the decimal point of a run of digits, which stay text. */
export function shiftPoint(integer: string, fraction: string, exponent: number): string {
  const point = integer.length + exponent;
  const digits = "0".repeat(Math.max(0, 1 - point)) + (integer + fraction).padEnd(point, "0");
  const split = Math.max(1, point);
  const whole = digits.slice(0, split).replace(/^0+(?=\d)/, "");
  return split < digits.length ? `${whole}.${digits.slice(split)}` : whole;
}

/**
 * A cell as a plain decimal, with every digit kept. `shown` is the mark that the other cells use, and `chosen` the
 * one that the user gave.
 */
export function plainDecimal(cell: string, unit: RateUnit, shown?: DecimalMark, chosen?: DecimalMark): string {
  if (isPlain(cell) && unit === "probability" && chosen !== "comma") return cell;
  const [, sign, digits, exponent] = (looksNumeric(cell) && NUMBER.exec(cell)) || [];
  if (digits === undefined) throw new Refusal(`${quote(cell)} is not a number. Correct the cell`);
  const own = markShownBy(cell);
  if (chosen && own && own !== chosen) {
    throw new Refusal(
      `${quote(cell)} does not use a decimal ${chosen}. Correct the cell or the ${optionName("decimal")} option`,
    );
  }
  const mark = own ?? chosen ?? shown;
  const [point, group] = mark === "comma" ? [",", "."] : [".", ","];
  if (!own && !chosen && isAmbiguous(digits) && (!mark || digits.includes(group))) {
    const remedy = `Say which mark is the decimal one: ${optionName("decimal", "point")} or ${optionName("decimal", "comma")}`;
    throw new Refusal(`${quote(cell)} is ambiguous: its mark may separate thousands. ${remedy}`);
  }
  const [integer = "", fraction = "", ...more] = digits.split(point);
  const grouped = /^[1-9]\d{0,2}([.,' ]\d{3})+$/.test(integer);
  if (more.length > 0 || !/^\d*$/.test(fraction) || !(grouped || /^\d*$/.test(integer))) {
    throw new Refusal(`${quote(cell)} is not a number. Correct the cell`);
  }
  const shift = Number(exponent?.replace("−", "-") ?? 0) - UNIT_PLACES[unit];
  const text = shiftPoint(integer.replace(/\D/g, ""), fraction, shift);
  return sign && sign !== "+" && /[1-9]/.test(text) ? `-${text}` : text;
}

/** Reads the option `tolerance`, which may have an exponent. */
export function toleranceOf(given: string | number): Fixed {
  const [text, place] = [String(given), optionName("tolerance")];
  if (!/^\d{1,15}(\.\d{1,20})?(e-?0?1?\d)?$/i.test(text))
    throw new InputError(place, `${quote(text)} is not an absolute size with a decimal point. Write it as 0.000001.`);
  return withErrorPlace(place, () => fixed(plainDecimal(text, "probability", undefined, "point")));
}
