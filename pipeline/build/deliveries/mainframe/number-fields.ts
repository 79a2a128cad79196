// Cells as the number fields of fixed-length records, without a string or a BigInt for each.

import { type Cells, HALF_DIGITS, orZero } from "../../../actuarial/digits/cells.js";
import { range } from "../../../util/lists.js";

/** Where one column of cells goes: into `length` bytes from `offset` of each record. */
export interface NumberField {
  column: number;
  offset: number;
  length: number;
  digits: number;
  signed: boolean;
}

/** Fills one field of all records, with 0 for an empty cell. Gives the first row that does not fit, or −1. */
export type FieldWriter = (
  cells: Cells,
  columns: number,
  field: NumberField,
  records: Uint8Array,
  size: number,
) => number;

/** 0 to 999 as three packed digits. */
const TRIPLES: Uint16Array = Uint16Array.from(range(0, 999), (n) => Number.parseInt(String(n), 16));
const [PLUS, MINUS, ZERO] = [0x2b, 0x2d, 0x30];

function firstMisfit({ halves }: Cells, columns: number, { column, digits, signed }: NumberField): number {
  const upperLimit = 10 ** Math.max(0, digits - HALF_DIGITS);
  const lowerLimit = 10 ** Math.min(HALF_DIGITS, digits);
  for (let row = 0, n = 2 * column; n < halves.length; row++, n += 2 * columns) {
    const upper = halves[n] ?? 0;
    const lower = orZero(halves[n + 1] ?? 0);
    if (Math.abs(upper) >= upperLimit || Math.abs(lower) >= lowerLimit || (!signed && (upper | lower) < 0)) return row;
  }
  return -1;
}

/** The last eight digits of a half, packed. */
function packEight(half: number): number {
  const thousands = (half / 1000) | 0;
  const millions = (thousands / 1000) | 0;
  const high = TRIPLES[millions] ?? 0;
  const middle = TRIPLES[thousands - 1000 * millions] ?? 0;
  return (high << 24) | (middle << 12) | (TRIPLES[half - 1000 * thousands] ?? 0);
}

/** COMP-3: two digits in each byte, and in the last half byte C, D, or F for no sign. */
export const writePacked: FieldWriter = (cells, columns, field, records, size) => {
  const { halves } = cells;
  const { offset, length } = field;
  const plus = field.signed ? 0xc : 0xf;
  for (let start = offset, n = 2 * field.column; n < halves.length; start += size, n += 2 * columns) {
    const upper = halves[n] ?? 0;
    const lower = orZero(halves[n + 1] ?? 0);
    const tens = ((Math.abs(lower) | 0) / 10) | 0;
    let next = start + length - 1;
    records[next--] = 16 * (Math.abs(lower) - 10 * tens) + ((upper | lower) < 0 ? 0xd : plus);
    // The sign and the lower nine digits fill five bytes, and the upper nine another five.
    for (let k = 0, rest = packEight(tens); k < 4 && next >= start; k++, rest >>= 8) records[next--] = rest;
    const high = Math.abs(upper) | 0;
    for (let k = 0, rest = packEight(high); k < 4 && next >= start; k++, rest >>= 8) records[next--] = rest;
    if (next >= start) records[next] = (high / 100_000_000) | 0;
  }
  return firstMisfit(cells, columns, field);
};

/** ASCII digits, after a leading sign if the field has one. */
export const writeDisplay: FieldWriter = (cells, columns, field, records, size) => {
  const { halves } = cells;
  const { offset, length, digits, signed } = field;
  for (let start = offset, n = 2 * field.column; n < halves.length; start += size, n += 2 * columns) {
    const upper = halves[n] ?? 0;
    const lower = orZero(halves[n + 1] ?? 0);
    if (signed) records[start] = (upper | lower) < 0 ? MINUS : PLUS;
    for (let k = 1, rest = Math.abs(lower) | 0; k <= digits; k++) {
      if (k === HALF_DIGITS + 1) rest = Math.abs(upper) | 0;
      const higher = (rest / 10) | 0;
      records[start + length - k] = ZERO + rest - 10 * higher;
      rest = higher;
    }
  }
  return firstMisfit(cells, columns, field);
};
