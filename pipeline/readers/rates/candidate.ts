import type { Sex } from "../../model/manifest.js";
import type { InputError } from "../../util/errors.js";
import type { DecimalMark } from "../formats/numbers.js";
import type { RateUnit } from "../formats/words.js";

/** One row of a candidate, as the file has it. */
export interface Point {
  age: string;
  value: string;
  line: number;
}

/** The functions of a life table that give q. */
export type LifeFunction = "q" | "m" | "mu" | "p" | "l";

/** What a column's figures are. `other` is anything else that is no mortality, such as claim costs. */
export type ColumnContent =
  LifeFunction | "counts" | "lapses" | "remarriage" | "scale" | "factors" | "incidence" | "recovery" | "other";

/**
 * What a column is read for, which bounds its values. A `mortality` is a base, and a `rate` any other probability.
 * `any` is for `import`, which also shows what no base could be.
 */
export type Purpose = "mortality" | "rate" | "any" | "trend" | "factor" | "count";

export type RefuseLine = (line: number, problem: string) => never;

export type AgeKind = "attained" | "entry" | "group";

/** Something that a reader found. The reason is a clause, as in: the ContentType is "Projection Scale". */
export interface ReaderFinding<T> {
  value: T;
  reason: string;
}

/** The cell above a column that names its unit, and the labels of the other columns that this cell stands over. */
export interface UnitSource {
  text: string;
  alsoOver: string[];
  isTitle: boolean;
  /** Another title that names another unit. */
  against?: string;
}

/** A column of values by age that a file offers. Nothing in it is judged until it is chosen. */
export interface Candidate {
  sheet?: string;
  period?: string;
  /** Set where the period is the column's head, so that naming the column chooses it too. */
  isPeriodAcross?: boolean;
  /** In a select table, the age at selection. */
  entryAge?: number;
  /** The column's letter, or the table's number in an XTbML file. */
  letter: string;
  /** Its own header, and all the header rows above it. */
  name: string;
  label: string;
  /** The lines that speak of the whole table: its titles, or XTbML's name and description. Their words are evidence. */
  titles?: string[];
  /** What the format itself declares, as XTbML's ContentType does. */
  declared?: ReaderFinding<ColumnContent>;
  /** A blend of the sexes is `unisex`. Where the evidence conflicts there is no sex, and `sexConflict` is set. */
  sex?: Sex;
  sexReason?: string;
  /** The words that make it a blend, such as "90 % female". */
  blend?: string;
  /** A clause that names both sides, as in: the name says female, but the description says male. */
  sexConflict?: string;
  /** What the points' ages are, where they are not plainly attained ones. */
  ages?: ReaderFinding<AgeKind>;
  unit?: RateUnit;
  unitSource?: UnitSource;
  /** A line outside the header that speaks of a unit. */
  unitRemark?: number;
  /** The decimal mark, where the format fixes it. */
  mark?: DecimalMark;
  /** True for a table of yearly improvements. */
  improvement?: boolean;
  points: Point[];
  /** The last line, if no line break ends it. */
  openLine?: number;
  /** What the user should know about its having been chosen. */
  caution?: string;
  /** Why it cannot be read. */
  problem?: InputError;
}

/** How to choose among a file's candidates and read them: the flags of `import`, and the keys of a source. */
export interface ReadOptions {
  sheet?: string;
  period?: string;
  entryAge?: number;
  column?: string;
  /** Words in the heads of the group that `column` is looked for in. A step sets this, not the user. */
  group?: string;
  male?: string;
  female?: string;
  sex?: Sex;
  quantity?: LifeFunction;
  ageColumn?: string;
  unit?: RateUnit;
  decimal?: DecimalMark;
  encoding?: string;
}
