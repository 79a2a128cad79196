// What the cells of a contracts file give away, whatever their heads say.
import { join } from "node:path";
import { expect, test } from "vitest";
import { openTables, value, valueContracts } from "../../pipeline/index.js";
import { suggestTable } from "../../pipeline/model/store.js";
import { tables } from "../pricing/shipped.js";
import { command, scratch } from "../support.js";

const FIRST = { table: "dav2004r-1st", interest: "2.75" };
function valued(content, options = {}, defaults = {}, from = tables) {
  const dir = scratch({ "in.csv": content });
  return valueContracts(from, join(dir, "in.csv"), {
    out: join(dir, "out.csv"),
    defaults: { ...FIRST, ...defaults },
    ...options,
  });
}
const outcome = (result) =>
  result.then(({ totals, warnings }) => [
    totals.reserve,
    ...warnings.map(({ kind }) => kind).filter((kind) => kind !== "startsNow"),
  ]);
const fileOf =
  (heads, row) =>
  (head, ...cells) =>
    `Nr;Geschlecht;Geburtsjahr;Alter;${heads};${head}\n${cells.map((cell, n) => `${n};m;${row};${cell}\n`).join("")}`;
const saver = fileOf("Eintrittsalter;Rentenbeginn;Rente", "1975;50;30;67;3000,00");
const pensioner = fileOf("Rente", "1955;70;12000,00");
const couple = fileOf("Rente;second_sex;second_born;second_age", "1955;70;12000,00;w;1958;67");

test.each([
  ["Status", "beitragsfrei", "paid_up"],
  ["F17", "3 - Prämienfrei", "paid_up"],
  ["", "PAID-UP", "paid_up"],
  ["beitragspflichtig", "nein", "paid_up"],
  ["ZW", "mtl.", "payments_per_year"],
  ["Modus", "nachschuessig", "arrears"],
  ["vorschüssig", "N", "arrears"],
  ["Tafelart", "Aggregat", "basis"],
  ["Sparte", "Risikoversicherung", "product"],
  ["Garantiezeit (Monate)", "120", "guarantee"],
])("%s with %s stops the run", (head, cell, field) =>
  expect(valued(saver(head, "", cell))).rejects.toThrow(new RegExp(`in line 3: .*"${field}=.*saveMapping`, "s")),
);

test("the last row of a long file stops it as the first does", async () => {
  const plain = Array(5000).fill("aktiv");
  for (const cells of [
    [...plain, "beitragsfrei"],
    ["beitragsfrei", ...plain],
  ])
    await expect(valued(saver("Status", ...cells))).rejects.toMatchObject({
      doubts: [{ head: "Status", field: "paidUp" }],
    });
});

test("the words are read once the column is named, and a passed column is not questioned", async () => {
  const status = saver("Status", "beitragsfrei", "beitragspflichtig");
  expect(await outcome(valued(status, { columns: { paid_up: "Status" } }))).toEqual(["59278.68"]);
  expect(await outcome(valued(status, { pass: ["Status"] }))).toEqual(["47409.98"]);
  expect(await outcome(valued(pensioner("Tafelart", "Aggregat"), { columns: { basis: "Tafelart" } }))).toEqual([
    "198646.32",
  ]);
});

test.each([
  ["Rentenart;Leistungsstatus;Fonds", "Altersrente;laufend;"],
  ["Status;Bruttobeitrag;Beitragsdynamik", "beitragsfrei;1200,00;5"],
  ["Verwaltungskosten;Restgarantie;Witwenrente", "0,00;0;nein"],
  ["ZW;Modus;Tafelart;vorschüssig", "jährlich;vorschüssig;Selektion;ja"],
  ["Garantiezins;Zahlungsweise;Übergang in %", "2,75;1;60"],
  ["Versicherungssumme", "0,00"],
  ["Risiko;vorschüssig", "1;-"],
])("%s changes no number, and is not mentioned", async (heads, cells) =>
  expect(await outcome(valued(pensioner(heads, cells)))).toEqual(["198613.77"]),
);

test("cells are held against the flags", async () => {
  const monthly = { paymentsPerYear: 12 };
  expect(await outcome(valued(saver("ZW", "monatlich"), {}, monthly))).toHaveLength(1);
  await expect(valued(saver("ZW", "jährlich"), {}, monthly)).rejects.toThrow(/"ZW" has "jährlich"/);
});

test.each([
  ["Bemerkung", "ab 2027 beitragsfrei"],
  ["Rentenart", "Zeitrente"],
])("%s with %s leaves a doubt", async (head, cell) =>
  expect((await outcome(valued(saver(head, cell)))).slice(1)).toEqual([`unread ${head}`]),
);

