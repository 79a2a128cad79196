import { formatUnits } from "../actuarial/fixed.js";
import { at } from "../actuarial/lists.js";
import { type Cell, type Column, type Dataset, type DatasetKey, rowCount } from "../model/dataset.js";
import { InputError, quote } from "../model/errors.js";
import type { CsvDialect } from "../model/manifest.js";

// A release's CSV holds only names and numbers and is never quoted. fast-csv, which reads and writes users' text,
// would take several times as long as the whole build over these millions of cells.

const MARKS: Record<CsvDialect, { separator: string; point: string }> = {
  standard: { separator: ",", point: "." },
  german: { separator: ";", point: "," },
};

export function csvOf(dataset: Dataset, dialect: CsvDialect): string {
  const { separator, point } = MARKS[dialect];
  const { columns, cells } = dataset;
  let text = columns.map(({ name }) => name).join(separator);
  for (let row = 0, rows = rowCount(dataset); row < rows; row++) {
    for (let c = 0; c < columns.length; c++) {
      const cell = at(at(cells, c), row);
      text += (c === 0 ? "\n" : separator) + (cell === null ? "" : formatUnits(cell, at(columns, c).places, point));
    }
  }
  return `${text}\n`;
}

function cellPattern({ places, signed, nullable }: Column, point: string): string {
  const number = `${signed ? "-?" : ""}\\d{1,30}${places > 0 ? `[${point}]\\d{${places}}` : ""}`;
  return nullable ? `(?:${number})?` : number;
}

/** Reads a release's CSV in either dialect, and insists on exactly the given columns and places. */
export function parseCsv(file: string, text: string, key: DatasetKey, columns: readonly Column[]): Dataset {
  const [header = "", ...lines] = text.split("\n");
  const { separator, point } = MARKS[header.includes(";") ? "german" : "standard"];
  const refuse = (line: number, problem: string): never => {
    throw new InputError(`${file}, line ${line}`, `${problem}. Build the release again.`);
  };
  const names = columns.map(({ name }) => name).join(separator);
  if (header !== names) refuse(1, `the header is ${quote(header)}, not ${quote(names)}`);
  if (lines.pop() !== "" || lines.length === 0) refuse(lines.length + 2, "the file is cut off");

  const shape = new RegExp(`^${columns.map((column) => cellPattern(column, point)).join(separator)}$`);
  const cells: Cell[][] = columns.map(() => []);
  for (const [n, line] of lines.entries()) {
    if (!shape.test(line)) refuse(n + 2, `${quote(line)} does not have the numbers and places of these columns`);
    const digits = line.replaceAll(point, "").split(separator);
    for (let c = 0; c < digits.length; c++) at(cells, c).push(digits[c] ? BigInt(at(digits, c)) : null);
  }
  return { key, columns, cells };
}

/** One row of a plain CSV: gives the text of a column. */
export type CsvRow = (column: string) => string;

/** The rows of an unquoted CSV with a header, such as a file of printed figures. */
export function csvRows(file: string, text: string): CsvRow[] {
  const [header = [], ...rows] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((cells, n) => (column) => {
    const cell = cells[header.indexOf(column)];
    if (cell !== undefined) return cell;
    throw new InputError(`${file}, line ${n + 2}`, `there is no cell for ${column}. Restore the file.`);
  });
}
