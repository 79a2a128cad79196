import { parseSums } from "../../release/checksums.js";
import { listFiles } from "../../release/folder.js";
import { fingerprintOf, MANIFEST, type Release, recordsOf, SUMS } from "../../release/release.js";
import { counter, type Progress } from "../../util/progress.js";
import { byText, firstAndMore } from "../../util/text.js";
import { causesOf, pairCauses } from "./causes.js";
import type { CellDiffOptions } from "./cells.js";
import { compareTable, type DiffSide } from "./table.js";
import type { Diff, TableDiff } from "./types.js";

export interface ReleaseComparison extends CellDiffOptions {
  /** If this is given, only these two tables are compared, the first as old and the second as new. */
  pair?: readonly [string, string];
  progress?: Progress;
}

type Labelled = [label: string, release: Release];

/** `label` is the user's name for the release. `files` are those on disk, whatever the manifest lists. */
interface Listed {
  label: string;
  release: Release;
  files: string[];
}

/** What a release carries under inputs/ belongs to no table, and is never a difference of content. */
const tableOf = (path: string): string | undefined => /^(?!inputs\/)[^/]+\/([^/]+)\/./s.exec(path)?.[1];

function sideOf({ release, files }: Listed, id: string, csvOnly: boolean): DiffSide {
  const own = files.filter((path) => tableOf(path) === id && (!csvOnly || /^(tables|commutation)\//.test(path)));
  const info = release.manifest.tables.find((table) => table.id === id);
  // The actives' files are named after their mortality, and stay the same files when that changes.
  const nameOf = (path: string): string =>
    path.replace(`/${id}/`, "/").replace(`/actives-${info?.actives?.mortality}-`, "/actives-");
  return { release, info, files: new Map(own.map((path) => [nameOf(path), path])) };
}

/** Leaves out the mainframe jobs and programs that format 1 did not have, so that they count as no change against it. */
function withinFormat1(listed: Listed): Listed {
  const stemOf = (path: string): string => path.replace("/ascii/", "/").replace(/\.\w+$/, "");
  const data = new Set(listed.files.filter((path) => /\.(dat|txt)$/.test(path)).map(stemOf));
  const isLater = (path: string): boolean =>
    path.startsWith("mainframe/") &&
    Object.hasOwn(listed.release.manifest.artifacts, path) &&
    !data.has(stemOf(path)) &&
    !path.endsWith("PV.cbl");
  return listed.release.manifest.formatVersion === 1
    ? listed
    : { ...listed, files: listed.files.filter((path) => !isLater(path)) };
}

/** Leaves out the self-tests and link jobs, which came with format 3, so that they count as no change against an older release. */
function withinFormat2(listed: Listed): Listed {
  const isLater = (path: string): boolean =>
    /^mainframe\/.*[PQ](C\.cases|D\.cbl|[DL]\.jcl)$/.test(path) &&
    Object.hasOwn(listed.release.manifest.artifacts, path);
  return { ...listed, files: listed.files.filter((path) => !isLater(path)) };
}

/** Warns if the files of a release do not match the checksums in its manifest. */
function staleness({ label, release, files }: Listed): string[] {
  const listed = { ...release.manifest.artifacts, ...release.manifest.inputs };
  const records = recordsOf(release.manifest);
  const present = new Set(files);
  const sums = present.has(SUMS) ? parseSums(release.source.bytes(SUMS).toString("utf8")) : undefined;
  const stale = [
    ...(sums?.get(MANIFEST) === release.source.hash(MANIFEST) ? [] : [SUMS]),
    ...files.filter((path) => (listed[path] ? release.source.hash(path) !== listed[path] : !records.includes(path))),
    ...Object.keys(listed).filter((path) => !present.has(path)),
  ];
  if (stale.length === 0) return [];
  const which = firstAndMore(stale, 1);
  return [`The manifest of ${label} is stale: it does not match ${which}. The files themselves were compared.`];
}

export async function compareReleases(first: Labelled, second: Labelled, options: ReleaseComparison): Promise<Diff> {
  const listed = ([label, release]: Labelled): Listed => ({ label, release, files: listFiles(release.dir) });
  const [before, after] = [listed(first), listed(second)];
  const { pair } = options;
  const ids = [...new Set([...before.files, ...after.files].flatMap((path) => tableOf(path) ?? []))].sort(byText);
  const causes = pair
    ? pairCauses(before.release.store.table(pair[0]), after.release.store.table(pair[1]))
    : causesOf(before.release, after.release);
  const tick = counter(options.progress, "comparing", pair ? 0 : after.files.length);
  const oldestFormat = Math.min(before.release.manifest.formatVersion, after.release.manifest.formatVersion);
  const within = { 1: withinFormat1, 2: withinFormat2 }[oldestFormat];
  const [old, now] = within ? [within(before), within(after)] : [before, after];
  const tables: TableDiff[] = [];
  for (const [oldId, id] of pair ? [pair] : ids.map((each) => [each, each] as const)) {
    const sides = [sideOf(old, oldId, Boolean(pair)), sideOf(now, id, Boolean(pair))] as const;
    tables.push(await compareTable(oldId === id ? id : `${oldId} → ${id}`, sides, options, tick));
  }
  // Scripts, jobs and the transfer list follow from the tables and the config, unless someone changed them.
  const isAltered = ({ release, files }: Listed): boolean =>
    files.some(
      (path) =>
        (!tableOf(path) || (within !== undefined && path.startsWith("mainframe/"))) &&
        release.source.hash(path) !== (release.manifest.artifacts[path] ?? release.source.hash(path)),
    );
  return {
    equal: tables.every(({ status }) => status === "same") && (pair !== undefined || ![before, after].some(isAltered)),
    old: before.label,
    new: after.label,
    names: { old: before.release.manifest.config.name, new: after.release.manifest.config.name },
    fingerprints: { old: fingerprintOf(before.release), new: fingerprintOf(after.release) },
    warnings: [...new Set([before, after].flatMap(staleness))],
    causes,
    tables,
  };
}
