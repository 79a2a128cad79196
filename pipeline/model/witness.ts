// Where the figures of a user's source stood. docs/artifacts.md describes the record, and schemas/witness.schema.json its form.
import type { SourceRecord } from "./manifest.js";

export const WITNESSES: string = "inputs/witness.json";

/** `count` cells at even steps, as in "B3:B123". In XTbML "Y7" is the seventh <Y>, which has its age in itself. */
export interface CellRun {
  count: number;
  figures: string;
  /** These cells hold the ages, or the years of a file that does not go by age. */
  keys?: string;
  /** These cells hold the ends of ranges of years, where they have a column of their own. */
  until?: string;
}

/** The runs follow the filled cells of one column of a carried file, from the top down. */
export interface Witness extends SourceRecord {
  file: string;
  column: string;
  /** The file's place among the `originals` of the carried source, from 0. */
  original: number;
  delimiter?: string;
  sheet?: string;
  period?: string;
  heads: string[];
  unit: string;
  /** The head that names the unit. */
  unitHead?: string;
  /** What the figures are, where they were converted to q. */
  quantity?: string;
  runs: CellRun[];
  /** The first and the last rows, as they stand in the file. `n` counts the column's figures from 0. */
  rows: { n: number; key: string; figure: string }[];
}
