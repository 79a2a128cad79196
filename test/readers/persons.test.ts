import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cellReader } from "../../pipeline/readers/persons/cells.js";
import { openRows } from "../../pipeline/readers/persons/stream.js";
import { command, expectRefusal, parseRows, scratch } from "../support.js";
import { written } from "./samples.js";

/** The rows below the header, decoded. The columns are a sex and two dates. */
async function persons(content, options = {}) {
  const score = (cells) => cells.filter((cell) => /^(sex|born|date)$/.test(cell)).length;
  const stream = await openRows(join(scratch({ p: content }), "p"), score, options);
  const types = ["sex", "date", "date"];
  const reader = cellReader(stream, [...types.entries()], options);
  const lines = [];
  for await (const rows of stream.rows()) {
    await reader.settle(rows);
    lines.push(...rows.map(({ cells }) => cells.map((cell, c) => reader[types[c]](cell)).join(" ")));
  }
  return lines;
}
const csv = (...lines) => `sex,born,date\n${lines.join("\n")}\n`;

function value(content, flags = "") {
  const args = `value --contracts in --table dav2004r-b ${flags}`.trim().split(" ");
  return command(args, { cwd: scratch({ in: content }) });
}

describe("sexes as numbers", () => {
  const coded = csv("1,1960", "2.0,1960", "3,1960");
  test("are asked about", () => expect(persons(coded)).rejects.toThrow(/line 2: .*\(1, 2, 3\).*sexCodes/));
  test("are what the user says", async () => {
    expect(await persons(coded, { sexCodes: "1=male,2=female" })).toEqual(["male 1960", "female 1960", "3 1960"]);
    expect(await persons(coded, { sexCodes: { 1: "female", 2: "male" } })).toEqual([
      "female 1960",
      "male 1960",
      "3 1960",
    ]);
  });
  test("a stray one among words is left to its row", async () =>
    expect(await persons(csv("m,1960", "9,1960"))).toEqual(["m 1960", "9 1960"]));
  test.each(["1", "1=x", "1=male,1=female", "", {}])("the codes %j are refused", (sexCodes) =>
    expect(persons(coded, { sexCodes })).rejects.toThrow(/^sexCodes: /),
  );
});

describe("dates with slashes", () => {
  const open = "m,01/02/1960,1/1/2020";
  test.each([
    ["m,1960-01-01,31/12/2020", "m 1960-02-01 2020-01-01"],
    ["m,12/13/1960,2020-01-01", "m 1960-01-02 2020-01-01"],
  ])("the last row, %s, decides for the first", async (last, first) =>
    expect((await persons(csv(...Array(5000).fill(open), last)))[0]).toBe(first),
  );
  test("the user decides where the file does not", async () =>
    expect(await persons(csv(open), { dateOrder: "mdy" })).toEqual(["m 1960-01-02 2020-01-01"]));
  test("no order is needed where it changes nothing", async () =>
    expect(await persons(csv("m,1/1/1960,1/2/20"))).toEqual(["m 1960-01-01 1/2/20"]));
  test.each([
    ["no evidence", csv(open), {}, /line 2: "01\/02\/1960" can be read in two ways.*dateOrder/],
    ["a day that does not exist", csv(open, "m,31/02/1960,"), {}, /two ways/],
    ["both orders", csv("m,13/01/1960,", "m,,01/13/2020"), {}, /line 3: .*month first, but "13\/01\/1960" in line 2/],
    ["an order against the file", csv(open, "m,13/01/1960,"), { dateOrder: "mdy" }, /line 3: .*says mdy/],
    [
      "a sheet in which only some dates became dates",
      written("xlsx", {
        A: [
          ["sex", "born"],
          ["m", [21_947, "dd.mm.yyyy"]],
          ["m", "12/31/1960"],
        ],
      }),
      {},
      /row 3: .*may be swapped/,
    ],
  ])("%s stops the run", (_, content, options, message) => expect(persons(content, options)).rejects.toThrow(message));
});

describe("a workbook of persons", () => {
  const sheet = (day) => [
    ["Portfolio"],
    [],
    ["sex", "born", "date"],
    ["m", [day, "yyyy-mm-dd"], 1.234],
    ["w", [7, "000"]],
  ];
  test.each(
    ["xlsx", "xls", "ods"].flatMap((kind) => [
      [kind, false, 21_947],
      [kind, true, 20_485],
    ]),
  )("%s (1904: %s) gives ISO dates and clear numbers", async (kind, is1904, day) => {
    const [first] = await persons(written(kind, { Notes: [["sex"]], A: sheet(day) }, is1904));
    expect(first).toBe("m 1960-02-01 1.2340");
  });
  test("a sheet is chosen where several fit", async () => {
    const bytes = written("xlsx", { A: sheet(21_947), B: sheet(21_948) });
    await expect(persons(bytes)).rejects.toThrow(/2 sheets fit. Choose one with sheet: "A", "B"/);
    await expect(persons(bytes, { sheet: "C" })).rejects.toThrow(/no sheet "C"/);
    expect(await persons(bytes, { sheet: "b" })).toEqual(["m 1960-02-02 1.2340", "w 007 "]);
    await expect(persons(csv(), { sheet: "A" })).rejects.toThrow(/not a workbook/);
  });
});

describe("value --contracts", () => {
  const header = ["sex", "born", "date", "interest", "payment"];
  const reserves = ({ stdout }, delimiter = ",") =>
    parseRows(stdout, delimiter).map(({ reserve }) => reserve.replace(",", "."));
  const plain = async (payment) => reserves(await value(`${header}\nfemale,1950-12-02,2020-03-31,2.75,${payment}\n`));

  test("asks once, and then values a coded file like a plain one", async () => {
    const coded = `${header}\n2,12/02/1950,03/31/2020,2.75,1200\n`;
    const asked = await value(coded);
    expectRefusal(asked, /^[^\n]*--sex-codes[^\n]*\n$/);
    expect(asked.stdout).toBe("");
    const result = await value(coded, "--sex-codes 1=male,2=female");
    expect(result.stdout).toContain("\n2,12/02/1950,03/31/2020,");
    expect(reserves(result)).toEqual(await plain("1200"));
  });

  test("a workbook's numbers do not decide what its text means", async () => {
    const row = (payment) => ["w", [18_599, "m/d/yy"], [43_921, "m/d/yy"], [0.0275, "0.00%"], payment];
    const bytes = written("xlsx", { A: [header, row(1200.5), row("12.000")] });
    expectRefusal(await value(bytes), /sheet "A", row 3: payment: "12.000" is ambiguous/);
    expect(reserves(await value(bytes, "--decimal comma"), ";")).toEqual([
      ...(await plain("1200.50")),
      ...(await plain("12000")),
    ]);
  });
});
