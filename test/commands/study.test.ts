import { spawnSync } from "node:child_process";
import { hash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { example, InputError, study } from "../../dist/index.js";
import { examplePortfolio } from "../../scripts/example-portfolio.js";
import { built, command, csvOf, expectRefusal, hashes, invented, json, ROOT, rows, scratch, text } from "../support.js";

const HEAD = "BirthDate,Gender,EntryDate,ExitDate,ExitStatus,Plan";
/** In 2020, with its 366 days: 366 days at 70, and 183 days at 80 that end in a death. */
const LIVES = ["1950-01-01,male,2010-05-01,,,A", "1940-01-01,female,2010-05-01,2020-07-01,deceased,B"];
const BACKWARDS = "1950-01-01,male,2020-05-01,2019-01-01,deceased,A";
const fileOf = (...lines) => `${[HEAD, ...lines].join("\n")}\n`;
const run = (cwd, ...args) => command(["study", ...args], { cwd });
const small = (cwd, ...args) => run(cwd, "lives.csv", "--years", "2020", "--out", "study", ...args);
const withLives = (files = {}) => scratch({ "lives.csv": fileOf(...LIVES), ...files });
function succeeded(result) {
  expect(result.status, result.stderr).toBe(0);
  return result.stdout;
}

describe("the example", () => {
  const FLAGS = ["--years", "2015-2024", "--table", "dav2004r-2nd", "--table", "dav2004r-1st", "--by", "Tarif"];
  const records = example("bestand.csv");
  const dir = scratch({ "bestand.csv": records });
  let printed = "";
  let cells = [];
  beforeAll(async () => {
    printed = succeeded(await run(dir, "bestand.csv", ...FLAGS, "--out", "study", "--json"));
    cells = rows(dir, "study/cells.csv");
  });

  test("is what its script makes", async () => expect((await examplePortfolio()) === records).toBe(true));

  test("an unknown one is refused", async () =>
    expectRefusal(await command(["example", "bestand"]), /is unknown.*bestand.csv/));

  test("every death is counted, in the JSON and in the cells", () => {
    const { total, tables } = JSON.parse(printed);
    const deaths = records.match(/;Tod$/gm).length;
    const sum = (name) => cells.reduce((all, cell) => all + Number(cell[name]), 0);
    expect([total.deaths, sum("deaths"), ...tables.map((each) => each.deaths)]).toEqual(Array(4).fill(deaths));
    expect(sum("exposure")).toBeCloseTo(total.exposure, 4);
    // The lives were simulated at 97 % of the 2nd order.
    expect([tables[0].low < 0.97, tables[0].high > 0.97]).toEqual([true, true]);
    expect(readdirSync(join(dir, "study")).sort()).toEqual(["cells.csv", "report.html", "study.json"]);
    expect(text(dir, "study/study.json")).toBe(printed);
  });

  test("the library gives the same cells and figures from the records in another order, under another name", async () => {
    const [head, ...lines] = records.trimEnd().split("\n");
    const other = scratch({ "export.csv": `${[head, ...lines.reverse()].join("\r\n")}\r\n` });
    const options = { years: "2015-2024", tables: ["dav2004r-2nd", "dav2004r-1st"], by: ["Tarif"] };
    expect(await study(join(other, "export.csv"), { ...options, out: join(other, "out") })).toEqual({
      ...JSON.parse(printed),
      inputs: [{ name: "export.csv", sha256: hash("sha256", readFileSync(join(other, "export.csv"))) }],
    });
    expect(text(other, "out/cells.csv")).toBe(text(dir, "study/cells.csv"));
    const figures = (...path) => text(...path).replace(/(bestand|export)\.csv|[0-9a-f]{64}/g, "");
    expect(figures(other, "out/report.html")).toBe(figures(dir, "study/report.html"));
  });

  test("the report has age by sex, in bands and at single ages", () => {
    const report = text(dir, "study/report.html").replace(/(<[^>]*>)+/g, "|");
    const sum = (name, sex, from, to) =>
      cells
        .filter((cell) => cell.sex === sex && Number(cell.age) >= from && Number(cell.age) <= to)
        .reduce((all, cell) => all + Number(cell[name]), 0);
    const years = Math.round(sum("exposure", "female", 80, 84)).toLocaleString("en");
    expect(report).toContain(`|female, 80-84|${years}|${sum("deaths", "female", 80, 84)}|`);
    expect(report).toContain(`|85|${sum("exposure", "male", 85, 85).toFixed(1)}|${sum("deaths", "male", 85, 85)}|`);
  });

  test("its own cells give the same expected deaths", async () => {
    const { tables } = await study(join(dir, "study/cells.csv"), { tables: ["dav2004r-2nd"] });
    expect(tables[0].expected).toBeCloseTo(JSON.parse(printed).tables[0].expected, 4);
  });

  test("the report has every answer before the breakdowns, and no date of any life", () => {
    const report = text(dir, "study/report.html").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
    const { answers } = JSON.parse(printed);
    expect(new Set(answers.map(({ question }) => question))).toEqual(
      new Set(["level", "margin", "selection", "trend"]),
    );
    for (const { sentence } of answers)
      expect(report.slice(0, report.indexOf("Against dav2004r-2nd"))).toContain(sentence.replaceAll(" %", "\u00a0%"));
    expect(report).toContain("Rates by age, female");
    expect(report + printed).not.toMatch(/NaN|undefined|\d\d\.\d\d\.\d{4}\b|\d{4}-\d\d-\d\d/);
  });
});

test("a table of one's own gives the same from its config and from a release", async () => {
  const config = {
    descriptors: [{ id: "haus", title: "Haus", base: { file: "haus.csv" }, tail: { method: "close" } }],
    tables: ["haus"],
    formats: ["csv"],
  };
  const files = { "haus.csv": csvOf(invented()) };
  const dir = withLives({ ...files, "release.json": config });
  const force = (age, column) => -Math.log(1 - Number(invented()[age][column]));
  for (const from of [
    ["--config", "release.json"],
    ["--release", await built([], config, files)],
  ]) {
    const { total, tables } = JSON.parse(succeeded(await small(dir, "--table", "haus", ...from, "--json")));
    expect(total).toEqual({ exposure: 1.5, deaths: 1 });
    expect(tables[0].expected).toBe(Number((force(70, 1) + 0.5 * force(80, 2)).toFixed(6)));
  }
});

test("deaths and exposures may be two files", async () => {
  const hmd = (title, figures) =>
    `Nowhere, ${title} (period 1x1)\n\n  Year  Age  Female  Male  Total\n  2004  70  ${figures}\n`;
  const dir = scratch({
    "d.txt": hmd("Deaths", "10.00  20.00  30.00"),
    "e.txt": hmd("Exposure to risk", "1000.00  900.00  1900.00"),
  });
  for (const second of [["e.txt"], ["--exposures", "e.txt"]]) {
    const result = JSON.parse(
      succeeded(await run(dir, "d.txt", ...second, "--table", "destatis2003-05", "--out", "study", "--json")),
    );
    expect([result.total, result.years]).toEqual([
      { exposure: 1900, deaths: 30 },
      { from: 2004, to: 2004 },
    ]);
  }
});

test("an impossible row stops the run, and a skipped one is counted everywhere", async () => {
  const dir = scratch({ "lives.csv": fileOf(...LIVES, BACKWARDS) });
  expectRefusal(await small(dir), /--skip-bad-rows/);
  expect(readdirSync(dir)).toEqual(["lives.csv"]);
  const result = await small(dir, "--skip-bad-rows");
  expect(succeeded(result)).toMatch(/3 records: 2 used, 0 without exposure in these years, 1 skipped/);
  expect(result.stderr).toMatch(/line 4\b/);
  const { faults } = json(dir, "study/study.json").records;
  expect(faults).toEqual([{ fault: expect.stringMatching(/exit/), count: 1, lines: [[4, 4]] }]);
  expect(result.stdout).toContain(`1 with ${faults[0].fault}`);
  expect(text(dir, "study/report.html")).toMatch(/Skipped as impossible: 1 row/);
});

test("a user's text stays text", async () => {
  const [head, cause, plan] = ["<i>Plan</i>#", "<script>alert(1)</script>", "<img src=x>"];
  const dir = scratch({
    "lives.csv": fileOf(LIVES[0], `1940-01-01,female,2010-05-01,2020-07-01,${cause},${plan}`).replace("Plan", head),
  });
  succeeded(await small(dir, "--by", head, "--cause", cause, "--table", "dav2004r-2nd"));
  const report = text(dir, "study/report.html");
  expect(report).not.toMatch(/<(i>|script|img)/);
  for (const words of ["&#60;i&#62;Plan&#60;/i&#62;#", "&#60;script&#62;", "&#60;img src=x&#62;"])
    expect(report).toContain(words);
});

describe("the folder", () => {
  test("an earlier study is replaced, but not by a run that fails", async () => {
    const dir = withLives();
    succeeded(await small(dir));
    succeeded(await small(dir, "--by", "Plan"));
    expect(
      rows(dir, "study/cells.csv")
        .map(({ Plan }) => Plan)
        .sort(),
    ).toEqual(["A", "B"]);
    const before = hashes(scratch({ "lives.csv": fileOf(BACKWARDS) }, dir));
    expectRefusal(await small(dir), /exit/);
    expect(hashes(dir)).toEqual(before);
  });

  test.each([["cells.csv"], ["study.json"], ["notes/mine.txt"]])(
    "one with the user's %s is left alone",
    async (name) => {
      const dir = withLives({ [`study/${name}`]: "{}" });
      const before = hashes(dir);
      expectRefusal(await small(dir), /is not a study, so it is left alone/);
      expect(hashes(dir)).toEqual(before);
    },
  );

  test("a study is left alone if it holds the input, or a file that was added", async () => {
    const dir = withLives();
    succeeded(await small(dir));
    symlinkSync("study/cells.csv", join(dir, "link.csv"));
    const before = hashes(join(dir, "study"));
    for (const input of ["study/cells.csv", "link.csv"])
      expectRefusal(await run(dir, input, "--out", "study"), /holds the input/);
    scratch({ "study/notes.txt": "mine" }, dir);
    expectRefusal(await small(dir), /would be deleted with it: notes.txt/);
    expect(hashes(join(dir, "study"))).toMatchObject(before);
  });
});

test.each([
  [["--table", "dav2004r-2n"], /Did you mean "dav2004r-2nd"/],
  [["--years", "2024-2015"], /--years: .* is not a range/],
  [["--event", "lapse"], /--event/],
  [["--event", "disability", "--table", "dav2004r-2nd"], /dav2004r-2nd/],
  [["--column", "born"], /is not FIELD=HEADER/],
  [["--config", "none.json"], /goes with --table/],
  [["--config", "none.json", "--table", "haus"], /none.json/],
  [["--out", "."], /you are working in this one/],
  [["a.txt", "--exposures", "b.txt"], /Keep one/],
])("%j is refused before the file is opened", async (args, message) => {
  const dir = scratch();
  expectRefusal(await run(dir, "absent.csv", "--out", "study", ...args), message);
  expect(existsSync(join(dir, "study"))).toBe(false);
});

test("a flag for the other kind of file is refused", async () => {
  const dir = withLives({ "cells.csv": "sex,age,exposure,deaths\nmale,70,100,2\n" });
  expectRefusal(await small(dir, "--sex", "male"), /--sex: this is for cells/);
  expectRefusal(await run(dir, "cells.csv", "--cause", "Tod", "--out", "study"), /--cause: this is for policy records/);
});

test.each([{ table: "dav2004r-2nd" }, { tables: "dav2004r-2nd" }, { by: [1] }, { skipBadRows: "no" }, { years: null }])(
  "the library refuses %j",
  (options) => expect(study(join(withLives(), "lives.csv"), options)).rejects.toThrow(InputError),
);

test("the library loads a study's code only for a study, and the plots only for its report", () => {
  const dir = withLives();
  const script = `const { study } = await import("tafelwerk");
    const [file, out] = process.argv.slice(1);
    console.error("NEXT CALL"); await study(file);
    console.error("NEXT CALL"); await study(file, { out });`;
  const args = ["--input-type=module", "-e", script, join(dir, "lives.csv"), join(dir, "study")];
  const env = { ...process.env, NODE_DEBUG: "esm" };
  const { status, stderr } = spawnSync(process.execPath, args, {
    cwd: ROOT,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect(status).toBe(0);
  const loadedIn = (log) => ["dist/experience/", "@observablehq/plot"].map((name) => log.includes(name));
  expect(stderr.split(/^NEXT CALL$/m).map(loadedIn)).toEqual([
    [false, false],
    [true, false],
    [true, true],
  ]);
});

test("lives that are not known to be disabled get a warning against a BU table", async () =>
  expect((await small(withLives(), "--table", "dav1997")).stderr).toMatch(
    /dav1997 gives the mortality of the disabled/,
  ));

test.each([
  ["disability", 183 + 92, 2],
  ["death", 184 + 184, 1],
  ["reactivation", 184 + 184, 1],
])("a study of BU records counts the days and events of %s", async (event, days, deaths) => {
  const bu =
    "sex,born,entry,disabled_at,exit,cause\nm,1980-01-01,2010-01-01,2020-07-01,2020-12-31,death\nw,1975-01-01,2010-01-01,2020-04-01,2020-10-01,reactivation\n";
  const stdout = succeeded(await small(scratch({ "lives.csv": bu }), "--table", "dav1997", "--event", event, "--json"));
  const { total, tables } = JSON.parse(stdout);
  expect([total.deaths, tables[0].deaths, Math.round(total.exposure * 366)]).toEqual([deaths, deaths, days]);
});
