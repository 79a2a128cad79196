// Stage 5: the written files are read back, and held against the invariants and the printed figures.
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { checkPrinted, roundingWarnings } from "../checks/printed/all.js";
import { type Release, readManifest, releaseAt } from "../formats/release.js";
import { datasetCount } from "../model/catalog.js";
import type { Manifest } from "../model/manifest.js";
import { shippedPath } from "../model/package.js";
import { counter, type Progress } from "../model/progress.js";
import { type CheckResult, type Verification, verificationOf } from "../model/verification.js";

async function conclude({ store, manifest }: Release, integrity: Promise<CheckResult[]>): Promise<Verification> {
  const { decimals } = manifest.config;
  return verificationOf([...checkPrinted(store, decimals), ...(await integrity)], roundingWarnings(decimals));
}

async function verifyHere(release: Release, progress?: Progress, unsealed?: () => Manifest): Promise<Verification> {
  const { checkIntegrity } = await import("../checks/integrity/all.js");
  const tick = counter(progress, "verifying", datasetCount(release.manifest.tables));
  return conclude(release, checkIntegrity(release, tick, unsealed));
}

/** Verifies the release in a folder. A failed check is in the result; only a folder that is no release is refused. */
export const verify = async (dir: string, options: { progress?: Progress } = {}): Promise<Verification> =>
  verifyHere(releaseAt(dir), options.progress);

/** What the second thread is told. `written` counts the datasets on disk, and then one more for the manifest. */
export interface Assignment {
  dir: string;
  manifest: Manifest;
  written: Int32Array;
  checked: Int32Array;
}

/** The verification of a release that is being built. */
export interface Verifier {
  /** Announces the release. The manifest needs no checksums yet. */
  begin(dir: string, manifest: Manifest): void;
  /** One more dataset is on disk. */
  written(): void;
  /** Everything is on disk. */
  finish(release: Release, progress: Progress): Promise<Verification>;
  stop(): Promise<unknown>;
}

/** With a second core, a thread of its own checks each file as soon as it is written. The result is the same. */
export function startVerifier(): Verifier {
  if (availableParallelism() < 2) {
    const finish: Verifier["finish"] = (release, progress) =>
      verifyHere(release, progress, () => readManifest(release.dir));
    return { begin() {}, written() {}, finish, stop: async () => {} };
  }
  // A small young generation is reused sooner, and touching fresh memory is a good part of a short run.
  const worker = new Worker(shippedPath("dist/thread/verify-thread.cjs"), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 6 },
  });
  const answer = once(worker, "message").then(([results]): CheckResult[] => results);
  // A fault of the thread surfaces in `finish`.
  answer.catch(() => {});
  const shared = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));
  const [written, checked] = [shared(), shared()];
  return {
    begin: (dir, manifest) => worker.postMessage({ dir, manifest, written, checked } satisfies Assignment),
    written: () => Atomics.add(written, 0, 1),
    finish(release, progress) {
      const total = Atomics.add(written, 0, 1);
      const timer = setInterval(() => progress("verifying", Atomics.load(checked, 0), total), 100);
      return conclude(release, answer).finally(() => clearInterval(timer));
    },
    stop: () => worker.terminate(),
  };
}
