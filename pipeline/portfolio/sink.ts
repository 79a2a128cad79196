// Where the result of a contracts file goes.

import type { Row } from "../readers/formats/delimited.js";
import type { ResultRow } from "./outcome.js";
import type { Plan } from "./plan.js";
import type { PortfolioTotals } from "./totals.js";

/** A computed number, as in "-1234.50": with a point, and with all its places. */
export interface ComputedNumber {
  decimal: string;
}

/** A string is text, the user's or a message, and must stay text. An empty one is an empty cell. */
export type ResultCell = string | ComputedNumber;

export interface ResultSink {
  /** Called once, before any row. The file's own columns come first, then the computed ones, then "error". */
  header(names: readonly string[], plan: Plan): void;
  /** A row in error may be longer than the header: its surplus cells follow the message. */
  rows(rows: readonly (readonly ResultCell[])[], given: readonly Row[]): void;
  /** Told of each row that enters the totals. */
  valued?(row: ResultRow): void;
  end(totals: PortfolioTotals): void | Promise<void>;
}

export const computed = (decimal: string | undefined): ResultCell => (decimal ? { decimal } : "");
