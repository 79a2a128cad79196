import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Decimal } from "decimal.js";
import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../../../pipeline/index.js";
import { checked } from "../../../pipeline/readers/formats/json.js";
import { listFiles } from "../../../pipeline/release/folder.js";
import {
  built,
  command,
  csvOf,
  hashes,
  invented,
  json,
  outside,
  program,
  ROOT,
  rows,
  SMALL,
  scratch,
  tafelwerk,
  text,
} from "../../support.js";

describe("the default release", () => {
  let out: string;
  let result: ReturnType<typeof tafelwerk>;
  beforeAll(() => {
    const cwd = scratch();
    result = tafelwerk(["build"], { cwd });
    out = join(cwd, "out");
  });

  test("has the verdict that the README's picture shows; `make docs` takes a new one", () => {
    const [, verdict] = text(ROOT, "README.md").match(/!\[The report\. (.*)\]/);
    expect(text(out, "report.html").replace(/<\/?bdi[^>]*>/g, "")).toContain(verdict);
  });

  test("reproduces the printed values, and says so in a few lines", () => {
    expect(result).toMatchObject({ status: 0, stderr: "" });
    expect(result.stdout).toMatch(/6,845 reproduced .* 0 failed, 882 not run/);
    expect(result.stdout).toMatch(/Marked as derived: dav2004r-b, dav2004r-b20/);
    expect(result.stdout).toMatch(/actives' mortality is destatis2003-05/);
    expect(result.stdout.match(/^\S+: ([\d,]+) values delivered, \1 recomputed, /gm)).toHaveLength(8);
    expect(result.stdout.split("\n").length).toBeLessThan(9 + 8);
    const { value } = checked("verification", json(out, "verification.json"), "verification.json");
    expect(value.totals).toMatchObject({ checked: 6845, failed: 0, notRun: 576 + 306 });
    expect(
      value.checks
        .filter((check) => check.notRun > 0 && check.id !== "formats/self-tests")
        .every((check) => /--supply/.test(check.notRunReasons[0])),
    ).toBe(true);
  });

  test("is what out/DIGESTS says", () => expect(text(out, "DIGESTS")).toBe(text(ROOT, "out/DIGESTS")));

  test("verifies again with the same result", async () => {
    const { ok, checks } = JSON.parse((await command(["verify", out, "--json"])).stdout);
    expect([ok, checks.at(-1)]).toMatchObject([true, { id: "files/records", exact: 2, notRun: 0 }]);
  });

  test.runIf(program("the test of SHA256SUMS", "sha256sum"))("passes sha256sum -c", () => {
    expect(spawnSync("sha256sum", ["-c", "--quiet", "SHA256SUMS"], { cwd: out }).status).toBe(0);
    expect(text(out, "SHA256SUMS").split("\n").length).toBe(listFiles(out).length);
  });

  test.each([
    ["dav2004r-1st/male/1965", 65, "qA", "0.0039795006"],
    ["dav2004r-1st/male/1965", 65, "qR", "0.0047981510"],
    ["dav2004r-2nd/male/1965", 65, "qA", "0.0061636959"],
    ["dav2004r-b/male/1965", 65, "qA", "0.0057326756"],
    ["dav2004r-b20/male/1965", 65, "qA", "0.0047497077"],
    ["dav2004r-1st/male/1965", 33, "qA", "0.0000000000"],
    ["dav2004r-1st/male/1965", 121, "qR", "1.0000000000"],
    ["dav2006hur-1st/female/1948", 70, "q", "0.0114685438"],
    ["destatis2003-05/female", 111, "q", "1.0000000000"],
    ["dav1997/male/disabled-mortality", 56, "year5", "0.0176421000"],
    ["dav1997/male/disabled-mortality", 15, "year2", ""],
  ])("%s at %i has %s = %j", (file, age, column, value) => {
    expect(rows(out, `tables/${file}.csv`).find((row) => row.age === String(age))[column]).toBe(value);
  });

  const life = "age,survivors,deaths,D,N,S,C,M,R,annuity_due,annuity_due_monthly";
  test.each([
    ["tables/dav2004r-1st/grundtafel.csv", "age,male,female"],
    ["tables/dav2004r-1st/age-shift.csv", "birth_year,male,female"],
    ["tables/dav2004r-1st/selection-factors.csv", "first_year,last_year,male,female"],
    ["tables/dav1997/male/incidence.csv", "age,i,i_2nd,i_2nd_buzob,i_2nd_bv"],
    ["tables/dav1997/male/reactivation.csv", "age,year1,year2,year3,year4,year5,year6"],
    ["commutation/dav2004r-1st/2.75/male/1965-A.csv", life],
    ["commutation/dav2004r-1st/1.00/male/1965-R.csv", `${life},annuity_due_select`],
    ["commutation/dav2006hur-1st/2.75/female/1948.csv", life],
    ["commutation/dav2006hur-1st/2.75/female/grundtafel.csv", life],
    ["commutation/destatis2003-05/5.00/male.csv", life],
    [
      "commutation/dav1997/4.00/male/disabled.csv",
      "entry_age,age,survivors,D,N,annuity_due_55,annuity_due_60,annuity_due_65,annuity_due_67",
    ],
    [
      "commutation/dav1997/3.50/male/actives-destatis2003-05-67.csv",
      "age,q,i,survivors,Da,Na,disabled_annuity,Dai,Nai,benefit_value,net_premium",
    ],
  ])("%s keeps its columns", (path, header) => expect(text(out, path).split("\n")[0]).toBe(header));
});

test.each(["-1", "0", "3.125", "20"])(
  "at %s percent every digit is what decimal.js gives from the delivered rates",
  async (percent) => {
    const out = await built([
      "--tables",
      "dav2004r-1st",
      "--cohorts",
      "2030",
      `--interest=${percent}`,
      "--decimals",
      "15",
      "--formats",
      "mainframe",
    ]);
    const Judge = Decimal.clone({ precision: 70 });
    const i = new Judge(percent).div(100);
    const q = rows(out, "tables/dav2004r-1st/female/2030.csv").map((row) => new Judge(row.qA));
    const l = [new Judge(100000)];
    for (const rate of q.slice(0, -1)) l.push(l.at(-1).times(rate.neg().plus(1)));
    const tails = (values) => {
      const sums = [...values];
      for (let x = sums.length - 2; x >= 0; x--) sums[x] = sums[x].plus(sums[x + 1]);
      return sums;
    };
    const deaths = l.map((alive, x) => alive.times(q[x]));
    const D = l.map((alive, x) => alive.div(i.plus(1).pow(x)));
    const C = deaths.map((dead, x) => dead.div(i.plus(1).pow(x + 1)));
    const k = i.times(i.div(-2).plus(1)).times(143).div(864).plus(new Judge(11).div(24));
    const annuities = tails(D).map((N, x) => N.div(D[x]));
    const columns = [
      l,
      deaths,
      D,
      tails(D),
      tails(tails(D)),
      C,
      tails(C),
      tails(tails(C)),
      annuities,
      annuities.map((a) => a.minus(k)),
    ];
    const folder = percent.includes(".") ? percent : `${percent}.00`;
    const lines = text(out, `commutation/dav2004r-1st/${folder}/female/2030-A.csv`).trimEnd().split("\n").slice(1);
    expect(lines).toEqual(q.map((_, x) => [x, ...columns.map((column) => column[x].toFixed(8))].join(",")));
  },
);

test("the same input gives the same bytes, whatever the zone, locale, folder and cores", () => {
  const args = [
    "build",
    "--tables",
    "dav2004r-1st,dav1997",
    "--cohorts",
    "1960-1970",
    "--interest",
    "4",
    "--formats",
    "csv,mainframe,xtbml,html",
  ];
  const [a, b] = [scratch(), scratch({ "Zürich ä/x": "" })];
  const oneCore = `-r ${join(scratch({ "hook.cjs": 'require("node:os").availableParallelism = () => 1;' }), "hook.cjs")}`;
  tafelwerk(args, { cwd: a, env: { ...process.env, TZ: "UTC", LC_ALL: "C", NODE_OPTIONS: oneCore } });
  tafelwerk([...args, "--out", "../rel"], {
    cwd: join(b, "Zürich ä"),
    env: { ...process.env, TZ: "Pacific/Chatham", LC_ALL: "tr_TR.UTF-8" },
  });
  expect(hashes(join(b, "rel"))).toEqual(hashes(join(a, "out")));
  expect(text(a, "out/manifest.json")).not.toContain(ROOT);
});

test("with 6 decimals 13 of the 918 premiums move by one unit, and the build warns", async () => {
  const cwd = scratch();
  const { status, stderr } = await command(
    [
      "build",
      "--tables",
      "dav2004r-1st",
      "--decimals",
      "6",
      "--cohorts",
      "1915-1990",
      "--formats",
      "csv",
      "--interest",
      "0",
    ],
    { cwd },
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^Warning: With 6 decimals/)]);
  const premiums = json(cwd, "out/verification.json").checks.filter(
    (check) => check.table?.startsWith("Anhang 2 A") && check.checked > 0,
  );
  const total = (name) => premiums.reduce((sum, check) => sum + check[name], 0);
  expect([total("checked"), total("withinTolerance")]).toEqual([918, 13]);
  expect(premiums.filter((check) => check.id.endsWith("age_shift")).every((check) => !check.tolerance)).toBe(true);
});

