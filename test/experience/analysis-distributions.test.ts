import fc from "fast-check";
import { expect, test } from "vitest";
import { poissonSlope } from "../../pipeline/experience/analysis/trend.js";
import {
  chiSquaredQuantile,
  chiSquaredTail,
  floatNormalQuantile,
  normalBelow,
  poissonBelow,
  poissonInterval,
} from "../../pipeline/experience/distributions.js";
import "../support.js";

// The reference values in this file are SciPy's.
test.each([
  [0, 0, 3.6888794541139354],
  [1, 0.025317807984289876, 5.571643390938898],
  [2.5, 0.41560580674333125, 8.006382137314663],
  [10, 4.7953886961324335, 18.39035604201778],
  [100, 81.36399125092314, 121.62679379242638],
  [9161, 8974.354687778812, 9350.549841796534],
  [2e6, 1997229.1396258022, 2002773.755372962],
])("the exact Poisson interval of %d events", (count, low, high) => {
  expect(poissonInterval(count).low).toBeCloseTo(low, 6);
  expect(poissonInterval(count).high).toBeCloseTo(high, 6);
});

test("normal, Poisson and χ² probabilities", () => {
  expect(floatNormalQuantile(0.975)).toBeCloseTo(1.959963984540054, 12);
  expect(floatNormalQuantile(0.05)).toBeCloseTo(-1.6448536269514729, 12);
  expect(floatNormalQuantile(0.5)).toBe(0);
  expect(normalBelow(1)).toBeCloseTo(0.8413447460685429, 14);
  expect(normalBelow(-5)).toBeCloseTo(2.866515718791933e-7, 18);
  expect([normalBelow(-1e6), normalBelow(0), normalBelow(1e6)]).toEqual([0, 0.5, 1]);
  expect(poissonBelow(120, 100)).toBeCloseTo(0.9717696060351343, 12);
  expect(chiSquaredTail(9.5, 4)).toBeCloseTo(0.04974724741794365, 12);
});

test("a Poisson probability is the sum of its terms, for large means too", () =>
  fc.assert(
    fc.property(fc.integer({ min: 20, max: 5000 }), fc.integer({ min: -30, max: 30 }), (mean, tenths) => {
      const count = Math.round(mean + (tenths / 10) * Math.sqrt(mean));
      let sum = 0;
      for (let n = 0, logTerm = -mean; n < count; n++, logTerm += Math.log(mean / n)) sum += Math.exp(logTerm);
      expect(poissonBelow(count, mean)).toBeCloseTo(sum, 9);
    }),
  ));

test("the χ² quantile inverts the tail", () =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 999 }), fc.integer({ min: 1, max: 6000 }), (permille, degrees) => {
      expect(chiSquaredTail(chiSquaredQuantile(permille / 1000, degrees), degrees)).toBeCloseTo(
        1 - permille / 1000,
        10,
      );
    }),
  ));

test("the Poisson regression gives the slope, error and dispersion of the likelihood equations", () => {
  const expected = [100, 105, 110, 100, 120];
  const fit = poissonSlope(
    [130, 98, 115, 80, 84].map((actual, n) => ({ year: 2015 + n, actual, expected: expected[n] })),
  );
  expect(fit.slope).toBeCloseTo(-0.14021923, 8);
  expect(fit.dispersion).toBeCloseTo(1.2470230323982532, 9);
  expect(fit.error).toBeCloseTo(0.0351846920471765, 10);
});
