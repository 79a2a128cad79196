// The self-tests run under GnuCOBOL as their jobs say: with the jobs' sources, data sets and in-stream data.
import { execFileSync, spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readJcl } from "../../../pipeline/build/checks/second-opinion/formats/mainframe/jcl.js";
import { verify } from "../../../pipeline/index.js";
import { built, copyOf, csvOf, edit, invented, program, reseal, rows, scratch, text } from "../../support.js";

const OWN = { base: { file: "base.csv" }, tail: { method: "close" } };
const STEEP = {
  baseYear: 2020,
  trend: { kind: "improvement", start: { file: "steep.csv" } },
  selection: [
    { firstYear: 1, lastYear: 1, male: "2.5", female: "0.798765432109871" },
    { firstYear: 2, lastYear: 3, male: "0.612345678901237", female: "0.9" },
  ],
};
const descriptors = [
  { id: "mixed", shortName: "MIXED", from: "dav2004r-1st", unisex: { maleShare: "0.4" }, selection: "none" },
  { id: "steep", shortName: "STEEP", ...OWN, ...STEEP },
  { id: "period", shortName: "PERIOD", ...OWN, selection: STEEP.selection },
];
const FILES = {
  "base.csv": csvOf(invented().slice(20).with(75, [95, "0", "0"])),
  "steep.csv": csvOf(invented().map(([age]) => [age, "-0.05", "-0.05"])),
};
const R1 = "dav2004r-1st/D04R1";

let out: string;
beforeAll(async () => {
  const tables = ["dav2004r-1st", "destatis2003-05", ...descriptors.map(({ id }) => id)];
  const mainframe = { forms: ["ebcdic", "ascii"] };
  const config = { tables, descriptors, mainframe, cohorts: "1928-1931", decimals: 15, interest: [] };
  out = await built([], { ...config, formats: ["mainframe"] }, FILES);
});

/** Compiles a job's sources, with `bug` planted in them. The result runs its steps, with other `cases` if they are given. */
function compiledJob(job, bug?) {
  const folder = join(out, "mainframe");
  const transfer = rows(folder, "transfer.csv");
  const fileOf = ({ operands }) => join(folder, transfer.find((row) => operands.includes(`DSN=${row.data_set}`)).file);
  const steps = [];
  for (const statement of readJcl(job, { bytes: () => Buffer.from(text(folder, job)) }).slice(1)) {
    if (statement.operation === "EXEC") steps.push([]);
    else if (!statement.name) steps.at(-1).at(-1).push(statement);
    else if (!/SYSOUT|SYSLIB/.test(statement.name)) steps.at(-1).push([statement]);
  }
  const contentOf = (dds) => dds.map((dd) => (dd.data ? `${dd.data.join("\n")}\n` : text(fileOf(dd)))).join("");
  const cwd = scratch({ "job.cbl": contentOf(steps[0].shift()) });
  if (bug) edit(join(cwd, "job.cbl"), ...bug);
  execFileSync("cobc", ["-x", "-std=ibm-strict", "-I", dirname(join(folder, job)), "job.cbl"], { cwd });
  return (cases = (whole) => whole) =>
    steps.map((step) => {
      const env = { ...process.env };
      let input = "";
      for (const dds of step) {
        const name = dds[0].name.replace("GO.", "");
        if (name === "SYSIN") input = contentOf([dds[0]]) + (cases(contentOf(dds.slice(1))) ?? "");
        else if (name !== "CASES") env[name] = fileOf(dds[0]);
        else {
          const content = cases(contentOf(dds));
          env.CASES = join(scratch(content === undefined ? {} : { cases: content }), "cases");
        }
      }
      const { status, stdout } = spawnSync(join(cwd, "job"), { cwd, env, input, encoding: "latin1" });
      return `${status} ${stdout}`;
    });
}

