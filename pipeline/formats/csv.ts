import { tenTo } from "../actuarial/fixed.js";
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
const [LINE_END, MINUS, ZERO]: [number, number, number] = [0x0a, 0x2d, 0x30];

/** More than any cell can take, with its sign and its marks. */
const CELL_BYTES: number = 48;
let scratch: Buffer = Buffer.alloc(0);

/** The file's bytes, which the next call overwrites. Joining strings instead took four times as long. */
export function csvOf(dataset: Dataset, dialect: CsvDialect): Buffer {
  const { columns, cells } = dataset;
  const [separator, point] = [MARKS[dialect].separator.charCodeAt(0), MARKS[dialect].point.charCodeAt(0)];
  const rows = rowCount(dataset);
  const room = (rows + 1) * columns.length * CELL_BYTES;
  if (scratch.length < room) scratch = Buffer.allocUnsafe(room);
  const bytes = scratch;
  let end = bytes.write(columns.map(({ name }) => name).join(MARKS[dialect].separator));
  for (let row = 0; row < rows; row++) {
    for (let c = 0; c < columns.length; c++) {
      bytes[end++] = c === 0 ? LINE_END : separator;
      const cell = at(at(cells, c), row);
      if (cell !== null) end = writeCell(bytes, end, cell.toString(), at(columns, c).places, point);
    }
  }
  bytes[end++] = LINE_END;
  return bytes.subarray(0, end);
}

function writeCell(bytes: Buffer, start: number, digits: string, places: number, point: number): number {
  let end = start;
  let next = 0;
  if (digits.charCodeAt(0) === MINUS) bytes[end++] = digits.charCodeAt(next++);
  const fraction = digits.length - places;
  if (fraction <= next) bytes[end++] = ZERO;
  while (next < fraction) bytes[end++] = digits.charCodeAt(next++);
  if (places > 0) bytes[end++] = point;
  for (let n = fraction; n < digits.length; n++) bytes[end++] = n < next ? ZERO : digits.charCodeAt(n);
  return end;
}

/** A whole number of this many digits is exact as a JavaScript number. */
const EXACT_DIGITS: number = 15;

/** Reads the rows into `cells`, and gives the offset of the first byte that is out of place, or −1. */
function scanRows(
  bytes: Buffer,
  start: number,
  columns: readonly Column[],
  cells: Cell[][],
  separator: number,
  point: number,
): number {
  let next = start;
  do {
    for (let c = 0; c < columns.length; c++) {
      const { places, signed, nullable } = at(columns, c);
      const isNegative = signed && bytes[next] === MINUS;
      if (isNegative) next++;
      let [head, tail, digits, before] = [0, 0, 0, -1];
      for (; ; next++) {
        const digit = (bytes[next] ?? 0) - ZERO;
        if (digit >= 0 && digit <= 9) {
          if (++digits <= EXACT_DIGITS) head = 10 * head + digit;
          else tail = 10 * tail + digit;
        } else if (bytes[next] === point && before < 0) before = digits;
        else break;
      }
      const isEmpty = nullable && digits === 0 && before < 0 && !isNegative;
      const isNumber =
        digits <= 2 * EXACT_DIGITS &&
        (places === 0 ? before < 0 && digits > 0 : before > 0 && digits - before === places);
      if (!(isEmpty || isNumber) || bytes[next] !== (c === columns.length - 1 ? LINE_END : separator)) return next;
      next++;
      const units = digits <= EXACT_DIGITS ? BigInt(head) : BigInt(head) * tenTo(digits - EXACT_DIGITS) + BigInt(tail);
      at(cells, c).push(isEmpty ? null : isNegative ? -units : units);
    }
  } while (next < bytes.length);
  return -1;
}

/** Reads a release's CSV in either dialect, and insists on exactly the given columns and places. */
export function parseCsv(file: string, bytes: Buffer, key: DatasetKey, columns: readonly Column[]): Dataset {
  const start = bytes.indexOf(LINE_END) + 1;
  const header = bytes.toString("latin1", 0, start > 0 ? start - 1 : bytes.length);
  const { separator, point } = MARKS[header.includes(";") ? "german" : "standard"];
  const refuse = (line: number, problem: string): never => {
    throw new InputError(`${file}, line ${line}`, `${problem}. Build the release again.`);
  };
  const names = columns.map(({ name }) => name).join(separator);
  if (header !== names) refuse(1, `the header is ${quote(header)}, not ${quote(names)}`);
  const cells: Cell[][] = columns.map(() => []);
  const fault = scanRows(bytes, start || bytes.length, columns, cells, separator.charCodeAt(0), point.charCodeAt(0));
  if (fault < 0) return { key, columns, cells };
  const line = bytes.toString("latin1", 0, fault).split("\n").length;
  const text = bytes.toString("latin1").split("\n")[line - 1] ?? "";
  return refuse(
    line,
    fault >= bytes.length
      ? "the file is cut off"
      : `${quote(text)} does not have the numbers and places of these columns`,
  );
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
