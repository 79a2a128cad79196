import { optionName } from "../../util/option-names.js";
import { firstAndMore, several } from "../../util/text.js";
import { MONEY_TERMS } from "./money.js";
import type { Diff, MoneyChange, TableDiff } from "./types.js";
import { describeCause, describeCell, describeTable, leadingChanges, verdictOf } from "./words.js";

// With these limits the summary has at most 40 lines, however much changed.
const CAUSES: number = 4;
const TABLES: number = 8;
const MONEY: number = 6;

function tableLines(table: TableDiff): string[] {
  const { largestAbsolute, largestRelative } = leadingChanges(table);
  const what = table.status === "changed" ? table.kinds.join(", ") : table.status;
  return [
    `${table.id} (${what}): ${describeTable(table).join("; ") || "another record layout"}`,
    ...(largestAbsolute ? [`  largest absolute: ${describeCell(largestAbsolute, "absolute")}`] : []),
    ...(largestRelative ? [`  largest relative: ${describeCell(largestRelative, "relative")}`] : []),
  ];
}

/** Each table's largest change comes before any table's second. */
export function largestMoves(tables: readonly TableDiff[]): { id: string; change: MoneyChange }[] {
  const size = ({ percent }: MoneyChange): number => Math.abs(Number(percent));
  return tables
    .flatMap(({ id, money }) =>
      money.toSorted((a, b) => size(b) - size(a)).map((change, rank) => ({ id, change, rank })),
    )
    .sort((a, b) => a.rank - b.rank || size(b.change) - size(a.change));
}

export const valuesFirst = (tables: readonly TableDiff[]): TableDiff[] =>
  tables.toSorted((a, b) => Number(b.kinds.includes("value")) - Number(a.kinds.includes("value")));

function moneyLines(tables: readonly TableDiff[]): string[] {
  const lines = largestMoves(tables)
    .slice(0, MONEY)
    .map(({ id, change }) => `  ${id}, ${change.contract}: ${change.old} → ${change.new} (${change.percent} %)`);
  return lines.length > 0 ? [`In money, for ${MONEY_TERMS}:`, ...lines] : [];
}

export function diffSummaryOf(diff: Diff): string[] {
  const { causes } = diff;
  const changed = diff.tables.filter(({ status }) => status !== "same");
  const layouts = changed.flatMap(({ layoutChanges }) => layoutChanges);
  const more = (n: number, noun: string): string[] =>
    n > 0 ? [`… and ${several(n, `more ${noun}`)}; ${optionName("json")} and ${optionName("html")} have all.`] : [];
  const noCause = diff.equal ? [] : ["Cause: none in the config, the sources or the tool's version."];
  return [
    ...(causes.length > 0 ? causes.slice(0, CAUSES).map((cause) => `Cause: ${describeCause(cause, 46)}`) : noCause),
    ...more(causes.length - CAUSES, "cause"),
    ...(layouts.length > 0 ? [`!! RECORD LAYOUT CHANGED: recompile before loading. ${firstAndMore(layouts, 1)}`] : []),
    ...valuesFirst(changed).slice(0, TABLES).flatMap(tableLines),
    ...more(changed.length - TABLES, "table"),
    ...moneyLines(changed),
    `Fingerprints: ${diff.fingerprints.old} → ${diff.fingerprints.new}`,
    verdictOf(diff),
  ];
}
