// The stages in their order: load → project → commute → export → verify → publish.

import { readSettings } from "../inputs/config.js";
import { datasetCount } from "../model/catalog.js";
import type { Manifest } from "../model/manifest.js";
import type { Verification } from "../model/verification.js";
import { jsonOf } from "../readers/formats/json.js";
import { REPORT, releaseAt, VERIFICATION } from "../release/release.js";
import type { Staging } from "../release/staging.js";
import { asInputError } from "../util/errors.js";
import { counter, type Progress } from "../util/progress.js";
import { type AtHand, runBuildChecks, withChecks } from "./checks/at-build.js";
import type { BuildOptions } from "./options.js";
import { manifestOf, writeRelease, writeSums } from "./stages/export.js";
import { load } from "./stages/load.js";
import { stageRelease } from "./stages/publish.js";
import { type Followers, startFollowers } from "./threads/followers.js";

export interface BuildResult {
  out: string;
  /** False when verification failed. The folder is then as it was. */
  published: boolean;
  /** What `verify` takes as `expect`. */
  fingerprint: string;
  manifest: Manifest;
  verification: Verification;
  warnings: string[];
}

async function buildInto(
  dir: string,
  atHand: AtHand,
  followers: Followers,
  progress: Progress,
): Promise<[Manifest, Verification]> {
  const { loaded } = atHand;
  const planned = manifestOf(loaded);
  const tick = counter(progress, "writing", datasetCount(planned.tables));
  followers.begin(dir, planned);
  const [manifest, sink] = await writeRelease(dir, loaded, () => {
    followers.written();
    tick();
  });
  const release = releaseAt(dir, manifest);
  const [ofFiles, ofBuild] = await Promise.all([followers.verify(release, progress), runBuildChecks(release, atHand)]);
  let verification = withChecks(ofFiles, ofBuild);
  if (verification.ok && manifest.config.formats.includes("html")) {
    const { releaseReport } = await import("./report/page.js");
    const { faultsOfReport, reportCheck } = await import("./checks/report/read-back.js");
    // The report lists its own check, so it is written as if that had passed.
    const ifRight = withChecks(verification, [reportCheck([])]);
    const language = atHand.options.language ?? atHand.settings.language;
    sink.put(REPORT, releaseReport(release, ifRight, await followers.plots(release), language));
    const faults = faultsOfReport(release.source.bytes(REPORT).toString("utf8"), release, ifRight);
    verification = withChecks(verification, [reportCheck(faults)]);
  }
  if (verification.ok) {
    sink.put(VERIFICATION, jsonOf(verification));
    writeSums(sink);
  }
  return [manifest, verification];
}

export async function runBuild(options: BuildOptions, words?: readonly string[]): Promise<BuildResult> {
  const { out = "out" } = options;
  // The threads start before the config is read, so they ask for the language later.
  let { language } = options;
  const followers = startFollowers(() => language ?? "en");
  let staging: Staging | undefined;
  try {
    const settings = await readSettings(options);
    language ??= settings.language;
    if (settings.config.formats.includes("html")) followers.expectReport();
    const loaded = await load(settings);
    const atHand = { options, words, settings, loaded };
    staging = await stageRelease(out);
    const [manifest, verification] = await buildInto(staging.dir, atHand, followers, (...state) => {
      staging?.touch();
      options.progress?.(...state);
    });
    const { ok: published, fingerprint = "" } = verification;
    if (published) staging.publish();
    const warnings = [...loaded.warnings, ...verification.warnings];
    return { out, published, fingerprint, manifest, verification, warnings };
  } catch (error) {
    throw asInputError(error, out);
  } finally {
    await followers.stop();
    staging?.close();
  }
}
