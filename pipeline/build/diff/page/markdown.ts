// Writes a diff as Markdown, for a merge request.

import { optionName } from "../../../util/option-names.js";
import { count } from "../../../util/text.js";
import { MONEY_TERMS } from "../money.js";
import { changedIn, changeLines, effectInWords, largestMoves, valuesFirst } from "../summary.js";
import type { Diff, TableDiff } from "../types.js";
import { describeCause, describeInterest, verdictOf } from "../words.js";
import { changeWarningsOf, labelOf } from "./opening.js";

// With these limits the summary stays below the 65,536 characters that GitHub allows in a comment.
const ITEMS: number = 12;
const WIDTH: number = 300;

/**
 * Whatever may hold a user's text is a code span on one line. Backslashes would not do: GitHub and GitLab find
 * mentions, references and addresses in escaped text too.
 */
function code(text: string): string {
  const characters = [...text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, "\uFFFD").replace(/`{4,}/g, "```…")];
  const shown = characters.slice(0, WIDTH).join("") + (characters.length > WIDTH ? "…" : "");
  const longestRun = Math.max(0, ...(shown.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longestRun + 1);
  return longestRun > 0 || shown === "" ? `${fence} ${shown} ${fence}` : fence + shown + fence;
}

/** A "|" is escaped, because it ends a Markdown table's cell even inside a code span. */
const cell = (text: string): string => code(text).replace(/\\*\|/g, "\\|");

/** Lists the first items, and counts the rest. The lines of `head` stand above the first item. */
function section(heading: string, items: readonly string[], head: readonly string[] = []): string[] {
  if (items.length === 0) return [];
  const more = `… and ${count(items.length - ITEMS)} more. \`${optionName("html")}\` and \`${optionName("json")}\` have all.`;
  return [`### ${heading}`, [...head, ...items.slice(0, ITEMS)].join("\n"), ...(items.length > ITEMS ? [more] : [])];
}

const tableItem = (table: TableDiff): string => changeLines(table, "- ", code).join("\n");

export function markdownSummary(diff: Diff): string {
  const changed = changedIn(diff);
  const release = (side: "old" | "new"): string =>
    `${code(labelOf(diff[side]))}, named ${code(diff.names[side])}, fingerprint ${code(diff.fingerprints[side])}`;
  const layouts = changed.flatMap(({ id, layoutChanges }) =>
    layoutChanges.map((what) => `- ${code(`${id}: ${what}`)}`),
  );
  const causes = diff.causes.map((cause) => `- ${code(describeCause(cause, 100))}`);
  const noCause = diff.equal ? [] : ["None in the config, the sources or the tool's version."];
  const moves = largestMoves(changed);
  const parts = moves.slice(0, ITEMS).some(({ change }) => change.split) ? (["table", "interest"] as const) : [];
  const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const prices = moves.map(({ id, change }) =>
    row([
      cell(id),
      cell(change.contract),
      change.interest ? describeInterest(change.interest) : "",
      change.old,
      change.new,
      `${change.percent} %`,
      ...parts.map((part) => (change.split ? effectInWords(change.split[part]) : "")),
    ]),
  );
  const blocks = [
    `## ${verdictOf(diff)}`,
    diff.old === diff.new ? `- Release: ${release("new")}` : `- Old: ${release("old")}\n- New: ${release("new")}`,
    ...(layouts.length === 0 && !diff.equal ? ["No record layout changed."] : []),
    ...section("The record layout changed: recompile before loading", layouts),
    ...section(
      "Warnings",
      changeWarningsOf(diff).map((warning) => `- ${code(warning)}`),
    ),
    ...section("Causes", causes.length > 0 ? causes : noCause),
    ...section("Tables", valuesFirst(changed).map(tableItem)),
    ...section("Prices", prices, [
      `Net values for ${MONEY_TERMS}, and not the effect on your portfolio.\n`,
      row(["table", "contract", "interest", "old", "new", "change", ...parts.map((part) => `from the ${part}`)]),
      `|---|---|---|${"--:|".repeat(3 + parts.length)}`,
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
