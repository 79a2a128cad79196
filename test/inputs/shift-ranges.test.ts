import { join } from "node:path";
import { expect, test } from "vitest";
import { build, diff, explain, openTables, value, verify } from "../../pipeline/index.js";
import { shiftRangesOf } from "../../pipeline/inputs/shift-ranges.js";
import { edit, reseal, scratch } from "../support.js";

const rangesOf = (text, sex = "male") =>
  shiftRangesOf(
    "s.csv",
    text.split("|").map((row, n) => ({ line: n + 1, cells: row.split(";") })),
    sex,
  ).ranges.map(({ from, to, shift }) => [from, to, shift]);

test.each([
  "Geburtsjahr;Männer;Frauen|bis 1910;+2;5|1911 – 1999;±0;5|ab 2000;−1;5",
  "Jahrgang;w;m|2000 und später;5;-1|1911 bis 1999;5;0|vor 1911;5;2",
  "von;bis;Frauen;Männer|;1910;5;2|1911;1999;5;0|2000;;5;-1",
  "Frauen;;;Männer;;|von;bis;h;von;bis;h|1900;2000;5;bis;1910;2|;;;1911;1999;0|;;;ab;2000;-1",
  "Verschiebung;Männer;Frauen|3;;bis 1900|2;<=1910;1901-1950|0;1911-1999;ab 1951|-1;2000+;",
  "Geschlecht;Jahrgang;Verschiebung|w;ab 1900;5|m;bis 1910;2|m;1911-1999;0|m;> 1999;-1",
])("reads %s", (text) =>
  expect(rangesOf(text)).toEqual([
    [-Infinity, 1910, 2],
    [1911, 1999, 0],
    [2000, Infinity, -1],
  ]),
);

test.each([
  ["Jahr;Männer|1930;1|1932;0", /line 3: birth year 1931 has no shift/],
  ["Jahr;Männer|ab 1930;1|1932;0", /line 3: these years overlap/],
  ["Jahr;Männer|193O;1|1931;0", /line 2: "193O" is not a year/],
  ["Jahr;Männer|1930;1|1931;0,5", /line 3: "0,5" is not a shift/],
  ["Jahr;Männer|1935-1930;1", /from an earlier year/],
  ["Jahr;Frauen|1930;1", /not clear/],
  ["Nr;Jahr;h|1;1930;1", /not clear/],
])("refuses %s", (text, message) => expect(() => rangesOf(text)).toThrow(message));

test("a Grundtafel without a trend is valued, built, verified, explained and compared", async () => {
  const file = { file: "g.csv" };
  const dir = scratch({
    "g.csv": "Alter;Männer;Frauen\n90;0,10;0,08\n91;0,12;0,10\n92;0,15;0,12\n93;0,20;0,16\n94;0,30;0,25\n95;1;1\n",
    "s.csv": "Männer;;;Frauen;;\nvon;bis;h;von;bis;h\n;1931;1;;1930;1\n1932;1932;0;1931;1933;0\n1933;;-1;1934;;-1\n",
    "c.json": JSON.stringify({
      descriptors: [{ id: "alt", base: file, printedAgeShift: { grundtafel: file, shifts: { file: "s.csv" } } }],
    }),
  });
  const options = { config: join(dir, "c.json"), tables: ["alt"] };
  const contract = { table: "alt", basis: "age-shift", sex: "male", age: 91, interest: "0" };
  const tables = await openTables(options);
  // 1 + 0.9 + 0.9 · 0.88 + …, from age 90 of the Grundtafel.
  expect(value(tables, { ...contract, born: 1933 }).singlePremium).toBe("4.28075200");
  expect(() => value(tables, contract)).toThrow(/goes by year of birth/);

  const [old, now] = [join(dir, "old"), join(dir, "now")];
  expect((await build({ ...options, formats: ["csv"], out: old })).published).toBe(true);
  const explained = await explain(join(old, "tables/alt/age-shift.csv"), { born: 1950, column: "male" });
  expect(JSON.stringify(explained)).toMatch(/s\.csv/);
  edit(join(dir, "s.csv"), "1932;0", "1932;1");
  await build({ ...options, formats: ["csv"], out: now });
  expect(JSON.stringify(await diff(old, now))).toContain("birth_year 1932 last_year 1932");

  edit(join(old, "inputs/alt/printedAgeShift-shifts.csv"), "1933,,-1", "1933,,-2");
  reseal(old);
  expect(JSON.stringify((await verify(old)).checks.filter(({ failed }) => failed > 0))).toContain("age-shift.csv");
});
