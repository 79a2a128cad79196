import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { checkGiven } from "../../../pipeline/build/checks/second-opinion/given/check.js";
import { KNOWN_CONFIG_KEYS } from "../../../pipeline/build/checks/second-opinion/given/config.js";
import { READING_KEYS } from "../../../pipeline/build/checks/second-opinion/given/descriptors.js";
import { flagsIn } from "../../../pipeline/build/checks/second-opinion/given/flags.js";
import { readChains } from "../../../pipeline/build/checks/second-opinion/inputs.js";
import { TERMS } from "../../../pipeline/build/checks/second-opinion/labels/steps.js";
import { ratesOpinion } from "../../../pipeline/build/checks/second-opinion/rates/opinion.js";
import { BUILD_OPTIONS } from "../../../pipeline/build/options.js";
import { build, verify } from "../../../pipeline/index.js";
import type { Manifest } from "../../../pipeline/model/manifest.js";
import type { Verification } from "../../../pipeline/model/verification.js";
import { copyOf, csvOf, edit, invented, json, ROOT, reseal, scratch, text } from "../../support.js";

const RATED = {
  id: "rated",
  title: "Rated // not a comment",
  from: "house",
  provenance: "Tariff 7",
  notes: ["Seen on 3 May."],
  factor: { male: "0.87", female: "0.9" },
  factorByAge: [
    { fromAge: 0, toAge: 64, factor: "1.1" },
    { fromAge: 65, toAge: 150, male: "40", female: "50" },
  ],
  cap: true,
  unisex: { maleShare: "0.4", entryAge: 30 },
};
const CONFIG = {
  name: "Tarif",
  descriptors: ["own/house.json", RATED],
  tables: ["rated", { id: "dav2004r-2nd", interest: ["2.750", 1], damping: { t1: 10, t2: 15 } }, "dav1997"],
  interest: [],
  cohorts: "1950-1960",
  formats: [],
  actives: { endAges: [60], mortality: "house" },
  supply: { dav1994t: { file: "own/q-1.csv", unit: "probability" } },
};
const HOUSE = { id: "house", base: { file: "q-1.csv", unit: "probability" }, tail: { method: "close" } };

let options = { config: "", out: "", cohorts: 1955 };
let manifest: Manifest;
let verification: Verification;
const files = { bytes: (path) => readFileSync(join(options.out, path)) };
beforeAll(async () => {
  const dir = scratch({
    "release.json": `/* ours */ ${JSON.stringify(CONFIG)} // the end`,
    "own/house.json": JSON.stringify(HOUSE),
    "own/q-1.csv": csvOf(invented()),
  });
  options = { config: join(dir, "release.json"), out: join(dir, "out"), cohorts: 1955 };
  ({ manifest, verification } = await build(options));
});

const checkOf = ({ checks }, id) => checks.find((check) => check.id === id);

test("the build runs both checks, and a later verify says that the config's was the build's", async () => {
  expect(verification.checks.flatMap(({ failures }) => failures)).toEqual([]);
  expect(checkOf(verification, "inputs/config")).toMatchObject({ status: "exact", checked: 2 });
  const later = await verify(options.out);
  expect(checkOf(later, "files/labels")).toMatchObject({ status: "exact", checked: 1 });
  expect(checkOf(later, "inputs/config")).toMatchObject({
    status: "notRun",
    notRunReasons: [expect.stringContaining("was the build's")],
  });
});

test("the second opinion knows every key and option", () => {
  const { $defs } = json(ROOT, "schemas/table.schema.json");
  const keys = Object.keys({ ...json(ROOT, "schemas/release.schema.json").properties, ...BUILD_OPTIONS });
  expect(keys.sort()).toEqual(KNOWN_CONFIG_KEYS.toSorted());
  expect(Object.keys($defs.readOptions.properties).sort()).toEqual(READING_KEYS.toSorted());
  const noStep = "$schema id title shortName provenance notes from selectBase cap supply balanceYear derivation";
  expect(Object.keys($defs.descriptor.properties).sort()).toEqual([...Object.keys(TERMS), ...noStep.split(" ")].sort());
});

