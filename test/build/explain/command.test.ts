import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { explain } from "../../../pipeline/index.js";
import { built, command, copyOf, csvOf, edit, expectRefusal, invented, ROOT, scratch } from "../../support.js";

const out = await built(
  "--tables dav2004r-1st,dav1997 --cohorts 1980-1985 --interest 2.75 --formats mainframe".split(" "),
);
const RATES = "tables/dav2004r-1st/female/1982.csv";
const CELL = { age: 71, column: "qR" };
const run = (dir, line) => command(["explain", ...line.split(" ")], { cwd: dir });

test("--json prints what the library gives, with the publication's table", async () => {
  const { status, stdout } = await run(join(out, "tables/dav2004r-1st"), "female/1982.csv --age 71 --column qR --json");
  expect([status, JSON.parse(stdout)]).toEqual([0, await explain(join(out, RATES), CELL)]);
  expect(JSON.parse(stdout).steps[0]).toMatchObject({
    value: "0.010869",
    source: {
      printedIn: expect.stringContaining("Anhang 1 A"),
      originals: [{ name: "sources/dav2004r/base-1999.csv" }],
    },
  });
});

test("a supplied file is named as the source, and no publication", async () => {
  const files = { "t.csv": csvOf([...invented(99), [100, 1, 1]]) };
  const dir = await built("--tables dav1994t --formats csv --supply dav1994t=t.csv".split(" "), undefined, files);
  const { ok, steps } = await explain(join(dir, "tables/dav1994t/male.csv"), { age: 40 });
  expect([ok, steps[0].source.publication, steps[0].source.originals[0].name]).toEqual([true, undefined, "t.csv"]);
});

test("a year of payment finds the row that holds it", async () => {
  const { row } = await explain(join(out, "tables/dav2004r-1st/selection-factors.csv"), { year: 4, column: "male" });
  expect(row).toEqual({ first_year: 2 });
});

describe("a damaged release", () => {
  const dir = copyOf(out);

  test("another number in the file ends with 1, and shows the right one", async () => {
    edit(join(dir, RATES), "0.0024407200", "0.0024407201");
    const { status, stdout } = await run(dir, `${RATES} --age 71 --column qR`);
    expect(stdout).toMatch(/places +0.0024407200\nIn the file +0.0024407201, DIFFERENT\n.*differs from its checksum/s);
    expect(status).toBe(1);
  });

  test("the bytes are those of the mainframe file, whatever they are", async () => {
    const trace = () => explain(join(dir, RATES), { age: 70, column: "qA" });
    const [{ file, fileOffset, hex }] = (await trace()).mainframe;
    const bytes = readFileSync(join(dir, file));
    for (const [byte, expected] of [
      ["01", { value: expect.stringMatching(/^0\.1/) }],
      ["AA", { problem: expect.stringContaining("not a number") }],
    ]) {
      bytes.write(byte, fileOffset, "hex");
      writeFileSync(join(dir, file), bytes);
      const mainframe = [{ hex: byte + hex.slice(2), equal: false, ...expected }];
      expect(await trace()).toMatchObject({ ok: false, result: { equal: true }, mainframe });
    }
    writeFileSync(join(dir, file), bytes.subarray(0, fileOffset));
    expect(await trace()).toMatchObject({ ok: false, mainframe: [{ problem: expect.stringContaining("no record") }] });
    rmSync(join(dir, file));
    expect(await run(dir, `${RATES} --age 70 --column qA`)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("NOT FOUND: there is no such file"),
    });
  });

  test("a changed input is refused", async () => {
    edit(join(dir, "inputs/dav2004r-1st/selectBase.csv"), "0.010869", "0.010868");
    expectRefusal(
      await run(dir, `${RATES} --age 71 --column qR`),
      /selectBase.csv: the file differs from its checksum/,
    );
  });
});

test.each([
  ["tables/dav2004r-1st/female/1990.csv --age 1", /Choose in tables\/dav2004r-1st\/female\/: 1980.csv … 1985.csv$/m],
  ["tables/dav2004r/male.csv --age 1", /Choose in tables\/: dav1997\/, dav2004r-1st\//],
  ["mainframe/transfer.csv --age 1", /Choose in the release: commutation\/, tables\//],
  [". --age 1", /Choose in the release: commutation\/, tables\//],
  [`${RATES} --age 122 --column qR`, /no row for the age 122. Give --age from 0 to 121/],
  [`${RATES} --age old --column qR`, /--age: "old" is not a whole number/],
  [`${RATES} --age 71 --column age`, /no column of values "age". Give --column with one of: qA, qR/],
  [`${RATES} --age 71`, /a column is needed. Give --column with one of: qA, qR/],
  ["tables/dav2004r-1st/age-shift.csv --age 71 --column male", /go by year of birth.*--born from 1910 to 2020/],
  ["tables/dav2004r-1st/selection-factors.csv --column male", /go by year of payment.*--year from 1 to 5/],
  ["commutation/dav1997/2.75/male/disabled.csv --age 40 --column D", /--entry-age from 15 to 69 and --age from 15/],
  ["commutation/dav1997/2.75/male/disabled.csv --entry-age 41 --age 40 --column D", /Give --age from 41 to 69/],
])("%s is refused with what there is", async (line, message) => expectRefusal(await run(out, line), message));

test("a file outside a release and a wrong option are refused", async () => {
  await expect(explain(join(scratch({ "a.csv": "" }), "a.csv"), CELL)).rejects.toThrow(/no folder above this/);
  await expect(explain(join(out, RATES), { ...CELL, aeg: 1 })).rejects.toThrow(/Did you mean "age"/);
  await expect(explain(join(out, RATES), { ...CELL, age: "71" })).rejects.toThrow(/whole number/);
});

describe("format 1", () => {
  const old = join(ROOT, "test/fixtures/format-1/release");
  const SHIPPED = "tables/dav2004r-1st/male/1965.csv";

  test.each([
    [SHIPPED, { age: 70, column: "qA" }],
    ["tables/dav2004r-1st/age-shift.csv", { born: 1920, column: "female" }],
    ["commutation/small/2.75/unisex/1965-R.csv", { age: 61, column: "annuity_due_select" }],
    ["commutation/small-bu/4.00/male/actives-destatis2003-05-64.csv", { age: 61, column: "q" }],
    ["commutation/small-bu/4.00/male/actives-destatis2003-05-64.csv", { age: 61, column: "net_premium" }],
  ])("%s is traced", async (path, query) =>
    expect(await explain(join(old, path), query)).toMatchObject({ ok: true, result: { equal: true } }),
  );

  test("an own table gets its bytes, and is told what is missing", async () => {
    const { status, stdout } = await run(old, "tables/small/unisex/1965.csv --age 61 --column qA");
    expect(stdout).toMatch(/NOT recomputed.*hex .*cannot be traced: a release of format 1/s);
    expect(status).toBe(0);
  });

  test("sources with another checksum are not used", async () => {
    const dir = copyOf(old);
    edit(join(dir, "manifest.json"), /(base-1999.csv",\s+"sha256": ")\w{4}/, "$1ffff");
    const { result, steps, notes } = await explain(join(dir, SHIPPED), { age: 70, column: "qA" });
    expect([result, steps]).toEqual([undefined, []]);
    expect(notes.join()).toContain("another sources/dav2004r/base-1999.csv");
  });
});
