import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { CODE_PAGES } from "../../../pipeline/build/deliveries/mainframe/code-pages.js";
import { codecOf } from "../../../pipeline/build/deliveries/mainframe/codecs.js";
import { built, command, expectRefusal, program, rows, SMALL, scratch, text } from "../../support.js";

describe("codecs", () => {
  const packed = codecOf("ebcdic", "1141");

  test.runIf(program("the test of the code pages", "iconv")).each(Object.keys(CODE_PAGES))(
    "code page %s is the one that iconv knows",
    (page) => {
      const bytes = Buffer.from(Array.from({ length: 0xff - 0x40 }, (_, n) => 0x40 + n));
      const characters = execFileSync("iconv", ["-f", `IBM${page}`, "-t", "UTF-8"], { input: bytes, encoding: "utf8" });
      expect(codecOf("ebcdic", page).text(characters, bytes.length)).toBe(bytes.toString("hex"));
    },
  );

  test.each([
    [-12345n, 5, true, "12345d"],
    [0n, 4, true, "00000c"],
    [1965n, 4, false, "01965f"],
  ])("%s packs as IBM's manuals show", (units, digits, signed, hex) =>
    expect(packed.number(units, { digits, places: 0, signed })).toBe(hex),
  );

  test("every number that fits comes back, and every other is refused", () =>
    fc.assert(
      fc.property(
        fc.constantFrom("ebcdic", "ascii"),
        fc.integer({ min: 1, max: 18 }),
        fc.boolean(),
        fc.bigInt(-(10n ** 19n), 10n ** 19n),
        fc.nat(19),
        (form, digits, signed, large, cut) => {
          const [codec, picture, units] = [
            codecOf(form, "273"),
            { digits, places: 0, signed },
            large / 10n ** BigInt(cut),
          ];
          if (String(units).replace("-", "").length > digits || (units < 0n && !signed)) {
            expect(() => codec.number(units, picture)).toThrow(/does not fit/);
            return;
          }
          expect(Buffer.from(codec.number(units, picture), codec.encoding)).toHaveLength(codec.bytesOf(picture));
          const spelt = codec.number(units, picture);
          expect(BigInt(spelt.replace(/^(\d+)d$/, "-$1").replace(/[cf]$/, ""))).toBe(units);
        },
      ),
      { numRuns: 1000 },
    ));
});

describe("a release", () => {
  let out: string;
  beforeAll(async () => {
    const mainframe = {
      forms: ["ebcdic", "ascii"],
      codePage: "273",
      dataSetPrefix: "ACTUARY1.TABLES27.RELEASE1.PROD",
      db2Schema: "A".repeat(30),
    };
    const config = {
      name: "Prüfung 2027",
      tables: ["dav2004r-1st", "dav2004r-b", "dav1997"],
      cohorts: "1964-1966",
      interest: [-1, 0, 10],
      mainframe,
    };
    expectRefusal(
      await command(["build", "--config", join(scratch({ "c.json": config }), "c.json"), "--out", scratch()]),
      /ASCII has no character "ü"/,
    );
    out = join(await built(["--formats", "mainframe"], { ...config, name: "Test 2027" }), "mainframe");
  });

  test("each data file is whole records in ascending key order, as its transfer sheet says", () => {
    const sheet = rows(out, "transfer.csv");
    expect(new Set(sheet.map((row) => row.data_set)).size).toBe(sheet.length);
    for (const row of sheet) {
      const bytes = readFileSync(join(out, row.file));
      expect(row.data_set.replace(/\(.*/, "")).toMatch(/^(?=.{1,44}$)[A-Z]\w{0,7}(\.[A-Z]\w{0,7})*$/);
      expect(row.blksize % row.lrecl).toBe(0);
      if (!row.key_length) {
        expect(bytes.toString("latin1")).toMatch(/^([ -~]{0,72}\n)+$/);
        continue;
      }
      const size = Number(row.lrecl) + Number(row.transfer === "text");
      expect(bytes.length % size).toBe(0);
      const keys = Array.from({ length: bytes.length / size }, (_, n) =>
        bytes.toString("hex", n * size + 1, n * size + 1 + Number(row.key_length)),
      );
      expect(keys).toEqual([...new Set(keys)].sort());
    }
  });

  test("the header says whether the table is derived", () => {
    expect(text(out, "dav2004r-b/ascii/D04BQX.txt")).toMatch(/^H0 +D04BQX {2}dav2004r-b +Test 2027 +001[0-9A-F]{8}YP/);
    expect(text(out, "dav2004r-1st/ascii/D04R1QX.txt")).toMatch(/^H0 .*NP\n/);
  });

  test("the LOAD statement finds each value where the DDL's scale expects it", () => {
    const [ddl, load] = ["sql", "load"].map((ending) => text(out, `dav1997/D97BUTI.${ending}`));
    const length = Number(rows(out, "transfer.csv").find(({ file }) => file === "dav1997/D97BUTI.dat").lrecl);
    const record = readFileSync(join(out, "dav1997/D97BUTI.dat")).subarray(2 * length);
    const fields = [...load.matchAll(/"(\w+)" POSITION\((\d+):(\d+)\) DECIMAL PACKED(?:\s+NULLIF\((\d+):)?/g)];
    const loaded = fields.map(([, name, from, to, flag]) => {
      const scale = Number(new RegExp(`"${name}" +DECIMAL\\(\\d+, (\\d+)\\)`).exec(ddl)[1]);
      return flag && record[flag - 1] === 0xd5
        ? ""
        : (Number(record.toString("hex", from - 1, Number(to)).slice(0, -1)) / 10 ** scale).toFixed(scale);
    });
    expect(loaded).toEqual(Object.values(rows(out, "../tables/dav1997/female/disabled-mortality.csv")[1]));
    expect(ddl).toMatch(/PRIMARY KEY \(\s+"TABLE_NAME",\s+"SEX",\s+"AGE"\s+\)/);
    expect(load).toMatch(
      /^LOAD DATA INDDN SYSREC RESUME NO EBCDIC CCSID\(273\) NOSUBS\n.*\n.*\n {2}WHEN \(1:1\) = 'D'/m,
    );
  });
});

const tiny = { base: { file: "t.csv" }, tail: { method: "close", closingAge: 150 } };

test.each([
  [{ name: "Łódź" }, /"name": code page 1141 has no character "Ł"/],
  [{ name: "5 €", mainframe: { codePage: "273" } }, /code page 273 has no character "€"/],
  [{ name: "x".repeat(41) }, /longer than the 40 characters/],
  [
    {
      tables: ["tarif-a-2027", "tarif-b-2027"],
      descriptors: ["a", "b"].map((x) => ({ id: `tarif-${x}-2027`, from: "dav2004r-2nd" })),
    },
    /both shorten to the mainframe name TAR027/,
  ],
  [
    {
      tables: ["own"],
      descriptors: [{ id: "own", ...tiny, baseYear: 2100, trend: { kind: "improvement", start: { file: "f.csv" } } }],
    },
    /trend.csv, age 0, MALE = 11.5.* does not fit PIC S9\(1\)V9\(15\)/,
  ],
])("nothing is truncated: %j", async (config, message) => {
  const ages = (value) => `age,male\n${Array.from({ length: 150 }, (_, age) => `${age},${value}\n`).join("")}`;
  const cwd = scratch({
    "c.json": { tables: [SMALL[1]], cohorts: 1965, ...config },
    "t.csv": ages("0.01"),
    "f.csv": ages("0.99999"),
  });
  expectRefusal(await command(["build", "--config", "c.json"], { cwd }), message);
});
