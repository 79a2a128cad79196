import { createHash } from "node:crypto";
import { closeSync, openSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openTables, valueContracts } from "../../pipeline/index.js";
import { WORDS } from "../../pipeline/pages/words/all.js";
import { recordedIn } from "../../pipeline/pages/words/recorded.js";
import { TARIFF_FIELDS } from "../../pipeline/portfolio/columns.js";
import { fieldMeaningOf } from "../../pipeline/portfolio/meanings.js";
import { faultsOfTotals } from "../../pipeline/portfolio/page/read-back.js";
import { kindsByText } from "../../pipeline/portfolio/warnings.js";
import { built, command, expectRefusal, json, parseRows, SMALL, scratch, tafelwerk, text } from "../support.js";

const tables = await openTables({ tables: ["dav2004r-1st", "dav2004r-b20", "dav1997"] });
const defaults = { table: "dav2004r-1st", interest: "2.75" };
const FLAGS = ["value", "--contracts", "in.csv", "--table", "dav2004r-1st", "--interest", "2.75"];
const HEAD = "Nummer;Geschlecht;Geburtsjahr;Alter;Eintrittsalter;Rentenbeginn;Rente\n";
const AGES = [41, 42, 43, 52, 66, 67, 68, 71, 72, 73, 97];
const CONTRACTS = HEAD + AGES.map((age, n) => `V-${7700 + n};w;${2025 - age};${age};40;65;${9001 + n},37\n`).join("");
const PENSIONERS = `${HEAD}1;m;1965;60;60;60;100\n2;w;1964;61;60;60;200\n`;

const seen = (page) =>
  page
    .replace(/<style>.*?<\/style>/gs, "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ");
const sha256 = (content) => createHash("sha256").update(content).digest("hex");
const money = (figure, locale = "en") => Number(figure).toLocaleString(locale, { minimumFractionDigits: 2 });

async function valued(contracts, more = {}, dir = scratch({ "in.csv": contracts }), from = tables) {
  const [out, report] = [join(dir, "out.csv"), join(dir, "page.html")];
  const totals = await valueContracts(from, join(dir, "in.csv"), { defaults, out, report, ...more });
  return { dir, totals, page: text(report), words: seen(text(report)), rows: parseRows(text(out), ";") };
}

const YEAR_END = { balanceDate: "2024-12-31", zzr: "1.57", reference: { table: "dav2004r-b20" } };

