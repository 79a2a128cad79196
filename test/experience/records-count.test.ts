import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cellsCsv } from "../../pipeline/experience/study/cells-csv.js";
import { countRecords } from "../../pipeline/experience/study/records/count.js";
import { Ledger } from "../../pipeline/experience/study/records/ledger.js";
import { parts } from "../../pipeline/experience/study/records/parts.js";
import { daysAsked } from "../../pipeline/experience/study/records/years.js";
import { range } from "../../pipeline/util/lists.js";
import { outside, scratch } from "../support.js";

const DAY = 86_400_000;
const iso = (time) => (time === undefined ? "" : new Date(time).toISOString().slice(0, 10));
const folder = scratch();
const counted = (lines, options) => countRecords(join(scratch({ r: lines.join("\n") }, folder), "r"), options);

/** 29 February comes out as 1 March where the year has none. */
const dayIn = (min, max) =>
  fc
    .tuple(
      fc.integer({ min, max }),
      fc.oneof(
        fc.constantFrom([2, 29], [2, 28], [3, 1], [1, 1], [12, 31]),
        fc.tuple(fc.integer({ min: 2, max: 13 }), fc.constant(0)),
        fc.tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 28 })),
      ),
    )
    .map(([year, [month, day]]) => Date.UTC(year, month - 1, day));
const orLeapDay = (day, ...years) => fc.oneof(day, fc.constantFrom(...years.map((year) => Date.UTC(year, 1, 29))));

const life = fc
  .record({
    sex: fc.constantFrom("male", "female"),
    born: orLeapDay(dayIn(1930, 1933), 1932),
    entry: dayIn(1995, 2005),
    start: fc.option(orLeapDay(dayIn(1991, 2006), 1992, 1996, 2000), { nil: undefined }),
    end: dayIn(1997, 2007),
    endsOn: fc.constantFrom("end", "born", "start", "entry", "never"),
    shift: fc.constantFrom(0, 0, -1),
    cause: fc.constantFrom("death", "death", "lapse"),
    cents: fc.oneof(fc.nat(3_000_000), fc.integer({ min: 1e10, max: 1e13 })),
    tariff: fc.constantFrom("A", "B"),
  })
  .map((own) => {
    if (own.endsOn === "never") return { ...own, cause: "" };
    const day = new Date(own[own.endsOn] ?? own.end);
    const exit = Date.UTC(new Date(own.end).getUTCFullYear(), day.getUTCMonth(), day.getUTCDate()) + own.shift * DAY;
    return { ...own, exit: Math.max(own.entry, exit) };
  });
const ANCHOR = { sex: "male", born: 0, entry: 1e11, start: Date.UTC(2001, 5, 1), cause: "", cents: 1, tariff: "A" };
const lives = fc.array(life, { minLength: 1, maxLength: 6 }).map((some) => [ANCHOR, ...some]);
const YEARS = { from: 1999, to: 2005 };
const spans = fc.option(fc.record({ start: dayIn(1999, 2000).map(iso), end: dayIn(2002, 2005).map(iso) }), {
  nil: undefined,
  freq: 2,
});

const fileOf = (all, start) => [
  `sex,born,entry,exit,cause,${start},amount,tariff`,
  ...all.map((own) =>
    [own.sex, ...[own.born, own.entry, own.exit].map(iso), own.cause, iso(own.start)]
      .concat((own.cents / 100).toFixed(2), own.tariff)
      .join(","),
  ),
];

/** A date as the number YYYYMMDD, from which the completed years follow by subtraction. */
const digits = (date) => Number(date.replaceAll("-", ""));
const completed = (since, today) => Math.floor((today - since) / 10_000);
const DAYS = Array.from({ length: 2557 }, (_, n) => digits(iso(Date.UTC(YEARS.from, 0, 1 + n))));

function dayByDay(all, who, span) {
  const cells = {};
  const [from, to] = span ? [span.start, span.end].map(digits) : [0, Infinity];
  for (const own of all) {
    const [born, entry, exit, start] = [own.born, own.entry, own.exit, own.start].map(iso).map(digits);
    for (const today of DAYS) {
      if (today < from || today > to) continue;
      if (today < entry || (exit && today > exit)) continue;
      if (who === "active" ? start && today > start : who === "disabled" && !(start && today >= start)) continue;
      const duration = !start || who === "active" ? "" : today < start ? 0 : Math.min(6, completed(start, today) + 1);
      const key = `${own.sex},${completed(0, born)},${completed(0, today)},${completed(born, today)},${duration},${own.tariff}`;
      cells[key] ??= { days: 0, events: 0, cents: 0, eventCents: 0, squares: 0 };
      const cell = cells[key];
      const isEvent = who === "active" ? today === start : today === exit && own.cause === "death";
      cell.days++;
      cell.cents += own.cents;
      cell.squares += own.cents ** 2;
      cell.events += isEvent ? 1 : 0;
      cell.eventCents += isEvent ? own.cents : 0;
    }
  }
  return cells;
}

