// A small release with every kind of dataset, descriptor key and format. Its own tables are invented, so no printed
// figure covers them.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { utils, write } from "@e965/xlsx";

const csv = (header, from, to, cells) =>
  `${[header, ...Array.from({ length: to - from + 1 }, (_, n) => [from + n, ...cells(from + n)])].join("\n")}\n`;
const bySex = (from, to, cells) => csv("age,male,female", from, to, cells);
const gompertz = (scale, places) => (age) =>
  [4e-5, 2e-5].map((b) => (scale * (2e-4 + b * 1.095 ** age)).toFixed(places));
const byYear = (lastAge, years, cells) =>
  `age,year,male,female\n${years.map((year, n) => csv("", 40, lastAge, (age) => [year, ...cells(n)(age)]).slice(1)).join("")}`;

const FILES = {
  "years.csv": byYear(100, [2008, 2009, 2010, 2011], (n) => gompertz(1.2 - n / 17, 7)),
  "scale.csv": byYear(
    90,
    [2009, 2010, 2011, 2012, 2013, 2014],
    (n) => (age) => [0.004, 0.005].map((i) => (i * n - age / 9000).toFixed(4)),
  ),
  "base.csv": bySex(40, 100, gompertz(1, 7)),
  "select.csv": bySex(40, 100, gompertz(0.9, 7)),
  "actives.csv": bySex(0, 100, gompertz(1.1, 6)),
  "start.csv": bySex(40, 90, (age) => [0.03, 0.025].map((F) => (F - age / 7000).toFixed(6))),
  "target.csv": bySex(40, 90, (age) => [0.02, 0.018].map((F) => (F - age / 9000).toFixed(6))),
  "lives.csv": bySex(60, 90, (age) => [9000 - 70 * age, 8000 - 50 * age]),
  "bestand.csv": csv("age,aggregate_male,aggregate_female,select_male,select_female", 0, 121, (age) =>
    age === 121 ? [1, 1, 1, 1] : [0.2, 0.18].flatMap((scale) => gompertz(scale, 6)(age)),
  ),
};

const AGES = Array.from({ length: 46 }, (_, n) => 40 + n);
const lines = (rows) => `${rows.join("\n")}\n`;

function workbook() {
  const book = utils.book_new();
  const heads = ["Alter", "Männer Raucher", "Männer Nichtraucher", "Frauen Raucher", "Frauen Nichtraucher"];
  for (const [name, scale] of Object.entries({ "Tarif alt": 1.2, "Tarif neu": 1 })) {
    const rates = (age) => [0, 1].flatMap((sex) => [1.5, 0.9].map((f) => Number(gompertz(f * scale, 6)(age)[sex])));
    utils.book_append_sheet(book, utils.aoa_to_sheet([heads, ...AGES.map((age) => [age, ...rates(age)])]), name);
  }
  return write(book, { bookType: "xlsx", type: "buffer" });
}

const longRows = (year, scale) =>
  ["m", "f"].flatMap((sex, n) => AGES.map((age) => [year, sex, age, gompertz(scale, 6)(age)[n]]));

/** These files are written as users have them, and each is read by one table. */
const USERS_FILES = {
  "german.csv": lines([
    "Haustafel;;",
    "Alter;Männer in ‰;Frauen in ‰",
    ...AGES.map((age) => [age, ...gompertz(1000, 2)(age)].join(";").replaceAll(".", ",")),
  ]),
  "book.xlsx": workbook(),
  "long.csv": lines(["year,sex,age,qx", ...longRows(2022, 1.1), ...longRows(2023, 1)]),
  "men.xml": lines([
    "<XTbML><ContentClassification><TableName>House mortality table, Male</TableName></ContentClassification>",
    '<Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef id="Age"><AxisName>Age</AxisName>',
    "<MinScaleValue>40</MinScaleValue><MaxScaleValue>85</MaxScaleValue></AxisDef></MetaData><Values><Axis>",
    ...AGES.map((age) => `<Y t="${age}">${gompertz(1, 8)(age)[0]}</Y>`),
    "</Axis></Values></Table></XTbML>",
  ]),
};
const USERS_BASES = {
  german: { file: "german.csv" },
  workbook: { file: "book.xlsx", sheet: "Tarif neu", male: "Männer Nichtraucher", female: "Frauen Nichtraucher" },
  long: { file: "long.csv", period: "2023" },
  xtbml: { file: "men.xml", sex: "male" },
};

