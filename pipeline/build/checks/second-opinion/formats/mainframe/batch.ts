// A batch is a run of records that are read together.
import { quote } from "../../../../../util/errors.js";
import { cellText, type Numbers, refuse } from "../common.js";
import { type Characters, decode, encode } from "./characters.js";
import type { Copybook, Field } from "./copybook.js";
import { type Block, firstWrongBytes, firstWrongNumber, numberText, viewOf } from "./fields.js";

export interface Batch {
  block: Block;
  characters: Characters;
  /** The place names the file and the record. */
  placeOf(row: number): string;
}

export const stop = (batch: Batch, row: number, problem: string): never => refuse(batch.placeOf(row), problem);

export function bytesAt({ block }: Batch, row: number, { offset, length }: Pick<Field, "offset" | "length">): Buffer {
  const start = row * block.stride + offset;
  return block.bytes.subarray(start, start + length);
}

export const shown = (batch: Batch, row: number, field: Field): string =>
  field.usage === "text"
    ? JSON.stringify(decode(bytesAt(batch, row, field), batch.characters).replace(/ +$/, ""))
    : numberText(bytesAt(batch, row, field), field);

export function wrong(batch: Batch, row: number, field: Field, due: string): never {
  const bytes = `bytes ${field.offset + 1} to ${field.offset + field.length}`;
  return stop(batch, row, `${field.name} in ${bytes} is ${shown(batch, row, field)}, but ${due} is right`);
}

export function textBytes(book: Copybook, field: Field, text: string, characters: Characters): DataView {
  const bytes = encode(text.padEnd(field.length), characters);
  if (bytes?.length !== field.length) refuse(book.path, `${field.name} cannot hold ${quote(text)}`);
  return viewOf(bytes);
}

/** Each record must have this text, which is given with its bytes. */
export function holdText(batch: Batch, field: Field, text: string, bytes: DataView): void {
  const row = firstWrongBytes(batch.block, field.offset, bytes);
  if (row >= 0) wrong(batch, row, field, text ? quote(text) : "blank");
}

export function holdNumbers(batch: Batch, field: Field, due: Numbers): void {
  const row = firstWrongNumber(batch.block, field, due);
  if (row >= 0) wrong(batch, row, field, cellText(due, row) || "0, for an empty cell,");
}
