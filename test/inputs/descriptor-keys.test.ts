import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cohortRates, mapBases, mapProjections } from "../../pipeline/actuarial/projection.js";
import { readSettings } from "../../pipeline/inputs/config.js";
import { resolverOf } from "../../pipeline/inputs/resolve.js";
import { InputError } from "../../pipeline/util/errors.js";
import { built, command, csvOf, json, ROOT, scratch } from "../support.js";

const byAge = (from, to, row) => csvOf(Array.from({ length: to - from + 1 }, (_, n) => `${from + n},${row}`));
const folder = scratch({
  "base.csv": `${byAge(0, 69, "0.0123457,0.0112347")}70,1,1\n`,
  "select.csv": `${byAge(0, 69, "0.0103457,0.0102347")}70,1,1\n`,
  "late.csv": `${byAge(20, 69, "0.01,0.01")}70,1,1\n`,
  "years.csv": csvOf(
    [1999, 2000, 2001].flatMap((year, n) =>
      Array.from({ length: 71 }, (_, x) => [x, year, ...(x < 70 ? [`0.01${n}4567`, `0.01${n}2347`] : [1, 1])]),
    ),
    "age,year,male,female",
  ),
  "start.csv": byAge(0, 121, "0.03,0.02"),
  "late-start.csv": byAge(20, 121, "0.03,0.02"),
  "target.csv": byAge(0, 121, "0.01,0.005"),
  "lives.csv": byAge(40, 41, "900000,900000"),
  "shifts.csv": "birth_year,male,female\n1960,1,2\n",
});
const file = (name) => ({ file: join(folder, `${name}.csv`) });
const bu = (name, column?) => ({ file: join(ROOT, `sources/dav1997/${name}.csv`), unit: "permille", column });

/** No value here restates what a built-in table has, so each must show in the result. */
const KEYS = [
  { base: file("base") },
  { selectBase: file("select") },
  { baseByYear: { rates: file("years") } },
  {
    disability: {
      incidence: bu("incidence", "first_order"),
      years: ["year1", "year2"],
      mortality: bu("disabled-mortality"),
      reactivation: bu("reactivation"),
    },
  },
  { tail: { method: "extrapolate", closingAge: 115 } },
  { baseYear: 2002 },
  { trend: { kind: "force", start: file("start"), target: file("target") } },
  { damping: { t1: 12, t2: 13 } },
  { selection: [{ firstYear: 1, lastYear: 2, male: "0.5", female: "0.6" }] },
  { factor: "0.9" },
  { factorByAge: [{ fromAge: 0, toAge: 150, male: "0.8", female: "0.7" }] },
  { margin: { portfolio: file("lives"), direction: "down", confidence: "0.95", error: "0.1" } },
  { basePlaces: 5 },
  { trendLoading: "0.001" },
  { undampedWeight: "0.42" },
  { unisex: { maleShare: "0.4" } },
  { ageShift: { referenceCohort: 1970, interest: "1", window: "2027-2030", cohorts: "1950-1990" } },
  { printedAgeShift: { grundtafel: file("base"), shifts: file("shifts") } },
];

const settingsOf = {
  rates: await readSettings({ interpolation: "rates" }),
  trends: await readSettings({ interpolation: "trends" }),
};
const ids = [...settingsOf.rates.registry.values()]
  .map((entry) => entry.descriptor)
  .filter((d) => d.base || d.from || d.disability)
  .map((d) => d.id);

/** A workbench keeps every table that it makes, so each test takes its own. */
function workbench(interpolation) {
  const settings = settingsOf[interpolation];
  const registry = new Map(settings.registry);
  const { table, warnings } = resolverOf({ ...settings, registry });
  /** Each descriptor on top of the one before. */
  const chain = (from, ...descriptors) => {
    let id = from;
    for (const keys of descriptors) {
      const descriptor = { id: `t${registry.size}`, from: id, ...keys };
      registry.set(descriptor.id, { descriptor, folder, shipped: false, placeOf: (...path) => path.join() });
      id = descriptor.id;
    }
    return table(id, "");
  };
  return { chain, warnings };
}

function refused(error) {
  if (!(error instanceof InputError)) throw error;
}

/** The rates at the ages 0 and 1 of a cohort born after every damping has ended. Two ages keep the test quick. */
const probe = ({ mortality = {} }) =>
  Object.values(mortality).flatMap((rates) => {
    const short = mapProjections(rates, (p) => mapBases(p, (q) => q.slice(0, 2)));
    return ["A", "R"].flatMap((phase) => cohortRates(short, 2020, phase));
  });
const outcome = (table) =>
  JSON.stringify([probe(table), table.disability, table.selection, table.ageShift], (_, value) =>
    typeof value === "bigint" ? value.toString(32) : value,
  );

