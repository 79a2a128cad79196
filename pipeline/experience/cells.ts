// What a study counts, and what `derive` starts from. No single life is left in it.
import type { Sex } from "../model/manifest.js";
import { byText } from "../util/text.js";

export type StudyEvent = "death" | "disability" | "reactivation";

/** Results list the sexes in this order. */
export const SEX_ORDER: readonly Sex[] = ["male", "female", "unisex"];

/** The duration that stands for its own year and all later ones. */
export const ULTIMATE: number = 6;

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
  /** Splits a cell into its groups, in a fixed order. Where this function is given, `cells` have no `by` values. */
  partsOf?(cell: StudyCell): StudyCell[];
  /** The share of each calendar year that is observed only in part. */
  partialYears?: ReadonlyMap<number, number>;
  /** The names of the classes of the yearly amount, where the records had one. */
  sizes?: string[];
  /** How the file was read, and what was left out of it. */
  notes: string[];
  warnings: string[];
}

/** The calendar years that occur, in ascending order. */
export const calendarYearsOf = (cells: readonly { year?: number }[]): number[] =>
  [...new Set(cells.flatMap(({ year }) => year ?? []))].sort((a, b) => a - b);

/** The order of the rows of cells.csv. Cells that differ only in their group or size come out equal. */
export const byRow = (a: StudyCell, b: StudyCell): number =>
  byText(b.sex, a.sex) ||
  (a.birthYear ?? 0) - (b.birthYear ?? 0) ||
  (a.year ?? 0) - (b.year ?? 0) ||
  a.age - b.age ||
  (a.duration ?? -1) - (b.duration ?? -1);

export function byGroup({ by: a }: Pick<StudyCell, "by">, { by: b }: Pick<StudyCell, "by">): number {
  for (let n = 0; n < a.length; n++) if (a[n] !== b[n]) return byText(a[n] ?? "", b[n] ?? "");
  return 0;
}

/** The stretches of neighbours that are equal in an order. */
export function* runsOf(cells: readonly StudyCell[], order: typeof byRow): Generator<StudyCell[]> {
  let run: StudyCell[] = [];
  for (const cell of cells) {
    if (run[0] && order(run[0], cell) !== 0) {
      yield run;
      run = [];
    }
    run.push(cell);
  }
  if (run.length > 0) yield run;
}
