// Each answer of a self-test is recomputed, and its driver and job are read. None of them is run (docs/cobol.md).
import { forSex, type MainframeForm, type Manifest, type TableInfo } from "../../../../../model/manifest.js";
import type { CheckResult } from "../../../../../model/verification.js";
import { quote } from "../../../../../util/errors.js";
import { newTally, resultOf, skip } from "../../../tally.js";
import type { FileRule, Files } from "../../contract.js";
import { refuse } from "../common.js";
import { modelAnswer, subprogramAnswer, type TableSheets, tableSheetsOf } from "./answers.js";
import { hostOf } from "./host.js";
import { holdDriverJob, holdLinkJob, holdModelTestJob } from "./jobs.js";
import { SEX_LETTERS, stemOf } from "./names.js";
import { readSource } from "./source.js";

const padded = (n: number, length: number): string => String(n).padStart(length, "0");

/** A line has a request of `width` characters and its answer. The result lists the cases. */
function holdCases(
  path: string,
  files: Files,
  width: number,
  answerTo: (request: string) => string | undefined,
): string[] {
  const lines = files.bytes(path).toString("latin1").split("\n");
  const cases = lines.slice(0, -2);
  const end = `END ${padded(cases.length, 4)}`;
  if (lines.slice(-2).join("\n") !== `${end}\n`) refuse(path, `its last line must be ${end}`);
  for (const [n, line] of cases.entries()) {
    const place = `${path}, line ${n + 1}`;
    const request = line.slice(0, width);
    const due = answerTo(request) ?? refuse(place, `the program cannot answer ${quote(request)}`);
    if (line !== `${request} ${due}`)
      refuse(place, `the answer to ${request} is ${line.slice(width).trim()}, but ${due.trim()} is right`);
  }
  return cases;
}

/** Right answers prove little unless the requests reach the table's edges, and go beyond them. */
function holdRequests(path: string, table: TableInfo, files: Files, sheets: TableSheets): void {
  const cases = holdCases(path, files, 14, (request) => subprogramAnswer(sheets, table, request));
  const { from, to } = table.cohorts ?? { from: 0, to: 9999 };
  for (const sex of table.sexes) {
    const last = forSex(table.lastAge, sex);
    for (const born of [from, to]) {
      const first = Math.max(table.firstAge, table.cohorts ? (table.baseYear ?? 0) - born : 0);
      for (const age of [first, last, last + 1]) {
        for (const year of ["000", "001"]) {
          const request = `${SEX_LETTERS[sex]} ${padded(born, 4)} ${padded(age, 3)} ${year}`;
          if (!cases.some((line) => line.startsWith(request))) refuse(path, `it lacks the request ${request}`);
        }
      }
    }
  }
  if (!cases.some((line) => line.startsWith("08", 15))) refuse(path, "it lacks a request with the status 8");
}

function holdContracts(path: string, table: TableInfo, files: Files, sheets: TableSheets): void {
  const cases = holdCases(path, files, 23, (contract) => modelAnswer(sheets, table, contract));
  for (const sex of table.sexes) {
    const hasLives = (table.cohorts?.to ?? 0) + forSex(table.lastAge, sex) >= (table.baseYear ?? 0);
    if (hasLives && !cases.some((line) => line.startsWith(SEX_LETTERS[sex])))
      refuse(path, `it lacks a contract for the sex ${sex}`);
  }
}

function holdDriver(path: string, { shortName }: TableInfo, files: Files): void {
  const { need } = readSource(path, files);
  const asked = `${shortName}QP`;
  need(`PROGRAM-ID ${shortName}QD`);
  need("SELECT CASE-FILE ASSIGN TO CASES");
  need(`COPY ${asked}`);
  need(`CALL '${shortName}QS' USING ${asked}-PARAMETERS`);
  for (const field of ["STATUS TO GIVEN-STATUS", "RATE TO GIVEN-RATE", "RATE-REST TO GIVEN-REST"])
    need(`MOVE ${asked}-${field}`);
  need("IF GIVEN-ANSWER NOT = DUE-ANSWER");
  need("IF CASE-COUNT = 0 OR CARD NOT = DUE-END");
  need(`END PROGRAM ${shortName}QD`);
}

/** From format 3 on, each subprogram has a self-test, and so has each model program. */
function testedIn({ formatVersion, tables, config }: Manifest): [TableInfo, MainframeForm, "subprogram" | "model"][] {
  if (formatVersion < 3 || !config.formats.includes("mainframe")) return [];
  return tables
    .filter(({ kind }) => kind !== "disability")
    .flatMap((table) =>
      config.mainframe.forms.flatMap((form) => {
        const hasModel = form === "ebcdic" && table.kind === "generation" && table.selection;
        const programs = hasModel ? (["subprogram", "model"] as const) : (["subprogram"] as const);
        return programs.map((program): [TableInfo, MainframeForm, typeof program] => [table, form, program]);
      }),
    );
}

export function selfTestRules(manifest: Manifest, files: Files): FileRule[] {
  const host = hostOf(manifest.config.mainframe);
  return testedIn(manifest).flatMap(([table, form, program]) => {
    const rule = (ending: string, hold: (path: string) => void): FileRule => {
      const path = stemOf(table, form) + ending;
      return [path, () => hold(path)];
    };
    return program === "model"
      ? [
          rule("PC.cases", (path) => holdContracts(path, table, files, tableSheetsOf(table, manifest, files))),
          rule("PD.jcl", (path) => holdModelTestJob(path, table, host, files)),
        ]
      : [
          rule("QC.cases", (path) => holdRequests(path, table, files, tableSheetsOf(table, manifest, files))),
          rule("QD.cbl", (path) => holdDriver(path, table, files)),
          rule("QL.jcl", (path) => holdLinkJob(path, table, form, host, files)),
          rule("QD.jcl", (path) => holdDriverJob(path, table, form, host, files)),
        ];
  });
}

/** The result counts the self-tests' jobs as not run. */
export function selfTestsNotRun(manifest: Manifest): CheckResult[] {
  const tally = newTally();
  const reason =
    "the build did not run the COBOL self-tests, nor does verify: submit their jobs where the programs run";
  skip(tally, reason, testedIn(manifest).length);
  const title = "the COBOL programs pass their self-tests";
  return tally.notRun > 0 ? [resultOf({ id: "formats/self-tests", kind: "integrity", title }, tally)] : [];
}
