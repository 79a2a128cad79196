import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import {
  built,
  command,
  copyOf,
  copyOfTool,
  csvOf,
  edit,
  expectRefusal,
  invented,
  parseRows,
  reseal,
  scratch,
  tafelwerk,
  text,
} from "../../support.js";

const CONFIG = { tables: ["dav2004r-2nd"], cohorts: "1960-1962", interest: [1], formats: ["mainframe"] };
const RATES = "tables/dav2004r-2nd/male/1961.csv";
let old: string;
beforeAll(async () => {
  old = await built([], CONFIG);
});
const changed = (config) => built([], { ...CONFIG, ...config });

async function compared(after, ...flags) {
  const { status, stdout } = await command(["diff", old, after, "--json", ...flags]);
  const result = JSON.parse(stdout);
  expect(status).toBe(result.equal ? 0 : 1);
  return { ...result, table: result.tables[0] };
}

test("other bytes with the same content are no difference", async () => {
  const result = await compared(await changed({ name: "other", csvDialect: "german", mainframe: { codePage: "500" } }));
  expect(result.equal).toBe(true);
  expect(result.causes.map(({ name }) => name)).toEqual(["name", "csvDialect", "mainframe.codePage"]);
});

test("a change of value comes with its cause, its largest cells and its price", async () => {
  const after = await changed({ tables: [{ id: "dav2004r-2nd", damping: { t1: 10, t2: 15 } }] });
  const { causes, table } = await compared(after);
  expect(causes[0]).toEqual({ kind: "config", name: "tables.dav2004r-2nd.damping.t1", new: "10" });
  expect(table).toMatchObject({ kinds: ["value"], layoutChanges: [] });
  const cells = parseRows((await command(["diff", old, after, "--all"])).stdout);
  expect(cells).toHaveLength(table.rates.changed + table.parameters.changed + table.commutation.changed);
  const largest = (name) =>
    Math.max(...cells.filter(({ file }) => file.startsWith("tables/")).map((cell) => Math.abs(cell[name])));
  expect([-table.rates.largestAbsolute.difference, -table.rates.largestRelative.relative]).toEqual([
    largest("difference"),
    largest("relative"),
  ]);

  const flags = "--table dav2004r-2nd --sex male --born 1960 --age 65 --interest 1 --payment 1000 --json".split(" ");
  const price = async (dir) => JSON.parse((await command(["value", "--release", dir, ...flags])).stdout).price;
  const [before, now] = [await price(old), await price(after)];
  expect(table.money[0]).toMatchObject({ old: before, new: now, percent: expect.stringMatching(/^\+/) });
  expect((await command(["diff", old, after])).stdout).toMatch(/^Cause: .*largest absolute: .*In money/s);
});

test("precision is told from value, and a new layout is loud", async () => {
  const after = await changed({ decimals: 8 });
  expect((await compared(after)).table).toMatchObject({
    kinds: ["precision", "layout"],
    places: { old: 10, new: 8 },
    rates: { changed: 0 },
    commutation: { changed: 0 },
  });
  expect((await command(["diff", old, after])).stdout).toMatch(/!! RECORD LAYOUT CHANGED: recompile.*D04R2QX.cpy/);
  expect(
    (await compared(await changed({ decimals: 8, tables: [{ id: "dav2004r-2nd", damping: { t1: 6, t2: 10 } }] }))).table
      .kinds,
  ).toContain("value");
});

test("coverage is told from value", async () => {
  const { table, tables } = await compared(
    await changed({ cohorts: "1961-1964", tables: ["dav2004r-2nd", "dav2006hur-2nd"] }),
  );
  expect(table).toMatchObject({
    kinds: ["coverage"],
    cohortsAdded: [1963, 1964],
    cohortsRemoved: [1960],
    rates: { changed: 0 },
  });
  expect([table.filesRemoved, tables[1].status]).toEqual([
    expect.arrayContaining(["tables/dav2004r-2nd/male/1960.csv"]),
    "added",
  ]);
});

test("a stale manifest is not trusted, and --tolerance hides a small change", async () => {
  const after = copyOf(old);
  edit(join(after, RATES), "\n10,0.0000000000", "\n10,0.0000000003");
  const { warnings, table } = await compared(after);
  expect(warnings).toEqual([expect.stringContaining(`does not match ${RATES}`)]);
  expect(table.rates).toMatchObject({
    changed: 1,
    largestAbsolute: { file: RATES, row: "age 10", column: "qA", old: "0.0000000000", new: "0.0000000003" },
  });
  expect(await compared(after, "--tolerance", "3e-10")).toMatchObject({ equal: true, table: { rates: { hidden: 1 } } });
  expect((await compared(after, "--tolerance", "2e-10")).equal).toBe(false);
  rmSync(join(after, RATES));
  expect((await compared(after)).table.filesRemoved).toEqual([RATES]);
});

