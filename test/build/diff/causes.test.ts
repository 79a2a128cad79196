import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { built, command, copyOf, csvOf, invented, ROOT, scratch, text } from "../../support.js";

const CSV = csvOf(invented());
const [OLD_RATE, NEW_RATE] = [invented()[70][2], "0.020001"];
const EDITED = CSV.replace(`,${OLD_RATE}\n`, `,${NEW_RATE}\n`);
const FIGURE = { table: "own", key: "base", column: "female", row: "age 70", old: OLD_RATE, new: NEW_RATE };

function release(own = {}, files = {}) {
  const descriptors = [
    { id: "own", base: { file: "a.csv" }, tail: { method: "close" }, ...own },
    { id: "child", from: "own", factorByAge: [{ fromAge: 0, toAge: 101, factor: own.title ? "0.8" : "0.9" }] },
  ];
  return built(
    [],
    { descriptors, tables: ["own", "child"], interest: [], formats: ["csv"] },
    { "a.csv": CSV, ...files },
  );
}
const diff = async (...args) => JSON.parse((await command(["diff", ...args, "--json"])).stdout);
let old: string;
beforeAll(async () => {
  old = await release();
});

test("a changed figure is named once, with its file, sex, age and both values", async () => {
  const now = await release({}, { "a.csv": EDITED });
  expect((await diff(old, now)).causes).toMatchObject([{ kind: "source", name: "a.csv", figures: [FIGURE] }]);
  const page = join(scratch(), "change.html");
  const sentence = `source a.csv: changed, own base, female, age 70: ${OLD_RATE} → ${NEW_RATE}`;
  expect((await command(["diff", old, now, "--html", page])).stdout).toContain(`Cause: ${sentence}\n`);
  expect(text(page)).toContain(sentence);
  expect(text(page)).not.toContain(old);

  const damaged = copyOf(now);
  rmSync(join(damaged, "inputs/own/base.csv"));
  const { causes, warnings } = await diff(old, damaged);
  expect([causes[0].name, causes[0].figures]).toEqual(["a.csv", undefined]);
  expect(warnings).toEqual([expect.stringContaining("inputs/own/base.csv")]);
});

test("a file in other bytes has no changed figure", async () => {
  const now = await release({}, { "a.csv": CSV.replace(`,${OLD_RATE}\n`, `,${OLD_RATE}0\n`) });
  expect(await diff(old, now)).toMatchObject({ equal: true, causes: [{ name: "a.csv", figures: [] }] });
});

test("another file is a change of its key, with the figures that differ", async () => {
  expect((await diff(old, await release({ base: { file: "b.csv" } }, { "b.csv": EDITED }))).causes[0]).toEqual({
    kind: "descriptor",
    name: "own.base",
    old: "a.csv",
    new: "b.csv",
    figures: [FIGURE],
  });
});

test("with one file for each sex, the figure goes to its own file", async () => {
  const base = ["male", "female"].map((sex) => ({ file: `${sex}.csv`, sex }));
  const [a, b] = await Promise.all(
    [CSV, EDITED].map((csv, n) =>
      release(
        { base },
        {
          "male.csv": csv.replace(/,[^,]*$/gm, "").replace("male", "q") + "\n".repeat(n + 1),
          "female.csv": csv.replace(/,[^,\n]*,/g, ",").replace("female", "q"),
        },
      ),
    ),
  );
  expect((await diff(a, b)).causes.filter(({ figures }) => figures?.length)).toMatchObject([
    { name: "female.csv", figures: [FIGURE] },
  ]);
});

test("each changed key of a descriptor is named, also inside a list", async () => {
  expect((await diff(old, await release({ title: "Mine", factor: { male: "0.9", female: "0.8" } }))).causes).toEqual(
    expect.arrayContaining([
      { kind: "descriptor", name: "own.title", new: "Mine" },
      { kind: "descriptor", name: "own.factor.female", new: "0.8" },
      { kind: "descriptor", name: "child.factorByAge.0.factor", old: "0.9", new: "0.8" },
    ]),
  );
});

test("a release of format 1 has the same data as its config built today, and keeps the lineage as a cause", async () => {
  const fixture = join(ROOT, "test/fixtures/format-1");
  const stored = join(fixture, "release");
  const today = await built(["--config", join(fixture, "release.json")]);
  for (const result of [await diff(stored, today), await diff(today, stored)]) {
    expect(result).toMatchObject({ equal: true, warnings: [] });
    expect(result.tables.map(({ status }) => status)).toEqual(["same", "same", "same"]);
    expect(new Set(result.causes.map(({ kind }) => kind))).toEqual(new Set(["tool"]));
  }
  const other = copyOf(fixture);
  scratch({ "small.table.json": text(fixture, "small.table.json").replace('"0.9"', '"0.8"') }, other);
  const { causes } = await diff(stored, await built(["--config", join(other, "release.json")]));
  expect(causes.filter(({ kind }) => kind !== "tool")).toMatchObject([
    { kind: "source", name: "small.table.json" },
    { kind: "lineage", name: "small", new: expect.stringContaining("0.8") },
  ]);
});