test("what was not built is reported as not run, with the reason", async () => {
  const { checks } = json(await built(SMALL), "verification.json");
  const of = (id) => checks.find((check) => check.id === id);
  expect(of("dav2004r/annual-premiums/male/select")).toMatchObject({
    status: "exact",
    notRunReasons: ["dav2004r-1st is built only for the cohorts 1964-1966"],
  });
  expect(of("destatis/monthly-reduction")).toMatchObject({ status: "notRun", checked: 0, notRun: 45 });
});

test("T1 and T2 are configurable, and leave the Bestand tables alone", async () => {
  const out = await built([], {
    tables: [{ id: "dav2004r-2nd", damping: { t1: 10, t2: 15 } }, "dav2004r-b"],
    cohorts: 1965,
    formats: ["csv"],
  });
  const [base, trend] = ["base-1999", "trend"].map((file) => rows(ROOT, `sources/dav2004r/${file}.csv`)[65]);
  const sum = new Decimal(trend.start_2nd_male).times(13).plus(new Decimal(trend.target_2nd_male).times(31 - 13));
  expect(rows(out, "tables/dav2004r-2nd/male/1965.csv")[65].qA).toBe(
    sum.neg().exp().times(base.aggregate_2nd_male).toFixed(10),
  );
  expect(rows(out, "tables/dav2004r-b/male/1965.csv")[65].qA).toBe("0.0057326756");
});

