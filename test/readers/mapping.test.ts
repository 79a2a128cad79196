import { existsSync } from "node:fs";
import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { readCells } from "../../pipeline/experience/cell-files/read.js";
import { openTables, study, valueContracts } from "../../pipeline/index.js";
import { parseRows, scratch, text } from "../support.js";

const tables = await openTables({ tables: ["dav2004r-1st"] });
const lines = (...rows) => `${rows.join("\n")}\n`;

/** Values a file. A stop comes back as `stop`, and the saved mapping as `saved`. */
async function valued(content, options = {}, files = {}) {
  const dir = scratch({ in: content, ...files });
  const [out, saveMapping] = [join(dir, "out"), join(dir, "saved")];
  const paths = Object.entries(options).map(([key, v]) => [key, v in files ? join(dir, v) : v]);
  const all = { out, saveMapping, defaults: { table: "dav2004r-1st" }, ...Object.fromEntries(paths) };
  const result = await valueContracts(tables, join(dir, "in"), all).catch(({ message }) => ({ stop: message }));
  const [written, saved] = [out, saveMapping].map((file) => (existsSync(file) ? text(file) : undefined));
  return { ...result, written, saved, dir };
}

const CLEAN = lines(
  "sex,born,age,interest,guarantee,payment,payments_per_year,indexation",
  "male,1960,65,2.75,10,1200.50,12,1.5",
  "female,1958,67,0.9,0,1.25,1,0",
);
const EXPORT = lines(
  "F1;F2;F3;F4;F5;F6;F7;F8;NAME",
  "01;1960;780;0,0275;120;120050;M;15;Ott",
  "2;1958;804;0,009;0;125;j;0;Ott",
);
const columns = {
  sex: { header: "F1", codes: { 1: "male", 2: "female" } },
  born: "F2",
  age: { header: "F3", unit: "months" },
  interest: { header: "F4", unit: "fraction" },
  guarantee: { header: "F5", unit: "months" },
  payment: { header: "F6", unit: "cents" },
  payments_per_year: { header: "F7", codes: { M: 12, J: 1 } },
  indexation: { header: "F8", unit: "permille" },
};
const mapping = { columns, pass: ["NAME"] };

describe("a mapping of contracts", () => {
  test.each([{}, { decimal: "comma", sheet: "Bestand" }])(
    "gives the clean totals and keeps the cells: %j",
    async (more) => {
      const { totals, bad, written } = await valued(EXPORT, { mapping: { ...mapping, ...more } });
      expect([totals, bad]).toEqual([(await valued(CLEAN)).totals, 0]);
      expect(parseRows(written, ";")[0]).toMatchObject({ F1: "01", F4: "0,0275", F6: "120050", F7: "M" });
    },
  );

  test("reads the sheet that it names, with its number cells", async () => {
    const [heads] = EXPORT.split("\n").map((line) => line.split(";"));
    const first = [1, 1960, 780, 0.0275, 120, 120050, "M", 15, "Ott"];
    const book = utils.book_new(utils.aoa_to_sheet([heads, first]), "Vorjahr");
    const rows = [heads, first, [2, 1958, 804, 0.009, 0, 125, "J", 0, "Ott"]];
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), "Bestand");
    const content = write(book, { bookType: "xlsx", type: "buffer" });
    const { totals, bad } = await valued(content, { mapping: { ...mapping, sheet: "Bestand" } });
    expect([totals, bad]).toEqual([(await valued(CLEAN)).totals, 0]);
  });

  test("converts shares, and takes a small rate in percent at its word", async () => {
    const head = "sex,born,age,second_sex,second_born,second_age,payment,interest,second_share";
    const file = (cells) => lines(head, `m,1960,65,f,1962,63,100,${cells}`);
    const units = {
      interest: { header: "interest", unit: "percent" },
      second_share: { header: "second_share", unit: "percent" },
    };
    const { totals, bad } = await valued(file("0.05,60"), { mapping: { columns: units } });
    expect([totals, bad]).toEqual([(await valued(file("0.05%,0.6"))).totals, 0]);
  });

  test.each([
    [";M;", ";Q;", /F7: the code ""Q"" is not in the mapping/],
    ["01;", "7;", /F1: the code ""7""/],
    [";120;", ";126;", /;126;.*F5: ""126"" months are no whole number of years/],
    [";120050;", ";1200 €;", /F6: .* is not in cents/],
  ])("makes %s as %s that row's error", async (from, to, message) => {
    const { bad, written } = await valued(EXPORT.replace(from, to), { mapping });
    expect([bad, written]).toEqual([1, expect.stringMatching(message)]);
  });

  test.each([
    [{ payment: { header: "F6", unit: "months" } }, /columns.payment.unit: "months" is no unit of payment.*cents/],
    [{ guarantee: { header: "F55" } }, /no column "F55".*saveMapping/],
    [{ garantee: "F5" }, /columns.garantee: .*"guarantee"/],
    [{ guarantee: { header: "F5", unit: "month" } }, /Did you mean "months"/],
  ])("refuses %j", async (more, message) =>
    expect((await valued(EXPORT, { mapping: { columns: { ...columns, ...more } } })).stop).toMatch(message),
  );

  test("yields to options", async () => {
    const [content, clean] = [EXPORT.replace("NAME", "Z").replaceAll("Ott", "2"), CLEAN.replace(/2\.75|0\.9/g, "2")];
    const { totals } = await valued(content, { mapping: { columns, pass: ["Z"] }, columns: { interest: "Z" } });
    expect(totals).toEqual((await valued(clean)).totals);
  });

  test("does not hide a new column", async () => {
    const content = EXPORT.replace("NAME", "Garantie neu").replaceAll("Ott", "5");
    expect((await valued(content, { mapping: { columns } })).stop).toMatch(/Garantie neu/);
  });
});

