// What one command reads, all read, in any order of the rows.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readCells } from "../../pipeline/experience/cell-files/read.js";
import { countRecords } from "../../pipeline/experience/study/records/count.js";
import { valueContracts } from "../../pipeline/index.js";
import { tables } from "../pricing/shipped.js";
import { scratch } from "../support.js";

const fileOf = (lines) => join(scratch({ in: `${lines.join("\n")}\n` }), "in");
function valued(lines, options = {}) {
  const file = fileOf(lines);
  const defaults = { table: "dav2004r-b", interest: "2.75" };
  return valueContracts(tables, file, { out: `${file}.csv`, defaults, ...options });
}
const counted = async (lines, options = {}) =>
  (await countRecords(fileOf(lines), { years: { from: 2020, to: 2020 }, ...options })).experience.cells;

const CONTRACTS = "sex;born;date;payment";
const RECORDS = "sex;born;entry;exit;cause;amount";
const contract = (amount, born = "1950-12-31") => `m;${born};2020-12-31;${amount}`;
const record = (amount, born = "1950-12-31") => `m;${born};2019-01-01;2020-07-01;Tod;${amount}`;

describe("the decimal mark", () => {
  const many = (row, amount) => Array(6000).fill(row(amount));
  test("of contracts may be shown by the first row or the last", async () => {
    const { totals } = await valued([CONTRACTS, ...many(contract, "12000"), contract("1200.50")]);
    const rows = [...many(contract, "12.000"), contract("1.200,50")];
    for (const ordered of [rows, rows.toReversed()])
      expect(await valued([CONTRACTS, ...ordered])).toMatchObject({ bad: 0, totals });
  });
  test("of records may be shown by the first row or the last", async () => {
    const plain = await counted([RECORDS, ...many(record, "12000"), record("1200.50")]);
    const rows = [...many(record, "12.000"), record("1.200,50")];
    for (const ordered of [rows, rows.toReversed()]) expect(await counted([RECORDS, ...ordered])).toEqual(plain);
  });
  test("of cells is shown by any figure", async () => {
    const { cells } = await readCells(fileOf(["sex;age;exposure;deaths", "m;60;12.000;1", "m;61;1.200,50;1"]));
    expect(cells.map(({ exposure }) => exposure)).toEqual([12000, 1200.5]);
  });
  test("stays in doubt where a file has both, wherever they stand", async () => {
    const rows = [contract("1,50"), contract("12.000"), ...many(contract, "100"), contract("1.50")];
    for (const ordered of [rows, rows.toReversed()]) expect((await valued([CONTRACTS, ...ordered])).bad).toBe(1);
  });
});

test("sexes as numbers are asked about even if the first rows have words", async () => {
  const rows = [...Array(3000).fill(record(1)), ...Array(3001).fill(record(1).replace("m", "1"))];
  await expect(counted([RECORDS, ...rows], { skipBadRows: true })).rejects.toThrow(/line 3002: .*sexCodes/);
});

test.each(["19501231", "1950-12-31T14:30:00.000", "31.12.1950 08:15", "31. 12. 1950", "12/31/1950 2:30 PM"])(
  "%s is a date in contracts and in records",
  async (born) => {
    const { totals } = await valued([CONTRACTS, contract(100)]);
    expect(await valued([CONTRACTS, contract(100, born)])).toMatchObject({ bad: 0, totals });
    expect(await counted([RECORDS, record(100, born)])).toEqual(await counted([RECORDS, record(100)]));
  },
);

test.each(["Geschl", "Geschlecht VP", "GENDER"])("%s heads the sex in every kind of file", async (head) => {
  expect((await valued([CONTRACTS.replace("sex", head), contract(100)])).read.sex).toBe(head);
  expect((await counted([RECORDS.replace("sex", head), record(100)]))[0].sex).toBe("male");
  expect((await readCells(fileOf([`${head};age;exposure;deaths`, "w;60;9;1"]))).cells[0].sex).toBe("female");
});

test.each(["Rente p.a.", "Jahresrente in Euro"])("%s heads the yearly annuity in both", async (head) => {
  expect((await valued([CONTRACTS.replace("payment", head), contract(100)])).read.payment).toBe(head);
  expect(await counted([RECORDS.replace("amount", head), record(100)])).toEqual(await counted([RECORDS, record(100)]));
});

test("a contract's own head goes before a shared one", async () =>
  expect((await valued([`${CONTRACTS};GebDat`, `${contract(100)};x`])).passed).toEqual(["GebDat"]));