const descriptors = [
  ...Object.entries(USERS_BASES).map(([id, base]) => ({ id, base, tail: { method: "close" } })),
  { id: "period", base: { file: "base.csv" }, tail: { method: "close" } },
  { id: "active", base: { file: "actives.csv" }, tail: { method: "close" } },
  { id: "tailed", base: { file: "base.csv" }, tail: { method: "extrapolate", closingAge: 105 } },
  { id: "ties", from: "period", factor: "0.9995" },
  {
    id: "cohort",
    base: { file: "base.csv" },
    selectBase: { file: "select.csv" },
    tail: { method: "close" },
    baseYear: 2010,
    trend: { kind: "improvement", start: { file: "start.csv" }, target: { file: "target.csv" }, beyond: "last" },
    damping: { t1: 5, t2: 12, from: 2014 },
    selection: [
      { firstYear: 1, lastYear: 1, male: "0.67", female: "0.71" },
      { firstYear: 2, lastYear: 4, male: "0.87", female: "0.8" },
    ],
  },
  {
    id: "scaled",
    from: "cohort",
    factor: { male: "0.93", female: "0.97" },
    factorByAge: [
      { fromAge: 0, toAge: 64, factor: "0.9", female: "0.95" },
      { fromAge: 65, toAge: 150, factor: "1.02" },
    ],
    margin: { portfolio: { file: "lives.csv" }, direction: "down", confidence: "0.95", error: "0.1" },
    basePlaces: 6,
    trendLoading: "0.0025",
  },
  { id: "weighted", from: "cohort", undampedWeight: "0.35" },
  { id: "mixed", from: "cohort", unisex: { maleShare: "0.4", entryAge: 60 } },
  {
    id: "shifted",
    from: "cohort",
    ageShift: { referenceCohort: 1965, interest: "1", window: "2025-2045", cohorts: "1950-1980" },
  },
  {
    id: "scale",
    from: "period",
    baseYear: 2010,
    trend: { kind: "improvement", start: { file: "scale.csv" }, beyond: "last" },
    trendLoading: "0.001",
  },
  { id: "yearly", baseByYear: { rates: { file: "years.csv" } }, tail: { method: "close" }, factor: "0.9" },
  { id: "onward", from: "yearly", trend: { kind: "improvement", start: { file: "start.csv" }, beyond: "zero" } },
  { id: "bu", from: "dav1997", factor: "1.1", unisex: { maleShare: "0.6" } },
];

const SHIPPED = [{ id: "dav2004r-2nd", damping: { t1: 7, t2: 13 } }, { id: "dav2004r-b20" }];

/** Writes the inputs into the folder, and gives the path of a config that builds these tables. */
export function configIn(dir, ids, keys = {}) {
  const config = {
    descriptors,
    tables: ids.map((id) => SHIPPED.find((table) => table.id === id) ?? id),
    cohorts: "1964-1965",
    interest: ["1", "2.125"],
    formats: ["csv", "mainframe", "xtbml", "xlsx"],
    mainframe: { forms: ["ebcdic", "ascii"] },
    actives: { endAges: [60], mortality: "active" },
    ...(ids.includes("dav2004r-b20") && { supply: { "dav2004r-bestand": "bestand.csv" } }),
    ...keys,
  };
  mkdirSync(dir, { recursive: true });
  for (const [name, text] of Object.entries({ ...FILES, ...USERS_FILES, "release.json": JSON.stringify(config) }))
    writeFileSync(join(dir, name), text);
  return join(dir, "release.json");
}

const KEYS = { tables: [{ id: "cohort", interest: ["1.75"] }], decimals: 9, formats: ["csv"], csvDialect: "german" };

/** These cases need more than one table's id: keys of the config, and flags that override them. */
const CASES = {
  keys: { keys: KEYS },
  flags: { keys: KEYS, flags: { cohorts: "1970-1971", interest: ["0.25"], decimals: 12, formats: ["csv", "xtbml"] } },
  shipped: { keys: { tables: ["dav2004r-2nd"], formats: ["csv", "html"] } },
  page: { keys: { tables: ["ties", "dav2004r-2nd"], formats: ["csv", "html"] } },
};

/** Writes the inputs into the folder, and gives the options that build this case, or else the table with this id. */
export function buildOptionsIn(dir, input) {
  const { keys, flags } = CASES[input] ?? {};
  return { config: configIn(dir, [input], keys), ...flags };
}
