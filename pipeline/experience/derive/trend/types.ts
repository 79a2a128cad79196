// The `trend` of a recipe, and what comes of it.

import type { Sex } from "../../../model/manifest.js";
import type { ReadOptions } from "../../../readers/rates/candidate.js";
import type { Choice } from "../base/types.js";

export type TrendSex = "male" | "female";
export type TrendModel = "log-linear" | "lee-carter" | "poisson";

/** One value for both sexes, or one for each. */
export type PerTrendSex<T> = T | Record<TrendSex, T>;

/** Life tables of several years, or deaths and exposures by age and year. */
export interface HistorySource extends Omit<ReadOptions, "period" | "entryAge"> {
  file: string;
  /** The file of exposures, where `file` holds deaths alone, as HMD's does. */
  exposures?: string;
  /** For deaths and exposures: the header of each field that has an unusual one. */
  columns?: Record<string, string>;
}

/** Decimals are text, as in a descriptor. The loadings, the cap and the limit are yearly improvements, 1 − exp(−F). */
export interface TrendRecipe<Sexes extends TrendSex = TrendSex> {
  /** One file, or a file for each of the table's sexes. */
  history: HistorySource | Record<Sexes, HistorySource>;
  /** Such as "1992-2019" or "1992-2019, 2023". By default, all that the history has. */
  years?: PerTrendSex<string>;
  /** Such as "0-89". By default, the history's ages up to 89. */
  ages?: PerTrendSex<string>;
  model?: TrendModel;
  /** Lee–Carter with each age scaled by the deviation of its residuals (DAV 2004 R, Anhang 13). */
  scaled?: boolean;
  smoothing?: PerTrendSex<string>;
  loading?: PerTrendSex<string>;
  cap?: PerTrendSex<string>;
  /** The improvement that the ages above the last one run off to. */
  oldAges?: PerTrendSex<string>;
  /** The target trend's share of the improvement. */
  target?: PerTrendSex<string>;
  startLoading?: PerTrendSex<string>;
}

export interface TrendContext {
  /** The path of a file that the recipe names. */
  locate(file: string): string;
  /** The place of a key for a message. The keys start inside `trend`: placeOf("history", "file"). */
  placeOf(...keys: string[]): string;
  /** The table's closing age. */
  lastAge: number;
  /** The sexes of the table. Where it names neither men nor women, both are fitted. */
  sexes?: readonly Sex[];
}

/** The mean improvement by the model `poisson`, with its 95 % interval. */
export interface PoissonMean {
  mean: number;
  low: number;
  high: number;
  /** The interval is widened by its square root. It is at least 1. */
  dispersion: number;
  deaths: number;
}

/** Means of 1 − exp(−F) over `ages`: 60 to 89, as far as they were fitted, or else all the fitted ages. */
export interface MeanImprovements {
  ages: { from: number; to: number };
  /** Both are NaN, and null in JSON, where `poisson` fits cells that have no logarithm. */
  logLinear: number;
  leeCarter: number;
  /** Only a history of deaths and exposures has it. */
  poisson?: PoissonMean;
  smoothed: number;
  start: number;
  target?: number;
}

export interface SexTrend {
  /**
   * F for each age from 0 to `lastAge`, unrounded; the index is the age. Ages below the first fitted one have its F.
   * The closing age has 0, so that its rate stays 1.
   */
  start: number[];
  /** The target trend has F for each age from 0 to `lastAge`. It is missing unless the recipe has a `target`. */
  target?: number[];
  /** The fitted ages. Each model that could be fitted has one F for each, as `smoothed` has. */
  ages: number[];
  logLinear?: number[];
  leeCarter?: number[];
  /** F ± margin is a 95 % interval. */
  poisson?: { F: number[]; margins: number[] };
  /** The chosen model's F after smoothing, before any loading. */
  smoothed: number[];
  /** Anhang 16: F + margin is the one-sided 95 % bound of the log-linear F, so F ± margin is a 90 % interval. */
  interval?: { standardError: number; margin: number };
  /** The fitted years, and Lee–Carter's k(t) for each. It sums to 0, and b(x) sums to 1. */
  years: number[];
  k?: number[];
  means: MeanImprovements;
}

export interface DerivedTrend {
  model: TrendModel;
  sexes: Partial<Record<TrendSex, SexTrend>>;
  choices: Choice[];
  /** How the history was read, and what was left out of it. */
  notes: string[];
  warnings: string[];
}
