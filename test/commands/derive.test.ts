import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { derive, example, InputError, openTables, rates, study, value } from "../../dist/index.js";
import { exampleHistory, exampleTrend } from "../../scripts/example-history.js";
import {
  command,
  copyOf,
  edit,
  expectRefusal,
  hashes,
  json,
  outside,
  rows,
  scratch,
  tafelwerk,
  text,
} from "../support.js";

const BASE = {
  experience: { file: "study/cells.csv" },
  weight: "count",
  selection: [
    [1, 1],
    [2, 5],
  ],
  graduation: { method: "whittaker", ages: "60-99", smoothing: "0.5", order: 2 },
  young: { table: "destatis2003-05" },
  old: { law: "kannisto", ages: "85-95", from: 100, closingAge: 121 },
};
const SHAPE = { model: "log-linear", smoothing: "0.25", loading: "0.002", cap: "0.03", oldAges: "0.005" };
const TREND = { history: { file: "history.csv" }, ...SHAPE };
const WHOLE = { id: "haus", base: BASE, trend: { ...TREND, target: "0.75" } };
const AGGREGATE = { ...BASE, selection: undefined };
const CONFIG = { descriptors: ["haus/haus.table.json"], tables: ["haus"], cohorts: "1959-1960", interest: ["1"] };

const data = scratch({ "bestand.csv": example("bestand.csv"), "history.csv": example("history.csv") });
beforeAll(() => study(join(data, "bestand.csv"), { years: "2015-2024", out: join(data, "study") }));

function withRecipe(recipe, files = {}) {
  const dir = scratch({ "recipe.json": recipe, "release.json": CONFIG, ...files });
  for (const name of ["study/cells.csv", "study/study.json", "history.csv"]) cpSync(join(data, name), join(dir, name));
  return dir;
}
const run = (dir, options = {}) => derive(join(dir, "recipe.json"), { out: join(dir, "haus"), ...options });
const byCommand = (cwd, ...args) => command(["derive", "recipe.json", "--out", "haus", ...args], { cwd });
const tablesIn = (dir, ...others) => openTables({ config: join(dir, "release.json"), tables: ["haus", ...others] });
const descriptorIn = (dir) => json(dir, "haus/haus.table.json");
const change = (dir, keys) => scratch({ "haus/haus.table.json": { ...descriptorIn(dir), ...keys } }, dir);
const column = (dir, file, name) =>
  Object.fromEntries(rows(dir, "haus", file).map((row) => [row.age, Number(row[name])]));
const rateOf = (tables, table, born, age, phase?) =>
  Number(rates(tables, { table, sex: "male", born, phase }).find((row) => row.age === age).q);
function succeeded(result) {
  expect(result.status, result.stderr).toBe(0);
  return result.stdout;
}
async function refused(promise, message) {
  await expect(promise).rejects.toThrow(InputError);
  await expect(promise).rejects.toThrow(message);
}
const buildIn = async (cwd) =>
  succeeded(await command(["build", "--config", "release.json", "--out", "release"], { cwd }));

/** The whole recipe, derived once by the real command. */
let first = "";
let result = null;
beforeAll(() => {
  first = withRecipe(WHOLE);
  result = JSON.parse(succeeded(tafelwerk(["derive", "recipe.json", "--out", "haus", "--json"], { cwd: first })));
});
const again = (files = {}) => scratch(files, copyOf(first));

