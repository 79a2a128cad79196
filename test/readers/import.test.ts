import { join } from "node:path";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { shownNumber } from "../../pipeline/readers/formats/workbook/cells.js";
import { InputError } from "../../pipeline/util/errors.js";
import {
  command,
  csvOf,
  expectRefusal,
  invented,
  outside,
  parseRows,
  ROOT,
  rows,
  scratch,
  tafelwerk,
} from "../support.js";
import { genesis, hmd, read, select, ultimate, workbook, xtbml } from "./samples.js";

const BOTH = [
  ["male", 60, "0.0125", "0.0250", "0.5000"],
  ["female", 60, "0.0075", "0.0150", "0.4000"],
];
const GERMAN = "Alter;Männer;Frauen\r\n60;0,0125;0,0075\r\n61;0,0250;0,0150\r\n62;0,5000;0,4000\r\n";

describe("text", () => {
  test.each([
    ["German Excel", GERMAN],
    ["Windows-1252", iconv.encode(GERMAN, "windows-1252")],
    ["UTF-16 with tabs", iconv.encode(GERMAN.replaceAll(";", "\t"), "utf-16le", { addBOM: true })],
    ["UTF-16BE without a mark", iconv.encode(GERMAN, "utf-16be")],
    ["a byte-order mark and a sep= line", `\uFEFFsep=;\r\n${GERMAN}`],
    ["old Mac line ends", GERMAN.replaceAll("\n", "")],
    [
      "a title, empty rows and a footnote",
      `Tafel 2027;;\n;;\n${GERMAN.replace("61;", ";;\n61;")};;\n1) eigene Berechnung;;\n`,
    ],
    ["two header rows", GERMAN.replace("Alter;Männer;Frauen", ";männlich;weiblich\nAlter;q;q")],
    ["another order and case", "QY,X,QX\n0.0075,60,0.0125\n0.0150,61,0.0250\n0.4000,62,0.5000\n"],
    [
      "ages in words, descending",
      "Alter;m;w\n62 Jahre;0,5000;0,4000\n61 Jahre;0,0250;0,0150\n60 Jahre;0,0125;0,0075\n",
    ],
    ["quoted decimal commas", GERMAN.replace(/0,\d+/g, '"$&"').replaceAll(";", ",")],
    ["exponents", "age,male,female\n60,1.25E-02,7.5e-3\n61,2.50E-02,1.50e-2\n62,5.000E-01,4.000e-1\n"],
    ["per mille in the header", "Alter;Männer in ‰;Frauen in ‰\n60;12,5;7,5\n61;25,0;15,0\n62;500,0;400,0\n"],
    ["percent in the cells", "Alter;Männer;Frauen\n60;1,25%;0,75 %\n61;2,50%;1,50 %\n62;50,00%;40,00 %\n"],
    ["ages with exponents", GERMAN.replace(/^6(\d);/gm, (_, digit) => `6,${digit}0E+01;`)],
    ["a unit in a merged cell", "Alter;Männer;Frauen\n;in ‰;\n60;12,5;7,5\n61;25,0;15,0\n62;500,0;400,0\n"],
    ["a unit in words", "Angaben je Tausend\nAlter;Männer;Frauen\n60;12,5;7,5\n61;25,0;15,0\n62;500,0;400,0\n"],
    [
      "aligned columns with heads of two words",
      "Alter x   qx Männer in %   qx Frauen in %\n60   1,25   0,75\n61   2,50   1,50\n62   50,00   40,00\n",
    ],
    [
      "marks on the ages, and a footer with numbers",
      `${GERMAN.replace("60;", "60*;").replace("62;", "62 u. älter;")};;\nStand:;31.12.2024;\nRechnungszins;2,75;\n`,
    ],
    [
      "one block for each sex",
      "Männer\nAlter;qx\n60;0,0125\n61;0,0250\n62;0,5000\nFrauen\nAlter;qy\n60;0,0075\n61;0,0150\n62;0,4000\n",
    ],
    ["a column of sexes", "sex,age,q\nm,60,0.0125\nm,61,0.0250\nm,62,0.5000\nf,60,0.0075\nf,61,0.0150\nf,62,0.4000\n"],
  ])("%s", async (_, content) => expect(await read(content)).toEqual(BOTH));

  test("every digit is kept", async () => {
    expect(await read("age,q\n0,0.123456789012345678901234567890\n1,1\n")).toEqual([
      [undefined, 0, "0.123456789012345678901234567890", "1"],
    ]);
  });

  test("a unit never comes from the size of the numbers", async () => {
    await expect(read("age,q\n0,0.5\n1,1.5\n")).rejects.toThrow(/line 3: .*unit: "permille"/);
    expect(await read("age,q\n0,0.5\n1,1.5\n", { unit: "permille" })).toEqual([[undefined, 0, "0.0005", "0.0015"]]);
  });

  test.each([
    ["a missing age", GERMAN.replace(/61;.*\r\n/, ""), /line 3: there is no value for age 61/],
    ["a repeated age", GERMAN.replace("62;", "61;"), /line 4: age 61 is already in line 3/],
    ["an abridged table", "age,q\n0,0.1\n1,0.1\n5,0.1\n10,0.1\n15,0.1\n20,0.1\n", /abridged/],
    ["age groups", "age,q\n0,0.1\n1-4,0.1\n5-9,0.1\n", /line 3: this is an abridged table/],
    ["an error for the first age", GERMAN.replace("60;", "#BEZUG!;"), /line 2: "#BEZUG!" is not an age/],
    ["an error for the last rate", GERMAN.replace("0,5000", "#NV"), /line 4: "#NV" is not a number/],
    ["a unit for one sex only", GERMAN.replace("Männer", "Männer in %"), /line 1: this line speaks of ‰ or %/],
    ["a unit in a title of two cells", `Angaben in ‰;;Stand 2024\n${GERMAN}`, /line 1: this line speaks of ‰ or %/],
    ["a unit in a title over one column", `Haustafel;;Angaben in ‰\n${GERMAN}`, /line 1: this line speaks of ‰ or %/],
    ["a column of units", "Alter;q;Einheit\n0;0,5;‰\n1;0,6;‰\n", /line 2: this line speaks of ‰ or %/],
    ["an odd unit", "Alter;q je 10.000.000\n0;0,5\n1;0,6\n", /this unit cannot be read/],
    [
      "probabilities of survival",
      "Alter;Männer;Frauen\n;px;px\n0;0,99;0,99\n1;0,98;0,98\n",
      /are probabilities of survival/,
    ],
    [
      "heads that blanks do not separate",
      "Alter qx Männer qx Frauen\n0 0,0003 0,0002\n1 0,0003 0,0002\n",
      /words do not match the columns/,
    ],
    ["a last row of whole numbers without an age", `${GERMAN}über 62;1;1\n`, /line 5: "über 62" is not an age/],
    ["sexes as numbers", "Geschlecht;Alter;qx\n1;0;0,1\n1;1;0,1\n2;0;0,1\n2;1;0,1\n", /Write m and w/],
    ["a negative rate", GERMAN.replace("0,0250", "-0,0250"), /line 3: .*within \[0, 1\]/],
    ["an ambiguous number", "Alter;q in ‰\n60;1.250\n61;2.500\n", /line 2: "1.250" is ambiguous/],
    ["a file cut off in a number", GERMAN.slice(0, -5), /line 4: the file seems cut off/],
    ["a file cut off in a row", GERMAN.slice(0, -9), /line 4: the file is cut off/],
    ["bare decimal commas", GERMAN.replaceAll(";", ","), /line 2: this row has more cells/],
    [
      "several candidates",
      "age,a,b\n0,0.1,0.2\n1,0.1,0.2\n",
      /2 candidates. Choose with column.*\n {2}B {2}a\n {2}C {2}b/,
    ],
    ["the start of an .xls", Buffer.from("d0cf11e0a1b11ae1", "hex"), /damaged or cut off/],
    ["nothing", "", /empty/],
    ["too many rows", "0,0\n".repeat(200_001), /more than 200,000 rows/],
    ["too many bytes", Buffer.alloc(21 * 2 ** 20), /larger than the limit of 20 MB/],
  ])("%s is refused", (_, content, message) => expect(read(content)).rejects.toThrow(message));
});

