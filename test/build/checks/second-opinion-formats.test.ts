import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { formatChecksOf } from "../../../pipeline/build/checks/second-opinion/formats/all.js";
import { mainframeCheck } from "../../../pipeline/build/checks/second-opinion/formats/mainframe/check.js";
import { InputError } from "../../../pipeline/util/errors.js";
import { built, csvOf, invented, json, ROOT, text } from "../../support.js";

const { xtbml } = await formatChecksOf(["xtbml"]);

function keyOf(path) {
  const [top, table, ...rest] = path.replace(/\.csv$/, "").split("/");
  const name = rest.at(-1);
  const sex = /\/(male|female|unisex)\b/.exec(path)?.[1];
  const cohort = /^\d{4}/.test(name) ? Number(name.slice(0, 4)) : undefined;
  if (top === "tables") return { table, sex, cohort, kind: cohort || name === sex ? "rates" : name };
  const key = { table, sex, cohort, interest: rest[0] };
  if (name.startsWith("actives")) return { ...key, kind: "actives", endAge: Number(name.split("-").at(-1)) };
  const kind = { disabled: "disabled", grundtafel: "commutation-grundtafel" }[name];
  return { ...key, kind: kind ?? (name.endsWith("-R") ? "commutation-select" : "commutation") };
}

function sheetOf(dir, path) {
  const [names, ...rows] = text(dir, path)
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  const columns = names.map((name, c) => {
    const cells = rows.map((row) => row[c]);
    const part = (n) =>
      Float64Array.from(cells, (cell) =>
        cell ? (cell[0] === "-" ? -1 : 1) * Math.abs(cell.split(".")[n] ?? 0) : Number.NaN,
      );
    const places = cells.find(Boolean)?.split(".")[1]?.length ?? 0;
    return { name, places, index: /(^|_)(age|year)$/.test(name), whole: part(0), fraction: part(1) };
  });
  return { key: keyOf(path), path, rows: rows.length, columns };
}

