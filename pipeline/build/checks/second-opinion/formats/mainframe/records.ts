// A data file is read by its copybook: the header, each sheet's detail records, and the trailer. No byte is left out.
import type { MainframeForm, Manifest, TableInfo } from "../../../../../model/manifest.js";
import type { Files, FormatReader, Sheet } from "../../contract.js";
import { haveSameHeadings } from "../../sheets/cells.js";
import { decimalText, refuse } from "../common.js";
import { type Batch, bytesAt, holdText, shown, stop, textBytes, wrong } from "./batch.js";
import { ASCII, EBCDIC } from "./characters.js";
import type { Copybook, Field } from "./copybook.js";
import { detailRules } from "./details.js";
import { blockOf, firstWrongBytes, viewOf } from "./fields.js";
import { isStandIn } from "./status.js";

export interface DataFile {
  path: string;
  form: MainframeForm;
  book: Copybook;
  table: TableInfo;
  /** The copybook was compared with this sheet. */
  first: Sheet;
}

/** A data file's records and its trailer were both found to have these contents. */
export interface Contents {
  path: string;
  book: Copybook;
  /** `count` is the number of detail records. */
  count: number;
  /** Each field of values has its full sum, in units of its last place. */
  totals: ReadonlyMap<string, bigint>;
}

const ORIGINS: Record<TableInfo["origin"], string> = { published: "P", supplied: "S", own: "O" };
const LINE_END: DataView = viewOf(Buffer.from("\n"));

const rowName = (sheet: Sheet, row: number): string =>
  sheet.columns
    .filter(({ index }) => index)
    .map(({ name, whole }) => `${name.replace("_", " ")} ${whole[row]}`)
    .join(", ");

export function recordReader(
  { path, form, book, table, first }: DataFile,
  manifest: Manifest,
  files: Files,
  onSound: (contents: Contents) => void,
): FormatReader {
  const characters = form === "ascii" ? ASCII : EBCDIC[manifest.config.mainframe.codePage];
  const stride = book.length + (form === "ascii" ? LINE_END.byteLength : 0);
  const totals = new Map<string, bigint>();
  const rules = detailRules(book, table, first, totals);
  let file: ReturnType<Files["open"]> | undefined;
  let done = 0;
  let lastKey: Buffer = Buffer.alloc(0);

  /** The file opens late, so that none stays open when the copybook of the other form is refused. */
  function read(length: number): Buffer {
    file ??= files.open(path);
    return file.read(length);
  }

  function next(rows: number, describe: (row: number) => string): Batch {
    const block = blockOf(read(rows * stride), rows, stride);
    const start = done + 1;
    done += rows;
    const batch: Batch = { block, characters, placeOf: (row) => `${path}, record ${start + row} (${describe(row)})` };
    if (block.bytes.length < rows * stride)
      stop(batch, Math.floor(block.bytes.length / stride), "the file ends too early");
    const unended = form === "ascii" ? firstWrongBytes(block, book.length, LINE_END) : -1;
    if (unended >= 0) stop(batch, unended, `the line must end after ${book.length} characters`);
    return batch;
  }

  function holdSingle(what: string, fields: Field[], due: Record<string, string>): void {
    const batch = next(1, () => what);
    for (const field of fields) {
      const text = due[field.name] ?? "";
      if (field.usage === "text") holdText(batch, field, text, textBytes(book, field, text, characters));
      else if (shown(batch, 0, field) !== text) wrong(batch, 0, field, text);
    }
  }

  const holdHeader = (): void =>
    holdSingle("the header", book.header, {
      "H-TYPE": "H",
      "H-KEY": "0",
      "H-MEMBER": book.member,
      "H-TABLE-ID": table.id,
      "H-RELEASE": manifest.config.name,
      "H-LAYOUT-VERSION": String(book.layoutVersion),
      "H-LAYOUT-ID": book.layoutId,
      "H-DERIVED": table.derived || (manifest.formatVersion > 1 && isStandIn(table, book.member)) ? "Y" : "N",
      "H-ORIGIN": ORIGINS[table.origin],
    });

  function hold(sheet: Sheet): void {
    if (done === 0) holdHeader();
    const batch = next(sheet.rows, (row) => `${rowName(sheet, row)} of ${sheet.path}`);
    if (!haveSameHeadings(sheet.columns, first.columns))
      refuse(sheet.path, `its columns differ from those of ${first.path}`);
    for (const rule of rules) rule(batch, sheet);
    // Within a sheet the keys ascend with its rows.
    if (Buffer.compare(lastKey, bytesAt(batch, 0, book.key)) >= 0) stop(batch, 0, "its key does not ascend");
    lastKey = Buffer.from(bytesAt(batch, sheet.rows - 1, book.key));
  }

  function finish(): void {
    const due: Record<string, string> = { "T-TYPE": "T", "T-KEY": "9", "T-COUNT": String(done - 1) };
    for (const { name, places } of book.trailer) {
      const total = totals.get(name.slice("T-".length));
      if (total !== undefined) due[name] = decimalText(total % 10n ** 18n, places);
    }
    holdSingle("the trailer", book.trailer, due);
    if (read(1).length > 0) refuse(path, `the file goes on after its trailer, record ${done}`);
    onSound({ path, book, count: done - 2, totals });
  }

  return { hold, finish, close: () => file?.close() };
}
