// A table's workbook is compared with its CSV files and the manifest, one sheet at a time.
import type { Manifest, SourceRecord, TableInfo } from "../../../../../model/manifest.js";
import type { Files, FormatCheck } from "../../contract.js";
import { DESCRIPTORS, readChains } from "../../inputs.js";
import { commutationKeys } from "../../sheets/forms.js";
import { refuse } from "../common.js";
import { statusOf } from "../status.js";
import { holdTree, holdXml, parseXml } from "../xml.js";
import { decodeTexts, frameOf, looksIn, STYLES_PART, sheetPart, worksheetOf } from "./parts.js";
import { type Cell, type DueSheet, dueSheets, type Grid, MOST_SHEETS, withoutCohort } from "./sheets.js";
import { partsOf } from "./zip.js";

/** The record that `derive` leaves in a descriptor is not a source. */
function originalsIn(value: unknown): SourceRecord[] {
  if (typeof value !== "object" || value === null) return [];
  if ("file" in value && "originals" in value && Array.isArray(value.originals)) return value.originals;
  return Object.entries(value).flatMap(([key, part]) => (key === "derivation" ? [] : originalsIn(part)));
}

/** The sheet lists the sources that the table, or the mortality of its actives, was read from. */
function sourcesOf({ id, actives }: TableInfo, { sources }: Manifest, files: Files): string[][] {
  const chains = readChains(files);
  const lines = originalsIn([chains[id], actives && chains[actives.mortality]]).map((original) => {
    const listed = sources.find(({ name, sha256 }) => name === original?.name && sha256 === original.sha256);
    if (!listed) refuse(DESCRIPTORS, `the manifest does not list the source ${original?.name} with this checksum`);
    return `${listed.name}\nSHA-256 ${listed.sha256}`;
  });
  return [...new Set(lines)].sort().map((line) => line.split(/\n(?=.*$)/));
}

function leftOutOf(table: TableInfo): string {
  const all = commutationKeys(table);
  const plain = withoutCohort(all);
  const where = `They are in commutation/${table.id}/.`;
  if (plain.length > MOST_SHEETS)
    return `All commutation numbers, as they would take more than ${MOST_SHEETS} sheets. ${where}`;
  return plain.length < all.length ? `The commutation numbers of each year of birth. ${where}` : "Nothing.";
}

/** The manifest and the carried descriptors decide what the first sheet must say. */
function aboutGrid(table: TableInfo, manifest: Manifest, files: Files, sheets: DueSheet[]): Grid {
  const { words, reason } = statusOf(table);
  const entries: Record<string, (string | string[] | undefined)[]> = {
    Table: [table.title],
    Id: [table.id],
    Status: [words.join(", "), reason],
    Release: [manifest.config.name],
    Version: [`tafelwerk ${manifest.tool.version}, format ${manifest.formatVersion}`],
    Sources: sourcesOf(table, manifest, files),
    Lineage: table.lineage,
    Notes: [
      ...table.notes,
      "Rates are probabilities, not per mille.",
      table.cohorts && `A rate before the year ${table.baseYear} is written as 0.`,
    ],
    Digits: [
      "A spreadsheet keeps 15 significant digits. A longer number is rounded to these, half up, and shows fewer places.",
      "The CSV files hold every digit.",
    ],
    "Left out": [leftOutOf(table)],
    Sheets: sheets.map(({ name, file }) => [name, file]),
  };
  const rows = Object.entries(entries).flatMap(([label, lines]) =>
    lines
      .filter((line) => line !== undefined)
      .map((line, n): Cell[] => [
        { text: n > 0 ? "" : label, isBold: true },
        ...[line].flat().map((text) => ({ text, about: label })),
      ]),
  );
  return { rows, widths: [12, 48, 76] };
}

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
