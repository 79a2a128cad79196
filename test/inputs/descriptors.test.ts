import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { ultimate, xtbml } from "../readers/samples.js";
import { built, command, csvOf, expectRefusal, invented, json, parseRows, rows, text } from "../support.js";

const from = "dav2004r-2nd";
const DESCRIPTORS = [
  { id: "flat", from, factor: "0.9" },
  {
    id: "bands",
    from,
    factorByAge: [
      { fromAge: 0, toAge: 64, factor: "1" },
      { fromAge: 65, toAge: 121, male: "0.5", female: "0.8" },
    ],
  },
  {
    id: "margin",
    from: "plain",
    margin: { portfolio: { file: "lives.csv" }, direction: "down", confidence: "0.95", error: "0.1" },
  },
  { id: "loaded", from, damping: "none", trendLoading: "0.0025" },
  { id: "select", from, selection: [{ firstYear: 1, lastYear: 3, male: "0.5", female: "0.6" }] },
  { id: "mixed", from, unisex: { maleShare: "0.25" } },
  { id: "alive", from, unisex: { maleShare: "0.25", entryAge: 65 } },
  { id: "bu-mix", from: "dav1997", unisex: { maleShare: "0.5" } },
  { id: "plain", title: 'A <b> & "c"', base: { file: "own.csv" }, tail: { method: "extrapolate", closingAge: 105 } },
  {
    id: "scaled",
    from: "plain",
    baseYear: 2020,
    trend: { kind: "improvement", start: { file: "scale.xml" }, beyond: "zero" },
    base: { file: "own.csv", sex: "female" },
    tail: { method: "close" },
  },
  {
    id: "same-set",
    from: "dav2004r-1st",
    ageShift: { referenceCohort: 1965, interest: "2.75", window: "2005-2020", cohorts: "1910-2020", places: 6 },
  },
  {
    id: "new-set",
    from: "mixed",
    ageShift: { referenceCohort: 1990, interest: "1", window: "2027-2040", cohorts: "1940-2040" },
  },
];
const FILES = {
  "own.csv": csvOf(invented()),
  "lives.csv": "age,male,female\n70,10000,10000\n71,0,0\n",
  "scale.xml": xtbml(ultimate(0, Array(80).fill("0.02")), 22),
};
const CONFIG = {
  descriptors: DESCRIPTORS,
  tables: [from, "dav2004r-1st", "dav1997", ...DESCRIPTORS.map(({ id }) => id)],
  cohorts: "1965-1966",
  interest: [2],
};

let out: string;
beforeAll(async () => {
  out = await built(["--formats", "csv,mainframe,xtbml,xlsx,html"], CONFIG, FILES);
});
const q = (table, sex, age = 65) => Number(Object.values(rows(out, `tables/${table}/${sex}.csv`)[age])[1]);
const info = (id) => json(out, "manifest.json").tables.find((table) => table.id === id);

test("factors scale the base, and leave the closing 1", () => {
  expect(q("flat", "male/1965")).toBeCloseTo(0.9 * 0.0061636959, 9);
  expect(q("flat", "male/1965", 121)).toBe(1);
  expect([q("bands", "male/1965", 64), q("bands", "male/1965")]).toEqual([
    q(from, "male/1965", 64),
    expect.closeTo(0.5 * 0.0061636959, 9),
  ]);
});

test("the margin follows the publications' recipe", () => {
  const rate = q("plain", "male", 70);
  const s = (1.6448536269514722 * Math.sqrt(10000 * rate * (1 - rate))) / (10000 * rate);
  expect(q("margin", "male")).toBeCloseTo(q("plain", "male") * (1 - s) * 0.9, 9);
});

test("a loading of 0.0025 on the start trend gives the printed 1st-order trend", () => {
  const [own, printed] = ["loaded", "dav2004r-1st"].map((id) => rows(out, `tables/${id}/trend.csv`));
  for (const [age, row] of own.entries()) expect(Math.abs(row.male - printed[age].male)).toBeLessThan(1.1e-8);
});

test("an improvement scale compounds from the base year", () => {
  expect(q("scaled", "female/1965")).toBeCloseTo(q("plain", "female") * 0.98 ** 10, 9);
  expect(q("scaled", "female/1965", 90)).toBe(q("plain", "female", 90));
});

test("own selection factors are delivered", () => {
  expect(text(out, "tables/select/selection-factors.csv")).toBe(
    "first_year,last_year,male,female\n1,3,0.500000,0.600000\n",
  );
});

