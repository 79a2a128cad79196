// The parts of the second opinion share these types. docs/verification.md describes it, and biome.json limits its imports.
import type { Manifest, Sex, TableInfo } from "../../../model/manifest.js";

/** A file is named by its path in the release, with forward slashes. An unreadable one throws an InputError. */
export interface Files {
  bytes(path: string): Buffer;
  /** `open` is for a file too large to hold. `read` gives fewer bytes only at the end. */
  open(path: string): { read(length: number): Buffer; close(): void };
}

/** The inputs of a release are small, and are read whole. */
export type InputFiles = Pick<Files, "bytes">;

export type SheetKind =
  | "trend"
  | "rates"
  | "selection-factors"
  | "grundtafel"
  | "age-shift"
  | "incidence"
  | "disabled-mortality"
  | "reactivation"
  | "commutation"
  | "commutation-select"
  | "commutation-grundtafel"
  | "disabled"
  | "actives";

export interface SheetKey {
  table: string;
  kind: SheetKind;
  sex?: Sex;
  /** The interest is in percent, as its folder is named: "2.75". */
  interest?: string;
  cohort?: number;
  endAge?: number;
}

/**
 * Row r holds whole[r] + fraction[r] / 10^places. Both are whole numbers that a double holds exactly, and in a negative
 * value neither is positive. An empty cell has NaN in both.
 */
export interface SheetColumn {
  /** The name is that in the CSV header. */
  name: string;
  places: number;
  /** An index column names the row: age, entry_age, birth_year, first_year and last_year. */
  index?: boolean;
  whole: Float64Array;
  fraction: Float64Array;
}

/** A sheet holds the numbers of one CSV file. */
export interface Sheet {
  key: SheetKey;
  path: string;
  rows: number;
  columns: SheetColumn[];
}

/** A reader follows a series (a table's sheets of one kind) through a format's files. A difference throws an InputError. */
export interface FormatReader {
  /** The sheets come by sex (female, male, unisex), then by interest, cohort and end age, each ascending. */
  hold(due: Sheet): void;
  /** `finish` is called after the last sheet. */
  finish(): void;
  /** `close` frees the files, and is called even after a failure. */
  close(): void;
}

/** A rule checks one file, and throws an InputError at its first fault. */
export type FileRule = [path: string, rule: () => void];

/** A format's check reads the format by its own means, and claims a file by reading it through `files`. */
export interface FormatCheck {
  title: string;
  /** Each form in which the series is delivered gets a reader. `first` is its first sheet. */
  readers(first: Sheet, manifest: Manifest, files: Files): FormatReader[];
  /** `ofTable` runs after all series. It gives a rule for each file that holds several series of the table. */
  ofTable?(table: TableInfo, manifest: Manifest, files: Files): FileRule[];
  /** `others` runs last, and gives a rule for each file outside any series. */
  others?(manifest: Manifest, files: Files): FileRule[];
}
