// docs/explain.md describes the result of `explain`.
import type { MainframeForm, SourceRecord } from "../../model/manifest.js";

export interface FigureSource {
  /** This is the publication's citation, or the provenance that a user's descriptor states. */
  publication?: string;
  /** These tables of the publication hold the figures of the original file. */
  printedIn?: string;
  /** The figure was read from these files. Each comes with its reading options. */
  originals: (SourceRecord & Record<string, unknown>)[];
  /** The release carries the figure in this file. A release of format 1 has none. */
  file?: string;
  column: string;
}

/** A step reads symbol = formula = figures = value. A figure that was only read has no formula. */
export interface TraceStep {
  what: string;
  symbol: string;
  formula?: string;
  figures?: string;
  value: string;
  source?: FigureSource;
}

/** The number is read back from its field in one form of the mainframe files. */
export interface MainframeField {
  form: MainframeForm;
  file: string;
  field: string;
  picture: string;
  /** Records count from 1, which is the header. If the record was not found, its number, offsets and bytes are missing. */
  record?: number;
  /** The offsets count bytes from 0. */
  offset?: number;
  fileOffset?: number;
  hex?: string;
  /** The bytes decode to this value. It is null if the field is flagged as empty. */
  value?: string | null;
  nullFlag?: { field: string; offset: number; hex: string };
  /** True if `value` is the number in the CSV file. */
  equal: boolean;
  problem?: string;
}

/** The number is read back from its cell in the table's workbook. */
export interface WorkbookPlace {
  file: string;
  sheet: string;
  cell: string;
  /** The value is null if the cell is empty, and missing if it cannot be read. */
  value?: string | null;
  /** True if `value` is the number in the CSV file, to 15 significant digits. */
  equal: boolean;
  problem?: string;
}

export interface Explanation {
  /** False if the recomputed number, a mainframe field or the workbook's cell differs from the file. */
  ok: boolean;
  release: { name: string; formatVersion: number; fingerprint: string };
  table: { id: string; title: string; marks: string[] };
  file: string;
  kind: string;
  row: Record<string, number>;
  column: string;
  steps: TraceStep[];
  /** The result is missing if the release does not hold enough to recompute the number. An empty cell is null. */
  result?: { unrounded: string | null; places: number; rounded: string | null; equal: boolean };
  delivered: string | null;
  mainframe: MainframeField[];
  workbook?: WorkbookPlace;
  notes: string[];
}
