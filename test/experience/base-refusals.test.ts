import fc from "fast-check";
import { expect, test } from "vitest";
import { poisson } from "../../pipeline/experience/derive/base/poisson.js";
import { InputError } from "../../pipeline/util/errors.js";
import { derive, force, gompertz } from "./base-support.js";

const all = { ages: "60-95" };
const whittaker = { ...all, method: "whittaker" };
const paid = [1, 6].flatMap((duration) => gompertz(() => ({ duration })));
const women = (change) => [...gompertz(), ...gompertz((age) => ({ sex: "female", ...change(age) }))];

test.each([
  [{ graduation: { ...whittaker, smoothing: "-1" } }, gompertz(), /^graduation.smoothing: "-1" is not a number of 0/],
  [{ graduation: { smoothing: "0" } }, gompertz(), /^graduation.smoothing: "0" is not a number above 0/],
  [{ graduation: { smoothing: ["1", "2"] } }, gompertz(), /several passes/],
  [{ graduation: { ages: "70-71" } }, gompertz(), /^graduation: male, aggregate: the order 2 needs 3 ages/],
  [{ graduation: { ages: "95-60" } }, gompertz(), /^graduation.ages: "95-60" is not a range/],
  [{ graduation: { ages: "20-40" } }, gompertz(), /no exposure at 20-40/],
  [{ graduation: { ages: "0-99" } }, gompertz(), /no exposure at 0-59, 96-99. Narrow/],
  [{ graduation: all }, gompertz().filter(({ age }) => age % 3 === 0), /ages 60, 63, 66, 69, … look like groups/],
  [{ graduation: all }, women(() => ({ deaths: 0 })), /female, aggregate: .* none at 60-95.*"relative"/],
  [{ graduation: all }, gompertz((age) => ({ deaths: age === 95 ? 9 : 0 })), /some only at 95/],
  [{}, gompertz(() => ({ deaths: 0 })), /no event/],
  [{}, gompertz((age) => age === 70 && { exposure: 0 }), /\(male, age 70\) has deaths but no exposure/],
  [{}, women(() => ({ sex: "unisex" })), /unisex lives beside/],
  [{ graduation: whittaker }, gompertz((age) => age < 80 && { deaths: 0 }), /at age \d+ is -.*"poisson" or "relative"/],
  [{ graduation: { ...all, smoothing: "1e30" } }, gompertz(), /^graduation.smoothing: 1e30 is too large/],
  [{ graduation: all }, gompertz((age) => ({ deaths: 1000 * force(155 - age) })), /^old: male.* falls at age 96/],
  [{ graduation: all, old: { from: 100 } }, gompertz(), /^old.from: .*61 to 96/],
  [{ graduation: all, old: { ages: "90-99" } }, gompertz(), /^old.ages: .*within 60-95/],
  [{ graduation: all, old: { closingAge: 90 } }, gompertz(), /^old.closingAge/],
  [{ weight: "amount" }, gompertz(), /^weight: the cells have no amounts/],
  [{ selection: [[1, 1]] }, gompertz(), /^selection: no cell has a year of payment/],
  [{ selection: [[2, 5]] }, paid, /^selection: the years start at 1/],
  [
    {
      selection: [
        [1, 1],
        [2, 5],
      ],
    },
    paid,
    /^selection: male, years 2-5: there is no death/,
  ],
  [{ aggregate: { paymentFrom: 50 } }, paid, /^aggregate.paymentFrom/],
  [{ young: { table: "dav2004r-2nd" } }, gompertz(), /^young.table: .*Give "baseYear"/],
  [{ baseYear: 1990, young: { table: "dav2004r-2nd" } }, gompertz(), /starts in 1999/],
  [{ young: { table: "dav1997" } }, gompertz(), /no life table/],
  [{ young: { table: "destatis2003-05", factor: "900" } }, gompertz(), /takes age 0 to 1/],
  [{ graduation: { method: "relative" } }, gompertz(), /"table" is missing/],
  [{ graduation: { method: "relative", table: "dav2004r-2nd" }, old: {} }, gompertz(), /^old: .*Drop this key/],
])("%j is refused (%#)", (recipe, cells, message) => {
  expect(() => derive(recipe, cells)).toThrow(message);
  expect(() => derive(recipe, cells)).toThrow(InputError);
});

test("a likelihood without a maximum is refused", () => {
  const cells = [0, 0, 0, 0, 9].map((deaths) => ({ deaths, exposure: 100 }));
  expect(() => poisson(cells, 1, 2, [100])).toThrow(/does not converge/);
});

test("any cells give a closed table of probabilities, or a message", () => {
  const cell = fc.record({ exposure: fc.constantFrom(0, 0.01, 3, 40, 5000), level: fc.constantFrom(0, 0.5, 1, 1, 4) });
  const graduation = fc.constantFrom(
    {},
    all,
    whittaker,
    { order: 3 },
    { method: "relative", table: "destatis2003-05" },
  );
  let tables = 0;
  const property = fc.property(
    fc.array(cell, { minLength: 72, maxLength: 72 }),
    graduation,
    fc.boolean(),
    (drawn, chosen, selects) => {
      const cells = paid.map((each, n) => {
        const { exposure, level } = drawn[n];
        return { ...each, exposure, deaths: Math.ceil(exposure * level * force(each.age)) };
      });
      try {
        const base = derive({ graduation: chosen, ...(selects && { selection: [[1, 5]] }) }, cells);
        for (const { rates } of [base.aggregate.male, base.select?.male ?? base.aggregate.male])
          expect(rates.findIndex((q) => !(q > 0 && q < 1))).toBe(rates.lastIndexOf(1));
        JSON.stringify(base, (key, value) => {
          if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
          return value;
        });
        tables++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(tables).toBeGreaterThan(10);
});
