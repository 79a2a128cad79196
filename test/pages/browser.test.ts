import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { built, program, tafelwerk } from "../support.js";

const HOSTILE = `</title><img src=x onerror="alert(1)">`;
const executablePath = program("the browser tests", "chromium", "chromium-browser", "google-chrome");

describe.runIf(executablePath)("in Chromium", () => {
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  const files = {};
  beforeAll(async () => {
    const release = (name, factor) => {
      const descriptors = [
        { id: "own", title: HOSTILE, notes: [HOSTILE], provenance: "x".repeat(200), from: "dav2004r-2nd", factor },
      ];
      return built([], {
        name,
        descriptors,
        tables: ["own", "dav2004r-1st", "dav1997"],
        cohorts: "1940-1990",
        interest: [4],
        formats: ["html"],
      });
    };
    const out = release(HOSTILE, "0.9");
    Object.assign(files, { report: join(out, "report.html"), diff: join(out, "../diff.html") });
    expect(tafelwerk(["diff", release("old", "0.95"), out, "--html", files.diff]).status).toBe(1);
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());

  async function open(name, width) {
    const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
    const events = [];
    for (const event of ["dialog", "pageerror", "console"]) page.on(event, () => events.push(event));
    page.on("request", (request) => request.url().startsWith("file:") || events.push(request.url()));
    await page.goto(pathToFileURL(files[name]).href);
    expect(events).toEqual([]);
    return page;
  }

  test.each([
    ["report", 1200],
    ["report", 340],
    ["diff", 1200],
    ["diff", 340],
  ])("the %s at %i px has its verdict first, fits, and shows users' text as text", async (name, width) => {
    const page = await open(name, width);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    expect((await page.locator(".verdict").first().boundingBox()).y).toBeLessThan(400);
    expect(await page.locator("img, script").count()).toBe(0);
    expect(await page.locator("body").innerText()).toContain(HOSTILE);
    const drawn = await page
      .locator("figure > svg")
      .evaluateAll((all) => all.map((svg) => svg.getBBox().width > 100 && !svg.innerHTML.includes("NaN")));
    expect(new Set(drawn)).toEqual(new Set([true]));
  });

  test("the report has every part, and prints", async () => {
    const page = await open("report", 1200);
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

  test("the page of a change maps it by age and cohort", async () => {
    expect(await (await open("diff", 1200)).locator("figure").first().locator("rect").count()).toBeGreaterThan(100);
  });
});
