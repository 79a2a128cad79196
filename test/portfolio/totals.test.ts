// The totals of a contracts file, and how its columns are read.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { value, valueContracts } from "../../pipeline/index.js";
import { CONTRACT_FIELDS } from "../../pipeline/portfolio/columns.js";
import { lookalikeOf } from "../../pipeline/portfolio/lookalikes.js";
import { fieldOfHead } from "../../pipeline/readers/persons/header.js";
import { tables } from "../pricing/shipped.js";
import { command, expectRefusal, parseRows, ROOT, scratch, text } from "../support.js";

const sample = (name) => text(ROOT, "test/portfolio/cases", `${name}.csv`);
const B = { table: "dav2004r-b", interest: "2.75" };
const TOP_UP = { reference: { balanceYear: 2024 } };

async function valued(content, defaults, options = {}) {
  const dir = scratch({ "in.csv": content });
  const result = await valueContracts(tables, join(dir, "in.csv"), { out: join(dir, "out.csv"), defaults, ...options });
  const written = text(dir, "out.csv");
  const isGerman = content.includes(";");
  return {
    ...result,
    written,
    rows: parseRows(isGerman ? written.replace(/(\d),(\d)/g, "$1.$2") : written, isGerman ? ";" : ","),
  };
}

async function run(content, flags) {
  const cwd = scratch({ "in.csv": content });
  return { cwd, ...(await command(`value --contracts in.csv --out out.csv ${flags}`.split(" "), { cwd })) };
}

const sumOf = (amounts) => (amounts.reduce((cents, amount) => cents + Math.round(amount * 100), 0) / 100).toFixed(2);

test("every valued row has a reserve, and the total covers it", async () => {
  const omits = await valued(sample("total-omits"), { table: "dav2004r-1st", basis: "aggregate", interest: 1 });
  expect(omits.totals).toEqual({ reserve: "664874.02", reserveFloored: "664874.02" });
  expect(omits.rows[2].reserve).toBe(omits.rows[0].reserve);
  expect((await valued(sample("hur-term"), { table: "dav2006hur-1st" })).totals.reserve).toBe("574715.72");
});

test("a reserve that rests on a start today is pointed out", async () => {
  const content = "sex,born,age,annuity_start,entry_age\nm,1975,50,65,\nm,1950,75,,\nm,1975,50,65,30\nm,1950,75,65,\n";
  const { warnings, rows } = await valued(content, B);
  expect(warnings).toMatchObject([
    { kind: "newBusiness", rows: 1, lines: [2] },
    { kind: "startsNow", rows: 1, lines: [3] },
  ]);
  expect(Number(rows[0].reserve)).toBe(0);
});

test("an end age ends a HUR annuity as a term does", async () => {
  const { rows, bad } = await valued(sample("hur-endalter"), { table: "dav2006hur-1st" });
  const monthly = { table: "dav2006hur-1st", date: "2026-12-31", paymentsPerYear: 12, interest: 1 };
  expect([bad, rows[0].reserve, rows[2].reserve]).toEqual([
    0,
    value(tables, { ...monthly, sex: "male", born: "1985-03-15", term: 67 - 42, payment: 1500 }).price,
    value(tables, { ...monthly, sex: "female", born: "2018-02-01", term: 25 - 9, payment: 400 }).price,
  ]);
  expect(Object.keys(rows[0]).slice(8, 10)).toEqual(["single_premium", "annual_premium"]);
});

test("a paid-up contract and its guarantee are read", async () => {
  const before = await valued(sample("paid-up"), B, { ...TOP_UP, pass: ["Rentengarantiezeit"] });
  expect([before.totals.reserve, before.passed]).toEqual(["168174.57", ["Nummer", "Rentengarantiezeit"]]);
  const { totals, read } = await valued(sample("paid-up"), B, TOP_UP);
  expect(read).toMatchObject({
    premiumYears: "Beitragszahlungsdauer",
    paidUp: "beitragsfrei",
    guarantee: "Rentengarantiezeit",
  });
  expect(Number(totals.reserve)).toBeGreaterThan(168174.57);
});

test("a monthly premium read as a yearly one gets a warning, and the way to mend it", async () => {
  const flags = "--table dav2004r-b --interest 2.75 --balance-year 2024";
  const { stdout, stderr } = await run(sample("monthly-premium"), flags);
  expect(stdout).toMatch(/Rente +payment +the amount of each payment/);
  expect(stdout).toMatch(/Nettobeitrag +premium +the premium of a whole year/);
  expect(stderr).toMatch(
    /^Warning: 1 row \(line 2\): The premium is far from the tariff's.*--column "instalment=Nettobeitrag"/,
  );
  const mended = await run(
    sample("monthly-premium"),
    `${flags} --column instalment=Nettobeitrag --premiums-per-year 12`,
  );
  expect(mended).toMatchObject({ status: 0, stderr: "" });
});

