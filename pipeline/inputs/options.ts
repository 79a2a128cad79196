// The options that say which tables there are, and those of the functions that read tables.

import { LIMITS } from "../model/limits.js";
import type { Format } from "../model/manifest.js";
import type { ReadOptions } from "../readers/rates/candidate.js";
import { READ_OPTIONS } from "../readers/rates/options.js";
import { choice, figure, list, needed, type OptionsOf, pairs, text, wholeNumber } from "../util/options.js";

export const OWN_TABLE_OPTIONS = {
  config: text("<file>", "a JSON config; flags override it"),
  supply: pairs(
    "<id=file>",
    "a table that is not shipped: dav1994t, dav1994r or dav2004r-bestand",
    "dav1994t=table.csv",
    /./s,
  ),
};

export const RELEASE_OPTION = {
  /** The folder of a release. Its files are read as they are, and nothing is computed. */
  release: text("<dir>", "take the rates from this release"),
};

const FORMATS: Format[] = ["csv", "mainframe", "xtbml", "xlsx", "html"];

/** Each of these overrides the config's key of the same name. */
export const CONFIG_OPTIONS = {
  ...OWN_TABLE_OPTIONS,
  tables: list("<id,…>", "the tables; see `tafelwerk list`"),
  cohorts: figure(
    "<from-to>",
    `years of birth, within ${LIMITS.firstCohort}-${LIMITS.lastCohort} (default: 1900-2050)`,
  ),
  interest: list(
    "<rate,…>",
    `up to ${LIMITS.interestRates} rates in percent, from -1 to 20, for every table`,
    figure(),
  ),
  decimals: wholeNumber("<n>", "places of a projected rate, 6 to 15 (default: 10)", [6, LIMITS.places]),
  formats: list("<name,…>", `${FORMATS.join(", ")} (default: csv, mainframe, html)`, choice(FORMATS)),
  interpolation: choice(["rates", "trends"]),
};
export interface ConfigOptions extends OptionsOf<typeof CONFIG_OPTIONS> {}

const { tables, decimals, interpolation } = CONFIG_OPTIONS;
export const LIST_OPTIONS = { ...OWN_TABLE_OPTIONS, decimals, interpolation };
export const TABLE_OPTIONS = { ...LIST_OPTIONS, ...RELEASE_OPTION, tables };
export interface TableOptions extends OptionsOf<typeof TABLE_OPTIONS> {}

export const RATE_QUERY = {
  table: needed(text()),
  sex: needed(READ_OPTIONS.sex),
  /** The year of birth, for a generation table. */
  born: figure<number>(),
  /** "A" (the default) for τqA, "R" for τqR. */
  phase: choice(["A", "R"]),
};
export interface RateQuery extends OptionsOf<typeof RATE_QUERY> {}

export const IMPORT_OPTIONS = {
  ...READ_OPTIONS,
  tail: choice(["close", "extrapolate"], "<method>", "close an open table; without it the file's ages are printed"),
  closingAge: wholeNumber("<age>", "the age at which the tail closes"),
  descriptor: text("<id>", "print a descriptor with every choice pinned, in place of the rates"),
};
export interface ImportOptions extends ReadOptions, OptionsOf<typeof IMPORT_OPTIONS> {}