test("flags are read as the command reads them", () =>
  expect(
    flagsIn("build --interest=-0.5 --interest 1,2 --decimals 08 --supply a=b=c --out --tables".split(" ")),
  ).toEqual({
    interest: ["-0.5", "1", "2"],
    decimals: 8,
    supply: { a: "b=c" },
    out: "--tables",
  }));

test.each([
  ["a flag ignored", "config.decimals", (given) => (given.options.decimals = 8)],
  [
    "a flag lost by the parser",
    "interest",
    (given) => (given.words = ["--config", options.config, "--cohorts=1955", "--interest", "1"]),
  ],
  ["the config before a flag", "config.cohorts", ({ config }) => (config.cohorts = { from: 1950, to: 1960 })],
  ["a key dropped", "config.name", ({ config }) => (config.name = "default")],
  ["a default changed", "codePage", ({ config }) => (config.mainframe.codePage = "273")],
  ["a table lost", "config.tables.2", ({ config }) => config.tables.pop()],
  ["a table's interest lost", "interest", ({ config }) => (config.tables[1].interest = [])],
  ["a damping lost", "damping", ({ config }) => delete config.tables[1].damping],
  ["an option of a supplied file lost", "unit", ({ config }) => delete config.supply.dav1994t.unit],
  ["a descriptor's key lost", "rated.unisex.entryAge", ({ chains }) => delete chains.rated[1].unisex.entryAge],
  ["a reading option lost", "unit", ({ chains }) => delete chains.house[0].base.originals[0].unit],
  ["another file read", "sha256", ({ chains }) => (chains.house[0].base.originals[0].sha256 = "0")],
])("%s fails", async (_, named, plant) => {
  const found = structuredClone({ options, config: manifest.config, chains: readChains(files) });
  plant(found);
  const { failures } = await checkGiven(
    { ...manifest, config: found.config },
    { bytes: () => Buffer.from(JSON.stringify(found.chains)) },
    { ...found, configText: text(options.config), text: async (file) => text(file), bytes: readFileSync },
  );
  expect(failures).toEqual([expect.objectContaining({ problem: expect.stringContaining(named) })]);
});

test("no figure, sex, line or mark of a table's labels can change unnoticed", () => {
  for (const info of manifest.tables) {
    const { faultOfLabels } = ratesOpinion(info.id, readChains(files), manifest.config, files);
    const changes: object[] = [{ title: "x" }, { origin: "supplied" }, { derived: !info.derived }];
    for (const key of ["lineage", "notes"])
      for (const [n, line] of info[key].entries()) {
        changes.push({ [key]: info[key].toSpliced(n, 1) }, { [key]: info[key].toSpliced(n, 0, line) });
        for (const { 0: found, index } of line.matchAll(/\d|(fe)?male/g)) {
          const other = { male: "female", female: "male" }[found] ?? (Number(found) + 1) % 10;
          changes.push({ [key]: info[key].with(n, line.slice(0, index) + other + line.slice(index + found.length)) });
        }
      }
    expect(faultOfLabels(info)).toBeUndefined();
    expect(changes.filter((change) => !faultOfLabels({ ...info, ...change }))).toEqual([]);
  }
});

test("a lineage that says 0.78 for a factor of 0.87 fails a later verify", async () => {
  const dir = copyOf(options.out);
  edit(join(dir, "manifest.json"), " 0.87 (male)", " 0.78 (male)");
  reseal(dir);
  expect(checkOf(await verify(dir), "files/labels").failures).toEqual([
    {
      place: "manifest.json",
      problem: expect.stringMatching(/is "rated: base × 0.78 .* give "rated base × 0.87 male/),
    },
  ]);
});
