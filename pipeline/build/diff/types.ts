/** A figure of a source, as the releases carry it. A side that lacks it has no value. */
export interface FigureChange {
  /** The id of the descriptor that reads the figure, and the key that names its source. */
  table: string;
  key: string;
  /** The sex, with the year of disability where there is one. */
  column: string;
  row: string;
  old?: string;
  new?: string;
}

/**
 * Why two releases differ: a config value, a source file, the tool, or a descriptor's key. Where the descriptors
 * cannot be compared, a step in a table's lineage stands for them.
 */
export interface Cause {
  kind: "config" | "source" | "tool" | "lineage" | "descriptor";
  name: string;
  old?: string;
  new?: string;
  /** The figures that this cause changed, if it is about a source and both releases carry it. */
  figures?: FigureChange[];
}

export type ChangeKind = "value" | "precision" | "coverage" | "layout";

/** A cell in a CSV file. `relative` is (new − old)/old, and is missing where the old value is 0. */
export interface CellChange {
  file: string;
  row: string;
  column: string;
  old: string;
  new: string;
  difference: string;
  relative?: string;
  kind: ChangeKind;
}

export interface CellChanges {
  /** Cells with another value. */
  changed: number;
  /** Cells that differ only because rates are rounded to other places. */
  rounded: number;
  /** Cells that differ by no more than the tolerance. */
  hidden: number;
  largestAbsolute?: CellChange;
  largestRelative?: CellChange;
}

/** What a change means for one standard contract. */
export interface MoneyChange {
  contract: string;
  old: string;
  new: string;
  percent: string;
}

export const TABLE_PARTS = ["rates", "parameters", "commutation"] as const;
export type TablePart = (typeof TABLE_PARTS)[number];

export interface TableDiff {
  id: string;
  status: "added" | "removed" | "changed" | "same";
  kinds: ChangeKind[];
  cohortsAdded: number[];
  cohortsRemoved: number[];
  filesAdded: string[];
  filesRemoved: string[];
  /** Rows that only one side has, in files that both have. */
  rowsAdded: number;
  rowsRemoved: number;
  places?: { old: number; new: number };
  /** Columns that only one of two different tables has. */
  columnsAdded: string[];
  columnsRemoved: string[];
  rates: CellChanges;
  /** Trends, selection factors and age shifts. */
  parameters: CellChanges;
  commutation: CellChanges;
  /** Each change of layout forces a recompile, or a change in a program that reads the CSV files. */
  layoutChanges: string[];
  /** Other files that differ for a reason that the CSV files do not show. */
  filesChanged: string[];
  money: MoneyChange[];
}

export interface Diff {
  /** True when the decoded content is the same, within the tolerance. */
  equal: boolean;
  old: string;
  new: string;
  /** The releases' own names, from their configs. */
  names: { old: string; new: string };
  fingerprints: { old: string; new: string };
  tolerance?: string;
  warnings: string[];
  causes: Cause[];
  tables: TableDiff[];
}

export const cellCount = (table: TableDiff, name: "changed" | "rounded" | "hidden"): number =>
  TABLE_PARTS.reduce((total, part) => total + table[part][name], 0);