test("negative reserves are shown, with the total netted and floored", async () => {
  const { rows, totals, negative } = await valued(sample("negative-reserve"), { table: "dav1997", interest: 1 });
  expect(totals).toEqual({ reserve: sumOf(rows.map((row) => row.reserve)), reserveFloored: rows[1].reserve });
  expect(negative).toEqual({ reserve: { rows: 1, lines: [2], sum: rows[0].reserve } });
  expect((await run(sample("negative-reserve"), "--table dav1997 --interest 1")).stdout).toContain(
    `negative in 1 row (line 2), together ${rows[0].reserve}. The total nets that.\nTotals with each reserve floored at 0: reserve ${rows[1].reserve}`,
  );
});

test("the floored top-up is the difference of the floored reserves", async () => {
  const content =
    "sex,born,annuity_start,payment,premium\nm,1975,65,1000,9000\nm,1975,65,1000,1030\nm,1975,65,1000,300\n";
  const { rows, totals } = await valued(content, B, TOP_UP);
  expect(totals.topUpFloored).toBe(sumOf(rows.map((row) => Math.max(row.reserve, 0) - Math.max(row.reserve_old, 0))));
  expect(Number(totals.topUpFloored)).toBeLessThan(Number(totals.topUp));
});

const MIXED = `tariff,sex,born,age,annuity_start,payment
T10,m,1950,70,65,100
T9,q,1950,70,65,100
T9,x,1950,70,65,100
T9,f,1951,70,65,200.50
,m,1952,70,65,300
T10,m,1950,70,65,
T10,f,1950,72,65,400
`;

test("a total says which rows it lacks, and takes no value for an amount of 1", async () => {
  expect((await valued(MIXED, B)).totals.lacking.reserve).toMatchObject({
    rows: 3,
    reasons: [
      { rows: 2, lines: [3, 4], message: expect.stringContaining("is not a sex") },
      { rows: 1, lines: [7], message: expect.stringContaining("payment: the cell is empty") },
    ],
  });
  expect((await run(MIXED, "--table dav2004r-b --interest 2.75")).stdout).toContain(
    'The total of reserve lacks 3 of 7 rows:\n  2 rows (lines 3, 4), the first: sex: "q"',
  );
  const sums = await valued("sex,age,sum\nm,40,1000\nm,40,\n", {
    table: "destatis2003-05",
    interest: 1,
    product: "term",
    endAge: 60,
  });
  expect(sums).toMatchObject({ bad: 1, inMoney: true, totals: { reserve: "0.00" } });
});

test("the groups add up to the file", async () => {
  const { groups, rows, totals } = await valued(MIXED, B, { by: ["Tariff"] });
  expect(groups.map(({ by, contracts, bad }) => [by.tariff, contracts, bad])).toEqual([
    ["", 1, 0],
    ["T9", 3, 2],
    ["T10", 3, 1],
  ]);
  for (const { by, totals } of groups)
    expect(totals.reserve).toBe(sumOf(rows.filter((row) => row.tariff === by.tariff).map((row) => row.reserve)));
  expect(sumOf(groups.map((group) => group.totals.reserve))).toBe(totals.reserve);
  expect((await run(MIXED, "--table dav2004r-b --interest 2.75 --by tariff --by sex")).stdout).toMatch(
    /\nT9 +q +1 +1 +none\n/,
  );
  await expect(valued(MIXED, B, { by: ["tarif"] })).rejects.toThrow(/Did you mean "tariff"/);
  await expect(valued(MIXED, B, { by: "tariff" })).rejects.toThrow(/by: a list is needed/);
  const many = `id,sex,born,age\n${Array.from({ length: 10_001 }, (_, n) => `${n},m,1950,70\n`).join("")}`;
  await expect(valued(many, B, { by: ["id"] })).rejects.toThrow(/more than 10,000 groups/);
});

const readingOf = (header) => fieldOfHead(CONTRACT_FIELDS, header);

