// Holds studies and derivations against R, on the invented data in r/. r/figures.R makes the figures, and says how.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compareWithTable } from "../../pipeline/experience/analysis/compare.js";
import { answers } from "../../pipeline/experience/analysis/questions.js";
import { readCells } from "../../pipeline/experience/cell-files/read.js";
import { deriveBase } from "../../pipeline/experience/derive/base/base.js";
import { deriveDisability } from "../../pipeline/experience/derive/base/disability.js";
import { fitLaw, LAWS } from "../../pipeline/experience/derive/laws.js";
import { deriveTrend } from "../../pipeline/experience/derive/trend/derive.js";
import { countRecords } from "../../pipeline/experience/study/records/count.js";
import { openStore } from "../../pipeline/inputs/store/open.js";
import { hashes, json, ROOT, scratch, text } from "../support.js";

const folder = join(ROOT, "test/experience/r");
const R = json(folder, "figures.json");
const [both, disabled] = await Promise.all(["cells.csv", "disabled.csv"].map((file) => readCells(join(folder, file))));
const men = { ...both, cells: both.cells.filter(({ sex }) => sex === "male") };
const context = { locate: (file) => join(folder, file), placeOf: (...keys) => keys.join("."), lastAge: 121 };

/** The tolerance where only rounding differs. R's figures have 13 digits, and sums and solvers may lose three. */
const ROUNDING = 1e-10;

/** No figure may differ from R's by more than `tolerance`. */
function expectNear(ours, theirs, tolerance, gap = (a, b) => a - b) {
  expect(ours).toHaveLength(theirs.length);
  expect(theirs.length).toBeGreaterThan(0);
  expect(Math.max(...theirs.map((figure, n) => Math.abs(gap(ours[n], figure))))).toBeLessThan(tolerance);
}
const relative = (a, b) => (a === b ? 0 : a / b - 1);

test("the data are those that R saw", () => {
  const data = Object.entries(hashes(folder)).filter(([file]) => file.endsWith(".csv"));
  expect(Object.fromEntries(data), "The data have changed. Run r/figures.R again.").toEqual(R.sha256);
});

describe("a study", () => {
  test("counts the cells of survival::pyears", async () => {
    const { experience } = await countRecords(join(folder, "records.csv"), { years: { from: 2019, to: 2021 } });
    const nameOf = ({ sex, birthYear, year, age, duration }) => [sex, birthYear, year, age, duration].join(" ");
    const parts = R.count.cell.map((name) => experience.cells.filter((cell) => nameOf(cell) === name));
    const sums = (figure) => parts.map((cells) => cells.reduce((sum, cell) => sum + figure(cell), 0));
    expect(parts.flat()).toHaveLength(experience.cells.length);
    expect(sums((cell) => cell.deaths)).toEqual(R.count.deaths);
    expect(sums((cell) => cell.amounts.deaths)).toEqual(R.count.deathsAmount);
    const [years, amounts] = [sums((cell) => cell.exposure), sums((cell) => cell.amounts.exposure)];
    expectNear(years, R.count.exposure, ROUNDING, relative);
    expectNear(amounts, R.count.exposureAmount, ROUNDING, relative);
  });

  test("finds the level of poisson.test, and the trend of glm", async () => {
    const config = { descriptors: [{ id: "own", base: { file: "table.csv" } }], tables: ["own"] };
    const dir = scratch({ "release.json": config, "table.csv": text(folder, "table.csv") });
    const { store } = await openStore({ config: join(dir, "release.json"), tables: ["own"] });
    // A study rounds its figures to six places.
    const tolerance = 0.5e-6 + ROUNDING;
    const { groups } = compareWithTable(both, store, "own", "death").breakdowns.find(({ by }) => by === "sex");
    const levels = groups.flatMap(({ ratio, low, high }) => [ratio, low, high]);
    expectNear(levels, [...R.study.level.male, ...R.study.level.female], tolerance);
    const { faster, dispersion } = answers(both, store, ["own"], "death").find((a) => a.question === "trend").figures;
    expectNear([faster.value, faster.low, faster.high, dispersion], [...R.study.faster, R.study.dispersion], tolerance);
  });
});

