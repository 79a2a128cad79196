import { join } from "node:path";
import { expect, test } from "vitest";
import { openTables, value, valueContracts } from "../../pipeline/index.js";
import { built, command, scratch, text } from "../support.js";

const CONTRACT = { table: "dav2004r-b", sex: "male", born: 1940, annuityStart: 65, interest: "2.75" };
const FLAGS =
  "value --table dav2004r-b --sex male --born 1940 --annuity-start 65 --interest 2.75 --balance-year 2011 --json";
const open = (interpolation) =>
  openTables({ tables: ["dav2004r-b", "dav2004r-b6", "dav2004r-b7", "dav2004r-b20"], interpolation });
const on = { rates: await open("rates"), trends: await open("trends") };

test.each([
  ["rates", "rates"],
  ["trends", "trends"],
  ["reserves", "rates"],
  ["rates", "trends"],
  ["trends", "rates"],
  ["reserves", "trends"],
])("a balance year on the %s, with tables opened on the %s, gives what the flags give", async (interpolate, opened) => {
  const values = value(on[opened], CONTRACT, { reference: { balanceYear: 2011, interpolate } });
  expect(values).toEqual(JSON.parse((await command(`${FLAGS} --interpolate ${interpolate}`.split(" "))).stdout));
});

const release = await built("--tables dav2004r-1st --cohorts 1940 --interest 2.75 --formats csv".split(" "));

test("a release refuses the interpolation that it was not built with", async () => {
  const tables = await openTables({ release });
  expect(() => value(tables, CONTRACT, { reference: { balanceYear: 2011, interpolate: "trends" } })).toThrow(
    "interpolated on the rates",
  );
});

/** Overwrites every value inside an object. */
function spoil(thing) {
  for (const [key, inner] of Object.entries(thing)) {
    if (inner && typeof inner === "object") spoil(inner);
    else thing[key] = typeof inner === "bigint" ? 7n : 7;
  }
}

test.each([
  ["computed tables", { tables: ["dav2004r-1st"] }],
  ["a release", { release }],
])("what is handed out by %s belongs to the caller", async (_, options) => {
  const [tables, untouched] = [await openTables(options), await openTables(options)];
  const table = "dav2004r-1st";
  const key = (kind, sex, interest) => ({ table, kind, sex, cohort: 1940, interest });
  const handedOut = (from) => [
    from.tables,
    from.table(table),
    from.read(key("rates", "male")),
    from.read(key("commutation", "male", "2.75")),
  ];
  const first = handedOut(tables);
  tables.read(key("commutation", "female", "2.75"));
  expect(first).toEqual(handedOut(untouched));
  spoil(first);
  expect(handedOut(tables)).toEqual(handedOut(untouched));
  const contract = { ...CONTRACT, table, age: 70 };
  expect(value(tables, contract)).toEqual(value(untouched, contract));
});

test("a file of contracts gives what the command gives", async () => {
  const cwd = scratch({ "in.csv": "id,payment\nA,1200\n" });
  const { stdout } = await command(`${FLAGS} --contracts in.csv --out a.csv`.split(" "), { cwd });
  const options = { out: join(cwd, "b.csv"), defaults: CONTRACT, reference: { balanceYear: 2011 } };
  expect(await valueContracts(on.rates, join(cwd, "in.csv"), options)).toEqual(JSON.parse(stdout));
  expect(text(cwd, "b.csv")).toBe(text(cwd, "a.csv"));
});
