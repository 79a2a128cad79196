import { type CheckResult, type Failure, noTotals, statusOf, type Totals } from "../../model/verification.js";

const LISTED_FAILURES: number = 20;

/** A tally counts outcomes, and keeps the first failures and the reasons for what did not run. */
export interface CheckTally extends Totals {
  failures: Failure[];
  notRunReasons: string[];
  /** A file counts once, however many rules it is held to, and a failure outweighs a pass. */
  files: Map<string, "exact" | "failed">;
  filesNotRun: Set<string>;
}

export const newTally = (): CheckTally => ({
  ...noTotals(),
  failures: [],
  notRunReasons: [],
  files: new Map(),
  filesNotRun: new Set(),
});

export function pass(tally: CheckTally, outcome: "exact" | "withinTolerance" = "exact"): void {
  tally.checked++;
  tally[outcome]++;
}

export function fail(tally: CheckTally, failure: Failure): void {
  tally.checked++;
  if (tally.failed++ < LISTED_FAILURES) tally.failures.push(failure);
}

/** Fails the file if it has a problem, and passes it otherwise. `place` may say where in the file the problem is. */
export function judge(
  tally: CheckTally,
  file: string,
  problem: string | false | undefined,
  place: string = file,
): void {
  const before = tally.files.get(file);
  const outcome = problem || before === "failed" ? "failed" : "exact";
  if (before) tally[before]--;
  else tally.checked++;
  tally[outcome]++;
  tally.files.set(file, outcome);
  if (problem && tally.failures.length < LISTED_FAILURES) tally.failures.push({ place, problem });
}

export function skip(tally: CheckTally, reason: string, n: number = 1): void {
  tally.notRun += n;
  if (!tally.notRunReasons.includes(reason)) tally.notRunReasons.push(reason);
}

export function skipFile(tally: CheckTally, file: string, reason: string): void {
  skip(tally, reason, tally.filesNotRun.has(file) ? 0 : 1);
  tally.filesNotRun.add(file);
}

type Heading = Pick<CheckResult, "id" | "kind" | "publication" | "table" | "title" | "tolerance">;

export function resultOf(heading: Heading, tally: CheckTally): CheckResult {
  const { checked, exact, withinTolerance, failed, notRun, notRunReasons, failures } = tally;
  const totals = { checked, exact, withinTolerance, failed, notRun };
  return { ...heading, status: statusOf(totals), ...totals, notRunReasons, failures };
}
