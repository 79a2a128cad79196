import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { openTables, valueContracts } from "../../pipeline/index.js";
import { CONTRACT_FIELDS } from "../../pipeline/portfolio/columns.js";
import { dayIn, isSentinelDate } from "../../pipeline/readers/formats/dates.js";
import { tidy } from "../../pipeline/readers/formats/delimited.js";
import { dateOfSerial } from "../../pipeline/readers/formats/workbook/cells.js";
import { cellReader } from "../../pipeline/readers/persons/cells.js";
import { fieldOfHead } from "../../pipeline/readers/persons/header.js";
import { openRows } from "../../pipeline/readers/persons/stream.js";
import { command, scratch } from "../support.js";

/** The fields of the heads, the rows as the typed reader gives them, and the notes. */
async function read(content) {
  const fieldOf = (head) => fieldOfHead(CONTRACT_FIELDS, head);
  const stream = await openRows(join(scratch({ p: content }), "p"), (cells) => cells.filter(fieldOf).length);
  const fields = stream.header.cells.map(fieldOf);
  const types = fields.map((field) => CONTRACT_FIELDS.get(field)?.type ?? "text");
  const reader = cellReader(stream, [...types.entries()], {});
  const rows = [];
  for await (const batch of stream.rows()) {
    await reader.settle(batch);
    rows.push(...batch.map(({ cells }) => cells.map((cell, c) => cell.trim() && reader[types[c]](tidy(cell)))));
  }
  return { fields, rows, notes: stream.notes(true) };
}

function book(bookType, rows, extras = {}) {
  const sheet = Object.assign(utils.aoa_to_sheet(rows), extras);
  return write(utils.book_new(sheet, "A"), { bookType, type: "buffer" });
}

const tables = await openTables({ tables: ["dav2004r-1st"] });
async function reserveOf(content) {
  const dir = scratch({ p: content });
  const defaults = { table: "dav2004r-1st", interest: "2.75", date: "2025-01-01" };
  const { totals, contracts, bad } = await valueContracts(tables, join(dir, "p"), { out: join(dir, "o"), defaults });
  return { reserve: totals.reserve, contracts, bad };
}

const PORTFOLIO = [
  ["1", "Köln", "männlich", "1955-03-14", "12000.50", "12", "10"],
  ["2", "Total", "w", "1950-12-31", "6000.00", "4", ""],
  ["3", "Düren", "m", "1961-01-02", "1234.56", "1", "5"],
  ["4", "Null", "w", "1948-10-05", "800.10", "12", ""],
];
const FIELDS = [undefined, undefined, "sex", "born", "payment", "paymentsPerYear", "guarantee"];
const HEADS = [
  ["Nr|Name|Geschlecht|Geburtsdatum|Rente|Zahlweise|Garantiezeit"],
  ["Lfd.\nNr|Name|Geschlecht|Geburts-\ndatum|Rente\n(EUR)|Zahl-\nweise|Garantie-\nzeit"],
  ["Nr|Name|Geschlecht|Geburtsdatum|Rente||", "||||Betrag|Zahlweise|Garantiezeit"],
  ["|Person|||Rente||", "Nr|Name|Geschlecht|Geburtsdatum|Betrag|Zahlweise|Garantiezeit"],
  ["Nr|Name|Geschlecht|Geburtsdatum|Rente|Zahlweise|Garantiezeit", "||m/w|TT.MM.JJJJ|EUR||Jahre"],
  ["Nr|Name|Geschlecht|Geburts-|Rente|Zahl-|Garantie-", "|||datum||weise|zeit"],
];
const DATES = [
  (y, m, d) => `${d}.${m}.${y}`,
  (y, m, d) => `${y}${m}${d}`,
  (y, m, d) => `${d}/${m}/${y}`,
  (y, m, d) => `${y}-${m}-${d} 00:00:00.000`,
  (y, m, d) => `${y}-${m}-${d}-00.00.00.000000`,
  (y, m, d) => `${y}-${m}-${d}T00:00:00+01:00`,
];
const AMOUNTS = [(a) => a, (a) => a.replace(".", ","), (a) => `${a}+`, (a) => `${a.replace(".", ",")} €`];
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => iconv.encode(text, "windows-1252"),
  (text) => iconv.encode(text, "utf-16le", { addBOM: true }),
  (text) => Buffer.concat(text.split(/(?=Düren)/).map((part, n) => iconv.encode(part, n ? "windows-1252" : "utf-8"))),
];