describe.runIf(program("the COBOL self-tests", "cobc"))("a self-test", () => {
  test.each([
    ...[`${R1}QD`, `${R1}PD`, "dav2004r-1st/ascii/D04R1QD", "destatis2003-05/DS0305QD"],
    ...["mixed/MIXEDQD", "steep/STEEPQD", "steep/STEEPPD", "period/ascii/PERIODQD"],
  ])("%s ends with 0, and with 8 unless its cases are whole", (job) => {
    const run = compiledJob(`${job}.jcl`);
    for (const step of run()) expect(step).toMatch(/^0 \w+ PASSED \d{4} CASES\n$/);
    const damages = [
      () => undefined,
      () => "",
      () => "END 0000\n",
      (whole) => whole.replace(/END.*\n/, ""),
      (whole) => whole.replace(/.*\n/, ""),
      (whole) => whole.slice(0, whole.length / 2),
    ];
    for (const damage of damages) for (const step of run(damage)) expect(step).toMatch(/^8 /);
  });

  test.each([
    ["a wrong cohort", `${R1}QD`, "= D04R1QP-BIRTH-YEAR - FIRST-BORN + 1", "= LAST-BORN - D04R1QP-BIRTH-YEAR + 1"],
    ["a wrong index of the sex", `${R1}QD`, "F-FACTOR (SEX-NO, D04R1QP", "F-FACTOR (1, D04R1QP"],
    ["a year of selection too few", `${R1}QD`, "<= FACTOR-YEARS", "< FACTOR-YEARS"],
    ["a rounded product", `${R1}QD`, "-RATE = Q * FACTOR", "-RATE ROUNDED = Q * FACTOR"],
    ["a scaled closing rate", `${R1}QD`, "-RATE < 1", "-RATE <= 1"],
    ["a refused base year", `${R1}QD`, "< BASE-YEAR", "<= BASE-YEAR"],
    ["refused payments from birth", `${R1}QD`, "> D04R1QP-AGE + 1", "> D04R1QP-AGE"],
    ["a failed load that is forgotten", `${R1}QD`, "IF LOAD-FAILED PERFORM ANSWER-BAD-FILE END-IF", ""],
    ["a rate above 1", "steep/STEEPQD", "IF STEEPQP-RATE > 1", "IF STEEPQP-RATE > 9"],
    ["a late year of selection", `${R1}PD`, "AGE - C-START + 1", "AGE - C-START + 2"],
    ["a premium that is cut off", `${R1}PD`, "ANNUAL-PREMIUM ROUNDED", "ANNUAL-PREMIUM"],
    ["a refused rate of interest", `${R1}PD`, "INTEREST > 20", "INTEREST >= 20"],
  ])("ends with 8 on %s", (_, job, ...bug) => {
    expect(compiledJob(`${job}.jcl`, bug)().join("")).toMatch(/^8 .*(DUE|CANNOT PRICE)/m);
  });
});

test("verify says that no self-test was run, and fails on a wrong answer, case, driver or job", async () => {
  const dir = copyOf(out);
  const nextDigit = (digit) => String((Number(digit) + 1) % 10);
  const edits = [
    [`${R1}QC.cases`, /(?<= 00 0\.\d{29})\d/, nextDigit, /the answer to .* is right/],
    [`${R1}PC.cases`, /\d(?=\n)/, nextDigit, /the answer to .* is right/],
    ["dav2004r-1st/ascii/D04R1QC.cases", " 04 0.", " 08 0.", /is 08 .* but 04 /],
    ["mixed/MIXEDQC.cases", /END.*\n/, "", /last line must be END/],
    ["steep/STEEPQC.cases", /.*/s, "END 0000\n", /lacks the request/],
    ["steep/STEEPPC.cases", /.*/s, "END 0000\n", /lacks a contract/],
    [`${R1}QD.cbl`, "NOT = DUE-ANSWER", "NOT = GIVEN-ANSWER", /must say IF GIVEN-ANSWER/],
    [`${R1}QD.jcl`, "(D04R1QC)", "(D04R1PC)", /must read/],
    [`${R1}PD.jcl`, "\nTEST\n", "\n", /must read: TEST/],
  ];
  for (const [path, from, to] of edits) edit(join(dir, "mainframe", path), from, to);
  reseal(dir);
  const { ok, checks } = await verify(dir);
  const { failures } = checks.find(({ id }) => id === "formats/mainframe");
  expect(ok).toBe(false);
  for (const [path, , , problem] of edits)
    expect(failures.find(({ place }) => place.startsWith(`mainframe/${path}`))?.problem, path).toMatch(problem);
  expect(checks.find(({ id }) => id === "formats/self-tests")).toMatchObject({
    status: "notRun",
    notRun: 12,
    notRunReasons: [expect.stringContaining("the build did not run the COBOL self-tests")],
  });
});
