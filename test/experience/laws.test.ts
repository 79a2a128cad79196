import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  extrapolateTail,
  fitPolynomial,
  fixed,
  format,
  gompertzContinuation,
  whittakerHenderson,
} from "../../pipeline/actuarial/index.js";
import { fitTests } from "../../pipeline/experience/derive/fit-tests.js";
import { fitLaw, LAWS } from "../../pipeline/experience/derive/laws.js";
import { whittaker } from "../../pipeline/experience/derive/whittaker.js";
import { range } from "../../pipeline/util/lists.js";
import { ROOT, rows } from "../support.js";

const { exp } = Math;
const kannisto = ({ a, b, c = 0 }, x) => 1 - exp(-((a * exp(b * x)) / (1 + a * exp(b * x)) + c));
/** Each law as the publication writes it, with parameters of a plausible size. */
const WRITTEN = {
  gompertz: [({ a, b }, x) => 1 - exp(-exp(a + b * x)), { a: -11, b: 0.1 }],
  quadratic: [({ a, b, c }, x) => 1 - exp(-exp(a + b * x + c * x * x)), { a: -15, b: 0.2, c: -0.0006 }],
  weibull: [({ a, b }, x) => 1 - exp(-a * (x + 0.5) ** b), { a: 3e-19, b: 9 }],
  "heligman-pollard": [({ a, b }, x) => (a * exp(b * x)) / (1 + a * exp(b * x)), { a: 1e-5, b: 0.11 }],
  kannisto: [kannisto, { a: 5e-6, b: 0.12 }],
  "kannisto-makeham": [kannisto, { a: 5e-6, b: 0.12, c: 0.01 }],
  logistic: [
    ({ alpha, beta, b, c }, x) => 1 - exp(-((beta * exp(b * x)) / (1 + alpha * exp(b * x)) + c)),
    { alpha: 4e-6, beta: 3e-6, b: 0.125, c: 0.005 },
  ],
};

test.each(LAWS)("rates that follow the law %s give it back", (law) => {
  const [q, parameters] = WRITTEN[law];
  const fit = fitLaw(
    law,
    range(75, 99).map((age) => ({ age, q: q(parameters, age), weight: 1e6 * 0.85 ** (age - 75) })),
  );
  expect(fit.rate(115)).toBeCloseTo(q(parameters, 115), 4);
  expect(q(fit.parameters, 110)).toBeCloseTo(fit.rate(110), 10);
});

describe("DAV 2004 R, Anhang 9: the men's select base at 85 to 95, held against 96 to 99", () => {
  let l = 1;
  const points = rows(ROOT, "sources/dav2004r/base-1999.csv").map((row) => {
    const point = { age: Number(row.age), q: Number(row.select_2nd_male), weight: l * 0.9 ** Number(row.age) };
    l *= 1 - point.q;
    return point;
  });
  test.each([
    ["gompertz", "9.31"],
    ["heligman-pollard", "7.30"],
    ["weibull", "7.16"],
    ["kannisto", "4.16"],
    ["kannisto-makeham", "0.14"],
  ])("%s overstates the deaths by %s %%", (law, percent) => {
    const { rate } = fitLaw(law, points.slice(85, 96));
    const deaths = (q) => points.slice(96, 100).reduce((total, point) => total + point.weight * q(point), 0);
    expect((100 * (1 - deaths(({ q }) => q) / deaths(({ age }) => rate(age)))).toFixed(2)).toBe(percent);
  });
  test("the logistic law, which holds Kannisto's, is at least as likely", () => {
    const [wide, narrow] = ["logistic", "kannisto-makeham"].map(
      (law) => fitLaw(law, points.slice(85, 96)).logLikelihood,
    );
    expect(wide).toBeGreaterThanOrEqual(narrow);
  });
});

