import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { verify } from "../../../pipeline/api/verify.js";
import {
  built,
  copyOf,
  copyOfTool,
  csvOf,
  edit,
  editCommand,
  invented,
  json,
  ROOT,
  reseal,
  rows,
  SMALL,
  scratch,
  tafelwerk,
  text,
} from "../../support.js";

describe("a damaged tool publishes nothing", () => {
  function buildWith(file, from, to, args) {
    const cwd = copyOfTool();
    if (file === "dist/bin") editCommand(cwd, from, to);
    else edit(join(cwd, file), from, to);
    const { status, stderr } = tafelwerk(["build", "--formats", "csv", ...args], {
      cwd,
      cli: join(cwd, "dist/bin/cli.cjs"),
    });
    expect([status, existsSync(join(cwd, "out"))]).toEqual([1, false]);
    return stderr;
  }

  test("a wrong digit in a source names the table, the cell and both values", () => {
    const stderr = buildWith("sources/dav2004r/base-1999.csv", /^70,0\.01/m, "70,0.02", SMALL);
    expect(stderr).toMatch(
      /DAV 2004 R, Anhang 1 C, Table 1, Grundtafel: male, age 70: printed 0\.\d{6}, computed 0\.\d{6}/,
    );
  });

  test("a last digit that moves no printed value is caught by its pin", () => {
    expect(
      buildWith("sources/dav2006hur/base-2001.csv", "0.008553", "0.008554", [
        "--tables",
        "dav2006hur-2nd",
        "--cohorts",
        "1965",
      ]),
    ).toMatch(/base-2001.csv: the file differs/);
  });

  test("a wrong base year", () => {
    expect(
      buildWith("sources/dav2004r/dav2004r-1st.table.json", '"baseYear": 1999', '"baseYear": 2000', SMALL),
    ).toMatch(/Anhang 2 A, Table 1, .*printed/);
  });

  test("a wrong formula", () => {
    expect(buildWith("dist/bin", "d.times(vToThe(firstAge + 1))", "d.times(vToThe(firstAge))", SMALL)).toMatch(
      /C at age \d+ is .* but the second opinion gives/,
    );
  });
});

