import fc from "fast-check";
import { expect, test } from "vitest";
import { rates } from "../../pipeline/api/tables.js";
import { compareWithTable } from "../../pipeline/experience/analysis/compare.js";
import { answers } from "../../pipeline/experience/analysis/questions.js";
import { openStore } from "../../pipeline/inputs/store/open.js";
import { ROOT, rows, scratch } from "../support.js";

const descriptors = [{ id: "mixed", from: "dav2004r-2nd", unisex: { maleShare: "0.4" } }];
const tables = ["dav2004r-1st", "dav2004r-2nd", "dav1997", "destatis2003-05", "mixed"];
const { store } = await openStore({ config: `${scratch({ "release.json": { descriptors, tables } })}/release.json` });

const cell = (parts) => ({
  sex: "male",
  birthYear: 1929,
  year: 1999,
  age: 70,
  by: [],
  exposure: 1000,
  deaths: 10,
  ...parts,
});
const study = (cells, table = "dav2004r-2nd", event = "death", more = {}) =>
  compareWithTable({ cells: cells.map(cell), by: [], notes: [], warnings: [], ...more }, store, table, event);
const expectedAt = (q) => -1000 * Math.log(1 - q);
const printed = (file, age) =>
  rows(ROOT, "sources", file).find((row) => Number(row.age) === age && row.sex !== "female");

test("in the base year, the expected comes from the printed rates and factors", () => {
  const { aggregate_2nd_male: aggregate, select_2nd_male: select } = printed("dav2004r/base-1999.csv", 70);
  const due = [
    [undefined, aggregate],
    [0, aggregate],
    [1, 0.670538 * select],
    [2, 0.876209 * select],
    [5, 0.876209 * select],
    [6, select],
  ];
  for (const [duration, q] of due) expect(study([{ duration }]).expected).toBeCloseTo(expectedAt(q), 5);
});

test("a year of age has its cohort's rate in both of its calendar years, and a unisex table serves both sexes", () => {
  const q = rates(store, { table: "mixed", sex: "unisex", born: 1950 })[70].q;
  for (const sex of ["male", "female", "unisex"])
    for (const year of [2020, 2021])
      expect(study([{ sex, birthYear: 1950, year }], "mixed").expected).toBeCloseTo(expectedAt(q), 5);
});

test("BU goes against i, and against TI and RI by the year of disability", () => {
  const expected = (event, duration) => study([{ age: 40, duration }], "dav1997", event).expected;
  const { q } = rates(store, { table: "dav1997", sex: "male" }).find(({ age }) => age === 40);
  expect(expected("disability", 0)).toBeCloseTo(expectedAt(q), 5);
  for (const [event, file] of [
    ["death", "disabled-mortality"],
    ["reactivation", "reactivation"],
  ])
    for (const year of [1, 2, 6])
      expect(expected(event, year)).toBeCloseTo(
        expectedAt(printed(`dav1997/${file}.csv`, 40)[`year${year}`] / 1000),
        5,
      );
});

test("the intervals by counts and by amounts", () => {
  const amounts = { exposure: 2e6, deaths: 30_000, exposureSquared: 5e9 };
  const force = expectedAt(printed("dav2004r/base-1999.csv", 70).aggregate_2nd_male) / 1000;
  const result = study([{ amounts }]);
  expect(result.low).toBeCloseTo(4.795389 / (1000 * force), 5);
  expect(result.high).toBeCloseTo(18.390356 / (1000 * force), 5);
  const r = 30_000 / (2e6 * force);
  expect(result.amounts.ratio).toBeCloseTo(r, 5);
  expect(result.amounts.high).toBeCloseTo(r + (1.959964 * Math.sqrt(r * 5e9 * force)) / (2e6 * force), 5);
  expect(study([{ deaths: 0, amounts: { ...amounts, deaths: 0 } }]).amounts).toMatchObject({
    ratio: 0,
    low: null,
    high: null,
  });
});

