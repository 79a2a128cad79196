import type { Manifest } from "../../../model/manifest.js";
import { type SecondOpinion, secondOpinion } from "../second-opinion/all.js";
import { checkFiles, type ReleaseFolder } from "./files.js";

/**
 * These checks need no printed figure. For a release that is still being built, `unsealed` gives the manifest with its
 * checksums, once the last dataset has been checked.
 */
export async function checkIntegrity(
  { dir, manifest, source }: ReleaseFolder,
  tick: () => void,
  unsealed?: () => Manifest,
): Promise<SecondOpinion> {
  let whole = manifest;
  const opinion = await secondOpinion(manifest, source, tick, () => (whole = unsealed?.() ?? manifest));
  return { ...opinion, checks: [...checkFiles({ dir, manifest: whole, source }, !unsealed), ...opinion.checks] };
}