describe("GENESIS and the HMD", () => {
  test("a period is chosen", async () => {
    await expect(read(genesis)).rejects.toThrow(/period: "2001\/03", "2002\/04"/);
    expect(await read(genesis, { period: "2001/2003" })).toEqual([
      ["male", 0, "0.011", "0.012"],
      ["female", 0, "0.021", "0.022"],
    ]);
    expect(await read(hmd)).toEqual([["female", 108, "0.46154", "0.51852", "1.00000"]]);
  });

  test("a download that broke off between two lines is refused", async () => {
    await expect(read(genesis.split(";2 Jahre;0,043")[0], { period: "2002/04" })).rejects.toThrow(/cut off/);
    await expect(read(hmd.split("  2000   110+")[0])).rejects.toThrow(/cut off/);
  });
});

describe("xlsx", () => {
  const sheet = (head, ...cells) => [["Alter", head], ...cells.map((cell, n) => [[60 + n], cell])];

  test.each([
    ["1.2345000000000001E-2", "0.012345"],
    ["0.29999999999999999", "0.3"],
    ["7.0000000000000007E-2%", "7%"],
    ["0.81000000000000005=‰", "0.81‰"],
    ["100", "100"],
    ["0", "0"],
  ])("%s shows as %s", (stored, shown) => expect(shownNumber(stored)).toBe(shown));

  test("a sheet is chosen, and one without a table is passed over", async () => {
    const bytes = workbook({
      Info: [["Hello"]],
      A: sheet("q", ["0.1"], ["0.2"]),
      B: sheet("q in ‰", ["1.234"], ["2.345"]),
    });
    await expect(read(bytes)).rejects.toThrow(/2 sheets. Choose one with sheet: "A", "B"/);
    await expect(read(bytes, { sheet: "Info" })).rejects.toThrow(/sheet "Info": no column of ages/);
    expect(await read(bytes, { sheet: "B" })).toEqual([[undefined, 60, "0.001234", "0.002345"]]);
  });

  test("a percent format under a header in % is divided once", async () => {
    expect(await read(workbook({ A: sheet("q in %", ["0.005", 1], ["0.0125", 1]) }))).toEqual([
      [undefined, 60, "0.005", "0.0125"],
    ]);
  });

  test.each([
    ["an error", { raw: ' t="e"><f>1/0</f><v>#DIV/0!</v>' }, /row 4: "#DIV\/0!" is not a number/],
    ["a formula that was never computed", { raw: "><f>B3*2</f>" }, /row 4: .*without a saved result/],
    ["a date", ["45000", 2], /row 4: "the date 2023/],
  ])("%s in the last row does not end the table", (_, cell, message) =>
    expect(read(workbook({ A: sheet("q", ["0.1"], ["0.2"], cell) }))).rejects.toThrow(message),
  );

  test.each([
    [
      "a bomb",
      () => workbook({}, { "xl/sharedStrings.xml": new Uint8Array(101 * 2 ** 20) }),
      /unpacks to more than 100 MB/,
    ],
    [
      "a far cell",
      () =>
        workbook(
          { A: [] },
          {
            "xl/worksheets/sheet0.xml":
              '<worksheet><sheetData><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData></worksheet>',
          },
        ),
      /more than 200,000 rows/,
    ],
    ["half a file", () => workbook({ A: sheet("q", ["0.1"]) }).subarray(0, 500), /damaged or cut off/],
  ])("%s is refused", (_, make, message) => expect(read(make())).rejects.toThrow(message));
});

test.each([
  ["CSV", GERMAN, {}],
  ["GENESIS", genesis, { period: "2002/04" }],
  ["HMD", hmd, {}],
  ["XTbML", xtbml(select(20, [["0.01", "0.02"]]) + ultimate(22, ["0.1", "1"])), { entryAge: 20 }],
])("a damaged %s file gives rates or one refusal, and never a crash", (_, sample, options) => {
  const piece = fc.constantFrom(...';,."\n\t -+%‰e019<>/&'.split(""), "", "Alter", "männlich", "999");
  const dir = scratch();
  return fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(sample.length), fc.nat(12), piece), { minLength: 1, maxLength: 4 }),
      async (changes) => {
        const damaged = changes.reduce(
          (content, [at, length, text]) => content.slice(0, at) + text + content.slice(at + length),
          sample,
        );
        const result = await read(damaged, options, dir).catch((error) => error);
        if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
        else expect(result.flatMap((column) => column.slice(2)).join()).toMatch(/^((0(\.\d+)?|1(\.0+)?),?)+$/);
      },
    ),
    { numRuns: 1000 },
  );
});

