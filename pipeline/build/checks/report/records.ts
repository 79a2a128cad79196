// The fingerprint cannot cover verification.json and report.html, which state it. So `verify` makes them again.

import { FORMAT_VERSION } from "../../../model/manifest.js";
import type { CheckResult, Verification } from "../../../model/verification.js";
import { jsonOf } from "../../../readers/formats/json.js";
import { REPORT, type Release, VERIFICATION } from "../../../release/release.js";
import { TOOL_VERSION } from "../../../util/package.js";
import { releaseReport } from "../../report/page.js";
import { plotsOf } from "../../report/plots.js";
import { isBuildCheck, withChecks } from "../at-build.js";
import { judge, newTally, resultOf, skip } from "../tally.js";
import { dueOfEarlier, faultsOfEarlierReport } from "./earlier.js";
import { faultsOfReport, reportCheck, visibleText } from "./read-back.js";

/** The first line in which a file differs from the one that is due, from just before the difference. */
function difference(found: string, due: string): string | undefined {
  if (found === due) return undefined;
  const [foundLines, dueLines] = [found.split("\n"), due.split("\n")];
  const n = [...foundLines, ""].findIndex((line, k) => line !== dueLines[k]);
  const lines = [foundLines[n] ?? "", dueLines[n] ?? ""];
  const texts = lines.map(visibleText);
  const [a = "", b = ""] = texts[0] === texts[1] ? lines : texts;
  const start = Math.max(0, a.split("").findIndex((character, k) => character !== b[k]) - 40);
  return `line ${n + 1} has “${a.slice(start, start + 100)}”, but the release gives “${b.slice(start, start + 100)}”`;
}

/** The stored verification, if it has the shape of one. */
function storedIn(text: string): Verification | undefined {
  try {
    const stored = JSON.parse(text);
    return stored.checks.every(({ notRunReasons }: CheckResult) => Array.isArray(notRunReasons)) ? stored : undefined;
  } catch {
    return undefined;
  }
}

/** Of a check that only the build could run, the counts are taken from the record. It must have passed, and add up. */
function asBuilt(check: CheckResult, stored: Verification): CheckResult {
  if (!isBuildCheck(check.id)) return check;
  const { id, kind, title } = check;
  const { exact = 1, notRun = 0, notRunReasons = [] } = stored.checks.find((each) => each.id === id) ?? {};
  const skipped = notRun > 0 && notRunReasons.length > 0 && { notRun, notRunReasons };
  return resultOf({ id, kind, title }, { ...newTally(), checked: Number(exact), exact: Number(exact), ...skipped });
}

/** Adds the checks of both records to a fresh verification. */
export function withRecordChecks(release: Release, fresh: Verification): Verification {
  const { manifest, source, store } = release;
  const tally = newTally();
  const heading = { id: "files/records", kind: "integrity", title: "the records of the build are unedited" } as const;
  const result = (...more: CheckResult[]): Verification => withChecks(fresh, [...more, resultOf(heading, tally)]);
  if (!fresh.ok) {
    skip(tally, "they are compared only with a release that passes the other checks");
    return result();
  }
  const text = source.bytes(VERIFICATION).toString("utf8");
  const stored = storedIn(text);
  if (!stored) {
    judge(tally, VERIFICATION, "this is not a verification");
    return result();
  }
  const page = manifest.config.formats.includes("html") ? source.bytes(REPORT).toString("utf8") : undefined;
  if (manifest.tool.version !== TOOL_VERSION || manifest.formatVersion < FORMAT_VERSION) {
    const due = dueOfEarlier(stored, fresh, manifest.formatVersion);
    judge(tally, VERIFICATION, difference(jsonOf(stored), jsonOf(due)));
    const reason = `tafelwerk ${manifest.tool.version} wrote them, so only their names, counts, statuses and fingerprint are compared`;
    skip(tally, reason, page === undefined ? 1 : 2);
    if (page === undefined) return result();
    return result(
      reportCheck((manifest.formatVersion < 3 ? faultsOfEarlierReport : faultsOfReport)(page, release, due)),
    );
  }
  const checks = fresh.checks.map((check) => asBuilt(check, stored));
  const due = withChecks({ ...fresh, checks }, page === undefined ? [] : [reportCheck([])]);
  judge(tally, VERIFICATION, difference(text, jsonOf(due)));
  if (page === undefined) return result();
  const language = page.includes('<html lang="de"') ? "de" : "en";
  const plots = store.tables.map((table) => plotsOf(store, table, language));
  judge(tally, REPORT, difference(page, releaseReport(release, due, plots, language)));
  return result(reportCheck(faultsOfReport(page, release, due)));
}
