// Stage 5: the written files are read back, and held against the invariants and the printed figures.
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Content } from "../checks/content.js";
import { checkFiles } from "../checks/integrity/files.js";
import { type Release, releaseAt } from "../formats/release.js";
import { datasetCount } from "../model/catalog.js";
import type { Manifest } from "../model/manifest.js";
import { shippedPath } from "../model/package.js";
import { counter, type Progress } from "../model/progress.js";
import { type Verification, verificationOf } from "../model/verification.js";

function conclude(release: Release, { printed, invariants, warnings, hashes }: Content, sealed: boolean): Verification {
  for (const [path, hash] of hashes) release.source.hashes.set(path, hash);
  return verificationOf([...printed, ...checkFiles(release, sealed), ...invariants], warnings);
}

async function verifyHere(release: Release, sealed: boolean, progress?: Progress): Promise<Verification> {
  const { checkContent } = await import("../checks/content.js");
  const tick = counter(progress, "verifying", datasetCount(release.manifest.tables));
  return conclude(release, await checkContent(release, tick), sealed);
}

/** Verifies the release in a folder. A failed check is in the result; only a folder that is no release is refused. */
export const verify = async (dir: string, options: { progress?: Progress } = {}): Promise<Verification> =>
  verifyHere(releaseAt(dir), true, options.progress);

/** What the second thread is told: the counters say how many datasets are written, and how many checked. */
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
  finish(release: Release, progress: Progress): Promise<Verification>;
  stop(): Promise<unknown>;
}

/** With a second core, a thread of its own reads each file as soon as it is written. The result is the same. */
export function startVerifier(): Verifier {
  if (availableParallelism() < 2) {
    return {
      begin() {},
      written() {},
      finish: (release, progress) => verifyHere(release, false, progress),
      stop: async () => {},
    };
  }
  // A small young generation is reused sooner, and touching fresh memory is a good part of a short run.
  const worker = new Worker(shippedPath("dist/thread/verify-thread.cjs"), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 6 },
  });
  const answer = once(worker, "message") as Promise<[Content]>;
  // A fault of the thread surfaces in `finish`.
  answer.catch(() => {});
  const shared = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));
  const [written, checked] = [shared(), shared()];
  return {
    begin: (dir, manifest) => worker.postMessage({ dir, manifest, written, checked } satisfies Assignment),
    written: () => Atomics.add(written, 0, 1),
    async finish(release, progress) {
      const total = Atomics.load(written, 0);
      const timer = setInterval(() => progress("verifying", Atomics.load(checked, 0), total), 100);
      try {
        return conclude(release, (await answer)[0], false);
      } finally {
        clearInterval(timer);
      }
    },
    stop: () => worker.terminate(),
  };
}
