// What reads a release while it is being built: the verification, and the plots of its report.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Manifest } from "../../model/manifest.js";
import type { Verification } from "../../model/verification.js";
import type { Language } from "../../pages/language.js";
import { type Release, readManifest } from "../../release/release.js";
import { shippedPath } from "../../util/package.js";
import type { Progress } from "../../util/progress.js";
import { hasRoomForThreads } from "../../util/threads.js";
import type { SecondOpinion } from "../checks/second-opinion/all.js";
import { conclude, verifyHere } from "../stages/verify.js";
import type { ForReport } from "./report-thread.js";

export interface Followers {
  /** Tells that there will be a report, so that its thread can start while the sources are read. */
  expectReport(): void;
  /** Announces the release. The manifest needs no checksums yet. */
  begin(dir: string, manifest: Manifest): void;
  /** One more dataset is on disk. */
  written(): void;
  /** Gives the verification. It is called once every file is on disk. */
  verify(release: Release, progress: Progress): Promise<Verification>;
  /** After `verify`: the plots of each table, as markup. */
  plots(release: Release): Promise<string[]>;
  stop(): Promise<unknown>;
}

async function plotHere({ store }: Release, language: Language): Promise<string[]> {
  const { plotsOf } = await import("../report/plots.js");
  return store.tables.map((table) => plotsOf(store, table, language));
}

const inTurn = (language: () => Language): Followers => ({
  expectReport() {},
  begin() {},
  written() {},
  verify: (release, progress) => verifyHere(release, progress, () => readManifest(release.dir)),
  plots: (release) => plotHere(release, language()),
  stop: async () => {},
});

/** A thread that answers one message. Its fault surfaces where the answer is awaited. */
interface Thread<Answer> {
  worker: Worker;
  answer: Promise<Answer>;
}

function startThread<Answer>(name: string): Thread<Answer> {
  // A small young generation is reused sooner, and touching fresh memory is a good part of a short run.
  const worker = new Worker(shippedPath(`dist/thread/${name}.cjs`), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 6 },
  });
  const answer = once(worker, "message").then(([message]): Answer => message);
  answer.catch(() => {});
  return { worker, answer };
}

const sharedCounter = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/** With a second core, threads follow the writer through the files. The results are the same without them. */
export function startFollowers(language: () => Language = () => "en"): Followers {
  if (!hasRoomForThreads()) return inTurn(language);
  const verifier = startThread<SecondOpinion>("verify-thread");
  let reporter: Thread<ForReport> | undefined;
  const [written, checked] = [sharedCounter(), sharedCounter()];
  return {
    expectReport() {
      reporter = startThread("report-thread");
    },
    begin(dir, manifest) {
      for (const thread of [verifier, reporter])
        thread?.worker.postMessage({ dir, manifest, written, checked, language: language() });
    },
    written: () => Atomics.add(written, 0, 1),
    verify(release, progress) {
      const total = Atomics.add(written, 0, 1);
      const timer = setInterval(() => progress("verifying", Atomics.load(checked, 0), total), 100);
      const printed = reporter?.answer.then((answer) => answer.printed);
      return conclude(release, verifier.answer, printed).finally(() => clearInterval(timer));
    },
    plots: async (release) => (await reporter?.answer)?.plots ?? plotHere(release, language()),
    stop: () => Promise.all([verifier.worker.terminate(), reporter?.worker.terminate()]),
  };
}
