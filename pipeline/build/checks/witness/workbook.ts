// Reads one sheet of an original workbook into rows of cells. This file loads SheetJS.
import { type CellObject, read, utils } from "@e965/xlsx";
import { Decimal } from "decimal.js";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { SaxesParser } from "saxes";
import { type Lines, trimmed } from "./text.js";

/** Only 15 of the 17 digits that Excel stores are significant. A cell in percent format shows 100 times its value. */
function numberText(value: number, isPercentage: boolean, shown: string): string {
  const figure = new Decimal(value.toPrecision(17)).toSignificantDigits(15, Decimal.ROUND_HALF_UP);
  return isPercentage ? `${figure.times(100).toFixed()}%` : figure.toFixed() + (/[%‰]/.exec(shown)?.[0] ?? "");
}

function put(lines: Lines, line: number, column: number, text: string): void {
  lines[line] ??= [];
  lines[line][column] = text;
}

function linesOfOds(content: string, sheet: string): Lines {
  const lines: Lines = [];
  const parser = new SaxesParser();
  let [isWanted, isNote, line, rows, column, shown] = [false, false, 1, 1, 0, ""];
  parser.on("opentag", ({ name, attributes }) => {
    if (name === "table:table") [isWanted, line] = [attributes["table:name"] === sheet, 1];
    if (name === "table:table-row") [rows, column] = [Number(attributes["table:number-rows-repeated"] ?? 1), 0];
    if (name === "office:annotation") isNote = true;
    if (name.endsWith("table-cell")) shown = "";
    if (/^text:(p|s|tab|line-break)$/.test(name)) shown += " ";
  });
  parser.on("text", (text) => {
    if (!isNote) shown += text;
  });
  parser.on("closetag", ({ name, attributes }) => {
    if (name === "office:annotation") isNote = false;
    if (name === "table:table-row") line += rows;
    if (!name.endsWith("table-cell")) return;
    const columns = Number(attributes["table:number-columns-repeated"] ?? 1);
    const [type, value] = [attributes["office:value-type"], attributes["office:value"]];
    const text =
      value && type !== "string"
        ? numberText(Number(value), type === "percentage", shown)
        : trimmed(attributes["office:string-value"] || shown);
    if (isWanted && text)
      for (let n = 0; n < rows * columns; n++) put(lines, line + Math.floor(n / columns), column + (n % columns), text);
    column += columns;
  });
  parser.write(content).close();
  return lines;
}

/** Some programs write no list of a workbook's parts, and SheetJS needs one. */
function listOfParts(names: readonly string[]): string {
  const kinds: Record<string, string> = { workbook: "sheet.main", styles: "styles", sharedstrings: "sharedStrings" };
  const listed = names.flatMap((name) => {
    const kind = kinds[/^xl\/(\w+)\.xml$/.exec(name)?.[1]?.toLowerCase() ?? ""];
    const type = `application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml`;
    return kind ? `<Override PartName="/${name}" ContentType="${type}"/>` : [];
  });
  return `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${listed.join("")}</Types>`;
}

export function linesOfSheet(bytes: Buffer, sheet: string): Lines {
  let data: Uint8Array = bytes;
  if (bytes.toString("latin1", 0, 2) === "PK") {
    const parts = unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/.test(name) });
    if (parts["content.xml"]) return linesOfOds(strFromU8(parts["content.xml"]), sheet);
    // SheetJS would make a cell for each one that a hyperlink covers, and would look for drawings and comments.
    for (const [name, part] of Object.entries(parts)) {
      if (name.startsWith("xl/worksheets/_rels/")) delete parts[name];
      else if (name.startsWith("xl/worksheets/"))
        parts[name] = strToU8(strFromU8(part).replace(/(<\/((?:\w+:)?)sheetData>).*/s, "$1</$2worksheet>"));
    }
    parts["[Content_Types].xml"] = strToU8(listOfParts(Object.keys(parts)));
    data = zipSync(parts, { level: 0 });
  }
  const options = { sheets: sheet, cellNF: true, cellText: false, cellFormula: false, cellHTML: false };
  const lines: Lines = [];
  for (const [address, cell] of Object.entries(read(data, { type: "array", ...options }).Sheets[sheet] ?? {})) {
    if (address.startsWith("!")) continue;
    const { t: type, v: value = "", z = "" } = cell as CellObject;
    const { r, c } = utils.decode_cell(address);
    const format = String(z).replace(/("[^"]*"|\\.)|[_*]./g, "$1");
    const isPercentage = format.replace(/"[^"]*"|\\./g, "").includes("%");
    const text = type === "n" ? numberText(Number(value), isPercentage, format) : trimmed(String(value));
    if (text) put(lines, r + 1, c, type === "e" ? "#N/A" : text);
  }
  return lines;
}