test.each([
  ["rates", (b, b20) => 0.65 * b + 0.35 * b20],
  ["trends", (b, b20) => b ** 0.65 * b20 ** 0.35],
])("B7 lies between B and B20 on the %s", async (interpolation, between) => {
  const out = await built([], { tables: ["dav2004r-b7"], cohorts: 1965, interpolation, formats: ["csv"] });
  expect(Number(rows(out, "tables/dav2004r-b7/male/1965.csv")[65].qA)).toBeCloseTo(
    between(0.0057326756, 0.0047497077),
    9,
  );
  expect(json(out, "manifest.json").tables[0].derived).toBe(true);
});

test("a wrong table under the name of DAV 1994 T fails the printed values, and nothing is published", async () => {
  const cwd = scratch({ "t.csv": csvOf(invented()) });
  const { status, stderr } = await command(
    ["build", "--tables", "dav1997", "--formats", "csv", "--supply", "dav1994t=t.csv"],
    { cwd },
  );
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/DAV 1997, Table 15, .*entry age 15, end age 65: printed 0.7660, computed /),
  ]);
  expect(Object.keys(hashes(cwd))).toEqual(["t.csv"]);
});

const third = outside("the printed values that need supplied tables");
test.runIf(third)("with the supplied tables every printed value is checked", async () => {
  const supplied = ["dav1994t", "dav1994r", "dav2004r-bestand"].flatMap((id) => [
    "--supply",
    `${id}=${join(third, id)}.csv`,
  ]);
  const out = await built([...supplied, "--formats", "csv"]);
  expect(json(out, "verification.json").totals).toMatchObject({ checked: 6845 + 576 + 306, failed: 0, notRun: 0 });
  expect(json(out, "manifest.json").tables.find(({ id }) => id === "dav2004r-b")).toMatchObject({
    origin: "supplied",
    derived: false,
  });
  expect(rows(out, "commutation/dav1997/4.00/male/actives-dav1994t-65.csv")).toHaveLength(50);
});

test("a supplied Bestand base that is not the official one stays derived, with a warning", async () => {
  const base = text(ROOT, "sources/dav2004r/base-1999.csv").replace(/(aggregate|select)_1st/g, "$1");
  const cwd = scratch({ "b.csv": base });
  const { stderr } = await command(
    [
      "build",
      "--tables",
      "dav2004r-b20",
      "--cohorts",
      "1965",
      "--formats",
      "csv",
      "--supply",
      "dav2004r-bestand=b.csv",
    ],
    { cwd },
  );
  expect(stderr).toMatch(/b.csv: the base for male at age 0 lies more than 0.000001 from the derived one/);
  expect(json(cwd, "out/manifest.json").tables[0]).toMatchObject({ origin: "supplied", derived: true });
});

test("a file that is damaged during a build with a report fails the verification", async () => {
  const dir = scratch();
  let isCut = false;
  function progress() {
    const file = isCut ? undefined : listFiles(dir).find((path) => /tables.*1960\.csv$/.test(path));
    if (file) writeFileSync(join(dir, file), text(dir, file).slice(0, 500));
    isCut ||= file !== undefined;
  }
  const options = { tables: ["dav2004r-2nd"], cohorts: "1960-1961", formats: ["csv", "html"], progress };
  expect((await build({ ...options, out: join(dir, "out") })).published).toBe(false);
});

test.each(["1880-1883", "1899"])(
  "a select table builds for cohorts %s, which end by its base year",
  async (cohorts) => {
    const config = { descriptors: [{ id: "late", from: "dav2004r-2nd", baseYear: 2020 }], tables: ["late"], cohorts };
    const cwd = scratch({ "release.json": { ...config, interest: ["1"], formats: ["csv", "mainframe"] } });
    expect((await command(["build", "--config", "release.json"], { cwd })).status).toBe(0);
  },
);
