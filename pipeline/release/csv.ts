import type { Column, Dataset, DatasetKey } from "../model/dataset.js";
import type { CsvDialect } from "../model/manifest.js";
import { InputError, quote } from "../util/errors.js";
import { parseRows, spellRows } from "./csv-cells.js";

// A release's CSV holds only names and numbers and is never quoted. fast-csv, which reads users' text,
// would take several times as long as the whole build over these millions of cells.

const MARKS: Record<CsvDialect, { separator: string; point: string }> = {
  standard: { separator: ",", point: "." },
  german: { separator: ";", point: "," },
};

/** `write` must be done with the bytes when it returns. */
export function writeCsv(dataset: Dataset, dialect: CsvDialect, write: (bytes: Buffer) => void): void {
  const { columns } = dataset;
  const marks = MARKS[dialect];
  spellRows(columns.map(({ name }) => name).join(marks.separator), dataset, { ...marks, columns }, write);
}

/** Reads a release's CSV in either dialect, and insists on exactly the given columns and places. */
export function parseCsv(file: string, bytes: Buffer, key: DatasetKey, columns: readonly Column[]): Dataset {
  const headerEnd = bytes.includes("\n") ? bytes.indexOf("\n") : bytes.length;
  const header = bytes.toString("latin1", 0, headerEnd);
  const marks = MARKS[header.includes(";") ? "german" : "standard"];
  const names = columns.map(({ name }) => name).join(marks.separator);
  const refusal = (line: number, problem: string): InputError =>
    new InputError(`${file}, line ${line}`, `${problem}. Restore the file, or build the release again.`);
  if (header !== names) throw refusal(1, `the header is ${quote(header)}, not ${quote(names)}`);
  const parsed = parseRows(bytes, headerEnd + 1, { ...marks, columns });
  if (typeof parsed !== "number") return { key, columns, ...parsed };
  const line = parsed + 2;
  const lines = bytes.toString("latin1").split("\n");
  const problem = `${quote(lines[line - 1] ?? "")} does not have the numbers and places of these columns`;
  throw refusal(line, line >= lines.length ? "the file is cut off" : problem);
}
