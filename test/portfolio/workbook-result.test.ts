import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { read, utils, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import { openTables, valueContracts } from "../../pipeline/index.js";
import { built, command, expectRefusal, parseRows, SMALL, scratch, text } from "../support.js";

const tables = await openTables({ tables: ["dav2004r-b", "dav2004r-b20"] });
const options = { defaults: { table: "dav2004r-b", interest: "2.75" }, reference: { balanceYear: 2024 } };
const CONTRACTS = `Nummer;Geschlecht;Geburtsjahr;Eintrittsalter;Rentenbeginn;Rente
007;m;1975;30;65;12.000,50
=1+1;w;1940;65;65;6.000,00
12;x;1940;65;65;viel
`;

const bookAt = (...path) => read(readFileSync(join(...path)), { cellNF: true });
const gridOf = (book, sheet, raw = true) => utils.sheet_to_json<unknown[]>(book.Sheets[sheet], { header: 1, raw });
const valued = (dir, file, out, more = {}) =>
  valueContracts(tables, join(dir, file), { ...options, ...more, out: join(dir, out) });

test("the rows have the digits of the CSV result as numbers, and the user's text as text", async () => {
  const dir = scratch({ "in.csv": CONTRACTS });
  const summary = await valued(dir, "in.csv", "out.csv");
  expect(await valued(dir, "in.csv", "out.XLSX")).toEqual(summary);
  const book = bookAt(dir, "out.XLSX");
  expect(book.SheetNames).toEqual(["Contracts", "Totals", "Basis"]);
  const [header, ...rows] = gridOf(book, "Contracts");
  expect(rows.map((row) => row.slice(0, 6))).toEqual([
    ["007", "m", 1975, 30, 65, 12000.5],
    ["=1+1", "w", 1940, 65, 65, 6000],
    ["12", "x", 1940, 65, 65, "viel"],
  ]);
  const csv = parseRows(text(dir, "out.csv"), ";");
  const shown = gridOf(book, "Contracts", false);
  for (const name of ["single_premium", "reserve", "top_up"]) {
    expect(rows[0][header.indexOf(name)]).toBeTypeOf("number");
    expect(shown[1][header.indexOf(name)]).toBe(csv[0][name].replace(",", "."));
  }
  expect(rows[2][header.indexOf("error")]).toContain("is not a number");

  const totals = gridOf(book, "Totals");
  expect(totals).toContainEqual(["top_up", Number(summary.totals.topUp)]);
  expect(totals).toContainEqual(["not valued, and left out of the totals", 1]);
  expect(gridOf(book, "Basis")).toEqual(
    expect.arrayContaining([
      ["dav2004r-b, select, 2.75 %", "2 contracts"],
      ["reference table", "dav2004r-b20"],
      ["Table dav2004r-b20"],
      ["marks", "derived"],
      ["interest", "2.75"],
      ["Rente", "read as payment: the amount of each payment, not of a year"],
      ["Nummer", "passed through"],
    ]),
  );
});

test("the totals say what they lack, and a group's name stays text", async () => {
  const dir = scratch({ "in.csv": CONTRACTS.replace("007", "1.10") });
  const { groups } = await valued(dir, "in.csv", "out.xlsx", { by: ["Nummer", "Geschlecht"] });
  const rows = gridOf(bookAt(dir, "out.xlsx"), "Totals");
  const below = (heading) => rows.slice(rows.findIndex(([cell]) => cell === heading) + 1);
  expect(below("Summary: totals: lacking: top_up: reasons")[1]).toEqual([1, "4", expect.stringContaining("viel")]);
  const [head, first, second] = below("Groups");
  expect(first.slice(0, 4)).toEqual(["1.10", "m", 1, 0]);
  expect(first[head.indexOf("top_up")]).toBe(Number(groups[0].totals.topUp));
  expect(second[head.indexOf("rows that top_up lacks")]).toBe(1);
});

test("a workbook's numbers stay numbers, and the result can be valued again", async () => {
  const sheet = utils.aoa_to_sheet([
    ["id", "padded", "note", "sex", "born", "annuity_start"],
    ["12", { t: "n", v: 7, z: "000" }, 1.234, "male", 1950, 65],
    [12, { t: "n", v: 123, z: "000" }, " a\n_x000D_<&", "female", 1940, 65],
  ]);
  const dir = scratch({ "in.xlsx": write(utils.book_new(sheet, "Bestand"), { type: "buffer" }) });
  const first = await valued(dir, "in.xlsx", "one.xlsx");
  expect(first.bad).toBe(0);
  expect((await valued(dir, "one.xlsx", "two.xlsx")).totals).toEqual(first.totals);
  const own = (file) => gridOf(bookAt(dir, file), "Contracts").map((row) => row.slice(0, 6));
  expect(own("one.xlsx")[1]).toEqual(["12", "007", 1.234, "male", 1950, 65]);
  expect(own("one.xlsx")[2].slice(0, 2)).toEqual([12, 123]);
  expect(own("two.xlsx")).toEqual(own("one.xlsx"));
});

test("the command names the release, and a refusal leaves the earlier workbook", async () => {
  const release = await built(SMALL);
  const contracts = "id,sex,born,age\nA,male,1965,65\n";
  const dir = scratch({ "in.csv": contracts, "long.csv": `${contracts}${"x".repeat(32_768)},male,1965,65\n` });
  const flags = ["--release", release, "--table", "dav2004r-1st", "--interest", "2.75", "--out", "out.xlsx"];
  const run = (file) => command(["value", "--contracts", file, ...flags], { cwd: dir });
  expect((await run("in.csv")).status).toBe(0);
  const before = readFileSync(join(dir, "out.xlsx"));
  const fingerprint = gridOf(bookAt(dir, "out.xlsx"), "Basis").find(([label]) => label === "release fingerprint")[1];
  expect((await command(["verify", release, "--expect", fingerprint])).status).toBe(0);
  expectRefusal(await run("long.csv"), /cell A3 .* Write the result as CSV/);
  expect(readFileSync(join(dir, "out.xlsx")).equals(before)).toBe(true);
  expect(readdirSync(dir).sort()).toEqual(["in.csv", "long.csv", "out.xlsx"]);
});

test("the basis says where a mapping converted a column", async () => {
  const dir = scratch({ "in.csv": CONTRACTS.replace(/[.,]/g, "") });
  await valued(dir, "in.csv", "out.xlsx", { mapping: { columns: { payment: { header: "Rente", unit: "cents" } } } });
  const said = "read as payment: the amount of each payment, not of a year; converted from cents";
  expect(gridOf(bookAt(dir, "out.xlsx"), "Basis")).toContainEqual(["Rente", said]);
});
