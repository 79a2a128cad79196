import { deliveriesOf } from "../formats/delivery.js";
import type { Release } from "../formats/release.js";
import { isBulk, type Series, seriesInOrder } from "../model/catalog.js";
import type { CheckResult } from "../model/verification.js";
import { checkDescriptions, checkSeries, type Findings, seriesResults } from "./integrity/series.js";
import { checkPrinted, SAFE_DECIMALS } from "./printed/all.js";

export interface Content {
  printed: CheckResult[];
  invariants: CheckResult[];
  warnings: string[];
  /** The SHA-256 of each file, as it was read. */
  hashes: Map<string, string>;
}

/** Every check of what the tables' files hold. It needs no checksums, so it can start before the last file is written. */
export async function checkContent(release: Release, tick: () => void): Promise<Content> {
  const { config, tables } = release.manifest;
  const deliveries = await deliveriesOf(config);
  const all = seriesInOrder(tables);
  const check = (series: Series): Findings => checkSeries(release, series, deliveries, tick);
  const first = all.filter((series) => !isBulk(series)).map(check);
  const printed = checkPrinted(release.store, config.decimals);
  const invariants = seriesResults(
    [...first, ...all.filter(isBulk).map(check), checkDescriptions(release, deliveries)],
    deliveries,
  );
  const rounded = `With ${config.decimals} decimals some printed values move by one unit, and the checks allow that`;
  const warnings = config.decimals < SAFE_DECIMALS ? [`${rounded}. ${SAFE_DECIMALS} or more reproduce them all.`] : [];
  return { printed, invariants, warnings, hashes: release.source.hashes };
}
