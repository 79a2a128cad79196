import { join } from "node:path";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { fixed } from "../../pipeline/actuarial/fixed.js";
import { whittakerHenderson } from "../../pipeline/actuarial/graduation.js";
import { readCells } from "../../pipeline/experience/cell-files/read.js";
import { penaltyOn } from "../../pipeline/experience/derive/base/penalty.js";
import { LAWS } from "../../pipeline/experience/derive/laws.js";
import { countRecords } from "../../pipeline/experience/study/records/count.js";
import { factorsIn, ratesIn } from "../../pipeline/model/store.js";
import { range } from "../../pipeline/util/lists.js";
import { outside, scratch } from "../support.js";
import { derive, force, gompertz, rate, rateAt, store } from "./base-support.js";
import { simulateCells, simulateRecords } from "./simulate.js";

const table = "dav2004r-2nd";
const printed = (id, sex, cohort, age, phase = "A") => Number(ratesIn(store, id, sex, cohort, phase)[age]) / 1e36;
const wavy = (age) => ({ deaths: Math.round(1000 * force(age) * (1 + 0.2 * Math.sin(age / 2))) });
const all = { ages: "60-95" };
const selection = [
  [1, 1],
  [2, 5],
];

const folder = outside("the comparison with WH 2.0");
describe.skipIf(!folder)("against the R package WH 2.0", () => {
  async function fitWith(smoothing) {
    const { cells } = await readCells(join(folder, "experience/french-portfolio-by-age.csv"), { sex: "male" });
    return derive({ graduation: { ages: "18-64", smoothing }, old: { table: "destatis2003-05" } }, cells);
  }

  test("the data choose the same λ", async () => {
    expect((await fitWith(undefined)).fits[0].smoothing[0].toFixed(1)).toBe("346.9");
  });

  test.each([
    ["346.9", ["0.000602847", "0.001948593", "0.001840771"]],
    ["1000", ["0.000582457", "0.001937411", "0.001904216"]],
  ])("λ = %s gives the same forces", async (smoothing, forces) => {
    const { male } = (await fitWith(smoothing)).aggregate;
    expect([20, 40, 60].map((age) => (-Math.log1p(-rateAt(male, age))).toFixed(9))).toEqual(forces);
  });
});

test("the band solves what the full matrix solves, and has its determinant", () => {
  const [ages, durations, smoothing] = [7, 4, [3, 0.5]];
  const second = (n) => new Matrix(range(0, n - 3).map((i) => range(0, n - 1).map((j) => [1, -2, 1][j - i] ?? 0)));
  const square = (K) => K.transpose().mmul(K);
  const weights = range(1, ages * durations).map((n) => n % 5);
  const full = Matrix.diag(weights)
    .add(square(second(ages).kroneckerProduct(Matrix.eye(durations))).mul(smoothing[0]))
    .add(square(Matrix.eye(ages).kroneckerProduct(second(durations))).mul(smoothing[1]));
  const penalty = penaltyOn(ages, durations, 2);
  const right = weights.map((_, n) => Math.sin(n));
  const found = penalty.solver(smoothing, weights).solve(right);
  for (const [n, x] of solve(full, Matrix.columnVector(right)).to1DArray().entries())
    expect(found[n]).toBeCloseTo(x, 10);
  // With W = ε·I, the determinant is that of P's eigenvalues above 0, times ε for each of the four others.
  const tiny = weights.map(() => 1e-8);
  expect(penalty.solver(smoothing, tiny).logDeterminant - 4 * Math.log(1e-8)).toBeCloseTo(
    penalty.logDeterminant(smoothing),
    4,
  );
});

describe("poisson", () => {
  test("gives Gompertz's law back, across ages without exposure", () => {
    const cells = gompertz().filter(({ age }) => age !== 70 && age !== 71);
    const { aggregate, fits, warnings } = derive({ graduation: all }, cells);
    for (const age of range(60, 95)) expect(rateAt(aggregate.male, age)).toBeCloseTo(rate(age), 9);
    expect(fits[0].parameters).toBeCloseTo(2, 2);
    expect(fits[0].points[10]).toMatchObject({ age: 70, raw: null, residual: null });
    expect(warnings.join()).toContain("no exposure at 70-71");
  });

  test("keeps the number of deaths, and follows the data as the smoothing vanishes", () => {
    expect(derive({ graduation: all }, gompertz(wavy)).fits[0].actualOverExpected).toBeCloseTo(1, 9);
    const [fit] = derive({ graduation: { ...all, smoothing: "1e-7" } }, gompertz(wavy)).fits;
    expect(fit.parameters).toBeCloseTo(36, 3);
    for (const { deaths, expected } of fit.points) expect(expected).toBeCloseTo(deaths, 4);
  });

  test("by equal amounts is the same as by counts, and unequal ones count as fewer lives", () => {
    const withAmounts = (spread) =>
      gompertz(wavy).map((cell) => ({
        ...cell,
        amounts: {
          exposure: 500 * cell.exposure,
          deaths: 500 * cell.deaths,
          exposureSquared: spread * 250_000 * cell.exposure,
        },
      }));
    for (const spread of [1, 4]) {
      const fewer = gompertz(wavy).map((cell) => ({ ...cell, exposure: 1000 / spread, deaths: cell.deaths / spread }));
      const [counts] = derive({ graduation: all }, fewer).fits;
      const [amounts] = derive({ graduation: all, weight: "amount" }, withAmounts(spread)).fits;
      for (const [n, point] of counts.points.entries()) {
        expect(amounts.points[n].graduated).toBeCloseTo(point.graduated, 6);
        expect(amounts.points[n].residual).toBeCloseTo(point.residual, 4);
        expect(amounts.points[n].raw.high).toBeCloseTo(point.raw.high, 9);
      }
    }
  });
});

