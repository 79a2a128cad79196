// The user's own files are read again by every build, and by a later `verify` that is given their folder.
import type { Loaded } from "../../inputs/store/load.js";
import type { Manifest } from "../../model/manifest.js";
import type { CheckResult } from "../../model/verification.js";
import { WITNESSES } from "../../model/witness.js";
import type { Release } from "../../release/release.js";
import { type CheckTally, resultOf } from "./tally.js";
import { type FindOriginal, originalsInFolder } from "./witness/originals.js";

/** A descriptor is a source too, but has no cells. */
const hasUsersFigures = ({ sources, tables }: Manifest): boolean =>
  sources.some(({ name }) => !/\/|\.json$/.test(name)) && tables.some(({ origin }) => origin !== "published");

const follow = async ({ manifest, source }: Release, find: FindOriginal): Promise<CheckTally> =>
  (await import("./witness/all.js")).checkWitnesses(manifest, source, find);

export const ORIGINALS_CHECK = {
  id: "inputs/originals",
  title: "the carried figures stand in your own files",
  reason: "this check was the build's, and needs the folder of your originals to run again",
  appliesTo: (manifest: Manifest): boolean => Boolean(manifest.inputs?.[WITNESSES]) || hasUsersFigures(manifest),
  run(release: Release, { loaded }: { loaded: Loaded }): Promise<CheckTally> {
    const carried = loaded.tables.flatMap(({ table, activesTable }) => [
      ...table.carried,
      ...(activesTable?.carried ?? []),
    ]);
    const contents = new Map(carried.flatMap((each) => [...each.contents]));
    return follow(release, ({ sha256 }) => contents.get(sha256) ?? "the build did not keep this file");
  },
};

/** The check's result replaces its entry in `checks`. An earlier format has no such entry, and only checksums to compare. */
export async function withOriginals(checks: CheckResult[], release: Release, folder?: string): Promise<CheckResult[]> {
  const { id, title, appliesTo } = ORIGINALS_CHECK;
  const find = folder === undefined ? undefined : originalsInFolder(folder);
  if (!appliesTo(release.manifest) || (!find && release.manifest.formatVersion >= 3)) return checks;
  const tally = await follow(release, find ?? (() => Buffer.alloc(0)));
  const result = resultOf({ id, kind: "integrity", title }, tally);
  return checks.length === 0 ? [result] : checks.map((check) => (check.id === id ? result : check));
}
