import { optionName } from "../../util/option-names.js";
import { firstAndMore, several } from "../../util/text.js";
import { MONEY_TERMS } from "./money.js";
import type { ChangeKind, Diff, MoneyChange, MoneyEffect, TableDiff } from "./types.js";
import { describeCause, describeInterest, describeLargest, describeTable, leadingChanges, verdictOf } from "./words.js";

// With these limits the summary has at most 40 lines, however much changed.
const CAUSES: number = 4;
const TABLES: number = 8;
const MONEY: number = 6;

export const changedIn = ({ tables }: Diff): TableDiff[] => tables.filter(({ status }) => status !== "same");

/** A change of interest has the kind "coverage" in the JSON, but is called "interest" in words. */
export function kindsOf({ status, kinds, interest }: TableDiff): (ChangeKind | "interest" | "added" | "removed")[] {
  if (status === "added" || status === "removed") return [status];
  if (!interest) return kinds;
  return kinds.flatMap((kind) =>
    kind !== "coverage" ? kind : interest.explainsCoverage ? "interest" : ["interest", kind],
  );
}

export const effectInWords = ({ amount, percent }: MoneyEffect): string => `${amount} (${percent} %)`;

const moveSize = ({ percent }: MoneyChange): number => Math.abs(Number(percent));

/** Gives one line for the table, and one for each of its largest changes. `shown` wraps any text of the user's. */
export function changeLines(table: TableDiff, bullet: string = "", shown: (text: string) => string = String): string[] {
  const changes = describeTable(table).join("; ") || "another record layout";
  return [
    `${bullet}${shown(table.id)} (${kindsOf(table).join(", ")}): ${shown(changes)}`,
    ...describeLargest(leadingChanges(table)).map(([measure, text]) => `  ${bullet}largest ${measure}: ${shown(text)}`),
  ];
}

/** Each table's largest change comes before any table's second. */
export function largestMoves(tables: readonly TableDiff[]): { id: string; change: MoneyChange }[] {
  return tables
    .flatMap(({ id, money }) =>
      money.toSorted((a, b) => moveSize(b) - moveSize(a)).map((change, rank) => ({ id, change, rank })),
    )
    .sort((a, b) => a.rank - b.rank || moveSize(b.change) - moveSize(a.change));
}

export const valuesFirst = (tables: readonly TableDiff[]): TableDiff[] =>
  tables.toSorted((a, b) => Number(b.kinds.includes("value")) - Number(a.kinds.includes("value")));

function priceInWords({ contract, interest, old, new: now, percent, split }: MoneyChange): string {
  const parts = split ? `: table ${effectInWords(split.table)}, interest ${effectInWords(split.interest)}` : "";
  return `${contract}${interest ? `, at ${describeInterest(interest)}` : ""}: ${old} → ${now} (${percent} %)${parts}`;
}

function moneyLines(tables: readonly TableDiff[]): string[] {
  const lines = largestMoves(tables)
    .slice(0, MONEY)
    .map(({ id, change }) => `  ${id}, ${priceInWords(change)}`);
  return lines.length > 0 ? [`In money, for ${MONEY_TERMS}:`, ...lines] : [];
}

export function diffSummaryOf(diff: Diff): string[] {
  const { causes } = diff;
  const changed = changedIn(diff);
  const layouts = changed.flatMap(({ layoutChanges }) => layoutChanges);
  const more = (n: number, noun: string): string[] =>
    n > 0 ? [`… and ${several(n, `more ${noun}`)}; ${optionName("json")} and ${optionName("html")} have all.`] : [];
  const noCause = diff.equal ? [] : ["Cause: none in the config, the sources or the tool's version."];
  return [
    ...(causes.length > 0 ? causes.slice(0, CAUSES).map((cause) => `Cause: ${describeCause(cause, 46)}`) : noCause),
    ...more(causes.length - CAUSES, "cause"),
    ...(layouts.length > 0 ? [`!! RECORD LAYOUT CHANGED: recompile before loading. ${firstAndMore(layouts, 1)}`] : []),
    ...valuesFirst(changed)
      .slice(0, TABLES)
      .flatMap((table) => changeLines(table)),
    ...more(changed.length - TABLES, "table"),
    ...moneyLines(changed),
    `Fingerprints: ${diff.fingerprints.old} → ${diff.fingerprints.new}`,
    verdictOf(diff),
  ];
}
