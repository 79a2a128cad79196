import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { readChains } from "../../../pipeline/build/checks/second-opinion/inputs.js";
import { ratesOpinion } from "../../../pipeline/build/checks/second-opinion/rates/opinion.js";
import { InputError } from "../../../pipeline/util/errors.js";
import { range } from "../../../pipeline/util/lists.js";
import { built, csvOf, json, outside, ROOT, rows, text } from "../../support.js";

const filesOf = (dir, edits = {}) => ({
  bytes: (path) => (path in edits ? Buffer.from(edits[path]) : readFileSync(join(dir, path))),
});
const opinionOn = (dir, id, files = filesOf(dir), chains = readChains(files)) =>
  ratesOpinion(id, chains, json(dir, "manifest.json").config, files);

function cell({ whole, fraction, places }, row) {
  if (Number.isNaN(whole[row])) return "";
  const sign = whole[row] < 0 || fraction[row] < 0 ? "-" : "";
  return sign + Math.abs(whole[row]) + (places ? `.${String(Math.abs(fraction[row])).padStart(places, "0")}` : "");
}
const asCsv = ({ rows, columns }) =>
  csvOf(
    range(0, rows - 1).map((row) => columns.map((column) => cell(column, row))),
    columns.map(({ name }) => name).join(),
  );

/** Every byte under tables/, the manifest's facts and the actives' q must be what the second opinion gives. */
function expectAgreement(dir) {
  const [manifest, files] = [json(dir, "manifest.json"), filesOf(dir)];
  const chains = readChains(files);
  const under = (folder) => Object.keys(manifest.artifacts).filter((path) => path.startsWith(folder));
  for (const {
    id,
    title,
    shortName,
    origin,
    derived,
    lineage,
    notes,
    interest,
    actives,
    ...facts
  } of manifest.tables) {
    const opinion = ratesOpinion(id, chains, manifest.config, files);
    const ageShift = opinion.facts.ageShift && { ...opinion.facts.ageShift, ...opinion.shiftErrors(facts.ageShift) };
    expect({ ...opinion.facts, ageShift }, id).toEqual(facts);
    expect(opinion.keys.map(opinion.pathOf).sort()).toEqual(under(`tables/${id}/`).sort());
    for (const sheet of opinion.keys.map(opinion.sheet)) expect(asCsv(sheet), sheet.path).toBe(text(dir, sheet.path));
    for (const path of under(`commutation/${id}/`).filter((each) => each.includes("/actives-"))) {
      const { firstAge, rates } = opinion.activeMortality(path.split("/")[3]);
      for (const { age, q } of rows(dir, path)) expect(rates[age - firstAge], path).toBe(q);
    }
  }
}

const byAge = (from, to, cells, header?) =>
  csvOf(
    range(from, to).map((x) => [x, ...cells(x)]),
    header,
  );
// The bump at each seventh age keeps the base from being monotone.
const law = (x, level, places) => (0.002 + level * 1.09 ** x + (x % 7 ? 0 : 0.004)).toFixed(places);
const FILES = {
  "base.csv": byAge(40, 95, (x) => [law(x, 5e-5, 12), law(x, 3e-5, 6)]),
  "select.csv": byAge(40, 95, (x) => [law(x, 4e-5, 17), law(x, 2e-5, 6)]),
  "zero.csv": byAge(0, 99, (x) => (x < 99 ? [law(x, 5e-5, 6), law(x, 3e-5, 6)] : [0, 0])),
  "unisex.csv": byAge(30, 95, (x) => [law(x, 4e-5, 6)], "age,unisex"),
  "start.csv": byAge(0, 125, (x) => [(0.03 - x / 7e3).toFixed(5), (0.025 - x / 9e3).toFixed(10)]),
  "target.csv": byAge(0, 90, (x) => [(0.02 - x / 7e3).toFixed(5), (0.01 - x / 8900).toFixed(6)]),
  "by-age.csv": byAge(0, 125, (x) => [(0.8 + x / 1e3).toFixed(3)], "age,factor"),
  "lives.csv": byAge(55, 66, (x) => [10_000 + 7 * x, 5000 + x]),
  "all-lives.csv": byAge(55, 66, (x) => [9000 + x], "age,unisex"),
  "incidence.csv": byAge(25, 70, (x) => (x < 70 ? [(x / 1e4).toFixed(4), "0.003"] : [1, 1])),
  "exits.csv": byAge(20, 69, () => [0.02, 0.011, 0.0123456789012, 0.03], "age,y1_male,y1_female,y2_male,y2_female"),
  "grundtafel.csv": byAge(0, 110, (x) => (x < 110 ? [law(x, 2e-5, 7), law(x, 1e-5, 7)] : [1, 1])),
  "shifts.csv": "birth_year,male,female\n1950,2,1\n1951,0,-1\n",
  "selection.csv": "first_year,last_year,male,female\n1,2,0.6,0.712345678\n3,3,0.9,1.01\n",
};
const file = (name) => ({ file: `${name}.csv` });
const margin = (portfolio, direction, confidence) => ({
  portfolio: file(portfolio),
  direction,
  confidence,
  error: "0.05",
});
const AGE_SHIFT = { referenceCohort: 1990, interest: "1", window: "2027-2031", cohorts: "1960-1970", meanFrom: 1964 };
const [start, target] = [file("start"), file("target")];

