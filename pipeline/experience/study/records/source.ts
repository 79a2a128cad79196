// A file of records, opened at its header.
import type { Row } from "../../../readers/formats/delimited.js";
import { lineOf } from "../../../readers/formats/files.js";
import { openRows, type RowStream } from "../../../readers/persons/stream.js";
import { InputError } from "../../../util/errors.js";
import type { StudyEvent } from "../../cells.js";
import { type Causes, exitCausesOf } from "./causes.js";
import { headerScore, layoutOf, type RecordColumns } from "./columns.js";
import { type Fault, type PolicyRecord, policyReader } from "./policy.js";
import type { RecordOptions } from "./types.js";

export interface RecordSource {
  stream: RowStream;
  layout: RecordColumns;
  causes: Causes;
  /** Goes through the rows that are not blank, and gives their number. It can be called again. */
  each(visit: (policy: PolicyRecord | Fault, row: Row) => void, progress?: RecordOptions["progress"]): Promise<number>;
}

async function headerOf(stream: RowStream): Promise<Row> {
  for await (const [first] of stream.batches) if (first) return first;
  throw new InputError(stream.file, "there is no header. Name the columns sex,born,entry,exit,cause.");
}

export async function openRecords(file: string, event: StudyEvent, options: RecordOptions): Promise<RecordSource> {
  const hint = "Name the columns sex,born,entry,exit,cause, or give --column FIELD=HEADER.";
  const stream = await openRows(file, (cells) => headerScore(cells, options), options, hint);
  const header = await headerOf(stream);
  const layout = layoutOf(header.cells, event, options, lineOf(file, header.line, stream.sheet));
  const causes = exitCausesOf(file, event, options.causes);
  const reader = policyReader(stream, layout, causes, options);
  const isBlank = ({ cells }: Row): boolean => !cells.some((cell) => cell.trim());
  return {
    stream,
    layout,
    causes,
    async each(visit, progress) {
      let read = 0;
      for await (const batch of stream.again()) {
        const rows = batch.filter((row) => row.line > header.line && !isBlank(row));
        await reader.settle(rows);
        for (const row of rows) visit(reader.read(row), row);
        read += rows.length;
        progress?.(read);
      }
      return read;
    },
  };
}
