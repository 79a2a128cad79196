import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { Decimal } from "decimal.js";
import fc from "fast-check";
import { strToU8, unzipSync, Zip, ZipDeflate } from "fflate";
import { beforeAll, describe, expect, test } from "vitest";
import { explain } from "../../../pipeline/api/explain.js";
import { xlsxCheck } from "../../../pipeline/build/checks/second-opinion/formats/xlsx/check.js";
import { numberText } from "../../../pipeline/build/deliveries/xlsx/layout.js";
import { InputError } from "../../../pipeline/util/errors.js";
import {
  built,
  command,
  copyOf,
  csvOf,
  hashes,
  invented,
  json,
  reseal,
  rows,
  scratch,
  tafelwerk,
} from "../../support.js";

const TITLE = ' =1+1 <b> & "ü" _x0041_';
const CONFIG = {
  tables: ["dav2004r-1st", "own"],
  descriptors: [{ id: "own", title: TITLE, base: { file: "t.csv" }, tail: { method: "close" } }],
  cohorts: "1964-1966",
  interest: ["2.75"],
  formats: ["csv", "xlsx"],
};
const FILES = { "t.csv": csvOf(invented()) };
const fileOf = (id) => `xlsx/${id}/${id}.xlsx`;
const opened = (dir, id) => XLSX.read(readFileSync(join(dir, fileOf(id))), { cellNF: true });
const gridOf = (book, name, raw = false) => XLSX.utils.sheet_to_json(book.Sheets[name], { header: 1, raw, defval: "" });

let out: string;
beforeAll(async () => {
  out = await built([], CONFIG, FILES);
});

