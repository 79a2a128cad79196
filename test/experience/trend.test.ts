import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fixed, format, improvement, meanImprovement, shapeTrend } from "../../pipeline/actuarial/index.js";
import { deriveTrend } from "../../pipeline/experience/derive/trend/derive.js";
import { leeCarter, logLinear } from "../../pipeline/experience/derive/trend/models.js";
import { checked } from "../../pipeline/readers/formats/json.js";
import { InputError } from "../../pipeline/util/errors.js";
import { range } from "../../pipeline/util/lists.js";
import { HISTORIES, trendRun } from "../calibrate/cases/trend.js";
import { outside, scratch } from "../support.js";
import { randomFrom } from "./simulate.js";

const SEXES = ["male", "female"];
const [AGES, YEARS] = [range(50, 89), range(2000, 2019)];
const trueF = (sex, x) => (sex === "male" ? 0.03 : 0.026) - 0.0004 * (x - 50);
const trueQ = (sex, x, t) => (sex === "male" ? 0.004 : 0.002) * Math.exp(0.095 * (x - 50) - trueF(sex, x) * (t - 2000));
const cells = (row, years = YEARS) => SEXES.flatMap((sex) => years.flatMap((t) => AGES.map((x) => row(sex, x, t))));
const csv = (header, lines) => `${[header, ...lines].join("\n")}\n`;
const long = (q = trueQ, years = YEARS) =>
  csv(
    "sex,year,age,qx",
    cells((sex, x, t) => `${sex},${t},${x},${q(sex, x, t)}`, years),
  );
const countRow = (sex, x, t, q = trueQ(sex, x, t)) => `${sex},${t},${x},${1e6 * q},${1e6 * (1 - q / 2)}`;
const counts = (row = countRow) => csv("sex,year,age,deaths,exposure", cells(row));
const across = (sex, head = String, figure = trueQ, ages = AGES) =>
  csv(
    `age,${YEARS.map(head)}`,
    ages.map((x) => `${x},${YEARS.map((t) => figure(sex, x, t))}`),
  );
const withCell = (value) =>
  long((sex, x, t) => (sex === "female" && x === 52 && t === 2005 ? value : trueQ(sex, x, t)));

const derivedIn = (dir, recipe, sexes?) =>
  deriveTrend(recipe, {
    locate: (file) => join(dir, file),
    placeOf: (...keys) => ["trend", ...keys].join("."),
    lastAge: 121,
    sexes,
  });
const derived = (files, recipe = {}) =>
  derivedIn(scratch(typeof files === "string" ? { h: files } : files), { history: { file: "h" }, ...recipe });
const BY_SEX = { male: { file: "m" }, female: { file: "f" } };

function expectTrend({ sexes }, within = 1e-9, ages = AGES) {
  for (const sex of SEXES)
    for (const x of ages) expect(Math.abs(sexes[sex].start[x] - trueF(sex, x))).toBeLessThan(within);
}

