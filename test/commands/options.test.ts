import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { flagSpelling, flagsOf } from "../../pipeline/commands/flags.js";
import { STUDY_FLAGS, VALUE_FLAGS } from "../../pipeline/commands/options.js";
import * as library from "../../pipeline/index.js";
import { optionName } from "../../pipeline/util/option-names.js";
import { command, expectRefusal, scratch } from "../support.js";

const EXPORTS = { ...library };
const { InputError } = library;
const table = "destatis2003-05";
const tables = await library.openTables({ tables: [table] });
const contract = { table, sex: "male", age: 65, interest: 2 };
const out = join(scratch(), "out");

/** Each function with its options as the last argument, and a value of the wrong type for each kind that it takes. */
const CALLS = {
  build: [(o) => library.build({ out, ...o }), { tables: table, decimals: "8", supply: { dav1994t: 1 }, progress: 1 }],
  derive: [(o) => library.derive("recipe.json", o), { out: 1, supply: ["a"] }],
  diff: [(o) => library.diff(out, out, o), { tables: [1, 2], tolerance: {}, onChange: "log" }],
  explain: [(o) => library.explain("a.csv", o), { age: 65.5, column: 1 }],
  importTable: [(o) => library.importTable("a.csv", o), { closingAge: "110", unit: 1000 }],
  init: [(o) => library.init(out, o), { ci: false }],
  jobs: [(o) => library.jobs(out, { site: "site.json", out, ...o }), { site: {}, out: 1, expect: null }],
  listTables: [(o) => library.listTables(o), { config: {}, interpolation: "reserves" }],
  openTables: [(o) => library.openTables(o), { release: 1, supply: new Map() }],
  openTariffs: [(o) => library.openTariffs("a.csv", o), { pass: "Name", columns: "a=b" }],
  rates: [(o) => library.rates(tables, { table, sex: "male", ...o }), { table: 1, phase: "B" }],
  study: [(o) => library.study("a.csv", o), { skipBadRows: "no", by: "Tarif", years: true, sexCodes: [] }],
  value: [(o) => library.value(tables, contract, o), { reserves: "no", balanceYear: "2024", reference: table }],
  valueContracts: [(o) => library.valueContracts(tables, "a.csv", { out, ...o }), { columns: "a=b", defaults: 1 }],
  verify: [(o) => library.verify(out, o), { expect: null, progress: true }],
};
const WITHOUT_OPTIONS = ["CheckFailed", "InputError", "audit", "example", "junitReport", "markdownSummary"];

async function refusalOf(call) {
  const error = await (async () => call())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error;
}

test("the cases below cover every function of the library", () =>
  expect(
    Object.keys(library)
      .filter((name) => typeof EXPORTS[name] === "function")
      .sort(),
  ).toEqual([...Object.keys(CALLS), ...WITHOUT_OPTIONS].sort()));

describe.each(Object.entries(CALLS))("%s", (_, [call, wrong]) => {
  test("refuses an unknown key", async () =>
    expect((await refusalOf(() => call({ expected: "x" }))).message).toMatch(/^expected: this key is unknown/));

  test.each(Object.entries(wrong))("refuses %s of the wrong type", async (key, value) =>
    expect((await refusalOf(() => call({ [key]: value }))).place).toBe(key),
  );
});

test.each([
  ["value", { reference: { table, runoff: 3 } }, "reference.runoff"],
  ["value", { reference: { table, runOff: "3" } }, "reference.runOff"],
  ["valueContracts", { reference: { tabel: table } }, "reference.tabel"],
  ["valueContracts", { defaults: { intrest: 2 } }, "defaults.intrest"],
  ["study", { years: { from: 2015, to: 2024, step: 2 } }, "years.step"],
])("%s looks into %j", async (name, options, place) =>
  expect((await refusalOf(() => CALLS[name][0](options))).place).toBe(place),
);

test.each(["derive", "diff", "example", "explain", "importTable", "init", "study", "value", "verify"])(
  "%s refuses a number as its first argument",
  (name) => refusalOf(() => EXPORTS[name](1, name === "value" ? contract : undefined)),
);

test("null leaves an option out", () =>
  expect(library.value(tables, contract, { reserves: null, reference: null })).toEqual(
    library.value(tables, contract),
  ));

test.each([
  [
    "study a.csv --out study --table destatis2003-05 --event disability",
    () => library.study("a.csv", { tables: [table], event: "disability" }),
    /--table: destatis2003-05 has no rates of disability/,
    /^tables: destatis2003-05 has no rates of disability/,
  ],
  [
    "value --reference-interest 1",
    () => library.value(tables, contract, { reference: { interest: "1" } }),
    /--reference-interest: this needs --reference or --balance-year/,
    /^reference.interest: this needs reference.table or reference.balanceYear/,
  ],
])("%s names the flag, and the library the key", async (words, call, flag, key) => {
  expectRefusal(await command(words.split(" "), { cwd: scratch() }), flag);
  expect((await refusalOf(call)).message).toMatch(key);
});

test.each([
  [STUDY_FLAGS, "dateOrder", "dmy", "--date-order dmy", 'dateOrder: "dmy"'],
  [STUDY_FLAGS, "columns", { born: "Geb Dat" }, '--column "born=Geb Dat"', 'columns: { born: "Geb Dat" }'],
  [VALUE_FLAGS, "pass", ["a", "b"], "--pass a --pass b", 'pass: ["a","b"]'],
])("a remedy gives a value as it is typed: %#", (flags, key, value, typed, written) =>
  expect([flagSpelling(flagsOf(flags))(key, value), optionName(key, value)]).toEqual([typed, written]),
);
