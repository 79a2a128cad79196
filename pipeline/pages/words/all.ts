import { CHAPTER_WORDS, FIGURE_WORDS } from "./chapters.js";
import { CHOICE_WORDS } from "./choices.js";
import { COMMON_WORDS } from "./common.js";
import { DIFF_WORDS } from "./diff.js";
import { ORIGINALS_WORDS } from "./originals.js";
import { PLOT_WORDS } from "./plots.js";
import { RELEASE_WORDS } from "./release.js";
import { SCOPE_WORDS } from "./scope.js";
import { SUM_WORDS, VALUATION_WORDS } from "./valuation.js";
import { NOTICE_WORDS, ROW_WARNING_WORDS } from "./valuation-notices.js";

/** The words of the pages, read as `WORDS.common.date[language]`. An entry that lacks a language fails to compile. */
export const WORDS = {
  common: COMMON_WORDS,
  release: RELEASE_WORDS,
  scope: SCOPE_WORDS,
  chapters: CHAPTER_WORDS,
  figures: FIGURE_WORDS,
  originals: ORIGINALS_WORDS,
  choices: CHOICE_WORDS,
  diff: DIFF_WORDS,
  plots: PLOT_WORDS,
  valuation: VALUATION_WORDS,
  sums: SUM_WORDS,
  rowWarnings: ROW_WARNING_WORDS,
  notices: NOTICE_WORDS,
};
