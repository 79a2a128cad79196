// The options of the functions that make a release, or look at one.
import { CONFIG_OPTIONS, OWN_TABLE_OPTIONS } from "../inputs/options.js";
import { LANGUAGES } from "../pages/language.js";
import { callback, choice, figure, list, needed, notNull, type OptionsOf, text, wholeNumber } from "../util/options.js";
import type { Progress } from "../util/progress.js";
import type { CellChange } from "./diff/types.js";

export const INIT_OPTIONS = {
  ci: choice(["github", "gitlab", "none"], "<service>", "whose build job to write (default: github)"),
};
export interface InitOptions extends OptionsOf<typeof INIT_OPTIONS> {}

const progress = callback<Progress>();

export const BUILD_OPTIONS = {
  ...OWN_TABLE_OPTIONS,
  out: text("<dir>", "the release's folder (default: out)"),
  ...CONFIG_OPTIONS,
  language: choice(LANGUAGES, "<language>", "the language of the report (default: en)"),
  progress,
};
export interface BuildOptions extends OptionsOf<typeof BUILD_OPTIONS> {}

export const VERIFY_OPTIONS = {
  // A fingerprint that got lost on its way here must not pass as a match.
  expect: notNull(text("<fingerprint>", "fail unless the release has this fingerprint")),
  originals: notNull(text("<folder>", "also hold the inputs against your own files, which are in this folder")),
  progress,
};
export interface VerifyOptions extends OptionsOf<typeof VERIFY_OPTIONS> {}

export const JOBS_OPTIONS = {
  site: needed(text("<file>", "the names of the system that the jobs are for")),
  out: needed(text("<dir>", "the folder for the jobs")),
  expect: VERIFY_OPTIONS.expect,
  progress,
};
export type JobsOptions = OptionsOf<typeof JOBS_OPTIONS>;

export const EXPLAIN_OPTIONS = {
  /** The column may be left out if the file has only one column of values. */
  column: text("<name>", "the number's column"),
  age: wholeNumber("<age>", "its row"),
  entryAge: wholeNumber("<age>", "with --age, the row in disabled.csv"),
  born: wholeNumber("<year>", "the row in age-shift.csv"),
  year: wholeNumber("<n>", "the year of payment in selection-factors.csv"),
};
export interface ExplainQuery extends OptionsOf<typeof EXPLAIN_OPTIONS> {}

export const DIFF_OPTIONS = {
  /** The first table is taken from the old release, and the second from the new one. */
  tables: list("<old,new>", "compare these two tables with each other"),
  config: text("<file>", "the config that a git ref is built from (default: release.json)"),
  /** Changes up to this absolute size are counted as hidden, and make no difference. */
  tolerance: figure("<number>", "hide changes up to this size"),
  html: text("<file>", "also write the result as a page"),
  language: choice(LANGUAGES, "<language>", "the language of that page (default: en)"),
  /** This function is called for each changed cell, so that no list of them is ever held. */
  onChange: callback<(change: CellChange) => void>(),
  progress,
};
export interface DiffOptions extends OptionsOf<typeof DIFF_OPTIONS> {}
