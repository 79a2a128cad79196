// An .xlsx workbook, cut down to what SheetJS reads safely.
import { strFromU8, strToU8, type Unzipped } from "fflate";
import { damaged } from "./archive.js";
import { isEarlyDate, NO_RESULT } from "./cells.js";

export const XLSX_PARTS: RegExp = /^xl\/(_rels\/[^/]+|[^/]+\.xml|\w+sheets\/[^/]+\.xml)$/;

const CELL: RegExp =
  /<((?:\w+:)?)c((?:\s[^<>]{0,400})?(?<!\/))>\s*((?:<\1f\b[^<>]*>(?:[^<>]*<\/\1f>)?)?)\s*(?:<\1v>([^<>]*)<\/\1v>|(<\1v ?\/>))?\s*<\/\1c>/g;

/**
 * SheetJS would take a formula without a result, or an error that it does not know, for an empty cell, and a table would
 * end early. It would read "0,5" as 0. So these become text.
 */
const withFaultsAsText = (cells: string): string =>
  cells.replace(CELL, (whole, prefix: string, attributes: string, formula: string, value?: string, empty?: string) => {
    const type = /\st=["'](\w+)/.exec(attributes)?.[1] ?? "n";
    const asText = (text: string): string =>
      `<${prefix}c${attributes.replace(/\st=["']\w+["']/, "")} t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
    if (formula && !value && (type !== "str" || (value ?? empty) === undefined)) return asText(NO_RESULT);
    if (type === "d" && value && isEarlyDate(value)) return asText(value.slice(0, 10));
    const isFault = type === "e" || (type === "n" && value && !Number.isFinite(Number(value)));
    return isFault ? asText(value || "#N/A") : whole;
  });

/** Only the cells and their merges are kept: SheetJS would make a cell for each one that a hyperlink's range covers. */
function cellsOnly(file: string, sheet: string): string {
  const start = /<((?:\w+:)?)sheetData\b[^<>]*?(\/?)>/.exec(sheet);
  if (!start || start[2]) return "<worksheet><sheetData/></worksheet>";
  const end = sheet.lastIndexOf(`</${start[1]}sheetData>`);
  if (end < 0) throw damaged(file);
  const merges = [...sheet.slice(end).matchAll(/<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)["']/g)];
  const merged = merges.map(([, range]) => `<mergeCell ref="${range}"/>`).join("");
  return `<worksheet><sheetData>${withFaultsAsText(sheet.slice(start.index + start[0].length, end))}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`;
}

/** The list of parts is written anew, because it may name only those that were unpacked. */
function contentTypes(names: readonly string[]): string {
  const types = { workbook: "sheet.main", styles: "styles", sharedStrings: "sharedStrings" };
  const overrides = Object.entries(types).flatMap(([part, type]) =>
    names
      .filter((name) => name.toLowerCase() === `xl/${part.toLowerCase()}.xml`)
      .map(
        (name) =>
          `<Override PartName="/${name}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
      ),
  );
  return `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${overrides.join("")}</Types>`;
}

export function preparedXlsx(file: string, parts: Unzipped): Unzipped {
  const prepared: Unzipped = { "[Content_Types].xml": strToU8(contentTypes(Object.keys(parts))) };
  for (const [name, part] of Object.entries(parts))
    prepared[name] = name.startsWith("xl/worksheets/") ? strToU8(cellsOnly(file, strFromU8(part))) : part;
  return prepared;
}