describe("a damaged release fails", () => {
  const config = { cohorts: "1964-1966", interest: ["4"], mainframe: { forms: ["ebcdic", "ascii"] } };
  const releaseOf = (tables, formats) => built(["--tables", tables, "--formats", formats], config);
  let release: string;
  beforeAll(async () => {
    release = await releaseOf("dav2004r-1st", "mainframe,xtbml");
  });

  async function failuresAfter(damage, sealed = true, whole = release) {
    const dir = copyOf(whole);
    damage(dir);
    if (sealed) reseal(dir);
    const { ok, checks } = await verify(dir);
    expect(ok).toBe(false);
    return Object.fromEntries(
      checks.filter(({ failed }) => failed).map(({ id, failures }) => [id, JSON.stringify(failures)]),
    );
  }
  const rates = "tables/dav2004r-1st/male/1965.csv";

  test.each([
    ["a changed byte", "files/checksums", (dir) => edit(join(dir, rates), "0.0039795006", "0.0039795007")],
    ["a missing file", "files/presence", (dir) => rmSync(join(dir, rates))],
    ["a missing mainframe file", "formats/mainframe", (dir) => rmSync(join(dir, "mainframe/dav2004r-1st/D04R1TR.dat"))],
    ["a stray file", "files/presence", (dir) => scratch({ "tables/notes.txt": "" }, dir)],
    ["a missing verification.json", "files/presence", (dir) => rmSync(join(dir, "verification.json"))],
    ["an edited verification.json", "files/checksums", (dir) => edit(join(dir, "verification.json"), "exact", "Exact")],
    ["an edited manifest", "files/checksums", (dir) => edit(join(dir, "manifest.json"), "DAV 2004 R", "DAV 2005 R")],
    ["stale digests", "files/checksums", (dir) => appendFileSync(join(dir, "DIGESTS"), "\n")],
  ])("%s", async (_, id, damage) => expect(await failuresAfter(damage, false)).toHaveProperty([id]));

  test.each([
    ["a rate above 1", rates, "0.0039795006", "1.0039795006", "files/rates", /qA at age 65 is outside/],
    ["an open end", rates, "121,1.0000000000", "121,0.9000000000", "files/rates", /does not close/],
    ["a gap", rates, /^64,.*\n/m, "", "files/ages", /must have age 64/],
    ["a cut-off file", rates, /00\n$/, "", "files/ages", /cut off/],
    ["lost places", rates, "0.0039795006", "0.00397950", "files/ages", /line 67/],
    [
      "a last digit",
      rates,
      "0.0039795006",
      "0.0039795007",
      "files/recomputed",
      /qA at age 65 is 0.0039795007, but the second opinion gives 0.0039795006/,
    ],
    ["an emptied cell", rates, "0.0039795006", "", "files/recomputed", /qA at age 65 is empty/],
    ["a changed input", "inputs/dav2004r-1st/base.csv", /^65,0\.00/m, "65,0.01", "files/recomputed", /at age 65/],
    [
      "a misstated base year",
      "manifest.json",
      '"baseYear": 1999',
      '"baseYear": 1998',
      "files/manifest",
      /baseYear of dav2004r-1st is 1998/,
    ],
    [
      "a rate of interest that only the config has",
      "manifest.json",
      '"4.00"',
      '"4.00", "5.00"',
      "files/ages",
      /5.00.female.*no such file/,
    ],
    ["a wrong shift", "tables/dav2004r-1st/age-shift.csv", "1910,12", "1910,11", "dav2004r/age-shifts", /born 1910/],
    [
      "a wrong XTbML value",
      "xtbml/dav2004r-1st/male/1965-A.xml",
      "0.0039795006",
      "0.0039795007",
      "formats/xtbml",
      /age 65/,
    ],
    [
      "a wrong text record",
      "mainframe/dav2004r-1st/ascii/D04R1QX.txt",
      "00039795006",
      "00039795007",
      "formats/mainframe",
      /QAX .*is 0.0039795007, but 0.0039795006/,
    ],
    ["a wrong copybook", "mainframe/dav2004r-1st/D04R1QX.cpy", "V9(10)", "V9(08)", "formats/mainframe", /D04R1QX.cpy/],
    [
      "an edited model program",
      "mainframe/dav2004r-1st/D04R1PV.cbl",
      "ROUNDED",
      "       ",
      "files/descriptions",
      /not the text/,
    ],
    [
      "a lost trailer",
      "mainframe/dav2004r-1st/ascii/D04R1QX.txt",
      /^T9.*\n/m,
      "",
      "formats/mainframe",
      /ends too early/,
    ],
  ])("%s, with its checksums made to fit", async (_, file, from, to, id, message) => {
    expect((await failuresAfter((dir) => edit(join(dir, file), from, to)))[id]).toMatch(message);
  });

  test("any one digit of any value names the file, the row, the column and the right value", async () => {
    const folders = {
      "dav2004r-1st": await releaseOf("dav2004r-1st", "csv"),
      dav1997: await releaseOf("dav1997", "csv"),
    };
    const files = Object.values(folders)
      .flatMap((dir) => Object.keys(json(dir, "manifest.json").artifacts))
      .sort();
    const oneOfEachKind = new Map(files.map((path) => [path.replace(/\/(fe)?male|-?\d+(?=(-.)?\.csv)/g, ""), path]));
    expect(oneOfEachKind.size).toBe(13);
    const picks = fc.sample(fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: 1, max: 9 })), oneOfEachKind.size);
    for (const [n, file] of [...oneOfEachKind.values()].entries()) {
      const dir = folders[file.split("/")[1]];
      const whole = text(dir, file);
      const [header, ...lines] = whole
        .trimEnd()
        .split("\n")
        .map((line) => line.split(","));
      const isIndex = (c) => /(^|_)(age|year)$/.test(header[c]);
      const cells = lines.flatMap((line) =>
        line.flatMap((right, c) => (right && !isIndex(c) ? { line, c, right } : [])),
      );
      const [cell, digit, step] = picks[n];
      const { line, c, right } = cells[cell % cells.length];
      // Every other file has its very last digit changed. A first digit could become a leading 0, which is no number.
      const places = [...right.matchAll(/(?<=[\d.])\d|\d$/g)].map(({ index }) => index);
      const at = n % 2 ? places[digit % places.length] : right.length - 1;
      line[c] = right.slice(0, at) + ((Number(right[at]) + step) % 10) + right.slice(at + 1);
      scratch({ [file]: csvOf(lines, header.join()) }, dir);
      reseal(dir);
      const row = header.flatMap((name, k) => (isIndex(k) ? `${name} ${line[k]}` : [])).join(", ");
      const { checks } = await verify(dir);
      expect(
        checks.filter(({ id }) => /^files.(recomputed|identities)/.test(id)).flatMap(({ failures }) => failures),
      ).toEqual([
        { place: file, problem: `${header[c]} at ${row} is ${line[c]}, but the second opinion gives ${right}` },
      ]);
      scratch({ [file]: whole }, dir);
    }
  });

  test("a listed file that no check reads", async () => {
    const failures = await failuresAfter((dir) => {
      const manifest = json(dir, "manifest.json");
      manifest.artifacts["tables/dav2004r-1st/male/1967.csv"] = "";
      scratch({ "manifest.json": manifest, "tables/dav2004r-1st/male/1967.csv": text(dir, rates) }, dir);
    });
    expect(failures).toEqual({ "files/claimed": expect.stringMatching(/1967.csv.*no check reads/) });
  });

  test("whole, each of its values is counted and recomputed", async () => {
    const release = await releaseOf("dav2004r-1st,dav1997", "mainframe,xtbml");
    const valuesOf = (id) =>
      Object.keys(json(release, "manifest.json").artifacts)
        .filter((path) => path.startsWith(`tables/${id}/`) || path.startsWith(`commutation/${id}/`))
        .flatMap((path) => rows(release, path).flatMap(Object.entries))
        .filter(([name, cell]) => cell !== "" && !/(^|_)(age|year)$/.test(name)).length;
    const { tables, totals, checks } = await verify(release);
    expect(tables).toEqual(json(release, "verification.json").tables);
    expect(tables.map(({ id, delivered, recomputed }) => [id, delivered, recomputed])).toEqual(
      ["dav1997", "dav2004r-1st"].map((id) => [id, valuesOf(id), valuesOf(id)]),
    );
    const ofParents = checks.reduce((sum, { parent, checked }) => sum + (parent ? checked : 0), 0);
    expect(tables[0].comparedWithPrint + tables[1].comparedWithPrint + ofParents).toBe(totals.checked);
  });

  test("any bit of an EBCDIC file", async () => {
    const small = await built(["--tables", "dav2004r-2nd", "--cohorts", "1965"], {
      interest: [],
      formats: ["mainframe"],
    });
    const file = "mainframe/dav2004r-2nd/D04R2SF.dat";
    const bytes = readFileSync(join(small, file));
    for (const [offset, bit] of fc.sample(fc.tuple(fc.nat(bytes.length - 1), fc.nat(7)), 12)) {
      const flip = (dir) =>
        writeFileSync(
          join(dir, file),
          bytes.map((byte, n) => (n === offset ? byte ^ (1 << bit) : byte)),
        );
      expect(await failuresAfter(flip, true, small)).toHaveProperty(["formats/mainframe"]);
    }
  });

  test("on the command line, with exit 1", () => {
    const dir = copyOf(release);
    rmSync(join(dir, rates));
    expect(tafelwerk(["verify", dir])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${rates}: the file is missing`),
    });
  });
});

test("own tables of unusual shapes are recomputed whole, in every format", async () => {
  const base = { file: "t.csv" };
  const descriptors = [
    { id: "open", base },
    { id: "uneven", base, tail: { method: "extrapolate", closingAge: { male: 103, female: 105 } } },
    { id: "selected", from: "uneven", selection: [{ firstYear: 1, lastYear: 3, male: "0.7", female: "1.1" }] },
    { id: "mixed-bu", from: "dav1997", unisex: { maleShare: "0.5" } },
  ];
  const actives = { mortality: "open", fallback: "open", endAges: [70, 16] };
  const config = { descriptors, tables: ["selected", "mixed-bu"], interest: ["10", "-1"], actives };
  const dir = await built(["--formats", "mainframe,xtbml"], config, { "t.csv": csvOf(invented()) });
  const { tables } = json(dir, "verification.json");
  expect(tables.map(({ delivered, recomputed }) => delivered > 0 && delivered === recomputed)).toEqual([true, true]);
});

test("only the release with the expected fingerprint passes", async () => {
  const dir = await built(SMALL);
  const { fingerprint } = json(dir, "verification.json");
  expect((await verify(dir, { expect: fingerprint.toUpperCase().replaceAll("-", "") })).ok).toBe(true);
  const other = await verify(join(ROOT, "test/fixtures/format-1/release"), { expect: fingerprint });
  expect(other.ok).toBe(false);
  expect(other.checks.filter(({ failed }) => failed > 0).map(({ id }) => id)).toEqual(["files/fingerprint"]);
  await expect(verify(dir, { expect: "" })).rejects.toThrow(/not a fingerprint/);
});
