import type { CheckResult, Verification } from "../model/verification.js";
import { MANIFEST, readFingerprint, releaseAt } from "../release/release.js";
import { optionName } from "../util/option-names.js";
import { buildChecksLater, withChecks } from "./checks/at-build.js";
import { withOriginals } from "./checks/originals.js";
import { judge, newTally, resultOf } from "./checks/tally.js";
import type { VerifyOptions } from "./options.js";
import { verifyHere } from "./stages/verify.js";

function checkFingerprint(found: string | undefined, expected: string): CheckResult {
  const tally = newTally();
  judge(
    tally,
    MANIFEST,
    found !== expected && `the fingerprint is ${found}, not ${expected}. This is another release.`,
  );
  const title = "The release has the expected fingerprint";
  return resultOf({ id: "files/fingerprint", kind: "integrity", title }, tally);
}

export async function runVerify(dir: string, { expect, originals, progress }: VerifyOptions): Promise<Verification> {
  const expected = expect === undefined ? undefined : readFingerprint(expect, optionName("expect"));
  const release = releaseAt(dir);
  const ofBuild = await withOriginals(buildChecksLater(release.manifest), release, originals);
  const fresh = withChecks(await verifyHere(release, progress), ofBuild);
  // The report is made again for this check, and its plots are slow to load.
  const { withRecordChecks } = await import("./checks/report/records.js");
  const verification = withRecordChecks(release, fresh);
  if (expected === undefined) return verification;
  const check = checkFingerprint(verification.fingerprint, expected);
  return { ...verification, ok: verification.ok && check.failed === 0, checks: [check, ...verification.checks] };
}