/** For each key, the values to try on a damped table of men and women. */
const CHOICES = {
  base: [
    { base: file("base"), tail: { method: "close" } },
    {
      base: file("base"),
      selectBase: file("select"),
      tail: { method: "extrapolate", closingAge: { male: 104, female: 106 } },
    },
    { base: file("zero"), tail: { method: "close" } },
    { base: file("zero"), tail: { method: "close", closingAge: 100 } },
  ],
  baseYear: [{ baseYear: 2008 }],
  trend: [
    { trend: { kind: "force", start, target, beyond: "zero" }, damping: { t1: 3, t2: 9 } },
    { trend: { kind: "improvement", start, target, beyond: "last" }, damping: { t1: 0, t2: 7, from: 2010 } },
    { damping: { t1: 5, t2: 5 } },
  ],
  selection: [
    { selection: "none" },
    { selection: file("selection") },
    { selection: [{ firstYear: 1, lastYear: 2, male: "0.7", female: "0.123456789012" }] },
  ],
  factor: [{ factor: "0.85" }, { factor: { male: "1.01", female: "0.9" } }],
  factorByAge: [
    { factorByAge: { ...file("by-age"), column: "factor" } },
    {
      factorByAge: [
        { fromAge: 0, toAge: 64, factor: "0.9", male: "0.8" },
        { fromAge: 65, toAge: 150, factor: "0.95" },
      ],
    },
  ],
  margin: [{ margin: margin("lives", "down", "0.9999") }, { margin: margin("lives", "up", "0.5") }],
  basePlaces: [{ basePlaces: 4 }],
  trendLoading: [{ trendLoading: { male: "0.0025", female: "-0.001" } }],
  undampedWeight: [{ undampedWeight: "0.350" }, { undampedWeight: "0" }],
  unisex: [
    { unisex: { maleShare: "0.4" } },
    { unisex: { maleShare: "0.333", entryAge: 60 } },
    { unisex: { maleShare: "1" } },
  ],
  ageShift: [
    { ageShift: AGE_SHIFT },
    { ageShift: { ...AGE_SHIFT, referenceCohort: 1965, interest: 0.125, places: 6 } },
  ],
};

function own(descriptors, config = {}) {
  const tables = descriptors.map(({ id }) => id);
  return built([], { descriptors, tables, cohorts: "1960-1961", interest: [], formats: ["csv"], ...config }, FILES);
}

