// The options of a study and of a derivation.
import { OWN_TABLE_OPTIONS, RELEASE_OPTION } from "../inputs/options.js";
import type { Sex } from "../model/manifest.js";
import { columnsOption, PERSON_FILE_OPTIONS } from "../readers/persons/options.js";
import { checkKeys } from "../util/errors.js";
import {
  callback,
  choice,
  figureOrObject,
  list,
  notNull,
  type Option,
  type OptionsOf,
  repeated,
  text,
  toggle,
  under,
} from "../util/options.js";
import type { Progress } from "../util/progress.js";
import { SEX_ORDER } from "./cells.js";

const tables: Option<readonly string[]> = list("--table <id>", "a table to compare with; may be repeated");
// The library also takes the words that a file may have for a sex, so the reader checks this option.
const sex: Option<Sex> = {
  ...text<Sex>("<sex>", "the sex of cells that name none, or else the one sex to keep"),
  choices: SEX_ORDER,
};

export const STUDY_OPTIONS = {
  /** Without a folder nothing is written. */
  out: text("<dir>", "the folder for cells.csv, study.json and report.html"),
  /** "2015-2024", one year, or the same as an object. */
  years: notNull(
    figureOrObject<string | number | { from: number; to: number }>(
      "<from-to>",
      "the calendar years observed (default: from the first event to the last)",
      (span, place) => checkKeys(span, ["from", "to"], place),
    ),
  ),
  start: text("<date>", "the first day observed, in place of whole years"),
  end: text("<date>", "the last day observed"),
  tables,
  by: repeated("<column>", "a column to break the result down by; may be repeated"),
  event: choice(["death", "disability", "reactivation"], "<event>", "what is counted (default: death)"),
  ...under("Reading the file:", {
    causes: repeated("--cause <text>", "the cause of exit that is the event; may be repeated"),
    columns: columnsOption(
      "sex, born, entry, exit, cause, event, died_at, reactivated_at, annuity_start, disabled_at, amount or id",
    ),
    skipBadRows: toggle("go on without impossible rows, and count them"),
    exposures: text("<file>", "HMD's exposures, where the first file has its deaths"),
    sex,
    ...PERSON_FILE_OPTIONS,
  }),
  ...under("Your own tables:", { ...OWN_TABLE_OPTIONS, ...RELEASE_OPTION }),
  progress: callback<Progress>(),
  /** The callback gets the first lines of each fault. The result lists all lines. */
  onSkipped: callback<(fault: string, lines: readonly number[]) => void>(),
};
export interface StudyOptions extends OptionsOf<typeof STUDY_OPTIONS> {}

export const DERIVE_OPTIONS = {
  /** Without a folder nothing is written. */
  out: text("<dir>", "the folder for the source files, the descriptor and report.html"),
  ...under("Your own tables, for the recipe to name:", OWN_TABLE_OPTIONS),
};
export interface DeriveOptions extends OptionsOf<typeof DERIVE_OPTIONS> {}