test("unisex mixes the rates, or the survivors from an entry age", () => {
  expect(q("mixed", "unisex/1965", 90)).toBeCloseTo(
    0.25 * q(from, "male/1965", 90) + 0.75 * q(from, "female/1965", 90),
    9,
  );
  const annuity = (table, sex) => Number(rows(out, `commutation/${table}/2.00/${sex}/1965-A.csv`)[65].annuity_due);
  expect(annuity("alive", "unisex")).toBeCloseTo(0.25 * annuity(from, "male") + 0.75 * annuity(from, "female"), 7);
  expect(q("bu-mix", "unisex/incidence", 0)).toBeCloseTo((0.000749 + 0.0009245) / 2, 10);
});

test("an adjusted table never passes for the published one", () => {
  expect(info("flat")).toMatchObject({
    origin: "own",
    derived: true,
    lineage: expect.arrayContaining(["flat: on top of dav2004r-2nd", "flat: base × 0.9"]),
  });
  expect(info("plain")).toMatchObject({ origin: "own", derived: false, extrapolatedFrom: { male: 101 } });
  expect(text(out, "xtbml/flat/male/1965-A.xml")).toContain("(own) (derived)</TableName>");
  expect(text(out, "mainframe/flat/FLATQX.cpy")).toContain("(own, derived)");
});

test("an own age-shift set with the publication's parameters is the printed one, and comes with its errors", async () => {
  for (const file of ["age-shift.csv", "grundtafel.csv"])
    expect(text(out, "tables/same-set", file)).toBe(text(out, "tables/dav2004r-1st", file));
  const { derived, ageShift } = info("new-set");
  expect(derived).toBe(true);
  expect(rows(out, "tables/new-set/age-shift.csv").find((row) => row.birth_year === "1990").unisex).toBe("0");

  const { sex, cohort, age, premium, percent } = ageShift.overstatement;
  const value = (basis, born = cohort) =>
    command(
      `value --config release.json --table new-set --basis ${basis} --sex ${sex} --born ${born} --age ${age} --interest 1 --json${premium === "annual" ? " --annuity-start 65" : ""}`.split(
        " ",
      ),
      { cwd: join(out, "..") },
    );
  const premiumOn = async (basis) => JSON.parse((await value(basis)).stdout)[`${premium}Premium`];
  const [shifted, exact] = [await premiumOn("age-shift"), await premiumOn("aggregate")];
  expect((100 * (shifted / exact - 1)).toFixed(2)).toBe(percent);
  expectRefusal(await value("age-shift", 2041), /only for the cohorts 1940-2040, not for 2041/);
});

test("the reader takes written XTbML back unchanged", async () => {
  const imported = async (file, ...flags) =>
    parseRows((await command(["import", join(out, "xtbml", file), ...flags])).stdout);
  expect(await imported("plain/female.xml")).toEqual(rows(out, "tables/plain/female.csv"));
  // The file starts in the base year, 1999.
  expect((await imported("mixed/unisex/1966-R.xml")).map((row) => row.q)).toEqual(
    rows(out, "tables/mixed/unisex/1966.csv")
      .slice(1999 - 1966)
      .map((row) => row.qR),
  );
  const byAge = rows(out, "tables/dav1997/male/reactivation.csv").slice(40 - 15);
  expect((await imported("dav1997/male/reactivation.xml", "--entry-age", "40")).map((row) => row.q)).toEqual(
    byAge.map((row, n) => row[`year${Math.min(n + 1, 6)}`]),
  );
});

test("the German dialect holds the same content, for verify and diff alike", async () => {
  const german = await built(["--formats", "csv,mainframe,xtbml,xlsx"], { ...CONFIG, csvDialect: "german" }, FILES);
  expect(text(german, "tables/dav2004r-1st/male/1965.csv")).toContain("\n65;0,0039795006;0,0047981510\n");
  expect(readdirSync(german)).toContain("verification.json");
  expect([(await command(["verify", german])).status, (await command(["diff", out, german])).status]).toEqual([0, 0]);
});

test("a table may be closed in a later descriptor than its trend", async () => {
  const open = {
    base: { file: "own.csv", sex: "female" },
    baseYear: 2020,
    trend: { kind: "improvement", start: { file: "scale.xml" }, beyond: "last" },
    trendLoading: "0.001",
  };
  const tail = { method: "close" };
  const descriptors = [
    { id: "open", ...open },
    { id: "later", from: "open", tail },
    { id: "once", ...open, tail },
  ];
  const release = await built([], { descriptors, tables: ["later", "once"], cohorts: 1965, formats: ["csv"] }, FILES);
  expect(text(release, "tables/later/female/1965.csv")).toBe(text(release, "tables/once/female/1965.csv"));
});
