import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CFB } from "@e965/xlsx";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { dateOfSerial } from "../../pipeline/readers/formats/workbook/cells.js";
import { sheetsOf } from "../../pipeline/readers/formats/workbook/sheets.js";
import { InputError } from "../../pipeline/util/errors.js";
import { built, invented, outside, ROOT, rows } from "../support.js";
import { read, workbook, written } from "./samples.js";

const sample = (name) => readFileSync(join(ROOT, "test/readers/workbooks", name));

describe.each(["xls", "ods"])("an .%s that LibreOffice saved", (kind) => {
  const bytes = sample(`libreoffice.${kind}`);
  test.each([
    ["Plain", ["male", 60, "0.012345", "0.3", "0.3", "0.0000001", "1"]],
    ["Percent", [undefined, 60, "0.005", "0.0125", "0.0125"]],
    ["Sign", [undefined, 60, "0.005", "0.01234", "0.001234"]],
  ])("gives the sheet %s", async (sheet, column) => expect(await read(bytes, { sheet })).toEqual([column]));

  test.each([
    ["Error", /row 4: "#DIV\/0!" is not a number/],
    ["Date", /row 4: "the date 2023-03-15"/],
  ])("refuses the sheet %s", (sheet, message) => expect(read(bytes, { sheet })).rejects.toThrow(message));

  test("is refused when cut off", () => expect(read(bytes.subarray(0, 5000))).rejects.toThrow(/damaged or cut off/));
});

describe("ods", () => {
  const ods = (cells, manifest = "") =>
    zipSync({
      "META-INF/manifest.xml": strToU8(
        `<manifest:manifest><manifest:file-entry manifest:full-path="/" manifest:media-type="application/vnd.oasis.opendocument.spreadsheet"/>${manifest}</manifest:manifest>`,
      ),
      "content.xml": strToU8(
        `<office:document-content><office:body><office:spreadsheet><table:table table:name="A">${cells}</table:table></office:spreadsheet></office:body></office:document-content>`,
      ),
    });
  const row = (cells, times = 1) => `<table:table-row table:number-rows-repeated="${times}">${cells}</table:table-row>`;
  const number = (value, more = "", type = "float") =>
    `<table:table-cell office:value-type="${type}" office:value="${value}" ${more}/>`;
  const shown = (words, more = 'office:value-type="string"') =>
    `<table:table-cell ${more}><text:p>${words}</text:p></table:table-cell>`;
  const across = (times) => `table:number-columns-repeated="${times}"`;
  const table = (last) => row(shown("age") + shown("q")) + row(number(60) + number(0.1)) + row(number(61) + last);

  test("empty repeats are passed over, and cells without shown text are kept", async () => {
    const empty = row(`<table:table-cell ${across(16_384)}/>`, 100_000);
    const bytes = ods(
      table(number(0.2, "", "percentage")) + empty + row(`<table:table-cell ${across(999)}/>${shown("x")}`),
    );
    expect(sheetsOf("t", Buffer.from(bytes))[0].rows.slice(2)).toMatchObject([
      { line: 3, cells: [{ text: "61" }, { text: "20%" }] },
      { line: 100_004, cells: [{ column: 999, text: "x" }] },
    ]);
  });

  test.each([
    ["a sheet filled to its edge", ods(row(number(1, across(16_384)), 1_048_576)), /only repeat their neighbour/],
    ["an error stored as 0", ods(table(shown("Err:502", 'office:value-type="float" office:value="0"'))), /"Err:502"/],
    ["a formula without a result", ods(table('<table:table-cell table:formula="of:=1/2"/>')), /without a saved result/],
    ["a cell that SheetJS would pass over", ods(table(shown("0.2", "office:value-type='string'"))), /save it anew/],
    ["a password", ods("", "<manifest:encryption-data/>"), /has a password/],
  ])("%s is refused", (_, bytes, message) => expect(read(bytes)).rejects.toThrow(message));
});

test("a wrong CRC-32 is refused", () => expect(read(sample("damaged.xlsx"))).rejects.toThrow(/CRC-32 .* is wrong/));

test("a far-off cell adds one row", async () => {
  expect(sheetsOf("t", sample("far-cell.xlsx"))[0].rows).toHaveLength(32);
  expect((await read(sample("far-cell.xlsx")))[1].slice(0, 5)).toEqual([
    "female",
    60,
    "0.0063",
    "0.006993",
    "0.007762",
  ]);
});

