// A file of cells, opened at its header. HMD's columns are set apart by blanks.

import { type Row, tidy } from "../../readers/formats/delimited.js";
import { asText } from "../../readers/formats/numbers.js";
import { type CellReader, cellReader } from "../../readers/persons/cells.js";
import { ColumnQuestion } from "../../readers/persons/column-question.js";
import { rowConverter } from "../../readers/persons/convert.js";
import { openRows, type RowStream } from "../../readers/persons/stream.js";
import { InputError } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import { type CellColumns, cellColumnsOf, cellHeaderScore } from "./header.js";
import type { CellFileOptions } from "./options.js";

interface Opened {
  stream: RowStream;
  heads: string[];
  /** The line above the header that names HMD's kind of table. */
  title?: string;
}

export interface CellFile {
  file: string;
  reader: CellReader;
  title?: string;
  layout: CellColumns;
  headerLine: number;
  rows: Row[];
  notes: string[];
  place(line: number): string;
}

const HMD_TITLE: RegExp = /\((period |cohort )?(\d+x\d+|lexis)|last modified/i;

/** A row of one cell may have columns that are set apart by blanks. */
const splitAtBlanks = (cells: string[]): string[] => (cells.length === 1 ? at(cells, 0).split(" ") : cells);

/** Gives nothing if the file has no header of cells. */
export async function findHeader(file: string, options: CellFileOptions): Promise<Opened | undefined> {
  let title: string | undefined;
  let best = 0;
  let hasLooked = false;
  const score = (cells: string[]): number => {
    hasLooked = true;
    if (HMD_TITLE.test(cells.join())) title ??= cells.join(", ");
    const words = splitAtBlanks(cells);
    // A real delimiter wins over blanks.
    const found = Math.max(0, cellHeaderScore(words, options) - (words === cells ? 0 : 0.5));
    best = Math.max(best, found);
    return found;
  };
  try {
    const stream = await openRows(file, score, { ...options, keepsTotals: true });
    return { stream, heads: splitAtBlanks(stream.header.cells.map(tidy)), title };
  } catch (error) {
    if (hasLooked && best === 0) return undefined;
    throw error;
  }
}

export async function openCellFile(file: string, options: CellFileOptions): Promise<CellFile> {
  const { stream, title } = (await findHeader(file, options)) ?? {};
  if (!stream) {
    const remedy = `Name the columns as in sex,year,age,exposure,deaths, or with ${optionName("columns", { FIELD: "HEADER" })}`;
    throw new ColumnQuestion(file, `no header of cells was found. ${remedy}.`);
  }
  const { place, header } = stream;
  const all: Row[] = [header];
  for await (const batch of stream.rows()) for (const row of batch) all.push(row);
  const isBlankSeparated = header.cells.length === 1;
  for (const row of all) {
    if (row.isMisquoted) throw new InputError(place(row.line), "a quotation mark is not closed. Correct the line.");
    row.cells = isBlankSeparated ? tidy(row.cells.join(stream.delimiter)).split(" ") : row.cells.map(tidy);
  }
  const { line: headerLine, cells: heads } = header;
  const given = all.filter(({ cells }) => cells !== heads && cells.some(Boolean));
  const rows = (await rowConverter({ ...stream, rows: () => [given] }, header, options)?.(given)) ?? given;
  const layout = cellColumnsOf(place(headerLine), heads, options);
  if (rows.length === 0) throw new InputError(place(headerLine), "there are no rows below the header. Check the file.");
  // A cells.csv that goes by age alone has empty columns for both kinds of year.
  for (const key of ["birth_year", "year"] as const)
    if (layout.isOwn && rows.every(({ cells }) => !cells[layout.keys.get(key) ?? -1])) layout.keys.delete(key);
  // A cells.csv has an apostrophe before each text that a spreadsheet would run.
  const unmarked = (cell: string): string => (asText(cell.slice(1)) === cell ? cell.slice(1) : cell);
  if (layout.isOwn)
    for (const { cells } of rows) for (const column of layout.by) cells[column] = unmarked(cells[column] ?? "");

  const figures = layout.blocks.flatMap((block) => [...block.figures.values()].map((c) => [c, "amount"] as const));
  const reader = cellReader({ ...stream, rows: () => [rows] }, [[layout.keys.get("sex"), "sex"], ...figures], options);
  await reader.settle(rows);
  return { file, reader, title, layout, headerLine, rows, notes: stream.notes(), place };
}