test.each([
  [{ age: 125, birthYear: 1900 }, "dav2004r-2nd", "death", /age is outside/],
  [{ age: 121, birthYear: 1900, duration: 1 }, "dav2004r-2nd", "death", /rate is 1/],
  [{ birthYear: 1928, year: 1999 }, "dav2004r-2nd", "death", /before the base year 1999/],
  [{ birthYear: 1870 }, "dav2004r-2nd", "death", /year of birth is outside/],
  [{ birthYear: undefined, year: undefined }, "dav2004r-2nd", "death", /have no year/],
  [{ sex: "unisex" }, "dav2004r-2nd", "death", /no rates for unisex/],
  [{}, "destatis2003-05", "disability", /no rates of disability/],
  [{ age: 40, duration: 0 }, "dav1997", "death", /only for the disabled/],
  [{ age: 16, duration: 3 }, "dav1997", "reactivation", /began before/],
  [{ age: 14 }, "dav1997", "disability", /age is outside/],
  [{ age: 70 }, "dav1997", "disability", /rate is 1/],
  [{ age: 70, duration: 1 }, "dav1997", "death", /age is outside/],
])("%j is left out of both sides against %s", (parts, table, event, reason) =>
  expect(study([parts], table, event)).toMatchObject({
    exposure: 0,
    deaths: 0,
    expected: 0,
    ratio: null,
    low: null,
    high: null,
    breakdowns: [],
    leftOut: [{ reason: expect.stringMatching(reason), exposure: 1000, deaths: 10 }],
  }),
);

test("groups are named and ordered", () => {
  const cells = [
    { sex: "female", age: 100, duration: 6, size: 1, by: ["b"] },
    { age: 99, duration: 0, size: 0, by: ["10"] },
    { age: 95, size: 0, by: ["9"] },
    { age: 7, duration: 1, size: 0, by: [""] },
  ];
  const { breakdowns } = study(cells, "destatis2003-05", "death", { by: ["Tarif"], sizes: ["small", "large"] });
  expect(Object.fromEntries(breakdowns.map(({ title, groups }) => [title, groups.map(({ label }) => label)]))).toEqual({
    sex: ["male", "female"],
    age: ["5-9", "95-99", "100-104"],
    year: ["1999"],
    duration: ["0", "1", "6+", "(empty)"],
    "yearly amount": ["small", "large"],
    Tarif: ["9", "10", "b", "(empty)"],
  });
});

const anyCell = fc
  .record({
    sex: fc.constantFrom("male", "male", "female", "unisex"),
    year: fc.integer({ min: 1998, max: 2003 }),
    age: fc.constantFrom(0, 16, 40, 68, 69, 70, 121, 130),
    duration: fc.constantFrom(undefined, 0, 1, 3, 6, 6),
    by: fc.tuple(fc.constantFrom("", "a", "1")),
    exposure: fc.constantFrom(0, 1e-8, 1, 5000, 1e6),
    deaths: fc.constantFrom(0, 0, 0.25, 1, 50, 5000),
    amount: fc.constantFrom(0, 1200),
  })
  .map(({ amount, ...parts }) => ({
    ...parts,
    birthYear: parts.year - parts.age,
    amounts: {
      exposure: amount * parts.exposure,
      deaths: amount * parts.deaths,
      exposureSquared: amount ** 2 * parts.exposure,
    },
  }));

test("whatever the cells, nothing is lost, each breakdown adds up, and every figure is finite", () =>
  fc.assert(
    fc.property(
      fc.array(anyCell, { maxLength: 60, size: "max" }),
      fc.constantFrom(...tables),
      fc.constantFrom("death", "death", "death", "disability", "reactivation"),
      (cells, table, event) => {
        const experience = { cells, by: ["Tarif"], notes: [], warnings: [] };
        const result = compareWithTable(experience, store, table, event);
        const sum = (items, key) => items.reduce((total, item) => total + item[key], 0);
        for (const key of ["exposure", "deaths"])
          expect(sum([result, ...result.leftOut], key)).toBeCloseTo(sum(cells, key), 4);
        for (const { groups } of result.breakdowns)
          for (const key of ["exposure", "deaths", "expected"]) {
            expect(sum(groups, key)).toBeCloseTo(result[key], 4);
            expect(
              sum(
                groups.map(({ amounts }) => amounts),
                key,
              ),
            ).toBeCloseTo(result.amounts[key], 3);
          }
        const all = [result, answers(experience, store, [table], event)];
        const text = JSON.stringify(all, (_, value) => (typeof value === "number" ? String(value) : value));
        expect(text).not.toMatch(/NaN|Infinity|undefined/);
      },
    ),
    { numRuns: 400 },
  ));
