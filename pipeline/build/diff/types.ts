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

/** Whether a cause is a change of a table's rates of interest. Its `old` and `new` list them, as in "1.00, 2.75". */
export const isInterestCause = ({ kind, name }: Cause): boolean =>
  kind === "config" && /^tables\..+\.interest$/.test(name);

/** The rate of interest of each side, in percent, as in "2.75". */
export interface InterestPair {
  old: string;
  new: string;
}

/** A part of a price's change: a signed amount, and that amount in percent of the old price. */
export interface MoneyEffect {
  amount: string;
  percent: string;
}

/** What a change means for one standard contract, with an annuity of 1,000 a year, at one pair of rates. */
export interface MoneyChange {
  contract: string;
  /** The price on each side, at that side's interest. */
  old: string;
  new: string;
  percent: string;
  /** Every diff gives this. A contract has one entry for each pair. */
  interest?: InterestPair;
  /**
   * Given where both the table and the interest move the price. The table's effect is taken at the old interest.
   * The amounts add up to `new` − `old`, and the percentages to `percent`, exactly as they are written.
   */
  split?: { table: MoneyEffect; interest: MoneyEffect };
}

/** How a table's rates of interest changed. Equal rates pair first, and the rest in ascending order. */
export interface InterestChange {
  changed: InterestPair[];
  /** Rates without a partner. They have no price to be compared with. */
  added: string[];
  removed: string[];
  /** True when the interest accounts for all of the table's kind "coverage", so that words say "interest" for it. */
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
  /** Given where the two sides have other rates of interest. */
  interest?: InterestChange;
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
