import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { candidatesOf, readColumns } from "../../pipeline/readers/rates/read.js";
import { InputError } from "../../pipeline/util/errors.js";
import { read, workbook } from "./samples.js";

const lines = (...rows) => `${rows.join("\n")}\n`;
const MEN = ["male", 60, "0.11", "0.22", "0.33", "0.44"];
const WOMEN = ["female", 60, "0.07", "0.14", "0.21", "0.28"];
const DOWN = ["60;0,11;0,07", "61;0,22;0,14", "62;0,33;0,21", "63;0,44;0,28"];
const ACROSS = lines("Alter;60;61;62;63", "Männer;0,11;0,22;0,33;0,44", "Frauen;0,07;0,14;0,21;0,28");
const BESIDE = ["60;0,11;0,07;62;0,33;0,21", "61;0,22;0,14;63;0,44;0,28"];

/** The same cells as a worksheet, with the numbers stored as numbers. */
const asSheet = (text) =>
  workbook({
    A: text
      .trimEnd()
      .split("\n")
      .map((line) => line.split(";").map((cell) => (/^\d+(,\d+)?$/.test(cell) ? [cell.replace(",", ".")] : cell))),
  });
const candidates = (text) => candidatesOf("t.csv", Buffer.from(text), {});

describe.each([
  ["text", (text) => text],
  ["a sheet", asSheet],
])("as %s", (_, saved) => {
  test.each([
    [
      "the sexes under one heading",
      lines(
        ";Geschlecht;",
        ";männlich;weiblich",
        ";q(x);q(x)",
        "2031/33;;",
        ...DOWN.map((row) => row.replace(";", " Jahre;")),
      ),
    ],
    [
      "the same in English",
      lines(";Sex;", ";male;female", ";q(x);q(x)", "2031/33;;", ...DOWN.map((row) => row.replace(";", " years;"))),
    ],
    ["ages across", ACROSS],
    ["ages across, under a title and an empty corner", `Tafel 2031\n${ACROSS.replace("Alter", "")}Stand: 2031\n`],
    [
      "ages across in two blocks",
      lines("Age;60;61", "male;0,11;0,22", "female;0,07;0,14", "Age;62;63", "female;0,21;0,28", "male;0,33;0,44"),
    ],
    [
      "ages across, once for each sex",
      lines("Männer", "x;60;61;62;63", "q;0,11;0,22;0,33;0,44", "Frauen", "x;60;61;62;63", "q;0,07;0,14;0,21;0,28"),
    ],
    ["a block beside", lines("Alter;Männer;Frauen;Alter;Männer;Frauen", ...BESIDE)],
    [
      "a block beside without heads",
      lines("Alter;Männer;Frauen;;;", "60;0,11;0,07;63;0,44;0,28", "61;0,22;0,14;;;", "62;0,33;0,21;;;"),
    ],
    ["a shorter block beside", lines("x;m;w;x;m;w", "60;0,11;0,07;63;0,44;0,28", DOWN[1], DOWN[2])],
    [
      "a block below",
      lines("Alter;Männer;Frauen", DOWN[0], DOWN[1], "Fortsetzung", "Alter;Männer;Frauen", DOWN[2], DOWN[3]),
    ],
    [
      "a block below with the sexes exchanged",
      lines("Alter;Männer;Frauen", DOWN[0], DOWN[1], ";Frauen;Männer", "62;0,21;0,33", "63;0,28;0,44"),
    ],
    [
      "a year that rises with the age",
      lines("Alter;Jahr;Männer;Frauen", ...DOWN.map((row, n) => row.replace(";", `;${2030 + n};`))),
    ],
  ])("%s", async (_, text) => expect(await read(saved(text))).toEqual([MEN, WOMEN]));

  const SELECT = lines(
    "Entry age;1;2;Ultimate;Attained age",
    "60;0,011;0,016;0,021;62",
    "61;0,012;0,017;0,023;63",
    "62;0,013;0,018;0,025;64",
    "63;0,014;0,019;0,027;65",
  );
  const unaged = SELECT.replace(/;[^;]+$/gm, "");
  test.each([
    ["with attained ages", SELECT],
    ["in German", unaged.replace(/.*/, "Eintrittsalter;1. Jahr;2. Jahr;Endtafel")],
    ["in symbols", SELECT.replace(/.*/, "[x];q[x];q[x]+1;qx+2;x+2")],
    ["with an unusual head", SELECT.replace("Entry age", "Beginn")],
    ["with the years as decimals", SELECT.replace(";1;2;", ";1,0;2,0;")],
    [
      "with the ages across",
      lines(
        "Eintrittsalter;60;61;62;63",
        "Jahr 1;0,011;0,012;0,013;0,014",
        "Jahr 2;0,016;0,017;0,018;0,019",
        "Endtafel;0,021;0,023;0,025;0,027",
      ),
    ],
    ["by durations", unaged.replace(/.*/, "age;Duration 0;Duration 1;Durations 2+")],
  ])("a select table %s", async (_, text) => {
    const life = async (entryAge) => (await read(saved(text), { entryAge }))[0].slice(1);
    expect(await life(60)).toEqual([60, "0.011", "0.016", "0.021", "0.023", "0.025", "0.027"]);
    expect(await life(63)).toEqual([63, "0.014", "0.019", "0.027"]);
    await expect(read(saved(text))).rejects.toThrow(/select table. Choose entryAge N \(60 to 63\)/);
  });

  test.each(["Entry age;1;3;Ultimate", "Entry age;1;zwei;Ultimate"])("%s lacks a year, and gives no life", (head) =>
    expect(read(saved(unaged.replace(/.*/, head)), { entryAge: 60 })).rejects.toThrow(/not a select table/),
  );

  test("the columns of a select table have their own ages", async () => {
    expect(await read(saved(SELECT), { column: "1" })).toEqual([[undefined, 60, "0.011", "0.012", "0.013", "0.014"]]);
    for (const text of [SELECT, unaged])
      expect(await read(saved(text), { column: "ultimate" })).toEqual([
        [undefined, 62, "0.021", "0.023", "0.025", "0.027"],
      ]);
    expect((await candidates(SELECT)).slice(0, 3).map(({ ages }) => ages?.value)).toEqual([
      "entry",
      "entry",
      undefined,
    ]);
  });

  test.each([
    ["its head", "Attained age;Duration 0;Duration 1;Durations 2+", "60;0,11;0,12;0,13"],
    ["its symbols", "x;q[x];q[x-1]+1;qx", "60;0,11;0,12;0,13"],
    ["its steps", "age;Duration 0;Duration 1;Durations 2+", "60;0,11;;"],
  ])("a select table by attained age is known by %s", async (_, head, first) => {
    const text = lines(head, first, "61;0,21;0,22;0,23", "62;0,31;0,32;0,33", "63;0,41;0,42;0,43");
    expect(await read(saved(text), { entryAge: 60 })).toEqual([[undefined, 60, "0.11", "0.22", "0.33", "0.43"]]);
  });

  test.each([
    ["years across", lines("Alter;2030;2031", "60;0,11;0,07", "61;0,22;0,14", "62;0,33;0,21")],
    [
      "years across under their name",
      lines(";Jahr;", "Alter;2030;2031", "60;0,11;0,07", "61;0,22;0,14", "62;0,33;0,21"),
    ],
    ["years down and ages across", lines("Year;60;61;62", "2030;0,11;0,22;0,33", "2031;0,07;0,14;0,21")],
  ])("%s are periods", async (_, text) => {
    await expect(read(saved(text))).rejects.toThrow(/period: "2030", "2031"/);
    for (const options of [{ period: "2031" }, { column: "2031" }])
      expect(await read(saved(text), options)).toEqual([[undefined, 60, "0.07", "0.14", "0.21"]]);
  });
});

