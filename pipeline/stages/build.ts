// The stages in their order: load → project → commute → export → verify → publish.
import { checkSeries } from "../checks/integrity/series.js";
import { deliveriesOf } from "../formats/delivery.js";
import { type Sink, sinkInto } from "../formats/folder.js";
import { jsonOf } from "../formats/json.js";
import { REPORT, releaseAt, VERIFICATION } from "../formats/release.js";
import { type ConfigOptions, readSettings } from "../inputs/config.js";
import { datasetCount, seriesOf } from "../model/catalog.js";
import { explain } from "../model/errors.js";
import type { Manifest } from "../model/manifest.js";
import { counter, type Progress } from "../model/progress.js";
import type { Verification } from "../model/verification.js";
import { computedStore } from "./commute.js";
import { exportSeries, writeRecords, writeSums } from "./export.js";
import { type Loaded, load } from "./load.js";
import { withShiftErrors } from "./project.js";
import { openStaging } from "./publish.js";
import { conclude } from "./verify.js";

export interface BuildOptions extends ConfigOptions {
  /** The release's folder; ./out by default. */
  out?: string;
  progress?: Progress;
}

export interface BuildResult {
  out: string;
  /** False when verification failed. The folder is then as it was. */
  published: boolean;
  manifest: Manifest;
  verification: Verification;
  warnings: string[];
}

/** Stages 2 to 4. */
export async function writeRelease(dir: string, loaded: Loaded, progress?: Progress): Promise<Sink> {
  const { config } = loaded;
  const all = loaded.tables.flatMap(({ info }) => seriesOf(info));
  const deliveries = await deliveriesOf(config);
  const sink = sinkInto(dir);
  const store = computedStore(loaded.tables);
  for (const delivery of deliveries.values()) delivery.prepare?.(all, config, sink);
  const written = counter(progress, "writing", datasetCount(all));
  for (const series of all) exportSeries(store, series, config, deliveries, sink, written);
  writeRecords(loaded, sink);
  return sink;
}

async function buildInto(dir: string, loaded: Loaded, progress: Progress): Promise<[Manifest, Verification]> {
  const { config } = loaded;
  const all = loaded.tables.flatMap(({ info }) => seriesOf(info));
  const deliveries = await deliveriesOf(config);
  const sink = await writeRelease(dir, loaded, progress);
  const release = releaseAt(dir);
  const read = counter(progress, "verifying", datasetCount(all));
  const verification = await conclude(
    release,
    all.map((series) => checkSeries(release, series, deliveries, read)),
    false,
  );
  if (verification.ok) {
    sink.put(VERIFICATION, jsonOf(verification));
    if (config.formats.includes("html")) {
      const { releaseReport } = await import("../report/release.js");
      sink.put(REPORT, releaseReport(release, verification));
    }
    writeSums(sink);
  }
  return [release.manifest, verification];
}

/** Builds, verifies and publishes a release. Bad input is refused with an InputError. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const { out = "out" } = options;
  const given = await load(await readSettings(options));
  const loaded = { ...given, tables: given.tables.map(withShiftErrors) };
  try {
    const staging = await openStaging(out);
    try {
      const [manifest, verification] = await buildInto(staging.dir, loaded, (...state) => {
        staging.touch();
        options.progress?.(...state);
      });
      if (verification.ok) staging.publish();
      const warnings = [...loaded.warnings, ...verification.warnings];
      return { out, published: verification.ok, manifest, verification, warnings };
    } finally {
      staging.close();
    }
  } catch (error) {
    throw explain(error, out);
  }
}
