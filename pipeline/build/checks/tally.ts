import { type CheckResult, type Failure, noTotals, statusOf, type Totals } from "../../model/verification.js";

const LISTED_FAILURES: number = 20;

/** A tally counts outcomes, and keeps the first failures and the reasons for what did not run. */
export interface CheckTally extends Totals {
  failures: Failure[];
  notRunReasons: string[];
}

export const newTally = (): CheckTally => ({ ...noTotals(), failures: [], notRunReasons: [] });

export function pass(tally: CheckTally, outcome: "exact" | "withinTolerance" = "exact"): void {
  tally.checked++;
  tally[outcome]++;
}

export function fail(tally: CheckTally, failure: Failure): void {
  tally.checked++;
  if (tally.failed++ < LISTED_FAILURES) tally.failures.push(failure);
}

/** Fails the place if it has a problem, and passes it otherwise. */
export function judge(tally: CheckTally, place: string, problem: string | false | undefined): void {
  if (problem) fail(tally, { place, problem });
  else pass(tally);
}

export function skip(tally: CheckTally, reason: string, n: number = 1): void {
  tally.notRun += n;
  if (!tally.notRunReasons.includes(reason)) tally.notRunReasons.push(reason);
}

type Heading = Pick<CheckResult, "id" | "kind" | "publication" | "table" | "title" | "tolerance">;

export function resultOf(heading: Heading, { failures, notRunReasons, ...totals }: CheckTally): CheckResult {
  return { ...heading, status: statusOf(totals), ...totals, notRunReasons, failures };
}