test("ages across, split at blanks", async () => {
  const text = ACROSS.replaceAll(";", "  ").replace("Männer", "q Männer");
  expect(await read(text)).toEqual([MEN, WOMEN]);
  await expect(read(text.replace("0,22", ""))).rejects.toThrow(/line 2: a cell is missing/);
});

test("a fault in a turned or continued table names its own line", async () => {
  await expect(read(ACROSS.replace("0,14", "o,14"))).rejects.toThrow(/line 3: "o,14" is not a number/);
  await expect(read(ACROSS.slice(0, -6))).rejects.toThrow(/line 3: the file is cut off/);
  await expect(read(lines("x;q;x;q", "60;0,1;63;0,3", "61;0,2;64;0,4"))).rejects.toThrow(/no value for age 62/);
});

test("a long file keeps its periods, however it is sorted, and years of birth are none", async () => {
  const rows = [2030, 2031, 2032].flatMap((year) => [60, 61, 62].map((age) => `${age},${year},f,0.${age}${year}`));
  for (const order of [rows, rows.toSorted()]) {
    const found = await candidates(lines("age,Kalenderjahr,sex,q", ...order));
    expect(found.map(({ period, points }) => `${period} ${points.length}`)).toEqual(["2030 3", "2031 3", "2032 3"]);
  }
  const cohorts = await candidates(lines(";Geburtsjahr;", "Alter;1960;1961", ...DOWN));
  expect(cohorts.map(({ period }) => period)).toEqual([undefined, undefined]);
});

test.each([
  ["1900", "1850", "1800"],
  ["2000", "2000", "2000"],
  ["1900", "1901", "1902"],
  ["12", "11", "10"],
])("%s, %s and %s are lives", async (...lives) => {
  const text = lines("age,male,female", ...lives.map((count, n) => `${60 + n},${2500 - 100 * n},${count}`));
  const columns = readColumns("t.csv", await candidates(text), {}, "count");
  expect(columns.map(({ values }) => values)).toEqual([["2500", "2400", "2300"], lives]);
});

