// Columns that are kept for long. A portfolio needs thousands, and V8 lets its heap grow to four times what is in use.
// So their digits lie outside the heap, where they also take half the room.
import { abs, type Fixed, max } from "./fixed.js";

export interface PackedColumn {
  length: number;
  /** Each value takes `width` words, the highest first. Only the highest word has a sign. */
  width: number;
  words: BigInt64Array;
}

const WORD_BITS: bigint = 63n;
const WORD_MASK: bigint = (1n << WORD_BITS) - 1n;
let bytes: number = 0;

/** The bytes of all columns packed so far. A cache watches this to know when to drop its columns. */
export const packedBytes = (): number => bytes;

/** The values as one block of words, with none of their digits lost. */
export function packed(values: readonly Fixed[]): PackedColumn {
  const bits = values.map(abs).reduce(max, 0n).toString(2).length;
  const width = Math.ceil(bits / Number(WORD_BITS));
  const words = new BigInt64Array(values.length * width);
  values.forEach((value, index) => {
    let rest = value;
    for (let n = width - 1; n > 0; n--, rest >>= WORD_BITS) words[index * width + n] = rest & WORD_MASK;
    words[index * width] = rest;
  });
  bytes += words.byteLength;
  return { length: values.length, width, words };
}

/** The value at an index that must exist, with every digit that it had. */
export function packedValueAt({ length, width, words }: PackedColumn, index: number): Fixed {
  const first = index * width;
  let value = words[first];
  if (value === undefined) throw new RangeError(`no element ${index} among ${length}`);
  for (let n = 1; n < width; n++) value = (value << WORD_BITS) | (words[first + n] ?? 0n);
  return value;
}

/** The value at an index, or 0 past the last age. */
export const valueOrZero = (column: PackedColumn, index: number): Fixed =>
  index < column.length ? packedValueAt(column, index) : 0n;
