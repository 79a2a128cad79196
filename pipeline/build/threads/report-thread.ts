// The thread of a build that draws the report's plots and compares with print, each as soon as its files are written.

import { parentPort } from "node:worker_threads";
import { datasetCount } from "../../model/catalog.js";
import type { TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import type { Language } from "../../pages/language.js";
import { releaseAt } from "../../release/release.js";
import { InputError } from "../../util/errors.js";
import { checkPrinted, type Printed } from "../checks/printed/all.js";
import { plotsOf } from "../report/plots.js";
import { followWriter, type GrowingRelease } from "./following.js";

export interface ForReport {
  printed: Printed;
  /** The plots are missing if a file cannot be read. The verification then names the file, and there is no report. */
  plots?: string[];
}

const EARLY_SHARE: number = 0.75;

/** How many tables begin within the first `EARLY_SHARE` of the files, in the order of writing. */
function earlyTableCount(tables: readonly TableInfo[]): number {
  let filesLeft = EARLY_SHARE * datasetCount(tables);
  for (const [n, table] of tables.entries()) {
    if (filesLeft <= 0) return n;
    filesLeft -= datasetCount([table]);
  }
  return tables.length;
}

function unlessDamaged(draw: () => string[]): string[] | undefined {
  try {
    return draw();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

parentPort?.once("message", async (growing: GrowingRelease & { language: Language }) => {
  const { dir, manifest, language } = growing;
  const { source } = followWriter(growing);
  const store = (): Store => releaseAt(dir, manifest, source).store;
  // Each table gets a new store, so that the rates of the tables before it can be freed.
  const draw = (tables: TableInfo[]): string[] | undefined =>
    unlessDamaged(() => tables.map((table) => plotsOf(store(), table, language)));
  const { tables } = manifest;
  // A plot waits for its table's files. The last plots come after the comparison, so that it runs beside the writer.
  const early = earlyTableCount(tables);
  const first = draw(tables.slice(0, early));
  const printed = await checkPrinted(releaseAt(dir, manifest, source));
  const last = draw(tables.slice(early));
  parentPort?.postMessage({ printed, plots: first && last && [...first, ...last] } satisfies ForReport);
});