test("an encrypted xlsx is refused", async () => {
  const container = CFB.utils.cfb_new();
  for (const name of ["/EncryptedPackage", "/EncryptionInfo"]) CFB.utils.cfb_add(container, name, Buffer.alloc(64));
  await expect(read(Buffer.from(CFB.write(container, { type: "buffer" })))).rejects.toThrow(/has a password/);
});

test("a number cell that holds no number is not cut short", () =>
  expect(
    read(
      workbook({
        A: [
          ["age", "q"],
          [[60], ["0.1"]],
          [[61], ["0.2x"]],
        ],
      }),
    ),
  ).rejects.toThrow(/"0.2x" is not a number/));

test("settings above a table and rows of zeros below it are no part of it", async () => {
  const bytes = written("xlsx", {
    A: [
      ["Eintrittsalter", 60],
      ["Aufschubdauer", 0],
      ["x", "q"],
      [60, 0.5],
      [61, 1],
      [0, 0],
      [0, 0],
    ],
  });
  expect(await read(bytes)).toEqual([[undefined, 60, "0.5", "1"]]);
});

test.each([
  [1, false, "1900-01-01"],
  [60, false, undefined],
  [61, false, "1900-03-01"],
  [39_268, false, "2007-07-05"],
  [37_806, true, "2007-07-05"],
  [39_268.5, false, "2007-07-05 12:00:00"],
  [0, false, undefined],
])("day %s (1904: %s) is %s", (serial, is1904, date) => expect(dateOfSerial(serial, is1904)).toBe(date));

test.each(["far-cell.xlsx", "libreoffice.ods"])("one changed byte in %s is refused or changes nothing", (name) => {
  const bytes = sample(name);
  const whole = sheetsOf("t", bytes);
  fc.assert(
    fc.property(fc.integer({ min: 4, max: bytes.length - 1 }), fc.nat(255), (position, byte) => {
      try {
        expect(sheetsOf("t", Buffer.from(bytes).fill(byte, position, position + 1))).toEqual(whole);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
  );
});

test("an xls on which SheetJS runs out of memory is refused", () =>
  expect(read(sample("libreoffice.xls").fill(163, 3868, 3869))).rejects.toThrow(/damaged/));

describe("--supply dav2004r-bestand", () => {
  const carried = async (file, files = {}) => {
    const flags = "--tables dav2004r-b --cohorts 1960 --formats csv --supply".split(" ");
    const out = await built([...flags, `dav2004r-bestand=${file}`], undefined, files);
    return ["base", "selectBase"].map((name) =>
      rows(out, `inputs/dav2004r-b/${name}.csv`).map(({ male, female }) => [Number(male), Number(female)]),
    );
  };

  test("finds its columns in the layout of the DAV's workbook by their headers", async () => {
    const rates = invented(121).map(([, ...both]) => both.map((q) => Math.min(Number(q), 0.5)));
    const halves = rates.map((both) => both.map((q) => q / 2));
    const twice = (...words) => words.flatMap((word) => [word, word]);
    const Basistafeln = [
      ["", ...twice("Aggregattafel", "Aggregattafel", "Selektionstafel")],
      ["", ...twice("qx(1999)", "qx(1999)", "qx(1999)")],
      ["", ...twice("1. Ordnung", "Bestand", "Bestand")],
      ["Alter", "Männer", "Frauen", "Männer", "Frauen", "Männer", "Frauen"],
      ...rates.map((both, age) => [age, 0.1, 0.1, ...(age < 121 ? [...both, ...halves[age]] : [1, 1, 1, 1])]),
    ];
    const found = await carried("dav.xls", { "dav.xls": written("xls", { Basistafeln }) });
    expect(found.map((table) => table.slice(0, 121))).toEqual([rates.slice(0, 121), halves.slice(0, 121)]);
  });

  const folder = outside("the DAV's workbook");
  test.skipIf(!folder)("takes the official base from the DAV's workbook", async () =>
    expect(await carried(join(folder, "as-found/DAV_2004_R.xls"))).toEqual(
      await carried(join(folder, "dav2004r-bestand.csv")),
    ),
  );
});
