// The carried figures must stand in the user's own files. This check shares none of the readers' choices.
import type { Manifest } from "../../../model/manifest.js";
import { InputError } from "../../../util/errors.js";
import type { InputFiles } from "../second-opinion/contract.js";
import { type CheckTally, fail, newTally, skip } from "../tally.js";
import { followWitnesses } from "./follow.js";
import type { FindOriginal } from "./originals.js";
import { isUsersFile, usersSources } from "./sources.js";

/** The tally has one entry for each carried file, and a failure for each original that is changed or missing. */
export async function checkWitnesses(manifest: Manifest, files: InputFiles, find: FindOriginal): Promise<CheckTally> {
  const tally = newTally();
  try {
    const sources = usersSources(manifest, files);
    const due = sources.flatMap(({ originals }) => originals).filter(isUsersFile);
    const found = new Map<string, Buffer>();
    for (const original of new Map(due.map((each) => [each.sha256, each])).values()) {
      const bytes = find(original);
      if (typeof bytes === "string") fail(tally, { place: original.name, problem: bytes });
      else found.set(original.sha256, bytes);
    }
    const whole = sources.filter(({ originals }) =>
      originals.filter(isUsersFile).every(({ sha256 }) => found.has(sha256)),
    );
    const reason = `a release of format ${manifest.formatVersion} does not say where its figures stood`;
    if (manifest.formatVersion >= 3) await followWitnesses(tally, whole, files, found);
    else skip(tally, reason, Math.max(1, whole.length));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fail(tally, { place: error.place, problem: error.problem });
  }
  return tally;
}