test("whittaker's passes equal those in exact arithmetic", () => {
  const cells = gompertz(wavy);
  const lives = cells.map(({ exposure, deaths }) => exposure + deaths / 2);
  const sum = lives.reduce((a, b) => a + b);
  const weights = lives.map((each) => fixed((each / sum).toFixed(18)));
  const raw = cells.map(({ deaths }, n) => fixed((deaths / lives[n]).toFixed(18)));
  const exact = ["0.5", "0.1"].reduce((q, g) => whittakerHenderson(q, weights, fixed(g), 2), raw);
  const fitWith = (smoothing) => derive({ graduation: { ...all, method: "whittaker", smoothing } }, cells).fits[0];
  const fit = fitWith(["0.5", "0.1"]);
  for (const [n, q] of exact.entries()) expect(fit.points[n].graduated).toBeCloseTo(Number(q) / 1e36, 11);
  expect(fit.actualOverExpected).toBeCloseTo(1, 10);
  expect(fit.parameters).toBeLessThan(fitWith("0.5").parameters);
  expect(fitWith("0").parameters).toBeCloseTo(36, 9);
});

test("the base year is the mean year less a half, rounded", () => {
  const yearOf = (...years) =>
    derive(
      {},
      years.flatMap((year) => gompertz(() => ({ year }))),
    ).baseYear;
  expect([yearOf(2020), yearOf(...range(1995, 2002)), yearOf(2019, 2020, 2021)]).toEqual([2020, 1998, 2020]);
  expect(derive({}, gompertz()).baseYear).toBeUndefined();
});

test("ages that were observed in other years than the rest give a warning", () => {
  const warnings = (years) =>
    derive(
      {},
      gompertz((age) => ({ year: 2010 + (age < 65 ? years : 0) }), 5000),
    ).warnings;
  expect(warnings(-6)).toContainEqual(expect.stringContaining("Age 60 was observed around 2004"));
  expect(warnings(-2).join()).not.toContain("was observed");
});

test("100,000 simulated annuitants give back their table, and its selection factors within 0.04", async () => {
  const years = { from: 2010, to: 2019 };
  const dir = scratch({ "lives.csv": simulateRecords(store, { table, years, lives: 100_000 }) });
  const { cells } = (await countRecords(join(dir, "lives.csv"), { years })).experience;
  for (const method of ["poisson", "whittaker"]) {
    const base = derive({ selection, graduation: { method, ages: "60-97" } }, cells);
    expect(base.baseYear).toBe(2014);
    for (const sex of base.sexes) {
      const factors = factorsIn(store, table, sex).map((factor) => Number(factor) / 1e36);
      for (const row of base.selection) {
        expect(Math.abs(row.factors[sex] - factors[row.firstYear - 1])).toBeLessThan(0.04);
      }
      for (const age of [75, 80, 85, 90, 95])
        expect(Math.abs(rateAt(base.select[sex], age) / printed(table, sex, 2014 - age, age, "R") - 1)).toBeLessThan(
          0.08,
        );
    }
  }
});

describe("on deaths without chance", () => {
  const factors = [1.3, 0.6, 0.9, 0.9, 0.9, 0.9, 1];
  // At risk are 1,000 lives in each duration, so that the raw rate is the factor times the rate.
  const cells = range(0, 6).flatMap((duration) =>
    range(duration === 0 ? 40 : 60, duration === 0 ? 70 : 95).map((age) => {
      const deaths = 1000 * factors[duration] * (0.001 * age - 0.03);
      return { sex: "male", age, duration, by: [], exposure: 1000 - deaths / 2, deaths };
    }),
  );
  const graduation = { ...all, method: "whittaker" };

  test("the selection factors and the select base are exact", () => {
    const base = derive({ selection, graduation }, cells);
    expect(base.selection.map((row) => row.factors.male.toFixed(9))).toEqual(["0.600000000", "0.900000000"]);
    expect(rateAt(base.select.male, 80)).toBeCloseTo(0.05, 10);
    expect(rateAt(derive({ selection, graduation: all }, cells).select.male, 80)).toBeCloseTo(0.05, 3);
  });

  test("the aggregate base is deferral below an age and payment from it", () => {
    const aggregate = { paymentFrom: 65, deferral: { method: "whittaker", ages: "40-70" } };
    const base = derive({ selection, graduation, aggregate }, cells);
    expect(rateAt(base.aggregate.male, 64)).toBeCloseTo(1.3 * 0.034, 10);
    expect(rateAt(base.aggregate.male, 65)).toBeCloseTo((5.2 / 6) * 0.035, 10);
    expect(base.select.male.firstAge).toBe(40);
    expect(rateAt(base.select.male, 40)).toBeCloseTo(0.01, 10);
    expect(base.fits.map(({ of }) => of)).toEqual(["deferral", "payment", "ultimate", "select"]);
  });
});

