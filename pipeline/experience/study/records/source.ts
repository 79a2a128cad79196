// A file of records, opened at its header.

import { looksLikeDate } from "../../../readers/formats/dates.js";
import type { Row } from "../../../readers/formats/delimited.js";
import { cellReader } from "../../../readers/persons/cells.js";
import { mappedRows } from "../../../readers/persons/convert.js";
import { fieldOfHead } from "../../../readers/persons/header.js";
import { openRows, type RowStream } from "../../../readers/persons/stream.js";
import { InputError, Refusal } from "../../../util/errors.js";
import { optionName } from "../../../util/option-names.js";
import type { StudyEvent } from "../../cells.js";
import { type Causes, exitCausesOf } from "./causes.js";
import { RECORD_FIELDS, type RecordColumns, recordColumnsOf } from "./columns.js";
import type { Fault } from "./policy.js";
import { type PolicyRecord, policyReader } from "./policy.js";
import { areDecimalYears, filledIn, mostly } from "./times.js";
import type { RecordOptions } from "./types.js";

export interface RecordSource {
  stream: RowStream;
  layout: RecordColumns;
  causes: Causes;
  /** Goes through the rows that are not blank, and gives their number. It can be called again. */
  each(visit: (policy: PolicyRecord | Fault, row: Row) => void, progress?: RecordOptions["progress"]): Promise<number>;
}

const recordScore =
  (options: RecordOptions) =>
  (cells: string[]): number =>
    cells.filter((cell) => fieldOfHead(RECORD_FIELDS, cell, options)).length;

const SAMPLE_ROWS: number = 2000;

/** The rows that show how the columns are written. */
async function firstRows(stream: RowStream): Promise<Row[]> {
  let rows: Row[] = [];
  for await (const batch of stream.rows()) {
    rows = rows.concat(batch);
    if (rows.length >= SAMPLE_ROWS) break;
  }
  return rows.slice(0, SAMPLE_ROWS);
}

/** Whether a column holds days of birth. Cells have none, whatever the other heads or a title suggest. */
export async function holdsBirths(file: string, options: RecordOptions): Promise<boolean> {
  try {
    const stream = await openRows(file, recordScore(options), options);
    const sample = await firstRows(stream);
    return stream.header.cells.some((head, c) => {
      const cells = fieldOfHead(RECORD_FIELDS, head, options) === "born" ? filledIn(sample, c) : [];
      return mostly(cells, looksLikeDate) || areDecimalYears(cells);
    });
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export async function openRecords(file: string, event: StudyEvent, options: RecordOptions): Promise<RecordSource> {
  const hint = `Name the columns sex,born,entry,exit,cause, or give ${optionName("columns", { FIELD: "HEADER" })}.`;
  const stream = await mappedRows(await openRows(file, recordScore(options), options, hint), options);
  const layout = recordColumnsOf(
    stream.header.cells,
    event,
    options,
    stream.place(stream.header.line),
    await firstRows(stream),
  );
  const causes = exitCausesOf(file, event, options.causes);
  const types = [...RECORD_FIELDS].map(([field, { type }]) => [layout.at[field], type] as const);
  const reader = cellReader(stream, types, options);
  const policyIn = policyReader(layout, reader, causes, event);
  const each: RecordSource["each"] = async (visit, progress) => {
    let read = 0;
    for await (const rows of stream.rows()) {
      await reader.settle(rows);
      for (const row of rows) {
        try {
          visit(policyIn(row), row);
        } catch (error) {
          throw error instanceof Refusal ? new InputError(stream.place(row.line), `${error.message}.`) : error;
        }
      }
      read += rows.length;
      progress?.(read);
    }
    return read;
  };
  return { stream, layout, causes, each };
}
