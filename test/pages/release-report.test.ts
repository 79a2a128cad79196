import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { faultsOfReport, visibleText } from "../../pipeline/build/checks/report/read-back.js";
import { releaseAt } from "../../pipeline/release/release.js";
import { built, command, csvOf, invented, json, text } from "../support.js";

const column = (value, last = 121) => csvOf(Array.from({ length: last + 1 }, (_, age) => [age, value, value]));
const files = {
  "a.csv": csvOf(invented()),
  "by-age.csv": column("0.97"),
  "lives.csv": column(5000, 100),
  "f.csv": column("0.01"),
};
const margin = { portfolio: { file: "lives.csv" }, direction: "down", confidence: "0.995", error: "0.1" };
const factorByAge = [
  { fromAge: 0, toAge: 64, factor: "0.9", male: "0.85" },
  { fromAge: 65, toAge: 121, factor: "1" },
];
const ownBase = { base: { file: "a.csv" }, tail: { method: "close" } };
const descriptors = [
  { id: "bands", from: "dav2004r-2nd", factorByAge, margin, trendLoading: { male: "0.002", female: "0.001" } },
  { id: "mixed", from: "bands", factor: "0.95", unisex: { maleShare: "0.4", entryAge: 65 } },
  { id: "new-base", from: "dav2004r-b1", ...ownBase, factorByAge: { file: "by-age.csv" } },
  { id: "new-trend", from: "dav2004r-b1", trend: { kind: "force", start: { file: "f.csv" } }, damping: "none" },
  { id: "later", from: "dav2006hur-2nd", damping: { t1: 0, t2: 20 } },
  {
    id: "men",
    ...ownBase,
    base: { file: "a.csv", column: "male", sex: "male" },
    factor: { male: "0.8", female: "0.7" },
  },
  { id: "loaded", ...ownBase, margin: { ...margin, direction: "up", error: "0" } },
];
const tables = [...descriptors.map(({ id }) => id), { id: "dav2004r-2nd", damping: { t1: 10, t2: 15 } }];
const config = { descriptors, tables, cohorts: "1965", interest: [], formats: ["html"] };

describe("the report states the adjustments in force", () => {
  const dirs = { en: "", de: "" };
  beforeAll(async () => {
    for (const language of ["en", "de"]) dirs[language] = await built(["--language", language], config, files);
  });
  const said = (language) => visibleText(text(dirs[language], "report.html").replace(/<\/?(bdi|strong)[^>]*>/g, ""));
  const faultsOf = (page) => faultsOfReport(page, releaseAt(dirs.de), json(dirs.de, "verification.json"));

  test.each([
    "dav2004r-2nd: damping T1 = 10, T2 = 15.",
    "bands: damping T1 = 10, T2 = 15; factor 0.85 (male), otherwise 0.9 at ages 0–64, 1 at ages 65–121; downward margin for fluctuation at a confidence of 99.5 % on the portfolio lives.csv and for error of 10 %; trend loading 0.002 (male), 0.001 (female).",
    "0.001 (female); factor 0.95; unisex with a men's share of 40 % up to age 65, then following the survivors.",
    "new-base: trend loading 0.00025; damping T1 = 5, T2 = 10; undamped weight 5 %; factors by age from by-age.csv.",
    "new-trend: factor 0.9373909 (male), 0.9278450 (female); undamped.",
    "later: damping T1 = 0, T2 = 20 from 1999.",
    "men: factor 0.8 (male).",
  ])("%s", (sentence) => expect(said("en")).toContain(sentence));

  test.each([
    "Faktor 0,85 (Männer), sonst 0,9 im Alter 0–64, 1 im Alter 65–121; Sicherheitsabschlag",
    "loaded: Sicherheitszuschlag für das Schwankungsrisiko zum Sicherheitsniveau 99,5 % am Modellbestand lives.csv und für das Irrtumsrisiko von 0 %.",
    "Unisex mit einem Männeranteil von 40 % bis Alter 65",
  ])("%s", (sentence) => expect(said("de")).toContain(sentence));

  test("the read-back finds any figure that is changed or left out", () => {
    const page = text(dirs.de, "report.html");
    const claims = [...page.matchAll(/<bdi data-claim="(adjusted|chosen \w+)">.*?<\/bdi>/g)];
    expect([faultsOf(page), claims.length > 50]).toEqual([[], true]);
    for (const { 0: claim, index } of claims)
      for (const other of ["", claim.replace("</bdi>", "1</bdi>")])
        expect(faultsOf(page.slice(0, index) + other + page.slice(index + claim.length)), claim).not.toEqual([]);
  });

  test.each([
    [/Sicherheitsabschlag</g, "Sicherheitszuschlag<", /bands is shown with/],
    [/<strong><bdi data-claim="adjusted">men<.*?<\/bdi>\./g, "", /the adjustments of men are not shown/],
  ])("the read-back finds %s", (from, to, fault) =>
    expect(faultsOf(text(dirs.de, "report.html").replace(from, to)).join()).toMatch(fault),
  );
});

describe("the ways from the report", () => {
  // There is a table of each kind: with selection and age shifts, without selection, unisex, a period table, and BU.
  const ids = ["dav2004r-1st", "dav2006hur-2nd", "mixed", "destatis2003-05", "dav1997"];
  const mixed = { id: "mixed", from: "dav2004r-1st", unisex: { maleShare: "0.5" } };
  const small = { descriptors: [mixed], tables: ids, cohorts: "1964-1966", interest: ["1"] };
  const dirs = { default: "", "csv,html": "" };
  beforeAll(async () => {
    dirs.default = await built([], small);
    dirs["csv,html"] = await built(["--formats", "csv,html", "--language", "de"], small);
  });

  test.each(Object.keys(dirs))("with the formats %s, every link leads to a file or to one anchor", (formats) => {
    const dir = dirs[formats];
    const page = text(dir, "report.html");
    const links = [...page.matchAll(/ href="([^"]*)"/g)].map(([, link]) => decodeURIComponent(link));
    const leads = (link) =>
      link.startsWith("#")
        ? page.split(` id="${link.slice(1)}"`).length === 2
        : /^\w/.test(link) && existsSync(join(dir, link)) && statSync(join(dir, link)).isFile();
    expect(links.filter((link) => !leads(link))).toEqual([]);
    for (const id of ids) {
      const leadsTo = (folder) => links.some((link) => link.startsWith(folder) && link.includes(id));
      expect(["#table-", "tables/", "mainframe/"].map(leadsTo), id).toEqual([true, true, formats === "default"]);
    }
  });

  test.each(ids)("the explain command of %s runs as it is shown, and gives the first key figure", async (id) => {
    const [, section] = text(dirs.default, "report.html").split(`id="table-${id}"`);
    const [, figure] = /data-claim="figure">([\d.]+)</.exec(section);
    const [, shown] = /<code>tafelwerk (explain .*?)<\/code>/.exec(section);
    expect(shown).toContain(`/${id}/`);
    const { status, stdout, stderr } = await command(visibleText(shown).split(" "), { cwd: dirs.default });
    expect(status, stderr).toBe(0);
    expect(stdout.split(/\s+/)).toContain(figure);
  });
});
