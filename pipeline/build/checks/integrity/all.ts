import type { Manifest } from "../../../model/manifest.js";
import type { Release } from "../../../release/release.js";
import { type SecondOpinion, secondOpinion } from "../second-opinion/all.js";
import { checkDescriptions } from "./descriptions.js";
import { checkFiles } from "./files.js";

/**
 * These checks need no printed figure. For a release that is still being built, `unsealed` gives the manifest with its
 * checksums, once the last dataset has been checked.
 */
export async function checkIntegrity(
  { dir, manifest, source }: Omit<Release, "store">,
  tick: () => void,
  unsealed?: () => Manifest,
): Promise<SecondOpinion> {
  let whole = manifest;
  const opinion = await secondOpinion(manifest, source, tick, () => (whole = unsealed?.() ?? manifest));
  const folder = { dir, manifest: whole, source };
  const descriptions = await checkDescriptions(folder);
  return { ...opinion, checks: [...checkFiles(folder, !unsealed), ...opinion.checks, ...descriptions] };
}
