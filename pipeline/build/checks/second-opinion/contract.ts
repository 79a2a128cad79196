// What the parts of the second opinion hand each other. docs/verification.md says what it is, and biome.json what it may import.
import type { Manifest, Sex, TableInfo } from "../../../model/manifest.js";

/** The files of a release, by their paths with forward slashes. One that cannot be read throws an InputError. */
export interface Files {
  bytes(path: string): Buffer;
  /** For a file too large to hold. `read` gives fewer bytes only at the end. */
  open(path: string): { read(length: number): Buffer; close(): void };
}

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
  /** In percent, as its folder is named: "2.75". */
  interest?: string;
  cohort?: number;
  endAge?: number;
}

/**
 * Row r holds whole[r] + fraction[r] / 10^places. Both are whole numbers that a double holds exactly, and in a negative
 * value neither is positive. An empty cell has NaN in both.
 */
export interface SheetColumn {
  /** As in the CSV header. */
  name: string;
  places: number;
  /** Set for a column that names the row: age, entry_age, birth_year, first_year and last_year. */
  index?: boolean;
  whole: Float64Array;
  fraction: Float64Array;
}

/** The numbers of one CSV file. */
export interface Sheet {
  key: SheetKey;
  path: string;
  rows: number;
  columns: SheetColumn[];
}

/** Follows one series (a table's sheets of one kind) through the files of a format. A difference throws an InputError. */
export interface FormatReader {
  /** The sheets come by sex (female, male, unisex), then by interest, cohort and end age, each ascending. */
  hold(due: Sheet): void;
  /** After the last sheet. */
  finish(): void;
  /** Frees its files. It is called in any case. */
  close(): void;
}

/** Reads a format beside CSV by its own means. It claims a file by reading it through `files`. */
export interface FormatCheck {
  title: string;
  /** One reader for each form in which the series is delivered. `first` is its first sheet. */
  readers(first: Sheet, manifest: Manifest, files: Files): FormatReader[];
  /** After all series: the files that hold several series of this table, with a rule for each as in `others`. */
  ofTable?(table: TableInfo, manifest: Manifest, files: Files): [path: string, rule: () => void][];
  /** After all series: the files that belong to none. Gives a rule for each, which throws an InputError if it is broken. */
  others?(manifest: Manifest, files: Files): [path: string, rule: () => void][];
}
