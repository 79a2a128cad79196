// The thread of a build that verifies each file as soon as it is written.

import { parentPort } from "node:worker_threads";
import { checkIntegrity } from "../checks/integrity/all.js";
import { followWriter, type GrowingRelease } from "./following.js";

parentPort?.once("message", async ({ checked, ...growing }: GrowingRelease & { checked: Int32Array }) => {
  const { source, final } = followWriter(growing);
  parentPort?.postMessage(await checkIntegrity({ ...growing, source }, () => Atomics.add(checked, 0, 1), final));
});
