// What `derive` gives back, and the estimates behind it.
import type { Sex, SourceRecord, TableInfo } from "../../model/manifest.js";
import type { Choice, DerivedBase, DerivedDisability, Fit, SelectionFactor } from "./base/types.js";
import type { GraduatedAge } from "./by-age.js";
import type { HoldOut } from "./hold-out.js";
import type { AgeJoin } from "./joins.js";
import type { SafetyMargin } from "./safety.js";
import type { DataStudy } from "./studies.js";
import type { DerivedTrend, MeanImprovements, TrendModel, TrendSex } from "./trend/types.js";

/** The estimates are not rounded. */
export interface Estimates {
  base?: DerivedBase;
  disability?: DerivedDisability;
  trend?: DerivedTrend;
  holdOut?: HoldOut;
}

export interface Price {
  sex: Sex;
  age: number;
  /** An annuity's start, or the end of a BU cover. */
  annuityStart?: number;
  endAge?: number;
  /** The single premium for 1 a year, as `value` gives it. */
  price: string;
  /** Both are missing where the reference cannot answer. 0.01 is 1 % dearer than the reference. */
  referencePrice?: string;
  change?: number;
}

export interface Prices {
  reference: string;
  /** The calendar year in which the lives have their ages. */
  year: number;
  interest: string;
  contracts: Price[];
}

/** A graduation without its points. Exposure and events are in the recipe's weight. */
export interface FitSummary extends Omit<Fit, "points"> {
  ages: { from: number; to: number };
  exposure: number;
  deaths: number;
}

/** Every result has these keys. They are optional in `Derivation`, since a result of version 1.1 lacks them. */
export interface AuditEvidence {
  /** One for each file in `data`. */
  studies: DataStudy[];
  byAge: GraduatedAge[];
  joins: AgeJoin[];
  margin: SafetyMargin;
}

export type FullDerivation = Derivation & AuditEvidence;

export interface Derivation extends Partial<AuditEvidence> {
  tool: { name: "tafelwerk"; command: "derive"; version: string };
  /** The written table, as a build loads it. */
  table: Pick<TableInfo, "id" | "title" | "kind" | "sexes" | "firstAge" | "lastAge">;
  baseYear?: number;
  data: SourceRecord[];
  files: string[];
  fits: FitSummary[];
  selection?: SelectionFactor[];
  holdOut?: HoldOut;
  trend?: { model: TrendModel; means: Partial<Record<TrendSex, MeanImprovements>> };
  prices: Prices;
  /** Each key is a path in the recipe, or starts with "descriptor.". */
  choices: Choice[];
  /** The keys that the user had edited in the earlier descriptor. */
  kept: string[];
  notes: string[];
  warnings: string[];
}
