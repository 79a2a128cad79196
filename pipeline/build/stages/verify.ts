// Stage 5: the written files are compared with print, and recomputed by the second opinion.
import { datasetCount } from "../../model/catalog.js";
import type { Manifest } from "../../model/manifest.js";
import { type Verification, verificationOf } from "../../model/verification.js";
import { fingerprintOf, type Release } from "../../release/release.js";
import { counter, type Progress } from "../../util/progress.js";
import { checkDescriptions } from "../checks/integrity/descriptions.js";
import { checkPrinted, type Printed, roundingWarnings } from "../checks/printed/all.js";
import type { SecondOpinion } from "../checks/second-opinion/all.js";

/** Joins the checks into one verification. It compares with print here, unless `fromThread` brings that result. */
export async function conclude(
  release: Release,
  integrity: Promise<SecondOpinion>,
  fromThread?: Promise<Printed>,
): Promise<Verification> {
  const { decimals } = release.manifest.config;
  // In a build this thread has the writers' code at hand, and would otherwise wait for the verifying thread.
  const [printed, { checks, warnings, tables }, descriptions] = await Promise.all([
    fromThread ?? checkPrinted(release),
    integrity,
    checkDescriptions(release),
  ]);
  return {
    ...verificationOf([...printed.checks, ...checks, ...descriptions], [...roundingWarnings(decimals), ...warnings]),
    fingerprint: fingerprintOf(release),
    tables: tables.map((table) => ({ ...table, comparedWithPrint: printed.compared.get(table.id) ?? 0 })),
  };
}

export async function verifyHere(
  release: Release,
  progress?: Progress,
  unsealed?: () => Manifest,
): Promise<Verification> {
  const { checkIntegrity } = await import("../checks/integrity/all.js");
  const tick = counter(progress, "verifying", datasetCount(release.manifest.tables));
  return conclude(release, checkIntegrity(release, tick, unsealed));
}

/** The files of a table's other formats that do not decode to its CSV files. */
export async function undecodableFiles({ manifest, source }: Release, id: string): Promise<string[]> {
  return (await import("../checks/second-opinion/all.js")).undecodableFiles(manifest, id, source);
}
