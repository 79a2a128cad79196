// The files for the whole release, directly under mainframe/: scripts, jobs, and the way of each file to the host.
import type { JobSettings } from "../../../model/manifest.js";
import { formatSums } from "../../../release/checksums.js";
import type { Sink } from "../../../release/folder.js";
import { sha256 } from "../../../util/hash.js";
import type { ControlTotals } from "../delivery.js";
import { zeroPadded } from "./cards.js";
import { db2Jobs } from "./db2-jobs.js";
import { allocationJob } from "./jcl.js";
import { fileOf, type RecordLayout } from "./layout.js";
import { statusTextOf } from "./status.js";
import { type Rollout, SCRIPT_NAMES, scriptOf, stagingLoadOf } from "./switching.js";
import {
  allocationsOf,
  controlLibraryOf,
  type Deck,
  dataSetOf,
  deckOf,
  dependsOnSite,
  type Shipment,
  transferList,
  transferScript,
  withFingerprint,
} from "./transfer.js";

type Written = ControlTotals & { layout: RecordLayout };

/** Db2 is loaded from the packed files, if the release has them. Their checksums give the tag of its Db2 tables. */
function rolloutOf(name: string, written: readonly Written[], settings: JobSettings, hashes: Sink["hashes"]): Rollout {
  const form = settings.forms.includes("ebcdic") ? "ebcdic" : "ascii";
  const loads = written
    .filter(({ layout }) => layout.form === form)
    .map((file, n) => ({ ...file, input: `REC${zeroPadded(n + 1, 4)}` }));
  const sums = formatSums(loads.map(({ path }) => [path, hashes.get(path) ?? ""]));
  // The last line keeps these tables apart from those that the jobs of format 2 made for the same files.
  return { name, tag: sha256(`${sums}TW_RELEASES\n`).slice(0, 8).toUpperCase(), loads, settings };
}

export function writeOperations(
  releaseName: string,
  layouts: readonly RecordLayout[],
  descriptions: readonly Deck[],
  counted: readonly ControlTotals[],
  settings: JobSettings,
  sink: Pick<Sink, "put" | "hashes">,
  wayToRelease?: string,
): void {
  const written = layouts.flatMap((layout) =>
    counted.filter(({ path }) => path === fileOf(layout, "data")).map((totals) => ({ ...totals, layout })),
  );
  const data = written.map(({ path, layout, records: details }): Shipment => {
    // The header and the trailer are records too.
    return { path, layout, dataSet: dataSetOf(layout), records: details + 2, status: statusTextOf(layout.series) };
  });
  const rollout = rolloutOf(releaseName, written, settings, sink.hashes);
  const loaded = data.filter(({ path }) => rollout.loads.some((load) => load.path === path));
  const largest = Math.max(...allocationsOf(loaded).map(({ tracks }) => tracks));
  const jobOf = (name: string, text: string): Deck => deckOf(`mainframe/${name}.jcl`, "JCL", text);
  const decks = [
    ...SCRIPT_NAMES.map((name) => deckOf(`mainframe/${name}.sql`, "DDL", scriptOf(name, rollout))),
    deckOf("mainframe/STAGE.load", controlLibraryOf(settings), stagingLoadOf(rollout)),
    ...Object.entries(db2Jobs(rollout, largest)).map(([name, text]) => jobOf(name, text)),
  ].map((file) => withFingerprint(file, settings));
  const allocating = (...more: Deck[]): Deck =>
    withFingerprint(
      jobOf("ALLOCATE", allocationJob(allocationsOf([...data, ...descriptions, ...decks, ...more]), settings)),
      settings,
    );
  // The job allocates the library that it is a member of, so it is drafted once to learn its own size.
  decks.push(allocating(allocating()));

  for (const { path, text } of decks) sink.put(path, text);
  const shipments = [...data, ...descriptions, ...decks].map((file) =>
    dependsOnSite(file) ? file : { ...file, from: wayToRelease },
  );
  sink.put("mainframe/transfer.csv", transferList(shipments, settings));
  sink.put("mainframe/transfer.ftp", transferScript(shipments, settings));
}
