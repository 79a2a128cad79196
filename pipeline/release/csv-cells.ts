// Writes cells as the lines of a CSV file, and reads them back. Joining and splitting strings instead took five times as long.

import { type Cells, EMPTY, HALF, HALF_DIGITS } from "../actuarial/digits/cells.js";
import { range } from "../util/lists.js";

const LINE_END: number = 0x0a;
const MINUS: number = 0x2d;
const ZERO: number = 0x30;

/** A cell takes at most 18 digits, a sign, a point and a separator. */
const CELL_BYTES: number = 24;

/** Every file is written into this one buffer. Fresh memory for each would take as long as writing its digits. */
let spelt: Buffer = Buffer.alloc(0);
/** Cells are read here, and copied out once their number is known. */
let parsed: Int32Array = new Int32Array(0);

// The two loops over all cells take only numbers and typed arrays, and have no branch that is seldom taken: either
// would make V8 compile them again and again.

/** "000" to "999", each in the first three of four bytes. */
const TRIPLES: DataView = new DataView(
  new TextEncoder().encode(
    range(1000, 1999)
      .map((n) => `${String(n).slice(1)} `)
      .join(""),
  ).buffer,
);
const allDigits: DataView = new DataView(new ArrayBuffer(2 * HALF_DIGITS + 4));

function spellHalf(half: number, start: number): void {
  const thousands = (half / 1000) | 0;
  const millions = (thousands / 1000) | 0;
  allDigits.setInt32(start, TRIPLES.getInt32(4 * millions, true), true);
  allDigits.setInt32(start + 3, TRIPLES.getInt32(4 * (thousands - 1000 * millions), true), true);
  allDigits.setInt32(start + 6, TRIPLES.getInt32(4 * (half - 1000 * thousands), true), true);
}

/** Spells all 18 digits of each cell, and copies those that count, four at a time. It gives the end of the last. */
function writeRows(
  bytes: DataView,
  start: number,
  halves: Int32Array,
  places: Uint8Array,
  separator: number,
  point: number,
): number {
  let end = start;
  for (let offset = 0, c = 0; offset < halves.length; offset += 2, c = c + 1 < places.length ? c + 1 : 0) {
    bytes.setUint8(end++, c === 0 ? LINE_END : separator);
    const upper = halves[offset] ?? 0;
    const lower = halves[offset + 1] ?? 0;
    if (lower === EMPTY) continue;
    bytes.setUint8(end, MINUS);
    end += (upper | lower) >>> 31;
    spellHalf(Math.abs(upper) | 0, 0);
    spellHalf(Math.abs(lower) | 0, HALF_DIGITS);
    const fraction = 2 * HALF_DIGITS - (places[c] ?? 0);
    let first = upper === 0 ? Math.min(HALF_DIGITS, fraction - 1) : 0;
    while (first < fraction - 1 && allDigits.getUint8(first) === ZERO) first++;
    for (let n = first; n < fraction; n += 4) bytes.setInt32(end + n - first, allDigits.getInt32(n, true), true);
    end += fraction - first;
    if (fraction === 2 * HALF_DIGITS) continue;
    bytes.setUint8(end++, point);
    for (let n = fraction; n < 2 * HALF_DIGITS; n += 4)
      bytes.setInt32(end + n - fraction, allDigits.getInt32(n, true), true);
    end += 2 * HALF_DIGITS - fraction;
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
    // The point stands between the whole digits and the places, wherever the two halves meet.
    let faults = +(digits > 2 * HALF_DIGITS) | +(digits > whole && bytes[next + whole] !== point);
    let upper = 0;
    let lower = 0;
    let n = 0;
    for (; n < digits - HALF_DIGITS; n++) {
      const digit = (bytes[n < whole ? next + n : next + n + 1] ?? 0) - ZERO;
      faults |= (digit | (9 - digit)) >>> 31;
      upper = (10 * upper + digit) | 0;
    }
    for (; n < digits; n++) {
      const digit = (bytes[n < whole ? next + n : next + n + 1] ?? 0) - ZERO;
      faults |= (digit | (9 - digit)) >>> 31;
      lower = (10 * lower + digit) | 0;
    }
    faults |= +((upper | lower) === 0) & (sign >>> 31);
    next += digits > whole ? digits + 1 : digits;
    if (faults !== 0 || bytes[next++] !== (c + 1 < places.length ? separator : LINE_END)) return -offset;
    halves[offset] = Math.imul(sign, upper);
    halves[offset + 1] = whole > 0 ? Math.imul(sign, lower) : EMPTY;
  }
  return offset;
}

/** The first cell that is empty or below 0 where its column allows no such thing, or −1. */
function firstForbidden(halves: Int32Array, lowest: Int32Array, highest: Int32Array): number {
  for (let offset = 0, c = 0; offset < halves.length; offset += 2, c = c + 1 < lowest.length ? c + 1 : 0) {
    const lower = halves[offset + 1] ?? 0;
    if (Math.min(halves[offset] ?? 0, lower) < (lowest[c] ?? 0) || lower > (highest[c] ?? 0)) return offset;
  }
  return -1;
}

/** How the cells of each row are written. */
export interface Spelling {
  separator: string;
  point: string;
  columns: readonly { places: number; signed?: boolean; nullable?: boolean }[];
}

const placesIn = ({ columns }: Spelling): Uint8Array => new Uint8Array(columns.map(({ places }) => places));

/** Hands `write` the line `header`, and then a line for each row of the cells. The bytes last only for that call. */
export function spellRows(header: string, { halves }: Cells, spelling: Spelling, write: (bytes: Buffer) => void): void {
  const room = header.length + (halves.length / 2 + 1) * CELL_BYTES;
  if (spelt.length < room) spelt = Buffer.allocUnsafe(2 * room);
  const view = new DataView(spelt.buffer, spelt.byteOffset, spelt.length);
  const [separator, point] = [spelling.separator.charCodeAt(0), spelling.point.charCodeAt(0)];
  const end = writeRows(view, spelt.write(header), halves, placesIn(spelling), separator, point);
  spelt[end] = LINE_END;
  write(spelt.subarray(0, end + 1));
}

/** The rows from the byte `start` on, or else the number of sound rows before the first that breaks the spelling. */
export function parseRows(bytes: Buffer, start: number, spelling: Spelling): Cells | number {
  const { separator, point, columns } = spelling;
  // Each cell takes at least its separator.
  if (parsed.length < 2 * bytes.length) parsed = new Int32Array(4 * bytes.length);
  const read = readRows(bytes, start, parsed, placesIn(spelling), separator.charCodeAt(0), point.charCodeAt(0));
  const halves = parsed.slice(0, Math.abs(read));
  const lowest = new Int32Array(columns.map(({ signed }) => (signed ? -HALF : 0)));
  const highest = new Int32Array(columns.map(({ nullable }) => (nullable ? EMPTY : HALF - 1)));
  const forbidden = firstForbidden(halves, lowest, highest);
  if (read > 0 && read % (2 * columns.length) === 0 && forbidden < 0) return { halves };
  return Math.floor((forbidden < 0 ? halves.length : forbidden) / 2 / columns.length);
}
