import type { DatasetSeries } from "../../model/catalog.js";
import type { Dataset, DatasetKey } from "../../model/dataset.js";
import type { ResolvedConfig, SourceRecord, TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import type { Sink } from "../../release/folder.js";

/** `weighted` adds up `total` as it stands after each record, and so depends on their order. */
export interface RunningSums {
  total: bigint;
  weighted: bigint;
}

/** The control totals of one file. They keep all their digits, and go by the names of their fields. */
export interface ControlTotals {
  path: string;
  records: number;
  totals: Record<string, string>;
  /** The sums of each column, in units of its last place. Only a file that a delivered program reads has them. */
  running?: RunningSums[];
}

/** Takes the datasets of one series, in their order. */
export interface Consumer {
  add(dataset: Dataset): void;
  /** Called after the last dataset. */
  finish?(): ControlTotals | undefined;
}

/** What a format needs to write one file for a whole table. */
export interface WholeTable {
  table: TableInfo;
  config: ResolvedConfig;
  /** The files that its figures were read from, by name. */
  sources: SourceRecord[];
  read(key: DatasetKey): Dataset;
}

/** Writes the files that need the totals and checksums of the data. */
export type Conclusion = (sink: Sink, counted: readonly ControlTotals[], store: Store) => void;

/** A format beside the CSV files. The second opinion reads it back, by its own means. */
export interface Delivery {
  /**
   * Refuses what the format cannot hold, and writes the files that describe the others. `verify` repeats this step.
   * A build runs it first, and runs the conclusion that it returns last.
   */
  prepare?(all: readonly DatasetSeries[], config: ResolvedConfig, sink: Pick<Sink, "put">): Conclusion;
  /** Gives nothing for a series that the format leaves out. */
  writers(series: DatasetSeries, config: ResolvedConfig, sink: Sink): Consumer[];
  /** Runs after a table's last series. What it writes is checked once the whole release is on disk. */
  afterTable?(whole: WholeTable, sink: Sink): void;
}