describe("as SheetJS reads it", () => {
  test("a generation table has ages down and cohorts across, as numbers with their places", () => {
    const book = opened(out, "dav2004r-1st");
    expect(book.SheetNames.join()).toBe(
      "About,qA female,qR female,qA male,qR male,trend,selection-factors,grundtafel,age-shift,grundtafel 2.75% female,grundtafel 2.75% male",
    );
    const cohorts = [1964, 1965, 1966].map((year) => rows(out, `tables/dav2004r-1st/male/${year}.csv`));
    expect(gridOf(book, "qR male").slice(2)).toEqual(
      cohorts[0].map(({ age }, n) => [age, ...cohorts.map((cohort) => cohort[n].qR)]),
    );
    expect(gridOf(book, "qR male", true)[1]).toEqual(["age", 1964, 1965, 1966]);
    expect(book.Sheets["qR male"].C68).toMatchObject({ t: "n", z: "0.0000000000" });
    expect(gridOf(book, "About").flat().join()).toMatch(/Left out,The commutation numbers of each year of birth/);
  });

  test("commutation numbers are those of the CSV file, to 15 digits", () => {
    const due = rows(out, "commutation/own/2.75/male.csv").map(Object.values);
    expect(due.flat().some((value) => new Decimal(value).sd() > 15)).toBe(true);
    expect(gridOf(opened(out, "own"), "commutation 2.75% male", true).slice(2)).toEqual(
      due.map((row) => row.map((value) => new Decimal(value).toSD(15, Decimal.ROUND_HALF_UP).toNumber())),
    );
  });

  test("the first sheet has the title as text, the version and only the table's own sources", () => {
    const { sources, tool } = json(out, "manifest.json");
    const about = gridOf(opened(out, "own"), "About");
    expect(about[0].slice(0, 2)).toEqual(["Table", TITLE]);
    expect(about).toContainEqual(["Version", `tafelwerk ${tool.version}, format 3`, ""]);
    expect(about.filter((row) => row[2].startsWith("SHA-256"))).toEqual([
      ["Sources", "t.csv", `SHA-256 ${sources.find(({ name }) => name === "t.csv").sha256}`],
    ]);
  });

  test("every sheet names a stand-in", async () => {
    const config = { ...CONFIG, tables: ["dav1997"], actives: { endAges: [65] } };
    const book = opened(await built([], config, FILES), "dav1997");
    expect(gridOf(book, "About")[3][1]).toMatch(/Destatis mortality, in place of DAV 1994 T/);
    for (const name of book.SheetNames.slice(1)) expect(book.Sheets[name].A1.v).toContain("(stand-in)");
  });

  test("more than 200 sheets of commutation numbers are left out, and the first sheet says so", async () => {
    const interest = (n) => Array.from({ length: n }, (_, k) => (k / 20).toFixed(2));
    const short = { base: { file: "t.csv" }, tail: { method: "close" } };
    const config = {
      tables: [100, 101].map((n) => ({ id: `t${n}`, interest: interest(n) })),
      descriptors: [100, 101].map((n) => ({ id: `t${n}`, ...short })),
      decimals: 15,
      formats: ["xlsx"],
    };
    const dir = await built([], config, { "t.csv": csvOf(invented().slice(97)) });
    expect(opened(dir, "t100").SheetNames).toHaveLength(203);
    const book = opened(dir, "t101");
    expect(book.SheetNames).toEqual(["About", "q female", "q male"]);
    expect(gridOf(book, "About").flat().join()).toMatch(/All commutation numbers, .* commutation\/t101\//);
  });
});

test.each([
  [999999912345678n, 8, "9999999.12345678"],
  [1000000012345675n, 8, "10000000.1234568"],
  [123456789012345649n, 8, "1234567890.12346"],
  [9999999999999995n, 8, "100000000.0000000"],
  [123456789012345n, 15, "0.123456789012345"],
  [10n ** 15n, 15, "1.00000000000000"],
  [-7n, 0, "-7"],
])("%s with %s places is written %s", (units, places, due) => expect(numberText(units, places)).toBe(due));

test("the bytes are the same in another time zone and CSV dialect", () => {
  const cwd = scratch({ ...FILES, "release.json": { ...CONFIG, csvDialect: "german" } });
  const env = { ...process.env, TZ: "Pacific/Kiritimati" };
  expect(tafelwerk(["build", "--config", "release.json"], { cwd, env }).status).toBe(0);
  expect(hashes(join(cwd, "out/xlsx"))).toEqual(hashes(join(out, "xlsx")));
});

/** A sound archive in which one part is changed. */
function withPart(id, name, change) {
  const parts = unzipSync(readFileSync(join(out, fileOf(id))));
  const pieces = [];
  const zip = new Zip((_, bytes) => pieces.push(bytes));
  const changed = strToU8(change(Buffer.from(parts[name] ?? "").toString()));
  for (const [path, bytes] of Object.entries({ ...parts, [name]: changed })) {
    const entry = new ZipDeflate(path, { level: 1 });
    zip.add(entry);
    entry.push(bytes, true);
  }
  zip.end();
  return Buffer.concat(pieces);
}
const sheet = (n) => `xl/worksheets/sheet${n}.xml`;

function refusalOf(id, bytes) {
  const manifest = json(out, "manifest.json");
  const table = manifest.tables.find((each) => each.id === id);
  const files = { bytes: (path) => (path === fileOf(id) ? bytes : readFileSync(join(out, path))) };
  try {
    for (const [, rule] of xlsxCheck.ofTable(table, manifest, files)) rule();
    return "accepted";
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

describe("the check", () => {
  const ID = "dav2004r-1st";

  test.each([
    [sheet(2), "", "", /^accepted$/],
    [sheet(2), "<v>1965<", "<v>1956<", /sheet "qA female", cell C2: .*"1965" is right/],
    [sheet(2), '<c r="C70" s="15"', '<c r="C70" s="10"', /cell C70 .*format 0\.0{10}:/],
    [sheet(2), '<c r="C70" s="15">', "$&<f>1</f>", /cell C70/],
    [sheet(2), '<row r="9"', '$& hidden="1"', /hidden/],
    [sheet(2), /<pane[^>]*>/, "", /lacks <pane/],
    [sheet(2), /<row r="124".*<\/row>/, "", /lacks <row r="124">/],
    [sheet(1), ">published<", ">own<", /sheet "About", cell B3 \(Status\)/],
    ["xl/styles.xml", '"0.0000000000"', '"0.00%"', /a style that the workbook lacks/],
    ["xl/workbook.xml", "qA male", "qR  male", /xl\/workbook.xml/],
    ["xl/_rels/workbook.xml.rels", "sheet2", "sheet3", /workbook.xml.rels/],
    ["xl/vbaProject.bin", "", "x", /vbaProject.bin does not belong/],
  ])("%s with %s as %s", (part, from, to, message) =>
    expect(
      refusalOf(
        ID,
        withPart(ID, part, (xml) => xml.replace(from, to)),
      ),
    ).toMatch(message),
  );

  test("fails for any one digit of any sheet, with its place", () => {
    const names = opened(out, ID).SheetNames;
    for (const [n, name] of names.entries()) {
      for (const choice of fc.sample(fc.noBias(fc.nat()), { seed: n, numRuns: 2 })) {
        let cell = "";
        const bytes = withPart(ID, sheet(n + 1), (xml) => {
          const digits = [...xml.matchAll(/\d(?=[^<>]*<\/[vt]>)/g)];
          const { index } = digits[choice % digits.length];
          cell = /"(\w+)"/.exec(xml.slice(xml.lastIndexOf("<c ", index)))[1];
          return xml.slice(0, index) + ((Number(xml[index]) + 1) % 10) + xml.slice(index + 1);
        });
        expect(refusalOf(ID, bytes)).toContain(`${fileOf(ID)}, sheet "${name}", cell ${cell}`);
      }
    }
  });

  test("refuses an archive that is damaged or cut off", () => {
    const bytes = readFileSync(join(out, fileOf("own")));
    for (const length of [0, 10, 5000, bytes.length - 1])
      expect(refusalOf("own", bytes.subarray(0, length))).toMatch(/is damaged/);
    for (const at of [200, 5000, bytes.lastIndexOf("PK\x01\x02") + 16])
      expect(refusalOf("own", Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1))).toMatch(/is damaged/);
  });
});

test("verify, diff and explain see a changed digit although the checksums agree", async () => {
  const dir = copyOf(out);
  const changed = withPart("dav2004r-1st", sheet(5), (xml) => xml.replace(/(?<="C68" s="15"><v>0\.)0/, "1"));
  writeFileSync(join(dir, fileOf("dav2004r-1st")), changed);
  reseal(dir);
  const csv = "tables/dav2004r-1st/male/1965.csv";
  const { qR } = rows(out, csv)[65];
  const { status, stdout, stderr } = await command(["verify", dir]);
  expect(status).toBe(1);
  for (const part of [`sheet "qR male", cell C68 (age 65 of ${csv})`, qR]) expect(stdout + stderr).toContain(part);
  expect(await command(["diff", out, dir])).toMatchObject({ status: 1, stdout: expect.stringContaining(".xlsx") });
  const query = { age: 65, column: "qR" };
  expect(await explain(join(dir, csv), query)).toMatchObject({ ok: false, workbook: { equal: false } });
  const workbook = { sheet: "qR male", cell: "C68", value: qR, equal: true };
  expect(await explain(join(out, csv), query)).toMatchObject({ ok: true, workbook });
});

test("explain says where a number is rounded or left out", async () => {
  const trace = async (file) =>
    (await command(["explain", join(out, "commutation", file), "--age", "0", "--column", "S"])).stdout;
  expect(await trace("own/2.75/male.csv")).toMatch(/sheet "commutation 2.75% male", cell F3\n.*to 15 digits as in/);
  expect(await trace("dav2004r-1st/2.75/male/1965-A.csv")).toContain("workbook leaves these commutation numbers out");
});

test("another name of the release changes the workbooks, but is no difference", async () => {
  const other = await built([], { ...CONFIG, name: "other" }, FILES);
  expect(hashes(join(other, "xlsx"))).not.toEqual(hashes(join(out, "xlsx")));
  expect((await command(["diff", out, other])).status).toBe(0);
});