describe("units", () => {
  test.each([
    ["Alter;q je 10.000\n60;125\n61;250\n", "0.0125", "0.0250"],
    ["Sterbewahrscheinlichkeit je 100 000\nAlter;q\n60;125\n61;250\n", "0.00125", "0.00250"],
    ["Probability of death per 100,000\nage,q\n60,125\n61,250\n", "0.00125", "0.00250"],
    ["age,q per 1,000\n60,125\n61,250\n", "0.125", "0.250"],
    ["age,q_per_100k\n60,125\n61,250\n", "0.00125", "0.00250"],
    ["Alter  q je 10.000\n60  125\n61  250\n", "0.0125", "0.0250"],
    ["age,10⁵ q\n60,125\n61,250\n", "0.00125", "0.00250"],
    ["age,q per million\n60,125\n61,250\n", "0.000125", "0.000250"],
    ["Sterbetafel, je 100.000 Lebendgeborene\nAlter;q\n60;0,1\n61;0,2\n", "0.1", "0.2"],
  ])("%j", async (text, ...rates) => expect(await read(text)).toEqual([[undefined, 60, ...rates]]));

  test("--unit says what the file does not, and settles a doubt", async () => {
    expect(await read("age,q\n60,125\n61,250\n", { unit: "per10000" })).toEqual([[undefined, 60, "0.0125", "0.0250"]]);
    const text = "Sterbetafel je 100.000\nAlter;q\n60;0,1\n61;0,2\n";
    await expect(read(text)).rejects.toThrow(/per100000, but no value is above 1/);
    expect(await read(text, { unit: "probability" })).toEqual([[undefined, 60, "0.1", "0.2"]]);
  });
});

test("a stray byte of Windows-1252 spoils no umlaut", async () => {
  const text = Buffer.from(lines("Alter;Männer;Frauen;Bemerkung", ...DOWN).replace("0,07", "0,07;gegl?ttet"));
  text[text.indexOf("?")] = 0xe4;
  expect(await read(text)).toEqual([MEN, WOMEN]);
});

test("a second table below the first is one more candidate", async () => {
  const text = lines("x;qx", "60;0,11", "61;0,22", "62;1", "", "xx;Dxx", "60;812,5", "61;633,1", "62;377,4");
  expect(await read(text, { column: "qx" })).toEqual([[undefined, 60, "0.11", "0.22", "1"]]);
  expect((await candidates(text)).map(({ letter, name }) => `${letter} ${name}`)).toEqual(["B qx", "B7 Dxx"]);
});

describe("the SOA's export", () => {
  const table = (axes, ...rows) =>
    lines(
      "Table # ,1",
      `"Row, Column (if applicable)->id:",${axes}`,
      '"Row, Column (if applicable)->MinScaleValue:",60',
      "",
      ...rows,
    );
  const ultimate = table("Age", "Row\\Column,1", "61,0.1", "62,0.2", "63,1");

  test("an ultimate table", async () =>
    expect(await read(`Table Name:,Invented - Female\n${ultimate}`)).toEqual([["female", 61, "0.1", "0.2", "1"]]));

  test("a select table goes on in its ultimate table", async () => {
    const text = `Table Name:,Invented - Female\n${table("Age,Duration", "Row\\Column,1,2", "60,0.01,0.02", "61,0.03,0.04")}${ultimate}`;
    expect(await read(text, { entryAge: 60 })).toEqual([["female", 60, "0.01", "0.02", "0.2", "1"]]);
    expect(await read(text, { column: "ultimate" })).toEqual([["female", 61, "0.1", "0.2", "1"]]);
  });

  test("its content type is evidence", async () => {
    const [found] = await candidates(`Content Type:,Termination Voluntary\n${ultimate}`);
    expect(found.declared.value).toBe("lapses");
  });

  test("a table by duration is refused", () =>
    expect(read(table("Duration", "Row\\Column,1", "1,0.1", "2,0.2"))).rejects.toThrow(/line 2: .*goes by Duration/));
});

test.each([
  ["across", `${ACROSS}${ACROSS.replace("60;61;62;63", "64;65;66;67")}`],
  ["beside", lines("Alter;Männer;Frauen;Alter;Männer;Frauen", ...BESIDE, "x;q", "60;0,5", "61;1")],
  ["select", lines("Entry age;1;2;Ultimate;Attained age", "60;0,1;0,2;0,3;62", "61;0,2;0,3;0,4;63", "62;0,3;0,4;1;64")],
])("a damaged table (%s) gives candidates or one refusal, and never a crash", (_, sample) => {
  const piece = fc.constantFrom(...";,\n 019".split(""), "", "Alter", "Ultimate", "2030", "Row\\Column");
  const changes = fc.array(fc.tuple(fc.nat(sample.length), fc.nat(12), piece), { minLength: 1, maxLength: 4 });
  return fc.assert(
    fc.asyncProperty(changes, async (edits) => {
      const text = edits.reduce((all, [at, length, put]) => all.slice(0, at) + put + all.slice(at + length), sample);
      const result = await candidates(text).catch((error) => error);
      expect(result).toBeInstanceOf(result instanceof Error ? InputError : Array);
    }),
    { numRuns: 1000, seed: 1 },
  );
});
