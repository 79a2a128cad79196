import type { Column, Dataset, DatasetKey } from "../dataset.js";
import type { TableInfo } from "../manifest.js";

export type DatasetPart = "rates" | "parameters" | "commutation";
export type KeyPart = "sex" | "interest" | "cohort" | "endAge";

/** All that is known of a kind of dataset, apart from how it is computed and checked. */
export interface KindOfDataset<P extends DatasetPart = DatasetPart> {
  /** Ends the name of its mainframe member. */
  code: string;
  /** Where `diff` counts its changes. */
  part: P;
  /** In the order of the records. A table without cohorts has no cohort in its keys. */
  keyedBy: readonly KeyPart[];
  isIn(table: TableInfo): boolean;
  /** What a table without it lacks, in a refusal's words. */
  lacking?: string;
  /** Set for probabilities: either each column closes with 1, or each is one year of disability. */
  rates?: "closed" | "by-year";
  /** The names of its index columns. */
  indexedBy: readonly string[];
  path(table: TableInfo, key: DatasetKey): string;
  columns(table: TableInfo): Column[];
  /** The values that each index column of a whole file holds. */
  rows(table: TableInfo, dataset: Dataset): Record<string, number[]>;
}
