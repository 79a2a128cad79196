// Each fast path of the second opinion against the plain one.
import fc from "fast-check";
import { expect, test } from "vitest";
import { runningSums } from "../../../pipeline/build/checks/second-opinion/formats/mainframe/sums.js";
import { multiplyAdd, setPair } from "../../../pipeline/build/checks/second-opinion/pairs.js";
import { cohortSurvival, cohortUnits } from "../../../pipeline/build/checks/second-opinion/rates/cohorts.js";
import { AGGREGATE, projectionOf } from "../../../pipeline/build/checks/second-opinion/rates/projection.js";
import { abs, div, ONE, real, tenTo, unitsOf } from "../../../pipeline/build/checks/second-opinion/rates/real.js";
import { exactAges, fastAges } from "../../../pipeline/build/checks/second-opinion/rates/technical-ages.js";
import { freshRoom } from "../../../pipeline/build/checks/second-opinion/sheets/cells.js";
import { parseSheet } from "../../../pipeline/build/checks/second-opinion/sheets/csv.js";
import "../../support.js";

test("a·b + c in pairs errs by less than 2^-100 of its operands, also where they cancel", () => {
  const operand = fc.bigInt({ min: -(2n ** 130n), max: 2n ** 130n });
  fc.assert(
    fc.property(operand, operand, operand, fc.boolean(), (a, b, c, cancels) => {
      const pairs = new Float64Array(8);
      for (const [n, value] of [a, b, cancels ? c - a * b : c << 130n].entries()) setPair(pairs, 2 * n, value, 1);
      multiplyAdd(pairs, 1, 2, 6, 0, 2, 4);
      const [x, y, z, result] = [0, 2, 4, 6].map((at) => BigInt(pairs[at]) + BigInt(pairs[at + 1]));
      expect(abs(result - x * y - z) << 100n).toBeLessThanOrEqual(abs(x * y) + abs(z));
    }),
    { numRuns: 2000 },
  );
});

const FIRST_AGE = 20;
const curve = (values) => new Map(values.map((value, row) => [FIRST_AGE + row, value]));
const tableOf = (q, trend, damping?) => ({
  parts: new Map([["male", { base: curve([...q, ONE]), ...trend }]]),
  baseYear: 2000,
  damping,
});
const exactUnits = (table, cohort, places) => [
  ...projectionOf(table)("male", cohort, AGGREGATE)
    .slice(0, -1)
    .map((q) => Number(unitsOf(q, places))),
  0,
];

test("cohorts in pairs have the digits of the projection, in any order", () => {
  const values = (min, max) =>
    fc.array(
      fc.integer({ min, max }).map((n) => (BigInt(n) * ONE) / 999_999_937n),
      { minLength: 6, maxLength: 6 },
    );
  const forces = values(-1e6, 5e7).map(curve);
  const trend = fc.oneof(
    fc.record({ start: forces, target: forces }),
    fc
      .array(forces, { minLength: 1, maxLength: 8 })
      .map((years) => ({ scale: new Map(years.map((year, n) => [2001 + n, year])) })),
  );
  const damping = fc.option(fc.record({ t1: fc.nat(6), t2: fc.nat(12), from: fc.integer({ min: 1985, max: 2010 }) }), {
    nil: undefined,
  });
  const cohorts = fc.array(fc.integer({ min: 1965, max: 2100 }), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(values(0, 5e8), trend, damping, fc.integer({ min: 6, max: 15 }), cohorts, (q, F, w, places, born) => {
      const table = tableOf(q, F, w);
      const unitsFor = cohortUnits(table, "male", AGGREGATE, places);
      for (const cohort of born) expect([...unitsFor(cohort)]).toEqual(exactUnits(table, cohort, places));
    }),
    { numRuns: 300 },
  );
});

