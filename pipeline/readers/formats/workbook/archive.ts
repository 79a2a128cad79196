// The zip archive around an .xlsx or .ods workbook.
import { crc32 } from "node:zlib";
import { type Unzipped, unzipSync } from "fflate";
import { LIMITS } from "../../../model/limits.js";
import { InputError } from "../../../util/errors.js";
import { megabytes } from "../files.js";

export const damaged = (file: string): InputError =>
  new InputError(file, "the workbook is damaged or cut off. Fetch it again, or open it and save it anew.");

export const locked = (file: string): InputError =>
  new InputError(file, "the workbook has a password. Open it, and save a copy without one.");

/** Runs a parser of bytes. Its errors have no class of their own, so as little as possible of our code runs in here. */
export function parsing<T>(file: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(file);
  }
}

/** In a field of four bytes, this says that the number stands in a ZIP64 record. */
const SEE_ZIP64: number = 0xffffffff;

/** The CRC-32 that the archive's directory gives for each part. fflate neither checks it nor hands it out. */
function checksumsOf(file: string, bytes: Buffer): Map<string, number> {
  const checksums = new Map<string, number>();
  let entry = bytes.readUInt32LE(bytes.lastIndexOf("PK\x05\x06") + 16);
  if (entry === SEE_ZIP64) entry = bytes.readUInt32LE(bytes.lastIndexOf("PK\x06\x06") + 48);
  while (bytes.toString("latin1", entry, entry + 4) === "PK\x01\x02") {
    const field = (offset: number): number => bytes.readUInt16LE(entry + offset);
    const nameAt = (start: number): string => bytes.toString("utf8", start, start + field(28));
    const part = bytes.readUInt32LE(entry + 42);
    // No checksum covers a name, but each is stored twice.
    if (part !== SEE_ZIP64 && nameAt(part + 30) !== nameAt(entry + 46)) throw damaged(file);
    if (field(8) & 1) throw locked(file);
    checksums.set(nameAt(entry + 46), bytes.readUInt32LE(entry + 16));
    entry += 46 + field(28) + field(30) + field(32);
  }
  if (!bytes.toString("latin1", entry, entry + 4).match(/^PK/)) throw damaged(file);
  return checksums;
}

/** The parts whose names are `wanted`. None is unpacked past the size that it declares, so these sizes bound the memory. */
export function unpack(file: string, bytes: Buffer, wanted: RegExp): Unzipped {
  const checksums = parsing(file, () => checksumsOf(file, bytes));
  let total = 0;
  const parts = parsing(file, () =>
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        if (!checksums.has(name) && wanted.test(name)) throw damaged(file);
        total += wanted.test(name) ? originalSize : 0;
        if (total <= LIMITS.unpackedBytes) return wanted.test(name);
        const limit = megabytes(LIMITS.unpackedBytes);
        throw new InputError(file, `the workbook unpacks to more than ${limit}. Save the sheet as CSV.`);
      },
    }),
  );
  for (const [name, checksum] of checksums) {
    const part = parts[name];
    if (wanted.test(name) && (!part || crc32(part) !== checksum))
      throw new InputError(file, `the workbook is damaged: the CRC-32 of ${name} is wrong. Fetch it again.`);
  }
  return parts;
}
