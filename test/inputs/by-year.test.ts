import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fixed, format } from "../../pipeline/actuarial/fixed.js";
import { cohortRates } from "../../pipeline/actuarial/index.js";
import { readSettings } from "../../pipeline/inputs/config.js";
import { resolverOf } from "../../pipeline/inputs/resolve.js";
import { InputError } from "../../pipeline/util/errors.js";
import { range } from "../../pipeline/util/lists.js";
import { Exact } from "../build/explain/calculator.js";
import { built, command, csvOf, expectRefusal, json, outside, rows, scratch, text } from "../support.js";

const SEXES = ["male", "female"];
const q = (x, t, sex) => ((sex === "male" ? 0.01 : 0.007) * 1.09 ** (x - 60) * (1 + ((t * 7) % 5) / 50)).toFixed(6);
const i = (x, s, sex) => ((((x * 3 + s * 7) % 11) - 3) / (sex === "male" ? 400 : 500)).toFixed(4);
const long = (cell, years, lastAge) =>
  csvOf(
    years.flatMap((t) => range(60, lastAge).map((x) => [t, x, ...SEXES.map((sex) => cell(x, t, sex))])),
    "year,age,male,female",
  );
const across = (cell, years, heads = years) =>
  csvOf(
    range(60, 75).map((x) => [x, ...years.map((t) => cell(x, t, "male"))]),
    `age,${heads}`,
  );
const YEARS = range(2010, 2014);
const withCell = (age, year, value) => across((x, t, sex) => (x === age && t === year ? value : q(x, t, sex)), YEARS);
const FILES = {
  "base.csv": csvOf(range(60, 75).map((x) => [x, ...SEXES.map((sex) => q(x, 2012, sex))])),
  "scale.csv": long(i, range(2011, 2018), 72),
  "rates.csv": long(q, YEARS, 75),
  "lives.csv": csvOf([[65, 900000, 800000]]),
  "wide-scale.csv": across(i, range(2011, 2018)),
  "gap.csv": across(q, [2010, 2011, 2013, 2014]),
  "ragged.csv": withCell(75, 2010, "NA"),
  "hole.csv": withCell(70, 2011, ""),
  "one.csv": withCell(75, 2011, "1"),
  "zero.csv": withCell(75, 2011, "0"),
  "periods.csv": across(q, [2010, 2011], ["2009/11", "2010/12"]),
  "halves.csv": across(q, [2010, 2011], ["2010/11", "2011/12"]),
};
const folder = scratch(FILES);
const file = (name, options = {}) => ({ file: `${name}.csv`, ...options });
const tail = { method: "close" };
const trend = { kind: "improvement", start: file("scale"), beyond: "last" };
const SCALED = { base: file("base"), tail, baseYear: 2012, trend };
const YEARLY = { baseByYear: { rates: file("rates") }, tail };
const men = (name, options = {}) => ({ baseByYear: { rates: file(name, { sex: "male" }), ...options }, tail });

const settings = await readSettings({});
/** Each descriptor on top of the one before. */
function tableOf(...chain) {
  const registry = new Map(settings.registry);
  for (const [n, keys] of chain.entries()) {
    const descriptor = { id: `t${n}`, ...(n > 0 && { from: `t${n - 1}` }), ...keys };
    registry.set(descriptor.id, { descriptor, folder, shipped: false, placeOf: (...path) => path.join() });
  }
  return resolverOf({ ...settings, registry }).table(`t${chain.length - 1}`, "");
}

/** The plain product, in decimal.js. */
const improved = (rate, improvementIn, from, to) =>
  range(from + 1, to).reduce((value, s) => value.times(new Exact(1).minus(improvementIn(s))), new Exact(rate));
const scaleAt = (x, sex) => (s) => i(Math.min(x, 72), Math.min(s, 2018), sex);
const scaled = (x, t, sex) => (t < 2012 ? 0 : improved(q(x, 2012, sex), scaleAt(x, sex), 2012, t));
const yearly = (x, t, sex) => (t < 2010 ? 0 : q(x, Math.min(t, 2014), sex));
const onward = (x, t, sex) => improved(yearly(x, t, sex), scaleAt(x, sex), 2014, t);

function expectRates({ mortality, firstAge }, expected, lastAge = 76, cohorts = [1930, 1941, 1950, 1952, 1990]) {
  for (const sex of Object.keys(mortality)) {
    for (const cohort of cohorts) {
      const rates = cohortRates(mortality[sex], cohort).slice(firstAge);
      const due = range(firstAge, lastAge).map((x) => new Exact(x < lastAge ? expected(x, cohort + x, sex) : 1));
      expect(rates.map((rate) => format(rate, 20))).toEqual(due.map((rate) => rate.toFixed(20)));
    }
  }
}

