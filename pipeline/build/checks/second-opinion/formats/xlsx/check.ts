// A table's workbook is compared with its CSV files and the manifest, one sheet at a time.
import type { Manifest, TableInfo } from "../../../../../model/manifest.js";
import type { Files, FormatCheck } from "../../contract.js";
import { refuse } from "../common.js";
import { holdTree, holdXml, parseXml } from "../xml.js";
import { aboutGrid } from "./about.js";
import { partsOf } from "./archive.js";
import { decodeTexts, frameOf, looksIn, STYLES_PART, sheetPart, worksheetOf } from "./parts.js";
import { dueSheets } from "./sheets.js";

function holdWorkbook(path: string, table: TableInfo, manifest: Manifest, files: Files): void {
  const unread = partsOf(path, files.bytes(path));
  function take(name: string): Buffer {
    const unpack = unread.get(name) ?? refuse(path, `it lacks ${name}`);
    unread.delete(name);
    return unpack();
  }
  const numbers = dueSheets(table, files);
  const sheets = [{ name: "About", grid: () => aboutGrid(table, manifest, files, numbers) }, ...numbers];
  for (const [part, due] of Object.entries(frameOf(sheets.map(({ name }) => name))))
    holdXml(`${path}, ${part}`, take(part), due);
  const looks = looksIn(parseXml(`${path}, ${STYLES_PART}`, take(STYLES_PART)));
  for (const [n, { name, grid }] of sheets.entries()) {
    const place = `${path}, sheet "${name}"`;
    const found = parseXml(place, take(sheetPart(n)));
    decodeTexts(found);
    holdTree(place, found, worksheetOf(grid(), looks));
  }
  for (const name of unread.keys()) refuse(path, `${name} does not belong in it`);
}

export const xlsxCheck: FormatCheck = {
  title: "The workbooks hold the numbers of the CSV files, to 15 significant digits",
  readers: () => [],
  ofTable(table, manifest, files) {
    const path = `xlsx/${table.id}/${table.id}.xlsx`;
    return [[path, () => holdWorkbook(path, table, manifest, files)]];
  },
};
