// Stage 4: every dataset is written in every format, and the manifest records what was written.
import { byText, digestsOf, formatSums } from "../formats/checksums.js";
import { csvOf } from "../formats/csv.js";
import type { Delivery } from "../formats/delivery.js";
import type { Sink } from "../formats/folder.js";
import { jsonOf } from "../formats/json.js";
import { DIGESTS, MANIFEST, SUMS } from "../formats/release.js";
import { pathOf, type Series } from "../model/catalog.js";
import { FORMAT_VERSION, type Format, type Manifest, type ResolvedConfig } from "../model/manifest.js";
import { TOOL_VERSION } from "../model/package.js";
import type { Store } from "../model/store.js";
import type { Loaded } from "./load.js";

export function exportSeries(
  store: Store,
  series: Series,
  config: ResolvedConfig,
  deliveries: Map<Format, Delivery>,
  sink: Sink,
  tick: () => void,
): void {
  const writers = [...deliveries.values()].flatMap((delivery) => delivery.writers(series, config, sink));
  for (const key of series.keys) {
    const dataset = store.read(key);
    sink.put(pathOf(series.table, key), csvOf(dataset, config.csvDialect));
    for (const writer of writers) writer.add(dataset);
    tick();
  }
  for (const writer of writers) writer.finish?.();
}

export const manifestOf = ({ config, tables, sources }: Loaded, hashes: Iterable<[string, string]> = []): Manifest => ({
  formatVersion: FORMAT_VERSION,
  tool: { name: "tafelwerk", version: TOOL_VERSION },
  config,
  tables: tables.map(({ info }) => info),
  sources,
  artifacts: Object.fromEntries([...hashes].sort(([a], [b]) => byText(a, b))),
});

/** Lists every file written so far. */
export const writeSums = (sink: Sink): void =>
  sink.put(SUMS, formatSums([...sink.hashes].filter(([path]) => path !== SUMS)));

export function writeRecords(loaded: Loaded, sink: Sink): void {
  const manifest = manifestOf(loaded, sink.hashes);
  sink.put(DIGESTS, digestsOf(manifest.artifacts));
  sink.put(MANIFEST, jsonOf(manifest));
  writeSums(sink);
}