describe("a history gives back its trend", () => {
  const hmd = (title, figure) =>
    csv(
      `Utopia, ${title} (period 1x1), \tLast modified: 01 Jan 2024\n\n  Year  Age  Female  Male  Total`,
      YEARS.flatMap((t) =>
        [...AGES, "90+"].map((x) => {
          const [f, m] = ["female", "male"].map((sex) => figure(trueQ(sex, Number.parseInt(x, 10), t)));
          return `  ${t}  ${x}  ${f.toFixed(6)}  ${m.toFixed(6)}  ${(f + m).toFixed(6)}`;
        }),
      ),
    );
  const survivors = (sex, x, t) => range(50, x - 1).reduce((l, age) => l * (1 - trueQ(sex, age, t)), 1e5);
  const perSex = (...rest) => ({ m: across("male", ...rest), f: across("female", ...rest) });
  const reversed = (text) => csv(text.split("\n")[0], text.trim().split("\n").slice(1).reverse());
  const lifeTable = (sex, x, t) => {
    const [q, l] = [trueQ(sex, x, t), survivors(sex, x, t)];
    return `${sex},${t},${x},${q},${Math.round(l)},${Math.round(l * q)},${(95 - x) / 2}`;
  };

  test.each([
    ["a long file", long(), {}],
    ["years and ages in reverse", reversed(long()), {}],
    ["whole life tables, whose dx and ex are no counts", csv("sex,year,age,qx,lx,dx,ex", cells(lifeTable)), {}],
    ["deaths and exposures", counts(), {}],
    ["deaths and exposures in reverse", reversed(counts()), {}],
    ["years across the top, in a file for each sex", perSex(), { history: BY_SEX }],
    [
      "survivors",
      perSex(String, survivors, range(50, 90)),
      { history: { male: { file: "m", quantity: "l" }, female: { file: "f", quantity: "l" } } },
    ],
    [
      "the HMD's two files",
      { d: hmd("Deaths", (q) => 1e6 * q), e: hmd("Exposure to risk", (q) => 1e6 * (1 - q / 2)) },
      { history: { file: "d", exposures: "e" } },
    ],
    ["Lee–Carter", long(), { model: "lee-carter" }],
    ["Lee–Carter, scaled", long(), { model: "lee-carter", scaled: true }],
    [
      "Poisson",
      counts((sex, x, t) => `${sex},${t},${x},${-1e6 * Math.log1p(-trueQ(sex, x, t))},1000000`),
      { model: "poisson" },
    ],
    ["smoothing, which leaves a line alone", long(), { smoothing: "0.25" }],
  ])("%s", async (_, files, recipe) => expectTrend(await derived(files, recipe), 1e-8));

  test("a period stands for its middle, across a century too", async () => {
    const head = (t) => `${t - 1}/${String(t + 1).slice(2)}`;
    const result = await derived(perSex(head), { history: BY_SEX });
    expect(result.sexes.male.years).toEqual(YEARS);
    expectTrend(result);
  });

  test.each([{}, { model: "lee-carter" }, { model: "lee-carter", scaled: true }])("with noise: %j", async (recipe) => {
    const random = randomFrom(7);
    const noisy = long((...cell) => trueQ(...cell) * Math.exp(0.02 * Math.sqrt(12) * (random() - 0.5)));
    const result = await derived(noisy, { smoothing: "5", ...recipe });
    expectTrend(result, 0.001);
    // Twenty years have Σ(t − mean)² = 665.
    expect(result.sexes.male.interval.standardError / (0.02 / Math.sqrt(665))).toBeCloseTo(1, 1);
  });

  test("a missing year is left out, with a warning", async () => {
    const result = await derived(long(trueQ, YEARS.toSpliced(3, 2)));
    expectTrend(result);
    expect(result.warnings).toContainEqual(expect.stringContaining("lacks 2003-2004"));
  });

  test("one table serves both sexes if the recipe says so", async () => {
    const { sexes } = await derived(across("male"), { history: { file: "h", sex: "unisex" } });
    expect(sexes.female.start).toEqual(sexes.male.start);
    expect(sexes.female.start[60]).toBeCloseTo(trueF("male", 60), 10);
  });
});

