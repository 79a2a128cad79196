import { join } from "node:path";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { importTable } from "../../pipeline/api/import.js";
import { decoded } from "../../pipeline/build/checks/witness/text.js";
import { openTables, rates } from "../../pipeline/index.js";
import { openRows } from "../../pipeline/readers/persons/stream.js";
import { command, ROOT, scratch, text } from "../support.js";
import { read, written } from "./samples.js";

const sample = (name) => text(ROOT, "test/readers/cases", name);
const imported = (content, options = {}) => importTable(join(scratch({ "t.csv": content }), "t.csv"), options);
const configOf = (descriptor, files = {}) =>
  join(scratch({ ...files, "c.json": JSON.stringify({ descriptors: [descriptor] }) }), "c.json");

test.each([
  ["attained-age.xml", { entryAge: 60 }, [["male", 60, "0.010", "0.021", "0.032", "0.033", "1"]]],
  [
    "select-in-parts.xml",
    { column: "1", entryAge: 60 },
    [["male", 60, "0.010", "0.020", "0.032", "0.033", "0.034", "1"]],
  ],
  ["by-birth-year.csv", { period: "1951" }, [["male", 70, "0.019", "0.021", "0.023"]]],
  ["by-birth-year.csv", { column: "1951" }, [["male", 70, "0.019", "0.021", "0.023"]]],
  ["late-survivors.csv", { quantity: "l" }, [["male", 2, "0.100000000000", "0.500000000000", "1"]]],
  [
    "eurostat.csv",
    {},
    [
      ["male", 0, "0.00300", "0.00030", "0.00020", "1"],
      ["female", 0, "0.00250", "0.00025", "0.00015", "1"],
    ],
  ],
])("%s with %j", async (name, options, expected) => {
  const numbers = (columns) => columns.map(([sex, ...figures]) => [sex, ...figures.map(Number)]);
  expect(numbers(await read(sample(name), options))).toEqual(numbers(expected));
});

test("a long file's rows come in any order", async () => {
  const [head, ...rows] = sample("sorted-by-age.csv").trim().split("\n");
  for (const order of [rows, ...fc.sample(fc.shuffledSubarray(rows, { minLength: 8 }), { seed: 1, numRuns: 40 })])
    expect(await read(`${[head, ...order].join("\n")}\n`, { period: "2021" })).toEqual([
      ["male", 70, "0.019", "0.021"],
      ["female", 70, "0.009", "0.010"],
    ]);
});

test.each([
  ...["Geburtsjahrgang", "cohort", "birth_year", "YOB", "Geb.-Jahr"].map((head) =>
    sample("by-birth-year.csv").replace("Geburtsjahrgang", head),
  ),
  sample("by-birth-year.csv").replace("Geburtsjahrgang", "Year").replace("Männer", "Männer (cohort 1x1)"),
  "Männer\nJahrgang;70;71;72\n1950;0,02;0,03;0,04\n1951;0,01;0,02;0,03\n",
])("years of birth are no calendar years: %#", async (content) => {
  const config = configOf(
    { id: "own", baseByYear: { rates: { file: "t.csv" } }, tail: { method: "close" } },
    { "t.csv": content },
  );
  await expect(openTables({ config, tables: ["own"] })).rejects.toThrow(/goes by year of birth/);
  expect(await read(content, { period: "1951" })).toHaveLength(1);
});

test("a telling word inside a head is asked about, and an unknown head gets a warning", async () => {
  await expect(read(sample("start-trend.csv"))).rejects.toThrow(/may be yearly improvements.*Anfangstrend/);
  await expect(read(sample("smokers.csv"))).rejects.toThrow(/may be figures of another kind.*Raucheranteil/);
  expect(await read(sample("smokers.csv"), { quantity: "q" })).toHaveLength(2);
  await expect(read("Alter;Anteil der Sterbefälle\n70;0,1\n71;0,1\n")).rejects.toThrow(/may be figures/);
  const notes = async (head, options) => (await imported(`Alter;${head}\n70;0,1\n71;1\n`, options)).notes;
  expect(await notes("Kennzahl")).toEqual([expect.stringMatching(/"Kennzahl" does not say/)]);
  expect([await notes("Kennzahl", { quantity: "q" }), await notes("Männer 2. Ordnung")]).toEqual([[], []]);
});

describe("a pinned descriptor", () => {
  const GERMAN = "Alter;Männer in ‰;Frauen in ‰\n60;12,5;7,5\n61;25,0;15,0\n";
  test.each([
    [
      iconv.encode(GERMAN, "windows-1252"),
      { tail: "close" },
      {
        male: "Männer in ‰",
        unit: "permille",
        decimal: "comma",
        encoding: "windows-1252",
        ageColumn: "Alter",
        quantity: "q",
      },
    ],
    ["Alter;Kennzahl\n60;0,1\n61;1\n", { sex: "female" }, { column: "Kennzahl", sex: "female", quantity: "q" }],
    [sample("sorted-by-age.csv"), { period: "2021", tail: "close" }, { period: "2021", decimal: "point" }],
    [sample("late-survivors.csv"), { quantity: "l" }, { quantity: "l" }],
    [sample("select-in-parts.xml"), { entryAge: 61 }, { entryAge: 61 }],
    [
      written("xlsx", {
        Basis: [
          ["x", "qx", "qy"],
          [60, 0.2, 0.1],
          [61, 1, 1],
        ],
      }),
      {},
      { sheet: "Basis", female: "qy" },
    ],
  ])("builds the rates that import showed: %#", async (content, options, pins) => {
    const { columns, descriptor } = await imported(content, { ...options, descriptor: "own" });
    expect(descriptor.base).toMatchObject(pins);
    const config = configOf(descriptor);
    const out = join(config, "../out");
    const run = await command([
      "build",
      "--config",
      config,
      "--tables",
      "own",
      "--formats",
      "csv",
      "--interest",
      "1",
      "--out",
      out,
    ]);
    expect([run.status, run.stderr]).toEqual([0, expect.not.stringMatching(/taken as|does not say|as you said/)]);
    for (const { sex, firstAge, values } of columns) {
      const built = rates(await openTables({ release: out }), { table: "own", sex });
      expect(built.filter(({ age }) => age >= firstAge).map(({ q }) => Number(q))).toEqual(values.map(Number));
    }
  });

  test("says what to add where the file is no whole base table", async () => {
    const descriptor = "own";
    expect((await imported(GERMAN, { descriptor })).notes.join()).toMatch(/not closed.*tail/);
    await expect(imported("age,q\n60,0.1\n61,1\n", { descriptor })).rejects.toThrow(/which sex/);
    await expect(imported("Alter;Trend\n60;0,02\n61;0,01\n", { descriptor })).rejects.toThrow(
      /"trend".*"column":"Trend"/,
    );
    await expect(imported(GERMAN, { descriptor: "My Table" })).rejects.toThrow(/is no id/);
  });
});

test.each(["utf-8", "UTF-8", "utf8"])("%s names UTF-8, into which Windows-1252 may be mixed", async (encoding) => {
  const mixed = Buffer.concat([iconv.encode("Alter;Männer", "windows-1252"), Buffer.from(" in ‰\n60;500\n61;1000\n")]);
  const { columns } = await imported(mixed, { encoding });
  expect(columns).toEqual([{ sex: "male", firstAge: 60, values: ["0.500", "1.000"] }]);
  expect(await decoded(mixed, encoding)).toMatch(/^Alter;Männer in ‰/);
  expect(await openRows(join(scratch({ in: "sex\nm\n" }), "in"), () => 1, { encoding })).toMatchObject({
    isPlainUtf8: true,
  });
});
