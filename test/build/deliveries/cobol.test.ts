import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { fixed, format } from "../../../pipeline/actuarial/fixed.js";
import { memberOf } from "../../../pipeline/build/deliveries/mainframe/layout.js";
import { pathOf, seriesOf } from "../../../pipeline/model/catalog.js";
import { built, command, json, program, ROOT, rows, scratch, text } from "../../support.js";

function compiled(source, ...copybooks) {
  const dir = scratch({ "program.cbl": source });
  const includes = copybooks.flatMap((folder) => ["-I", folder]);
  execFileSync("cobc", ["-x", "-std=ibm-strict", "-fsign=EBCDIC", ...includes, "program.cbl"], { cwd: dir });
  return (env, input = "") =>
    spawnSync(join(dir, "program"), { env: { ...process.env, ...env }, input, encoding: "latin1", maxBuffer: 2 ** 28 });
}

const sourceOf = (lines) => lines.map((line) => `       ${line}\n`).join("");
const headOf = (name) => [
  "IDENTIFICATION DIVISION.",
  `PROGRAM-ID. ${name}.`,
  "DATA DIVISION.",
  "WORKING-STORAGE SECTION.",
];

/** Calls the program that its input names, so that many are compiled at once. */
const CALLER = sourceOf([
  ...headOf("CALLER"),
  "01 WANTED PIC X(8).",
  "PROCEDURE DIVISION.",
  "    ACCEPT WANTED CALL WANTED STOP RUN.",
  "END PROGRAM CALLER.",
]);

/** A program that prints every field of every detail record, knowing nothing but the copybook. */
function dumpProgram(member, copybook, isText) {
  const fields = [
    ...copybook.split("-HEADER")[0].matchAll(/(?:10|15) +(\S+)\s+PIC (?:X|S?9\(\d+\)(?:V9\((\d+)\))?)/g),
  ].filter(([, name]) => name !== "FILLER");
  const display = ([whole, name, places]) =>
    whole.endsWith("X")
      ? [`INSPECT ${name}`, "CONVERTING E TO A", `DISPLAY ${name}`]
      : [`MOVE ${name}`, `TO N${places ?? 0}`, `DISPLAY N${places ?? 0}`];
  const edited = [...new Set(fields.map(([, , places]) => places ?? "0"))].map(
    (n) => `01 N${n} PIC -(${19 - n - 1})9${n > 0 ? `.9(${n})` : ""}.`,
  );
  const lines = [
    ...[
      "IDENTIFICATION DIVISION.",
      `PROGRAM-ID. ${member}.`,
      "ENVIRONMENT DIVISION.",
      "INPUT-OUTPUT SECTION.",
      "FILE-CONTROL.",
    ],
    `SELECT F ASSIGN TO DATAFILE ORGANIZATION ${isText ? "LINE " : ""}SEQUENTIAL.`,
    ...[
      "DATA DIVISION.",
      "FILE SECTION.",
      isText ? "FD F." : "FD F RECORDING MODE F.",
      `COPY ${member}.`,
      "WORKING-STORAGE SECTION.",
    ],
    `01 E PIC X(7) VALUE ${isText ? "'DTMFUN '" : "X'C4E3D4C6E4D540'"}.`,
    ...["01 A PIC X(7) VALUE 'DTMFUN '.", "01 C PIC 9(9) VALUE 0.", ...edited, "PROCEDURE DIVISION."],
    ...["OPEN INPUT F", "READ F", "READ F", `PERFORM UNTIL ${member}-TYPE = E (2:1)`, ...fields.flatMap(display)].map(
      (line) => `    ${line}`,
    ),
    ...[
      "ADD 1 TO C",
      "READ F",
      "END-PERFORM",
      `IF C NOT = ${member}-T-COUNT MOVE 1 TO RETURN-CODE END-IF`,
      "CLOSE F",
      "STOP RUN.",
    ].map((line) => `    ${line}`),
    `END PROGRAM ${member}.`,
  ];
  return {
    source: sourceOf(lines),
    names: fields.map(([, name]) => name.slice(member.length + 1)),
  };
}

