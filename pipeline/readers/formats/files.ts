import { readFileSync, statSync } from "node:fs";
import { LIMITS } from "../../model/limits.js";
import { asInputError, InputError } from "../../util/errors.js";
import { noteInput } from "./run-files.js";

export const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MB`;

/** A user's file, whole, within the size limit. */
export function readInput(file: string, ifTooLarge: string = "Save the table in a file of its own"): Buffer {
  noteInput(file);
  try {
    const stats = statSync(file);
    if (stats.isCharacterDevice() || stats.isBlockDevice())
      throw new InputError(file, "this is a device. Name a file.");
    const bytes = stats.size <= LIMITS.fileBytes ? readFileSync(file) : undefined;
    if (bytes && bytes.length <= LIMITS.fileBytes) return bytes;
    const limit = megabytes(LIMITS.fileBytes);
    throw new InputError(file, `the file is larger than the limit of ${limit}. ${ifTooLarge}.`);
  } catch (error) {
    throw asInputError(error, file);
  }
}

export const isZip = (bytes: Buffer): boolean => bytes.toString("latin1", 0, 4) === "PK\x03\x04";

/** A zip archive, or the compound file that holds an .xls or an encrypted workbook. */
export const isWorkbook = (bytes: Buffer): boolean => isZip(bytes) || bytes.toString("hex", 0, 4) === "d0cf11e0";

export const placeOfSheet = (file: string, sheet?: string): string =>
  sheet === undefined ? file : `${file}, sheet "${sheet}"`;

export const lineOf = (file: string, line: number, sheet?: string): string =>
  `${placeOfSheet(file, sheet)}, ${sheet === undefined ? "line" : "row"} ${line}`;
