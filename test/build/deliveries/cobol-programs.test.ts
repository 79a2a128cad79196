import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { ratesOf } from "../../../pipeline/actuarial/annuity.js";
import { fixed, format } from "../../../pipeline/actuarial/fixed.js";
import { recordLayoutOf } from "../../../pipeline/build/deliveries/mainframe/layout.js";
import { pathOf, seriesOf } from "../../../pipeline/model/catalog.js";
import { built, csvOf, invented, json, program, rows, scratch, text } from "../../support.js";

const FORMS = ["ebcdic", "ascii"];
const MAINFRAME = { interest: [], formats: ["mainframe"], mainframe: { forms: FORMS } };
const SELECTION = [
  { firstYear: 1, lastYear: 1, male: "0.612345678901237", female: "0.798765432109871" },
  { firstYear: 2, lastYear: 3, male: "0.9", female: "1.000000000000003" },
];
const FILES = {
  "base.csv": csvOf(invented().slice(20)),
  "steep.csv": csvOf(invented().map(([age]) => [age, "-0.05", "-0.05"])),
};
const OWN = { base: { file: "base.csv" }, tail: { method: "close" } };

/** A caller that knows nothing but the parameters' copybooks. A line is the table's short name and the question. */
const callerOf = (names) =>
  [
    ...["IDENTIFICATION DIVISION.", "PROGRAM-ID. CALLER.", "DATA DIVISION.", "WORKING-STORAGE SECTION."],
    ...["01 ASKED.", "    05 SHORT-NAME PIC X(6).", "    05 QUESTION PIC X(11).", "01 SHOWN PIC 9.9(17)."],
    ...names.map((name) => `    COPY ${name}QP.`),
    "PROCEDURE DIVISION.",
    ...[
      ...["ACCEPT ASKED", "PERFORM UNTIL ASKED = SPACES"],
      ...names.flatMap((name) => [
        `IF SHORT-NAME = '${name}'`,
        `MOVE QUESTION TO ${name}QP-QUESTION`,
        `CALL '${name}QS' USING ${name}QP-PARAMETERS`,
        `MOVE ${name}QP-RATE TO SHOWN`,
        `DISPLAY ${name}QP-STATUS ' ' SHOWN`,
        `${name}QP-RATE-REST ' ' ${name}QP-MESSAGE END-IF`,
      ]),
      ...["MOVE SPACES TO ASKED", "ACCEPT ASKED", "END-PERFORM", "STOP RUN."],
    ].map((line) => `    ${line}`),
    "END PROGRAM CALLER.",
  ]
    .map((line) => `       ${line}\n`)
    .join("");

const folderOf = (out, { id }, form) => join(out, "mainframe", id, form === "ascii" ? "ascii" : "");
const dataFile = (out, table, form, letters) =>
  join(folderOf(out, table, form), `${table.shortName}${letters}.${form === "ascii" ? "txt" : "dat"}`);

/** With -debug, a subscript out of range or a sum of something that is no number ends the run. */
function compiled(source, folders, flags = []) {
  const file = join(scratch({ "program.cbl": source }), "program");
  const includes = folders.flatMap((folder) => ["-I", folder]);
  execFileSync("cobc", ["-x", "-debug", "-std=ibm-strict", ...flags, ...includes, "-o", file, `${file}.cbl`]);
  return (env, lines) =>
    spawnSync(file, {
      env: { ...process.env, ...env },
      input: `${lines.join("\n")}\n`,
      encoding: "latin1",
      maxBuffer: 2 ** 28,
    });
}

/** One run unit with the subprograms of all these tables. It gives an answer for each question. */
function asker(out, tables, form, flags = []) {
  const sources = tables.map((table) => text(folderOf(out, table, form), `${table.shortName}QS.cbl`));
  const run = compiled(
    callerOf(tables.map(({ shortName }) => shortName)) + sources.join(""),
    tables.map((table) => folderOf(out, table, form)),
    flags,
  );
  const files = tables.flatMap((table) =>
    ["QX", "SF"].map((letters) => [table.shortName + letters, dataFile(out, table, form, letters)]),
  );
  return (questions, env = {}) => {
    const { status, stdout, stderr } = run({ ...Object.fromEntries(files), ...env }, questions);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout.trimEnd().split(/ *\n/);
  };
}

const digits = (n, length) => String(n).padStart(length, "0");
const question = ({ shortName }, sex, born, age, year) =>
  shortName.padEnd(6) + sex[0].toUpperCase() + digits(born, 4) + digits(age, 3) + digits(year, 3);
const NO_RATE = format(0n, 30);

