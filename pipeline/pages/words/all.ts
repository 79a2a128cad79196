import { COMMON_WORDS } from "./common.js";
import { DIFF_WORDS } from "./diff.js";
import { PLOT_WORDS } from "./plots.js";
import { RELEASE_WORDS } from "./release.js";

/** The words of the pages, read as `WORDS.common.date[language]`. An entry that lacks a language fails to compile. */
export const WORDS = {
  common: COMMON_WORDS,
  release: RELEASE_WORDS,
  diff: DIFF_WORDS,
  plots: PLOT_WORDS,
};
