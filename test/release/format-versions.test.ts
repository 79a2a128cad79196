// Releases and configs that were stored with each format version still open.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { jobs, openTables, value, valueContracts, verify } from "../../pipeline/index.js";
import {
  built,
  command,
  copyOf,
  edit,
  expectRefusal,
  hashes,
  json,
  ROOT,
  reseal,
  SMALL,
  scratch,
  text,
} from "../support.js";

describe("format version 1", () => {
  const fixture = join(ROOT, "test/fixtures/format-1");

  test("its stored release still verifies, and is told which rates were not recomputed", async () => {
    const { status, stdout } = await command(["verify", join(fixture, "release")]);
    expect(status).toBe(0);
    expect(stdout).toContain("dav2004r-1st: 1,202 values delivered, 1,202 recomputed, 844 compared with print.");
    expect(stdout).toContain("small: 116 values delivered, 105 recomputed, 0 compared with print.");
    expect(stdout).toMatch(/^Not run, \d+ files?: format 1 carries no inputs/m);
  });

  test.each([
    ["tables/dav2004r-1st/male/1965.csv", "0.0039795006", "0.0039795007", "files/recomputed"],
    ["tables/small/selection-factors.csv", "0.76", "0.77", "files/identities"],
    ["tables/small-bu/male/incidence.csv", "61,0.03", "61,1.03", "files/rates"],
    ["commutation/small-bu/4.00/male/disabled.csv", "2.65514793", "2.65514794", "files/identities"],
  ])("a change in its %s fails", async (file, from, to, id) => {
    const dir = copyOf(join(fixture, "release"));
    edit(join(dir, file), from, to);
    reseal(dir);
    expect((await verify(dir)).checks.find((check) => check.id === id).status).toBe("failed");
  });

  test("rates that cannot be recomputed must still follow their trend", async () => {
    const dir = await built(["--formats", "csv"], {
      descriptors: [{ id: "own", from: "dav2004r-2nd", factor: "0.9" }],
      tables: ["own"],
      cohorts: "1964-1965",
    });
    rmSync(join(dir, "inputs"), { recursive: true });
    scratch({ "manifest.json": { ...json(dir, "manifest.json"), formatVersion: 1, inputs: undefined } }, dir);
    reseal(dir);
    expect((await verify(dir)).ok).toBe(true);
    edit(join(dir, "tables/own/male/1965.csv"), /^65,0\.00/m, "65,0.01");
    const { failures } = (await verify(dir)).checks.find(({ id }) => id === "files/trend");
    expect(failures[0].problem).toBe("qA at age 65 does not follow from cohort 1964 and the trend");
  });

  test("its stored config still builds the same content, and the two can be diffed", async () => {
    const out = await built(["--config", join(fixture, "release.json")]);
    expect(await command(["diff", join(fixture, "release"), out])).toMatchObject({ status: 0, stderr: "" });
    expect(text(out, "DIGESTS").match(/.* csv$/gm)).toEqual(text(fixture, "release/DIGESTS").match(/.* csv$/gm));
  });

  test("a newer format is refused by verify, diff and build", async () => {
    const dir = copyOf(join(fixture, "release"));
    scratch({ "manifest.json": { ...json(dir, "manifest.json"), formatVersion: 99, more: true } }, dir);
    const before = hashes(dir);
    for (const args of [
      ["verify", dir],
      ["diff", dir, dir],
      ["build", ...SMALL, "--out", dir],
    ]) {
      expectRefusal(await command(args), /format version 99, but this tafelwerk reads formats up to version 3/);
    }
    expect(hashes(dir)).toEqual(before);
  });
});

describe("format version 2", () => {
  const fixture = join(ROOT, "test/fixtures/format-2");

  test("its stored release is recomputed whole, from nothing but itself", async () => {
    const { ok, tables } = await verify(copyOf(join(fixture, "release")), { expect: "d717-3745-1cc1-26e3-1041-c32f" });
    expect(ok).toBe(true);
    expect(tables.map(({ recomputed }) => recomputed)).toEqual([1202, 116, 99]);
  });

  test("its stored config still builds the same content", async () => {
    const out = await built(["--config", join(fixture, "release.json")]);
    expect(await command(["diff", join(fixture, "release"), out])).toMatchObject({ status: 0 });
  });
});

describe("format version 3", () => {
  const fixture = join(ROOT, "test/fixtures/format-3");
  const release = join(fixture, "release");

  test("its stored release is recomputed whole, and held against its originals", async () => {
    const { ok, tables, checks } = await verify(release, {
      expect: "f977-a64b-3a3c-861f-0b11-c893",
      originals: fixture,
    });
    expect(ok).toBe(true);
    expect(tables.map(({ recomputed }) => recomputed)).toEqual([1202, 116, 99]);
    expect(checks.find(({ id }) => id === "inputs/originals").status).toBe("exact");
  });

  test("its stored config still builds the same content", async () => {
    const out = await built(["--config", join(fixture, "release.json")]);
    expect(await command(["diff", release, out])).toMatchObject({ status: 0 });
  });

  test("its stored site still gets its jobs", async () => {
    const { dataSetPrefix } = await jobs(release, { site: join(fixture, "site.json"), out: join(scratch(), "jobs") });
    expect(dataSetPrefix).toMatch(/^AKT\.PROD\.R[0-9A-F]{7}$/);
  });

  test("its stored mapping still reads its export", async () => {
    const [tables, table] = [await openTables({ release }), "dav2004r-1st"];
    const options = { mapping: join(fixture, "mapping.json"), defaults: { table }, out: join(scratch(), "values.csv") };
    const { totals } = await valueContracts(tables, join(fixture, "contracts.csv"), options);
    const contract = { table, sex: "male", born: 1965, age: 65, annuityStart: 65, interest: "2.75", guarantee: 10 };
    expect(totals.reserve).toBe(value(tables, contract).singlePremium);
  });
});
