import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { TOOL_VERSION } from "../../pipeline/util/package.js";
import { program } from "../support.js";
import { MUTANTS, sample } from "./all.mjs";
import { mutated, ROOT } from "./mutant.mjs";
import { plant } from "./plant.mjs";

test("every planted bug still applies to the code", () => {
  for (const mutant of MUTANTS) expect(() => mutated(mutant)).not.toThrow();
});

test("a seed draws the same mutants again, and none that is known to get through", () => {
  const mutants = [..."abcdefgh"].map((name) => ({ name, through: name < "c" ? "a reason" : undefined }));
  expect(sample(mutants, 8, "one")).toHaveLength(6);
  expect(sample(mutants.toReversed(), 3, "one")).toEqual(sample(mutants, 3, "one"));
  expect(sample(mutants, 6, "two")).not.toEqual(sample(mutants, 6, "one"));
});

const commit = spawnSync("git", ["rev-parse", "HEAD"], { cwd: ROOT, encoding: "utf8" });
const seed = commit.status === 0 ? commit.stdout.slice(0, 12) : TOOL_VERSION;
const repeat = `To plant these bugs again: make mutants ARGS="--sample 3 --seed ${seed}"`;
console.log(repeat);

test.for(sample(MUTANTS, 3, seed))("a check stops the run when $name", async (mutant, { skip }) => {
  if (mutant.area === "COBOL" && !program("a bug planted in the COBOL", "cobc")) skip();
  expect(await plant(mutant), repeat).toMatchObject({ outcome: "stopped" });
});