describe("the second opinion on rates", () => {
  let shipped: string;
  beforeAll(async () => {
    const tables = [...json(ROOT, "sources/release.json").tables.map((each) => each.id ?? each), "dav2004r-b7"];
    shipped = await built([], { tables, cohorts: "1964-1966", interest: ["2.75"], formats: ["csv"] });
  });

  it("agrees on the shipped tables", () => expectAgreement(shipped));

  it("lists its sheets in order, and has known values of DAV 2004 R", () => {
    const { keys, sheet } = opinionOn(shipped, "dav2004r-1st");
    expect(keys.map(({ kind, sex = "", cohort = "" }) => `${kind}${sex}${cohort}`)).toEqual([
      "trend",
      ...["female", "male"].flatMap((sex) => range(1964, 1966).map((cohort) => `rates${sex}${cohort}`)),
      "selection-factors",
      "grundtafel",
      "age-shift",
    ]);
    expect(asCsv(sheet(keys.at(-1)))).toContain("\n1965,0,0\n");
    expect(asCsv(sheet(keys[5]))).toContain("\n65,0.0039795006,0.0047981510\n");
  });

  it("agrees on each key alone", async () => {
    const alone = [
      ...Object.values(CHOICES).flat(),
      { damping: "none" },
      { trend: { kind: "force", start }, damping: "none" },
      { printedAgeShift: { grundtafel: file("grundtafel"), shifts: file("shifts") } },
    ];
    expectAgreement(await own(alone.map((keys, n) => ({ id: `t${n}`, from: "dav2004r-2nd", ...keys }))));
  });

  it.each([
    [6, "rates", 1900],
    [9, "trends", 1990],
    [15, "rates", 2060],
  ])("agrees on combinations, with %i decimals and weights on the %s", async (decimals, interpolation, cohort) => {
    const some = fc
      .tuple(...Object.values(CHOICES).map((values) => fc.option(fc.constantFrom<object>(...values), { freq: 2 })))
      .map((keys) => Object.assign({}, ...keys));
    const parent = fc.constantFrom("dav2004r-2nd", "dav2004r-b7", "dav2006hur-2nd");
    const descriptors = fc
      .sample(fc.tuple(parent, some, some), { seed: decimals, numRuns: 6 })
      .flatMap(([from, { unisex, ...first }, { base, selectBase, tail, ...second }], n) => [
        { ...first, id: `p${n}`, from },
        { ...second, id: `c${n}`, from: `p${n}` },
      ]);
    expectAgreement(await own(descriptors, { decimals, interpolation, cohorts: `${cohort}-${cohort + 1}` }));
  });

  it("agrees on steps after a mix, on one sex alone, and on period tables", async () => {
    const early = { ...AGE_SHIFT, window: "2005-2020", cohorts: "1900-2050" };
    expectAgreement(
      await own([
        { id: "mix", from: "dav2004r-b7", unisex: { maleShare: "0.4", entryAge: 0 }, ageShift: early },
        { id: "weighed", from: "mix", undampedWeight: "0.7", ageShift: AGE_SHIFT },
        { id: "loaded", from: "weighed", margin: margin("all-lives", "down", "0.95"), trendLoading: "0.001" },
        { id: "rebased", from: "mix", base: file("unisex"), tail: { method: "close" }, damping: { t1: 1, t2: 20 } },
        { id: "reselected", from: "mix", selection: [{ firstYear: 1, lastYear: 3, unisex: "0.5" }], basePlaces: 5 },
        { id: "men", from: "dav2004r-2nd", base: { ...file("base"), sex: "male" }, tail: { method: "close" } },
        {
          id: "period",
          from: "destatis2003-05",
          selection: file("selection"),
          unisex: { maleShare: "0.3", entryAge: 65 },
        },
        { id: "late", from: "destatis2003-05", baseYear: 2100, trend: { kind: "force", start } },
      ]),
    );
  });

  it.each(["destatis2003-05", "life"])("agrees on disability tables, with %s for the actives", async (mortality) => {
    const disability = {
      incidence: file("incidence"),
      years: ["y1", "y2"],
      mortality: file("exits"),
      reactivation: file("exits"),
    };
    const descriptors = [
      { id: "life", from: "destatis2003-05", unisex: { maleShare: "0.7", entryAge: 30 } },
      {
        id: "mix",
        from: "dav1997",
        factor: "1.1",
        margin: margin("lives", "up", "0.95"),
        unisex: { maleShare: "0.2345" },
      },
      { id: "after", from: "mix", margin: margin("all-lives", "up", "0.99"), basePlaces: 5 },
      { id: "new", from: "dav1997", disability, unisex: { maleShare: "0.5" } },
    ];
    expectAgreement(await own(descriptors, { interest: ["3"], decimals: 7, actives: { mortality, endAges: [65] } }));
  });

  it.skipIf(!outside("the second opinion on supplied tables"))("agrees on supplied tables", async () => {
    const supplied = (id) => join(process.env.TAFELWERK_OUTSIDE, `${id}.csv`);
    const supply = Object.fromEntries(["dav1994t", "dav1994r", "dav2004r-bestand"].map((id) => [id, supplied(id)]));
    const tables = ["dav1997", "dav2004r-b7", "dav1994r", { id: "dav2004r-2nd", damping: { t1: 10, t2: 15 } }];
    expectAgreement(await built([], { tables, supply, cohorts: "1965-1966", formats: ["csv"] }));
  });

  it("accepts any of the contracts that share the largest error of the shifts, and no other", async () => {
    // The reference cohort alone: each premium on the Grundtafel is exact.
    const ageShift = { referenceCohort: 1965, interest: "0", window: "2025-2040", cohorts: "1965" };
    const trend = { kind: "force", start };
    const dir = await own([{ id: "tied", from: "destatis2003-05", baseYear: 2025, trend, ageShift }]);
    expectAgreement(dir);
    const named = (understatement) => opinionOn(dir, "tied").shiftErrors({ understatement }).understatement;
    const contract = { percent: "0.00", sex: "female", cohort: 1965, age: 62, premium: "annual" };
    expect(named({ ...contract, percent: "9.99" })).toEqual(contract);
    expect(named({ ...contract, age: 59 }).age).not.toBe(59);
  });

  it("rounds exact ties away from zero, also behind a logarithm", async () => {
    const dir = await built(
      [],
      {
        descriptors: [
          { id: "half", base: file("q"), tail: { method: "close" }, factor: "0.5" },
          {
            id: "halved",
            base: file("q"),
            tail: { method: "close" },
            baseYear: 2000,
            trend: { kind: "improvement", start: file("f") },
          },
        ],
        tables: ["half", "halved"],
        cohorts: "2001-2001",
        decimals: 6,
        formats: ["csv"],
      },
      { "q.csv": byAge(0, 1, () => ["0.000001", "0.100002"]), "f.csv": byAge(0, 2, () => ["0.5", "0.5"]) },
    );
    expectAgreement(dir);
    const csv = (id, sex) => {
      const { keys, sheet } = opinionOn(dir, id);
      return asCsv(sheet(keys.find((key) => key.sex === sex)));
    };
    expect(csv("half", "male")).toContain("\n0,0.000001\n");
    expect(csv("halved", "male")).toContain("\n0,0.000001\n1,0.000000\n");
    expect(csv("halved", "female")).toContain("\n0,0.050001\n1,0.025001\n");
  });

  it("knows each key of the schema, and refuses any other", () => {
    const withKeys = (keys) => () => {
      const [first] = readChains(filesOf(shipped))["dav2004r-2nd"];
      opinionOn(shipped, first.id, undefined, { [first.id]: [{ ...first, ...keys }] });
    };
    expect(withKeys({ discount: "1" })).toThrow(/descriptors.json, dav2004r-2nd: .* does not know the key "discount"/);
    expect(withKeys({ damping: { t1: 1, t2: 2, t3: 3 } })).toThrow(/does not know the key "damping.t3"/);
    for (const key of Object.keys(json(ROOT, "schemas/table.schema.json").$defs.descriptor.properties))
      expect(withKeys({ [key]: null })).not.toThrow(/does not know/);
  });

  it("meets damaged inputs with an InputError, never with a crash", () => {
    const { inputs } = json(shipped, "manifest.json");
    const survives = (id, edits) => {
      const bytes = (path) => {
        if (!(path in inputs)) throw new InputError(path, "there is no such file.");
        return filesOf(shipped, edits).bytes(path);
      };
      try {
        const opinion = opinionOn(shipped, id, { bytes });
        for (const key of opinion.keys) opinion.sheet(key);
        opinion.shiftErrors();
        if (opinion.facts.disability) opinion.activeMortality("male");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return false;
      }
      return true;
    };
    const junk = fc.constantFrom("", "0", "1", "-1", "7", "99999999999999999999", "0.5", "null", '"x"', "[]", "{}");
    const values = /(?<=": )(?:"[^"]*"|\d+)|(?<=^|,)[\w.-]+(?=,|$)/gm;
    const damaged = (before, n, value) => {
      const found = [...before.matchAll(values)];
      const { 0: old, index } = found[n % found.length];
      return before.slice(0, index) + value + before.slice(index + old.length);
    };
    const withoutOriginals = (key, value) => (key === "originals" ? undefined : value);
    const sources = fc.constantFrom(...Object.keys(inputs).filter((path) => path.endsWith(".csv")));
    const outcomes = fc.sample(fc.tuple(sources, fc.nat(), junk), 60).flatMap(([path, n, value]) => {
      const id = path.split("/")[1];
      const chain = JSON.stringify({ [id]: readChains(filesOf(shipped))[id] }, withoutOriginals, 1);
      return [
        survives(id, { [path]: damaged(text(shipped, path), n, value) }),
        survives(id, { "inputs/descriptors.json": damaged(chain, n, value) }),
      ];
    });
    expect(outcomes.filter((outcome) => !outcome).length).toBeGreaterThan(50);
  });
});
