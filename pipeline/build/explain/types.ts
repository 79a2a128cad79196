// What `explain` gives. docs/explain.md describes it.
import type { MainframeForm, SourceRecord } from "../../model/manifest.js";

/** Where a figure was read. */
export interface FigureSource {
  /** The publication's citation, or the provenance that an own descriptor states. */
  publication?: string;
  /** The publication's tables that hold the original file's figures. */
  printedIn?: string;
  /** The files that the figure was read from, each with its reading options. */
  originals: (SourceRecord & Record<string, unknown>)[];
  /** The release's file that holds the figure. Format 1 carries no sources. */
  file?: string;
  column: string;
}

/** One line of the calculation: symbol = formula = figures = value. A given figure has no formula. */
export interface TraceStep {
  what: string;
  symbol: string;
  formula?: string;
  figures?: string;
  value: string;
  source?: FigureSource;
}

/** The number's field in one form of the mainframe files, as it was read from there. */
export interface MainframeField {
  form: MainframeForm;
  file: string;
  field: string;
  picture: string;
  /** The record's number, with the header as 1. This key and the later ones are missing if the record was not found. */
  record?: number;
  /** The offsets count bytes from 0. */
  offset?: number;
  fileOffset?: number;
  hex?: string;
  /** What the bytes decode to: null if the field is flagged as empty. */
  value?: string | null;
  nullFlag?: { field: string; offset: number; hex: string };
  /** True if `value` is the number in the CSV file. */
  equal: boolean;
  problem?: string;
}

/** The number's cell in its table's workbook, as it was read from there. */
export interface WorkbookPlace {
  file: string;
  sheet: string;
  cell: string;
  /** Null if the cell is empty, and missing if it cannot be read. */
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
  /** Missing if the release does not hold enough to recompute the number. An empty cell is null. */
  result?: { unrounded: string | null; places: number; rounded: string | null; equal: boolean };
  delivered: string | null;
  mainframe: MainframeField[];
  workbook?: WorkbookPlace;
  notes: string[];
}
