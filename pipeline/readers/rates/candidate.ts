import type { Sex } from "../../model/manifest.js";
import type { InputError } from "../../util/errors.js";
import type { OptionsOf } from "../../util/options.js";
import type { DecimalMark } from "../formats/numbers.js";
import type { RateUnit } from "../formats/words.js";
import type { READ_OPTIONS } from "./options.js";

/** A line from 1 and a column from 0. */
export type CellPlace = [line: number, column: number];

/** A point is one row of a candidate, spelt as in the file. */
export interface Point {
  age: string;
  value: string;
  line: number;
  /** These say where the value and its age stand in the file. */
  cell?: CellPlace;
  ageCell?: CellPlace;
  /** In a select table the age that is written may be the one at entry. */
  writtenAge?: string;
}

/** Each of these functions of a life table gives q. */
export type LifeFunction = "q" | "m" | "mu" | "p" | "l";

/** The content says what a column's figures are. `other` is any further kind, such as claim costs. */
export type ColumnContent =
  LifeFunction | "counts" | "lapses" | "remarriage" | "scale" | "factors" | "incidence" | "recovery" | "other";

/**
 * The purpose of a column bounds its values. A `mortality` is a base, and a `rate` any other probability. `any` is for
 * `import`, which also shows what no base could be.
 */
export type Purpose = "mortality" | "rate" | "any" | "trend" | "factor" | "count";

export type RefuseLine = (line: number, problem: string) => never;

export type AgeKind = "attained" | "entry" | "group";

/** A finding's reason is a clause, as in: the ContentType is "Projection Scale". */
export interface ReaderFinding<T> {
  value: T;
  reason: string;
}

/** `text` is the cell that names a column's unit. `alsoOver` has the labels of the other columns below that cell. */
export interface UnitSource {
  text: string;
  alsoOver: string[];
  isTitle: boolean;
  /** `against` is a second title that names a different unit. */
  against?: string;
}

/** A candidate is a column of values by age that a file offers. Nothing in it is judged until it is chosen. */
export interface Candidate {
  sheet?: string;
  delimiter?: string;
  period?: string;
  /** A period that is the column's head is chosen by naming the column. */
  isPeriodAcross?: boolean;
  /** The period, or else the column's head, is a year of birth and no calendar year. */
  isCohort?: boolean;
  /** Only a select table has an age at selection. */
  entryAge?: number;
  /** In an XTbML file the table's number stands for the column's letter. */
  letter: string;
  /** `name` is the column's own head, and `label` joins all the heads above it. */
  name: string;
  label: string;
  /** Titles, or XTbML's name and description, speak of the whole table. Their words are evidence. */
  titles?: string[];
  /** A format may declare the content, as XTbML's ContentType does. */
  declared?: ReaderFinding<ColumnContent>;
  /** A blend of the sexes is `unisex`. Where the evidence conflicts there is no sex, and `sexConflict` is set. */
  sex?: Sex;
  sexReason?: string;
  /** A blend is known by words such as "90 % female". */
  blend?: string;
  /** `sexConflict` words both sides, as in: the name says female, but the description says male. */
  sexConflict?: string;
  /** `ageHead` is the head of the column that the ages come from. */
  ageHead?: string;
  /** `ages` is missing where the ages are plainly attained ones. */
  ages?: ReaderFinding<AgeKind>;
  unit?: RateUnit;
  unitSource?: UnitSource;
  /** `unitRemark` is the number of a line outside the header that speaks of a unit. */
  unitRemark?: number;
  /** Some formats fix the decimal mark. */
  mark?: DecimalMark;
  points: Point[];
  /** `openLine` is the number of the file's last line, if no line break ends it. */
  openLine?: number;
  /** The user sees the caution if this candidate is chosen. */
  caution?: string;
  /** The problem is thrown if this candidate is chosen. */
  problem?: InputError;
}

/** What `find` makes of the lowest head in a label for which it has an answer. */
export const inLowestHead = <T>(label: string, find: (head: string) => T | undefined): T | undefined =>
  label.split(" / ").map(find).findLast(Boolean);

export interface ReadOptions extends OptionsOf<typeof READ_OPTIONS> {
  /** `column` is looked for under the heads that have these words. A step sets them, not the user. */
  group?: string;
}