describe("a base and a trend", () => {
  let dir = "";
  beforeAll(() => {
    dir = again();
  });

  test("the folder has the source files, rounded", () => {
    const names = [
      "base.csv",
      "haus.table.json",
      "rates-by-age.csv",
      "report.html",
      "select-base.csv",
      "selection-factors.csv",
      "trend.csv",
    ];
    expect(readdirSync(join(dir, "haus")).sort()).toEqual(names);
    expect(result.files.toSorted()).toEqual(names);
    for (const name of ["base.csv", "select-base.csv"])
      expect(text(dir, "haus", name)).toMatch(/^age,male,female\n(\d+(,0\.\d{6}){2}\n){121}121,1.000000,1.000000\n$/);
    expect(text(dir, "haus/trend.csv")).toMatch(
      /^age,male,female,target_male,target_female\n(\d+(,0\.\d{8}){4}\n){122}$/,
    );
  });

  test("the history is what its script makes, and gives its trend back", () => {
    expect(exampleHistory() === example("history.csv")).toBe(true);
    for (const sex of ["male", "female"] as const)
      for (const age of [55, 65, 75, 85])
        expect(Math.abs(column(dir, "trend.csv", sex)[age] - 0.002 - exampleTrend(sex, age))).toBeLessThan(0.001);
  });

  test("it builds and verifies, marked own and derived, and the release has the same parameters and the record", async () => {
    await buildIn(dir);
    expect(json(dir, "release/manifest.json").tables).toMatchObject([{ origin: "own", derived: true, baseYear: 2019 }]);
    for (const name of ["trend.csv", "selection-factors.csv"])
      expect(text(dir, "release/tables/haus", name)).toBe(text(dir, "haus", name));
    const sha256 = createHash("sha256")
      .update(readFileSync(join(dir, "history.csv")))
      .digest("hex");
    const { recipe, data: read } = descriptorIn(dir).derivation;
    expect(recipe).toEqual({ ...WHOLE, base: { ...BASE, experience: { file: "cells.csv" } } });
    expect(read).toContainEqual({ name: "history.csv", sha256 });
    const carried = Object.keys(json(dir, "release/manifest.json").inputs).map((path) => text(dir, "release", path));
    expect(carried.join()).toContain(sha256);
  });

  test("its prices are those of `value` on the written table", async () => {
    const tables = await tablesIn(dir, "dav2004r-2nd");
    const life = { sex: "female", born: 1960, age: 65, interest: "1" };
    expect(result.prices.contracts.find(({ sex, age }) => sex === "female" && age === 65)).toMatchObject({
      price: value(tables, { ...life, table: "haus" }).singlePremium,
      referencePrice: value(tables, { ...life, table: "dav2004r-2nd" }).singlePremium,
    });
  });

  test("the damping that the target needs is a default, with a warning", () => {
    expect(result.warnings.join()).toMatch(/T1 = 5 and T2 = 10: the start trend holds to 2024/);
    expect(result.choices).toContainEqual(expect.objectContaining({ key: "descriptor.damping", isDefault: true }));
  });

  test("the report has each part, and every choice", () => {
    const report = text(dir, "haus/report.html");
    const parts = [
      "Raw and graduated rates",
      "Standardised residuals",
      "degrees of freedom",
      "heligman-pollard",
      "Lee–Carter",
    ];
    for (const words of [...parts, ...result.choices.map(({ key }) => key)]) expect(report).toContain(words);
    expect(report).not.toMatch(/NaN|undefined|Infinity|<script/);
  });

  test("the library gives the same result and the same bytes elsewhere, from full paths", async () => {
    const other = withRecipe({ ...WHOLE, base: { ...BASE, experience: { file: join(data, "study/cells.csv") } } });
    expect(await run(other)).toEqual(result);
    expect(hashes(join(other, "haus"))).toEqual(hashes(join(dir, "haus")));
  });
});

const OUTSIDE = outside("the recipe on the life tables of GENESIS");
test.runIf(OUTSIDE)("the same recipe works on the life tables of GENESIS", async () => {
  const trend = { ...WHOLE.trend, history: { file: "12621-0001.csv" }, years: "1992-2019", ages: "0-89" };
  const genesis = readFileSync(join(OUTSIDE, "as-found/genesis-12621-0001.csv"));
  const dir = withRecipe({ ...WHOLE, trend }, { "12621-0001.csv": genesis });
  const { means } = (await run(dir)).trend;
  expect([means.male.logLinear, means.female.leeCarter].map((mean) => mean.toFixed(6))).toEqual([
    "0.019104",
    "0.016988",
  ]);
  // The smoothed F(65) is 0.01975105.
  expect(column(dir, "trend.csv", "male")[65]).toBeCloseTo(-Math.log(Math.exp(-0.01975105) - 0.002), 7);
  await buildIn(dir);
});

