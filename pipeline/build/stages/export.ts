// Stage 4: every dataset is written in every format, and the manifest records what was written.

import { computedStore } from "../../inputs/store/commute.js";
import type { Loaded, LoadedTable } from "../../inputs/store/load.js";
import { witnessText } from "../../inputs/witness.js";
import { type DatasetSeries, pathOf, seriesOf } from "../../model/catalog.js";
import { FORMAT_VERSION, type Manifest, type ResolvedConfig, type SourceRecord } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { WITNESSES } from "../../model/witness.js";
import { jsonOf } from "../../readers/formats/json.js";
import { digestsOf, formatSums } from "../../release/checksums.js";
import { writeCsv } from "../../release/csv.js";
import { type Sink, sinkInto } from "../../release/folder.js";
import { DESCRIPTORS, DIGESTS, INPUTS, MANIFEST, SUMS } from "../../release/release.js";
import { TOOL_VERSION } from "../../util/package.js";
import { byText } from "../../util/text.js";
import { deliveriesOf } from "../deliveries/all.js";
import type { ControlTotals, Delivery } from "../deliveries/delivery.js";

function exportSeries(
  store: Store,
  series: DatasetSeries,
  config: ResolvedConfig,
  deliveries: readonly Delivery[],
  sink: Sink,
  tick: () => void,
): ControlTotals[] {
  const counted: ControlTotals[] = [];
  const writers = deliveries.flatMap((delivery) => delivery.writers(series, config, sink));
  for (const key of series.keys) {
    const dataset = store.read(key);
    writeCsv(dataset, config.csvDialect, (bytes) => sink.put(pathOf(series.table, key), bytes));
    for (const writer of writers) writer.add(dataset);
    // The last tick lets a thread read the whole series, so its files must be closed before it.
    if (key === series.keys.at(-1)) counted.push(...writers.flatMap((writer) => writer.finish?.() ?? []));
    tick();
  }
  return counted;
}

/** The files under inputs/, by their paths. */
function inputsOf({ tables }: Loaded): Record<string, string> {
  const all = tables.flatMap(({ table, activesTable }) => (activesTable ? [table, activesTable] : table));
  const chains = all.map(({ id, carried }) => [id, carried.map(({ descriptor }) => descriptor)]);
  const files = all.flatMap(({ carried }) => carried.flatMap(({ files }) => Object.entries(files)));
  const witnesses = all.flatMap(({ carried }) => carried.flatMap((each) => each.witnesses));
  if (witnesses.length > 0) files.push([WITNESSES, witnessText(witnesses)]);
  return Object.fromEntries([[DESCRIPTORS, jsonOf(Object.fromEntries(chains))], ...files]);
}

function sourcesOf({ table, activesTable }: LoadedTable): SourceRecord[] {
  const all = [...table.carried, ...(activesTable?.carried ?? [])].flatMap(({ originals }) => originals);
  const distinct = new Map(all.map((source) => [`${source.name}\n${source.sha256}`, source]));
  return [...distinct].sort((a, b) => byText(a[0], b[0])).map(([, source]) => source);
}

const isInput = (path: string): boolean => path.startsWith(`${INPUTS}/`);

export function manifestOf({ config, tables, sources }: Loaded, hashes: Map<string, string> = new Map()): Manifest {
  const sums = [...hashes].sort((a, b) => byText(a[0], b[0]));
  return {
    formatVersion: FORMAT_VERSION,
    tool: { name: "tafelwerk", version: TOOL_VERSION },
    config,
    tables: tables.map(({ info }) => info),
    sources,
    inputs: Object.fromEntries(sums.filter(([path]) => isInput(path))),
    artifacts: Object.fromEntries(sums.filter(([path]) => !isInput(path))),
  };
}

/** Writes SHA256SUMS for every file written so far. */
export const writeSums = (sink: Sink): void =>
  sink.put(SUMS, formatSums([...sink.hashes].filter(([path]) => path !== SUMS)));

/** Writes all but the result of the verification. `tick` is called once a dataset is on disk in every format. */
export async function writeRelease(dir: string, loaded: Loaded, tick: () => void): Promise<[Manifest, Sink]> {
  const { config, tables } = loaded;
  const all = tables.flatMap(({ info }) => seriesOf(info));
  const deliveries = [...(await deliveriesOf(config)).values()];
  const sink = sinkInto(dir);
  const store = computedStore(tables);
  for (const [path, content] of Object.entries(inputsOf(loaded))) sink.put(path, content);
  const conclusions = deliveries.flatMap((delivery) => delivery.prepare?.(all, config, sink) ?? []);
  const counted = tables.flatMap((each) => {
    const totals = seriesOf(each.info).flatMap((series) => exportSeries(store, series, config, deliveries, sink, tick));
    for (const delivery of deliveries)
      delivery.afterTable?.({ table: each.info, config, sources: sourcesOf(each), read: store.read }, sink);
    return totals;
  });
  for (const conclude of conclusions) conclude(sink, counted, store);
  const manifest = manifestOf(loaded, sink.hashes);
  sink.put(DIGESTS, digestsOf(manifest.artifacts));
  sink.put(MANIFEST, jsonOf(manifest));
  writeSums(sink);
  return [manifest, sink];
}
