import { verifyHere } from "../build/stages/verify.js";
import { type CheckResult, noTotals, type Verification } from "../model/verification.js";
import { readFingerprint } from "../release/fingerprint.js";
import { MANIFEST, releaseAt } from "../release/release.js";
import type { Progress } from "../util/progress.js";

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

/**
 * Verifies the release in a folder. A failed check is in the result; only a folder that is no release, or an `expect`
 * that is no fingerprint, is refused.
 */
export async function verify(
  dir: string,
  options: { progress?: Progress; expect?: string } = {},
): Promise<Verification> {
  const expected = options.expect === undefined ? undefined : readFingerprint(String(options.expect), "--expect");
  const verification = await verifyHere(releaseAt(dir), options.progress);
  if (expected === undefined) return verification;
  const check = checkFingerprint(verification.fingerprint, expected);
  return { ...verification, ok: verification.ok && check.failed === 0, checks: [check, ...verification.checks] };
}