describe("a graduation is that of mgcv::gam", () => {
  const fitOf = (graduation) => deriveBase({ graduation: { ages: "60-89", ...graduation } }, men, context).fits[0];

  function fitOfDisabled(smoothing) {
    const given = { graduation: { smoothing: { age: "1", duration: "1" } } };
    const recipe = { ages: "45-59", incidence: {}, mortality: { graduation: { smoothing } }, reactivation: given };
    const incidence = { ...disabled, cells: disabled.cells.map((cell) => ({ ...cell, duration: 0 })) };
    return deriveDisability(recipe, { incidence, mortality: disabled, reactivation: disabled }, context).fits[1];
  }

  // Both sides use Newton's method, which leaves an error of about the square of its last step. Ours is below 10⁻⁷.
  function expectSameFit({ points, parameters }, theirs) {
    const forces = points.map(({ graduated }) => -Math.log1p(-graduated));
    expectNear([parameters, ...forces], [theirs.parameters, ...theirs.forces], ROUNDING, relative);
  }

  test.each([1, 2, 3])("poisson of order %i, for a given λ", (order) =>
    expectSameFit(fitOf({ order, smoothing: "1000" }), R.graduation.given[order - 1]),
  );

  // Our search ends at 10⁻⁶ in log₁₀ λ, or 2.3·10⁻⁶ of λ. Rounding the score at 10⁻¹⁰ blurs its minimum by 10⁻⁵.
  test.each([1, 2, 3])("poisson of order %i chooses the same λ", (order) =>
    expectNear(fitOf({ order }).smoothing, R.graduation.chosen[order - 1], 2.3e-6 + 1e-5, relative),
  );

  test("by age and duration, for given λ", () =>
    expectSameFit(fitOfDisabled({ age: "300", duration: "20" }), R.graduation.disabledGiven));

  // Our search ends when its score gains under 10⁻⁴. figures.R checks that the score rises by at least (Δ ln λ)²/2.
  test("by age and duration, the data choose the same two λ", () =>
    expectNear(fitOfDisabled({}).smoothing, R.graduation.disabledChosen, Math.sqrt(2e-4), relative));

  test("whittaker", () => {
    const { points, parameters } = fitOf({ method: "whittaker", smoothing: "0.5" });
    const theirs = R.graduation.whittaker;
    const ours = [parameters, ...points.map(({ graduated }) => graduated)];
    expectNear(ours, [theirs.parameters, ...theirs.rates], ROUNDING, relative);
  });
});

// A fit stops where Σ share·(Δq)²/(q·(1 − q)) < 10⁻¹⁴. Each age has over 1/200 of the lives, so Δq is under 10⁻⁶.
test.each(LAWS)("the law %s has the rates of glm or gnm", (law) => {
  const points = [...new Set(men.cells.map(({ age }) => age))].map((age) => {
    const sum = (key) => men.cells.reduce((total, cell) => total + (cell.age === age ? cell[key] : 0), 0);
    const weight = sum("exposure") + sum("deaths") / 2;
    return { age, q: sum("deaths") / weight, weight };
  });
  const { rate } = fitLaw(law, points);
  const rates = points.map(({ age }) => rate(age));
  expectNear(rates, R.laws.rates[law], 1e-6);
});

describe("a trend", () => {
  async function trendOf(sex, recipe) {
    const whole = { history: { file: "cells.csv" }, ages: "60-89", ...recipe };
    return (await deriveTrend(whole, { ...context, sexes: [sex] })).sexes[sex];
  }
  const years = "2010-2016, 2018-2019";

  test("log-linear is that of lm, and is smoothed as by mgcv::gam", async () => {
    const { logLinear, interval, smoothed } = await trendOf("male", { years, smoothing: "0.25" });
    expectNear([...logLinear, interval.standardError], [...R.trend.logLinear, R.trend.standardError], ROUNDING);
    expectNear(smoothed, R.trend.smoothed, ROUNDING);
  });

  test.each([false, true])("lee-carter, scaled %s, is that of prcomp", async (scaled) => {
    const { leeCarter, k } = await trendOf("male", { years, model: "lee-carter", scaled });
    const theirs = scaled ? R.trend.scaled : R.trend.leeCarter;
    expectNear([...leeCarter, ...k], [...theirs.F, ...theirs.k], ROUNDING);
  });

  test("poisson on many deaths has the curve, the dispersion and the intervals of mgcv::gam", async () => {
    const { poisson, means } = await trendOf("male", { model: "poisson" });
    const { mean, high, dispersion } = means.poisson;
    const theirs = R.poissonTrend.ample;
    // Fisher scoring stops at a step of 10⁻⁸ in F, and each step is under half of the one before.
    expectNear([...poisson.F, mean], [...theirs.F, theirs.mean], 2e-8);
    // The level of ln q is settled only to 10⁻³, and the intervals and the dispersion depend on it.
    const spread = [...poisson.margins, high - mean, dispersion];
    expectNear(spread, [...theirs.margins, theirs.margin, theirs.dispersion], 1e-3, relative);
  });

  test("poisson on few deaths, with empty cells, has the line and the intervals of glm", async () => {
    expect(both.cells.some(({ sex, deaths }) => sex === "female" && deaths === 0)).toBe(true);
    const { poisson, means } = await trendOf("female", { model: "poisson" });
    const { mean, high, dispersion } = means.poisson;
    const theirs = R.poissonTrend.thin;
    // glm's line is the limit of an infinite λ. Ours is at most 10⁶ times the mean information, which on 30 ages lets
    // through about 1/620 of the gentlest bend. Chance gives such a bend up to 0.03, about the margin of the line.
    expectNear([...poisson.F, mean], [...theirs.F, theirs.mean], 0.03 / 620);
    // The bend also adds 1/620 of its variance, which is up to thrice the line's. A margin grows by half of that.
    const margins = [...poisson.margins, high - mean].map((margin) => margin / Math.sqrt(dispersion));
    expectNear(margins, [...theirs.margins, theirs.margin], 3 / 620 / 2, relative);
  });
});