/** Each rate of the CSV files in the deferral and in the first years of payment, as `value` puts them together. */
function casesOf(out, table) {
  const factorRows = table.selection ? rows(out, "tables", table.id, "selection-factors.csv") : [];
  const { keys } = seriesOf(table).find(({ kind }) => kind === "rates");
  return keys.flatMap((key) => {
    const factors = factorRows.flatMap((row) => Array(row.last_year - row.first_year + 1).fill(fixed(row[key.sex])));
    return rows(out, pathOf(table, key)).flatMap(({ age, q, qA = q, qR = q }) =>
      Array.from({ length: Math.min(factors.length + 1, Number(age) + 1) + 1 }, (_, year) => {
        const life = { deferral: { q: [fixed(qA)] }, payment: { q: [fixed(qR)] }, factors, start: 1 - year };
        const answer =
          key.cohort + Number(age) < table.baseYear
            ? `04 ${NO_RATE} THIS AGE IS REACHED BEFORE THE BASE YEAR`
            : `00 ${format(ratesOf(life)[0], 30)}`;
        return [question(table, key.sex, key.cohort ?? 0, age, year), answer];
      }),
    );
  });
}

describe.runIf(program("the tests of the COBOL programs", "cobc"))("the subprogram", () => {
  test.each([
    ["ebcdic", 15],
    ["ascii", 15],
    ["ebcdic", 9],
  ])(
    "gives every rate of every kind of life table in one run unit, in the %s form with %i places",
    async (form, decimals) => {
      const descriptors = [
        { id: "mixed", shortName: "MIXED1", from: "dav2004r-1st", unisex: { maleShare: "0.4" } },
        { id: "nofactors", shortName: "N", from: "dav2004r-1st", selection: "none" },
        { id: "period", shortName: "PERIOD", ...OWN, selection: SELECTION },
      ];
      const ids = ["dav2004r-1st", "dav2006hur-2nd", "destatis2003-05", ...descriptors.map(({ id }) => id)];
      const config = { ...MAINFRAME, mainframe: { forms: [form] }, descriptors, tables: ids, decimals };
      const out = await built([], { ...config, cohorts: "1989-1991" }, FILES);
      const { tables } = json(out, "manifest.json");
      const cases = tables.flatMap((table) => casesOf(out, table));
      expect([tables.length, cases.length > 10_000]).toEqual([6, true]);
      expect(asker(out, tables, form)(cases.map(([asked]) => asked))).toEqual(cases.map(([, answer]) => answer));
    },
  );

  test("gives no rate where a factor takes it above 1", async () => {
    const trend = { kind: "improvement", start: { file: "steep.csv" } };
    const selection = [{ firstYear: 1, lastYear: 1, male: "2.5", female: "1" }];
    const descriptors = [{ id: "steep", ...OWN, baseYear: 2020, trend, selection }];
    const out = await built([], { ...MAINFRAME, descriptors, tables: ["steep"], cohorts: 1930 }, FILES);
    const { tables } = json(out, "manifest.json");
    expect(asker(out, tables, "ebcdic")([question(tables[0], "male", 1930, 99, 1)])).toEqual([
      `04 ${NO_RATE} THE FACTOR TAKES THIS RATE ABOVE 1`,
    ]);
  });
});

