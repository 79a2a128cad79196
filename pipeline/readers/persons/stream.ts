// A CSV file of any size, or a worksheet, row by row.

import { InputError } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import type { Row } from "../formats/delimited.js";
import { isWorkbook, lineOf } from "../formats/files.js";
import type { DecimalMark } from "../formats/numbers.js";
import { bodyOf } from "./body-rows.js";
import { ColumnQuestion } from "./column-question.js";
import { type HeaderScore, headAround } from "./head-rows.js";
import { serialReader } from "./serial-dates.js";
import { chunksOf } from "./text-lines.js";
import { firstOf, textRows } from "./text-rows.js";

export interface RowOptions {
  encoding?: string;
  /** The worksheet, where several have a header. */
  sheet?: string;
  /** The mark in which a worksheet's numbers are spelt, so that they agree with its text cells. The default is a point. */
  decimal?: DecimalMark;
  /** The job tells rows of totals from the others by itself. */
  keepsTotals?: boolean;
}

/** The rows of a file from its header on, as many at a time as one piece of the file holds. */
export interface RowBatches {
  /** The name of the worksheet, if the file is a workbook. */
  sheet?: string;
  delimiter: string;
  /** False where the file is in another encoding, or has a byte-order mark. */
  isPlainUtf8: boolean;
  /** The row just above the header, which may hold the heads of groups. */
  above?: Row;
  /** The date that a workbook means by a count of days. */
  dateOfNumber?(serial: number): string | undefined;
  batches(): AsyncGenerator<Row[]>;
}

export interface RowSource {
  sheet?: string;
  /** The rows of persons below the header. Each call reads them from the start. */
  rows(): AsyncIterable<Row[]> | Iterable<Row[]>;
  /** Names a line in a message. */
  place(line: number): string;
  /** Turns a workbook's counts of days in these columns into dates. */
  readSerials?(batch: readonly Row[], columns: readonly number[]): void;
}

export interface RowStream extends RowSource, Pick<RowBatches, "delimiter" | "isPlainUtf8"> {
  file: string;
  header: Row;
  /** The first batch of `rows`. */
  sample: Row[];
  /** What the user should know of the layout, once all rows are read. A study's notes name no lines. */
  notes(withLines?: boolean): string[];
}

/** Opens a file at its header: the row among the first ones in which `score` finds most. */
export async function openRows(
  file: string,
  score: HeaderScore,
  options: RowOptions = {},
  ifNoHeader: string = "Name the columns like the terms of a contract, as in sex,born,age.",
): Promise<RowStream> {
  const [start = Buffer.alloc(0)] = chunksOf(file);
  if (options.sheet !== undefined && !isWorkbook(start))
    throw new InputError(file, `this is not a workbook. Leave out ${optionName("sheet")}.`);
  const found = isWorkbook(start)
    ? (await import("./worksheet.js")).workbookRows(file, score, options)
    : await textRows(file, start, score, options.encoding);
  const [first, ...below] = (found && (await firstOf(found.batches(), ({ length }) => length > 0))) ?? [];
  if (!found || !first) throw new ColumnQuestion(file, `no header was found. ${ifNoHeader}`);
  const { batches, above, dateOfNumber, ...format } = found;
  const head = headAround(above, first, below, score);
  const body = bodyOf(head, below, batches, options.keepsTotals);
  const place = (line: number): string => lineOf(file, line, format.sheet);
  const readSerials = dateOfNumber && serialReader(head.header, dateOfNumber);
  return { ...format, ...body, file, header: head.header, place, readSerials };
}

/** Whether a row has a cell for each head, and none beyond. Empty heads at the end need no cells. */
export const fitsHeader = ({ cells }: Row, heads: readonly string[]): boolean =>
  cells.length === heads.length ||
  !(cells.length < heads.length ? heads.slice(cells.length) : cells.slice(heads.length)).some((text) => text.trim());
