import { runDiff } from "../build/diff/run.js";
import type { CellChange, Diff } from "../build/diff/types.js";
import { DIFF_OPTIONS, type DiffOptions } from "../build/options.js";
import { writeWhole } from "../release/target.js";
import { optionName } from "../util/option-names.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Each side is the folder of a release, or else a git ref. */
export async function diff(before: string, after: string, options: DiffOptions = {}): Promise<Diff> {
  const sides = [checkPath(before, "the old release"), checkPath(after, "the new release")] as const;
  const { html, language, ...rest } = checkOptions(options, DIFF_OPTIONS);
  if (html === undefined) return runDiff(...sides, rest);
  const { changeMap, changeReport } = await import("../build/diff/page/page.js");
  const map = changeMap();
  const onChange = (change: CellChange): void => {
    map.add(change);
    rest.onChange?.(change);
  };
  const result = await runDiff(...sides, { ...rest, onChange });
  writeWhole(html, optionName("html"), changeReport(result, map, language));
  return result;
}
