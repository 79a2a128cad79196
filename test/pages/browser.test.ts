import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { example } from "../../pipeline/index.js";
import { quoted } from "../../pipeline/util/csv.js";
import { range } from "../../pipeline/util/lists.js";
import { built, command, program, scratch } from "../support.js";
import { layoutFaults } from "./layout.js";

const HOSTILE = `</title><img src=x onerror="alert(1)">`;
const executablePath = program("the browser tests", "chromium", "chromium-browser", "google-chrome");

/** A large portfolio with every sum, many tariffs, a stand-in and rows in error. */
async function valuationPages() {
  const names = [HOSTILE, "Rentenversicherung mit aufgeschobenem Beginn", ...range(1, 28).map((n) => `R${n}`)];
  const tariffs = names.map((name, n) => `${quoted(name, ";")};dav2004r-1st;${1 + n / 20};4;;\n`);
  const contracts = range(0, 59).map(
    (n) =>
      `${quoted(names[n % 30], ";")};w;1.4.${1935 + n};1.4.${Math.min(2024, 1995 + n)};1.4.${2000 + n + 2};90000000\n`,
  );
  const cwd = scratch({
    "tarife.csv": `Tarif;Tafel;Zins;Zillmersatz;Endalter;reference\n${tariffs.join("")}BU;dav1997;1;;65;none\n`,
    "bestand.csv": `Tarif;Geschlecht;Geburtsdatum;Eintrittsalter;Rentenbeginn;Rente\n${contracts.join("")}BU;m;1.4.1980;40;;1000\nR1;x;;;;1\n`,
  });
  const flags = "--contracts bestand.csv --tariffs tarife.csv --balance-date 2024-12-31 --balance-year 2024 --zzr 1.57";
  for (const language of ["en", "de"]) {
    const run = await command(["value", ...flags.split(" "), "--report", `${language}.html`, "--language", language], {
      cwd,
    });
    expect(run.stderr).toContain("1 of the rows could not be valued");
  }
  return { valuation: join(cwd, "en.html"), "German valuation": join(cwd, "de.html") };
}

