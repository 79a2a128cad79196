// In sentences: what a verification did, and what it did not do.

import type { Manifest } from "../../model/manifest.js";
import { type CheckResult, parentsOf, type TableCoverage, type Verification } from "../../model/verification.js";
import type { Language } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import { recordedIn } from "../../pages/words/recorded.js";
import { groupedBy } from "../../util/lists.js";

const words: typeof WORDS.scope = WORDS.scope;

const idOf = ({ id }: { id: string }): string => id;
const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Names at most `most` tables, so that a sentence stays short however many it is about. */
export const someOf = (ids: readonly string[], most: number, language: Language): string =>
  ids.length <= most
    ? ids.join(", ")
    : words.andMore[language](ids.slice(0, most - 1).join(", "), ids.length - most + 1);

export const reasonsOf = ({ notRunReasons }: CheckResult, language: Language): string =>
  notRunReasons.map((reason) => recordedIn(language, reason)).join("; ");

export const tablesTotalOf = (tables: readonly TableCoverage[], name: Exclude<keyof TableCoverage, "id">): number =>
  tables.reduce((total, table) => total + table[name], 0);

function printedChecked(verification: Verification, language: Language): string[] {
  const { ids, checked } = parentsOf(verification);
  const own = verification.totals.checked - checked;
  return [
    own > 0 && words.ownPrinted[language](own),
    checked > 0 && words.parentsPrinted[language](checked, ids),
  ].filter((sentence) => sentence !== false);
}

export const whatWasChecked = (verification: Verification, language: Language): string[] => [
  ...printedChecked(verification, language),
  ...verification.checks
    .filter(({ kind, checked }) => kind === "integrity" && checked > 0)
    .map(({ title, failed }) => `${failed > 0 ? words.failedCheck[language] : ""}${capital(title)}.`),
];

const ABSENT: RegExp = /^\S+ is not in this release$/;

function printedNotRun(checks: readonly CheckResult[], language: Language): string[] {
  const reasonOf = (check: CheckResult): string =>
    check.notRunReasons.every((reason) => ABSENT.test(reason))
      ? words.absentTables[language]
      : reasonsOf(check, language);
  return [...groupedBy(checks, reasonOf)].map(([reason, group]) => {
    const values = group.reduce((total, { notRun }) => total + notRun, 0);
    return words.printedNotRun[language](values, reason);
  });
}

/** The gaps in this release's own files come first, and the limits of every release last. */
export function whatWasNotChecked(
  { config, tables }: Manifest,
  verification: Verification,
  language: Language = "en",
): string[] {
  const { checks, tables: coverage } = verification;
  const skipped = (kind: CheckResult["kind"]): CheckResult[] =>
    checks.filter((check) => check.kind === kind && (check.notRun > 0 || check.notRunReasons.length > 0));
  const idsOf = (list: readonly { id: string }[]): string => someOf(list.map(idOf), 3, language);
  const partial = coverage?.filter(({ delivered, recomputed }) => recomputed < delivered) ?? [];
  const unprinted = coverage?.filter(({ comparedWithPrint }) => comparedWithPrint === 0) ?? [];
  const users = tables.filter(({ origin }) => origin !== "published");
  const missed = tablesTotalOf(partial, "delivered") - tablesTotalOf(partial, "recomputed");
  return [
    !coverage && words.notCounted[language],
    partial.length > 0 && words.notRecomputed[language](missed, idsOf(partial)),
    ...skipped("integrity").map((check) =>
      words[check.checked > 0 ? "ranInPart" : "didNotRun"][language](capital(check.title), reasonsOf(check, language)),
    ),
    users.length > 0 && words.usersFigures[language](idsOf(users)),
    unprinted.length > 0 &&
      `${words.unprinted[language](idsOf(unprinted))}${parentsOf(verification).checked > 0 ? words.parentSaysNothing[language] : ""}.`,
    ...printedNotRun(skipped("printed"), language),
    config.formats.includes("mainframe") && words.mainframe[language],
    config.formats.includes("xlsx") && words.workbooks[language],
    words.suitability[language],
  ].filter((sentence) => sentence !== false);
}
