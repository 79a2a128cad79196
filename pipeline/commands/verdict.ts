import {
  type CheckResult,
  describeFailure,
  type Failure,
  parentsOf,
  type Verification,
} from "../model/verification.js";
import { at, groupedBy } from "../util/lists.js";
import { count, several } from "../util/text.js";

const SHOWN_FAILURES: number = 12;

const isEcho = (first: Failure, later: Failure): boolean =>
  [later.problem, `${later.place}: ${later.problem}`].includes(`${first.place}: ${first.problem}`) &&
  later.problem !== undefined;

/** The first failure of each check comes before the second of any, so that one fault cannot hide the others. */
export function failureLines({ checks }: Verification): string[] {
  const failed = checks.reduce((total, check) => total + check.failed, 0);
  const lines = checks
    .flatMap((check) =>
      check.failures.map((failure, n) => ({ check, failure, rank: 2 * n + Number(check.kind === "printed") })),
    )
    .sort((a, b) => a.rank - b.rank)
    // One damaged file makes every check that reads it fail with the same words.
    .filter(({ failure }, n, all) => !all.slice(0, n).some((earlier) => isEcho(earlier.failure, failure)))
    .slice(0, SHOWN_FAILURES)
    .map(({ check, failure }) => `FAILED ${describeFailure(check, failure)}`);
  return failed > lines.length ? [...lines, `… and ${count(failed - lines.length)} more.`] : lines;
}

export function totalsLine(verification: Verification, verb: string = "reproduced"): string {
  const { exact, withinTolerance, failed, notRun } = verification.totals;
  const { ids, checked } = parentsOf(verification);
  const ofParents =
    checked > 0 ? ` ${count(checked)} of them are those of the parent ${ids.join(" and the parent ")}.` : "";
  const parts = `${count(exact)} exact, ${count(withinTolerance)} within tolerance`;
  return `Printed values: ${count(exact + withinTolerance)} ${verb} (${parts}), ${count(failed)} failed, ${count(notRun)} not run.${ofParents}`;
}

export function integrityLine({ checks }: Verification): string {
  const integrity = checks.filter(({ kind }) => kind === "integrity");
  const failed = integrity.filter(({ status }) => status === "failed").length;
  const files = integrity.find(({ id }) => id === "files/presence")?.checked ?? 0;
  return `Checksums and invariants: ${integrity.length} checks on ${count(files)} files, ${failed} failed.`;
}

export const tableLines = ({ tables = [] }: Verification): string[] =>
  tables.map(
    ({ id, delivered, recomputed, comparedWithPrint }) =>
      `${id}: ${count(delivered)} values delivered, ${count(recomputed)} recomputed, ${count(comparedWithPrint)} compared with print.`,
  );

/** Each reason with the number of printed values or of files that it keeps from being checked. */
export function notRunLines({ checks }: Verification): string[] {
  const skipped = checks.filter(({ notRun }) => notRun > 0);
  const reasonOf = ({ notRunReasons: reasons }: CheckResult): string =>
    reasons.slice(0, 2).join("; ") + (reasons.length > 2 ? "; …" : "");
  return [...groupedBy(skipped, (check) => `${check.kind} ${reasonOf(check)}`).values()].map((alike) => {
    const [first, total] = [at(alike, 0), alike.reduce((sum, { notRun }) => sum + notRun, 0)];
    return first.kind === "printed"
      ? `Not run, ${several(total, "value")}: ${reasonOf(first)}`
      : `Not run, ${several(total, "file")}: ${reasonOf(first)} (${alike.map(({ id }) => id).join(", ")})`;
  });
}
