import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { command, csvOf, expectRefusal, invented, scratch, tafelwerk } from "../support.js";

test.each([
  [["--tables", "dav2004-1st"], /--tables: there is no table "dav2004-1st". Did you mean "dav2004r-1st"\?/],
  [["--cohorts", "1879-1900"], /--cohorts: .* outside 1880-2200/],
  [["--cohorts", "2000-1990"], /runs backwards/],
  [["--interest", "21"], /--interest: 21 % is outside −1 % to 20 %/],
  [["--interest", "0x1F"], /not an interest rate/],
  [["--interest", Array.from({ length: 201 }, (_, n) => n / 100).join()], /more than 200 rates/],
  [["--decimals", "5"], /--decimals: 5 is not a whole number from 6 to 15/],
  [["--decimals", "ten"], /--decimals: "ten" is not a whole number/],
  [["--formats", "mainfram"], /Did you mean "mainframe"/],
  [["--supply", "dav1994t"], /not ID=FILE/],
  [["--supply", "dav1994t=missing.csv"], /missing.csv: there is no such file/],
  [["--tables", "dav1994r"], /--supply dav1994r=FILE/],
  [["--config", "missing.json"], /missing.json: there is no such file/],
  [["--cohort", "1965"], /unknown option '--cohort'/],
])("build %j", async (args, message) => {
  const cwd = scratch();
  expectRefusal(await command(["build", ...args], { cwd }), message);
  expect(readdirSync(cwd)).toEqual([]);
});

const own = (descriptor) => ({ tables: ["own"], descriptors: [{ id: "own", ...descriptor }] });

test.each([
  ['/* a\n comment */ {\n  "decimals": 99 // another\n}', /c.json, line 3, decimals/],
  ['{\n  "decimals": 10,\n}', /c.json, line 3: this is not valid JSON/],
  ['{\n  "decimals": 10,\n  "decimals": 8\n}', /line 3: "decimals" is given twice/],
  [{ name: "x", cohort: "1965" }, /line 3, cohort: the key "cohort" is unknown. Did you mean "cohorts"/],
  [{ mainframe: { dataSetPrefix: "1ST.PROD" } }, /mainframe.dataSetPrefix: "1ST.PROD" is not a data set prefix/],
  [{ mainframe: { db2Schema: "A;DROP" } }, /is not a Db2 schema/],
  [{ mainframe: { controlLibrary: "JCL" } }, /mainframe.controlLibrary: "JCL" is not a qualifier/],
  [{ mainframe: { controlLibrary: "D04R1QX" } }, /D04R1QX names a data file/],
  [{ mainframe: { jobCard: { programmer: "O'HARA" } } }, /mainframe.jobCard.programmer: .* is not a name/],
  [{ tables: [{ id: "dav2004r-b", damping: { t1: 1, t2: 2 } }] }, /T1 and T2 of dav2004r-b are fixed/],
  [{ tables: ["dav1997"], actives: { endAges: [80] } }, /end age 80 is outside dav1997/],
  [{ descriptors: [{ id: "dav1997", from: "dav2004r-1st" }] }, /already a table "dav1997"/],
  [own({ from: "dav2004r-1st", tail: { method: "close", closingAge: 110 } }), /already closes, at age 121/],
  [
    own({
      from: "dav2004r-1st",
      ageShift: { referenceCohort: 2150, interest: 1, window: "2027-2030", cohorts: "2100-2101" },
    }),
    /its error cannot be stated/,
  ],
  [{ tables: ["dav1997"], actives: { mortality: "dav1994t" } }, /--supply dav1994t=FILE/],
  [own({ base: { file: "open.csv", sheet: "A" } }), /Leave out --sheet.\n.*In a config each is a key beside "file"/],
  [own({ from: "own" }), /runs in a circle/],
  [own({ base: { file: "open.csv" } }), /open.csv, line 102: own ends with a rate below 1.*"tail"/],
  [own({ from: "dav2004r-1st", factor: "3" }), /factor: this makes the rate for male at age \d+ 1\./],
  [own({ from: "destatis2003-05", trendLoading: "0.001" }), /has no trend/],
])("the config %j", async (config, message) => {
  const cwd = scratch({ "c.json": config, "open.csv": csvOf(invented()) });
  expectRefusal(await command(["build", "--config", "c.json"], { cwd }), message);
  expect(readdirSync(cwd)).toEqual(["c.json", "open.csv"]);
});

test("verify refuses what is no release", async () => {
  expectRefusal(tafelwerk(["verify", scratch()]), /not a release/);
  expectRefusal(await command(["verify", scratch({ "manifest.json": "[" })]), /not valid JSON/);
  expectRefusal(await command(["verify", scratch({ "manifest.json": "null" })]), /manifest.json/);
});

test.each(["", "build", "verify", "explain", "list", "diff", "import", "audit", "value"])(
  "%s --help has examples",
  async (name) => {
    expect(await command([name, "--help"].filter(Boolean))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Examples:\n  tafelwerk "),
    });
  },
);

test("list marks the Bestand family as derived", async () => {
  const { stdout } = await command(["list"]);
  expect(stdout.match(/dav2004r-b\d* .* derived/g)).toHaveLength(21);
  expect(stdout).toMatch(/^\* dav2004r-1st (?!.*derived)/m);
  expect(stdout).toMatch(/dav1994t .*--supply dav1994t=FILE/);
});
