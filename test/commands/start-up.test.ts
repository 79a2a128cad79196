import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SMALL, scratch, tafelwerk, text } from "../support.js";

/** V8's coverage names every script that a process loaded. */
function packagesLoadedBy(words) {
  const cwd = scratch({ "cells.csv": "sex,year,age,exposure,deaths\nmale,2020,70,100,2\nmale,2020,71,100,3\n" });
  const coverage = join(cwd, "coverage");
  expect(tafelwerk(words.split(" "), { cwd, env: { ...process.env, NODE_V8_COVERAGE: coverage } }).status).toBe(0);
  const scripts = readdirSync(coverage).flatMap((file) => JSON.parse(text(coverage, file)).result);
  return [...new Set(scripts.flatMap(({ url }) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url)?.[1] ?? []))];
}

test.each([
  "--help",
  "list",
  "value --table dav2004r-1st --sex male --born 1970 --age 35 --annuity-start 65 --interest 2.75",
])("%s loads no package beyond those that are joined into the command", (words) =>
  expect(packagesLoadedBy(words)).toEqual([]),
);

test("a build of CSV files loads only the helpers of the compiled schemas", () =>
  expect(packagesLoadedBy(`build ${SMALL.join(" ")}`)).toEqual(["ajv", "fast-deep-equal"]));

test("a study does load the package that draws its plots", () =>
  expect(packagesLoadedBy("study cells.csv --table dav2004r-2nd --out study")).toContain("@observablehq/plot"));
