// A CSV file of any size, row by row.
import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { parse } from "fast-csv";
import { explain, InputError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { declaredDelimiter, type Row, tidy } from "./delimited.js";
import { iconvFor, markedEncoding } from "./encoding.js";
import { lineOf } from "./files.js";
import { isZip, refuseOldWorkbook } from "./read.js";

/** The first piece must reach the header. The others are small, so that their rows are gone before the next collection. */
const FIRST_BYTES: number = 2 ** 16;
const LATER_BYTES: number = 2 ** 13;
const LONGEST_ROW: number = 100 * LIMITS.columns;

export interface RowStream {
  delimiter: string;
  /** False where the file is in another encoding, or has a byte-order mark. */
  isPlainUtf8: boolean;
  /** The header first, then the rows below it, as many at a time as one piece of the file holds. */
  batches: AsyncGenerator<Row[]>;
}

function* chunksOf(file: string): Generator<Buffer> {
  try {
    if (!statSync(file).isFile()) throw new InputError(file, "this is not a plain file. Name a CSV file.");
    const descriptor = openSync(file, "r");
    try {
      for (let size = FIRST_BYTES; ; size = LATER_BYTES) {
        const buffer = Buffer.allocUnsafe(size);
        const length = readSync(descriptor, buffer);
        if (length === 0) return;
        yield buffer.subarray(0, length);
      }
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw explain(error, file);
  }
}

/** The first umlaut may stand in the last row, so the whole file is looked at. */
function isAllUtf8(file: string): boolean {
  let rest: Buffer = Buffer.alloc(0);
  for (const chunk of chunksOf(file)) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.findLastIndex((byte) => byte < 0x80) + 1;
    if (!isUtf8(bytes.subarray(0, end))) return false;
    rest = bytes.subarray(end);
    if (rest.length > LONGEST_ROW) return false;
  }
  return isUtf8(rest);
}

/** The text in pieces of whole lines, with LF line ends. */
async function* linesOf(file: string, encoding: string): AsyncGenerator<string> {
  const decoder = (await iconvFor(file, encoding)).getDecoder(encoding);
  const unified = (text: string): string => (text.includes("\r") ? text.replace(/\r+\n?/g, "\n") : text);
  let rest = "";
  for (const chunk of chunksOf(file)) {
    const text = rest + decoder.write(chunk);
    if (text.includes("\0")) throw new InputError(file, "this is not a text file. Save the contracts as CSV.");
    // A CR at the very end may be the first half of a line end.
    const end = text.lastIndexOf("\n") + 1 || text.replace(/\r+$/, "").lastIndexOf("\r") + 1;
    if (end > 0) yield unified(text.slice(0, end));
    rest = text.slice(end);
    if (rest.length > LONGEST_ROW)
      throw new InputError(file, "a line is too long for a contract. Save the file as CSV.");
  }
  const last = (rest + (decoder.end() ?? "")).replaceAll("\x1a", "");
  if (last) yield unified(`${last}\n`);
}

/** Splits pieces of whole lines into rows. A quoted cell may hold line ends, and so run on into the next piece. */
async function* rowsOf(
  file: string,
  pieces: AsyncIterable<string>,
  delimiter: string,
  firstLine: number,
): AsyncGenerator<Row[]> {
  let line = firstLine;
  let rows: Row[] = [];
  let waiting = 0;
  let fed = firstLine;
  const parser = parse({ delimiter }).on("error", () => {});
  parser.on("data", (cells: string[]) => {
    rows.push({ line, cells });
    line += cells.reduce((lines, cell) => (cell.includes("\n") ? lines + cell.split("\n").length - 1 : lines), 1);
  });
  const refuse = (text: string): InputError => {
    const stray = text.split("\n").findIndex((each) => each.split('"').length % 2 === 0);
    return new InputError(
      lineOf(file, line + Math.max(0, stray)),
      "a quotation mark here or soon after is not closed, or text follows it. Mend it.",
    );
  };
  for await (const text of pieces) {
    const before = line;
    const lines = text.split("\n").slice(0, -1);
    fed += lines.length;
    // Most pieces have no quotation mark, and splitting them takes a tenth of the parser's time.
    if (line + lines.length === fed && !text.includes('"')) {
      yield lines.map((each) => ({ line: line++, cells: each.split(delimiter) }));
      continue;
    }
    const failed = await new Promise((resolve) => parser.write(text, resolve));
    await new Promise(setImmediate);
    waiting = line === before ? waiting + text.length : 0;
    if (failed || waiting > LONGEST_ROW) throw refuse(failed && line === before ? text : "");
    yield rows;
    rows = [];
  }
  if (
    await new Promise((resolve) =>
      parser
        .on("end", () => resolve(false))
        .on("error", resolve)
        .end(),
    )
  )
    throw refuse("");
  yield rows;
}

/** Opens a file at its header: the line among the first ones in which `score` finds most. */
export async function openRows(
  file: string,
  score: (cells: string[]) => number,
  encoding?: string,
): Promise<RowStream> {
  const [head = Buffer.alloc(0)] = chunksOf(file);
  refuseOldWorkbook(file, head);
  if (isZip(head)) throw new InputError(file, "this is a workbook or an archive. Save the contracts as CSV.");
  const marked = markedEncoding(head);
  const name = marked ?? encoding ?? (isAllUtf8(file) ? "utf-8" : "windows-1252");
  const pieces = linesOf(file, name);
  const lines = (((await pieces.next()).value ?? "") as string).replace(/^\uFEFF+/, "").split("\n");
  const declared = declaredDelimiter(lines[0] ?? "");
  const tries = lines.slice(0, 30).flatMap((text, n) =>
    (declared ? [declared] : [",", ";", "\t", "|"]).map((delimiter) => ({
      ...{ n, delimiter, found: score(text.split(delimiter).map((cell) => tidy(cell.replaceAll('"', "")))) },
    })),
  );
  const best = tries.reduce((a, b) => (b.found > a.found ? b : a));
  if (best.found === 0)
    throw new InputError(file, "no header was found. Name the columns like the flags, as in sex,born,age.");
  async function* fromHeader(): AsyncGenerator<string> {
    yield lines.slice(best.n).join("\n");
    yield* pieces;
  }
  return {
    delimiter: best.delimiter,
    isPlainUtf8: name === "utf-8" && !marked,
    batches: rowsOf(file, fromHeader(), best.delimiter, best.n + 1),
  };
}
