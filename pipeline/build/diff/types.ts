/** A figure of a source has changed. `old` or `new` is missing where that release does not carry it. */
export interface FigureChange {
  /** `table` is the id of the descriptor that reads the figure, and `key` is its key for the source. */
  table: string;
  key: string;
  /** The column is named by its sex, and by its year if it has one. */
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
  /** A cause that concerns a source lists the figures that it changed, if both releases carry that source. */
  figures?: FigureChange[];
}

export type ChangeKind = "value" | "precision" | "coverage" | "layout";

/** A cell of a CSV file has changed. `relative` is (new − old)/|old|, and is missing where the old value is 0. */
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
  /** This many cells have another value. */
  changed: number;
  /** This many cells differ only because the rates are rounded to other places. */
  rounded: number;
  /** This many cells differ by no more than the tolerance. */
  hidden: number;
  largestAbsolute?: CellChange;
  largestRelative?: CellChange;
}

/** Whether a cause is a change of a table's rates of interest. Its `old` and `new` list them, as in "1.00, 2.75". */
export const isInterestCause = ({ kind, name }: Cause): boolean =>
  kind === "config" && /^tables\..+\.interest$/.test(name);

/** Both rates are in percent, as in "2.75". */
export interface InterestPair {
  old: string;
  new: string;
}

/** `amount` is a signed part of a price's change, and `percent` relates it to the old price. */
export interface MoneyEffect {
  amount: string;
  percent: string;
}

/** One standard contract, with an annuity of 1,000 a year, is priced on both sides. */
export interface MoneyChange {
  contract: string;
  /** Each side's price is taken at its own rate of interest. */
  old: string;
  new: string;
  percent: string;
  /** `diff` always sets this. A contract has one entry for each pair of rates. */
  interest?: InterestPair;
  /**
   * Given where both the table and the interest move the price. The table's effect is taken at the old interest.
   * The amounts add up to `new` − `old`, and the percentages to `percent`, exactly as they are written.
   */
  split?: { table: MoneyEffect; interest: MoneyEffect };
}

/** Rates of interest that both sides have are unchanged. The others are paired in ascending order. */
export interface InterestChange {
  changed: InterestPair[];
  /** Added and removed rates have no partner, so no prices are compared at them. */
  added: string[];
  removed: string[];
  /** True if the change of interest alone explains the kind "coverage". The summary then calls that kind "interest". */
  explainsCoverage: boolean;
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
  /** Rows count as added or removed only in files that both sides have. */
  rowsAdded: number;
  rowsRemoved: number;
  places?: { old: number; new: number };
  /** These list the columns that only one side has. */
  columnsAdded: string[];
  columnsRemoved: string[];
  rates: CellChanges;
  /** The parameters are the trends, selection factors and age shifts. */
  parameters: CellChanges;
  commutation: CellChanges;
  /** Each change of layout forces a recompile, or a change in a program that reads the CSV files. */
  layoutChanges: string[];
  /** These files of other formats differ for a reason that the CSV files do not show. */
  filesChanged: string[];
  /** This is there only if the two sides differ in their rates of interest. */
  interest?: InterestChange;
  money: MoneyChange[];
}

export interface Diff {
  /** True when the decoded content is the same, within the tolerance. */
  equal: boolean;
  old: string;
  new: string;
  /** The names come from the releases' configs. */
  names: { old: string; new: string };
  fingerprints: { old: string; new: string };
  tolerance?: string;
  warnings: string[];
  causes: Cause[];
  tables: TableDiff[];
}

export const cellCount = (table: TableDiff, name: "changed" | "rounded" | "hidden"): number =>
  TABLE_PARTS.reduce((total, part) => total + table[part][name], 0);