describe.runIf(executablePath)("in Chromium", () => {
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  let page: Page;
  const events = [];
  const files = {};
  beforeAll(async () => {
    const sheets = scratch({ "sheet.csv": "Alter;Männer in ‰;Frauen in ‰\n90;152,4;118,9\n91;168,0;133,5\n" });
    const release = (name, factor, more = {}) => {
      const descriptors = [
        { id: "own", title: HOSTILE, notes: [HOSTILE], provenance: "x".repeat(200), from: "dav2004r-2nd", factor },
        { id: "sheet", base: { file: join(sheets, "sheet.csv") }, tail: { method: "close" } },
      ];
      return built([], {
        name,
        descriptors,
        tables: ["own", "sheet", "dav2004r-1st", "dav1997"],
        cohorts: "1940-1990",
        interest: [4],
        formats: ["html"],
        ...more,
      });
    };
    const out = await release(HOSTILE, "0.9");
    Object.assign(files, { report: join(out, "report.html"), diff: join(out, "../diff.html") });
    expect((await command(["diff", await release("old", "0.95"), out, "--html", files.diff])).status).toBe(1);
    const german = await release("neu", "0.95", { language: "de", interest: [1], cohorts: "1960-1965" });
    Object.assign(files, { "German report": join(german, "report.html"), "German diff": join(german, "../diff.html") });
    expect((await command(["diff", out, german, "--language", "de", "--html", files["German diff"]])).status).toBe(1);
    const recipe = {
      id: "haus",
      base: {
        experience: { file: "study/cells.csv" },
        graduation: { method: "poisson", ages: "65-99" },
        young: { table: "destatis2003-05" },
        old: { law: "kannisto", ages: "80-95", closingAge: 121 },
      },
      trend: { history: { file: "history.csv" }, smoothing: "0.25" },
    };
    const dir = scratch({
      "recipe.json": recipe,
      "bestand.csv": example("bestand.csv"),
      "history.csv": example("history.csv"),
    });
    const inDir = (name) => join(dir, name);
    const compared = ["--years", "2015-2024", "--table", "dav2004r-2nd", "--by", "Tarif"];
    expect((await command(["study", inDir("bestand.csv"), ...compared, "--out", inDir("study")])).status).toBe(0);
    expect((await command(["derive", inDir("recipe.json"), "--out", inDir("haus")])).status).toBe(0);
    Object.assign(files, { study: inDir("study/report.html"), derive: inDir("haus/report.html") });
    Object.assign(files, await valuationPages());
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ offline: true });
    for (const event of ["dialog", "pageerror", "console"]) page.on(event, () => events.push(event));
    page.on("request", (request) => request.url().startsWith("file:") || events.push(request.url()));
  });
  afterAll(() => browser?.close());

  async function open(name, width) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ media: null });
    await page.goto(pathToFileURL(files[name]).href);
    expect(events.splice(0)).toEqual([]);
  }

  test.each([
    ["report", 1200],
    ["report", 340],
    ["diff", 1200],
    ["diff", 340],
    ["valuation", 1200],
  ])("the %s at %i px has its verdict first, fits, and shows users' text as text", async (name, width) => {
    await open(name, width);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    expect((await page.locator(".verdict").first().boundingBox()).y).toBeLessThan(400);
    expect(await page.locator("img, script").count()).toBe(0);
    expect(await page.locator("body").innerText()).toContain(HOSTILE);
    const drawn = await page
      .locator("figure > svg")
      .evaluateAll((all) => all.map((svg) => svg.getBBox().width > 100 && !svg.innerHTML.includes("NaN")));
    expect(new Set(drawn)).toEqual(new Set([true]));
  });

  test.each(["report", "diff", "German report", "German diff", "study", "derive", "valuation", "German valuation"])(
    "no text of the %s overlaps or is cut off, at any width or in print",
    async (name) => {
      await open(name, 1100);
      for (const width of [390, 641, 700, 770, 801, 1100]) {
        await page.setViewportSize({ width, height: 800 });
        expect.soft(await page.evaluate(layoutFaults), `${width} px`).toEqual([]);
      }
      // A4 is 680 px wide between its margins.
      await page.setViewportSize({ width: 680, height: 800 });
      await page.emulateMedia({ media: "print" });
      // The page to sign ends long texts in "…" on purpose, and has its own tests.
      await page.locator(".opening").evaluateAll((all) => all.map((opening) => opening.remove()));
      expect.soft(await page.evaluate(layoutFaults), "print").toEqual([]);
    },
  );

  test("the report has every part, and prints", async () => {
    await open("report", 1200);
    const body = await page.locator("body").innerText();
    for (const part of [
      /Verified: .*\s+[\d,]+ printed values reproduced, 0 failed/,
      /the printed rates are rounded/,
      /--supply dav1994t=FILE/,
      /17\.6421\s+17\.705/,
    ])
      expect(body).toMatch(part);
    const captions = (await page.locator("figcaption").allInnerTexts()).join("\n");
    for (const plot of ["Cohorts", "τqA and τqR", "Damping", "Age shifts", "Error of the age shift", "Reactivation"])
      expect(captions).toContain(plot);
    expect((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g).length).toBeGreaterThan(3);
  });

  test.each(["valuation", "German valuation"])("the first sheet of the %s holds all that is signed", async (name) => {
    await open(name, 680);
    await page.emulateMedia({ media: "print" });
    // A4 is 1,005 px high between its margins.
    expect((await page.locator(".opening").boundingBox()).height).toBeLessThanOrEqual(1005);
    const cut = await page
      .locator(".opening :is(.fact, .verdict, .sign-off, .number) .lines, .opening th")
      .evaluateAll((all) =>
        all
          .filter((each) => each.scrollHeight > each.clientHeight + 2 || each.scrollWidth > each.clientWidth + 1)
          .map((each) => each.textContent),
      );
    expect(cut).toEqual([]);
  });

  test("the page of a change maps it by age and cohort", async () => {
    await open("diff", 1200);
    expect(await page.locator("figure").first().locator("rect").count()).toBeGreaterThan(100);
  });
});
