import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { fixed } from "../../../pipeline/actuarial/fixed.js";
import {
  built,
  command,
  copyOf,
  copyOfTool,
  edit,
  editCommand,
  expectRefusal,
  json,
  reseal,
  SMALL,
  scratch,
  tafelwerk,
} from "../../support.js";

const RATES = "tables/dav2004r-1st/male/1965.csv";
const CONTRACT = ["--table", "dav2004r-1st", "--sex", "male", "--born", "1965", "--age", "65", "--interest", "2.75"];
let whole = "";
beforeAll(async () => {
  whole = await built(SMALL);
});

test.each([
  ["its last rows missing", RATES, /^60,.*/ms, "", /must have age 60/],
  ["a row missing", RATES, /^70,.*\n/m, "", /must have age 70/],
  [
    "a rate of 1 too early",
    RATES,
    /^70,0\.\d+/m,
    (cell) => `70,1.${"0".repeat(cell.length - 5)}`,
    /reaches 1 too early, at age 70/,
  ],
  ["a short trend", "tables/dav2004r-1st/trend.csv", /^60,.*/ms, "", /must have age 60/],
  ["a short Grundtafel", "tables/dav2004r-1st/grundtafel.csv", /^60,.*/ms, "", /must have age 60/],
  ["short commutation numbers", "commutation/dav2004r-1st/2.75/male/grundtafel.csv", /^60,.*/ms, "", /grundtafel.csv/],
])("a resealed release with %s crashes nothing", async (_, file, from, to, message) => {
  const dir = copyOf(whole);
  edit(join(dir, file), from, to);
  reseal(dir);
  const { status, stderr } = await command(["verify", dir]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  const diff = await command(["diff", whole, dir]);
  expect([1, 2], diff.stderr).toContain(diff.status);
  if (file === RATES) expectRefusal(await command(["value", "--release", dir, ...CONTRACT]), message);
});

test("a RangeError from a bug of ours exits with 3", () => {
  const tool = copyOfTool();
  const cli = join(tool, "dist/bin/cli.cjs");
  editCommand(tool, /function listSeries\(.*\{/, (head) => `${head} new Array(-1);`);
  const { status, stderr } = tafelwerk(["build", ...SMALL], { cli, cwd: scratch() });
  expect([status, stderr]).toEqual([3, expect.stringContaining("RangeError")]);
});

test("a refusal of the library is a RangeError", () => expect(() => fixed("one")).toThrow(RangeError));

describe("rates of 1 that the store lets through", () => {
  let bu: string;
  beforeAll(async () => {
    bu = await built(["--tables", "dav1997", "--interest", "4", "--formats", "csv"]);
  });
  const ones = (rows) => rows.replace(/0\.(\d+)/g, (_, digits) => `1.${"0".repeat(digits.length)}`);

  test("the whole release values a BU contract", async () => {
    const contract = "--table dav1997 --sex male --age 45 --end-age 60 --interest 4".split(" ");
    expect(await command(["value", "--release", bu, ...contract])).toMatchObject({ status: 0 });
  });

  test.each([
    ["tables/dav2004r-1st/grundtafel.csv", /^60,.*/ms],
    ["tables/dav1997/male/reactivation.csv", /^40,.*/m],
    ["tables/dav1997/male/disabled-mortality.csv", /^40,.*/m],
    ["commutation/dav1997/4.00/male/actives-*", /^40,[^,]*/m],
  ])("in %s fail verification", async (pattern, rows) => {
    const release = pattern.includes("dav1997") ? bu : whole;
    const dir = copyOf(release);
    const file = Object.keys(json(dir, "manifest.json").artifacts).find((path) =>
      path.startsWith(pattern.replace("*", "")),
    );
    edit(join(dir, file), rows, ones);
    reseal(dir);
    const { status, stderr } = await command(["verify", dir]);
    expect(status, stderr).toBe(1);
    const diff = await command(["diff", release, dir]);
    expect(diff.status, diff.stderr).toBe(1);
  });
});