describe("one part", () => {
  test("a base alone is a period table, and a title stays text", async () => {
    const dir = withRecipe({ id: "haus", title: "<b>Haus</b>", base: AGGREGATE });
    expect(await run(dir)).toMatchObject({
      table: { kind: "period" },
      files: ["haus.table.json", "base.csv", "rates-by-age.csv", "report.html"],
    });
    expect(text(dir, "haus/report.html")).not.toContain("<b>Haus");
  });

  test("a base goes under its parent's trend from its own year, without the parent's selection", async () => {
    const dir = withRecipe({ id: "haus", from: "dav2004r-2nd", base: AGGREGATE });
    await run(dir);
    const tables = await tablesIn(dir, "dav2004r-2nd");
    const base = column(dir, "base.csv", "male")[70];
    const fall = rateOf(tables, "dav2004r-2nd", 1970, 70) / rateOf(tables, "dav2004r-2nd", 1949, 70);
    expect(rateOf(tables, "haus", 1949, 70)).toBe(base);
    expect(rateOf(tables, "haus", 1970, 70, "R")).toBeCloseTo(base * fall, 7);
    expect(tables.table("haus").selection).toBeUndefined();
    expect(await command(["build", "--config", "release.json", "--formats", "csv"], { cwd: dir })).toMatchObject({
      status: 0,
      stderr: "",
    });
  });

  test.each([
    ["dav2004r-2nd", undefined, 1999],
    ["dav2004r-b7", undefined, 1999],
    ["destatis2003-05", 2004, 2004],
  ])("a trend acts on the base of %s, undamped", async (from, baseYear, year) => {
    const dir = withRecipe({ id: "haus", from, baseYear, trend: TREND });
    expect((await run(dir)).warnings.join()).not.toMatch(/damping/);
    const tables = await tablesIn(dir, from);
    const fall = Math.exp(-30 * column(dir, "trend.csv", "male")[70]);
    expect(rateOf(tables, "haus", year - 40, 70)).toBeCloseTo(rateOf(tables, from, year - 70, 70) * fall, 7);
  });

  test("--config gives the user's tables, and may list the descriptor before it exists", async () => {
    const mine = { id: "mine", from: "dav2004r-1st", factor: "0.9" };
    const config = { ...CONFIG, descriptors: [mine, ...CONFIG.descriptors] };
    const dir = withRecipe({ id: "haus", from: "mine", trend: TREND }, { "release.json": config });
    expectRefusal(await byCommand(dir), /recipe.json, line \d+, from: there is no table "mine"/);
    expect(succeeded(await byCommand(dir, "--config", "release.json"))).toMatch(/sex and age +haus +mine +change/);
    succeeded(await byCommand(dir, "--config", "release.json"));
  });

  test("a BU table builds, with each rate at its age and year", async () => {
    const cells = (durations, rate) =>
      [
        "sex,year,age,duration,exposure,deaths",
        ...["male", "female"].flatMap((sex) =>
          Array.from({ length: 48 }, (_, n) => n + 20).flatMap((age) =>
            durations.map((year) => `${sex},2020,${age},${year},100000,${Math.round(1e5 * rate(age, year))}`),
          ),
        ),
      ].join("\n");
    const years = [1, 2, 3, 4, 5, 6];
    const forces = {
      incidence: (age) => 0.001 * 1.06 ** (age - 20),
      mortality: (age, year) => 0.01 * 1.02 ** (age - 20) * 0.9 ** year,
      reactivation: (age, year) => 0.2 * 0.96 ** (age - 20) * 0.8 ** year,
    };
    const parts = Object.keys(forces);
    const disability = {
      ages: "20-67",
      ...Object.fromEntries(parts.map((part) => [part, { experience: { file: `${part}.csv` } }])),
    };
    const files = parts.map((part) => [`${part}.csv`, cells(part === "incidence" ? [0] : years, forces[part])]);
    const dir = withRecipe({ id: "haus", disability }, Object.fromEntries(files));
    const { prices, margin } = await run(dir);
    expect(prices.contracts.filter(({ change }) => change !== undefined)).toHaveLength(6);
    await buildIn(dir);
    const row = rows(dir, "haus/reactivation.csv").find(({ sex, age }) => sex === "female" && age === "40");
    expect(Number(row.year3)).toBeCloseTo(1 - Math.exp(-forces.reactivation(40, 3)), 4);
    const key = { graduation: "reactivation", sex: "female", age: "40", duration: "3" };
    expect(rows(dir, "haus/rates-by-age.csv")).toContainEqual(
      expect.objectContaining({ ...key, exposure: "100000", graduated: row.year3, written: row.year3 }),
    );
    expect(margin.sexes.map(({ factor }) => factor)).toEqual([1, 1]);
  });
});

