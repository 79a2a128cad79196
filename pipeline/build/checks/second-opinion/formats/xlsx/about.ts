// The manifest and the carried descriptors decide what the first sheet of a workbook must say.
import type { Manifest, SourceRecord, TableInfo } from "../../../../../model/manifest.js";
import type { Files } from "../../contract.js";
import { DESCRIPTORS, readChains } from "../../inputs.js";
import { commutationKeys } from "../../sheets/forms.js";
import { refuse } from "../common.js";
import { statusOf } from "../status.js";
import { type Cell, type DueSheet, type Grid, MOST_SHEETS, withoutCohort } from "./sheets.js";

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

export function aboutGrid(table: TableInfo, manifest: Manifest, files: Files, sheets: DueSheet[]): Grid {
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