test.each([
  ["a scale", [SCALED], scaled],
  [
    "a scale across the top",
    [{ ...SCALED, base: file("base", { sex: "male" }), trend: { kind: "improvement", start: file("wide-scale") } }],
    (x, t, sex) => (t < 2012 ? 0 : improved(q(x, 2012, sex), (s) => i(x, Math.min(s, 2018), sex), 2012, t)),
  ],
  [
    "a scale that is 0 beyond its ages",
    [{ ...SCALED, trend: { ...trend, beyond: "zero" } }],
    (x, t, sex) => (x > 72 && t >= 2012 ? q(x, 2012, sex) : scaled(x, t, sex)),
  ],
  [
    "a loaded scale",
    [SCALED, { trendLoading: "0.002" }],
    (x, t, sex) =>
      t < 2012 ? 0 : improved(q(x, 2012, sex), (s) => new Exact(scaleAt(x, sex)(s)).plus("0.002"), 2012, t),
  ],
  [
    "a base year after the scale's end",
    [SCALED, { baseYear: 2020 }],
    (x, t, sex) => (t < 2020 ? 0 : improved(q(x, 2012, sex), scaleAt(x, sex), 2020, t)),
  ],
  [
    "one period of a scale",
    [{ ...SCALED, trend: { ...trend, start: file("scale", { period: "2013" }) } }],
    (x, t, sex) => (t < 2012 ? 0 : improved(q(x, 2012, sex), () => scaleAt(x, sex)(2013), 2012, t)),
  ],
  ["rates by year", [YEARLY], yearly],
  ["rates by year with a factor", [YEARLY, { factor: "0.9" }], (...at) => new Exact(yearly(...at)).times("0.9")],
  ["rates by year that a scale continues", [{ ...YEARLY, trend }], onward],
  ["rates by year under a parent's scale", [SCALED, YEARLY], onward],
  [
    "a base in place of a parent's years",
    [
      { ...YEARLY, trend },
      { base: file("base"), tail, baseYear: 2012 },
    ],
    scaled,
  ],
  [
    "a unisex mix of them",
    [{ ...YEARLY, trend, unisex: { maleShare: "0.4" } }],
    (x, t) =>
      onward(x, t, "male")
        .times("0.4")
        .plus(onward(x, t, "female").times("0.6")),
  ],
  ["the years after a gap", [men("gap", { years: "2013-2014" })], (x, t, sex) => (t < 2013 ? 0 : yearly(x, t, sex))],
  ["periods, at their middle years", [men("periods")], (x, t, sex) => yearly(x, Math.min(t, 2011), sex)],
])("%s gives the plain product", async (_, chain, expected) => expectRates(await tableOf(...chain), expected));

test("lastAge leaves out empty cells", async () =>
  expectRates(await tableOf(men("ragged", { lastAge: 74 })), yearly, 75));

test("a cap ends every year at the first age at which any reaches 1", async () => {
  const lastAge = range(60, 75).find((x) => YEARS.some((t) => q(x, t, "male") * 40 >= 1));
  expect(q(lastAge, 2010, "male") * 40).toBeLessThan(1);
  const table = await tableOf({ ...men("rates"), factor: "40", cap: true });
  expectRates(table, (...at) => new Exact(yearly(...at)).times(40), lastAge);
});

test("a margin is taken on the last year, and acts on each", async () => {
  const margin = { portfolio: file("lives"), direction: "up", confidence: "0.95", error: "0.1" };
  const { base, earlier } = (await tableOf({ ...YEARLY, margin })).mortality.male;
  const last = await tableOf({ base: file("rates", { period: "2014" }), tail, margin });
  expect(base).toEqual(last.mortality.male.base);
  expect(Number(earlier.years[0][61]) / q(61, 2010, "male") / (Number(base[70]) / q(70, 2014, "male"))).toBeCloseTo(
    1,
    12,
  );
});

test("the library sees a scale that was changed between two calls", () => {
  const year = [fixed("0.5")];
  const table = {
    base: [fixed("0.1")],
    trend: { baseYear: 2000, start: [], scale: { firstYear: 2001, years: [year] } },
  };
  expect(cohortRates(table, 2002)).toEqual([fixed("0.025")]);
  year[0] = fixed("0.1");
  expect(cohortRates(table, 2002)).toEqual([fixed("0.081")]);
});