test("a mainframe file that no longer holds its CSV is a difference, even with fitting checksums", async () => {
  const after = copyOf(old);
  edit(join(after, "mainframe/dav2004r-2nd/D04R2SF.dat"), "\x06\x70\x53", "\x06\x70\x54");
  expect((await compared(after)).table.filesChanged).toEqual(["mainframe/dav2004r-2nd/D04R2SF.dat"]);
  reseal(after);
  expect((await compared(after)).table.filesChanged).toEqual([expect.stringContaining("D04R2SF.dat, record 2")]);
});

test("the summary fits one screen when every cell of many tables changed", async () => {
  const release = (factor) => {
    const descriptors = Array.from({ length: 12 }, (_, n) => ({ id: `t${n}`, from: "dav2004r-2nd", factor }));
    return built([], {
      descriptors,
      tables: descriptors.map(({ id }) => id),
      cohorts: 1960,
      interest: [1],
      decimals: factor.length + 6,
      formats: ["mainframe"],
    });
  };
  const lines = (await command(["diff", await release("0.9"), await release("0.85")])).stdout.trimEnd().split("\n");
  expect(lines.length).toBeLessThanOrEqual(40);
  expect(lines.at(-1)).toBe("The content differs, in 12 of 12 tables.");
});

test("one cell with fewer places is an edit, not precision", async () => {
  const after = copyOf(old);
  edit(join(after, RATES), /^65,0\.\d+/m, "65,0");
  expect((await compared(after)).table).toMatchObject({ kinds: ["value"], rates: { changed: 1, rounded: 0 } });
});

test("an edited manifest or transfer sheet is noticed", async () => {
  const [a, b] = [copyOf(old), copyOf(old)];
  edit(join(a, "manifest.json"), '"decimals": 10', '"decimals": 11');
  edit(join(b, "mainframe/transfer.csv"), "binary", "text");
  expect([(await compared(a)).warnings, (await compared(b)).equal]).toEqual([
    [expect.stringContaining("does not match SHA256SUMS")],
    false,
  ]);
});

test("another form or short name is a change of layout", async () => {
  expect((await compared(await changed({ mainframe: { forms: ["ascii"] } }))).table.kinds).toEqual([
    "coverage",
    "layout",
  ]);
  const [a, b] = await Promise.all(
    ["A", "B"].map((shortName) =>
      changed({ tables: ["own"], descriptors: [{ id: "own", from: "dav2004r-2nd", shortName }] }),
    ),
  );
  expect((await command(["diff", a, b])).stdout).toMatch(
    /^Cause: config tables.own.shortName: A → B\n!! RECORD LAYOUT/,
  );
});

test("another mortality of actives is a change of value", async () => {
  const descriptors = [{ id: "lower", from: "destatis2003-05", factor: "0.8" }];
  const [a, b] = await Promise.all(
    ["destatis2003-05", "lower"].map((mortality) =>
      changed({ tables: ["dav1997"], descriptors, actives: { mortality } }),
    ),
  );
  expect((await command(["diff", a, b])).stdout).toMatch(
    /dav1997 \(value\): [\d,]+ commutation numbers changed.*net premium/s,
  );
});

test("a table is held against its select and its unisex version", async () => {
  const base = { file: "a.csv" };
  const descriptors = [
    { id: "plain", base, tail: { method: "close" } },
    { id: "select", base, selectBase: { file: "b.csv" }, tail: { method: "close" } },
    { id: "mixed", from: "plain", unisex: { maleShare: "0.5" } },
  ];
  const out = await built(
    [],
    { descriptors, tables: ["plain", "select", "mixed"], formats: ["csv"] },
    { "a.csv": csvOf(invented()), "b.csv": csvOf(invented()).replace("70,0.02", "70,0.01") },
  );
  for (const tables of ["plain,select", "select,plain"])
    expect((await command(["diff", out, "--tables", tables])).stdout).toMatch(/1 rate changed\n.*age 70, qR/);
  expect((await command(["diff", out, "--tables", "plain,mixed"])).stdout).toMatch(
    /In money.* male, age 65, single premium, at [\d.]+ %: .*\(\+/s,
  );
});

test("nothing is written into a release, or over a file that is no page", async () => {
  expectRefusal(await command(["diff", old, old, "--html", join(old, "report.html")]), /inside the release/);
  expectRefusal(await command(["build", "--out", join(old, "new")]), /inside the release/);
  expectRefusal(await command(["diff", old, old, "--html", join(old, "../release.json")]), /is no page/);
});

test("two tables of one release", async () => {
  const out = await built(["--tables", "dav2004r-b,dav2004r-b20", "--cohorts", "1965", "--formats", "csv"]);
  const { status, stdout, stderr } = await command(["diff", out, "--tables", "dav2004r-b,dav2004r-b20", "--all"]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^Cause: .*undamped\ndav2004r-b → dav2004r-b20 \(value, coverage\): 320 rates changed/),
  ]);
  expect(stdout).toContain("male/1965.csv,age 65,qA,0.0057326756,0.0047497077,-0.0009829679,");
  expectRefusal(await command(["diff", out, "--tables", "dav2004r-b,dav2004r-b2"]), /Did you mean/);
  expectRefusal(await command(["diff", out]), /name a second release/);
});

