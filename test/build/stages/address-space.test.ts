import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { built, CLI, hashes, SMALL, scratch } from "../../support.js";

const FLAGS = [...SMALL.slice(0, -1), "csv,html"];

// The first limit leaves no room for a thread, and the second just enough for both.
test.runIf(process.platform === "linux")(
  "a build under a limit on its address space writes the same bytes",
  async () => {
    const unlimited = hashes(await built(FLAGS));
    for (const kilobytes of [2_000_000, 4_300_000]) {
      const out = join(scratch(), "out");
      const command = [process.execPath, CLI, "build", ...FLAGS, "--out", out];
      const { status, stderr } = spawnSync("sh", ["-c", `ulimit -v ${kilobytes} && exec "$@"`, "sh", ...command]);
      expect(status, String(stderr)).toBe(0);
      expect(hashes(out)).toEqual(unlimited);
    }
  },
);
