import type { BySex, SourceRecord } from "../model/manifest.js";
import type { ReadOptions } from "../readers/rates/candidate.js";

// The types of schemas/table.schema.json. The schema and docs/own-tables.md explain each key.

export interface FileSource extends ReadOptions {
  file: string;
}

/** One file, or one for each sex. */
export type SourceFiles = FileSource | FileSource[];

/** One value for all, or one for each sex. */
export type PerSex<T> = T | BySex<T>;

export interface Tail {
  method: "close" | "extrapolate";
  closingAge?: PerSex<number>;
}

export interface TrendDescriptor {
  kind: "force" | "improvement";
  start: SourceFiles;
  target?: SourceFiles;
  beyond?: "zero" | "last";
}

export interface SelectionRow extends BySex<string> {
  firstYear: number;
  lastYear: number;
}

export interface AgeBand extends BySex<string> {
  fromAge: number;
  toAge: number;
  factor?: string;
}

export interface Margin {
  portfolio: SourceFiles;
  direction: "down" | "up";
  confidence: string;
  error: string;
  /** `weight` and `years` are only for a study's cells. Without `years`, the cells' calendar years are counted. */
  weight?: "count" | "amount";
  years?: number;
}

export interface ShiftDescriptor {
  referenceCohort: number;
  interest: string | number;
  window: string | number;
  cohorts: string | number;
  meanFrom?: number;
  places?: number;
}

export interface DisabilityDescriptor {
  incidence: SourceFiles;
  secondOrders?: Record<string, SourceFiles>;
  /** The columns of the two select tables, one for each year of disability. */
  years: string[];
  mortality: SourceFiles;
  reactivation: SourceFiles;
}

/** A shipped table that takes a file from the user, and the columns that it looks for in it. */
export interface Supply {
  id: string;
  base: ReadOptions;
  selectBase?: ReadOptions;
  trend?: ReadOptions;
  tail?: Tail;
  /** The largest difference in a rate between the official base and the derived one. */
  within?: string;
  addToRelease?: boolean;
}

/** What `derive` made a table from. It changes no number. */
export interface DerivationRecord {
  version: string;
  /** The recipe that `derive` followed, with its files named without their folders. */
  recipe: object;
  data: SourceRecord[];
  /** The SHA-256 of each other file in the folder, and the keys as they were written: they show a later edit. */
  files: Record<string, string>;
  written: object;
  /** The checksum of the rest of this record. */
  sha256: string;
}

export interface Descriptor {
  id: string;
  title?: string;
  shortName?: string;
  provenance?: string;
  notes?: string[];
  from?: string;
  base?: SourceFiles;
  selectBase?: SourceFiles;
  baseByYear?: { rates: SourceFiles; years?: string | number; lastAge?: number };
  tail?: Tail;
  baseYear?: number;
  trend?: TrendDescriptor;
  damping?: "none" | { t1: number; t2: number; from?: number; configurable?: boolean };
  selection?: "none" | { file: string } | SelectionRow[];
  disability?: DisabilityDescriptor;
  factor?: PerSex<string>;
  factorByAge?: AgeBand[] | FileSource;
  margin?: Margin;
  basePlaces?: number;
  cap?: boolean;
  trendLoading?: PerSex<string>;
  undampedWeight?: string;
  unisex?: { maleShare: string; entryAge?: number };
  ageShift?: ShiftDescriptor;
  printedAgeShift?: { grundtafel: SourceFiles; shifts: { file: string } };
  supply?: Supply;
  /** The year in whose balance sheet a shipped table is the reference for reserves. */
  balanceYear?: number;
  derivation?: DerivationRecord;
}
