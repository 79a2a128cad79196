// A field is decoded for a block of records at once. The loops run on every value, so they make no strings or objects.
import { decimalText, type Numbers } from "../common.js";
import type { Field } from "./copybook.js";

export interface Block {
  bytes: Buffer;
  view: DataView;
  rows: number;
  /** The stride is the number of bytes from one record to the next, with any line end. */
  stride: number;
}

export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const blockOf = (bytes: Buffer, rows: number, stride: number): Block => ({
  bytes,
  view: viewOf(bytes),
  rows,
  stride,
});

/** A byte that is no digit reads as NaN, which equals no value. */
const ASCII_DIGIT: Float64Array = new Float64Array(256).fill(Number.NaN);
ASCII_DIGIT.set([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], 0x30);
const [PLUS, MINUS] = [0x2b, 0x2d];

/** Eight half bytes become a number by joining neighbours three times: to pairs, to fours, and to all eight. */
function eightDigits(word: number): number {
  const pairs = Math.imul((word >>> 4) & 0x0f0f0f0f, 10) + (word & 0x0f0f0f0f);
  const fours = Math.imul((pairs >>> 8) & 0x00ff00ff, 100) + (pairs & 0x00ff00ff);
  return Math.imul(fours >>> 16, 10000) + (fours & 0xffff);
}

/** The result is not zero if a half byte is above 9, which then has the bit 8, and 4 or 2. */
const noDigits = (word: number): number => word & ((word << 1) | (word << 2)) & 0x88888888;

const POWERS: Float64Array = Float64Array.from({ length: 19 }, (_, n) => Number(`1e${n}`));
const tenTo = (n: number): number => POWERS[n] as number;

/** The mask keeps the last bytes of a word. */
const maskOf = (bytes: number): number => (bytes >= 4 ? -1 : (1 << (8 * Math.max(bytes, 0))) - 1);

/** A packed decimal has two digits a byte, and its sign in the last half byte. It is read backwards, four bytes at a time. */
function firstWrongPacked({ view, rows, stride }: Block, field: Field, { whole, fraction }: Numbers): number {
  const { length, places, signed } = field;
  const lastMask = maskOf(length);
  const middleMask = maskOf(length - 4);
  const firstMask = maskOf(length - 8);
  const limit = tenTo(field.digits - places);
  // The field holds upper · 10^7 + lower, which can pass 2^53. So the whole part that is due is taken off first.
  const shared = tenTo(Math.min(places, 7));
  const upperScale = 1e7 / shared;
  const wholeScale = tenTo(places) / shared;
  // No half byte is right for a negative number in a field without a sign.
  const plus = signed ? 0xc : 0xf;
  const minus = signed ? 0xd : -1;
  for (let row = 0, end = field.offset + length; row < rows; row++, end += stride) {
    const last = view.getInt32(end - 4) & lastMask;
    const middle = middleMask === 0 ? 0 : view.getInt32(end - 8) & middleMask;
    const first = firstMask === 0 ? 0 : view.getInt32(end - 12) & firstMask;
    if ((noDigits(first) | noDigits(middle) | noDigits(last >>> 4)) !== 0) return row;
    const upper = eightDigits(first) * 1e8 + eightDigits(middle);
    const lower = eightDigits(last >>> 4);

    let dueWhole = whole[row] as number;
    let dueFraction = fraction[row] as number;
    if (Number.isNaN(dueWhole)) dueWhole = dueFraction = 0;
    const negative = dueWhole + dueFraction < 0;
    const rest = (upper * upperScale - Math.abs(dueWhole) * wholeScale) * shared + lower;
    if (rest !== Math.abs(dueFraction) || Math.abs(dueWhole) >= limit) return row;
    if ((last & 15) !== (negative ? minus : plus)) return row;
  }
  return -1;
}

/** Display digits are ASCII, and follow a separate sign if the picture has one. */
function firstWrongDisplay({ bytes, rows, stride }: Block, field: Field, { whole, fraction }: Numbers): number {
  const { length, places, signed } = field;
  for (let row = 0, start = field.offset; row < rows; row++, start += stride) {
    const end = start + length;
    let at = signed ? start + 1 : start;
    let before = 0;
    let after = 0;
    for (; at < end - places; at++) before = before * 10 + (ASCII_DIGIT[bytes[at] as number] as number);
    for (; at < end; at++) after = after * 10 + (ASCII_DIGIT[bytes[at] as number] as number);

    const dueBefore = whole[row] || 0;
    const dueAfter = fraction[row] || 0;
    const negative = dueBefore < 0 || dueAfter < 0;
    if (before !== Math.abs(dueBefore) || after !== Math.abs(dueAfter)) return row;
    if (signed ? bytes[start] !== (negative ? MINUS : PLUS) : negative) return row;
  }
  return -1;
}

/** The result is the first row whose field is not the number that is due, or -1. An empty cell must be 0. */
export const firstWrongNumber = (block: Block, field: Field, due: Numbers): number =>
  (field.usage === "packed" ? firstWrongPacked : firstWrongDisplay)(block, field, due);

/** The result is the first row without these bytes at the offset, or -1. Long fillers are read four bytes at a time. */
export function firstWrongBytes({ view, rows, stride }: Block, offset: number, due: DataView): number {
  const length = due.byteLength;
  for (let row = 0, start = offset; row < rows; row++, start += stride) {
    let n = 0;
    for (; n + 4 <= length; n += 4) if (view.getInt32(start + n, true) !== due.getInt32(n, true)) return row;
    for (; n < length; n++) if (view.getUint8(start + n) !== due.getUint8(n)) return row;
  }
  return -1;
}

/** The result is the first row whose flag does not say whether its cell is empty, or -1. */
export function firstWrongFlag(
  { bytes, rows, stride }: Block,
  offset: number,
  { whole }: Numbers,
  empty: number,
  filled: number,
): number {
  for (let row = 0; row < rows; row++)
    if (bytes[row * stride + offset] !== (Number.isNaN(whole[row]) ? empty : filled)) return row;
  return -1;
}

/** A field is shown with all its digits, or in hexadecimal if its bytes are no number in the one right form. */
export function numberText(bytes: Buffer, { usage, digits, places, signed }: Field): string {
  const packed = usage === "packed";
  const pattern = packed
    ? `^0?(?<digits>\\d{${digits}})(?<sign>${signed ? "[cd]" : "f"})$`
    : `^(?<sign>${signed ? "[+-]" : ""})(?<digits>\\d{${digits}})$`;
  const found = new RegExp(pattern).exec(bytes.toString(packed ? "hex" : "latin1"))?.groups;
  const negative = found?.sign === "d" || found?.sign === "-";
  const units = BigInt(found?.digits ?? 0);
  if (!found || (negative && units === 0n)) return `X'${bytes.toString("hex").toUpperCase()}'`;
  return decimalText(negative ? -units : units, places);
}

export function firstEmpty({ whole }: Numbers, rows: number): number {
  for (let row = 0; row < rows; row++) if (Number.isNaN(whole[row])) return row;
  return -1;
}

/** The sum is exact, in units of its last place. The fractions carry, so that they stay below 2^53. */
export function sumOf({ places, whole, fraction }: Numbers, rows: number): bigint {
  const one = tenTo(places);
  let before = 0;
  let after = 0;
  for (let row = 0; row < rows; row++) {
    before += whole[row] || 0;
    after += fraction[row] || 0;
    if (Math.abs(after) < 4e15) continue;
    const rest = after % one;
    before += (after - rest) / one;
    after = rest;
  }
  return BigInt(before) * BigInt(one) + BigInt(after);
}
