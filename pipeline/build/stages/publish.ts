// Stage 6: a release is built beside its target, and swapped in only when it is whole and verified.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSums } from "../../release/checksums.js";
import { listFiles } from "../../release/folder.js";
import { DIGESTS, listedIn, MANIFEST, readManifest } from "../../release/release.js";
import { openStaging, type Staging } from "../../release/staging.js";
import { InputError } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { firstAndMore } from "../../util/text.js";

/** Refuses a folder that holds anything but a release of ours. */
function checkIsRelease(target: string, out: string): void {
  const files = listFiles(target);
  // A fresh checkout has just the digests of its release.
  if (files.every((file) => file === DIGESTS && parseSums(readFileSync(join(target, file), "utf8")))) return;
  const remedy = `another ${optionName("out")}`;
  if (!files.includes(MANIFEST) || !readFileSync(join(target, MANIFEST), "utf8").includes('"tafelwerk"'))
    throw new InputError(out, `this folder is not empty and is not a release, so it is left alone. Choose ${remedy}.`);
  const ours = listedIn(readManifest(target, `Remove the folder, or choose ${remedy}`));
  const added = files.filter((file) => !ours.has(file));
  if (added.length === 0) return;
  const problem = `a build would delete files that were added to this release: ${firstAndMore(added, 5)}`;
  throw new InputError(out, `${problem}. Move them, or choose ${remedy}.`);
}

export const stageRelease = (out: string): Promise<Staging> =>
  openStaging(out, (target) => checkIsRelease(target, out));