test.each([
  ["Garantiezeit (Jahre)", "guarantee"],
  ["Rentengarantiezeit in Jahren", "guarantee"],
  ["guarantee_years", "guarantee"],
  ["premium years", "premiumYears"],
  ["Dynamik [% p.a.]", "indexation"],
  ["Rente in EUR", "payment"],
  ["RenteEUR", "payment"],
  ["Rente p.a.", "yearlyPayment"],
  ["Jahresrente (€)", "yearlyPayment"],
  ["Endalter (Jahre)", "endAge"],
])("%s is read as %s", (header, field) => expect(readingOf(header)).toBe(field));

test("a header is asked about if it looks like a term, and only then", () => {
  const terms = `Garantiezeit (Monate);Dynamik (EUR);Alpha (‰);Rente (%);Rente (monatlich);Monatsrente;Restgarantie;Beitragsdynamik
    beitragsfrei seit;PaidUpDate;Rueckgewaehr;Verwaltungskosten;Stückkosten;Bruttobeitrag;Annual premium;Laufzeit;Policy term
    Todesfallsumme;Death benefit;Hinterbliebenenrente;Rentenbeginnn;Ablaufdatum;Rentenende;vorschüssig;Expense loading
    Years certain;Index-linked;Zahlungsweise;Garantiezins;Sum at risk;Versicherungsbeginn;Issue age;Geschlecht VP2`;
  const others = `Nummer;Name;Tarif;Schaden;id;index;Policy ID;Rentennummer;Kostenstelle;Termin;Summary;Deckungsrückstellung
    host_reserve;Rentenbarwert;Beitragszahler;Ort;Status;Bemerkung;Vermittler;Verwalter;`;
  const isAsked = (header) => !readingOf(header) && lookalikeOf(header) !== undefined;
  expect(terms.split(/;|\n +/).filter((header) => !isAsked(header))).toEqual([]);
  expect(others.split(/;|\n +/).filter((header) => readingOf(header) ?? lookalikeOf(header))).toEqual([]);
});

test("the run stops at such columns, and takes the answers", async () => {
  const content = "sex;born;age;annuity_start;Rente;Restgarantie;Bruttobeitrag\nm;1965;60;65;100;10;7\n";
  const asked = await run(content, "--table dav2004r-b --interest 2.75");
  expectRefusal(
    asked,
    /line 1: these columns look like terms.*"guarantee=Restgarantie" reads it as years from.*--pass "Bruttobeitrag"/s,
  );
  expect(existsSync(join(asked.cwd, "out.csv"))).toBe(false);
  const { reserve } = value(tables, {
    ...B,
    sex: "male",
    born: 1965,
    age: 60,
    entryAge: 60,
    annuityStart: 65,
    payment: 100,
    guarantee: 10,
  });
  const { stdout } = await run(
    content,
    "--table dav2004r-b --interest 2.75 --column guarantee=Restgarantie --pass Bruttobeitrag",
  );
  expect(stdout).toContain(`Only passed through: Bruttobeitrag.\n1 of 1 contracts valued.\nTotals: reserve ${reserve}`);
  const answered = (columns, pass = ["Bruttobeitrag"]) => valued(content, B, { columns, pass });
  expect((await answered({ guarantee: "Restgarantie" })).totals.reserve).toBe(reserve);
  await expect(answered({ garantee: "Restgarantie" })).rejects.toThrow(/Did you mean "guarantee"/);
  await expect(answered({ premium: "Bruttobeitrag" })).rejects.toThrow(/two meanings/);
  await expect(answered({ payment: "Restgarantie" })).rejects.toThrow(/mean the same/);
  await expect(answered({ Restgarantie: "guarantee" })).rejects.toThrow(/comes first: "guarantee=Restgarantie"/);
  expect((await answered({ guarantee: "Restgarantie", payment: "" })).passed).toEqual(["Rente", "Bruttobeitrag"]);
  await expect(answered({}, ["Brutto"])).rejects.toThrow(/no column "Brutto"/);
});

test("the field comes first, also where the header is the name of another", async () => {
  const { read } = await valued("sex,born,age,price,payment\nm,1950,70,100,7\n", B, {
    columns: { payment: "price" },
    pass: ["payment"],
  });
  expect(read.payment).toBe("price");
});

test("an earlier result is refused once, with the flags that value it again", async () => {
  const first = await valued("sex,born,age,entry_age,annuity_start,payment\nm,1975,50,30,65,100\n", { ...B, beta: 3 });
  const flags = "--table dav2004r-b --interest 2.75 --beta 3";
  const refused = await run(first.written, flags);
  expectRefusal(
    refused,
    /^[^\n]*line 1: this is the result of an earlier run.*give --pass price --pass premium\..*\n$/,
  );
  expect((await run(first.written, `${flags} --pass price --pass premium`)).stdout).toContain(
    `reserve ${first.totals.reserve}`,
  );
});

