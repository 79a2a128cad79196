import { type Column, type Dataset, type DatasetKey, EMPTY, HALF, HALF_DIGITS } from "../model/dataset.js";
import { InputError, quote } from "../model/errors.js";
import type { CsvDialect } from "../model/manifest.js";

// A release's CSV holds only names and numbers and is never quoted. fast-csv, which reads and writes users' text,
// would take several times as long as the whole build over these millions of cells.

const MARKS: Record<CsvDialect, { separator: string; point: string }> = {
  standard: { separator: ",", point: "." },
  german: { separator: ";", point: "," },
};
const LINE_END: number = 0x0a;
const MINUS: number = 0x2d;
const ZERO: number = 0x30;

/** 18 digits, a sign, a point and a separator, or a column's name. */
const CELL_BYTES: number = 32;
let spelt: Buffer = Buffer.alloc(0);
let parsed: Int32Array = new Int32Array(0);

// The two loops over all cells take only numbers and typed arrays, and have no branch that is seldom taken: either
// would make V8 compile them again and again.

/** Spells each cell from its last digit backwards, and gives the end of the last. */
function writeRows(
  bytes: Buffer,
  start: number,
  halves: Int32Array,
  places: Uint8Array,
  separator: number,
  point: number,
): number {
  let end = start;
  for (let offset = 0, c = 0; offset < halves.length; offset += 2, c = c + 1 < places.length ? c + 1 : 0) {
    bytes[end++] = c === 0 ? LINE_END : separator;
    const upper = halves[offset] ?? 0;
    const lower = halves[offset + 1] ?? 0;
    if (lower === EMPTY) continue;
    bytes[end] = MINUS;
    end += (upper | lower) >>> 31;
    const after = places[c] ?? 0;
    const next = Math.abs(upper);
    let rest = Math.abs(lower);
    let digits = next > 0 ? HALF_DIGITS : 0;
    for (let limit = 1, leading = next > 0 ? next : rest; limit <= leading; limit *= 10) digits++;
    digits = Math.max(digits, after + 1);
    end += after > 0 ? digits + 1 : digits;
    for (let n = 0, position = end; n < digits; n++) {
      if (n === HALF_DIGITS) rest = next;
      if (n === after && n > 0) bytes[--position] = point;
      const tenth = (rest / 10) | 0;
      bytes[--position] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
  }
  return end;
}

/** Gives the number of halves that it read, negated if it met a fault after them. */
function readRows(
  bytes: Buffer,
  start: number,
  halves: Int32Array,
  places: Uint8Array,
  separator: number,
  point: number,
): number {
  const { length } = bytes;
  let offset = 0;
  for (let next = start, c = 0; next < length; offset += 2, c = c + 1 < places.length ? c + 1 : 0) {
    const after = places[c] ?? 0;
    const sign = bytes[next] === MINUS ? -1 : 1;
    next += sign >>> 31;
    let whole = 0;
    while (next + whole < length && ((bytes[next + whole] ?? 0) - ZERO) >>> 0 <= 9) whole++;
    const digits = whole > 0 ? whole + after : 0;
    let isSound = digits <= 2 * HALF_DIGITS && (whole > 0 || sign > 0);
    let upper = 0;
    let lower = 0;
    for (let left = digits; left > 0; left--) {
      if (left === after) isSound = bytes[next++] === point && isSound;
      const digit = (bytes[next++] ?? 0) - ZERO;
      isSound = digit >>> 0 <= 9 && isSound;
      if (left > HALF_DIGITS) upper = (10 * upper + digit) | 0;
      else lower = (10 * lower + digit) | 0;
    }
    if (!isSound || bytes[next++] !== (c + 1 < places.length ? separator : LINE_END)) return -offset;
    halves[offset] = Math.imul(sign, upper);
    halves[offset + 1] = whole > 0 ? Math.imul(sign, lower) : EMPTY;
  }
  return offset;
}

const placesOf = (columns: readonly Column[]): Uint8Array => new Uint8Array(columns.map(({ places }) => places));

/** The file's bytes, which the next call overwrites. Joining strings instead took five times as long. */
export function csvOf({ columns, halves }: Dataset, dialect: CsvDialect): Buffer {
  const { separator, point } = MARKS[dialect];
  const room = (halves.length / 2 + columns.length) * CELL_BYTES;
  if (spelt.length < room) spelt = Buffer.allocUnsafe(room);
  const start = spelt.write(columns.map(({ name }) => name).join(separator));
  const end = writeRows(spelt, start, halves, placesOf(columns), separator.charCodeAt(0), point.charCodeAt(0));
  spelt[end] = LINE_END;
  return spelt.subarray(0, end + 1);
}

/** The first cell that is empty or below 0 where its column allows no such thing, or −1. */
function firstForbidden(halves: Int32Array, lowest: Int32Array, highest: Int32Array): number {
  for (let offset = 0, c = 0; offset < halves.length; offset += 2, c = c + 1 < lowest.length ? c + 1 : 0) {
    const lower = halves[offset + 1] ?? 0;
    if (Math.min(halves[offset] ?? 0, lower) < (lowest[c] ?? 0) || lower > (highest[c] ?? 0)) return offset;
  }
  return -1;
}

/** Reads a release's CSV in either dialect, and insists on exactly the given columns and places. */
export function parseCsv(file: string, bytes: Buffer, key: DatasetKey, columns: readonly Column[]): Dataset {
  const headerEnd = bytes.includes(LINE_END) ? bytes.indexOf(LINE_END) : bytes.length;
  const header = bytes.toString("latin1", 0, headerEnd);
  const marks = MARKS[header.includes(";") ? "german" : "standard"];
  const names = columns.map(({ name }) => name).join(marks.separator);
  const refusal = (line: number, problem: string): InputError =>
    new InputError(`${file}, line ${line}`, `${problem}. Build the release again.`);
  if (header !== names) throw refusal(1, `the header is ${quote(header)}, not ${quote(names)}`);
  // Each cell takes at least its separator.
  if (parsed.length < 2 * bytes.length) parsed = new Int32Array(2 * bytes.length);
  const read = readRows(
    bytes,
    headerEnd + 1,
    parsed,
    placesOf(columns),
    marks.separator.charCodeAt(0),
    marks.point.charCodeAt(0),
  );
  const halves = parsed.slice(0, Math.abs(read));
  const lowest = new Int32Array(columns.map(({ signed }) => (signed ? -HALF : 0)));
  const forbidden = firstForbidden(
    halves,
    lowest,
    new Int32Array(columns.map(({ nullable }) => (nullable ? EMPTY : HALF - 1))),
  );
  if (read > 0 && read % (2 * columns.length) === 0 && forbidden < 0) return { key, columns, halves };
  const row = Math.floor((forbidden < 0 ? halves.length : forbidden) / 2 / columns.length);
  const lines = bytes.toString("latin1").split("\n");
  const problem = `${quote(lines[row + 1] ?? "")} does not have the numbers and places of these columns`;
  throw refusal(row + 2, row + 2 >= lines.length ? "the file is cut off" : problem);
}

/** One row of a plain CSV: gives the text of a column. */
export type CsvRow = (column: string) => string;

/** The rows of an unquoted CSV with a header, such as a file of printed figures. */
export function csvRows(file: string, text: string): CsvRow[] {
  const [header = [], ...rows] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((cells, n) => (column) => {
    const cell = cells[header.indexOf(column)];
    if (cell !== undefined) return cell;
    throw new InputError(`${file}, line ${n + 2}`, `there is no cell for ${column}. Restore the file.`);
  });
}
