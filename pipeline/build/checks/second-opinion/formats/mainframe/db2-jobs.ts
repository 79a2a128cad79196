// Each job for Db2 must have certain steps and data sets (docs/mainframe-files.md, "Scripts and jobs").
import type { Files } from "../../contract.js";
import type { Host } from "./host.js";
import { holdJcl, readJcl, type Statement } from "./jcl.js";
import {
  dd,
  delivered,
  inStream,
  jobCard,
  MOST_TRACKS,
  printed,
  shared,
  space,
  step,
  tracksOf,
  UNLESS_FAILED,
} from "./jobs.js";
import { inputName, renamesOf, type Script, type Staging } from "./scripts.js";

export const JOBS = ["CREATE", "LOAD", "SWITCH", "BACK", "DISCARD", "RETIRE"] as const;
export type Job = (typeof JOBS)[number];

const db2Libraries = (host: Host): Statement[] =>
  [host.db2ExitLibrary, host.db2LoadLibrary].filter(Boolean).map((library, n) => shared(n ? "" : "STEPLIB", library));

/** The step gives commands to Db2's processor DSN. */
const dsnStep = (name: string, conditions: string[], commands: string[], host: Host): Statement[] => [
  { name, operation: "EXEC", operands: ["PGM=IKJEFT1B", "DYNAMNBR=20", ...conditions] },
  ...db2Libraries(host),
  printed("SYSTSPRT"),
  printed("SYSPRINT"),
  inStream("SYSTSIN", [`DSN SYSTEM(${host.db2Subsystem})`, ...commands, "END"]),
];

const runOf = (host: Host): string[] => [
  `RUN PROGRAM(DSNTEP2) PLAN(${host.db2Plan}) -`,
  `LIB('${host.db2RunLibrary}')`,
];

function sqlStep(script: Script, host: Host): Statement[] {
  const goesOn = ["CREATE", "DISCARD", "RETIRE"].includes(script);
  return [
    ...dsnStep(script, goesOn ? [] : [UNLESS_FAILED], runOf(host), host),
    inStream("SYSIN", [`--#SET MAXERRORS ${goesOn ? -1 : 1}`]),
    delivered("", `mainframe/${script}.sql`, host),
  ];
}

/** The undo step runs only if the check passed and the renames failed. A step that did not run satisfies no condition. */
const undoStep = (check: Script, failed: Script, opposite: "SWITCH" | "BACK", staging: Staging): Statement[] => [
  ...dsnStep("UNDO", [`COND=((4,LT,${check}),(4,GE,${failed}))`], runOf(staging.host), staging.host),
  inStream("SYSIN", ["--#SET MAXERRORS -1", ...renamesOf(opposite, staging), "COMMIT;"]),
];

function loadStep({ host, tag, loaded }: Staging): Statement[] {
  const work = space(Math.min(2 * Math.max(...loaded.map(tracksOf)) + 15, MOST_TRACKS));
  return [
    step("LOAD", "PGM=DSNUTILB", `PARM='${host.db2Subsystem},TW${tag}'`),
    ...db2Libraries(host),
    printed("SYSPRINT"),
    printed("UTPRINT"),
    ...["SYSUT1", "SORTOUT", "SYSERR", "SYSMAP", "SYSDISC"].map((name) => dd(name, "UNIT=SYSDA", work)),
    ...loaded.map(({ path }, n) => delivered(inputName(n), path, host)),
    delivered("SYSIN", "mainframe/STAGE.load", host),
  ];
}

export function holdJob(job: Job, staging: Staging, files: Files): void {
  const path = `mainframe/${job}.jcl`;
  const { host } = staging;
  const sql = (script: Script): Statement[] => sqlStep(script, host);
  const steps: Record<Job, () => Statement[][]> = {
    CREATE: () => [sql("CREATE")],
    LOAD: () => [sql("STAGE"), loadStep(staging), sql("CHECK")],
    SWITCH: () => [sql("CHECK"), sql("SWITCH"), undoStep("CHECK", "SWITCH", "BACK", staging), sql("LIVE")],
    BACK: () => [sql("LIVE"), sql("BACK"), undoStep("LIVE", "BACK", "SWITCH", staging)],
    DISCARD: () => [dsnStep("TERM", [], [`-TERM UTILITY(TW${staging.tag})`], host), sql("DISCARD")],
    RETIRE: () => [sql("RETIRE")],
  };
  holdJcl(path, readJcl(path, files), [jobCard(`TW${job}`, host), ...steps[job]().flat()]);
}
