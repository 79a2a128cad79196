import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { faultsOfReport } from "../../pipeline/build/checks/report/read-back.js";
import { releaseReport } from "../../pipeline/build/report/page.js";
import { plotsOf } from "../../pipeline/build/report/plots.js";
import { releaseAt } from "../../pipeline/release/release.js";
import { built, command, csvOf, invented, json, program, scratch, text } from "../support.js";

const executablePath = program("the printed pages", "chromium", "chromium-browser", "google-chrome");
const pdftotext = program("the printed pages", "pdftotext");
const SIGN_OFF = /Sign-off I have read .*Prepared by.*Approved by.*Signature/;
const FREIGABE = /Freigabe Ich habe .*Erstellt von.*Freigegeben von.*Unterschrift/;
const squeezed = (words) => words.replace(/[\s-]/g, "").toLowerCase();
const FOOTER = /^\d+ \/ \d+ Finger\S+ [\da-f-]+ (→ [\da-f-]+ )?/;
const grouped = (n) => n.toLocaleString("en-US");

describe.runIf(executablePath && pdftotext)("printed on A4", () => {
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  let page: Page;
  let out: string;
  beforeAll(async () => {
    out = await built([]);
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ offline: true });
  });
  afterAll(() => browser?.close());

  /** The text of the first page and of the next ones, as a PDF has it. */
  async function printed(html, { style = "", pages = 4 } = {}) {
    await page.setContent(html.replace("</style>", `${style}</style>`));
    const input = await page.pdf({ preferCSSPageSize: true, pageRanges: `1-${pages}` });
    expect(input.toString("latin1")).toMatch(/MediaBox \[0 0 59[45][\d.]* 84[12][\d.]*\]/);
    const [first, ...rest] = execFileSync(pdftotext, ["-raw", "-", "-"], { input, encoding: "utf8" })
      .split("\f")
      .map((words) => words.replace(/\s+/g, " ").replace(FOOTER, ""));
    return { first, rest: rest.join(" ") };
  }

  // DejaVu Sans is what a Linux without Arial falls back to. It is a seventh wider.
  test.each([
    ["as delivered", ""],
    ["in DejaVu Sans", 'body { font-family: "DejaVu Sans", sans-serif }'],
  ])("%s, the first page of the default release holds all that is signed, uncut", async (_, style) => {
    const { fingerprint, tables: coverage, checks } = json(out, "verification.json");
    const { first, rest } = await printed(text(out, "report.html"), { style });
    for (const part of [
      `Release default Fingerprint ${fingerprint}`,
      ...json(out, "manifest.json").tables.map(({ title, id }) => `${title} ${id}`),
      "cohorts 1900–2050",
      "Interest 1.00 to 12.00 % in steps of 0.25",
      "dav2004r-b20: factor 0.9373909 (male), 0.9278450 (female); trend loading 0.00025; undamped.",
      "dav2006hur-2nd: damping T1 = 5, T2 = 10 from 1999.",
      "21a to 22b; actives: destatis2003-05 stand-in",
      "DAV 2004 R (22 February 2005), Anhang 1 A to C published",
      "from dav2004r-b; DAV 2004 R (22 February 2005), Anhang 1 A and B derived",
      ...coverage.map((each) => [each.delivered, each.recomputed, each.comparedWithPrint].map(grouped).join(" ")),
      ...checks.filter(({ kind }) => kind === "integrity").map(({ title }) => title),
      "576 printed values: it needs dav1994t",
      "z/OS",
      "dav1997: The values for actives rest on the Destatis mortality, in place of DAV 1994 T.",
      "24 January 2018 replaces it",
      "in about half of the cells.",
      "does not say that the inputs are the right ones.",
    ])
      expect(squeezed(first)).toContain(squeezed(part));
    expect(first).toMatch(SIGN_OFF);
    expect(first.replace("“…”", "")).not.toContain("…");
    expect(rest).toMatch(/^All tables/);
  });

  test("in German, the first page of the default release has every table and adjustment", async () => {
    // The language changes nothing but the report: german.test.ts.
    const [release, verification] = [releaseAt(out), json(out, "verification.json")];
    const plots = release.store.tables.map((table) => plotsOf(release.store, table, "de"));
    const report = releaseReport(release, verification, plots, "de");
    expect(faultsOfReport(report, release, verification)).toEqual([]);
    const { first, rest } = await printed(report);
    for (const part of [
      "Rechnungszins 1,00 bis 12,00 % in Schritten von 0,25",
      "dav2004r-b: Faktor 0,9373909 (Männer), 0,9278450 (Frauen); Trendzuschlag 0,00025; Dämpfung T1 = 5, T2 = 10.",
      "dav2006hur-2nd: Dämpfung T1 = 5, T2 = 10 ab 1999.",
      ...json(out, "manifest.json").tables.map(({ title, id }) => `${title} ${id}`),
      "21a bis 22b; Aktive: destatis2003-05 Ersatztafel",
      "dass die Eingaben die richtigen sind.",
    ])
      expect(squeezed(first)).toContain(squeezed(part));
    expect(first).toMatch(FREIGABE);
    expect(rest).toMatch(/^Alle Tafeln.*Insgesamt 8 Tafeln/);
  });

  test("in German, with long adjustments and many rates, the page says where they continue", async () => {
    const factorByAge = Array.from({ length: 122 }, (_, age) => ({ fromAge: age, toAge: age, factor: "0.987" }));
    const descriptors = ["a", "b", "c"].map((id) => ({ id, from: "dav2004r-b20", factorByAge }));
    const interest = Array.from({ length: 12 }, (_, n) => String((n * n) / 16));
    const tables = [{ id: "a", interest }, "b", "c"];
    const config = { descriptors, tables, interest: [], cohorts: "1965", formats: ["html"], language: "de" };
    const { first, rest } = await printed(text(await built([], config), "report.html"), { pages: 18 });
    expect(first).toMatch(/Rechnungszins 0,00; 0,0625; .* 7,5625 % Anpassungen a: Faktor/);
    expect(first).toContain("… und 2 weitere: siehe „Alle Anpassungen“.");
    expect(first).toMatch(FREIGABE);
    expect(squeezed(rest).match(/0,987imalter121–121\./g)).toHaveLength(3);
  });

  test("with 40 tables and long texts, in any font, the sign-off stays on the first page", async () => {
    const ids = Array.from({ length: 40 }, (_, n) => `a-rather-long-tariff-${n + 10}`);
    const long = "WWWW Überschussbeteiligung ".repeat(7).trim();
    const [old, now] = await Promise.all(
      ["0.9", "0.8"].map((factor) => {
        const own = { title: long, provenance: long, base: { file: "a.csv" }, tail: { method: "close" }, factor };
        const descriptors = ids.map((id) => ({ id, ...own }));
        const config = { name: long.slice(0, 40), descriptors, tables: ids, interest: [], formats: ["html"] };
        return built([], config, { "a.csv": csvOf(invented().slice(55, 71)) });
      }),
    );
    const change = join(scratch(), "change.html");
    await command(["diff", old, now, "--html", change]);
    for (const style of ["", "body { font-family: monospace }"]) {
      const report = await printed(text(now, "report.html"), { style, pages: 12 });
      const [, more] = /… and (\d+) more: see “All tables”/.exec(report.first);
      expect(report.first.match(/own, derived/g).length + Number(more)).toBe(40);
      expect(report.first).toMatch(/tariff-10: factor 0.8\..* more: see “All adjustments”/);
      expect(report.first).toMatch(SIGN_OFF);
      expect(report.first).not.toMatch(/2018|workbook|DAV 1994 T\./);
      expect(report.rest).toMatch(/^All tables/);
      for (const id of ids) expect(report.rest.replace(/[\s-]/g, "")).toContain(id.replaceAll("-", ""));
    }
    const { first, rest } = await printed(text(change));
    const [before, after] = [old, now].map((dir) => json(dir, "verification.json").fingerprint);
    expect(first).toMatch(new RegExp(`${before}.*${after}.*40 of 40 tables.*\\+[\\d.]+ %.*more: see “Table by table”`));
    expect(first).toMatch(/Why .*tariff-10.factor: 0.9 → 0.8.*more: see “All causes”/);
    expect(first).toMatch(SIGN_OFF);
    expect(rest).toMatch(/^All causes.*tariff-49.factor/);
  });
});