describe("the models", () => {
  test("the interval of two ages over three years", () => {
    // The residuals are −1, 2, −1 and 0, 0, 0, with two degrees of freedom.
    const { F, interval } = logLinear(
      [
        [0, 2, -2],
        [3, 1, -1],
      ],
      [2000, 2001, 2002],
    );
    expect(F).toEqual([1, 2]);
    expect(interval.standardError).toBeCloseTo(Math.sqrt(3 / 2), 12);
    expect(interval.margin / interval.standardError).toBeCloseTo(1.644854, 6);
  });

  test("Lee–Carter finds b·k again, with more ages than years or fewer", () => {
    const numbers = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 12 });
    const property = fc.property(numbers(1, 9), numbers(-9, 9), fc.boolean(), (b, k, isScaled) => {
      const years = k.map((_, t) => 2000 + t);
      const lnQ = b.map((weight, x) => k.map((level) => -x + (weight * level) / 100));
      const fit = leeCarter(lnQ, years, isScaled);
      const [total, mean] = [b.reduce((s, v) => s + v), k.reduce((s, v) => s + v) / k.length];
      for (const [x, F] of logLinear(lnQ, years).F.entries()) expect(fit.F[x]).toBeCloseTo(F, 9);
      for (const [t, level] of k.entries()) expect(fit.k[t]).toBeCloseTo(((level - mean) * total) / 100, 9);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test("scaling keeps noisy ages from pulling k(t)", () => {
    const random = randomFrom(3);
    const lnQ = range(0, 39).map((x) => YEARS.map((t) => -0.02 * t + (x < 10 ? 0.8 : 0.01) * (random() - 0.5)));
    const error = (isScaled) => Math.abs(leeCarter(lnQ, YEARS, isScaled).F[30] - 0.02);
    expect(error(true)).toBeLessThan(0.0003);
    expect(error(true)).toBeLessThan(error(false));
  });
});

describe("loading, cap, old ages and target", () => {
  const i = (F) => 1 - Math.exp(-F);

  test("each acts on the improvement", async () => {
    const recipe = { loading: "0.002", startLoading: { male: "0.003", female: "0" }, cap: "0.03", oldAges: "0.012" };
    const { sexes, choices } = await derived(long(), { ...recipe, target: "0.75" });
    const { start, target } = sexes.male;
    const loaded = (x) => i(trueF("male", x)) + 0.002;
    const gap = loaded(89) - 0.012;
    const width = (-2 * gap) / (loaded(89) - loaded(88));
    expect([start.length, start[121], target[121]]).toEqual([122, 0, 0]);
    expect(i(start[0])).toBeCloseTo(0.03, 12);
    expect(i(start[70])).toBeCloseTo(loaded(70) + 0.003, 10);
    expect(i(target[70])).toBeCloseTo(0.75 * loaded(70), 10);
    expect(i(target[95])).toBeCloseTo(0.75 * (0.012 + gap * (1 - 6 / width) ** 2), 10);
    expect(i(target[120])).toBeCloseTo(0.009, 12);
    expect(choices).toContainEqual({ key: "startLoading", value: "men: 0.003; women: 0", isDefault: false });
    expect(choices).toContainEqual({ key: "years", value: "2000-2019", isDefault: true });
  });

  test("a slope that leads away from the limit gives a line, and a warning", async () => {
    const { sexes, warnings } = await derived(long(), { oldAges: "0.02" });
    const { start } = sexes.male;
    expect(i(start[94])).toBeCloseTo((i(start[89]) + 0.02) / 2, 12);
    expect(i(start[99])).toBeCloseTo(0.02, 12);
    expect(warnings).toContainEqual(expect.stringMatching(/start trend of men .* in a line over ten ages/));
  });

  test("without a limit the last age's trend stays, and rising mortality is named", async () => {
    const { sexes, warnings } = await derived(long(), { loading: "-0.015" });
    expect(sexes.male.start[120]).toBe(sexes.male.start[89]);
    expect(warnings.join("\n")).toMatch(/above 89 keep the trend[\s\S]*men is negative at ages 88-120/);
  });

  test("without any step a trend comes back to 30 places", () => {
    const trend = ["-0.9", "-0.3", "0", "0.02", "0.6", "0.9"].map(fixed);
    const shown = (values) => values.map((F) => format(F, 30));
    expect(shown(shapeTrend(trend, {}, 0).start.trend)).toEqual(shown(trend));
  });

  test("a flat trend runs off in a line, and the library refuses what has no trend", () => {
    const flat = [fixed("0.05"), fixed("0.05")];
    const { start } = shapeTrend(flat, { cap: fixed("0.03"), oldAges: fixed("0.01") }, 2);
    expect(start.trend.map((F) => format(improvement(F), 4))).toEqual(["0.0300", "0.0300", "0.0280", "0.0260"]);
    expect(() => shapeTrend(flat.slice(1), {}, 1)).toThrow("two ages");
    expect(() => shapeTrend(flat, { loading: fixed("1") }, 1)).toThrow("100 %");
    expect(() => meanImprovement([])).toThrow("one age");
  });
});

describe("thin data", () => {
  test("2,000 deaths give the trend without bias, and an interval that covers it", () => {
    const runs = range(1, 60).map((seed) => trendRun(HISTORIES[0], seed));
    expect(Math.abs(runs.reduce((sum, { error }) => sum + error, 0) / 60)).toBeLessThan(0.0015);
    expect(runs.filter(({ isCovered }) => isCovered).length).toBeGreaterThanOrEqual(52);
    expect(runs[0].means.logLinear).toBeNaN();
  });

  test("only a wide interval is warned of", () => {
    expect(trendRun(HISTORIES[1], 1).warnings.join()).toMatch("uncertain by more than ±0.5 points");
    expect(trendRun(HISTORIES[3], 1).warnings.join()).not.toMatch("uncertain");
  });

  test("years that vary together widen the interval", () => {
    expect(trendRun(HISTORIES[3], 1).means.poisson.dispersion).toBeLessThan(1.3);
    expect(trendRun({ ...HISTORIES[3], shock: 0.1 }, 1).means.poisson.dispersion).toBeGreaterThan(10);
  });

  test("a model that loses the trend is named", async () => {
    // One age swings about the middle year, which has no slope but takes Lee–Carter's first singular pair.
    const swing = (x, t) => (x === 50 ? Math.exp(Math.abs(t - 2009.5) < 5 ? 1.5 : -1.5) : 1);
    const row = (sex, x, t) => {
      const lives = x === 50 ? 100 : 1e5;
      return `${sex},${t},${x},${-lives * Math.log1p(-trueQ(sex, x, t) * swing(x, t))},${lives}`;
    };
    const warnings = (await derived(counts(row), { model: "lee-carter" })).warnings.join();
    expect(warnings).toMatch(/"lee-carter" puts the mean improvement of men at ages 60-89 .* set "model": "poisson"/);
    expect(warnings).not.toMatch('"log-linear" puts');
  });

  test("a death after a day's exposure, and an age without deaths, leave the trend alone", async () => {
    const row = (sex, x, t) => {
      if (x === 70) return `${sex},${t},${x},0,1`;
      return x === 71 ? `${sex},${t},${x},${Number(t === 2010)},0.002` : countRow(sex, x, t);
    };
    expectTrend(await derived(counts(row), { model: "poisson" }), 2e-4);
  });
});

test.each([{ file: "h", sex: "male" }, { male: { file: "h" } }])("a history of men serves men: %j", async (history) => {
  const { sexes } = await derivedIn(scratch({ h: across("male") }), { history }, ["male"]);
  expect(Object.keys(sexes)).toEqual(["male"]);
  expect(sexes.male.start[70]).toBeCloseTo(trueF("male", 70), 9);
});

describe("what cannot be fitted", () => {
  const WAYS = 'Leave it out with "ages": "53-89" or with "years": "2000-2004, 2006-2019"';
  const countsWith = (figures) =>
    counts((sex, x, t) =>
      sex === "female" && x === 52 && t === 2005 ? `${sex},${t},${x},${figures}` : countRow(sex, x, t),
    );
  const grouped = (name) =>
    across("male", String, (sex, x, t) => trueQ(sex, Number.parseInt(x, 10), t), range(10, 17).map(name));
  const unisex = { history: { file: "h", sex: "unisex" } };

  test.each([
    [
      "a rate of 0",
      withCell("0"),
      {},
      `line 1004: age 52 of women in 2005 has a figure of 0, which has no logarithm. ${WAYS}`,
    ],
    ["an empty cell", withCell(""), {}, `line 1004: age 52 of women in 2005 has an empty cell. ${WAYS}`],
    ["a missing row", withCell("").replace("female,2005,52,\n", ""), {}, `age 52 of women in 2005 has no row. ${WAYS}`],
    ["a rate of 1", withCell("1"), {}, "age 52 of women in 2005 has a rate of 1"],
    ["a negative rate", withCell("-0.1"), {}, "line 1004"],
    [
      "no deaths",
      countsWith("0,1000"),
      {},
      `age 52 of women in 2005 has no deaths, and a rate of 0 has no logarithm. ${WAYS}`,
    ],
    ["no exposure", countsWith("0,0"), {}, "age 52 of women in 2005 has no"],
    ["more deaths than lives", countsWith("3,1"), {}, "has a rate of 1 or more"],
    ["an open group", long().replaceAll(",89,", ",89+,"), { ages: "50-89" }, /open group "89\+".*"ages": "50-88"/],
    ["age groups", grouped((n) => `${5 * n}-${5 * n + 4}`), unisex, "abridged"],
    ["groups named by their first age", grouped((n) => 5 * n), unisex, "abridged"],
    ["two years", long(), { years: "2000-2001" }, "trend.years: a trend needs at least 3 years"],
    ["years beyond the history", long(), { years: "1990-2019" }, "lacks 1990-1999. Choose years within 2000-2019"],
    ["years backwards", long(), { years: "2019-2000" }, "not a range"],
    ["ages beyond the history", long(), { ages: "40-89" }, /age 40 of men in 2000 has no row.*"ages": "50-89"/],
    ["ages beyond the table", long(), { ages: "50-121" }, "closes at age 121"],
    ["no sex", across("male"), {}, 'add "sex": "unisex"'],
    ["one sex", across("male"), { history: { file: "h", sex: "male" } }, "rates of women"],
    ["a file of one sex", across("male"), { history: { male: { file: "h" } } }, 'Add a history for "female"'],
    ["rates for the Poisson model", long(), { model: "poisson" }, 'trend.model: "poisson" needs deaths and exposures'],
    ["no deaths, naming the model for that", countsWith("0,1000"), {}, '"model": "poisson" fits cells without deaths'],
    ["no death at all", counts((sex, x, t) => `${sex},${t},${x},0,9`), { model: "poisson" }, /too few|no deaths/],
    [
      "deaths in one year",
      counts((sex, x, t) => `${sex},${t},${x},${t === 2000 ? 1 : 0},9`),
      { model: "poisson" },
      "too few",
    ],
    ["ages without exposure", counts(), { model: "poisson", ages: "40-89" }, "no exposure of men at ages 40-49"],
    ["no years", "age,qx\n60,0.01\n61,0.02\n62,0.03\n", {}, "no rates by year"],
    ["cells without years", "sex,age,deaths,exposure\nmale,60,1,100\nfemale,60,1,100\n", {}, "no year"],
    ["tables by year of birth", `Kohortensterbetafel\n${across("male")}`, unisex, "by year of birth"],
    [
      "a percentage",
      long(),
      { cap: { male: "0.03", female: "3" } },
      'trend.cap.female: "3" is not a decimal from 0 to 0.2',
    ],
    ["a limit above the cap", long(), { cap: "0.01", oldAges: "0.02" }, "trend.oldAges"],
    ["a file that is not there", long(), { history: { file: "other" } }, "no such file"],
  ])("%s", async (_, file, recipe, message) => {
    const error = await derived(file, recipe).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(error.problem).not.toMatch(/ --[a-z]/);
  });

  test.each([withCell("0"), withCell(""), countsWith("0,1000")])(
    "both ways to leave a cell out work, %#",
    async (file) => {
      expectTrend(await derived(file, { ages: "53-89" }), 1e-9, range(53, 89));
      expectTrend(await derived(file, { years: "2000-2004, 2006-2019" }));
    },
  );
});

describe("the schema", () => {
  const check = (trend) => () => checked("recipe", { id: "own", trend }, "recipe.json");

  test.each([
    { history: { file: "h", male: "B", female: "C" }, years: "1992-2019", scaled: true, cap: "0.03" },
    { history: BY_SEX, ages: { male: "0-89", female: "0-95" }, startLoading: { male: "0.003", female: "0" } },
  ])("takes %j", (trend) => expect(check(trend)).not.toThrow());

  test.each([
    [{ history: { file: "h", period: "2019" } }, "period"],
    [{ history: { file: "h" }, cap: 0.03 }, "in quotes"],
    [{ history: { file: "h" }, cap: { male: "0.03" } }, "female"],
    [{ history: {} }, "file"],
  ])("refuses %j", (trend, message) => expect(check(trend)).toThrow(message));
});

const OUTSIDE = outside("the trends of real histories");

describe.skipIf(!OUTSIDE)("real histories", () => {
  const real = (history, recipe) => derivedIn(OUTSIDE, { history, ...recipe });

  test("GENESIS, 1992–2019", async () => {
    const recipe = { years: "1992-2019", ages: "0-89", smoothing: "0.25" };
    const { male, female } = (await real({ file: "as-found/genesis-12621-0001.csv" }, recipe)).sexes;
    const percent = (key) => [male, female].map(({ means }) => (100 * means[key]).toFixed(4));
    expect([percent("logLinear"), percent("leeCarter")]).toEqual([
      ["1.9104", "1.6762"],
      ["1.9305", "1.6988"],
    ]);
    expect([male.logLinear[65].toFixed(8), male.smoothed[65].toFixed(8)]).toEqual(["0.01976585", "0.01975105"]);
  });

  test("Germany's deaths and exposures give nearly the trend of its life tables", async () => {
    const files = ["as-found/genesis-12621-0001.csv", "experience/germany-deaths-exposures.csv"];
    const [tables, counted] = await Promise.all(files.map((file) => real({ file }, { years: "1992-2018" })));
    for (const sex of SEXES)
      expect(Math.abs(tables.sexes[sex].means.start - counted.sexes[sex].means.start)).toBeLessThan(0.001);
  });

  test.each([
    [{ file: "as-found/japan-Deaths_1x1.txt", exposures: "as-found/japan-Exposures_1x1.txt" }, {}],
    [
      { file: "as-found/Austria_Population_Observation_M.csv", sex: "unisex" },
      { years: "1970-2019", ages: "20-89" },
    ],
  ])("the two models agree on %j", async (history, recipe) => {
    const { logLinear, leeCarter } = (await real(history, recipe)).sexes.male.means;
    expect(logLinear).toBeGreaterThan(0.01);
    expect(Math.abs(logLinear - leeCarter)).toBeLessThan(0.001);
  });
});
