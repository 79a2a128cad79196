// A delivered workbook is a zip archive (PKWARE's APPNOTE, 4.3).
import { crc32, inflateRawSync } from "node:zlib";
import { refuse } from "../common.js";

const [LOCAL, DESCRIPTOR, ENTRY, END] = [0x04034b50, 0x08074b50, 0x02014b50, 0x06054b50] as const;
const DEFLATED: number = 8;
/** This flag marks a part whose CRC-32 and sizes stand after it. */
const SIZES_FOLLOW: number = 8;
/** The limit is far more than the largest sheet that a table can have. */
const LARGEST_PART: number = 2 ** 26;

/** A part is unpacked, and compared with its CRC-32, only when it is asked for. */
export function partsOf(path: string, zip: Buffer): Map<string, () => Buffer> {
  const damaged = (what: string): never => refuse(path, `${what} is damaged`);
  const field = (at: number, length: number): number =>
    at >= 0 && at + length <= zip.length ? zip.readUIntLE(at, length) : damaged("the archive");

  function unpack(name: string, entry: number): Buffer {
    const local = field(entry + 42, 4);
    const nameEnd = local + 30 + field(local + 26, 2);
    const start = nameEnd + field(local + 28, 2);
    const stop = start + field(entry + 20, 4);
    // A program may go by the directory or by what stands around the part, so both must say the same.
    const isConsistent =
      field(local, 4) === LOCAL &&
      field(entry + 10, 2) === DEFLATED &&
      field(local + 6, 4) === (field(entry + 8, 4) | SIZES_FOLLOW) &&
      zip.toString("utf8", local + 30, nameEnd) === name &&
      field(stop, 4) === DESCRIPTOR &&
      zip.subarray(stop + 4, stop + 16).equals(zip.subarray(entry + 16, entry + 28));
    if (!isConsistent) damaged(name);
    let part: Buffer;
    try {
      part = inflateRawSync(zip.subarray(start, stop), { maxOutputLength: LARGEST_PART });
    } catch {
      return damaged(name);
    }
    return crc32(part) === field(entry + 16, 4) && part.length === field(entry + 24, 4) ? part : damaged(name);
  }

  const end = zip.length - 22;
  if (field(end, 4) !== END) damaged("the archive");
  const parts = new Map<string, () => Buffer>();
  let next = field(end + 16, 4);
  while (field(next, 4) === ENTRY) {
    const entry = next;
    const nameEnd = entry + 46 + field(entry + 28, 2);
    const name = zip.toString("utf8", entry + 46, nameEnd);
    if (parts.has(name)) refuse(path, `it has ${name} twice`);
    parts.set(name, () => unpack(name, entry));
    next = nameEnd + field(entry + 30, 2) + field(entry + 32, 2);
  }
  return next === end && parts.size === field(end + 10, 2) ? parts : damaged("the archive");
}
