// Stage 5: the written files are read back, and held against the invariants and the printed figures.
import { checkFiles } from "../checks/integrity/files.js";
import { checkSeries, type Findings, seriesResults } from "../checks/integrity/series.js";
import { checkPrinted, SAFE_DECIMALS } from "../checks/printed/all.js";
import { deliveriesOf } from "../formats/delivery.js";
import { type Release, releaseAt } from "../formats/release.js";
import { datasetCount, seriesOf } from "../model/catalog.js";
import { counter, type Progress } from "../model/progress.js";
import { type Verification, verificationOf } from "../model/verification.js";

/** Adds the checks of the whole release to what was found in each of its series. */
export async function conclude(
  release: Release,
  findings: readonly Findings[],
  sealed: boolean,
): Promise<Verification> {
  const { config } = release.manifest;
  const printed = checkPrinted(release.store, config.decimals);
  const invariants = seriesResults(findings, await deliveriesOf(config));
  const rounded = `With ${config.decimals} decimals some printed values move by one unit, and the checks allow that`;
  const warnings = config.decimals < SAFE_DECIMALS ? [`${rounded}. ${SAFE_DECIMALS} or more reproduce them all.`] : [];
  return verificationOf([...printed, ...checkFiles(release, sealed), ...invariants], warnings);
}

/** Verifies the release in a folder. A failed check is in the result; only a folder that is no release is refused. */
export async function verify(dir: string, options: { progress?: Progress } = {}): Promise<Verification> {
  const release = releaseAt(dir);
  const deliveries = await deliveriesOf(release.manifest.config);
  const all = release.manifest.tables.flatMap(seriesOf);
  const tick = counter(options.progress, "verifying", datasetCount(all));
  return conclude(
    release,
    all.map((series) => checkSeries(release, series, deliveries, tick)),
    true,
  );
}
