// Each mainframe file that a release must have gets a rule (docs/mainframe-files.md, "The files").
import type { MainframeForm, Manifest } from "../../../../../model/manifest.js";
import type { Files, FormatCheck, FormatReader, Sheet } from "../../contract.js";
import { tableOf } from "../common.js";
import { readCopybook } from "./copybook.js";
import { ddlOf, directLoadOf, holdStatement, tableName } from "./db2.js";
import { hostOf } from "./host.js";
import { holdPricingJob, pricingJobPath } from "./jobs.js";
import { holdCopybook, MEMBER_LETTERS } from "./names.js";
import { operationRules, type Rule } from "./operations.js";
import { holdProgram, programPath } from "./program.js";
import { type Contents, recordReader } from "./records.js";
import { selfTestRules } from "./self-tests.js";
import { holdNotes, holdZerosNote } from "./status.js";
import { subprogramRules } from "./subprogram.js";
import { type DueSums, sumsReaders } from "./sums.js";
import { holdTransferList, TRANSFER_LIST } from "./transfer.js";

/** A data file is sound once it has passed. The key is its path. */
type Sound = Map<string, Contents>;

/** A file that describes one series gets its rule here. */
function readerOf(first: Sheet, form: MainframeForm, manifest: Manifest, files: Files, sound: Sound): FormatReader {
  const settings = manifest.config.mainframe;
  const table = tableOf(manifest, first.key.table);
  const member = table.shortName + MEMBER_LETTERS[first.key.kind];
  const stem = `mainframe/${table.id}/${form === "ascii" ? "ascii/" : ""}${member}`;
  const book = readCopybook(`${stem}.cpy`, files);
  holdCopybook(book, first, table, form);
  // Both forms load into one table.
  const ddl = `mainframe/${table.id}/${member}.sql`;
  const comments = holdStatement(ddl, files, ddlOf(book, tableName(member, settings)));
  holdStatement(`${stem}.load`, files, directLoadOf(book, settings, manifest.formatVersion));
  if (manifest.formatVersion > 1) {
    holdNotes(book.path, book.comments, table, member);
    holdNotes(ddl, comments, table, member);
  }
  if (manifest.formatVersion > 2) {
    holdZerosNote(book.path, book.comments, table, member);
    holdZerosNote(ddl, comments, table, member);
  }
  return recordReader(
    { path: `${stem}.${form === "ascii" ? "txt" : "dat"}`, form, book, table, first },
    manifest,
    files,
    (contents) => sound.set(contents.path, contents),
  );
}

/** A file that belongs to a table or to the whole release gets its rule here. */
function others(manifest: Manifest, files: Files, sound: Sound, sums: DueSums): Rule[] {
  const priced = manifest.config.mainframe.forms.includes("ebcdic")
    ? manifest.tables.filter((table) => table.kind === "generation" && table.selection)
    : [];
  const rules: Rule[] = [
    [TRANSFER_LIST, () => holdTransferList(manifest, files)],
    ...priced.map((table): Rule => [programPath(table), () => holdProgram(table, manifest.formatVersion, files)]),
  ];
  if (manifest.formatVersion === 1) return rules;
  const host = hostOf(manifest.config.mainframe);
  return [
    ...rules,
    ...priced.map((table): Rule => [pricingJobPath(table), () => holdPricingJob(table, host, files)]),
    ...subprogramRules(manifest, files, sums),
    ...operationRules(manifest, files, sound),
  ];
}

/** A check serves one release. It keeps each data file's count and totals, so that none is read again for the scripts. */
export function mainframeCheck(): FormatCheck {
  const sound: Sound = new Map();
  const sums: DueSums = new Map();
  return {
    title: "The mainframe files, decoded by their copybooks, hold the numbers of the CSV files",
    readers: (first, manifest, files) => [
      ...manifest.config.mainframe.forms.map((form) => readerOf(first, form, manifest, files, sound)),
      ...sumsReaders(first, manifest, sums),
    ],
    others: (manifest, files) => [...others(manifest, files, sound, sums), ...selfTestRules(manifest, files)],
  };
}
