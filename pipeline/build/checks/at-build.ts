// Some checks need the user's own files, which a release does not carry. Only the build can run them.
import type { Settings } from "../../inputs/config.js";
import type { Loaded } from "../../inputs/store/load.js";
import type { Manifest } from "../../model/manifest.js";
import { type CheckResult, type Verification, verificationOf } from "../../model/verification.js";
import { decodeText } from "../../readers/formats/encoding.js";
import type { Release } from "../../release/release.js";
import type { BuildOptions } from "../options.js";
import { ORIGINALS_CHECK } from "./originals.js";
import { type CheckTally, newTally, resultOf, skip } from "./tally.js";

/** What a build has at hand, and a later `verify` has not. */
export interface AtHand {
  options: BuildOptions;
  /** The words of the command line, if the command asked for the build. */
  words?: readonly string[];
  settings: Settings;
  loaded: Loaded;
}

interface BuildCheck {
  id: string;
  title: string;
  /** Why a later `verify` does not run it. */
  reason: string;
  /** Without `appliesTo`, every release of format 3 or later has the check. */
  appliesTo?(manifest: Manifest): boolean;
  run(release: Release, atHand: AtHand): CheckTally | Promise<CheckTally>;
}

const BUILD_CHECKS: BuildCheck[] = [
  ORIGINALS_CHECK,
  {
    id: "inputs/config",
    title: "the manifest and the carried descriptors follow from the config and flags as they were given",
    reason: "this check was the build's, since a release does not carry the config as it was given",
    async run({ manifest, source }, { options, words, settings: { configText, sources } }) {
      const { checkGiven } = await import("./second-opinion/given/check.js");
      const text = (file: string): Promise<string> => decodeText(file, sources.bytes(file));
      return checkGiven(manifest, source, { options: { ...options }, words, configText, text, bytes: sources.bytes });
    },
  },
];

/** A stored verification has the result of such a check, where a fresh one has it as not run. */
export const isBuildCheck = (id: string): boolean => BUILD_CHECKS.some((check) => check.id === id);

const dueFor = (manifest: Manifest): BuildCheck[] =>
  BUILD_CHECKS.filter(({ appliesTo }) => manifest.formatVersion >= 3 && (appliesTo?.(manifest) ?? true));

export const runBuildChecks = (release: Release, atHand: AtHand): Promise<CheckResult[]> =>
  Promise.all(
    dueFor(release.manifest).map(async ({ id, title, run }) =>
      resultOf({ id, kind: "integrity", title }, await run(release, atHand)),
    ),
  );

/** A later `verify` reports the build's checks as not run. */
export const buildChecksLater = (manifest: Manifest): CheckResult[] =>
  dueFor(manifest).map(({ id, title, reason }) => {
    const tally = newTally();
    skip(tally, reason);
    return resultOf({ id, kind: "integrity", title }, tally);
  });

export const withChecks = (verification: Verification, more: CheckResult[]): Verification => ({
  ...verification,
  ...verificationOf([...verification.checks, ...more], verification.warnings),
});