describe.runIf(program("the GnuCOBOL tests", "cobc"))("GnuCOBOL", () => {
  test("every copybook of the default tables compiles, in both forms", async () => {
    const out = join(
      await built([], {
        cohorts: 1965,
        interest: [1],
        formats: ["mainframe"],
        mainframe: { forms: ["ebcdic", "ascii"] },
      }),
      "mainframe",
    );
    const copybooks = rows(out, "transfer.csv").filter(({ file }) => file.endsWith(".cpy"));
    expect(copybooks.length).toBeGreaterThan(60);
    for (const folder of new Set(copybooks.map(({ file }) => dirname(file)))) {
      const members = copybooks
        .filter(({ file }) => dirname(file) === folder)
        .map(({ file }) => basename(file, ".cpy"));
      const programs = Object.fromEntries(
        members.map((name) => [`with-${name}.cbl`, sourceOf([...headOf(name), `COPY ${name}.`])]),
      );
      const args = ["-fsyntax-only", "-std=ibm-strict", "-I", join(out, folder), ...Object.keys(programs)];
      const result = spawnSync("cobc", args, { cwd: scratch(programs), encoding: "utf8" });
      expect(result, folder).toMatchObject({ status: 0, stderr: "" });
    }
  });

  test.each(["ebcdic", "ascii"])("every kind of record reads back equal to the CSV, in the %s form", async (form) => {
    const out = await built([], {
      tables: ["dav2004r-1st", "dav1997"],
      cohorts: "1964-1965",
      interest: [-0.5, 4],
      formats: ["mainframe"],
      mainframe: { forms: [form] },
    });
    const all = json(out, "manifest.json").tables.flatMap(seriesOf);
    expect(new Set(all.map(({ kind }) => kind)).size).toBe(13);
    const isText = form === "ascii";
    const dumps = all.map((series) => {
      const [member, folder] = [memberOf(series), join(out, "mainframe", series.table.id, isText ? "ascii" : "")];
      return { series, member, folder, ...dumpProgram(member, text(folder, `${member}.cpy`), isText) };
    });
    const dump = compiled(CALLER + dumps.map(({ source }) => source).join(""), ...dumps.map(({ folder }) => folder));
    for (const { series, member, folder, names } of dumps) {
      const { status, stdout } = dump({ DATAFILE: join(folder, `${member}.${isText ? "txt" : "dat"}`) }, `${member}\n`);
      expect(status).toBe(0);
      const cells = stdout.split("\n").map((cell) => cell.trim());
      const records = Array.from({ length: (cells.length - 1) / names.length }, (_, r) =>
        Object.fromEntries(names.map((name, c) => [name, cells[r * names.length + c]])),
      );
      const own = names.filter((name) => !name.startsWith("N-")).slice(-series.columns.length);
      const found = records.map((record) =>
        [
          record.SEX,
          record["INTEREST-FACTOR"],
          record["BIRTH-YEAR"],
          record["END-AGE"],
          ...own.map((name) => (record[`N-${name}`] ? "" : record[name])),
        ].join(),
      );
      const due = series.keys.flatMap((key) =>
        rows(out, pathOf(series.table, key)).map((row) =>
          [
            key.sex?.[0].toUpperCase(),
            key.interest && (1 + key.interest / 100).toFixed(6),
            key.cohort ?? row.birth_year,
            key.endAge,
            ...Object.values(row),
          ].join(),
        ),
      );
      expect(found.join("\n"), member).toBe(due.join("\n"));
    }
  });

  function model(out, id, name) {
    const folder = join(out, "mainframe", id);
    const run = compiled(text(folder, `${name}PV.cbl`), folder);
    const files = { RATES: join(folder, `${name}QX.dat`), FACTORS: join(folder, `${name}SF.dat`) };
    return { files, price: (lines, env = {}) => run({ ...files, ...env }, `${lines.join("\n")}\n`) };
  }

  test.each(["10", "15"])(
    "the model program reproduces the 76 printed select annual premiums, at %s decimals",
    async (decimals) => {
      const out = await built(["--decimals", decimals], {
        tables: ["dav2004r-1st"],
        cohorts: "1940-1990",
        interest: [],
        formats: ["mainframe"],
      });
      const { files, price } = model(out, "dav2004r-1st", "D04R1");
      const printed = rows(ROOT, "sources/dav2004r/reference/annual-premiums.csv");
      const contracts = printed.map(
        (row) =>
          `${row.sex[0].toUpperCase()} ${2005 - row.entry_age} 0${row.entry_age} 0${row.annuity_start_age} +02.7500`,
      );
      const { status, stdout } = price(contracts);
      expect([status, printed.length]).toEqual([0, 76]);
      expect(
        stdout
          .trimEnd()
          .split("\n")
          .map((line) => format(100n * fixed(line.split(" ").at(-1)), 3)),
      ).toEqual(printed.map((row) => row.select));

      const bytes = readFileSync(files.RATES);
      const length = Number(rows(out, "mainframe/transfer.csv").find(({ file }) => file.endsWith("QX.dat")).lrecl);
      const damaged = scratch({
        short: bytes.subarray(0, -length),
        changed: bytes.map((byte, n) => (n === 9000 * length + 17 ? byte ^ 1 : byte)),
      });
      for (const name of ["short", "changed"])
        expect(price(contracts, { RATES: join(damaged, name) })).toMatchObject({
          status: 8,
          stdout: expect.stringContaining("TRAILER"),
        });
      for (const line of [
        "M 1939 066 066 +02.7500",
        "M 1970 035 130 +02.7500",
        "M 1970 035 065 +02,7500",
        "M 1970 035 065",
        "M 1970 035 034 +02.7500",
        "M 1970 035 122 +02.7500",
        "M 1970 028 065 +02.7500",
        "M 1970 035 065 +20.0001",
      ])
        expect(price([line]).status).toBe(8);
      const other = await built(["--decimals", decimals], {
        tables: ["dav2004r-b"],
        cohorts: 1970,
        interest: [],
        formats: ["mainframe"],
      });
      expect(price(["M 1970 035 065 +02.7500"], { RATES: join(other, "mainframe/dav2004r-b/D04BQX.dat") }).status).toBe(
        8,
      );
    },
  );

  test("a unisex table's model program agrees with `value`", async () => {
    const descriptors = [{ id: "mixed", shortName: "MIXED1", from: "dav2004r-1st", unisex: { maleShare: "0.4" } }];
    const out = await built([], {
      descriptors,
      tables: ["mixed"],
      cohorts: 1990,
      interest: [],
      formats: ["mainframe"],
    });
    const flags = "--table mixed --sex unisex --born 1990 --age 37 --annuity-start 67 --interest=-0.5 --json".split(
      " ",
    );
    const { singlePremium, annualPremium } = JSON.parse((await command(["value", "--release", out, ...flags])).stdout);
    expect(
      model(out, "mixed", "MIXED1").price(["U 1990 037 067 -00.5000"]).stdout.trim().split(/ +/).slice(-2),
    ).toEqual([singlePremium, annualPremium]);
  });
});