describe("import", () => {
  const run = (content, ...flags) => command(["import", join(scratch({ "t.csv": content }), "t.csv"), ...flags]);

  test("prints the file's ages, and says that the table is open", async () => {
    expect(tafelwerk(["import", "t.csv"], { cwd: scratch({ "t.csv": GERMAN }) })).toMatchObject({
      status: 0,
      stdout: "age,male,female\n60,0.0125,0.0075\n61,0.0250,0.0150\n62,0.5000,0.4000\n",
    });
    expect(await run(GERMAN, "--sex", "female")).toMatchObject({
      stdout: "age,q\n60,0.0075\n61,0.0150\n62,0.4000\n",
      stderr: expect.stringMatching(/62, is below 1/),
    });
  });

  test("closes only when asked, and overwrites no rate but a 0 at the end", async () => {
    expect((await run(GERMAN, "--tail", "close")).stdout).toMatch(/62,0.5000,0.4000\n63,1,1\n$/);
    expect((await run(`${GERMAN}63;0;0\n`)).stderr).toMatch(/63, is 0, which may stand for the closing 1/);
    expect((await run(`${GERMAN}63;0;0\n`, "--tail", "close")).stdout).toMatch(/0.4000\n63,1,1\n$/);
    expect((await run(csvOf(invented()), "--tail", "extrapolate", "--closing-age", "103")).stdout).toMatch(
      /\n102,0.41\d{8},0.20\d{8}\n103,1,1\n$/,
    );
    expectRefusal(await run(GERMAN, "--tail", "extrapolate"), /give a closing age/);
  });
});

