import { hash } from "node:crypto";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { derive, example, study } from "../../dist/index.js";
import { range } from "../../pipeline/util/lists.js";
import { edit, json, rows, scratch, text } from "../support.js";

const force = (age) => 0.01 * Math.exp(0.1 * (age - 65));
const STEADY = [
  "sex,year,age,exposure,deaths",
  ...[2019, 2020].flatMap((year) =>
    range(60, 99).map((age) => `male,${year},${age},5000,${(5000 * force(age)).toFixed(4)}`),
  ),
].join("\n");
const run = (dir) => derive(join(dir, "recipe.json"), { out: join(dir, "haus") });
const page = (dir) => text(dir, "haus/report.html").replace(/(<[^>]*>)+/g, "|");
function steady(keys = {}) {
  const base = { experience: { file: "own.csv" }, graduation: { ages: "65-95" }, young: { table: "destatis2003-05" } };
  return scratch({ "own.csv": STEADY, "recipe.json": { id: "haus", base: { ...base, ...keys } } });
}

describe("on steady cells", () => {
  const dir = steady();
  let result = null;
  beforeAll(async () => {
    result = await run(dir);
  });

  test("the file and the page have each graduated age", () => {
    const all = rows(dir, "haus/rates-by-age.csv");
    expect(all.map(({ age }) => Number(age))).toEqual(range(65, 95));
    const written = rows(dir, "haus/base.csv").find(({ age }) => age === "65").male;
    expect(all[0]).toMatchObject({ exposure: "10000", deaths: "100", raw: (100 / 10050).toFixed(6), written });
    expect(page(dir)).toContain(`|65|10,000.0|100|100.0|0.009950|${written}|${written}|`);
  });

  test("the joins are shown, without a warning", () => {
    expect(result.joins).toMatchObject([
      { kind: "young", age: 65, isStep: false },
      { kind: "old", isStep: false },
    ]);
    expect(result.choices.find(({ key }) => key === "base.old.from").value).toContain(`${result.joins[1].age} (`);
    expect(result.warnings.join()).not.toMatch(/step|study/);
  });

  test("there is no margin, and the needed one is that of the formula", () => {
    const q = range(60, 99).map((age) => Number(rows(dir, "haus/base.csv")[age].male));
    const sum = (term) => q.reduce((all, each) => all + 5000 * term(each), 0);
    const [{ factor, needed }] = result.margin.sexes;
    expect(factor).toBe(1);
    expect(needed).toBeCloseTo((1.6448536 * Math.sqrt(sum((each) => each * (1 - each)))) / sum((each) => each), 6);
    expect(page(dir)).toMatch(/has no safety margin.*No study.json of this file/s);
  });

  test("a factor in the descriptor is measured", async () => {
    scratch({ "haus/haus.table.json": { ...json(dir, "haus/haus.table.json"), factor: "0.9" } }, dir);
    const { margin } = await run(dir);
    expect(margin).toMatchObject({ keys: ["factor"], sexes: [{ needed: result.margin.sexes[0].needed }] });
    expect(margin.sexes[0].factor).toBeCloseTo(0.9, 5);
    expect(page(dir)).not.toContain("has no safety margin");
  });
});

test.each([
  [{ young: { table: "destatis2003-05", factor: "1" } }, /step at age 65, where the young ages join.*below/],
  [{ young: { table: "destatis2003-05", factor: "0.3" } }, /step at age 65, where the young ages join.*above/],
  [{ old: { table: "dav2004r-2nd", factor: "2" } }, /step at age 96, where the old ages join.*above/],
])("%j warns of a step", async (keys, warning) =>
  expect((await derive(join(steady(keys), "recipe.json"))).warnings.join()).toMatch(warning),
);

describe("the study behind the cells", () => {
  const records = example("bestand.csv").trimEnd();
  const spoilt = `${records}\n${records.split("\n")[1].replace(/\d\d\.\d\d\.\d{4}/, "soon")}\n`;
  const recipe = { id: "haus", base: { experience: { file: "study/cells.csv" } } };
  const first = scratch({ "a&b.csv": spoilt, "recipe.json": recipe });
  let warnings = [];
  beforeAll(async () => {
    ({ warnings } = await study(join(first, "a&b.csv"), { skipBadRows: true, out: join(first, "study") }));
  });
  function copy() {
    const dir = scratch();
    cpSync(first, dir, { recursive: true });
    return dir;
  }

  test("reaches the JSON and the page, also after a checkout on Windows", async () => {
    const dir = scratch({ "study/cells.csv": text(first, "study/cells.csv").replaceAll("\n", "\r\n") }, copy());
    const result = await run(dir);
    const sha256 = hash("sha256", text(first, "a&b.csv"));
    expect(result.studies).toMatchObject([{ inputs: [{ name: "a&b.csv", sha256 }], rows: { skipped: 1 }, warnings }]);
    for (const words of ["a&#38;b.csv", sha256, "It skipped 1 row", warnings[0]]) expect(page(dir)).toContain(words);
    for (const { needed, neededByAmount } of result.margin.sexes) expect(neededByAmount).toBeGreaterThan(needed);
  });

  test.each([
    [/belongs to other cells/, (at) => edit(at("cells.csv"), /\n[^\n]*\n$/, "\n")],
    [/does not record its cells/, (at) => edit(at("study.json"), "cellsSha256", "other")],
    [/cannot be read/, (at) => edit(at("study.json"), '"warnings": [', '"warnings": [1,')],
    [/cannot be read/, (at) => edit(at("study.json"), "{", "")],
    [/No study.json/, (at) => rmSync(at("study.json"))],
  ])("is not used, and the result says %s", async (reason, spoil) => {
    const dir = copy();
    spoil((name) => join(dir, "study", name));
    const result = await derive(join(dir, "recipe.json"));
    expect(result.studies).toEqual([{ file: "cells.csv", found: false, reason: expect.stringMatching(reason) }]);
    expect(JSON.stringify(result)).not.toContain("a&b.csv");
  });
});
