// A table's workbook is compared with its CSV files and the manifest, one sheet at a time.
// The manifest and the carried descriptors decide what the first sheet of a workbook must say.
// A delivered workbook is a zip archive (PKWARE's APPNOTE, 4.3).

import { crc32, inflateRawSync } from "node:zlib";
import type { Manifest, SourceRecord, TableInfo } from "../../../../../model/manifest.js";
import type { Files, FormatCheck } from "../../contract.js";
import { DESCRIPTORS, readChains } from "../../inputs.js";
import { commutationKeys } from "../../sheets/forms.js";
import { refuse } from "../common.js";
import { statusOf } from "../status.js";
import { holdTree, holdXml, parseXml } from "../xml.js";
import { decodeTexts, frameOf, looksIn, STYLES_PART, sheetPart, worksheetOf } from "./parts.js";
import { type Cell, type DueSheet, dueSheets, type Grid, MOST_SHEETS, withoutCohort } from "./sheets.js";

const [LOCAL, DESCRIPTOR, ENTRY, END] = [0x04034b50, 0x08074b50, 0x02014b50, 0x06054b50] as const;
const DEFLATED: number = 8;
/** This flag marks a part whose CRC-32 and sizes stand after it. */
const SIZES_FOLLOW: number = 8;
/** The limit is far more than the largest sheet that a table can have. */
const LARGEST_PART: number = 2 ** 26;

/** A part is unpacked, and compared with its CRC-32, only when it is asked for. */
function partsOf(path: string, zip: Buffer): Map<string, () => Buffer> {
  const damaged = (what: string): never => refuse(path, `${what} is damaged`);
  const field = (at: number, length: number): number =>
    at >= 0 && at + length <= zip.length ? zip.readUIntLE(at, length) : damaged("the archive");

  function unpack(name: string, entry: number): Buffer {
    const local = field(entry + 42, 4);
    const nameEnd = local + 30 + field(local + 26, 2);
    const start = nameEnd + field(local + 28, 2);
    const stop = start + field(entry + 20, 4);
    // A program may go by the directory or by what stands around the part, so both must say the same.
    const isConsistent =
      field(local, 4) === LOCAL &&
      field(entry + 10, 2) === DEFLATED &&
      field(local + 6, 4) === (field(entry + 8, 4) | SIZES_FOLLOW) &&
      zip.toString("utf8", local + 30, nameEnd) === name &&
      field(stop, 4) === DESCRIPTOR &&
      zip.subarray(stop + 4, stop + 16).equals(zip.subarray(entry + 16, entry + 28));
    if (!isConsistent) damaged(name);
    let part: Buffer;
    try {
      part = inflateRawSync(zip.subarray(start, stop), { maxOutputLength: LARGEST_PART });
    } catch {
      return damaged(name);
    }
    return crc32(part) === field(entry + 16, 4) && part.length === field(entry + 24, 4) ? part : damaged(name);
  }

  const end = zip.length - 22;
  if (field(end, 4) !== END) damaged("the archive");
  const parts = new Map<string, () => Buffer>();
  let next = field(end + 16, 4);
  while (field(next, 4) === ENTRY) {
    const entry = next;
    const nameEnd = entry + 46 + field(entry + 28, 2);
    const name = zip.toString("utf8", entry + 46, nameEnd);
    if (parts.has(name)) refuse(path, `it has ${name} twice`);
    parts.set(name, () => unpack(name, entry));
    next = nameEnd + field(entry + 30, 2) + field(entry + 32, 2);
  }
  return next === end && parts.size === field(end + 10, 2) ? parts : damaged("the archive");
}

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