test("a law on any rates gives rates within (0, 1), or a refusal", () => {
  const point = fc.record({ q: fc.double({ min: 0, max: 1 }), weight: fc.nat(1000) });
  fc.assert(
    fc.property(fc.constantFrom(...LAWS), fc.array(point, { maxLength: 8 }), (law, given) => {
      const points = given.map((each, n) => ({ ...each, age: 85 + n }));
      let rates = [];
      try {
        const { rate } = fitLaw(law, points);
        rates = points.filter(({ weight }) => weight > 0).map(({ age }) => rate(age));
      } catch (error) {
        expect(error.message).toMatch(/Fit on|Choose more ages/);
      }
      expect(rates.filter((q) => !(q > 0 && q < 1))).toEqual([]);
    }),
    { numRuns: 60 },
  );
});

const exact = (values) => values.map((value) => fixed(value.toFixed(6)));

test("Whittaker–Henderson in floating point is the exact one", () => {
  const [raw, weights] = [
    [0.01, 0.014, 0.012, 0.02, 0.019, 0.03],
    [9, 0, 7, 5, 4, 1],
  ];
  for (const order of [1, 2, 3])
    expect(whittaker(raw, weights, 0.5, order).map((q) => q.toFixed(10))).toEqual(
      whittakerHenderson(exact(raw), exact(weights), fixed("0.5"), order).map((q) => format(q, 10)),
    );
});

test.each([
  [[3, -1, 3], 1, 2, /weight 2 is negative/],
  [[1, 1, 1], -1, 2, /smoothing is negative/],
  [[0, 1, 0], 1, 2, /order 2 needs 2 weights above 0, but there are 1/],
  [[1, 0, 1], 0, 2, /smoothing of 0 needs 3/],
  [[1, 1, 1], 1, 1.5, /order is no whole number/],
])("both refuse the weights %j with smoothing %d and order %d", (weights, g, order, message) => {
  const raw = [0.1, 0.2, 0.3];
  expect(() => whittaker(raw, weights, g, order)).toThrow(message);
  expect(() => whittakerHenderson(exact(raw), exact(weights), fixed(String(g)), order)).toThrow(message);
});

test.each([
  [() => fitPolynomial(exact([0.1, 0.2, 0.4]), 60, 3), /needs 4 points, but there are 3/],
  [() => extrapolateTail(exact([0.1, 0.2, 0.3, 0.35, 0.37]), 20), /needs 10 ages, but there are 5/],
  [() => extrapolateTail(exact(range(0, 9).map((x) => 0.5 - (x - 9) ** 2 / 400)), 20), /falls at age 1\d/],
  [() => gompertzContinuation(exact([0.1, 0, 0.3, 0.4]), 60), /rate at age 61/],
  [() => gompertzContinuation(exact([0.1, 0.2, 0.3, 1]), 60), /rate at age 63/],
  [() => gompertzContinuation(exact([0.1, 0.2, 0.25, 0.27]), 60)(70), /falls at age 70/],
])("a fit refuses what it cannot do, case %#", (fit, message) => expect(fit).toThrow(message));

test("the sign and runs tests agree with a count over all orders of eight signs", () => {
  const testsOf = (signs) =>
    fitTests(
      signs.map((sign) => ({ deaths: 10 + sign, expected: 10, variance: 4 })),
      2,
    );
  const all = range(0, 255).map((bits) => testsOf(range(0, 7).map((k) => ((bits >> k) & 1 ? 1 : -1))));
  const { chiSquared, signs, runs } = testsOf([1, 1, -1, -1, -1, -1, -1, 1]);
  const alike = all.filter((each) => each.signs.statistic === 3);
  expect([signs.statistic, runs.statistic, chiSquared.statistic, chiSquared.degrees]).toEqual([3, 3, 2, 6]);
  expect(signs.p).toBeCloseTo(all.filter((each) => each.signs.statistic !== 4).length / 256, 12);
  expect(runs.p).toBeCloseTo(alike.filter((each) => each.runs.statistic <= 3).length / alike.length, 12);
  // With 6 degrees, P(χ² > 2) = e⁻¹·(1 + 1 + ½).
  expect(chiSquared.p).toBeCloseTo(2.5 / Math.E, 12);
});
