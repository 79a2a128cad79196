// A file of tariffs must give what the same terms give as columns of the contracts.
import { join } from "node:path";
import { expect, test } from "vitest";
import { openTariffs, value, valueContracts } from "../../pipeline/index.js";
import { openRows } from "../../pipeline/readers/persons/stream.js";
import { openWorkbook } from "../../pipeline/release/workbook/writer.js";
import { tables } from "../pricing/shipped.js";
import { command, parseRows, scratch, text } from "../support.js";

const TARIFFS = `Tarif;Tafel;Zins;Zillmersatz;Betakosten;Gammakosten;Garantiezeit;reference
R05;dav2004r-1st;2,75;2,5;4;1,5;10;none
R00;dav2004r-b;3,25;2;3;1;;dav2004r-b20
R03;dav2004r-b;2,75;2;3;1;5;
X94;haus-1994;4;4;3;1;;
`;
const HEAD = "id,tariff,sex,born,age,entry_age,annuity_start,payment,payments_per_year,guarantee";
const CONTRACTS = `${HEAD}
1,R05,m,1976,48,30,67,1000,12,
2,R00,f,1950,74,60,65,500,12,
3,R03,m,1960,64,45,65,800,12,
4,R03,m,1960,64,45,65,800,12,0
`;

async function valued(files = {}, options = {}) {
  const dir = scratch({ "in.csv": CONTRACTS, "t.csv": TARIFFS, ...files });
  const paths = { out: join(dir, "out.csv"), tariffs: join(dir, "t.csv") };
  const result = await valueContracts(tables, join(dir, "in.csv"), { ...paths, ...options });
  return { ...result, dir, rows: parseRows(text(dir, "out.csv")) };
}
const cents = (amounts) => amounts.reduce((sum, amount = 0) => sum + Math.round(amount * 100), 0);
const computedIn = (row) => Object.entries(row).slice(Object.keys(row).indexOf("single_premium"));

test("a cell goes before its tariff, and the tariff before a flag, as if its terms were columns", async () => {
  const plain = TARIFFS.replace(/;[^;\n]*$/gm, "");
  const { rows } = await valued({ "t.csv": plain }, { defaults: { interest: 1, guarantee: 20 } });
  const wide = `${HEAD},table,interest,alpha,beta,gamma
1,R05,m,1976,48,30,67,1000,12,10,dav2004r-1st,2.75,2.5,4,1.5
2,R00,f,1950,74,60,65,500,12,20,dav2004r-b,3.25,2,3,1
3,R03,m,1960,64,45,65,800,12,5,dav2004r-b,2.75,2,3,1
4,R03,m,1960,64,45,65,800,12,0,dav2004r-b,2.75,2,3,1
`;
  const asColumns = await valued({ "in.csv": wide }, { tariffs: undefined });
  expect(rows.map(computedIn)).toEqual(asColumns.rows.map(computedIn));
  expect(rows[0]).toMatchObject({ gross_premium: "3802.75", reserve: "80822.92" });
  expect([asColumns.passed, asColumns.tariffs]).toEqual([["id", "tariff"], undefined]);
});

test("each tariff has its own reference, none, or the run's, and the totals add up", async () => {
  const { rows, tariffs, totals, crossCheck } = await valued({}, { reference: { table: "dav2004r-b10" } });
  const terms = { table: "dav2004r-b", alpha: 2, beta: 3, gamma: 1, paymentsPerYear: 12, annuityStart: 65 };
  const topUp = (contract, table) => value(tables, { ...terms, ...contract }, { reference: { table } }).topUp;
  expect(rows.slice(0, 3).map((row) => row.top_up)).toEqual([
    "0.00",
    topUp({ sex: "female", born: 1950, age: 74, entryAge: 60, payment: 500, interest: 3.25 }, "dav2004r-b20"),
    topUp(
      { sex: "male", born: 1960, age: 64, entryAge: 45, payment: 800, interest: 2.75, guarantee: 5 },
      "dav2004r-b10",
    ),
  ]);
  expect(tariffs.map(({ tariff, reference, contracts }) => [tariff, reference, contracts])).toEqual([
    ["R05", "none", 1],
    ["R00", "dav2004r-b20", 1],
    ["R03", "dav2004r-b10", 2],
  ]);
  for (const name of Object.keys(totals))
    expect(cents(tariffs.map((each) => each.totals[name])), name).toBe(cents([totals[name]]));
  expect(crossCheck.lines).toEqual([2, 3, 4, 5]);
});