describe.runIf(program("the tests of damaged files", "cobc"))("on a small release", () => {
  const release = (descriptor = {}, config = {}) =>
    built([], {
      ...MAINFRAME,
      descriptors: [{ id: "small", shortName: "SMALL", from: "dav2004r-1st", ...descriptor }],
      tables: ["small"],
      cohorts: "1969-1970",
      ...config,
    });
  let out: string;
  let table: ReturnType<typeof json>;
  let ask: Record<string, ReturnType<typeof asker>>;
  let price: ReturnType<typeof compiled>;
  beforeAll(async () => {
    out = await release();
    [table] = json(out, "manifest.json").tables;
    ask = Object.fromEntries(FORMS.map((form) => [form, asker(out, [table], form)]));
    const folder = folderOf(out, table, "ebcdic");
    price = compiled(text(folder, "SMALLPV.cbl"), [folder]);
  });
  const SOUND = "SMALL F1969065001";

  test.each(FORMS)("a question without an answer has its status, and harms no later one, in the %s form", (form) => {
    const refused = {
      U1970065000: "04 THE TABLE LACKS THIS SEX",
      M1970122000: "04 THE TABLE LACKS THIS AGE",
      M1968065000: "04 THE TABLE LACKS THIS YEAR OF BIRTH",
      M1971065000: "04 THE TABLE LACKS THIS YEAR OF BIRTH",
      M1970028000: "04 THIS AGE IS REACHED BEFORE THE BASE YEAR",
      m1970065000: "08 THE SEX MUST BE F, M OR U",
      "M19 0065000": "08 THE YEAR OF BIRTH IS NOT A NUMBER",
      "M1970-65000": "08 THE AGE IS NOT A NUMBER",
      M1970065: "08 THE YEAR OF PAYMENT IS NOT A NUMBER",
      M1970065067: "08 THE PAYMENTS WOULD START BEFORE BIRTH",
    };
    const [first, ...answers] = ask[form]([SOUND, ...Object.keys(refused).map((asked) => `SMALL ${asked}`), SOUND]);
    expect(first).toMatch(/^00 0\.00[1-9]/);
    expect(answers).toEqual([...Object.values(refused).map((due) => due.replace(" ", ` ${NO_RATE} `)), first]);
  });

  test("the branch for z/OS reads the display form as records without line ends", () => {
    const unended = (letters) => readFileSync(dataFile(out, table, "ascii", letters), "latin1").replaceAll("\n", "");
    const dir = scratch({ QX: unended("QX"), SF: unended("SF") });
    const onHost = asker(out, [table], "ascii", ["-D", "IGY-COMPILER-VRM=060400"]);
    expect(onHost([SOUND], { SMALLQX: join(dir, "QX"), SMALLSF: join(dir, "SF") })).toEqual(ask.ebcdic([SOUND]));
  });

  /** Both programs must refuse these files, the subprogram at each call. */
  function expectRefused(form, changed, message) {
    const files = { QX: dataFile(out, table, form, "QX"), SF: dataFile(out, table, form, "SF"), ...changed };
    const [first, ...later] = ask[form]([SOUND, SOUND, "SMALL M1970065000"], { SMALLQX: files.QX, SMALLSF: files.SF });
    expect(first).toMatch(
      new RegExp(`^12 ${NO_RATE} SMALL(${Object.keys(changed).join("|")}), RECORD \\d+, FILE STATUS`),
    );
    expect(first).toMatch(message);
    expect(later).toEqual([first, first]);
    if (form === "ascii") return;
    const { status, stdout, stderr } = price({ RATES: files.QX, FACTORS: files.SF }, ["F 1969 035 065 +02.7500"]);
    const said = first.replace(/.*SMALLQX,/, "RATES,").replace(/.*SMALLSF,/, "FACTORS,");
    expect([status, stdout.trimEnd(), stderr]).toEqual([8, said, ""]);
  }

  /** A file as a list of records, with the means to change a field in place. */
  function opened(form, letters) {
    const series = seriesOf(table).find(({ kind }) => kind === (letters === "QX" ? "rates" : "selection-factors"));
    const layout = recordLayoutOf(series, form, { codePage: "1141" });
    const bytes = readFileSync(dataFile(out, table, form, letters));
    const stride = layout.length + Number(form === "ascii");
    const records = Array.from({ length: bytes.length / stride }, (_, n) =>
      bytes.subarray(n * stride).subarray(0, stride),
    );
    const field = (n, name) => {
      const { offset, length } = [...layout.header, ...layout.detail, ...layout.trailer].find((f) => f.name === name);
      return records.at(n).subarray(offset, offset + length);
    };
    const flip = (n, name, at, bits) => {
      const part = field(n, name);
      part[at < 0 ? part.length + at : at] ^= bits;
      return records;
    };
    return { records, field, flip, isText: form === "ascii", value: letters === "QX" ? "QRX" : "MALE" };
  }

  const resized = ({ records, isText }, change) =>
    records.map((record) =>
      Buffer.from(isText ? `${change(record.toString().slice(0, -1))}\n` : change(record.toString("latin1")), "latin1"),
    );

  const DAMAGE = [
    ["two swapped records", ({ records: r }) => r.toSpliced(-3, 2, r.at(-2), r.at(-3)), /WRONG KEY/],
    ["a missing record", ({ records }) => records.toSpliced(-3, 1), /WRONG KEY/],
    ["a missing last record", ({ records }) => records.toSpliced(-2, 1), /TRAILER COMES TOO EARLY/],
    ["a repeated record", ({ records: r }) => r.toSpliced(1, 0, r[1]), /RECORD 000003.*WRONG KEY/],
    ["a repeated last record", ({ records: r }) => r.toSpliced(-1, 0, r.at(-2)), /TRAILER IS DUE/],
    ["a missing header", ({ records }) => records.slice(1), /HEADER IS MISSING/],
    ["a missing trailer", ({ records }) => records.slice(0, -1), /STATUS 10.*ENDS BEFORE ITS TRAILER/],
    ["a record after the trailer", ({ records: r }) => [...r, r[1]], /GOES ON AFTER/],
    ["a byte after the trailer", ({ records }) => [...records, Buffer.from("x")], /GOES ON AFTER/],
    ["an end within a record", ({ records: r }) => [r[0], r[1].subarray(0, 30)], /RECORD LENGTH IS WRONG/],
    ["no record", () => [], /RECORD 000001.*ENDS BEFORE ITS TRAILER/],
    ["longer records", (file) => resized(file, (record) => `${record} `), /LENGTH/],
    ["shorter records", (file) => resized(file, (record) => record.slice(0, -1)), /LENGTH/],
    ["a damaged type", ({ flip }) => flip(2, "TYPE", 0, 1), /NO DETAIL RECORD/],
    ["another table's name in a key", ({ flip }) => flip(2, "TABLE_NAME", 0, 1), /WRONG KEY/],
    ["a changed digit", ({ flip, value, isText }) => flip(1, value, -1, isText ? 1 : 0x10), /DO NOT ADD UP/],
    ["an invalid digit", ({ field, records, value }) => field(2, value).fill(0x4b, 2, 3) && records, /INVALID DIGIT/],
    ["a minus sign", ({ flip, value, isText }) => flip(2, value, -1, isText ? 0x40 : 2), /INVALID DIGIT OR SIGN/],
    ["no sign", ({ flip, value, isText }) => flip(2, value, -1, isText ? 0x10 : 8), /INVALID DIGIT OR SIGN/],
    ["another member in the header", ({ flip }) => flip(0, "H_MEMBER", 0, 1), /NOT THAT OF SMALL/],
    ["another layout", ({ flip }) => flip(0, "H_LAYOUT_ID", 0, 1), /ANOTHER LAYOUT/],
    ["another version of the layout", ({ flip }) => flip(0, "H_LAYOUT_VERSION", 0, 1), /ANOTHER LAYOUT/],
    ["a wrong count", ({ flip }) => flip(-1, "T_COUNT", 0, 1), /DO NOT ADD UP/],
    ["a wrong total", ({ flip, value }) => flip(-1, `T_${value}`, 0, 1), /DO NOT ADD UP/],
    ["an invalid total", ({ flip, value }) => flip(-1, `T_${value}`, 0, 0x0c), /DO NOT ADD UP/],
    [
      "two values that changed places",
      ({ field, records, value }) => {
        const [one, other] = [field(-3, value), field(-2, value)];
        const kept = Buffer.from(one);
        one.set(other);
        other.set(kept);
        return records;
      },
      /NOT THOSE OF THIS RELEASE/,
    ],
  ];

  describe.each(FORMS)("in the %s form, the programs refuse", (form) => {
    const expectDamageRefused = (letters, damage, message) => {
      const dir = scratch({ damaged: Buffer.concat(damage(opened(form, letters))) });
      expectRefused(form, { [letters]: join(dir, "damaged") }, message);
    };
    test.each(DAMAGE)("a file with %s", (_, damage, message) => {
      for (const letters of ["QX", "SF"]) expectDamageRefused(letters, damage, message);
    });
    test("a rate above 1", () =>
      expectDamageRefused("QX", ({ flip, isText }) => flip(70, "QAX", 0, isText ? 1 : 0x10), /000071.*ABOVE 1/));
    test("years of payment past the table", () =>
      expectDamageRefused("SF", ({ flip, isText }) => flip(2, "LAST_YEAR", 0, isText ? 8 : 0x80), /OUT OF RANGE/));
    test("a missing file, a folder, and the other file", () => {
      for (const [letters, other] of [
        ["QX", "SF"],
        ["SF", "QX"],
      ]) {
        expectRefused(form, { [letters]: join(out, "none") }, /STATUS 35: THE FILE IS MISSING/);
        expectRefused(form, { [letters]: out }, form === "ascii" ? /ENDS BEFORE/ : /CANNOT BE READ/);
        expectRefused(form, { [letters]: dataFile(out, table, form, other) }, /NOT THAT OF|LENGTH/);
      }
    });
  });

  const OTHER_FACTORS = SELECTION.map((row) => ({ ...row, male: "0.6", female: "0.7" }));
  test.each([
    ["another name", {}, { name: "next" }, ["SF"], /TWO RELEASES/],
    ["the same name and other factors", { selection: OTHER_FACTORS }, {}, ["SF"], /NOT THOSE OF THIS RELEASE/],
    ["the same name and other rates", { factor: "0.99" }, {}, ["QX"], /NOT THOSE OF THIS RELEASE/],
    ["the same name, in both files", { factor: "0.99" }, {}, ["QX", "SF"], /NOT THOSE OF THIS RELEASE/],
    ["other cohorts", {}, { cohorts: "1969-1971" }, ["QX"], /WRONG KEY/],
    ["other decimals", {}, { decimals: 11 }, ["QX"], /ANOTHER LAYOUT|LENGTH/],
  ])("the programs refuse a release with %s", async (_, descriptor, config, taken, message) => {
    const other = await release(descriptor, config);
    for (const form of FORMS)
      expectRefused(
        form,
        Object.fromEntries(taken.map((letters) => [letters, dataFile(other, table, form, letters)])),
        message,
      );
  });
});
