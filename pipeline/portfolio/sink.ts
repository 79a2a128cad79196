// Where the result of a contracts file goes.

import type { Row } from "../readers/formats/delimited.js";
import type { ResultRow } from "./outcome.js";
import type { Plan } from "./plan.js";
import type { PortfolioTotals } from "./totals.js";

export interface ResultSink {
  /** Called once, before any row. The file's own columns come first, then the computed ones, then "error". */
  header(names: readonly string[], plan: Plan): void;
  /** A row in error may be longer than the header: its surplus cells follow the message. */
  rows(rows: readonly (readonly string[])[], given: readonly Row[]): void;
  /** Told of each row that enters the totals. */
  valued?(row: ResultRow): void;
  end(totals: PortfolioTotals): void | Promise<void>;
}

/**
 * Whether a column of the result holds computed numbers, as in "-1234.50": with a point, and with all their places.
 * Every other cell is text, the user's or a message, and must stay text.
 */
export const isComputedColumn = ({ names, header }: Plan, column: number): boolean =>
  column >= names.length && column < header.length - 1;
