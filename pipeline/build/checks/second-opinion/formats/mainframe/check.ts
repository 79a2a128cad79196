// Each mainframe file that a release must have gets a rule (docs/mainframe-files.md, "The files").
import type { MainframeForm, Manifest, TableInfo } from "../../../../../model/manifest.js";
import type { FileRule, Files, FormatCheck, FormatReader, Sheet } from "../../contract.js";
import { tableOf } from "../common.js";
import { type Copybook, readCopybook } from "./copybook.js";
import { ddlOf, directLoadOf, holdStatement, sqlIdOf, tableName } from "./db2.js";
import { hostOf } from "./host.js";
import { holdPricingJob, pricingJobPath } from "./jobs.js";
import { holdCopybook, MEMBER_LETTERS, stemOf } from "./names.js";
import { operationRules } from "./operations.js";
import { holdProgram, programPath } from "./program.js";
import { type Contents, recordReader } from "./records.js";
import { selfTestRules } from "./self-tests.js";
import { holdComments } from "./status.js";
import { subprogramRules } from "./subprogram.js";
import { type DueSums, sumsReaders } from "./sums.js";
import { holdTransferList, TRANSFER_LIST } from "./transfer.js";

/** The contents of each data file that has passed are kept by its path. */
export type Sound = Map<string, Contents>;

/** Each copybook has a LOAD statement beside it. Both forms load into one table. */
export function holdDb2Files(book: Copybook, table: TableInfo, manifest: Manifest, files: Files): void {
  const settings = manifest.config.mainframe;
  const ddl = `mainframe/${table.id}/${book.member}.sql`;
  const comments = holdStatement(ddl, files, [
    ...sqlIdOf(settings),
    ...ddlOf(book, tableName(book.member, settings), settings),
  ]);
  holdStatement(book.path.replace(/cpy$/, "load"), files, directLoadOf(book, settings, manifest.formatVersion));
  holdComments(ddl, comments, table, book.member, manifest.formatVersion);
}

/** The copybook and the statements of a series are checked at once, and its records as the sheets come. */
function readerOf(first: Sheet, form: MainframeForm, manifest: Manifest, files: Files, sound: Sound): FormatReader {
  const table = tableOf(manifest, first.key.table);
  const member = table.shortName + MEMBER_LETTERS[first.key.kind];
  const stem = stemOf(table, form) + MEMBER_LETTERS[first.key.kind];
  const book = readCopybook(`${stem}.cpy`, files);
  holdCopybook(book, first, table, form);
  holdComments(book.path, book.comments, table, member, manifest.formatVersion);
  holdDb2Files(book, table, manifest, files);
  return recordReader(
    { path: `${stem}.${form === "ascii" ? "txt" : "dat"}`, form, book, table, first },
    manifest,
    files,
    (contents) => sound.set(contents.path, contents),
  );
}

/** A file that belongs to a table or to the whole release gets its rule here. */
function others(manifest: Manifest, files: Files, sound: Sound, sums: DueSums): FileRule[] {
  const priced = manifest.config.mainframe.forms.includes("ebcdic")
    ? manifest.tables.filter((table) => table.kind === "generation" && table.selection)
    : [];
  const rules: FileRule[] = [
    [TRANSFER_LIST, () => holdTransferList(manifest, files)],
    ...priced.map((table): FileRule => [programPath(table), () => holdProgram(table, manifest.formatVersion, files)]),
  ];
  if (manifest.formatVersion === 1) return rules;
  const host = hostOf(manifest.config.mainframe);
  return [
    ...rules,
    ...priced.map((table): FileRule => [pricingJobPath(table), () => holdPricingJob(table, host, files)]),
    ...subprogramRules(manifest, files, sums),
    ...operationRules(manifest, files, sound),
  ];
}

/** A check serves one release. It keeps each data file's count and totals, so that none is read again for the scripts. */
export function mainframeCheck(sound: Sound = new Map()): FormatCheck {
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
