// Writes an .xlsx file row by row. SheetJS would hold every cell in memory, and pass each number through floating point.
import { Zip, ZipDeflate } from "fflate";
import { placesOf } from "../../actuarial/fixed.js";
import { InputError, quote } from "../../util/errors.js";
import { count } from "../../util/text.js";
import {
  columnName,
  escaped,
  frameParts,
  MOST_PLACES,
  SHEET_END,
  type SheetLayout,
  STYLES,
  sheetPath,
  sheetStart,
} from "./xml.js";

/** A string is text, whatever it looks like. A number is a plain decimal, and is shown with its own places. A heading is text or a whole number. */
export type WorkbookCell = string | { number: string } | { heading: string | number; isRight?: boolean } | undefined;

export interface Workbook {
  /** Ends the previous sheet, and starts a new one. */
  addSheet(layout: SheetLayout): void;
  addRow(cells: readonly WorkbookCell[]): void;
  /** Hands over the last bytes. The caller closes the file. */
  finish(): void;
}

const EXCEL_LIMITS = { rows: 1_048_576, columns: 16_384, characters: 32_767, sheetName: 31 } as const;
/** A larger part would need ZIP64, which Excel does not read from a streamed archive. */
const LARGEST_PART: number = 2 ** 32 - 1;
const PIECE: number = 2 ** 16;
const DECIMAL: RegExp = /^-?\d+(\.\d+)?$/;

function whyUnfit(name: string, taken: readonly string[]): string | undefined {
  if (name === "" || name.length > EXCEL_LIMITS.sheetName)
    return `it must have 1 to ${EXCEL_LIMITS.sheetName} characters`;
  if (/[\\/?*[\]:\p{Cc}]|^'|'$/u.test(name))
    return "it must not hold \\ / ? * [ ] :, nor start or end with an apostrophe";
  if ([...taken, "History"].some((other) => other.toLowerCase() === name.toLowerCase())) return "it is taken";
  return undefined;
}

interface Part {
  add(xml: string): void;
  end(): void;
}

function openPart(zip: Zip, path: string, tooLarge: () => never): Part {
  const entry = new ZipDeflate(path, { level: 1 });
  // An archive holds local time, so a local date gives the same bytes in every time zone.
  entry.mtime = new Date(2000, 0, 1, 12);
  zip.add(entry);
  let waiting = "";
  const push = (isLast: boolean): void => {
    entry.push(Buffer.from(waiting), isLast);
    waiting = "";
    if (entry.size > LARGEST_PART) tooLarge();
  };
  return {
    add(xml) {
      waiting += xml;
      if (waiting.length >= PIECE) push(false);
    },
    end: () => push(true),
  };
}

/** What Excel cannot hold is refused at `place`, with the `remedy`. The same calls give the same bytes. */
export function openWorkbook(write: (bytes: Uint8Array) => void, place: string, remedy: string): Workbook {
  const refuse = (problem: string): never => {
    throw new InputError(place, `${problem}. ${remedy}.`);
  };
  const tooLarge = (): never => refuse("a sheet would be larger than 4 GB");
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    write(bytes);
  });
  const names: string[] = [];
  const letters: string[] = [];
  let sheet: Part | undefined;
  let row = 0;

  function cellXml(cell: WorkbookCell, column: number): string {
    if (cell === undefined || cell === "") return "";
    letters[column] ??= columnName(column);
    const address = `${letters[column]}${row}`;
    if (typeof cell !== "string" && "number" in cell) {
      if (!DECIMAL.test(cell.number)) throw new RangeError(`${quote(cell.number)} is not a plain decimal`);
      const style = STYLES.number + Math.min(placesOf(cell.number), MOST_PLACES);
      return `<c r="${address}" s="${style}"><v>${cell.number}</v></c>`;
    }
    const [text, style] =
      typeof cell === "string"
        ? [cell, STYLES.text]
        : [cell.heading, cell.isRight ? STYLES.rightHeading : STYLES.heading];
    if (typeof text === "number") return `<c r="${address}" s="${STYLES.numberHeading}"><v>${text}</v></c>`;
    if (text.length > EXCEL_LIMITS.characters) {
      const where = `cell ${address} of the sheet ${quote(names.at(-1) ?? "")}`;
      refuse(`${where} would have ${count(text.length)} characters, and Excel holds ${count(EXCEL_LIMITS.characters)}`);
    }
    const space = /^\s|\s$|\s\s|[\t\n]/.test(text) ? ' xml:space="preserve"' : "";
    return `<c r="${address}" s="${style}" t="inlineStr"><is><t${space}>${escaped(text)}</t></is></c>`;
  }

  function endSheet(): void {
    sheet?.add(SHEET_END);
    sheet?.end();
    sheet = undefined;
  }

  return {
    addSheet(layout) {
      const reason = whyUnfit(layout.name, names);
      if (reason) refuse(`Excel does not take ${quote(layout.name)} as the name of a sheet: ${reason}`);
      endSheet();
      sheet = openPart(zip, sheetPath(names.length), tooLarge);
      sheet.add(sheetStart(layout));
      names.push(layout.name);
      row = 0;
    },
    addRow(cells) {
      if (!sheet) throw new RangeError("a row needs a sheet");
      const limit = ++row > EXCEL_LIMITS.rows ? "rows" : cells.length > EXCEL_LIMITS.columns ? "columns" : undefined;
      if (limit)
        refuse(
          `the sheet ${quote(names.at(-1) ?? "")} would have more than Excel's ${count(EXCEL_LIMITS[limit])} ${limit}`,
        );
      const xml = cells.map(cellXml).join("");
      if (xml) sheet.add(`<row r="${row}">${xml}</row>`);
    },
    finish() {
      if (!sheet) throw new RangeError("a workbook needs a sheet");
      endSheet();
      for (const [path, xml] of frameParts(names)) {
        const part = openPart(zip, path, tooLarge);
        part.add(xml);
        part.end();
      }
      zip.end();
    },
  };
}
