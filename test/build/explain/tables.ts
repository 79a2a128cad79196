// A release with every kind of dataset and every key of a descriptor, also in awkward orders.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { built, csvOf, invented } from "../../support.js";

const byAge = (from, to, row) => Array.from({ length: to - from + 1 }, (_, n) => [from + n, ...row(from + n)]);
const scaled = (factor) => (x) =>
  invented()
    [x].slice(1)
    .map((q) => (q * factor).toFixed(7));
const trend = (level) => (x) => [(level - x / 9000).toFixed(6), (level * 0.8 - x / 7000).toFixed(6)];
const disabled = (level) =>
  csvOf(
    ["male", "female"].flatMap((sex, n) =>
      byAge(55, 64, (x) => [sex, (level + x / 999 + n / 77).toFixed(5), x > 55 ? (level + x / 1999).toFixed(5) : ""]),
    ),
    "age,sex,first,later",
  );

const byYear = (last, years, cells) =>
  csvOf(
    years.flatMap((year, n) => byAge(50, last, (x) => [year, ...cells(n)(x)])),
    "age,year,male,female",
  );

const FILES = {
  "years.csv": byYear(72, [2018, 2019, 2020, 2021, 2022], (n) => scaled(1.2 - n / 13)),
  "scale.csv": byYear(66, [2017, 2018, 2019, 2020, 2021, 2022, 2023, 2024], (n) => trend(0.004 * n)),
  "base.csv": csvOf(byAge(50, 70, scaled(1))),
  "select.csv": csvOf(byAge(50, 70, scaled(0.87))),
  "dip.csv": csvOf([...byAge(50, 69, (x) => scaled(x === 56 ? 0.5 : 1.1)(x)), [70, 1, 1]]),
  "m.csv": csvOf([...byAge(50, 69, scaled(1.02)), ["70+", 0.4, 0.3]]),
  "mu.csv": csvOf([...byAge(50, 69, scaled(0.9)), ["70+", 0.4, 0.3]]),
  "pl.csv": csvOf(
    byAge(50, 70, (x) => [(1 - x / 999).toFixed(4), 9000 - x * x]),
    "age,px,ly",
  ),
  "start.csv": csvOf(byAge(50, 66, trend(0.03))),
  "target.csv": csvOf(byAge(50, 66, trend(0.009))),
  "factors.csv": csvOf(byAge(50, 80, (x) => [(0.5 + x / 200).toFixed(3), "0.95"])),
  "lives.csv": csvOf(byAge(58, 62, (x) => [90000 + x, 70000 - x])),
  "selection.csv": "first_year,last_year,male,female\n1,1,0.61,0.72\n2,4,0.83,0.79\n",
  "shifts.csv": "birth_year,male,female\n1960,1,2\n1961,0,-1\n",
  "i.csv": csvOf([...byAge(55, 64, scaled(3)), [65, 1, 1]]),
  "i2.csv": csvOf(byAge(55, 64, scaled(2))),
  "ti.csv": disabled(0.01),
  "ri.csv": disabled(0.04),
};
const file = (name) => ({ file: `${name}.csv` });
const margin = (direction) => ({ portfolio: file("lives"), direction, confidence: "0.95", error: "0.1" });
const ageShift = { referenceCohort: 1962, interest: "1", window: "2020-2023", cohorts: "1958-1972", meanFrom: 1961 };

export const DESCRIPTORS = [
  {
    id: "root",
    provenance: "Invented",
    base: file("base"),
    selectBase: file("select"),
    baseYear: 2018,
    tail: { method: "extrapolate", closingAge: { male: 74, female: 76 } },
    trend: { kind: "improvement", start: file("start"), target: file("target"), beyond: "last" },
    damping: { t1: 2, t2: 9 },
    selection: file("selection"),
    ageShift,
  },
  {
    id: "loaded",
    from: "root",
    factor: { male: "0.9", female: "0.93" },
    factorByAge: file("factors"),
    margin: margin("down"),
    basePlaces: 6,
    trendLoading: "0.001",
    undampedWeight: "0.42",
  },
  { id: "mixed", from: "loaded", unisex: { maleShare: "0.4", entryAge: 60 }, ageShift },
  {
    id: "later",
    from: "mixed",
    baseYear: 2016,
    damping: { t1: 3, t2: 3, from: 2020 },
    undampedWeight: "0.1",
    factorByAge: [
      { fromAge: 0, toAge: 59, factor: "0.8" },
      { fromAge: 60, toAge: 150, factor: "1.1" },
    ],
    trendLoading: "0.0005",
    selection: [{ firstYear: 1, lastYear: 2, unisex: "0.5" }],
  },
  {
    id: "rebase",
    from: "root",
    base: file("dip"),
    selection: "none",
    damping: "none",
    ageShift,
    trend: { kind: "force", start: file("start"), beyond: "zero" },
  },
  {
    id: "period",
    base: file("base"),
    tail: { method: "close" },
    printedAgeShift: { grundtafel: file("dip"), shifts: file("shifts") },
  },
  { id: "rated", from: "root", factor: "45", cap: true },
  { id: "rates", base: { ...file("m"), quantity: "m" }, selectBase: { ...file("mu"), quantity: "mu" } },
  {
    id: "lives",
    tail: { method: "close" },
    base: [
      { ...file("pl"), quantity: "p", sex: "male" },
      { ...file("pl"), quantity: "l", sex: "female" },
    ],
  },
  {
    id: "scale",
    from: "root",
    damping: "none",
    trendLoading: "0.002",
    ageShift,
    trend: { kind: "improvement", start: file("scale"), beyond: "last" },
  },
  {
    id: "yearly",
    baseByYear: { rates: file("years"), years: "2018-2021", lastAge: 70 },
    tail: { method: "extrapolate", closingAge: 74 },
    margin: margin("up"),
    factor: "45",
    cap: true,
  },
  { id: "onward", from: "scale", baseByYear: { rates: file("years") }, tail: { method: "close" } },
  { id: "damped", from: "loaded", baseByYear: { rates: file("years") }, tail: { method: "close" } },
  { id: "ymix", from: "yearly", unisex: { maleShare: "0.4", entryAge: 51 } },
  { id: "pmix", from: "period", unisex: { maleShare: "0.7" }, factor: "1.05" },
  {
    id: "bu",
    factor: "1.2",
    margin: margin("up"),
    disability: {
      incidence: file("i"),
      secondOrders: { i_2nd: file("i2") },
      years: ["first", "later"],
      mortality: file("ti"),
      reactivation: file("ri"),
    },
  },
  { id: "bumix", from: "bu", unisex: { maleShare: "0.55" } },
  { id: "bulate", from: "bumix", factor: "0.9", basePlaces: 5 },
];

/** The user's files are gone afterwards. */
export async function releaseWith(config) {
  const dir = await built(
    [],
    {
      descriptors: DESCRIPTORS,
      cohorts: "1964-1965",
      interest: ["-0.5", "2.75"],
      formats: ["csv", "mainframe"],
      mainframe: { forms: ["ebcdic", "ascii"] },
      actives: { mortality: "period", endAges: [62, 65] },
      ...config,
    },
    FILES,
  );
  for (const name of [...Object.keys(FILES), "release.json"]) rmSync(join(dir, "..", name));
  return dir;
}
