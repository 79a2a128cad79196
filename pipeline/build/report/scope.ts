// In sentences: what a verification did, and what it did not do.

import type { Manifest } from "../../model/manifest.js";
import { type CheckResult, parentsOf, type TableCoverage, type Verification } from "../../model/verification.js";
import { groupedBy } from "../../util/lists.js";
import { count, firstAndMore, several } from "../../util/text.js";

const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Names at most `most` tables, so that a sentence stays short however many it is about. */
export const someOf = (ids: readonly string[], most: number): string =>
  firstAndMore(ids, ids.length <= most ? most : most - 1);

export const tablesTotalOf = (tables: readonly TableCoverage[], name: Exclude<keyof TableCoverage, "id">): number =>
  tables.reduce((total, table) => total + table[name], 0);

function printedChecked(verification: Verification): string[] {
  const { ids, checked } = parentsOf(verification);
  const own = verification.totals.checked - checked;
  return [
    own > 0 && `${several(own, "printed value")}, computed from the delivered files.`,
    checked > 0 &&
      `${several(checked, "printed value")} of the parent ${ids.join(" and the parent ")}, computed from the carried inputs.`,
  ].filter((sentence) => sentence !== false);
}

export const whatWasChecked = (verification: Verification): string[] => [
  ...printedChecked(verification),
  ...verification.checks
    .filter(({ kind, checked }) => kind === "integrity" && checked > 0)
    .map(({ title, failed }) => `${failed > 0 ? "FAILED: " : ""}${capital(title)}.`),
];

const ABSENT: RegExp = /^\S+ is not in this release$/;

function printedNotRun(checks: readonly CheckResult[]): string[] {
  const reasonOf = ({ notRunReasons }: CheckResult): string =>
    notRunReasons.every((reason) => ABSENT.test(reason))
      ? "their tables are not in this release"
      : notRunReasons.join("; ");
  return [...groupedBy(checks, reasonOf)].map(([reason, group]) => {
    const values = group.reduce((total, { notRun }) => total + notRun, 0);
    return `${several(values, "printed value")}: ${reason}.`;
  });
}

/** The gaps in this release's own files come first, and the limits of every release last. */
export function whatWasNotChecked({ config, tables }: Manifest, verification: Verification): string[] {
  const { checks, tables: coverage } = verification;
  const skipped = (kind: CheckResult["kind"]): CheckResult[] =>
    checks.filter((check) => check.kind === kind && (check.notRun > 0 || check.notRunReasons.length > 0));
  const idsOf = (list: readonly { id: string }[]): string =>
    someOf(
      list.map(({ id }) => id),
      3,
    );
  const partial = coverage?.filter(({ delivered, recomputed }) => recomputed < delivered) ?? [];
  const unprinted = coverage?.filter(({ comparedWithPrint }) => comparedWithPrint === 0) ?? [];
  const users = tables.filter(({ origin }) => origin !== "published");
  const missed = tablesTotalOf(partial, "delivered") - tablesTotalOf(partial, "recomputed");
  return [
    !coverage && "The values were not counted table by table.",
    partial.length > 0 && `${count(missed)} values of ${idsOf(partial)} were not recomputed.`,
    ...skipped("integrity").map(
      ({ title, checked, notRunReasons }) =>
        `“${capital(title)}” ${checked > 0 ? "ran only in part" : "did not run"}: ${notRunReasons.join("; ")}.`,
    ),
    users.length > 0 && `Whether your figures for ${idsOf(users)} are the right ones: they are taken as given.`,
    unprinted.length > 0 &&
      `Printed values of ${idsOf(unprinted)}: there are none that this release can reproduce${parentsOf(verification).checked > 0 ? ", and a parent's say nothing of what was changed on top" : ""}.`,
    ...printedNotRun(skipped("printed")),
    config.formats.includes("mainframe") && "The mainframe files on z/OS or Db2: a build has neither.",
    config.formats.includes("xlsx") && "The workbooks in Excel: a build reads them by its own means.",
    "Whether the tables suit your portfolio: that is the signer's judgement.",
  ].filter((sentence) => sentence !== false);
}
