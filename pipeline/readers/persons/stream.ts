// A CSV file of any size, or a worksheet, row by row.

import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { parse } from "fast-csv";
import { LIMITS } from "../../model/limits.js";
import { asInputError, InputError } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { declaredDelimiter, type Row, tidy } from "../formats/delimited.js";
import { iconvFor, markedEncoding } from "../formats/encoding.js";
import { isWorkbook, lineOf } from "../formats/files.js";
import type { DecimalMark } from "../formats/numbers.js";

/** The first read must include the header. Later ones are small, which keeps garbage collection cheap. */
const FIRST_BYTES: number = 2 ** 16;
const LATER_BYTES: number = 2 ** 13;
/** The most lines that one row may span. */
const MOST_LINES: number = 100;
const LONGEST_ROW: number = 100 * LIMITS.columns;

/** How many of a row's cells are headers that the caller knows. */
export type HeaderScore = (cells: string[]) => number;

export interface RowOptions {
  encoding?: string;
  /** The worksheet, where several have a header. */
  sheet?: string;
  /** The mark in which a worksheet's numbers are spelt, so that they agree with its text cells. The default is a point. */
  decimal?: DecimalMark;
}

/** The rows of a file from its header on, as many at a time as one piece of the file holds. */
export interface RowBatches {
  /** The name of the worksheet, if the file is a workbook. */
  sheet?: string;
  delimiter: string;
  /** False where the file is in another encoding, or has a byte-order mark. */
  isPlainUtf8: boolean;
  batches(): AsyncGenerator<Row[]>;
}

export interface RowSource {
  sheet?: string;
  /** The rows below the header that are not blank. Each call reads them from the start. */
  rows(): AsyncIterable<Row[]> | Iterable<Row[]>;
  /** Names a line in a message. */
  place(line: number): string;
}

export interface RowStream extends RowSource, Omit<RowBatches, "batches"> {
  file: string;
  header: Row;
  /** The first batch of `rows`. */
  sample: Row[];
}

function* chunksOf(file: string, laterBytes: number = LATER_BYTES): Generator<Buffer> {
  try {
    if (!statSync(file).isFile())
      throw new InputError(file, "this is not a plain file. Name a CSV file or a workbook.");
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

/** The first umlaut may stand in the last row, so the whole file is looked at. */
function isAllUtf8(file: string): boolean {
  let rest: Buffer = Buffer.alloc(0);
  for (const chunk of chunksOf(file, FIRST_BYTES)) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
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
    if (text.includes("\0")) throw new InputError(file, "this is not a text file. Save it as CSV or xlsx.");
    // A CR at the very end may be the first half of a line end.
    const end = text.lastIndexOf("\n") + 1 || text.replace(/\r+$/, "").lastIndexOf("\r") + 1;
    if (end > 0) yield unified(text.slice(0, end));
    rest = text.slice(end);
    if (rest.length > LONGEST_ROW) throw new InputError(file, "a line is too long for a record. Save the file as CSV.");
  }
  const last = (rest + (decoder.end() ?? "")).replaceAll("\x1a", "");
  if (last) yield unified(`${last}\n`);
}

/** The rows of some lines, or nothing if their quotation marks make no sense. */
const parsed = (lines: readonly string[], delimiter: string): Promise<string[][] | undefined> =>
  new Promise((resolve) => {
    const rows: string[][] = [];
    parse({ delimiter })
      .on("data", (cells: string[]) => rows.push(cells))
      .on("end", () => resolve(rows))
      .on("error", () => resolve(undefined))
      .end(`${lines.join("\n")}\n`);
  });

const lineCount = (cells: readonly string[]): number =>
  cells.reduce((lines, cell) => (cell.includes("\n") ? lines + cell.split("\n").length - 1 : lines), 1);
const hasOddQuotes = (text: string): boolean => text.split('"').length % 2 === 0;

/** This gives what `split` gives, and is quicker on short lines. */
function cellsOf(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = line.indexOf(delimiter); end >= 0; end = line.indexOf(delimiter, start)) {
    cells.push(line.slice(start, end));
    start = end + delimiter.length;
  }
  cells.push(line.slice(start));
  return cells;
}