test("a git ref is built from its own config and sources, and leaves nothing behind", async () => {
  const config = {
    descriptors: [{ id: "own", base: { file: "../data/own.csv" }, tail: { method: "close" } }],
    tables: ["own"],
    formats: ["csv"],
  };
  const cwd = scratch({ "tarif/release.json": config, "data/own.csv": csvOf(invented()) });
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.org", ...args], {
      cwd,
      encoding: "utf8",
    });
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "first");
  edit(join(cwd, "data/own.csv"), /^70,0\.02/m, "70,0.03");
  git("commit", "-qam", "second");
  edit(join(cwd, "data/own.csv"), /^71,0\.02/m, "71,0.03");
  const [temporary, usual] = [scratch(), tmpdir()];
  async function diff(...args) {
    process.env.TMPDIR = temporary;
    const result = await command(["diff", ...args, "--config", "tarif/release.json"], { cwd });
    process.env.TMPDIR = usual;
    return result;
  }

  expect(await diff("HEAD~1", "HEAD")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Cause: source own.csv: changed.*\nown \(value\): 1 rate changed\n.*age 70/),
  });
  expect((await diff("HEAD", await built(["--config", join(cwd, "tarif/release.json")]))).stdout).toMatch(
    /1 rate changed\n.*age 71/,
  );
  const away = join(scratch({ "away.csv": csvOf(invented()) }), "away.csv");
  for (const [file, outcome] of [
    [join(cwd, "data/own.csv"), { status: 0, stderr: "" }],
    [away, { status: 1, stderr: expect.stringContaining("outside the repository") }],
  ]) {
    scratch({ "tarif/release.json": { ...config, descriptors: [{ ...config.descriptors[0], base: { file } }] } }, cwd);
    git("commit", "-qm", "by its full path", "tarif");
    expect(await diff("HEAD~1", "HEAD")).toMatchObject(outcome);
  }
  expectRefusal(await diff("HEAD", "no such $(ref)"), /neither a folder nor a git ref/);
  expect([readdirSync(temporary), git("status", "--short")]).toEqual([[], " M data/own.csv\n"]);
});

test("a git ref has the fingerprint of its build, also for a table with its own age shifts", async () => {
  const ageShift = { referenceCohort: 1965, interest: "1", window: "2025-2045", cohorts: "1960-1970" };
  const descriptors = [{ id: "own", from: "dav2004r-1st", ageShift }];
  const cwd = scratch({ "release.json": { ...CONFIG, descriptors, tables: ["own"], formats: ["csv"] } });
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.org", ...args], { cwd });
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "first");
  const release = await built(["--config", join(cwd, "release.json")]);
  const { fingerprint } = JSON.parse(text(release, "verification.json"));
  const { fingerprints } = JSON.parse(tafelwerk(["diff", "HEAD", release, "--json"], { cwd }).stdout);
  expect(fingerprints).toEqual({ old: fingerprint, new: fingerprint });
});

test("in a checkout of tafelwerk, a ref brings its own shipped tables", async () => {
  const cwd = copyOfTool();
  const config = JSON.parse(text(cwd, "sources/release.json"));
  scratch(
    { "sources/release.json": { ...config, tables: ["dav1997", "dav2006hur-2nd"], cohorts: 1965, formats: ["csv"] } },
    cwd,
  );
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.org", ...args], { cwd });
  for (const args of [
    ["init", "-q"],
    ["add", "sources", "package.json"],
    ["commit", "-qm", "first"],
  ])
    git(...args);
  edit(join(cwd, "sources/dav2006hur/base-2001.csv"), /^(70,.*)\d$/m, "$1");
  git("commit", "-qam", "second");
  expect((await command(["diff", "HEAD~1", "HEAD"], { cwd })).stdout).toMatch(
    /^Cause: source sources\/dav2006hur\/base-2001.csv: changed.*\ndav2006hur-2nd \(value\): 1 rate/,
  );
});