test("a rate at or near a tie is left to the projection, and one just beyond is decided rightly", () => {
  const offset = fc.tuple(fc.constantFrom(-1n, 0n, 1n), fc.constantFrom(3, 7, 9, 12, 20, 30));
  const places = fc.integer({ min: 6, max: 15 });
  fc.assert(
    fc.property(places, fc.maxSafeNat(), fc.nat(5), offset, (places, n, years, [sign, digits]) => {
      // Each year takes off a fifth, and after `years` the rate is this far from half a unit.
      const units = BigInt(n % 10 ** (places - 1)) * ONE + ONE / 2n + (sign * ONE) / tenTo(digits);
      const q = (units * 5n ** BigInt(years)) / 4n ** BigInt(years) / tenTo(places);
      const table = tableOf([q], { scale: new Map([[2001, curve([real("0.2")])]]) });
      const cohort = 2000 - FIRST_AGE + years;
      const found = cohortUnits(table, "male", AGGREGATE, places)(cohort);
      if (sign === 0n || digits > 8) expect(found).toBeUndefined();
      else expect([...found]).toEqual(exactUnits(table, cohort, places));
    }),
    { numRuns: 500 },
  );
});

test("technical ages in doubles are the exact ones, or none where an annuity is near one of the Grundtafel", () => {
  const rates = fc.array(
    fc.integer({ min: 1e3, max: 4e5 }).map((n) => (BigInt(n) * ONE) / 1_000_003n),
    { minLength: 3, maxLength: 40 },
  );
  // With the smaller trends, each cohort is all but the Grundtafel itself.
  const trend = fc.tuple(fc.constantFrom(-1n, 0n, 1n), fc.constantFrom(3, 4, 6, 9, 13, 15, 17, 22, 26));
  const percent = fc.constantFrom("-1", "0", "2.75", "20");
  const outcomes = fc.sample(fc.tuple(rates, trend, percent, fc.nat(45)), 400).map(([q, [sign, digits], i, n]) => {
    const table = tableOf(
      q.toSorted((a, b) => Number(a - b)),
      { start: curve(q.map(() => (sign * ONE) / tenTo(digits))) },
    );
    const grundtafel = [...table.parts.get("male").base.values()];
    const window = { from: 1998 + (n % 5), to: 2005 };
    const comparison = { firstAge: FIRST_AGE, v: div(ONE, ONE + real(i) / 100n), grundtafel, window };
    const exact = exactAges(comparison, (born, fromAge) => projectionOf(table)("male", born, AGGREGATE, fromAge));
    const cohort = 1955 + n;
    const found = fastAges(comparison, cohortSurvival(table, "male", AGGREGATE))(cohort);
    if (found) expect(found).toEqual(exact(cohort));
    if (found && (sign === 0n || digits > 12)) expect(found).toEqual([]);
    return Boolean(found?.length);
  });
  expect(outcomes.filter(Boolean).length).toBeGreaterThan(30);
});

test("the sums of a column in doubles are those in integers", () => {
  const value = fc.oneof(
    fc.maxSafeInteger().map((n) => n % 1e15),
    fc.constantFrom(1e15 - 1, 2 ** 25, Number.NaN),
  );
  fc.assert(
    fc.property(fc.array(value, { maxLength: 2000, size: "max" }), (values) => {
      const sum = (weight) => values.reduce((total, v, i) => total + BigInt(weight(i)) * BigInt(v || 0), 0n);
      expect(runningSums(Float64Array.from(values))).toEqual({
        total: sum(() => 1),
        weighted: sum((i) => values.length - i),
      });
    }),
  );
});

test("a cell is read if and only if it has the one right spelling, whichever byte is changed", () => {
  const digits = (min, max) => fc.stringMatching(new RegExp(`^[0-9]{${min},${max}}$`));
  const change = fc.option(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.integer({ min: 44, max: 58 }))));
  fc.assert(
    fc.property(fc.constantFrom("", "-"), digits(1, 16), digits(0, 15), change, (sign, before, after, change) => {
      const places = after.length;
      const bytes = Buffer.from(sign + before + (places ? `.${after}` : ""));
      if (change) bytes[change[0] % bytes.length] = change[1];
      const cell = bytes.toString("latin1");
      const form = { path: "p", rows: 1, columns: freshRoom([{ name: "q", places }], 1) };
      const read = () => parseSheet(Buffer.from(`q\n${cell}\n`, "latin1"), form, "standard", freshRoom).columns[0];
      const parts = new RegExp(`^(-?)(0|[1-9]\\d{0,14})${places ? `\\.(\\d{${places}})` : "()"}$`).exec(cell);
      if (!parts || /^-[0.]+$/.test(cell)) expect(read).toThrow(/line [23] /);
      else
        expect([read().whole[0], read().fraction[0]]).toEqual([2, 3].map((n) => 0 + Number(`${parts[1]}0${parts[n]}`)));
    }),
    { numRuns: 3000 },
  );
});