describe("a saved mapping", () => {
  test.each([
    [CLEAN, {}],
    [EXPORT, { mapping }],
    [CLEAN.replace("female", "2").replace("born", "X"), { sexCodes: "2=female", columns: { born: "X" } }],
  ])("gives the same result again", async (content, options) => {
    const first = await valued(content, options);
    const second = await valued(content, { mapping: "m" }, { m: first.saved });
    expect([second.bad, second.totals, second.written]).toEqual([0, first.totals, first.written]);
  });

  test("replaces an earlier one", async () => {
    const { stop, saved } = await valued(CLEAN, {}, { saved: '{ "columns": {} }' });
    expect([stop, saved]).toEqual([undefined, expect.stringContaining('"born": { "header": "born" }')]);
  });

  const persons = [
    "4711;Ott;03.04.1961;1234,56;BF;Rente",
    "4711;Ott;03.04.1961;1234,56;BF;Rente",
    "4712;Li;05.06.1962;99;ZZ;Rente",
  ];
  test.each(["F1;F2;F3;F4;F5;F6", "Nr;Name;Geburtsdatum;Rente;F5;Produkt"])(
    "shows no person under %s",
    async (head) => {
      const { stop, saved } = await valued(lines(head, ...persons));
      expect(stop).toBeDefined();
      for (const name of [...head.split(";"), "BF"]) expect(saved).toContain(`"${name}"`);
      expect(saved).not.toMatch(/471|Ott|Li\b|196|1234|99|ZZ/);
    },
  );

  test("shows no person of a file without a header", async () =>
    expect((await valued(lines(...persons))).saved).not.toMatch(/471|Ott|196|1234/));

  test.each([
    [{ mapping: "m", saveMapping: "m" }, /saveMapping: this is the mapping/],
    [{ mapping: "m", out: "m" }, /out: this is the mapping/],
    [{ saveMapping: "in" }, /is no mapping/],
  ])("replaces no input: %j", async (options, message) => {
    const files = { in: CLEAN, m: '{ "columns": {}, } // mine' };
    const { stop, dir } = await valued(CLEAN, options, files);
    expect([stop, text(dir, "in"), text(dir, "m")]).toEqual([expect.stringMatching(message), files.in, files.m]);
  });
});

describe("a mapping in a study", () => {
  const studied = (content, options = {}) => study(join(scratch({ in: content }), "in"), { years: 2020, ...options });
  const records = (head, male, death, amount) =>
    lines(
      head,
      `${male},1950-01-01,2015-01-01,2020-07-01,${death},${amount}`,
      `${male},1951-01-01,2015-01-01,,,${amount}`,
    );
  const coded = records("A,B,C,D,E,F", 1, 10, 120050);
  const ofRecords = {
    columns: {
      sex: { header: "A", codes: { 1: "male" } },
      born: "B",
      entry: "C",
      exit: "D",
      cause: { header: "E", codes: { 10: "death" } },
      amount: { header: "F", unit: "cents" },
    },
  };

  test("gives the cells of the clean records, and so does the one that it saves", async () => {
    const dir = scratch();
    await studied(records("sex,born,entry,exit,cause,amount", "male", "death", "1200.50"), { out: join(dir, "a") });
    await studied(coded, { mapping: ofRecords, out: join(dir, "b"), saveMapping: join(dir, "m") });
    await studied(coded, { mapping: join(dir, "m"), out: join(dir, "c") });
    expect(text(dir, "b/cells.csv")).toBe(text(dir, "a/cells.csv"));
    expect(text(dir, "c/study.json")).toBe(text(dir, "b/study.json"));
  });

  test("names an unknown code", () =>
    expect(studied(coded.replace(",10,", ",30,"), { mapping: ofRecords })).rejects.toThrow(
      /code "30" under "E": line 2/,
    ));

  test("is offered there, and not by the reader that derive uses", async () => {
    const file = join(scratch({ in: lines("sex,age,exposure,deaths", "m,60,100,1") }), "in");
    const options = { columns: { deaths: "F9" } };
    await expect(study(file, options)).rejects.toThrow(/no column "F9".*saveMapping/);
    await expect(readCells(file, options)).rejects.toThrow(/no column "F9"(?!.*mapping)/is);
  });

  test("reads cells", async () => {
    const ofCells = { sex: { header: "G", codes: { 1: "male" } }, exposure: { header: "M", unit: "months" } };
    const { total } = await studied(lines("G,age,M,deaths", "1,60,1206,1", "1,61,600,2"), {
      mapping: { columns: ofCells },
    });
    expect(total).toEqual({ exposure: 150.5, deaths: 3 });
  });
});
