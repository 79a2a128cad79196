// A file of cells, opened at its header. HMD's columns are set apart by blanks.
import { type Row, tidy } from "../../readers/formats/delimited.js";
import { lineOf } from "../../readers/formats/files.js";
import { asText } from "../../readers/formats/numbers.js";
import { personDecoder } from "../../readers/persons/codes.js";
import { openRows, type RowStream } from "../../readers/persons/stream.js";
import { InputError } from "../../util/errors.js";
import { type CellColumns, headerScore, layoutOf } from "./header.js";
import type { CellFileOptions } from "./options.js";

interface Opened {
  stream: RowStream;
  heads: string[];
  /** The line above the header that names HMD's kind of table. */
  title?: string;
}

export interface CellFile {
  file: string;
  isWorkbook: boolean;
  title?: string;
  layout: CellColumns;
  headerLine: number;
  rows: Row[];
  place(line: number): string;
}

const HMD_TITLE: RegExp = /\((period |cohort )?(\d+x\d+|lexis)|last modified/i;

/** Nothing, if the file has no header of cells. */
export async function findHeader(file: string, options: CellFileOptions): Promise<Opened | undefined> {
  let title: string | undefined;
  let heads: string[] = [];
  let best = 0;
  let hasLooked = false;
  const score = (cells: string[]): number => {
    hasLooked = true;
    if (HMD_TITLE.test(cells.join())) title ??= cells.join(", ");
    const words = cells.length === 1 ? (cells[0] ?? "").split(" ") : cells;
    // A real delimiter wins over blanks.
    const found = Math.max(0, headerScore(words, options.columns) - (words === cells ? 0 : 0.5));
    if (found > best) [best, heads] = [found, words];
    return found;
  };
  try {
    const stream = await openRows(file, score, options);
    return { stream, heads, title };
  } catch (error) {
    if (hasLooked && best === 0) return undefined;
    throw error;
  }
}

export async function openCellFile(file: string, options: CellFileOptions): Promise<CellFile> {
  const { stream, title } = (await findHeader(file, options)) ?? {};
  if (!stream) {
    const remedy = "Name the columns as in sex,year,age,exposure,deaths, or with --column FIELD=HEADER";
    throw new InputError(file, `no header of cells was found. ${remedy}.`);
  }
  const place = (line: number): string => lineOf(file, line, stream.sheet);
  const all: Row[] = [];
  for await (const batch of stream.batches) for (const row of batch) all.push(row);
  const isBlankSeparated = all[0]?.cells.length === 1;
  for (const row of all) {
    if (row.isMisquoted) throw new InputError(place(row.line), "a quotation mark is not closed. Correct the line.");
    row.cells = isBlankSeparated ? tidy(row.cells.join(stream.delimiter)).split(" ") : row.cells.map(tidy);
  }
  const { line: headerLine = 1, cells: heads = [] } = all[0] ?? {};
  const layout = layoutOf(place(headerLine), heads, options);
  const rows = all.filter(({ cells }) => cells.some(Boolean) && cells.some((cell, column) => cell !== heads[column]));
  if (rows.length === 0) throw new InputError(place(headerLine), "there are no rows below the header. Check the file.");
  // The cells.csv of cells by age alone has these two columns, and nothing in them.
  for (const key of ["birth_year", "year"] as const)
    if (layout.isOwn && rows.every(({ cells }) => !cells[layout.keys.get(key) ?? -1])) layout.keys.delete(key);
  // It also has an apostrophe before each text that a spreadsheet would run.
  const unmarked = (cell: string): string => (asText(cell.slice(1)) === cell ? cell.slice(1) : cell);
  if (layout.isOwn)
    for (const { cells } of rows) for (const column of layout.by) cells[column] = unmarked(cells[column] ?? "");

  const sexColumn = layout.keys.get("sex");
  const decoder = personDecoder(stream, { sexes: sexColumn === undefined ? [] : [sexColumn], dates: [] }, options);
  await decoder.settle(rows);
  if (options.sexCodes) for (const row of rows) row.cells = [...decoder.decoded(row.cells)];
  return { file, isWorkbook: stream.sheet !== undefined, title, layout, headerLine, rows, place };
}