const third = outside("the third-party files");
describe.runIf(third)("third-party files", () => {
  const imported = async (name, ...flags) =>
    parseRows((await command(["import", join(third, "as-found", name), ...flags])).stdout);
  const numbers = (table, column) => table.map((row) => Number(row[column]));

  test("DAV 1994 T is the same in CSV, xlsx and XTbML", async () => {
    const plain = rows(third, "dav1994t.csv");
    const columns = ["--male", "F", "--female", "L"];
    for (const [sex, xml] of [
      ["male", "t33003.xml"],
      ["female", "t33004.xml"],
    ]) {
      expect(numbers(await imported(xml), "q")).toEqual(numbers(plain, sex));
      expect(numbers(await imported("Germany_Endowments_DAV1994T.csv", ...columns), sex)).toEqual(numbers(plain, sex));
      expect(numbers(await imported("Germany_Endowments_DAV-T.xlsx", "--sheet", "DAV1994T", ...columns), sex)).toEqual(
        numbers(plain, sex),
      );
    }
  });

  test("an independent copy of DAV 2004 R agrees with the shipped base", async () => {
    const copy = await imported("Germany_Annuities_DAV2004R.csv", "--column", "Aggregattafel 1. Ordnung");
    expect(numbers(copy, "male")).toEqual(numbers(rows(ROOT, "sources/dav2004r/base-1999.csv"), "aggregate_1st_male"));
  });

  test.each([
    [["genesis-12621-0001.csv", "--period", "2022/24"], 101],
    [["genesis-12621-0001.csv", "--period", "1991/93"], 90],
    [["hmd-mltper_1x1.txt", "--period", "1934"], 111],
    [["t1076.xml", "--entry-age", "40"], 81],
    [["t2583.xml"], 106],
    [["t887.xml"], 111],
    [["t2975.xml"], 0],
  ])("%j has %i ages", async (args, ages) => expect(await imported(...args)).toHaveLength(ages));
});
