import { runDiff } from "../build/diff/run.js";
import type { Diff } from "../build/diff/types.js";
import { DIFF_OPTIONS, type DiffOptions } from "../build/options.js";
import { asCall } from "../readers/formats/run-files.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Each side is the folder of a release, or else a git ref. */
export const diff = async (before: string, after: string, options: DiffOptions = {}): Promise<Diff> =>
  asCall(() =>
    runDiff(
      checkPath(before, "the old release"),
      checkPath(after, "the new release"),
      checkOptions(options, DIFF_OPTIONS),
    ),
  );