describe("deriving again", () => {
  test("keeps the user's keys, each time, and prices with them", async () => {
    const dir = again({ "recipe.json": { ...WHOLE, trend: { ...WHOLE.trend, loading: "0" } } });
    const edits = { damping: { t1: 10, t2: 15 }, factor: "0.9", unisex: { maleShare: "0.4" } };
    change(dir, edits);
    await run(dir);
    const { kept, warnings, prices } = await run(dir);
    expect(descriptorIn(dir)).toMatchObject(edits);
    expect(kept).toEqual(Object.keys(edits));
    expect(warnings.join()).not.toMatch(/damping/);
    expect(prices.contracts[0].sex).toBe("unisex");
    expect(text(dir, "haus/trend.csv")).not.toBe(text(first, "haus/trend.csv"));
  });

  test("drops the files that no longer apply, and takes Windows' line ends for no edit", async () => {
    const crlf = text(first, "haus/base.csv").replaceAll("\n", "\r\n");
    const dir = again({ "recipe.json": { id: "haus", base: AGGREGATE }, "haus/base.csv": crlf });
    await run(dir);
    expect(readdirSync(join(dir, "haus")).sort()).toEqual([
      "base.csv",
      "haus.table.json",
      "rates-by-age.csv",
      "report.html",
    ]);
  });

  test.each([
    ["a rate", (dir) => edit(join(dir, "haus/base.csv"), /\n70,0\.0/, "\n70,0.1"), /base.csv: this file was changed/],
    ["the report", (dir) => edit(join(dir, "haus/report.html"), "<h1>", "<h1>Seen: "), /report.html: this file/],
    ["the base year", (dir) => change(dir, { baseYear: 2020 }), /"baseYear" was changed/],
    ["the record", (dir) => edit(join(dir, "haus/haus.table.json"), '"0.002"', '"0.003"'), /"derivation" was changed/],
    ["the syntax", (dir) => edit(join(dir, "haus/haus.table.json"), '"haus",', '"haus"'), /not valid JSON/],
    ["the folder", (dir) => scratch({ "haus/notes.txt": "mine" }, dir), /would be deleted with it: notes.txt/],
    ["a key that cannot be built", (dir) => change(dir, { factor: "9" }), /could not be built.*factor/],
    ["a misspelt key", (dir) => change(dir, { factr: "0.9" }), /Did you mean "factor"/],
    [
      "another table",
      (dir) => scratch({ "recipe.json": { ...WHOLE, id: "other" } }, change(dir, { factor: "0.9" })),
      /"factor" of this other table/,
    ],
  ])("leaves the folder alone after an edit of %s", async (_, spoil, message) => {
    const dir = again();
    spoil(dir);
    const before = hashes(join(dir, "haus"));
    await refused(run(dir), message);
    expect(hashes(join(dir, "haus"))).toEqual(before);
  });
});

test("a recipe may have comments, and a fault keeps its line", async () => {
  const recipe = (id) =>
    `{ // "why"\n/* two\nlines */ "title": "a // b",\n"id": "${id}", "base": ${JSON.stringify(AGGREGATE)} }`;
  expect((await derive(join(withRecipe(recipe("haus")), "recipe.json"))).table.title).toBe("a // b");
  await refused(run(withRecipe(recipe("Haus"))), /line 4, id: "Haus" is not a table id/);
});

test.each([
  [{}, /nothing to derive/],
  [{ trend: TREND }, /a trend needs rates/],
  [{ ...WHOLE, from: "dav2004r-2nd" }, /would give nothing/],
  [{ ...WHOLE, id: "dav2004r-2nd" }, /is a shipped table/],
  [{ ...WHOLE, damping: "none" }, /"damping" is unknown/],
  [{ from: "haus", trend: TREND }, /is the table being derived/],
  [{ from: "dav1997", trend: TREND }, /is a BU table/],
  [{ from: "destatis2003-05", trend: TREND }, /Add "baseYear" beside "from"/],
  [{ from: "destatis2003-05", base: BASE }, /has no trend to give/],
  [{ base: { ...BASE, experience: { file: "lost.csv" } } }, /lost.csv: there is no such file/],
  [
    { from: "dav2004r-2nd", base: { ...BASE, old: { ...BASE.old, closingAge: 130 } } },
    /could not be built.*trend's last age/,
  ],
  [{ from: "dav2004r-2nd", trend: { ...TREND, oldAges: "-0.02" } }, /could not be built/],
])("recipe %# is refused, and nothing is written", async (keys, message) => {
  const dir = withRecipe({ id: "haus", ...keys });
  await refused(run(dir), message);
  expect(existsSync(join(dir, "haus"))).toBe(false);
});

test("the data may not lie in the folder", async () =>
  expectRefusal(await byCommand(withRecipe(WHOLE), "--out", "study"), /holds the input study.cells.csv/));