describe("the ends", () => {
  const other = (age) => printed("destatis2003-05", "male", undefined, age);

  test("by default the table starts with its data, and closes at 121 by Kannisto's law", () => {
    const { aggregate, laws, choices } = derive({}, gompertz());
    expect(aggregate.male.firstAge).toBe(61);
    expect(aggregate.male.rates).toEqual(aggregate.male.rates.toSorted((a, b) => a - b));
    expect(aggregate.male.rates.indexOf(1)).toBe(121 - 61);
    expect(laws[0].laws.map(({ law }) => law)).toEqual(LAWS);
    expect(choices).toContainEqual({ key: "old.law", value: "kannisto", isDefault: true });
    expect(choices.every(({ isDefault }) => isDefault)).toBe(true);
  });

  test("the right law carries the rates on, and deviates least", () => {
    const old = { law: "gompertz", ages: "80-90", from: 93, closingAge: 110 };
    const { aggregate, laws } = derive({ graduation: all, old }, gompertz());
    expect(rateAt(aggregate.male, 109)).toBeCloseTo(rate(109), 5);
    expect(aggregate.male.rates).toHaveLength(51);
    const deviation = (name) => laws[0].laws.find(({ law }) => law === name).deviation;
    expect(deviation("gompertz")).toBeCloseTo(0, 5);
    expect(deviation("kannisto")).toBeLessThan(-0.01);
  });

  test("a law that cannot be fitted says why", () => {
    const { laws } = derive({ graduation: all, old: { law: "gompertz", ages: "93-95", closingAge: 110 } }, gompertz());
    expect(laws[0].laws.at(-1)).toEqual({ law: "logistic", problem: expect.stringContaining("4 or more ages") });
  });

  test("another table meets the graduated rates, or takes a given factor", () => {
    const recipe = { graduation: all, young: { table: "destatis2003-05" }, old: { table: "destatis2003-05" } };
    const { male } = derive(recipe, gompertz()).aggregate;
    expect(male.firstAge).toBe(0);
    expect(rateAt(male, 30)).toBeCloseTo((other(30) * rate(60)) / other(60), 10);
    expect(Math.log1p(-rateAt(male, 98)) / Math.log1p(-other(98))).toBeCloseTo(-force(95) / Math.log1p(-other(95)), 8);
    expect(male.rates.at(-1)).toBe(1);
    const given = derive({ graduation: all, baseYear: 2020, young: { table, factor: "0.5" } }, gompertz());
    expect(rateAt(given.aggregate.male, 30)).toBeCloseTo(0.5 * printed(table, "male", 1990, 30), 12);
  });
});

describe("relative", () => {
  test("goes half the way with a quarter of 1,082 deaths", () => {
    const mu = -Math.log1p(-printed("destatis2003-05", "male", undefined, 70));
    const cells = [{ sex: "male", age: 70, by: [], exposure: 270.5 / 0.8 / mu, deaths: 270.5 }];
    const { aggregate, fits } = derive({ graduation: { method: "relative", table: "destatis2003-05" } }, cells);
    expect(fits[0].credibility.z).toBeCloseTo(0.5, 12);
    expect(rateAt(aggregate.male, 40)).toBeCloseTo(0.9 * printed("destatis2003-05", "male", undefined, 40), 12);
    expect(aggregate.male.rates.at(-1)).toBe(1);
  });

  test("finds the level on a generation table, and keeps its select base and factors", () => {
    const { cells } = simulateCells(store, { table, level: 0.8, exposure: 300 });
    const base = derive({ graduation: { method: "relative", table } }, cells);
    const { factor, z } = base.fits[0].credibility;
    expect([z, Math.abs(factor - 0.8) < 0.02]).toEqual([1, true]);
    expect(rateAt(base.select.male, 50)).toBeCloseTo(factor * printed(table, "male", base.baseYear - 50, 50, "R"), 12);
    expect(base.selection.map(({ firstYear, lastYear }) => [firstYear, lastYear])).toEqual(selection);
  });
});