/** Splits pieces of whole lines into rows. A quoted cell may hold line ends, and so run on into the next piece. */
async function* rowsOf(pieces: AsyncIterable<string>, delimiter: string, firstLine: number): AsyncGenerator<Row[]> {
  let line = firstLine;
  let waiting: string[] = [];
  const rowOf = (cells: string[], isMisquoted?: boolean): Row => {
    const row = { line, cells, isMisquoted };
    line += lineCount(cells);
    return row;
  };
  /** Parses row by row, so that a stray quotation mark spoils only its own row. */
  async function oneByOne(isLast: boolean): Promise<Row[]> {
    const rows: Row[] = [];
    for (let text = waiting[0]; text !== undefined; text = waiting[0]) {
      let [cells] = text.includes('"') ? ((await parsed([text], delimiter)) ?? []) : [text.split(delimiter)];
      if (!cells && hasOddQuotes(text)) {
        const end = waiting.slice(1, MOST_LINES).findIndex(hasOddQuotes);
        if (end < 0 && !isLast && waiting.length < MOST_LINES) break;
        if (end >= 0) [cells] = (await parsed(waiting.slice(0, end + 2), delimiter)) ?? [];
      }
      waiting = waiting.slice(cells ? lineCount(cells) : 1);
      rows.push(rowOf(cells ?? text.split(delimiter), !cells));
    }
    return rows;
  }
  for await (const text of pieces) {
    const lines = [...waiting, ...text.split("\n").slice(0, -1)];
    // Most pieces have no quotation mark, and splitting them takes a tenth of the parser's time.
    const rows =
      waiting.length === 0 && !text.includes('"')
        ? lines.map((each) => cellsOf(each, delimiter))
        : await parsed(lines, delimiter);
    waiting = rows ? [] : lines;
    yield rows ? rows.map((cells) => rowOf(cells)) : await oneByOne(false);
  }
  yield await oneByOne(true);
}

async function textRows(
  file: string,
  head: Buffer,
  score: HeaderScore,
  encoding?: string,
): Promise<RowBatches | undefined> {
  const marked = markedEncoding(head);
  const name = marked ?? encoding ?? (isAllUtf8(file) ? "utf-8" : "windows-1252");
  const lines = ((await firstOf(linesOf(file, name))) ?? "").replace(/^\uFEFF+/, "").split("\n");
  const declared = declaredDelimiter(lines[0] ?? "");
  const tries = lines.slice(0, 30).flatMap((text, n) =>
    (declared ? [declared] : [",", ";", "\t", "|"]).map((delimiter) => ({
      n,
      delimiter,
      found: score(text.split(delimiter).map((cell) => tidy(cell.replaceAll('"', "")))),
    })),
  );
  const { n, delimiter, found } = tries.reduce((a, b) => (b.found > a.found ? b : a));
  if (found === 0) return undefined;
  async function* fromHeader(): AsyncGenerator<string> {
    let piece = 0;
    for await (const text of linesOf(file, name)) yield piece++ === 0 ? lines.slice(n).join("\n") : text;
  }
  return { delimiter, isPlainUtf8: name === "utf-8" && !marked, batches: () => rowsOf(fromHeader(), delimiter, n + 1) };
}

/** Leaving the loop closes the file. */
async function firstOf<T>(items: AsyncIterable<T>, isWanted: (item: T) => boolean = Boolean): Promise<T | undefined> {
  for await (const item of items) if (isWanted(item)) return item;
  return undefined;
}

/** Opens a file at its header: the row among the first ones in which `score` finds most. */
export async function openRows(
  file: string,
  score: HeaderScore,
  options: RowOptions = {},
  ifNoHeader: string = "Name the columns like the terms of a contract, as in sex,born,age.",
): Promise<RowStream> {
  const [head = Buffer.alloc(0)] = chunksOf(file);
  if (options.sheet !== undefined && !isWorkbook(head))
    throw new InputError(file, `this is not a workbook. Leave out ${optionName("sheet")}.`);
  const found = isWorkbook(head)
    ? (await import("./worksheet.js")).workbookRows(file, score, options)
    : await textRows(file, head, score, options.encoding);
  const [header, ...below] = (found && (await firstOf(found.batches(), ({ length }) => length > 0))) ?? [];
  if (!found || !header) throw new InputError(file, `no header was found. ${ifNoHeader}`);
  const { batches, ...format } = found;
  const isFilled = ({ line, cells }: Row): boolean => line > header.line && cells.some((cell) => cell.trim());
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const batch of batches()) yield batch.filter(isFilled);
  }
  const place = (line: number): string => lineOf(file, line, format.sheet);
  return { ...format, file, header, sample: below.filter(isFilled), rows, place };
}

/** Whether a row has a cell for each head, and none beyond. Empty heads at the end need no cells. */
export const fitsHeader = ({ cells }: Row, heads: readonly string[]): boolean =>
  cells.length === heads.length ||
  !(cells.length < heads.length ? heads.slice(cells.length) : cells.slice(heads.length)).some((text) => text.trim());