test("a share beside a second life stops the run", async () => {
  for (const [head, cell] of [
    ["Übergang in %", "60"],
    ["F9", "0,6"],
    ["HR", "55 %"],
    ["Anteil", "0"],
  ])
    await expect(valued(couple(head, cell))).rejects.toThrow(/"second_share=/);
  expect(await outcome(valued(couple("Witwenrente in %", "100")))).toEqual(["256086.68"]);
  expect(await outcome(valued(couple("Agentur", "10", "20")))).toContain("unread Agentur");
  expect(await valued(couple("Agentur", "60", "17"))).toMatchObject({ contracts: 2, bad: 0 });
  expect(await outcome(valued(couple("F9", "0,6"), { columns: { second_share: "F9" } }))).toEqual(["233097.52"]);
});

test.each([
  ["Übergang in %", "60"],
  ["Übergang (Prozent)", "60,00"],
  ["Übergang in %", "60 %"],
  ["Übergang in %", "0,6"],
])("a share named as %s with %s is 60 percent", async (head, cell) =>
  expect(await outcome(valued(couple(head, cell), { columns: { second_share: head } }))).toEqual(["233097.52"]),
);

test("a mapping's unit settles interest as fractions", async () => {
  const content = "Nr;Geschlecht;Geburtsjahr;Alter;Rente;Zins\n1;m;1955;70;12000,00;0,0275\n2;w;1950;75;6000,00;0,04\n";
  const mapping = { columns: { interest: { header: "Zins", unit: "fraction" } } };
  expect(await outcome(valued(content, { mapping }, { interest: undefined }))).toEqual(["281834.08"]);
});

test("a bare Dynamik is doubted while premiums are paid", async () => {
  const file = fileOf("Eintrittsalter;Rentenbeginn;Rente;Nettobeitrag", "1975;50;30;67;12000,00;3500,00");
  expect(await outcome(valued(file("Dynamik", "5")))).toEqual(expect.arrayContaining(["254938.69", "dynamik"]));
  expect(await outcome(valued(file("Rentendynamik", "5")))).not.toContain("dynamik");
  expect(await outcome(valued(pensioner("Dynamik", "5")))).not.toContain("dynamik");
  expect(await outcome(valued(file("Dynamik", "5"), { pass: ["Dynamik"] }))).toEqual(["94607.32"]);
});

test("interest as fractions stops a file, and is a warning elsewhere", async () => {
  await expect(valued(pensioner("Zins", "0,0275", "", "0,04"))).rejects.toThrow(/between 0 and 0.1/);
  expect(await outcome(valued(pensioner("Zins", "0,0275", "4")))).toContain("smallInterest");
  expect(await outcome(valued(pensioner("Zins", "0,05 %")))).toHaveLength(1);
  expect(value(tables, { ...FIRST, interest: 0.0275, sex: "male", born: 1955, age: 70 }).warnings).toEqual([
    expect.stringContaining("below 0.1 %"),
  ]);
});

test("a database's X is yes, and its term of 0 is for life", async () => {
  const content =
    "Geschlecht;Geburtsdatum;Stichtag;Rente;Rentendauer;nachschüssig\nm;19550314;2025-01-01 00:00:00;12000,00;0;X\nw;19501231;2025-01-01 00:00:00;6000,00;0;\n";
  expect(await outcome(valued(content))).toEqual(["282941.49", "forLife"]);
});

test("a unisex table serves every sex", async () => {
  const descriptors = [{ id: "uni", from: "dav2004r-1st", unisex: { maleShare: "0.4" } }];
  const cwd = scratch({
    "c.json": JSON.stringify({ descriptors }),
    "in.csv": `sex,born,age,payment\n${[..."MWU"].map((sex) => `${sex},1955,70,12000\n`).join("")}`,
    "flag.csv": "born,age,payment\n1955,70,12000\n",
    "column.csv": "table,born,age,payment\nuni,1955,70,12000\n",
    "mixed.csv": "table,born,age,payment\nuni,1955,70,12000\ndav2004r-1st,1955,70,12000\n",
  });
  const run = (flags) => command(`value --config c.json --table uni --interest 1 ${flags}`.split(" "), { cwd });
  expect((await run("--contracts in.csv --out out.csv")).stdout).toContain("reserve 776710.20");
  for (const file of ["flag.csv", "column.csv"])
    expect((await run(`--contracts ${file} --out out.csv`)).stdout).toContain("reserve 258903.40");
  expect((await run("--contracts mixed.csv --out out.csv")).stderr).toContain('no column "sex"');
  const one = "--sex female --born 1955 --age 70 --annuity-start 70 --payment 12000 --explain";
  expect((await run(one)).stdout).toContain("258903.40");
  expect(await run(`${one} --second-sex male --second-born 1955 --second-age 70 --balance-year 2024`)).toMatchObject({
    status: 0,
  });
});

test("one contract needs a sex only on a table that goes by sex", async () => {
  const descriptors = [{ id: "uni", from: "dav2004r-1st", unisex: { maleShare: "0.4" } }];
  const config = join(scratch({ "c.json": JSON.stringify({ descriptors }) }), "c.json");
  const own = await openTables({ config, tables: ["uni"] });
  const contract = { table: "uni", interest: 1, born: 1955, age: 70, annuityStart: 70, payment: 12000 };
  expect(value(own, contract, { explain: true })).toMatchObject({
    sex: "unisex",
    reserve: "258903.40",
    explanation: { isExplained: true },
  });
  expect(() => value(tables, { ...contract, ...FIRST })).toThrow("sex: this is needed");
});

test("the cross-check takes the unisex rates of a BU table for men and women", async () => {
  const descriptors = [{ id: "uni", from: "dav1997", unisex: { maleShare: "0.4" } }];
  const config = join(scratch({ "c.json": JSON.stringify({ descriptors }) }), "c.json");
  const own = await openTables({ config, tables: ["uni"] });
  const run = (a, b) =>
    valued(
      `sex,age,entry_age,end_age,disabled_at\n${a},60,55,65,\n${b},62,55,65,60\n`,
      { zzr: 1 },
      { table: "uni" },
      own,
    );
  const [bySex, unisex] = [await run("m", "w"), await run("u", "u")];
  expect(bySex).toMatchObject({ bad: 0, crossCheck: { rows: 2 }, totals: unisex.totals });
});

test.each([
  ["DAV 2006 HUR", '"dav2006hur-1st" or "dav2006hur-2nd"'],
  ["DAV 2006 HUR 2. Ordnung", '"dav2006hur-2nd"'],
  ["DAV 2004 R, 1st order", '"dav2004r-1st"'],
  ["DAV 2004 R-Bestand", '"dav2004r-b"'],
  ["DAV2004R B20", '"dav2004r-b20"'],
])("%s suggests its own ids", (name, ids) =>
  expect(
    suggestTable(
      name,
      tables.tables.map(({ id }) => id),
    ),
  ).toBe(`Did you mean ${ids}?`),
);

test.each([
  ["guarantee", "Garantiezeit (Monate)", "60", "5", "converted from months"],
  ["alpha", "Zillmersatz (‰)", "2", "0,2", "given in per mille"],
  ["alpha", "Zillmersatz in Promille", "2 ‰", "0,2", "given in per mille"],
  ["gamma_free", "GAMMA_FREI_PER_MILLE", "2", "0,2", "given in per mille"],
  ["premium", "Beitrag in Cent", "90000", "900,00", "converted from cents"],
])("%s is read in the unit that its header %s names", async (field, head, cell, plain, note) => {
  const premiumYears = { premiumYears: 25 };
  const named = valued(saver(head, cell), { columns: { [field]: head } }, premiumYears);
  expect(await outcome(named)).toEqual(await outcome(valued(saver(field, plain), {}, premiumYears)));
  expect((await named).columns.at(-1).meaning).toContain(note);
});

test("a header of years and months is not taken for months", async () => {
  const head = "Garantie in Jahren, ohne Monate";
  expect(await outcome(valued(saver(head, "12"), { columns: { guarantee: head } }))).toEqual(
    await outcome(valued(saver("guarantee", "12"))),
  );
});

test("an unread column that names another table stops the run, or warns beside the table's own column", async () => {
  await expect(valued(pensioner("Ausscheideordnung", "dav2004r-b20"))).rejects.toThrow(/"table=Ausscheideordnung"/);
  expect(await outcome(valued(pensioner("Ausscheideordnung", "dav2004r-1st")))).toEqual(["198613.77"]);
  const beside = valued(pensioner("Sterbetafel;reference", "dav2004r-1st;dav2004r-b20"));
  expect(await outcome(beside)).toEqual(["198613.77", "unread reference"]);
});

test("a row that tells of a death or a cancellation is valued, and warned of once", async () => {
  const cells = ["aktiv;;0,5", "storniert;;", "9 - Verstorben;01.03.2024;", ";2024-03-01;", "aktiv;31.12.9999;"];
  const { warnings, bad } = await valued(pensioner("Status;Todesdatum;Stornoquote", ...cells));
  expect([bad, warnings.find(({ kind }) => kind === "exit")]).toMatchObject([0, { rows: 3, lines: [3, 4, 5] }]);
});

test.each(["alpha", "beta", "gamma", "gamma_paying", "gamma_free", "indexation"])(
  "%s as a fraction is warned of, unless it has its sign",
  async (field) => {
    expect(await outcome(valued(saver(field, "0,04")))).toContain("smallPercent");
    expect(await outcome(valued(saver(field, "0,04 %", "0,4 ‰", "0", "0,1")))).not.toContain("smallPercent");
  },
);

test("a reference rate as a fraction is warned of", async () => {
  expect(await outcome(valued(saver("Ort", "Ulm"), { zzr: "0.0157" }))).toContain("smallZzr");
  expect(await outcome(valued(saver("Ort", "Ulm"), { zzr: "1.57" }))).toHaveLength(1);
});