test("the pairs cover every key of the schema that bears on the rates", () => {
  const others = ["$schema", "id", "title", "shortName", "provenance", "notes", "from", "supply", "balanceYear"];
  // A cap acts only where a factor would be refused: cap.test.ts.
  others.push("cap", "derivation");
  const all = Object.keys(json(ROOT, "schemas/table.schema.json").$defs.descriptor.properties);
  expect([...KEYS.flatMap(Object.keys), ...others].sort()).toEqual(all.sort());
});

describe.each(["rates", "trends"])("interpolating the %s", (interpolation) => {
  const weighted = (id) => /-b(1\d|\d)$/.test(id);

  // The mode bears only on a weight, and B1 to B19 differ in nothing else.
  test.each(ids.filter((id) => interpolation === "rates" || !weighted(id) || id === "dav2004r-b7"))(
    "on %s, each key of a pair takes effect or is refused",
    async (id) => {
      const { chain } = workbench(interpolation);
      const result = (keys) => chain(id, keys).then(outcome, refused);
      const parent = await result({});
      const singles = await Promise.all(KEYS.map(result));
      expect(singles.filter(Boolean).length).toBeGreaterThan(4);
      for (const [a, first] of KEYS.entries()) {
        expect(singles[a] === parent, Object.keys(first).join()).toBe(false);
        for (const [b, second] of KEYS.slice(0, a).entries()) {
          const both = await result({ ...first, ...second });
          const idle = both !== undefined && [singles[a], singles[b]].includes(both);
          expect(idle, Object.keys({ ...first, ...second }).join()).toBe(false);
        }
      }
    },
  );

  test("B7 under any pair of keys is table B under those keys with the weight 0.35", async () => {
    const { chain } = workbench(interpolation);
    for (const [a, first] of KEYS.entries()) {
      for (const second of KEYS.slice(0, a + 1)) {
        const keys = { ...first, ...second };
        const expected = await chain("dav2004r-b", { undampedWeight: "0.35", ...keys }).then(outcome, refused);
        expect(await chain("dav2004r-b7", keys).then(outcome, refused), Object.keys(keys).join()).toBe(expected);
      }
    }
  });

  test("the weight passes through a unisex parent", async () => {
    const { chain } = workbench(interpolation);
    const unisex = { maleShare: "0.4", entryAge: 0 };
    const damping = { t1: 12, t2: 13 };
    const rates = probe(await chain("dav2004r-b7", { unisex }, { damping }));
    expect(rates).toEqual(probe(await chain("dav2004r-b", { damping, undampedWeight: "0.35", unisex })));
    expect(rates).not.toEqual(probe(await chain("dav2004r-b", { damping, unisex })));
  });
});

test("B7 with its own damping restated has B7's value", async () => {
  const descriptors = [{ id: "again", from: "dav2004r-b7", damping: { t1: 5, t2: 10 } }];
  const release = await built([], { descriptors, tables: ["again"], cohorts: 1980, interest: [1], formats: ["csv"] });
  const contract = "--table again --sex female --born 1980 --age 67 --interest 1".split(" ");
  expect((await command(["value", "--release", release, ...contract])).stdout).toContain("24.96258310");
});

const unisex = { maleShare: "0.5" };
const threeSexes = { male: "0.09", female: "0.08", unisex: "0.07" };
test.each([
  ["dav2004r-2nd", [{ factor: threeSexes, unisex }], /value for unisex has no effect/],
  ["dav2004r-2nd", [{ unisex }, { trendLoading: threeSexes }], /value for male has no effect/],
  ["dav2004r-2nd", [{ unisex }, { selection: [{ firstYear: 1, lastYear: 1, ...threeSexes }] }], /has no effect/],
  ["dav1997", [{ factorByAge: [{ fromAge: 0, toAge: 99, factor: "1", unisex: "0.5" }], unisex }], /has no effect/],
  ["dav1997", [{ tail: { method: "close", closingAge: 99 } }], /already closes/],
  [
    "dav2004r-1st",
    [{ base: file("late"), trend: { kind: "force", start: file("late-start") } }, KEYS[0]],
    /starts before/,
  ],
])("%s refuses case %#", async (id, descriptors, message) => {
  const { chain } = workbench("rates");
  await expect(chain(id, ...descriptors)).rejects.toThrow(message);
});

test.each([
  ["dav2004r-2nd", KEYS[0], /select base of dav2004r-2nd is not kept/],
  ["dav2004r-b7", { trend: { kind: "force", start: file("start") } }, /damping of dav2004r-b7 is not kept/],
  ["dav2004r-2nd", { factor: threeSexes }, /value for unisex has no effect/],
  ["dav2004r-b7", { balanceYear: 2011 }, /only a shipped table/],
])("%s warns in case %#", async (id, keys, message) => {
  const { chain, warnings } = workbench("rates");
  await chain(id, keys);
  expect([...warnings]).toEqual([expect.stringMatching(message)]);
});
