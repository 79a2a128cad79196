import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL("..", import.meta.url));
/** Exact arithmetic makes much short-lived garbage, and no core is free to help collect it. */
const execArgv = ["--min-semi-space-size=64", "--max-semi-space-size=64", "--no-parallel-scavenge"];
const common = { testTimeout: 300_000, hookTimeout: 300_000, setupFiles: ["test/setup.ts"], execArgv };
/** These need modules of their own: they replace a function of the source, or need a cache that was never full. */
const ISOLATED = ["test/portfolio/cross-check.test.ts", "test/pricing/unit-values.test.ts"];

export default defineConfig({
  root,
  test: {
    maxWorkers: availableParallelism(),
    reporters: ["dot"],
    projects: [
      {
        // Node runs the compiled modules as they are, and keeps them optimised from one file of tests to the next.
        resolve: { alias: [{ find: /^(\.\.\/)+pipeline\//, replacement: `${root}dist/` }] },
        test: {
          ...common,
          name: "compiled",
          root,
          include: ["test/**/*.test.ts"],
          exclude: ISOLATED,
          isolate: false,
          server: { deps: { external: [/\/dist\//] } },
        },
      },
      { test: { ...common, name: "source", root, include: ISOLATED } },
    ],
  },
});
