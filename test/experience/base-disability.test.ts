import { expect, test } from "vitest";
import { deriveDisability } from "../../pipeline/experience/derive/base/disability.js";
import { disabilityIn } from "../../pipeline/model/store.js";
import { range } from "../../pipeline/util/lists.js";
import { context, experienceOf, rateAt, store } from "./base-support.js";
import { randomFrom } from "./simulate.js";

const table = disabilityIn(store, "dav1997", "male");
const printed = (part, age, year) =>
  Number((part === "incidence" ? table.incidence : table[part][year - 1])[age]) / 1e36;

/** `count` turns the expected events into the observed ones. */
function derive(recipe, exposure, count = (expected, _age, _duration) => expected, keeps = (_cell) => true) {
  const cellsOf = (part, durations) =>
    experienceOf(
      durations
        .flatMap((duration) =>
          range(20 + Math.max(0, duration - 1), 64).map((age) => {
            const deaths = count(-exposure * Math.log1p(-printed(part, age, duration)), age, duration);
            return { sex: "male", age, duration, by: [], exposure, deaths };
          }),
        )
        .filter(keeps),
    );
  const experiences = {
    incidence: cellsOf("incidence", [0]),
    mortality: cellsOf("mortality", range(1, 6)),
    reactivation: cellsOf("reactivation", range(1, 6)),
  };
  return deriveDisability(
    { ages: "20-64", incidence: {}, mortality: {}, reactivation: {}, ...recipe },
    experiences,
    context,
  );
}

test("simulated events give DAV 1997 back, in the shape that a descriptor needs", () => {
  const random = randomFrom(1);
  const wait = () => -Math.log(random());
  const poisson = (mean) => {
    let events = 0;
    for (let used = wait(); used < mean; used += wait()) events++;
    return events;
  };
  const result = derive({}, 20_000, poisson);
  expect(result.incidence.male.rates.indexOf(1)).toBe(65 - 20);
  for (const age of [35, 45, 55]) {
    expect(Math.abs(rateAt(result.incidence.male, age) / printed("incidence", age) - 1)).toBeLessThan(0.15);
    for (const part of ["mortality", "reactivation"])
      for (const [k, curve] of result[part].male.entries()) {
        expect([curve.firstAge, curve.rates.length]).toEqual([20 + k, 45 - k]);
        expect(Math.abs(rateAt(curve, age) / printed(part, age, k + 1) - 1)).toBeLessThan(0.1);
      }
  }
  for (const { actualOverExpected, tests } of result.fits) {
    expect(actualOverExpected).toBeCloseTo(1, 8);
    expect(tests.chiSquared.p).toBeGreaterThan(0.01);
  }
});

test("each direction has its own λ", () => {
  const rough = (_, age, duration) => 100 * Math.exp(0.02 * age + (duration % 2));
  const { fits, mortality } = derive({ mortality: { graduation: { smoothing: { duration: "1e9" } } } }, 10_000, rough);
  const [byAge, byDuration] = fits[2].smoothing;
  expect([byAge > 1e6, byDuration < 10, fits[1].smoothing[1]]).toEqual([true, true, 1e9]);
  const [a, b, c] = mortality.male.map((curve) => Math.log(-Math.log1p(-rateAt(curve, 40))));
  expect(a - 2 * b + c).toBeCloseTo(0, 4);
});

test("a part can be a table scaled by credibility", () => {
  const relative = { graduation: { method: "relative", table: "dav1997" } };
  const result = derive({ incidence: relative, reactivation: relative }, 10_000, (expected) => 0.7 * expected);
  expect(rateAt(result.incidence.male, 50)).toBeCloseTo(0.7 * printed("incidence", 50), 12);
  expect(rateAt(result.reactivation.male[2], 50)).toBeCloseTo(0.7 * printed("reactivation", 50, 3), 12);
});

test("a year of disability without exposure, and too few ages, are refused", () => {
  expect(() => derive({}, 1000, undefined, ({ duration }) => duration < 6)).toThrow(
    /^mortality.graduation: male: year 6 of disability has no exposure/,
  );
  expect(() => derive({}, 1000, undefined, ({ duration }) => duration === 0)).toThrow(/^mortality.experience/);
  expect(() => derive({ ages: "40-43" }, 1000)).toThrow(/^ages: /);
});
