// The records of a release from another version cannot be made again. So only their names and counts are compared.

import { type CheckResult, statusOf, totalsOf, type Verification } from "../../../model/verification.js";
import { statusOf as statusOfTable } from "../second-opinion/formats/status.js";
import { type ReportedRelease, spelledCount, visibleText } from "./read-back.js";

/** The stored verification as it must be. A check that has changed since then must at least add up, and have passed. */
export function dueOfEarlier(stored: Verification, fresh: Verification, formatVersion: number): Verification {
  const checks = stored.checks.map((check): CheckResult => {
    const now = fresh.checks.find(({ id, parent }) => id === check.id && !parent);
    if (now?.kind === "printed" && now.checked === check.checked)
      return { ...check, ...now, tolerance: check.tolerance, notRunReasons: check.notRunReasons };
    const totals = { ...check, checked: check.exact + check.withinTolerance, failed: 0 };
    return { ...totals, status: statusOf(totals) };
  });
  const due = { ...stored, ok: true, totals: totalsOf(checks), checks };
  return formatVersion === 1 ? due : { ...due, fingerprint: fresh.fingerprint, tables: fresh.tables };
}

/** The reports of formats 1 and 2 mark no claims, but their words are fixed. Format 1 has no page to sign. */
export function faultsOfEarlierReport(page: string, { manifest }: ReportedRelease, stored: Verification): string[] {
  const { config, tables, formatVersion } = manifest;
  const { fingerprint, totals, tables: counted = [] } = stored;
  const count = (n: number): string => spelledCount(n, ",");
  const countsOf = (id?: string): string[] =>
    (["delivered", "recomputed", "comparedWithPrint"] as const).map((name) =>
      count(counted.reduce((sum, table) => sum + (!id || table.id === id ? table[name] : 0), 0)),
    );
  const [delivered, recomputed] = countsOf();
  const signed = [
    `Release ${config.name} Fingerprint ${fingerprint} Built by`,
    `Verified: ${recomputed} of ${delivered} values`,
    ` ${count(totals.exact + totals.withinTolerance)} printed values reproduced, 0 failed. ${count(totals.exact)} are exact, and ${count(totals.withinTolerance)} lie within a stated tolerance. ${count(totals.notRun)} were not checked.`,
    `with the fingerprint ${fingerprint}.`,
    `tables of the release ${config.name}.`,
    ...tables.map(({ id, title }) => `${title} ${id} `),
  ];
  const phrases = formatVersion === 1 ? [config.name, ...tables.map(({ title }) => title)] : signed;
  const text = visibleText(page);
  const lacking = phrases.map((phrase) => phrase.replace(/\s+/g, " ")).filter((phrase) => !text.includes(phrase));
  const dueRows = new Map(
    tables.flatMap((table) => {
      const cells = [statusOfTable(table).words.join(", "), ...countsOf(table.id)].join(" ");
      return [table.id, `${table.title} ${table.id}`.replace(/\s+/g, " ").trim()].map((name) => [name, cells]);
    }),
  );
  dueRows.set(`All ${count(tables.length)} table${tables.length === 1 ? "" : "s"}`, ` ${countsOf().join(" ")}`);
  const wrongRows = [...page.matchAll(/<tr><td data-label="Table">.*data-label="Delivered".*<\/tr>/g)]
    .map(([row]) => row.split("</td>").slice(0, -1).map(visibleText))
    .filter(([name = "", , ...cells]) => dueRows.get(name) !== cells.join(" "));
  return [
    ...lacking.map((phrase) => `it does not say "${phrase.trim()}"`),
    ...wrongRows.map((cells) => `the row "${cells.join(" | ")}" is not that of the release`),
  ];
}
