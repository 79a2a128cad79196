// The lines of a CSV file as rows of cells, from its header on.

import { parse } from "fast-csv";
import { declaredDelimiter, hasOddQuotes, type Row, unquoted } from "../formats/delimited.js";
import { markedEncoding, namesUtf8 } from "../formats/encoding.js";
import { HEADER_ROWS, type HeaderScore } from "./head-rows.js";
import type { RowBatches } from "./stream.js";
import { linesOf, unmarkedEncoding } from "./text-lines.js";

/** The most lines that one row may span. */
const MOST_LINES: number = 100;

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

/** Whether two stray quotation marks made one row of lines that are whole rows by themselves. */
const holdsRows = (lines: readonly string[], delimiter: string, width: number): boolean =>
  lines.filter((text) => cellsOf(text, delimiter).length >= Math.max(2, width)).length > 1;

/**
 * Splits pieces of whole lines into rows. A quoted cell may hold line ends, and so run on into the next piece.
 * `width` is the number of heads, once the header is known.
 */
async function* rowsOf(
  pieces: AsyncIterable<string> | Iterable<string>,
  delimiter: string,
  firstLine: number,
  width?: number,
): AsyncGenerator<Row[]> {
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
      const plain = cellsOf(text, delimiter);
      let [cells] = text.includes('"') ? ((await parsed([text], delimiter)) ?? []) : [plain];
      if (!cells && hasOddQuotes(text)) {
        const end = waiting.slice(1, MOST_LINES).findIndex(hasOddQuotes);
        if (end < 0 && !isLast && waiting.length < MOST_LINES) break;
        const lines = waiting.slice(0, end + 2);
        if (end >= 0) [cells] = (await parsed(lines, delimiter)) ?? [];
        // Between whole rows, a quotation mark is a character like any other.
        if (cells && holdsRows(lines, delimiter, width ?? cells.length)) cells = plain;
      }
      waiting = waiting.slice(cells ? lineCount(cells) : 1);
      rows.push(rowOf(cells ?? plain, !cells));
    }
    return rows;
  }
  /** Gives nothing where the lines must be parsed one by one. */
  async function allAtOnce(lines: readonly string[]): Promise<string[][] | undefined> {
    const rows = await parsed(lines, delimiter);
    let end = 0;
    for (const cells of rows?.length === lines.length ? [] : (rows ?? [])) {
      const start = end;
      end += lineCount(cells);
      if (holdsRows(lines.slice(start, end), delimiter, width ?? cells.length)) return undefined;
    }
    return rows;
  }
  for await (const text of pieces) {
    const own = text.split("\n");
    own.pop();
    // Most pieces have no quotation mark, and splitting them takes a tenth of the parser's time.
    if (waiting.length === 0 && !text.includes('"')) {
      yield own.map((each) => ({ line: line++, cells: cellsOf(each, delimiter), isMisquoted: undefined }));
      continue;
    }
    const lines = [...waiting, ...own];
    const rows = await allAtOnce(lines);
    waiting = rows ? [] : lines;
    yield rows ? rows.map((cells) => rowOf(cells)) : await oneByOne(false);
  }
  yield await oneByOne(true);
}

interface HeaderFound {
  delimiter: string;
  found: number;
  header: Row;
  above?: Row;
}

/** The row and the delimiter with which `score` finds most. Of two that are as good, the earlier row is taken. */
async function headerIn(lines: readonly string[], score: HeaderScore): Promise<HeaderFound | undefined> {
  const declared = declaredDelimiter(lines[0] ?? "");
  const text = `${lines.slice(0, MOST_LINES).join("\n")}\n`;
  const tries: HeaderFound[] = [];
  for (const delimiter of declared ? [declared] : [",", ";", "\t", "|"]) {
    if (tries.length > 0 && !text.includes(delimiter)) continue;
    const rows: Row[] = [];
    for await (const batch of rowsOf([text], delimiter, 1)) rows.push(...batch);
    for (const [n, header] of rows.slice(0, HEADER_ROWS).entries()) {
      const found = score(header.cells.map(unquoted));
      tries.push({ delimiter, found, header, above: rows[n - 1] });
    }
  }
  return tries.filter(({ found }) => found > 0).sort((a, b) => b.found - a.found || a.header.line - b.header.line)[0];
}

/** Gives nothing if the file has no header. `head` is its first bytes. */
export async function textRows(
  file: string,
  head: Buffer,
  score: HeaderScore,
  encoding?: string,
): Promise<RowBatches | undefined> {
  const marked = markedEncoding(head);
  const name = marked ?? encoding ?? unmarkedEncoding(file);
  const lines = ((await firstOf(linesOf(file, name))) ?? "").replace(/^\uFEFF+/, "").split("\n");
  const found = await headerIn(lines, score);
  if (!found) return undefined;
  const { delimiter, header, above } = found;
  const width = header.cells.length - (header.cells.at(-1) ? 0 : 1);
  async function* fromHeader(): AsyncGenerator<string> {
    let piece = 0;
    for await (const text of linesOf(file, name)) yield piece++ === 0 ? lines.slice(header.line - 1).join("\n") : text;
  }
  const batches = (): AsyncGenerator<Row[]> => rowsOf(fromHeader(), delimiter, header.line, width);
  return { delimiter, isPlainUtf8: namesUtf8(name) && !marked, above, batches };
}

/** The first wanted item. Leaving the loop early closes the file behind the items. */
export async function firstOf<T>(
  items: AsyncIterable<T>,
  isWanted: (item: T) => boolean = Boolean,
): Promise<T | undefined> {
  for await (const item of items) if (isWanted(item)) return item;
  return undefined;
}