test.each([
  ["all", "annuity_start", { causes: ["death"] }],
  ["disabled", "disabled_at", { causes: ["death"] }],
  ["active", "disabled_at", { event: "disability" }],
])("a count day by day agrees, for %s lives", (who, start, options) =>
  fc.assert(
    fc.asyncProperty(lives, spans, async (drawn, span) => {
      const all = drawn.map((own) => (who !== "all" && own.start > own.exit ? { ...own, start: own.exit } : own));
      const { experience } = await counted(fileOf(all, start), {
        years: YEARS,
        days: span && daysAsked(span),
        by: ["tariff"],
        ...options,
      });
      const slow = dayByDay(all, who, span);
      const rows = [...cellsCsv(experience)].join("").trimEnd().split("\n").slice(1);
      expect(rows).toHaveLength(Object.keys(slow).length);
      const wrong = rows.filter((row) => {
        const [sex, born, year, age, duration, exposure, events, tariff, ...amounts] = row.split(",");
        const cell = slow[[sex, born, year, age, duration, tariff].join()];
        const length = year % 4 === 0 ? 366 : 365;
        const wanted = [cell.cents / 100 / length, cell.eventCents / 100, cell.squares / 10_000 / length];
        const areClose = wanted.every((value, n) => Math.abs(amounts[n] - value) <= 1e-8 + 1e-12 * value);
        return exposure !== (cell.days / length).toFixed(8) || Number(events) !== cell.events || !areClose;
      });
      expect(wrong).toEqual([]);
    }),
    { seed: 2004, numRuns: 80 },
  ),
);

test("the same records in any order give the same result", async () => {
  const [header, ...rows] = fileOf([ANCHOR, ...fc.sample(life, { seed: 1, numRuns: 300 })], "annuity_start");
  rows.push("x,,,,,,,", "m,1950-01-01,1940-01-01,,,,1,A", "m,1950-01-01,2000-01-01,,,,1.234,A");
  const resultOf = async (order) => {
    const { experience, records } = await counted([header, ...order], { by: ["tariff"], skipBadRows: true });
    return (
      JSON.stringify([experience, records], (key, value) => (key === "lines" ? undefined : value)) +
      [...cellsCsv(experience)].join("")
    );
  };
  const first = await resultOf(rows);
  await fc.assert(
    fc.asyncProperty(fc.shuffledSubarray(rows, { minLength: rows.length }), async (order) => {
      expect((await resultOf(order)) === first).toBe(true);
    }),
    { seed: 2004, numRuns: 8 },
  );
});

test("sums stay exact past 2^53", () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.oneof(fc.integer({ min: 3e6, max: 4e6 }), fc.nat(1e14)), fc.nat(366))),
      (terms) => {
        const sum = new Ledger();
        const place = sum.open(1);
        for (const [cents, days] of terms) sum.add(place, cents, cents, days);
        expect(sum.total(place)).toBe(
          Number(terms.reduce((total, [cents, days]) => total + BigInt(cents) ** 2n * BigInt(days), 0n)),
        );
      },
    ),
    { seed: 2004 },
  ));

test("parts keep their places when their table grows", () => {
  let places = 0;
  const many = parts(() => places++);
  const all = range(0, 39_999);
  for (const _ of ["new", "known"]) expect(all.filter((n) => many.placeOf(n >> 2, n % 4) !== n)).toEqual([]);
});

test("one cell too many is refused, and a known one is not", () => {
  let places = 0;
  const few = parts(() => places++, 3);
  const cell = 0;
  expect([0, 1, 2, 1].map((group) => few.placeOf(cell, group))).toEqual([0, 1, 2, 1]);
  expect(() => few.placeOf(cell, 3)).toThrow(/more than 3 cells/);
});

test.each([
  [{ start: "2020-07-01" }, /end.*missing/],
  [{ start: "2020-07-01", end: "30.06.2020" }, /ends before it starts/],
  [{ start: "2020-02-30", end: "2021-06-30" }, /not a date/],
  [{ start: "2020-07-01", end: "9999-12-31" }, /at most 150 years/],
  [{ start: "2020-07-01", end: "2021-06-30", years: 2020 }, /take its place/],
])("the span %j is refused", (options, message) => expect(() => daysAsked(options)).toThrow(message));

const OUTSIDE = outside("the count of the French portfolio");
test.skipIf(!OUTSIDE)("the French portfolio gives the days and deaths of R's survival::pyears", async () => {
  const r = gunzipSync(readFileSync(join(OUTSIDE, "experience/french-portfolio.csv.gz")));
  const options = { years: { from: 2000, to: 2009 }, skipBadRows: true };
  const { records, experience } = await countRecords(join(scratch({ r }), "r"), options);
  expect(records.bySex.map(({ days, exposure, events }) => [days, exposure.toFixed(4), events])).toEqual([
    [1_624_711_324, "4447677.8058", 9161],
    [251_161_189, "687559.6857", 808],
  ]);
  expect(records.faults).toMatchObject([{ fault: "an exit before the entry", count: 4 }]);
  expect(experience.warnings.join("\n")).toMatch(/1 January[\s\S]*5009/);
});
