// How a thread reads a release that is still being written. It knows only the manifest and the files.

import { datasetCount, pathOf, seriesOf } from "../../model/catalog.js";
import type { Manifest, TableInfo } from "../../model/manifest.js";
import { type FolderReader, sourceFrom } from "../../release/folder.js";
import { readManifest } from "../../release/release.js";
import { cached } from "../../util/lists.js";

/** What a thread is told. `written` counts the datasets on disk, and then one more for the manifest. */
export interface GrowingRelease {
  dir: string;
  /** The manifest has no checksums yet. */
  manifest: Manifest;
  written: Int32Array;
}

/** How many datasets are on disk once a CSV file is, and once its whole series is. */
interface Turn {
  own: number;
  series: number;
}

function scheduleOf(table: TableInfo, tables: TableInfo[]): Map<string, Turn> {
  const schedule = new Map<string, Turn>();
  const ofEarlierTables = datasetCount(tables.slice(0, tables.indexOf(table)));
  for (const { keys } of seriesOf(table)) {
    const before = ofEarlierTables + schedule.size;
    for (const [n, key] of keys.entries())
      schedule.set(pathOf(table, key), { own: before + n + 1, series: before + keys.length });
  }
  return schedule;
}

/** Only one table's schedule is kept, so that the memory does not grow with the number of tables. */
function turnsIn({ tables }: Manifest): (path: string) => Turn | undefined {
  const schedules = new Map<TableInfo, Map<string, Turn>>();
  return (path) => {
    const folder = /^(?:tables|commutation)\/([^/]+)/.exec(path)?.[1];
    const table = tables.find(({ id }) => id === folder);
    return table && cached(schedules, table, () => scheduleOf(table, tables), 1).get(path);
  };
}

/** `source` waits for each file, and `final` for the manifest with its checksums. */
export function followWriter({ dir, manifest, written }: GrowingRelease): { source: FolderReader; final(): Manifest } {
  const turnOf = turnsIn(manifest);
  const waitFor = (count: number): void => {
    // The thread looks again every two milliseconds, since waking it for each file would cost the writer more.
    for (let n = Atomics.load(written, 0); n < count; n = Atomics.load(written, 0)) Atomics.wait(written, 0, n, 2);
  };
  // The inputs and the copybooks come before the first dataset, and a dataset's other formats with its CSV file.
  let current: Turn = { own: 1, series: 1 };
  const reach = (path: string): void => {
    current = turnOf(path) ?? current;
    waitFor(current.own);
  };
  const disk = sourceFrom(dir);
  const source: FolderReader = {
    hash: disk.hash,
    bytes(path) {
      reach(path);
      return disk.bytes(path);
    },
    open(path) {
      reach(path);
      const input = disk.open(path);
      // A file that holds a whole series may still be growing.
      function read(length: number): Buffer {
        const count = Atomics.load(written, 0);
        const bytes = input.read(length);
        if (bytes.length === length || count >= current.series) return bytes;
        waitFor(Math.min(count + 8, current.series));
        return Buffer.concat([bytes, read(length - bytes.length)]);
      }
      return { read, close: input.close };
    },
  };
  const final = (): Manifest => {
    waitFor(datasetCount(manifest.tables) + 1);
    return readManifest(dir);
  };
  return { source, final };
}
