// How a thread reads a release that is still being written. It knows only the manifest and the files.

import { pathOf, seriesOf } from "../../model/catalog.js";
import type { Manifest } from "../../model/manifest.js";
import { type FolderReader, sourceFrom } from "../../release/folder.js";
import { readManifest } from "../../release/release.js";

/** What a thread is told. `written` counts the datasets on disk, and then one more for the manifest. */
export interface GrowingRelease {
  dir: string;
  /** The manifest has no checksums yet. */
  manifest: Manifest;
  written: Int32Array;
}

/** For each CSV file, how many datasets are on disk once it is, and once its whole series is. */
function scheduleOf({ tables }: Manifest): Map<string, { own: number; series: number }> {
  const schedule = new Map<string, { own: number; series: number }>();
  for (const { table, keys } of tables.flatMap(seriesOf)) {
    const before = schedule.size;
    for (const [n, key] of keys.entries())
      schedule.set(pathOf(table, key), { own: before + n + 1, series: before + keys.length });
  }
  return schedule;
}

/** `source` waits for each file, and `final` for the manifest with its checksums. */
export function followWriter({ dir, manifest, written }: GrowingRelease): { source: FolderReader; final(): Manifest } {
  const schedule = scheduleOf(manifest);
  const waitFor = (count: number): void => {
    // The thread looks again every two milliseconds, since waking it for each file would cost the writer more.
    for (let n = Atomics.load(written, 0); n < count; n = Atomics.load(written, 0)) Atomics.wait(written, 0, n, 2);
  };
  // The inputs and the copybooks come before the first dataset, and a dataset's other formats with its CSV file.
  let current = { own: 1, series: 1 };
  const reach = (path: string): void => {
    current = schedule.get(path) ?? current;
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
    waitFor(schedule.size + 1);
    return readManifest(dir);
  };
  return { source, final };
}