test("one portfolio is read alike in every dialect, encoding, layout of heads and order of rows", async () => {
  const oneOf = (choices) => fc.constantFrom(...choices);
  const dialects = fc.record({
    persons: fc.shuffledSubarray(PORTFOLIO, { minLength: PORTFOLIO.length }),
    heads: oneOf(HEADS),
    date: oneOf(DATES),
    amount: oneOf(AMOUNTS),
    encode: oneOf([...ENCODINGS, "xlsx"]),
    delimiter: oneOf([",", ";", "\t", "|"]),
    end: oneOf(["\n", "\r\n", "\r"]),
    empty: oneOf(["", "NULL", "\\N"]),
    pad: oneOf(["", "  "]),
    total: oneOf(["", "Summe", "Gesamt:", "Grand Total"]),
    quotesAll: fc.boolean(),
    isReport: fc.boolean(),
  });
  const clean = await reserveOf(["id,name,sex,born,payment,payments_per_year,guarantee", ...PORTFOLIO].join("\n"));
  expect(clean).toMatchObject({ contracts: 4, bad: 0 });
  let runs = 0;
  const property = fc.asyncProperty(dialects, async (d) => {
    const heads = d.heads.map((row) => row.split("|"));
    const rows = d.persons.map(([id, name, sex, born, payment, ...rest]) =>
      [id, name, sex, d.date(...born.split("-")), d.amount(payment), ...rest].map((cell) => (cell || d.empty) + d.pad),
    );
    if (d.total) rows.push([d.total, "", "", "", d.amount("20035.16"), "", ""]);
    const ruler = FIELDS.map(() => "----");
    const all = d.isReport
      ? [["Bestand"], [], ...heads, ruler, rows[0], ["Seite 2"], ...heads, ...rows.slice(1), ["(4 rows affected)"]]
      : [...heads, ...rows];
    const quoted = (cell) => (d.quotesAll || cell.includes(d.delimiter) || cell.includes("\n") ? `"${cell}"` : cell);
    const text = all.map((cells) => cells.map(quoted).join(d.delimiter) + d.end).join("");
    const content = d.encode === "xlsx" ? book("xlsx", all) : d.encode(text);
    if (runs++ % 3 === 0) expect(await reserveOf(content)).toEqual(clean);
    const found = await read(content);
    expect(found.fields).toEqual(FIELDS);
    const withDay = (cells) => cells.with(3, dayIn(cells[3]));
    expect(found.rows.map(withDay)).toEqual(d.persons.map(withDay));
    expect(found.notes.join().includes("1 row of totals")).toBe(d.total !== "");
  });
  await fc.assert(property, { seed: 22, numRuns: 150 });
}, 30_000);

test("a quoted cell may hold line ends, but no whole rows", async () => {
  const ids = async (body) => (await read(`Nr;Name;sex;age\n${body}`)).rows.map(([id]) => id).join();
  expect(await ids('1;"Haus;m;70\n2;Nord;m;70\n3;3/4";m;70\n4;"a\nb;c";m;70\n')).toBe("1,2,3,4");
  expect(await ids('1;"Haus;m;70\n2";Nord;m;70\n')).toBe('1,2"');
});

test("a head keeps the group or the unit that changes its meaning", async () => {
  const { fields } = await read("sex;age;Garantiezeit;Beitrag;\n;;Monate;Zahlweise;Dynamik\nm;70;120;12;2\n");
  expect(fields).toEqual(["sex", "age", undefined, "premiumsPerYear", undefined]);
});

test.each([
  ["Name;born;age;Rente;Garantiezeit", "Ott;1955;70;100;5", "Total;1950;75;200;"],
  ["Name;sex;born;a;b;c;d", "Ott;m;01.02.1955;1;2;3;4", "Summe;w;03.04.1950;;;;"],
  ["id;sex;born;age", "A;NA;NA;NA", "B;m;1955;70"],
  ["id;sex;born;age", "A;.;-;.", "B;m;1955;70"],
  ["Bestand;Monatsabschluss Dezember\nid;sex;born;age", "A;w;1950;75", "B;m;1955;70"],
  ["Sparte;Rente\nid;sex;born;age", "A;w;1950;75", "B;m;1955;70"],
])("under %j, both %s and %s are persons", async (...lines) => {
  const { fields, rows, notes } = await read(lines.join("\n"));
  expect([fields.includes("born"), rows.length, notes]).toEqual([true, 2, []]);
});

test("a total for a year of birth is no person", async () =>
  expect((await read("Name;sex;born;age;Rente\nOtt;m;1955;70;100\nSumme;;1955;;100\n")).rows).toHaveLength(1));

test("a file that holds fewer rows than it says is noted", async () =>
  expect((await read("sex;age\nm;70\n(3 Zeilen betroffen)\n")).notes.at(-1)).toMatch(/has 3 rows, but holds 1/));

test.each(["xlsx", "xls", "ods"])(
  "in %s, a merged cell fills its rows, and a count of days is a date",
  async (kind) => {
    const grid = [
      ["sex", "Geburtsdatum", "Zahlweise"],
      ["m", 21_947, 12],
      ["w", 1960],
    ];
    const { rows } = await read(book(kind, grid, { "!merges": [utils.decode_range("C2:C4")] }));
    expect(rows.map(String)).toEqual(["m,1960-02-01,12", "w,1960,12"]);
  },
);

test("hidden rows count, and are noted", async () => {
  const grid = [
    ["sex", "age"],
    ["m", 70],
    ["w", 60],
  ];
  const { rows, notes } = await read(book("xlsx", grid, { "!rows": [{}, { hidden: true }] }));
  expect([rows.length, notes]).toEqual([2, ["Counted although hidden in the sheet: 1 row (line 2)."]]);
});

test("days before March 1900, named months and placeholders", () => {
  expect([dateOfSerial(-1, false), dateOfSerial(2, false, true)]).toEqual(["1899-12-29", "1900-01-01"]);
  for (const text of ["14MAR1955:00:00:00", "14-Mar-1955", "14. März 1955"])
    expect(dayIn(text)).toEqual({ year: 1955, month: 3, day: 14 });
  const dates = ["31.12.9999", "00000000", "0001-01-01 00:00:00", "1999-12-31"];
  expect(dates.map(isSentinelDate)).toEqual([true, true, true, false]);
});

test("a database's export has the total of the clean file, and the summary has its notes", async () => {
  const value = async (content) =>
    (
      await command("value --contracts in --table dav2004r-1st --interest 2.75 --out o.csv".split(" "), {
        cwd: scratch({ in: content }),
      })
    ).stdout;
  const [totals] = /Totals.*/.exec(await value("Nr;sex;born;age;Rente\n1;m;1955;70;1000\n"));
  expect(await value("Nr;sex;born;age;Rente;Endalter\n1;m;1955;70;1.000,-;NULL\nSumme;;;;1000;\n")).toContain(
    `Note: Not counted: 1 row of totals (line 3).\n${totals}`,
  );
});
