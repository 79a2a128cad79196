import { type CheckResult, noTotals, type Verification } from "../model/verification.js";
import { readFingerprint } from "../release/fingerprint.js";
import { MANIFEST, releaseAt } from "../release/release.js";
import { optionName } from "../util/option-names.js";
import type { VerifyOptions } from "./options.js";
import { verifyHere } from "./stages/verify.js";

function checkFingerprint(found: string | undefined, expected: string): CheckResult {
  const status = found === expected ? "exact" : "failed";
  const problem = `the fingerprint is ${found}, not ${expected}. This is another release.`;
  return {
    id: "files/fingerprint",
    kind: "integrity",
    title: "The release has the expected fingerprint",
    status,
    ...noTotals(),
    checked: 1,
    [status]: 1,
    notRunReasons: [],
    failures: status === "failed" ? [{ place: MANIFEST, problem }] : [],
  };
}

export async function runVerify(dir: string, { expect, progress }: VerifyOptions): Promise<Verification> {
  const expected = expect === undefined ? undefined : readFingerprint(expect, optionName("expect"));
  const verification = await verifyHere(releaseAt(dir), progress);
  if (expected === undefined) return verification;
  const check = checkFingerprint(verification.fingerprint, expected);
  return { ...verification, ok: verification.ok && check.failed === 0, checks: [check, ...verification.checks] };
}