/** A release's sheets by series, in the order of the contract. */
function opened(dir) {
  const manifest = json(dir, "manifest.json");
  const paths = Object.keys(manifest.artifacts);
  const sheets = paths.filter((path) => /^(tables|commutation)\//.test(path)).map((path) => sheetOf(dir, path));
  const by = (name, a, b) => Number(a[name] ?? 0) - Number(b[name] ?? 0);
  sheets.sort(
    ({ key: a }, { key: b }) =>
      (a.sex ?? "").localeCompare(b.sex ?? "") || by("interest", a, b) || by("cohort", a, b) || by("endAge", a, b),
  );
  const series = new Map();
  for (const sheet of sheets) {
    const name = `${sheet.key.table} ${sheet.key.kind}`;
    series.set(name, [...(series.get(name) ?? []), sheet]);
  }
  const content = new Map(
    paths.filter((path) => /^(mainframe|xtbml)\//.test(path)).map((path) => [path, readFileSync(join(dir, path))]),
  );
  return { dir, manifest, series: [...series.values()], content, checks: { mainframe: mainframeCheck(), xtbml } };
}

/** Runs the checks with some files replaced, or `only` some of their parts. Gives each path with the parts that read it. */
function run({ dir, manifest, series, content, checks }, changed = {}, formats = manifest.config.formats, only?) {
  const readBy = new Map();
  let current: unknown;
  const starts = (part) => {
    current = part;
    return only?.has(part) ?? true;
  };
  const bytes = (path) => {
    if (/^(tables|inputs)\//.test(path)) return readFileSync(join(dir, path));
    readBy.set(path, (readBy.get(path) ?? new Set()).add(current));
    if (!content.has(path)) throw new InputError(path, "it is missing.");
    return changed[path] ?? content.get(path);
  };
  const open = (path) => {
    let [all, at] = [bytes(path), 0];
    const read = (length) => {
      at += length;
      return all.subarray(at - length, at);
    };
    return { read, close() {} };
  };
  for (const check of formats.flatMap((format) => checks[format] ?? [])) {
    for (const sheets of series) {
      if (!starts(sheets)) continue;
      for (const reader of check.readers(sheets[0], manifest, { bytes, open })) {
        for (const sheet of sheets) reader.hold(sheet);
        reader.finish();
        reader.close();
      }
    }
    for (const [path, rule] of check.others?.(manifest, { bytes, open }) ?? []) if (starts(path)) rule();
  }
  return readBy;
}

const expectAllClaimed = (release) =>
  expect([...run(release).keys()].sort()).toEqual([...release.content.keys()].sort());

/** The message with which the checks refuse the release once this file is changed. */
function refusal(path, change) {
  const changed = { [path]: change(Buffer.from(release.content.get(path))) };
  try {
    run(release, changed, [path.split("/")[0]], readBy.get(path));
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return "accepted";
}

const replacing = (from, to) => (bytes) => Buffer.from(bytes.toString("latin1").replace(from, to), "latin1");
const flipping = (at, bits) => (bytes) => bytes.fill(bytes[at] ^ bits, at, at + 1);

const FORMATS = ["csv", "mainframe", "xtbml"];
let release: ReturnType<typeof opened>;
let readBy: ReturnType<typeof run>;
beforeAll(async () => {
  const config = {
    name: "Tarif [27] <a> 'b'",
    tables: [
      { id: "dav1997", interest: ["4"] },
      { id: "dav2004r-1st", interest: ["-0.5", "3.125"] },
      { id: "dav2006hur-2nd", interest: [] },
      { id: "destatis2003-05", interest: ["5", "10"] },
    ],
    cohorts: "1965-1966",
    actives: { endAges: [60, 65] },
    formats: FORMATS,
    mainframe: { forms: ["ebcdic", "ascii"], dataSetPrefix: "PROD.TAFEL", db2Schema: "LEBEN" },
  };
  release = opened(await built([], config));
  // The check keeps the totals of each data file, so a later run needs only the parts that read a changed file.
  readBy = run(release);
});

describe("a sound release passes, and each of its files is read", () => {
  test("in both forms and as XTbML", () => expectAllClaimed(release));
  test("in format 1", () => expectAllClaimed(opened(join(ROOT, "test/fixtures/format-1/release"))));

  test.each([
    ["Prüfung [€] @ß", 15, { codePage: "1141" }],
    ["Prüfung [¤] @ß", 6, { codePage: "273" }],
    ["Prüfung [!] ^|", 7, { codePage: "037" }],
    ["Prüfung [!] ^|", 12, { codePage: "500" }],
    ["only text", 9, { forms: ["ascii"] }],
  ])("named %s, with %i decimals and %j", async (name, decimals, mainframe) => {
    const tables = [{ id: "dav2004r-b20", interest: ["1"] }];
    expectAllClaimed(opened(await built([], { name, decimals, mainframe, tables, cohorts: "1950", formats: FORMATS })));
  });

  test("with tables of the user's", async () => {
    const base = { base: { file: "q.csv" }, tail: { method: "close" } };
    const generation = { ...base, baseYear: 2000, trend: { kind: "improvement", start: { file: "trend.csv" } } };
    const selection = [{ firstYear: 1, lastYear: 2, male: "0.7", female: "0.8" }];
    const disability = {
      incidence: { file: "bu.csv", column: "i" },
      mortality: { file: "bu.csv" },
      reactivation: { file: "bu.csv" },
    };
    const ageShift = { referenceCohort: 1990, interest: "1", window: "2027-2030", cohorts: "1980-1995" };
    const secondOrders = { i_short: { file: "short.csv", column: "i" } };
    const descriptors = [
      { id: "period", title: "Größe & <mehr>", ...base },
      { id: "a-name-with-all-of-32-characters", ...generation, factor: "0.9" },
      { id: "mixed", ...generation, selection, unisex: { maleShare: "0.4", entryAge: 30 } },
      { id: "uneven", ...generation, base: { file: "uneven.csv" }, selection, ageShift },
      { id: "period-select", ...base, selectBase: { file: "q.csv" }, selection },
      { id: "select", ...generation, selectBase: { file: "q.csv" } },
      { id: "one-year", disability: { ...disability, years: ["year1"] } },
      { id: "two-years", disability: { ...disability, years: ["year1", "year2"], secondOrders } },
    ];
    const files = {
      "short.csv": "sex,age,i\nmale,60,0.01\nmale,61,0.01\nmale,62,0.02\nmale,63,0.02\n",
      "q.csv": csvOf(invented()),
      "uneven.csv": csvOf(invented().map(([age, male, female]) => [age, age > 97 ? "" : male, female])),
      "trend.csv": csvOf(invented(101).map(([age]) => [age, age % 2 ? "-0.001" : "0", "0.01"])),
      "bu.csv": text(ROOT, "test/fixtures/format-1/small-bu.csv"),
    };
    const tables = descriptors.map(({ id }) => ({ id, interest: ["2"] }));
    const config = { descriptors, tables, cohorts: "1990", actives: { endAges: [64] }, formats: FORMATS };
    expectAllClaimed(opened(await built([], { ...config, mainframe: { forms: ["ebcdic", "ascii"] } }, files)));
  });
});

const R1 = "mainframe/dav2004r-1st/D04R1";
const pathsLike = (pattern) => fc.constantFrom(...[...release.content.keys()].filter((path) => pattern.test(path)));

describe("a changed data file", () => {
  test("fails for any one byte, with the file and the record", () =>
    fc.assert(
      fc.property(pathsLike(/\.(dat|txt)$/), fc.nat(), fc.integer({ min: 1, max: 255 }), (path, n, bits) => {
        const at = n % release.content.get(path).length;
        expect(refusal(path, flipping(at, bits))).toContain(`${path}, record `);
      }),
      { numRuns: 200, unbiased: true },
    ));

  test.each([`${R1}SF.dat`, "mainframe/dav2004r-1st/ascii/D04R1SF.txt"])("fails for each byte of %s", (path) => {
    for (const at of release.content.get(path).keys()) {
      for (const bits of [0x01, 0x10]) expect(refusal(path, flipping(at, bits))).toContain(path);
    }
  });

  test("is told with the record, the age, the field and the right value", () => {
    const [first] = release.series.find(([{ key }]) => key.table === "dav2004r-1st" && key.kind === "rates");
    const right = `0.${String(first.columns[2].fraction[71]).padStart(10, "0")}`;
    // Age 71 is record 73, and each record has 106 bytes.
    expect(refusal(`${R1}QX.dat`, flipping(72 * 106 + 22, 0x01))).toMatch(
      new RegExp(
        `record 73 \\(age 71 of tables/dav2004r-1st/female/1965.csv\\): QRX in bytes 21 to 26 is 0.\\d{10}, but ${right} is right`,
      ),
    );
  });

  test.each([
    ["cut short", (bytes) => bytes.subarray(0, -1), /the trailer.*ends too early/],
    ["made longer", (bytes) => Buffer.concat([bytes, bytes.subarray(0, 1)]), /goes on after its trailer/],
    ["given a negative zero", replacing("\x00\x0c", "\x00\x0d"), /X'000D', but 0 is right/],
  ])("fails when it is %s", (_, change, message) => expect(refusal(`${R1}AV.dat`, change)).toMatch(message));
});

describe("a changed description", () => {
  const BU = "mainframe/dav1997/D97BU";
  test.each([
    [`${R1}QX.cpy`, /QAX(.*\n.*)QRX/, "QRX$1QAX", /line \d+: QRX stands where QAX is due/],
    [`${R1}QX.cpy`, "9(1)V9(10)", "9(2)V9(9)", /QAX has 9 places, but 10 are right/],
    [`${R1}QX.cpy`, "9(1)V9(10)", "S9(1)V9(10)", /QAX in bytes .* is X'0+F'/],
    [`${R1}QX.cpy`, "9(4) COMP-3", "9(3)", /BIRTH-YEAR is display, but must be packed/],
    [`${R1}QX.cpy`, "9(4) COMP-3", "9(5) COMP-3", /"BIRTH_YEAR" DECIMAL\(5, 0\)/],
    [`${R1}QX.cpy`, " REDEFINES D04R1QX-DETAIL", "", /which redefine it/],
    [`${R1}QX.cpy`, "15  D04R1QX-AGE", "10  D04R1QX-AGE", /Key: 11 bytes/],
    [`${R1}QX.cpy`, /layout id \w+/, "layout id 00000000", /the header\): H-LAYOUT-ID/],
    [`${R1}QX.cpy`, "PIC X(6).", `${" ".repeat(30)}PIC X(6).`, /columns 7 to 72/],
    [`${R1}QX.sql`, "DECIMAL(11, 10)", "DECIMAL(11, 9)", /line 11: .*"QAX" DECIMAL\(11, 10\) NOT NULL/],
    [`${R1}QX.sql`, '    "SEX",\n', "", /PRIMARY KEY \("TABLE_NAME", "SEX", "BIRTH_YEAR", "AGE"\)/],
    [`${R1}QX.load`, "(15:20)", "(21:26)", /"QAX" POSITION\(15:20\) DECIMAL PACKED/],
    [`${R1}QX.load`, "RESUME NO", "REPLACE", /RESUME NO/],
    [`${BU}RI.sql`, /(YEAR2.*\)),/, "$1 NOT NULL,", /NOT is wrong/],
    [`${BU}RI.load`, /\s+NULLIF.*'N'/, "", /NULLIF/],
    ...["PV", "QS"].flatMap((program) =>
      [
        ["QAX TO R-QA", "QRX TO R-QA", /MOVE D04R1QX-QAX TO R-QA/],
        [/LAYOUT-ID NOT = '\w+/, "LAYOUT-ID NOT = '0", /H-LAYOUT-ID NOT = /],
        ["R-QAX PIC 9V9(15)", "R-QAX PIC 9V9(9)", /R-QAX cannot hold/],
        ["9(8)V9(10)", "9(7)V9(11)", /TOTAL-QAX must have the picture/],
        ["-MALE TO F-FACTOR (2", "-MALE TO F-FACTOR (1", /MALE TO F-FACTOR \(2/],
        ["MOVE R-QAX", "MOVE R-QRX", /PAYMENT-YEAR = 0 MOVE R-QAX/],
        ["VALUE 1999", "VALUE 1998", /BASE-YEAR .* 1999/],
        ["VALUE 1966", "VALUE 1967", /LAST-BORN .* 1966/],
        ["'M121'", "'M120'", /M121/],
        ["OCCURS 122", "OCCURS 121", /OCCURS 122/],
        ["'1D04R1'", "'1D04R2'", /DUE-RATE-KEY/],
        ["GOBACK", "STOP RUN", /must not STOP/],
        ["C1C2", "C2C1", /NATIVE-LETTERS/],
      ].map((change) => [`${R1}${program}.cbl`, ...change]),
    ),
    [`${R1}PV.cbl`, "ASSIGN TO RATES", "ASSIGN TO D04R1QX", /ASSIGN TO RATES/],
    [`${R1}QS.cbl`, "ASSIGN TO D04R1QX", "ASSIGN TO RATES", /ASSIGN TO D04R1QX/],
    [`${R1}QP.cpy`, "9V9(17)", "9V9(15)", /RATE PIC 9V9\(17\)/],
    [`${R1}QP.cpy`, /$/, "           05  MORE PIC X.\n", /nothing else/],
    [`${R1}QT.cpy`, /(WEIGHTED-QRX.*\n *VALUE )/, "$&1", /DUE-WEIGHTED-QRX .* VALUE \d+\.\d{10}/],
    [`${R1}QT.cpy`, "1.546747", "1.546748", /DUE-TOTAL-MALE .* VALUE 1.546747/],
    ["mainframe/transfer.csv", "binary", "text", /line 2: transfer of .* but "binary" is right/],
    ["mainframe/transfer.csv", /.*QX.sql.*\n/, "", /QX.sql is not listed/],
    ["mainframe/transfer.csv", /.*QX.sql.*\n/, "$&$&", /listed twice/],
    ["xtbml/dav2004r-1st/male/1965-R.xml", "male, qR", "male, qA", /"male, qR, born 1965" is right/],
    ["xtbml/dav2004r-1st/male/1965-R.xml", /<Y t="121".*/, "", /lacks <Y t="121">/],
    ["xtbml/dav2004r-1st/male/1965-R.xml", /<Y t="121".*/, "$&$&", /does not belong here/],
    ["xtbml/dav2004r-1st/male/1965-R.xml", "</XTbML>", "", /this is not XML/],
    ["xtbml/dav1997/male/reactivation.xml", ">0.0878873", ">0.0878874", /age 16, year2: .* "0.0878873000" is right/],
  ])("fails in %s with %s as %j", (path, from, to, message) =>
    expect(refusal(path, replacing(from, to))).toMatch(message),
  );

  test("fails for any one digit of a LOAD statement, SQL, a job for the release, the transfer or XTbML", () =>
    fc.assert(
      fc.property(
        fc.oneof(
          pathsLike(/\.(load|sql)$/),
          pathsLike(/^mainframe\/\w+\.(sql|load|jcl)$/),
          pathsLike(/transfer/),
          pathsLike(/\.xml$/),
        ),
        fc.nat(),
        fc.integer({ min: 1, max: 9 }),
        (path, n, step) => {
          const code = release.content
            .get(path)
            .toString("latin1")
            .replace(/^(--(?!#)|\/\/\*).*/gm, (comment) => " ".repeat(comment.length));
          const digits = [...code.matchAll(/\d/g)];
          const { 0: digit, index } = digits[n % digits.length];
          const change = (bytes) => bytes.fill(String((Number(digit) + step) % 10), index, index + 1);
          expect(refusal(path, change)).toContain(`${path}, line `);
        },
      ),
      { numRuns: 160, unbiased: true },
    ));
});
