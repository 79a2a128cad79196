// The bytes of a text file of any size, as pieces of whole lines.

import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { LIMITS } from "../../model/limits.js";
import { asInputError, InputError } from "../../util/errors.js";
import { hasUtf8Signs, iconvFor, mixedDecoder, namesUtf8 } from "../formats/encoding.js";
import { noteInput } from "../formats/run-files.js";

/** The first read must include the header. Later ones are small, which keeps garbage collection cheap. */
const FIRST_BYTES: number = 2 ** 16;
const LATER_BYTES: number = 2 ** 13;
const LONGEST_ROW: number = 100 * LIMITS.columns;

export function* chunksOf(file: string, laterBytes: number = LATER_BYTES): Generator<Buffer> {
  try {
    if (!statSync(file).isFile())
      throw new InputError(file, "this is not a plain file. Name a CSV file or a workbook.");
    noteInput(file);
    const descriptor = openSync(file, "r");
    try {
      for (let size = FIRST_BYTES; ; size = laterBytes) {
        const buffer = Buffer.allocUnsafe(size);
        const length = readSync(descriptor, buffer);
        if (length === 0) return;
        yield buffer.subarray(0, length);
      }
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw asInputError(error, file);
  }
}

/** UTF-8 in all or in part, or else Windows-1252. The first umlaut may stand in the last row, so all rows are looked at. */
export function unmarkedEncoding(file: string): string {
  let rest: Buffer = Buffer.alloc(0);
  let isValid = true;
  for (const chunk of chunksOf(file, FIRST_BYTES)) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    if (hasUtf8Signs(bytes)) return "utf-8";
    const end = bytes.findLastIndex((byte) => byte < 0x80) + 1;
    isValid &&= isUtf8(bytes.subarray(0, end));
    rest = bytes.subarray(end);
    if (rest.length > LONGEST_ROW) return "windows-1252";
  }
  return isValid && isUtf8(rest) ? "utf-8" : "windows-1252";
}

/** The text in pieces of whole lines, with LF line ends. */
export async function* linesOf(file: string, encoding: string): AsyncGenerator<string> {
  // UTF-8 is cut into lines byte by byte and decoded afterwards, so that no character is cut in two.
  const mixed = namesUtf8(encoding) ? await mixedDecoder(file) : undefined;
  const decoder = (await iconvFor(file, encoding)).getDecoder(mixed ? "binary" : encoding);
  const unified = (piece: string): string => {
    const text = mixed ? mixed(Buffer.from(piece, "latin1")) : piece;
    return text.includes("\r") ? text.replace(/\r+\n?/g, "\n") : text;
  };
  let rest = "";
  let isSmall: boolean | undefined;
  for (const chunk of chunksOf(file)) {
    // A small file is one piece, so that its last row helps to find the header even without a line end.
    isSmall ??= chunk.length < FIRST_BYTES;
    const text = rest + decoder.write(chunk);
    if (text.includes("\0")) throw new InputError(file, "this is not a text file. Save it as CSV or xlsx.");
    // A CR at the very end may be the first half of a line end.
    const end = isSmall ? 0 : Math.max(text.lastIndexOf("\n"), text.replace(/\r+$/, "").lastIndexOf("\r")) + 1;
    if (end > 0) yield unified(text.slice(0, end));
    rest = text.slice(end);
    if (rest.length > LONGEST_ROW) throw new InputError(file, "a line is too long for a record. Save the file as CSV.");
  }
  const last = (rest + (decoder.end() ?? "")).replaceAll("\x1a", "");
  if (last) yield unified(`${last}\n`);
}

/** A file of persons may be too large to hold in memory. */
export function sha256OfFile(file: string): string {
  const hash = createHash("sha256");
  for (const chunk of chunksOf(file, 2 ** 16)) hash.update(chunk);
  return hash.digest("hex");
}