test("a tariff's reference needs none of the run, and takes part in the run-off", async () => {
  const { rows, totals, runOff } = await valued({}, { reference: { runOff: 2 } });
  expect(rows.map((row) => Number(row.top_up) > 0)).toEqual([false, true, false, false]);
  expect(runOff.years[0].topUp).toBe(totals.topUp);
  const both = await valued({}, { reference: { balanceYear: 2023, runOff: 1 } });
  expect(both.runOff.years.map(({ reference }) => reference)).toEqual(["by tariff", "dav2004r-b20"]);
  expect(both.runOff.years[0].topUp).toBe(both.totals.topUp);
  expect(both.floor).toMatchObject({ contracts: 3, lacking: { rows: 1 } });
});

test("an unknown tariff, or one that cannot be valued, is only the error of its rows", async () => {
  const more = ["R5", "X94", "Y", ""].map((tariff) => `5,${tariff},m,1960,64,45,65,800,12,\n`).join("");
  const { rows, tariffs, dir } = await valued({
    "in.csv": CONTRACTS + more,
    "t.csv": `${TARIFFS}Y;dav2004r-b;1;;;;;b21\n`,
  });
  expect(rows[4].error).toMatch(/tariff: "+R5"+ is no tariff of t\.csv/);
  expect(rows[5].error).toMatch(/haus-1994/);
  expect(text(dir, "out.csv")).toMatch(/t\.csv, line 6, the reference of "+Y/);
  expect(tariffs.filter(({ bad }) => bad).map(({ tariff }) => tariff)).toEqual(["X94", "Y", "(empty)", "(unknown)"]);
});

test.each([
  ["Tarif;Tafel;Zins\nA;dav2004r-b;1\nA;dav2004r-b;2\n", /line 3: the tariff "A" is in line 2 too/],
  ["Tarif;Tafel;Zins\n;dav2004r-b;1\n", /line 2: this row names no tariff/],
  ["Tarif;Tafel;Zins\n", /holds no tariff/],
  ["Tafel;Zins\ndav2004r-b;1\n", /no column "tariff"/],
  ["Tarif;Tafel;Zins\nA;dav2004r-b;0,0275\n", /interest is read in percent/],
  ["Tarif;Tafel;Zins;alpha\nA;dav2004r-b;1;40\n", /line 2, column "alpha": "40" is not a percentage/],
  ["Tarif;Tafel;Zins;Stückkosten\nA;dav2004r-b;1;24\n", /t\.csv, line 1.*\n.*"Stückkosten" has "24" in line 2/],
  ["Tarif;Tafel;Zins;Art\nA;dav2004r-b;1;nachschüssig\n", /"Art" has "nachschüssig"/],
])("a file of tariffs is refused: %j", async (content, message) => {
  await expect(valued({ "t.csv": content })).rejects.toThrow(message);
});

test("an unread column of the contracts is held against the tariff's terms", async () => {
  const files = {
    "in.csv": "tariff,sex,born,age,Art\nA,m,1950,74,vorschüssig\n",
    "t.csv": "tariff,table,interest,arrears\nA,dav2004r-b,1,yes\n",
  };
  await expect(valued(files)).rejects.toThrow(/"Art" has "vorschüssig"/);
});

test("options and a mapping answer for the columns of both files", async () => {
  const { totals } = await valued();
  const files = {
    "in.csv": CONTRACTS.replace("tariff", "TKZ"),
    "t.csv":
      "Tarif;Tafel;Zins;Z;beta;gamma;RGZ;Stückkosten;reference\nR05;dav2004r-1st;2,75;25;4;1,5;10;24;none\nR00;dav2004r-b;3,25;20;3;1;;24;dav2004r-b20\nR03;dav2004r-b;2,75;20;3;1;5;24;\n",
  };
  const mapping = { columns: { alpha: { header: "Z", unit: "permille" } } };
  const saveMapping = join(scratch(), "saved.json");
  const options = { mapping, saveMapping, columns: { tariff: "TKZ" }, pass: ["Stückkosten"] };
  expect((await valued(files, options)).totals).toEqual(totals);
  expect(text(saveMapping)).not.toContain("OPEN");
  expect((await valued(files, { mapping: saveMapping })).totals).toEqual(totals);
  await expect(valued({ "in.csv": files["in.csv"] })).rejects.toThrow(/no column "tariff"/);
});

test("the tariffs may be a sheet of a workbook, and are never written over", async () => {
  const pieces = [];
  const book = openWorkbook((bytes) => pieces.push(Buffer.from(bytes)), "t.xlsx", "");
  for (const name of ["alt", "neu"]) {
    book.addSheet({ name, widths: [] });
    for (const line of TARIFFS.trim().split("\n")) book.addRow(line.split(";"));
  }
  book.finish();
  const files = { "t.csv": Buffer.concat(pieces) };
  const { totals, dir } = await valued();
  expect((await valued(files, { tariffsSheet: "neu" })).totals).toEqual(totals);
  await expect(valued(files)).rejects.toThrow(/Choose one with tariffsSheet/);
  const path = join(dir, "t.csv");
  await expect(valueContracts(tables, join(dir, "in.csv"), { tariffs: path, out: path })).rejects.toThrow(/^out: /);
  expect(text(path)).toBe(TARIFFS);
});

test("one contract of a tariff is valued as its row is", async () => {
  const { dir, rows } = await valued();
  const tariffs = await openTariffs(join(dir, "t.csv"));
  const contract = {
    sex: "male",
    born: 1976,
    age: 48,
    entryAge: 30,
    annuityStart: 67,
    payment: 1000,
    paymentsPerYear: 12,
  };
  const reference = { table: "dav2004r-b20" };
  expect(value(tables, { ...contract, interest: 1 }, { tariffs, tariff: "R05", reference })).toMatchObject({
    reserve: "80822.92",
    topUp: "0.00",
    warnings: ['interest is not used: the tariff "R05" goes first, with 2.75.'],
  });
  expect(() => value(tables, contract, { tariffs, tariff: "R99" })).toThrow(/"R99" is no tariff/);
  const flags = "--sex f --born 1950 --age 74 --entry-age 60 --annuity-start 65 --payment 500 --payments-per-year 12";
  const { stdout } = await command(`value --tariffs t.csv --tariff R00 ${flags} --explain --json`.split(" "), {
    cwd: dir,
  });
  expect(JSON.parse(stdout)).toMatchObject({ topUp: rows[1].top_up, explanation: { isExplained: true } });
});

test("a file with rows of BU says that the actives' mortality is a stand-in", async () => {
  const files = { "in.csv": "sex,age,entry_age,end_age,disabled_at\nm,40,30,65,\nm,40,,65,38\n" };
  const { warnings } = await valued(files, { tariffs: undefined, defaults: { table: "dav1997", interest: 1 } });
  expect(warnings).toMatchObject([{ lines: [2], message: expect.stringMatching(/stand-in.*DAV 1994 T/) }]);
});

test("a workbook has the totals and the terms of each tariff", async () => {
  const { dir, tariffs } = await valued();
  const out = join(dir, "out.xlsx");
  await valueContracts(tables, join(dir, "in.csv"), { out, tariffs: join(dir, "t.csv") });
  const linesOf = async (sheet, head) => {
    const stream = await openRows(out, (cells) => Number(cells[0] === head), { sheet, keepsTotals: true });
    return stream.sample.map(({ cells }) => cells);
  };
  const totals = await linesOf("Totals", "tariff");
  for (const { tariff, totals: own } of tariffs)
    expect(totals.find(([name]) => name === tariff).map(Number)).toContain(Number(own.reserve));
  expect((await linesOf("Basis", "Run")).flat().join()).toMatch(
    /R05,table dav2004r-1st, interest 2.75, .*reference none/,
  );
});

test("passing a column of the contracts never drops the tariffs' term of the same name", async () => {
  const withColumn = (head) => ({ "in.csv": CONTRACTS.replace("guarantee", head) });
  for (const head of ["reference", "Garantiezeit"])
    await expect(valued(withColumn(head), { pass: [head] })).rejects.toThrow(`both files have a column "${head}"`);
  const { totals } = await valued(withColumn("Garantiezeit_alt"), { pass: ["Garantiezeit_alt"] });
  expect(Number(totals.topUp)).toBeGreaterThan(0);
});

test("the tariffs' reference may be named by an option or by a mapping, and a saved mapping keeps it", async () => {
  const files = { "t.csv": TARIFFS.replace("reference", "Reservierungstafel") };
  const [columns, saveMapping] = [{ reference: "Reservierungstafel" }, join(scratch(), "saved.json")];
  const { totals } = await valued();
  for (const options of [{ columns }, { mapping: { columns } }, { columns, saveMapping }, { mapping: saveMapping }])
    expect((await valued(files, options)).totals).toEqual(totals);
});
