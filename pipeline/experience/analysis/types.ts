// The results of a study, as they go into its JSON. No figure is NaN or infinite: null stands for "has no meaning".
import type { Sex } from "../../model/manifest.js";
import type { StudyEvent } from "../cells.js";

/**
 * Actual over expected with its 95 % interval, where 1 is 100 %. All three are null where nothing is expected.
 * By amounts, the interval is also null where there is no event.
 */
export interface Ratio {
  exposure: number;
  deaths: number;
  expected: number;
  ratio: number | null;
  low: number | null;
  high: number | null;
}

/** By counts, and in `amounts` weighted by the yearly amount, where the cells have one. */
export interface Outcome extends Ratio {
  amounts?: Ratio;
}

export interface OutcomeGroup extends Outcome {
  /** Such as "male", "65-69", "2019", or a value of the user's column. */
  label: string;
}

/** The groups of a breakdown add up to the total. A dimension that no cell has gets no breakdown. */
export interface Breakdown {
  by: "sex" | "age" | "year" | "duration" | "size" | "column";
  /** A heading for the labels; for "column", the name of the user's column. */
  title: string;
  groups: OutcomeGroup[];
}

/** Exposure that the table cannot answer. It is on neither side of any ratio. */
export interface LeftOut {
  /** A clause, such as "the age is outside the table". */
  reason: string;
  exposure: number;
  deaths: number;
}

export interface Comparison extends Outcome {
  table: string;
  title: string;
  event: StudyEvent;
  leftOut: LeftOut[];
  breakdowns: Breakdown[];
}

export type Weight = "count" | "amount";

export type Question = "level" | "margin" | "selection" | "trend";

/**
 * "holds": the data agree with the table, or bear out its margin. "safe" and "unsafe": they differ from it, to that side.
 * "differs": they differ, and neither side is the safe one. "open": a margin is neither proved nor disproved.
 * "thin": there are too few events to tell. "lacking": the cells have no durations or years, or the table answers none.
 */
export type StudyVerdict = "holds" | "safe" | "unsafe" | "differs" | "open" | "thin" | "lacking";

/** A figure with its 95 % interval. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export interface Answered<Q extends Question, Figures> {
  question: Q;
  /** The table that is judged, which may be the other order of one that was named. */
  table: string;
  /** The question in words. */
  asked: string;
  /** The verdict is that of all lives together, or of one sex where that is worse. */
  verdict: StudyVerdict;
  /** The answer in words, with its figures. */
  sentence: string;
  weight: Weight;
  /** The figures are those of all lives together. They are missing where that verdict is "thin" or "lacking". */
  figures?: Figures;
  /** The same question for each sex, where the cells have several. */
  bySex?: { sex: Sex; verdict: StudyVerdict; sentence: string; figures?: Figures }[];
}

export interface MarginFigures {
  secondOrder: string;
  /** For an incidence, the column of that table which holds the 2nd order. */
  column?: string;
  /** Actual over the 1st order's expected. */
  ratio: Estimate;
  /** The distance of the 1st order from the 2nd, and from the actual, as shares of the 2nd order. Positive is safe. */
  built: number;
  left: number;
  /** left/built; null if no margin is built in. */
  shareLeft: number | null;
  /** The one-sided confidence that the true level is on the safe side of the 1st order. */
  confidence: number;
  /** The chance that an average year of this portfolio ends on the safe side, if the observed level is the true one. */
  yearlySafety: number | null;
  /** The margin that such a year needs against chance alone, at 95 % (DAV 2004 R, 3.4.1). Both are null without years. */
  fluctuation: number | null;
}

export interface FactorFigures {
  sex: Sex;
  /** Years of payment, such as "1" or "2-5". */
  years: string;
  deaths: number;
  factor: number;
  /** Null where this group is too thin. */
  observed: Estimate | null;
  /** Present where these years and the later ones share no ages, so that nothing can be observed. */
  sharesNoAges?: true;
}

export type Answer =
  | Answered<"level", { ratio: Estimate }>
  | Answered<"margin", MarginFigures>
  | Answered<"selection", { factors: FactorFigures[]; chiSquared: number; degrees: number; p: number }>
  /** `faster` is the yearly fall of actual/expected: 0.01 is 1 % a year beyond the table's own trend. */
  | Answered<"trend", { faster: Estimate; firstYear: number; lastYear: number; dispersion: number }>;
