// What a study counts, and what `derive` starts from. No single life is left in it.
import type { Sex } from "../model/manifest.js";

export type StudyEvent = "death" | "disability" | "reactivation";

/** Years lived and events, weighted by the yearly amount, and the years weighted by its square. */
export interface Amounts {
  exposure: number;
  deaths: number;
  exposureSquared: number;
}

export interface StudyCell {
  sex: Sex;
  /** Cells by age alone have neither a year of birth nor a calendar year. */
  birthYear?: number;
  year?: number;
  age: number;
  /** 0 before the annuity or the disability starts, then its year 1 to 5, then 6. */
  duration?: number;
  /** The values of the experience's `by` columns. */
  by: readonly string[];
  /** The index of its class in the experience's `sizes`. cells.csv adds the classes up. */
  size?: number;
  /** Central exposure, in years. */
  exposure: number;
  /** The events, whatever they are. Cells that a user made may hold fractions. */
  deaths: number;
  amounts?: Amounts;
}

export interface Experience {
  /** In a fixed order, whatever the order of the file. */
  cells: StudyCell[];
  by: string[];
  /** The names of the classes of the yearly amount, where the records had one. */
  sizes?: string[];
  /** How the file was read, and what was left out of it. */
  notes: string[];
  warnings: string[];
}