const ageShift = { referenceCohort: 1962, interest: "1", window: "2020-2023", cohorts: "1958-1972" };
test.each([
  [[{ base: file("rates") }], /there are 5 periods.*"baseByYear"/s],
  [[{ ...SCALED, baseYear: 2009 }], /years 2011 to 2018, but the base year is 2009/],
  [[SCALED, { baseYear: 2009 }], /starts by 2010/],
  [[{ ...SCALED, trend: { ...trend, kind: "force" } }], /Set "kind" to "improvement"/],
  [[{ ...SCALED, trend: { ...trend, target: file("base") } }], /no target trend/],
  [[{ ...SCALED, trend: { ...trend, beyond: undefined } }], /ends at age 72, the base at 76/],
  [
    [{ ...SCALED, trend: { ...trend, start: [file("scale", { sex: "male" }), file("base", { sex: "female" })] } }],
    /no calendar years/,
  ],
  [[{ ...SCALED, trend: { ...trend, start: file("gap") } }], /no year 2012/],
  [[SCALED, { damping: { t1: 1, t2: 2 } }], /a scale gives each year's/],
  [[SCALED, { undampedWeight: "0.5" }], /needs a damped trend/],
  [[{ ...YEARLY, base: file("base") }], /one base/],
  [[{ ...YEARLY, selectBase: file("base") }], /goes with "base"/],
  [[YEARLY, { baseYear: 2014 }], /starts from the last of its years/],
  [[{ ...YEARLY, trend, ageShift }], /needs one base/],
  [[YEARLY, { trendLoading: "0.01" }], /no trend. Add "trend", or/],
  [[YEARLY, { damping: { t1: 1, t2: 2 } }], /no trend/],
  [[{ ...men("rates"), selection: [{ firstYear: 1, lastYear: 1, male: "9" }], factor: "2.85" }], /outside \(0, 1\)/],
  [[{ baseByYear: { rates: file("rates", { period: "2012" }) } }], /chooses one year/],
  [[{ baseByYear: { rates: file("rates", { quantity: "m" }) } }], /only q is read/],
  [[men("base")], /no calendar years/],
  [[men("gap")], /no year 2012.*"years"/],
  [[men("rates", { years: "2009-2014" })], /no year 2009/],
  [[men("rates", { lastAge: 59 })], /no rate up to age 59/],
  [[men("ragged")], /2011 has the ages 60-75 for male, but 2010 has 60-74.*"lastAge"/],
  [[men("hole")], /no value for age 70/],
  [[men("one")], /2011 has the rate 1 for male at age 75/],
  [[men("zero")], /0 in some years only/],
  [[men("halves")], /no middle year/],
])("case %# is refused", async (chain, message) => {
  const error = await tableOf(...chain).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("both go through every format, value and diff", async () => {
  const descriptors = [
    { id: "scaled", ...SCALED },
    { id: "yearly", ...YEARLY, selection: [{ firstYear: 1, lastYear: 2, male: "0.7", female: "0.8" }] },
  ];
  const formats = ["csv", "mainframe", "xtbml", "html"];
  const config = { descriptors, tables: ["scaled", "yearly"], cohorts: "1945-1946", interest: ["0"], formats };
  const dir = await built([], config, FILES);
  expect(json(dir, "manifest.json").tables.map(({ kind, baseYear, trend }) => [kind, baseYear, trend])).toEqual([
    ["generation", 2012, undefined],
    ["generation", 2010, undefined],
  ]);
  expect(existsSync(join(dir, "tables/scaled/trend.csv"))).toBe(false);
  expect(text(dir, "report.html")).toContain("improvement scale from base year 2012");

  const value = (age) =>
    command([
      "value",
      "--release",
      dir,
      ...`--table scaled --sex male --born 1945 --age ${age} --interest 0`.split(" "),
    ]);
  const [, q75] = Object.values(rows(dir, "tables/scaled/male/1945.csv").at(-2));
  expect((await value(75)).stdout).toContain(new Exact(2).minus(q75).toFixed(8));
  expectRefusal(await value(66), /before 2012/);

  const changed = FILES["scale.csv"].replace(`2015,70,${i(70, 2015, "male")}`, "2015,70,0.05");
  const { stdout } = await command([
    "diff",
    dir,
    await built([], config, { ...FILES, "scale.csv": changed }),
    "--json",
  ]);
  expect(JSON.parse(stdout).causes.flatMap(({ figures = [] }) => figures)).toMatchObject([
    { column: "male_2015", new: "0.05" },
  ]);
});

const found = outside("the SOA's scale and Austria's rates are not read");
describe.runIf(found)("third-party files", () => {
  const real = (name, options = {}) => ({ file: join(found, "as-found", name), ...options });

  test("Scale MP-2014 gives the product of its cells", async () => {
    const scale = real("t3135.xml");
    const cells = new Map(
      [...text(scale.file).matchAll(/<Axis t="(\d+)">(.*?)<\/Axis>/gs)].flatMap(([, x, years]) =>
        [...years.matchAll(/<Y t="(\d+)">(.*?)</g)].map(([, s, value]) => [`${x} ${s}`, value]),
      ),
    );
    const table = await tableOf({
      base: file("base", { sex: "male" }),
      tail,
      baseYear: 2014,
      trend: { kind: "improvement", start: scale },
    });
    expectRates(table, (x, t, sex) =>
      t < 2014 ? 0 : improved(q(x, 2012, sex), (s) => cells.get(`${x} ${Math.min(s, 2030)}`), 2014, t),
    );
  });

  test("each Austrian cohort is a diagonal of the file", async () => {
    const rates = real("Austria_Population_Observation_M.csv", { sex: "male" });
    const cells = text(rates.file)
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(",").slice(1));
    await expect(tableOf({ baseByYear: { rates }, tail })).rejects.toThrow(/1947 has 0-95.*"lastAge"/);
    const table = await tableOf({ baseByYear: { rates, lastAge: 95 }, tail });
    expectRates(table, (x, t) => (t < 1947 ? 0 : cells[x][Math.min(t, 2022) - 1947]), 96, [1900, 1947, 1990]);
  });
});
