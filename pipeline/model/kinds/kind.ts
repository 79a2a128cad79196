import type { Column, Dataset, DatasetKey } from "../dataset.js";
import type { TableInfo } from "../manifest.js";

export type DatasetPart = "rates" | "parameters" | "commutation";
export type KeyPart = "sex" | "interest" | "cohort" | "endAge";

/** All that is known of a kind of dataset, apart from how it is computed and checked. */
export interface KindOfDataset<P extends DatasetPart = DatasetPart> {
  /** The two letters that end the name of the kind's mainframe member. */
  code: string;
  /** Where `diff` counts its changes. */
  part: P;
  /** The parts of a dataset's key, in the order of the records. A period table's keys have no cohort. */
  keyedBy: readonly KeyPart[];
  isIn(table: TableInfo): boolean;
  /** How a refusal names this kind, when a table does not have it. */
  lacking?: string;
  /** Set for probabilities: either each column closes with 1, or each is one year of disability. */
  rates?: "closed" | "by-year";
  /** The names of its index columns. */
  indexedBy: readonly string[];
  /** The path starts with tables/ID/ or commutation/ID/. The threads of a build find the table by that. */
  path(table: TableInfo, key: DatasetKey): string;
  columns(table: TableInfo): Column[];
  /** The values that each index column of a whole file holds. */
  rows(table: TableInfo, dataset: Dataset): Record<string, number[]>;
}
