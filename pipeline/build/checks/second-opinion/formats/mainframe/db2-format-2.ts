// The scripts and jobs of a release of format 2 keep no register of releases.
import type { Files } from "../../contract.js";
import { dsnStep, loadStep, runOf } from "./db2-jobs.js";
import type { Host } from "./host.js";
import { holdJcl, readJcl, type Statement } from "./jcl.js";
import { delivered, inStream, jobCard, UNLESS_FAILED } from "./jobs.js";
import { renamesOf, type Staging, tableStatementsOf } from "./scripts.js";

export const FORMAT_2_SCRIPTS = ["CREATE", "STAGE", "CHECK", "SWITCH", "LIVE", "BACK", "DISCARD", "RETIRE"] as const;
export const FORMAT_2_JOBS = ["CREATE", "LOAD", "SWITCH", "BACK", "DISCARD", "RETIRE"] as const;
type Script = (typeof FORMAT_2_SCRIPTS)[number];
type Job = (typeof FORMAT_2_JOBS)[number];

export function format2ScriptOf(script: Script, staging: Staging): string[] {
  const { create, check, read, drop, notAllEmpty } = tableStatementsOf(staging);
  const statements: Record<Script, () => string[][]> = {
    CREATE: () => [create("live")],
    STAGE: () => [create("NEW")],
    CHECK: () => [check("NEW"), read("live")],
    SWITCH: () => [check("NEW"), read("live"), renamesOf("SWITCH", staging)],
    LIVE: () => [check("live"), read("BEFORE")],
    BACK: () => [check("live"), read("BEFORE"), notAllEmpty(), renamesOf("BACK", staging)],
    DISCARD: () => [drop("NEW")],
    RETIRE: () => [drop("BEFORE")],
  };
  return [...statements[script]().flat(), "COMMIT;"];
}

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

export function holdFormat2Job(job: Job, staging: Staging, files: Files): void {
  const path = `mainframe/${job}.jcl`;
  const { host } = staging;
  const sql = (script: Script): Statement[] => sqlStep(script, host);
  const steps: Record<Job, () => Statement[][]> = {
    CREATE: () => [sql("CREATE")],
    LOAD: () => [sql("STAGE"), loadStep(staging, []), sql("CHECK")],
    SWITCH: () => [sql("CHECK"), sql("SWITCH"), undoStep("CHECK", "SWITCH", "BACK", staging), sql("LIVE")],
    BACK: () => [sql("LIVE"), sql("BACK"), undoStep("LIVE", "BACK", "SWITCH", staging)],
    DISCARD: () => [dsnStep("TERM", [], [`-TERM UTILITY(TW${staging.tag})`], host), sql("DISCARD")],
    RETIRE: () => [sql("RETIRE")],
  };
  holdJcl(path, readJcl(path, files), [jobCard(`TW${job}`, host), ...steps[job]().flat()]);
}
