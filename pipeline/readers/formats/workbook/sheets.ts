// The filled cells of an .xlsx, .xls or .ods workbook. SheetJS is loaded with this file, so import it only when needed.
import { type CellObject, type Range, read, SSF, utils, type WorkSheet } from "@e965/xlsx";
import { zipSync } from "fflate";
import { InputError } from "../../../util/errors.js";
import { cached } from "../../../util/lists.js";
import { isZip } from "../files.js";
import { damaged, locked, parsing, unpack } from "./archive.js";
import { dateOfSerial, type SheetCell, shownNumber, unitOfFormat } from "./cells.js";
import { hiddenInOds, isError, ODS_PARTS, preparedOds, unitShown } from "./ods.js";
import { parseXls } from "./xls.js";
import { preparedXlsx, XLSX_PARTS } from "./xlsx.js";

/** Empty rows and cells are left out, so a far-off cell costs what any other does. Rows and cells ascend. */
export interface Worksheet {
  name: string;
  rows: { line: number; cells: SheetCell[] }[];
  /** The ranges of merged cells, counted from 0. Only the first cell of each is among the rows' cells. */
  merges: Range[];
  /** The first and last lines of each run of hidden rows. */
  hidden: [number, number][];
  epoch: [is1904: boolean, countsTruly: boolean];
}

type Kind = "xlsx" | "xls" | "ods";

/** We unpack a user's archive ourselves, since SheetJS checks no CRC-32 and no size. */
function prepared(file: string, bytes: Buffer): [Kind, Buffer, Worksheet["hidden"][]?] {
  if (!isZip(bytes)) return ["xls", bytes];
  const repacked = (parts: Record<string, Uint8Array>): Buffer => Buffer.from(zipSync(parts, { level: 0 }).buffer);
  const xlsx = unpack(file, bytes, XLSX_PARTS);
  if (xlsx["xl/workbook.xml"]) return ["xlsx", repacked(preparedXlsx(file, xlsx))];
  const manifest = unpack(file, bytes, /^META-INF\/manifest\.xml$/)["META-INF/manifest.xml"];
  if (!manifest)
    throw new InputError(file, "this archive is not an xlsx or ods workbook. Save the table as one, or as CSV.");
  if (Buffer.from(manifest).includes("encryption-data")) throw locked(file);
  const ods = unpack(file, bytes, ODS_PARTS);
  return ["ods", repacked(preparedOds(file, ods)), hiddenInOds(ods)];
}

interface Format {
  isDate: boolean;
  unit: string;
  width?: number;
}

function cellReader(kind: Kind, epoch: Worksheet["epoch"]): (cell: CellObject, column: number) => SheetCell {
  const formats = new Map<string, Format>();
  const formatOf = (code: string): Format => ({
    isDate: SSF.is_date(code),
    unit: unitOfFormat(code),
    width: /^0+$/.test(code) ? code.length : undefined,
  });
  return ({ t: type, v: value, w: shown = "", z }, column) => {
    if (type === "e" || (kind === "ods" && value === 0 && isError(shown)))
      return { column, kind: "text", text: shown || "#N/A" };
    if (type === "n" && !Number.isFinite(value)) return { column, kind: "text", text: "#NUM!" };
    if (typeof value !== "number") return { column, kind: "text", text: String(value ?? "") };
    const code = String(z ?? "General");
    const format = cached(formats, code, () => formatOf(code));
    if (format.isDate) {
      const date = dateOfSerial(value, ...epoch);
      return date ? { column, kind: "date", text: date } : { column, kind: "text", text: shown || "an invalid date" };
    }
    const unit = kind === "ods" && format.unit !== "%" ? (unitShown(shown) ?? format.unit) : format.unit;
    const isPlain = !unit && Number.isInteger(value) && Math.abs(value) < 1e15;
    const text = isPlain ? String(value) : shownNumber(value.toPrecision(17) + unit);
    return { column, kind: "number", text, width: /^0\d+$/.test(shown) ? shown.length : format.width };
  };
}

function rowsOf(sheet: WorkSheet, cellOf: (cell: CellObject, column: number) => SheetCell): Worksheet["rows"] {
  const rows = new Map<number, SheetCell[]>();
  for (const address of Object.keys(sheet)) {
    if (address.startsWith("!")) continue;
    const { r, c } = utils.decode_cell(address);
    const cell = cellOf(sheet[address], c);
    if (cell.text.trim()) cached(rows, r + 1, () => []).push(cell);
  }
  return [...rows]
    .map(([line, cells]) => ({ line, cells: cells.sort((a, b) => a.column - b.column) }))
    .sort((a, b) => a.line - b.line);
}

/** SheetJS remarks on the console about formats that it does not know, and has no switch for that. */
function quietly<T>(work: () => T): T {
  const { error, log, warn } = console;
  const ignore = (): void => {};
  Object.assign(console, { error: ignore, log: ignore, warn: ignore });
  try {
    return work();
  } finally {
    Object.assign(console, { error, log, warn });
  }
}

export function sheetsOf(file: string, bytes: Buffer): Worksheet[] {
  const [kind, data, hiddenBySheet] = prepared(file, bytes);
  const options = {
    type: "buffer" as const,
    cellNF: true,
    cellText: kind !== "xlsx",
    cellFormula: false,
    cellHTML: false,
    // SheetJS tells of hidden rows only together with the styles, which cost time.
    cellStyles: kind === "xlsx" && ['hidden="1"', 'hidden="true"'].some((mark) => data.includes(mark)),
  };
  const book = kind === "xls" ? parseXls(file, data, options) : parsing(file, () => quietly(() => read(data, options)));
  if (!book.SheetNames?.length) throw damaged(file);
  const isByLibreOffice = kind === "xlsx" && data.includes('appName="Calc"');
  const epoch: Worksheet["epoch"] = [Boolean(book.Workbook?.WBProps?.date1904), isByLibreOffice];
  const cellOf = cellReader(kind, epoch);
  return book.SheetNames.map((name, n) => {
    // SheetJS leaves out a sheet that it cannot parse, and another sheet would then be taken unasked.
    const sheet = book.Sheets[name];
    if (!sheet) throw damaged(file);
    const hidden =
      hiddenBySheet?.[n] ??
      (sheet["!rows"] ?? []).flatMap((row, r): Worksheet["hidden"] => (row?.hidden ? [[r + 1, r + 1]] : []));
    return { name, rows: rowsOf(sheet, cellOf), merges: sheet["!merges"] ?? [], hidden, epoch };
  });
}