test("the page has every total, and what the totals rest on", async () => {
  const { totals, words, page } = await valued(`${CONTRACTS}Summe;;;;;;99.066,07\n`, YEAR_END);
  for (const [label, name] of [
    ["Reserve", "reserve"],
    ["Top-up", "topUp"],
    ["Zinszusatzreserve", "zzr"],
    ["Unearned premium", "unearnedPremium"],
    ["Annuity accrual", "annuityAccrual"],
    ["Reserve on the reference", "reserveReference"],
  ])
    expect(words).toContain(`${label} ${money(totals.totals[name])} `);
  for (const part of [
    "Valuation of in.csv",
    "Balance date 2024-12-31",
    "Reference rate 1.57 %",
    "computed on demand by tafelwerk",
    sha256(`${CONTRACTS}Summe;;;;;;99.066,07\n`),
    "11 of 11 contracts valued",
    "Part of the reserve: Top-up, Annuity accrual. In addition to the reserve: Zinszusatzreserve, Unearned premium.",
    "dav2004r-1st published select 2.75 % dav2004r-b20 (derived) 11",
    "Rente payment the amount of each payment",
    "Nummer only passed through",
    "Not counted: 1 row of totals (line 13).",
    "the anniversary is taken as 1 January",
    `Lines of the file: ${totals.crossCheck.lines.join(", ")}`,
    "Approved by",
  ])
    expect(words).toContain(part);
  expect(page).not.toMatch(/<script|<link|src=|href=|url\(/);
});

test("a German page has German words and numbers, and changes no result", async () => {
  const contracts = `${CONTRACTS}Summe;;;;;;99.066,07\n`;
  const [english, german] = [
    await valued(contracts, YEAR_END),
    await valued(contracts, { ...YEAR_END, language: "de" }),
  ];
  expect([german.totals, german.rows]).toEqual([english.totals, english.rows]);
  for (const part of [
    `Deckungsrückstellung ${money(german.totals.totals.reserve, "de")}`,
    "Beitragsübertrag",
    "Bilanzstichtag 31.12.2024",
    "Referenzzins 1,57 %",
    "Rechnungszins",
    "Nicht gezählt: 1 Zeile mit Summen (Zeile 13).",
  ])
    expect(german.words).toContain(part);
  expect(german.words).not.toMatch(/\b(the|of|and|is|are|with|rows?)\b/i);
});

test("every kind of warning and every meaning of a column has German words", () => {
  expect([...kindsByText().values()].filter((kind) => !(kind in WORDS.rowWarnings))).toEqual([]);
  const meanings = [...TARIFF_FIELDS.keys()].map((field) => fieldMeaningOf(field)).filter(Boolean);
  expect(meanings.filter((meaning) => recordedIn("de", meaning) === meaning)).toEqual([]);
});

describe("the page holds no single contract", () => {
  test("it has no cell of a row, whatever a message or a warning quotes", async () => {
    const contracts = `Nummer;Tafel;Geschlecht;Geburtsjahr;Alter;Rentenbeginn;Rente;Bemerkung
V-7701;dav2004r-1st;w;1951;74;65;9001,37;Frau Geheim will nachschüssig
V-7702;dav2004r-1st;m;1952;73;65;9002,37;
V-7703;dav2004r-1st;geheim;1953;72;65;9003,37;
V-7704;geheimtafel;m;1954;71;65;9004,37;
V-7705;dav2004r-1st;m;1837;188;65;9005,37;
V-7706;dav2004r-1st;m;1956;69;65;9006,37;;geheim
`;
    const { page, words, totals, rows } = await valued(contracts, { by: ["Nummer"], pass: [] });
    expect(JSON.stringify(totals.warnings)).toContain("Geheim");
    expect(page).not.toMatch(/geheim|V-77/i);
    expect(words).not.toMatch(/\b(195\d|1837|188|7[1-4]|9[.,]?00\d)\b/);
    for (const { reserve } of rows.slice(0, 2)) expect(words).not.toContain(money(reserve.replace(",", ".")));
    expect(words).toContain("Incomplete: 2 of 6 contracts valued");
    expect(words).toContain("not valued because of “Geschlecht” 4 1");
    expect(words).toContain("The column “Bemerkung” is not read");
  });

  test("a band of age with fewer than three contracts joins its neighbour", async () => {
    const { words, rows } = await valued(CONTRACTS);
    const band = (ages, from, to) => {
      const sum = rows.slice(from, to).reduce((all, { reserve }) => all + Number(reserve.replace(",", "")), 0);
      return `${ages} ${to - from} ${money(sum / 100)}`;
    };
    expect(words).toContain([band("40–44", 0, 3), band("50–69", 3, 7), band("70–99", 7, 11)].join(" "));
  });

  test("one contract is refused, with the reason", async () => {
    const one = "value --table dav2004r-1st --sex male --born 1960 --age 65 --interest 1 --report page.html";
    expectRefusal(await command(one.split(" "), { cwd: scratch() }), /--report: .*holds no single contract/);
    const dir = scratch({ "in.csv": `${HEAD}1;m;1965;60;60;60;100\n` });
    await expect(valued("", {}, dir)).rejects.toThrow(/holds no single contract/);
    expect(readdirSync(dir)).toEqual(["in.csv"]);
  });
});

test("each tariff has its totals and its reference, and an unknown one is not named", async () => {
  const tariffs = "Tarif;Zins;reference\n<b>R05</b>;2,75;none\nR00;3,25;dav2004r-b20\nR99;1;dav9\n";
  const names = ["<b>R05</b>", "<b>R05</b>", "R00", "R00", "geheim", "R99"];
  const contracts = `Tarif;${HEAD}${names.map((name, n) => `${name};${n};m;195${n};${75 - n};65;65;1000\n`).join("")}`;
  const dir = scratch({ "in.csv": contracts, "tarife.csv": tariffs });
  const { page, words, totals } = await valued("", { tariffs: join(dir, "tarife.csv"), language: "de" }, dir);
  for (const { tariff, totals: sums } of totals.tariffs.slice(0, 2))
    expect(words).toContain(`${tariff} 2 ${money(sums.reserve, "de")} ${money(sums.topUp, "de")}`);
  for (const part of [
    `Gesamt 4 ${money(totals.totals.reserve, "de")}`,
    "(unbekannt) 0",
    "2,75 % keine 2",
    "3,25 % dav2004r-b20 (abgeleitet) 2",
    "nicht bewertet wegen „Tarif“ 6 1",
    "Zeile der Tarifdatei 7 1",
    `tarife.csv SHA-256 ${sha256(tariffs)}`,
    "Zins interest Prozent im Jahr",
  ])
    expect(words).toContain(part);
  expect(page).not.toMatch(/geheim|<b>/);
  expect(faultsOfTotals(page.replace(">R00<", ">R01<"), totals)).not.toEqual([]);
});

test("a stand-in is named as one, with its reason", async () => {
  const contracts = "Geschlecht;Alter;Endalter;Rente\nm;40;65;1000\nw;45;65;1000\n";
  const { words } = await valued(contracts, { defaults: { table: "dav1997", interest: "1" } });
  expect(words).toMatch(/dav1997 stand-in.*Before you sign.*rest on the Destatis mortality, in place of DAV 1994 T/);
});

test("the command and the library write the same bytes, with the release's fingerprint and the mapping's hash", async () => {
  const release = await built(SMALL);
  const mapping = '{ "columns": { "payment": { "header": "Rente", "unit": "cents" } } }';
  const files = { "in.csv": PENSIONERS, "map.json": mapping };
  const [dir, cwd] = [scratch(files), scratch(files)];
  const { page, words } = await valued("", { mapping: join(dir, "map.json") }, dir, await openTables({ release }));
  const flags = ["--release", release, "--mapping", "map.json", "--report", "page.html"];
  expect((await command([...FLAGS, ...flags], { cwd })).status).toBe(0);
  expect(text(cwd, "page.html")).toBe(page);
  for (const part of [
    json(release, "verification.json").fingerprint,
    sha256(mapping),
    "map.json",
    "converted from cents",
  ])
    expect(words).toContain(part);
});

test("a user's text stays text", async () => {
  const hostile = "</td><img src=x onerror=alert(1)>";
  const { page, words } = await valued(CONTRACTS.replace("Nummer", hostile));
  expect(page).not.toContain("<img");
  expect(words).toContain(hostile);
});

describe("writing", () => {
  test.each([
    [{ report: "link.html" }, /would write over the input/],
    [{ report: "page.html", out: "page.html" }, /names the same file/],
    [{ report: "earlier.csv" }, /ends in \.html/],
    [{ report: "no/page.html" }, /no such file or folder/],
    [{ language: "de" }, /language: .*report/],
    [{ report: "page.html", language: "fr" }, /"fr" is unknown/],
    [{ report: "page.html", by: ["Sparte"] }, /Sparte/],
  ])("%j is refused, and leaves every file as it was", async (given: Record<string, never>, message) => {
    const dir = scratch({ "in.csv": CONTRACTS, "page.html": "earlier" });
    symlinkSync("in.csv", join(dir, "link.html"));
    const paths = { out: join(dir, given.out ?? "out.csv"), report: given.report && join(dir, given.report) };
    await expect(valued("", { ...given, ...paths }, dir)).rejects.toThrow(message);
    expect(readdirSync(dir).sort()).toEqual(["in.csv", "link.html", "page.html"]);
    expect([text(dir, "in.csv"), text(dir, "page.html")]).toEqual([CONTRACTS, "earlier"]);
  });

  test("the page does not replace a result that standard output carries", () => {
    const cwd = scratch({ "in.csv": PENSIONERS });
    const output = openSync(join(cwd, "page.html"), "w");
    const run = tafelwerk([...FLAGS, "--report", "page.html"], { cwd, stdio: ["ignore", output, "pipe"] });
    closeSync(output);
    expectRefusal(run, /through standard output/);
  });
});

test.each(["en", "de"])("reading back finds any changed figure, and swapped heads (%s)", async (language) => {
  const { page, totals } = await valued(CONTRACTS, { ...YEAR_END, language });
  expect(faultsOfTotals(page, totals)).toEqual([]);
  const lastDigits = [...page.matchAll(/(?<=[.,]\d)\d(?=(<\/\w+>)*<\/td>)/g)];
  expect(lastDigits.length).toBeGreaterThan(9);
  for (const { index, 0: digit } of lastDigits)
    expect(
      faultsOfTotals(page.slice(0, index) + ((Number(digit) + 1) % 10) + page.slice(index + 1), totals),
    ).not.toEqual([]);
  const [topUp, zzr] = [WORDS.sums.topUp[language], WORDS.sums.zzr[language]];
  const swapped = page.replace(new RegExp(`${topUp}|${zzr}`, "g"), (head) => (head === zzr ? topUp : zzr));
  expect(faultsOfTotals(swapped, totals)).not.toEqual([]);
});
