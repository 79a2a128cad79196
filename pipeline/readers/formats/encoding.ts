import { isAscii, isUtf8 } from "node:buffer";
import { InputError, quote } from "../../util/errors.js";

/** The encoding that the first bytes give away: by a byte-order mark, or by the zeros that UTF-16 puts beside ASCII. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const head = bytes.toString("hex", 0, 4);
  if (head.startsWith("efbbbf")) return "utf-8";
  if (head === "fffe0000") return "utf-32le";
  if (head === "0000feff") return "utf-32be";
  if (head.startsWith("fffe")) return "utf-16le";
  if (head.startsWith("feff")) return "utf-16be";
  const sample = bytes.subarray(0, 400);
  const zeros = (parity: number): number => sample.filter((byte, n) => byte === 0 && n % 2 === parity).length;
  if (zeros(1) > sample.length / 4) return "utf-16le";
  return zeros(0) > sample.length / 4 ? "utf-16be" : undefined;
}

/** The UTF-8 of an umlaut, a dash, ‰ or €, seen byte by byte. No text in Windows-1252 has these sequences. */
const UTF8_SIGNS = /\xc3[\x84\x96\x9c\x9f\xa4\xb6\xbc]|\xe2\x80[\x90-\xb1]|\xe2\x82\xac/;

export const hasUtf8Signs = (bytes: Buffer): boolean => !isAscii(bytes) && UTF8_SIGNS.test(bytes.toString("latin1"));

/** Decodes UTF-8 into which another program may have written Windows-1252, by judging each run of bytes beyond ASCII alone. */
export async function mixedDecoder(file: string): Promise<(bytes: Buffer) => string> {
  const iconv = await iconvFor(file, "windows-1252");
  const decodeRun = (run: string): string => {
    const part = Buffer.from(run, "latin1");
    return isUtf8(part) ? part.toString("utf8") : iconv.decode(part, "windows-1252");
  };
  return (bytes) =>
    isUtf8(bytes) ? bytes.toString("utf8") : bytes.toString("latin1").replace(/[\x80-\xff]+/g, decodeRun);
}

export const namesUtf8 = (encoding: string): boolean => /^utf-?8$/i.test(encoding);

/** Without a mark or the user's word, a file that has no UTF-8 in it is Windows-1252, as German Excel saves it. */
export const encodingOf = (bytes: Buffer, given?: string): string =>
  markedEncoding(bytes) ?? given ?? (isUtf8(bytes) || hasUtf8Signs(bytes) ? "utf-8" : "windows-1252");

async function decode(file: string, bytes: Buffer, encoding: string): Promise<string> {
  if (!namesUtf8(encoding)) return (await iconvFor(file, encoding)).decode(bytes, encoding);
  return isUtf8(bytes) ? bytes.toString("utf8") : (await mixedDecoder(file))(bytes);
}

/** A file's text, with LF line ends. */
export async function decodeText(file: string, bytes: Buffer, encoding?: string): Promise<string> {
  const text = await decode(file, bytes, encodingOf(bytes, encoding));
  if (text.includes("\0")) throw new InputError(file, "this is not a text file. Save the table as CSV or xlsx.");
  const unmarked = text.replace(/^\uFEFF+/, "").replace(/\r+\n?/g, "\n");
  // Old DOS programs end a text file with Ctrl-Z.
  return unmarked.endsWith("\x1a") ? unmarked.slice(0, -1) : unmarked;
}

export async function iconvFor(file: string, encoding: string): Promise<typeof import("iconv-lite")> {
  const { default: iconv } = await import("iconv-lite");
  if (iconv.encodingExists(String(encoding))) return iconv;
  throw new InputError(file, `the encoding ${quote(encoding)} is unknown. Try utf-8, windows-1252, cp850 or macroman.`);
}
