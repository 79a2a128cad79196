// What a recipe says of the base, and what comes of it. No figure here is rounded.
import type { PerSex } from "../../../inputs/descriptor.js";
import type { BySex, Sex } from "../../../model/manifest.js";
import type { Store } from "../../../model/store.js";
import type { Weight } from "../../analysis/types.js";
import type { CellFileOptions } from "../../cell-files/options.js";
import type { FitTests } from "../fit-tests.js";
import type { Law } from "../laws.js";

/** A decimal as the user writes it: "0.5". */
export type Decimal = string | number;
export type CellSource = { file: string } & Omit<CellFileOptions, "by">;

export interface Graduation {
  /** `poisson` unless given. */
  method?: "poisson" | "whittaker" | "relative";
  /** "60-99". */
  ages?: string;
  /** λ for `poisson` and g for `whittaker`, where a list gives one pass for each. */
  smoothing?: Decimal | Decimal[];
  order?: number;
  /** The table that `relative` scales. */
  table?: string;
}

/** Another table's rates in the base year. Without `factor` they are scaled to meet the graduated ones. */
export interface Borrowed {
  table: string;
  factor?: PerSex<Decimal>;
}

export interface OldAges extends Partial<Borrowed> {
  law?: Law;
  /** The ages on which the law is fitted. */
  ages?: string;
  /** The first age that is no longer the graduated one. */
  from?: number;
  /** The age with q = 1. */
  closingAge?: number;
}

export interface BaseRecipe {
  experience: CellSource;
  weight?: Weight;
  baseYear?: number;
  /** Takes each cell to the base year by the table's trend. True where there is one, except for `whittaker`. */
  project?: boolean;
  /** The number of last years on which a second fit without them is tried. It changes no rate. */
  holdOut?: number;
  /** The first and last year of payment of each selection factor. */
  selection?: [number, number][];
  graduation?: Graduation;
  /** The aggregate base is that of deferral below `paymentFrom`, and that of payment from it. */
  aggregate?: { paymentFrom: number; deferral?: Graduation };
  young?: Borrowed;
  old?: OldAges;
}

/** w: the rate of a year of age that begins in `year`, over that of the base year. */
export type ProjectionFactor = (sex: Sex, age: number, year: number) => number;

export interface BaseContext {
  /** Holds the tables that the recipe names, with all cohorts. */
  store: Store;
  /** The place of a key inside this part of the recipe: placeOf("graduation", "ages"). */
  placeOf(...keys: string[]): string;
}

/** One setting as it took effect. `key` is its path inside this part of the recipe, such as "graduation.ages". */
export interface Choice {
  key: string;
  value: string;
  isDefault: boolean;
}

/** One age of a graduation. Exposure and deaths are in the recipe's weight. */
export interface FitPoint {
  age: number;
  /** Only for the disabled: the year of disability, 1 to 6. */
  duration?: number;
  exposure: number;
  deaths: number;
  /** deaths/L, with L in the base year where it is projected, and its 95 % interval, held at or below 1. Null without exposure. */
  raw: { value: number; low: number; high: number } | null;
  graduated: number;
  expected: number;
  /** (deaths − expected)/√variance. Null without exposure. */
  residual: number | null;
}

/** One graduation of one sex. */
export interface Fit {
  sex: Sex;
  /** `ultimate` is the years after selection alone, on which the factors rest. */
  of: "aggregate" | "deferral" | "payment" | "ultimate" | "select" | "incidence" | "mortality" | "reactivation";
  method: NonNullable<Graduation["method"]>;
  /** One for each pass of `whittaker`; λ for `poisson`, by age and then by duration for the disabled; none for `relative`. */
  smoothing: number[];
  /** The effective degrees of freedom. */
  parameters: number;
  /** For `relative`: actual over expected on the table, Z, and what the table is multiplied by. */
  credibility?: { table: string; ratio: number; z: number; factor: number };
  points: FitPoint[];
  /** This ratio compares the events with those that the graduated rates expect. */
  actualOverExpected: number;
  tests: FitTests;
}

/** Rates from `firstAge` on. */
export interface RateCurve {
  firstAge: number;
  rates: number[];
}

export type LawResult =
  | { law: Law; problem: string }
  | {
      law: Law;
      formula: string;
      parameters: Record<string, number>;
      logLikelihood: number;
      /** From the first fitted age to the last age before the closing one. */
      curve: RateCurve;
      /** (expected − observed)/expected on the graduated ages above the fitted ones. Null if there are none. */
      deviation: number | null;
      /** Why it could not serve as the tail, if it could not. */
      objection?: string;
    };

/** All the laws on one graduation. */
export interface LawComparison {
  sex: Sex;
  of: "aggregate" | "select";
  chosen: Law;
  ages: { from: number; to: number };
  /** The first age that the law gives. */
  from: number;
  laws: LawResult[];
}

export interface SelectionFactor {
  firstYear: number;
  lastYear: number;
  factors: BySex<number>;
  /** 95 %, with the error of the ultimate rates. Missing where the factors are another table's. */
  intervals?: BySex<{ low: number; high: number }>;
}

interface Derived {
  sexes: Sex[];
  fits: Fit[];
  choices: Choice[];
  /** These warnings exclude those from reading the cells. */
  warnings: string[];
}

/** Every curve has the same first age and ends with 1. The sexes can close at different ages. */
export interface DerivedBase extends Derived {
  weight: Weight;
  /** Missing where the cells have no year and the recipe gives none. */
  baseYear?: number;
  aggregate: BySex<RateCurve>;
  select?: BySex<RateCurve>;
  selection?: SelectionFactor[];
  laws: LawComparison[];
}

export type DisabilityPart = "incidence" | "mortality" | "reactivation";

/** Death or reactivation of the disabled, by age and duration together. */
export interface DisabledRecipe {
  experience: CellSource;
  weight?: Weight;
  graduation?: { method?: "poisson" | "relative"; smoothing?: { age?: Decimal; duration?: Decimal }; table?: string };
}

/** A recipe's `disability`, in the place of `base`. */
export interface DisabilityRecipe {
  /** The ages of the whole table, such as "20-66". */
  ages?: string;
  incidence: { experience: CellSource; weight?: Weight; graduation?: Omit<Graduation, "ages"> };
  mortality: DisabledRecipe;
  reactivation: DisabledRecipe;
}

/** What a descriptor's `disability` needs. */
export interface DerivedDisability extends Derived {
  /** The incidence closes with 1, one age after mortality and reactivation end. */
  incidence: BySex<RateCurve>;
  /** One curve for each of the six years of disability, by attained age. Each starts one age after the one before. */
  mortality: BySex<RateCurve[]>;
  reactivation: BySex<RateCurve[]>;
}