test("a column of tariff names is refused once, and a stray product only in its row", async () => {
  const fileOf = (...products) => `Produkt,sex,born,age\n${products.map((name) => `${name},m,1950,70\n`).join("")}`;
  const tariffs = fileOf("RV Klassik", "Rente", "R2004");
  expectRefusal(
    await run(tariffs, "--table dav2004r-b --interest 2.75"),
    /^[^\n]*line 1: the column "Produkt" holds names such as "RV Klassik".*--pass "Produkt".*\n$/,
  );
  expect(await valued(tariffs, B, { pass: ["Produkt"] })).toMatchObject({ contracts: 3, bad: 0 });
  expect(await valued(fileOf("Rente", "Rnte", "annuity"), B)).toMatchObject({ contracts: 3, bad: 1 });
});

test.each([
  ["out.xls", true],
  ["out.ODS", true],
  ["out.xlsx", false],
  ["out.csv", false],
])("--out %s warns of CSV: %s", async (out, warns) => {
  const { status, stderr } = await run("sex,born,age\nm,1950,70\n", `--table dav2004r-b --interest 2.75 --out ${out}`);
  expect([status, stderr.includes("written as CSV")]).toEqual([0, warns]);
});

test("a year of birth may be written as a decimal", async () => {
  const years = ["1950", "1950.0", "1950,00", "1950.5"];
  const content = `sex;born;annuity_start\n${years.map((year) => `m;${year};65\n`).join("")}`;
  const { rows } = await valued(content, B, TOP_UP);
  expect(rows.map(({ error }) => error !== "")).toEqual([false, false, false, true]);
  expect([rows[1].reserve, rows[2].reserve]).toEqual([rows[0].reserve, rows[0].reserve]);
});

test("a yearly annuity is divided among its payments", async () => {
  const reserve = async (header, amount) =>
    (await valued(`sex,born,age,Zahlweise,${header}\nm,1950,70,12,${amount}\n`, B)).totals.reserve;
  expect(await reserve("Jahresrente", 1500)).toBe(await reserve("Rente", 125));
  expect(await reserve("Jahresrente", 1000)).toBe(await reserve("Rente", "83.3333333333"));
});

test("a row on a table that is not shipped points to --supply", async () => {
  const { rows } = await valued("table,sex,age\ndav1994t,m,40\n", { interest: 1 });
  expect(rows[0].error).toMatch(/supply: \{ dav1994t: "+FILE"+ \}/);
});

test("the results of further terms follow the others, and can be compared", async () => {
  const contract = { ...B, sex: "male", born: 1975, age: 50, entryAge: 30, annuityStart: 65, payment: 1200 };
  const header = async (defaults, options) => (await valued("sex\nm\n", defaults, options)).written.split("\n")[0];
  const plain = "sex,single_premium,annual_premium,price,premium,reserve";
  expect(await header(contract)).toBe(`${plain},error`);
  const loaded = { ...contract, guarantee: 10, beta: 3 };
  expect(await header(loaded)).toBe(`${plain},gross_single_premium,gross_premium,annuity_factor,error`);
  for (const [terms, name] of [
    [loaded, "grossPremium"],
    [contract, "annuityFactor"],
  ]) {
    const ours = value(tables, terms)[name];
    const content = `sex,Beitrag\nm,${ours}\nm,${(Number(ours) + 0.01).toFixed(2)}\n`;
    const { rows, deviating } = await valued(content, terms, { compare: `Beitrag=${name}` });
    expect([deviating, ...rows.map((row) => row.deviation)]).toEqual([1, "0.00", "0.01"]);
  }
});

test("of the rows that deviate, the sum and the ten largest are kept", async () => {
  const offsets = [3, -12, 0, 7, 1, -2, 11, 4, -9, 5, 6, 8, 10];
  const content = `sex,born,age,price,host\n${offsets.map((offset) => `m,1950,70,1000,${1000 + offset}\n`).join("")}`;
  const { deviating, deviations } = await valued(content, B, { compare: "host=reserve" });
  expect([deviating, deviations.sum, deviations.absoluteSum]).toEqual([12, "32.00", "78.00"]);
  expect(deviations.largest.map(({ line }) => offsets[line - 2])).toEqual([-12, 11, 10, -9, 8, 7, 6, 5, 4, 3]);
});
