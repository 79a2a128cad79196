import type { CheckResult } from "../../../model/verification.js";
import { InputError, NotAvailable } from "../../../util/errors.js";
import { cached } from "../../../util/lists.js";
import { type CheckTally, judge, newTally, resultOf, skipFile } from "../tally.js";

const TITLES = {
  "files/manifest": "the manifest describes each table as its inputs define it",
  "files/labels": "titles, marks, lineage and notes follow from the descriptors",
  "files/ages": "each file has its columns and places, and no gap in its ages",
  "files/rates": "rates lie within [0, 1] and close with 1",
  "files/recomputed": "rates, trends, factors and shifts follow from the inputs to the last digit",
  "files/trend": "each cohort follows from the one before by the trend",
  "files/identities": "the commutation numbers follow from the rates to the last digit",
  "files/claimed": "each delivered file is read by a check",
} as const;

export type CheckId = keyof typeof TITLES | `formats/${string}`;

/** The findings are kept by the id of their check. */
export type Findings = Map<CheckId, CheckTally>;

export const tallyOf = (findings: Findings, id: CheckId): CheckTally => cached(findings, id, newTally);

/** If `work` throws an InputError, the check has failed for this file. If it throws NotAvailable, it did not run. */
export function attempt<T>(findings: Findings, id: CheckId, path: string, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NotAvailable) skipFile(tallyOf(findings, id), path, error.reason);
    else if (error instanceof InputError) {
      const place = error.place || path;
      judge(tallyOf(findings, id), place.replace(/, .*/s, ""), error.problem, place);
    } else throw error;
    return undefined;
  }
}

/** The file counts once for the check. The rule returns the file's fault as a text, or throws it. */
export function holds(findings: Findings, id: CheckId, path: string, rule: () => unknown): boolean {
  const isMet = attempt(findings, id, path, () => {
    const problem = rule();
    if (typeof problem === "string") throw new InputError(path, problem);
    judge(tallyOf(findings, id), path, undefined);
    return true;
  });
  return isMet ?? false;
}

/** A check that no file is subject to is left out. */
export const resultsOf = (findings: Findings, moreTitles: Record<string, string>): CheckResult[] =>
  Object.entries({ ...TITLES, ...moreTitles }).flatMap(([id, title]) => {
    const tally = findings.get(id as CheckId);
    return tally ? resultOf({ id, kind: "integrity", title }, tally) : [];
  });
