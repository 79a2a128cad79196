// A delivered CSV file is read as strictly as docs/artifacts.md describes it: each number has just one spelling.
import type { CsvDialect } from "../../../../model/manifest.js";
import { InputError } from "../../../../util/errors.js";
import type { Sheet, SheetColumn } from "../contract.js";
import type { Room } from "./cells.js";

const MARKS: Record<CsvDialect, { separator: string; point: string }> = {
  standard: { separator: ",", point: "." },
  german: { separator: ";", point: "," },
};
const LINE_FEED: number = 10;
const MINUS: number = 45;
const ZERO: number = 48;
const EMPTY: number = Number.NaN;
/** A double holds each whole number of this many digits. */
const MOST_DIGITS: number = 15;

/** Four digits, the first in the lowest byte, are joined to pairs and then to a number. Any other byte gives −1. */
function fourDigits(word: number): number {
  const digits = word ^ 0x30303030;
  // Adding 0x76 sets the top bit of a byte above 9.
  if (((digits + 0x76767676) | digits) & 0x80808080) return -1;
  const pairs = Math.imul(digits, 10) + (digits >>> 8);
  return (pairs & 0xff) * 100 + ((pairs >>> 16) & 0xff);
}

/** The line at `start` fills a row. The result is the position after it, or −1 − c if its cell c is misspelt. */
function readLine(
  file: DataView,
  size: number,
  start: number,
  separator: number,
  point: number,
  columns: SheetColumn[],
  row: number,
): number {
  let at = start;
  for (let c = 0; c < columns.length; c++, at++) {
    const { places, whole, fraction } = columns[c] as SheetColumn;
    const end = c === columns.length - 1 ? LINE_FEED : separator;
    const lead = file.getUint8(at);
    const sign = lead === MINUS ? -1 : 1;
    at += sign < 0 ? 1 : 0;
    const first = at;
    // Starting from −0 tells the compiler at once that these are doubles, which saves compiling twice.
    let before = -0;
    let after = -0;
    // The file ends with a line feed, so this loop does not run past it.
    for (let digit = file.getUint8(at) ^ ZERO; digit <= 9; digit = file.getUint8(++at) ^ ZERO)
      before = 10 * before + digit;
    if (lead === end) before = after = EMPTY;
    else {
      if (at === first || at - first > MOST_DIGITS || (at - first > 1 && file.getUint8(first) === ZERO)) return -1 - c;
      if (places > 0) {
        if (file.getUint8(at++) !== point || at + places >= size) return -1 - c;
        const last = at + places;
        for (; at + 4 <= last; at += 4) {
          const digits = fourDigits(file.getInt32(at, true));
          if (digits < 0) return -1 - c;
          after = 10_000 * after + digits;
        }
        for (; at < last; at++) {
          const digit = file.getUint8(at) ^ ZERO;
          if (digit > 9) return -1 - c;
          after = 10 * after + digit;
        }
      }
      if (file.getUint8(at) !== end || (before + after === 0 && sign < 0)) return -1 - c;
    }
    whole[row] = 0 + sign * before;
    fraction[row] = 0 + sign * after;
  }
  return at;
}

/** The result is the first row with a wrong index, or -1. The file has no row from `rows` on. */
function firstGap(due: Float64Array, found: Float64Array, rows: number): number {
  for (let row = 0; row < rows; row++)
    if (found[row] !== due[row] && (Number.isNaN(found[row]) || !Number.isNaN(due[row]))) return row;
  return rows < due.length ? rows : -1;
}

function gapIn(form: Sheet, columns: SheetColumn[], rows: number): string | undefined {
  for (let c = 0; c < columns.length; c++) {
    const { name, index, whole: found } = columns[c] as SheetColumn;
    const due = (form.columns[c] as SheetColumn).whole;
    const row = index ? firstGap(due, found, rows) : -1;
    if (row < 0) continue;
    const value = row < rows && !Number.isNaN(found[row]) ? found[row] : "nothing";
    return `line ${row + 2} must have ${Number.isNaN(due[row]) ? name : `${name} ${due[row]}`}, but has ${value}`;
  }
  return undefined;
}

/** Reading stops at the end of the file, after `rows` lines, or with `at` = −1 − c in the row whose cell c is misspelt. */
function readLines(
  bytes: Buffer,
  start: number,
  dialect: CsvDialect,
  columns: SheetColumn[],
  rows: number,
): { at: number; row: number } {
  const file = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const separator = MARKS[dialect].separator.charCodeAt(0);
  const point = MARKS[dialect].point.charCodeAt(0);
  let at = start;
  let row = 0;
  for (; row < rows && at < bytes.length; row++) {
    at = readLine(file, bytes.length, at, separator, point, columns, row);
    if (at < 0) break;
  }
  return { at, row };
}

/** `form` gives the path, the columns and the rows. Where its index is NaN, any whole number will do. */
export function parseSheet(bytes: Buffer, form: Sheet, dialect: CsvDialect, room: Room): Sheet {
  const { key, path, rows } = form;
  const damaged = (problem: string): InputError => new InputError(path, problem);
  const header = form.columns.map(({ name }) => name).join(MARKS[dialect].separator);
  if (bytes.at(-1) !== LINE_FEED) throw damaged("the file is cut off: its last line has no end");
  const start = bytes.indexOf(LINE_FEED) + 1;
  if (bytes.toString("utf8", 0, start - 1) !== header) throw damaged(`line 1 must be ${header}, ended by a line feed`);

  const columns = room(form.columns, rows);
  const { at, row } = readLines(bytes, start, dialect, columns, rows);
  const misspelt = at < 0 ? columns[-1 - at] : undefined;
  if (misspelt) throw damaged(`line ${row + 2} must have ${misspelt.name} as a number with ${misspelt.places} places`);
  const gap = gapIn(form, columns, row);
  if (gap) throw damaged(gap);
  if (at < bytes.length) throw damaged(`line ${rows + 2} lies past the last ${columns[0]?.name}`);
  return { key, path, rows, columns };
}
