import type { CheckResult } from "../../../model/verification.js";
import { digestsOf, parseSums } from "../../../release/checksums.js";
import { listFiles } from "../../../release/folder.js";
import { DIGESTS, listedIn, REPORT, type Release, SUMS, VERIFICATION } from "../../../release/release.js";
import { InputError } from "../../../util/errors.js";
import { sha256 } from "../../../util/hash.js";
import { shippedText, TOOL_VERSION } from "../../../util/package.js";
import { fail, judge, newTally, resultOf, skip } from "../tally.js";

export type ReleaseFolder = Omit<Release, "store">;

const CONVERTED: string = ', in its line ends alone. If git changed them, put "* -text" into .gitattributes';

function checkPresence(
  { manifest }: ReleaseFolder,
  onDisk: ReadonlySet<string>,
  links: ReadonlySet<string>,
  late: readonly string[],
): CheckResult {
  const tally = newTally();
  const listed = listedIn(manifest);
  for (const path of new Set([...links, ...listed, ...onDisk])) {
    const isMissing = !onDisk.has(path) && !late.includes(path);
    if (links.has(path)) fail(tally, { place: path, problem: "this is a link, whose target can change unseen" });
    else if (isMissing) fail(tally, { place: path, problem: "the file is missing" });
    else judge(tally, path, !listed.has(path) && "the manifest does not list this file");
  }
  return resultOf({ id: "files/presence", kind: "integrity", title: "no file is missing, and none is stray" }, tally);
}

function checkSums(
  { manifest, source }: ReleaseFolder,
  onDisk: ReadonlySet<string>,
  late: readonly string[],
): CheckResult {
  const tally = newTally();
  const sums = onDisk.has(SUMS) ? parseSums(source.bytes(SUMS).toString("utf8")) : undefined;
  const listed = listedIn(manifest);
  const problemOf = (path: string): string | undefined => {
    if (path === SUMS) {
      const stray = [...(sums?.keys() ?? [])].find((name) => !listed.has(name));
      return sums ? stray && `it lists ${stray}, which is no part of the release` : "this is not a list of checksums";
    }
    const hash = source.hash(path);
    const due = manifest.artifacts[path] ?? manifest.inputs?.[path] ?? hash;
    if (hash !== due) {
      const isConverted =
        !path.endsWith(".dat") && sha256(source.bytes(path).toString("utf8").replaceAll("\r\n", "\n")) === due;
      return `the file differs from its checksum in the manifest${isConverted ? CONVERTED : ""}`;
    }
    if (sums && hash !== sums.get(path)) return `the file differs from its checksum in ${SUMS}`;
    return path === DIGESTS && hash !== sha256(digestsOf(manifest.artifacts)) ? "the digests are stale" : undefined;
  };
  for (const path of listed) {
    // verification.json and report.html are written from the result, so they count only when they fail.
    const counts = path !== VERIFICATION && path !== REPORT;
    if (late.includes(path)) continue;
    try {
      if (!onDisk.has(path)) skip(tally, "a missing file has no checksum");
      else if (counts || problemOf(path)) judge(tally, path, problemOf(path));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fail(tally, { place: path, problem: error.problem });
    }
  }
  return resultOf({ id: "files/checksums", kind: "integrity", title: "each file has its checksum" }, tally);
}

/** A wrong digit in a source can be too small to move any printed premium, so the shipped figures are pinned as well. */
function checkSources({ manifest }: ReleaseFolder): CheckResult {
  const tally = newTally();
  const problem = "the file differs from the published figures that sources/SHA256SUMS pins";
  for (const [name, pinned] of parseSums(shippedText("sources/SHA256SUMS")) ?? []) {
    const path = `sources/${name}`;
    const used = manifest.sources.find((record) => record.name === path)?.sha256 ?? pinned;
    if (used !== pinned && manifest.tool.version !== TOOL_VERSION) {
      skip(tally, `tafelwerk ${manifest.tool.version} shipped another ${path}`);
    } else judge(tally, path, (used !== pinned || sha256(shippedText(path)) !== pinned) && problem);
  }
  return resultOf({ id: "files/sources", kind: "integrity", title: "the shipped figures are unchanged" }, tally);
}

/** In a release that is not sealed yet, verification.json and report.html are still to be written. */
export function checkFiles(release: ReleaseFolder, sealed: boolean): CheckResult[] {
  const links = new Set<string>();
  const onDisk = new Set(listFiles(release.dir, (path) => links.add(path)));
  const late = sealed ? [] : [VERIFICATION, REPORT];
  return [checkPresence(release, onDisk, links, late), checkSums(release, onDisk, late), checkSources(release)];
}
