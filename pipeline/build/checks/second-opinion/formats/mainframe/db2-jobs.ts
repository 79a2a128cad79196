// Each job for Db2 must have certain steps and data sets (docs/mainframe-files.md, "Scripts and jobs").
import type { Files } from "../../contract.js";
import { sqlIdOf } from "./db2.js";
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
import { guardsOf, mustCount, type Script } from "./register.js";
import { inputName, renamesOf, type Staging, tableStatementsOf } from "./scripts.js";

export const JOBS = ["CREATE", "LOAD", "SWITCH", "BACK", "REPAIR", "DISCARD", "RETIRE"] as const;
type Job = (typeof JOBS)[number];

const db2Libraries = (host: Host): Statement[] =>
  [host.db2ExitLibrary, host.db2LoadLibrary].filter(Boolean).map((library, n) => shared(n ? "" : "STEPLIB", library));

/** The step gives commands to Db2's processor DSN. One that only tries ends with the return code of TIME. */
export const dsnStep = (
  name: string,
  conditions: string[],
  commands: string[],
  host: Host,
  tries: boolean = false,
): Statement[] => [
  { name, operation: "EXEC", operands: [`PGM=IKJEFT${tries ? "01" : "1B"}`, "DYNAMNBR=20", ...conditions] },
  ...db2Libraries(host),
  printed("SYSTSPRT"),
  printed("SYSPRINT"),
  inStream("SYSTSIN", [`DSN SYSTEM(${host.db2Subsystem})`, ...commands, "END", ...(tries ? ["TIME"] : [])]),
];

export const runOf = (host: Host): string[] => [
  `RUN PROGRAM(DSNTEP2) PLAN(${host.db2Plan}) -`,
  `LIB('${host.db2RunLibrary}')`,
];

const utility = (name: string, { host, tag }: Staging): Statement[] => [
  step(name, "PGM=DSNUTILB", `PARM='${host.db2Subsystem},TW${tag}'`),
  ...db2Libraries(host),
  printed("SYSPRINT"),
  printed("UTPRINT"),
];

const workSpace = ({ host, loaded }: Staging): string[] => [
  `UNIT=${host.unit}`,
  space(Math.min(2 * Math.max(...loaded.map(tracksOf)) + 15, MOST_TRACKS)),
];

export const loadStep = (staging: Staging, keepingDiscards: string[]): Statement[] => [
  ...utility("LOAD", staging),
  ...["SYSUT1", "SORTOUT", "SYSERR", "SYSMAP"].map((name) => dd(name, ...workSpace(staging))),
  dd("SYSDISC", ...keepingDiscards, ...workSpace(staging)),
  ...staging.loaded.map(({ path }, n) => delivered(inputName(n), path, staging.host)),
  delivered("SYSIN", "mainframe/STAGE.load", staging.host),
];

function copyAndRunstats(staging: Staging): Statement[] {
  const { imageCopyPrefix, unit } = staging.host;
  const list = [
    "LISTDEF LOADED",
    ...tableStatementsOf(staging).each("NEW", (table) => `INCLUDE TABLESPACES TABLE ${table}`),
  ];
  const template = [`TEMPLATE IMAGE DSN '${imageCopyPrefix}.&DB..&TS..&UNIQ.'`, `UNIT ${unit} DISP (NEW,CATLG,CATLG)`];
  const copy = inStream("SYSIN", [...list, ...template, "COPY LIST LOADED COPYDDN(IMAGE) FULL YES SHRLEVEL REFERENCE"]);
  return [
    ...(imageCopyPrefix ? [...utility("COPY", staging), copy] : []),
    ...utility("RUNSTATS", staging),
    inStream("SYSIN", [...list, "RUNSTATS TABLESPACE LIST LOADED TABLE(ALL) INDEX(ALL)"]),
  ];
}

const GO_ON: string = "--#SET MAXERRORS -1";

function stepsOf(job: Job, staging: Staging): Statement[] {
  const { host, tag } = staging;
  const { each, grant, read, drop } = tableStatementsOf(staging);
  const { releases, steady, whole, discardable } = guardsOf(staging);
  const input = (sql: string[]): Statement =>
    inStream("SYSIN", ["--#SET MAXERRORS 1", ...(sql.length > 0 ? sqlIdOf(host) : []), ...sql]);
  const tried = (name: string, ...sql: string[]): Statement[] => [
    ...dsnStep(name, [], runOf(host), host, true),
    input(sql),
  ];
  const proved = (name: string, sql: string[], ...conditions: string[]): Statement[] => [
    ...dsnStep(name, conditions, runOf(host), host),
    input(sql),
  ];
  const member = (script: Script): Statement => delivered("", `mainframe/${script}.sql`, host);
  const triedScript = (script: Script, ...sql: string[]): Statement[] => [...tried(script, ...sql), member(script)];
  const provedScript = (script: Script, ...conditions: string[]): Statement[] => [
    ...proved(script, [], ...conditions),
    member(script),
  ];

  function undo(suffix: string, row: string, opposite: "SWITCH" | "BACK", beside: "NEW" | "BEFORE"): Statement[] {
    const guard = mustCount(1, releases, row, "nothing to undo");
    const settle = `UPDATE ${releases} SET STATE = 'LIVE', REPLACED_BY = '' WHERE ${row};`;
    return [
      ...tried(`UNDO${suffix}`, guard, GO_ON, ...renamesOf(opposite, staging)),
      ...tried(`SETTLE${suffix}`, guard, ...read("live"), ...read(beside), settle),
    ];
  }
  const replaced = `REPLACED_BY = '${tag}'`;
  const undoSwitch = (suffix: string): Statement[] =>
    undo(suffix, `STATE = 'SWITCHING' AND ${replaced}`, "BACK", "NEW");
  const undoBack = (suffix: string): Statement[] =>
    undo(suffix, `STATE = 'LEAVING' AND TAG = '${tag}'`, "SWITCH", "BEFORE");
  const gone = (role: string): Statement[] =>
    proved("GONE", [
      mustCount(
        0,
        "SYSIBM.SYSTABLES",
        `CREATOR = '${host.db2Schema}' AND NAME LIKE '%_${role}_${tag}'`,
        `${role} tables are left`,
      ),
    ]);
  const create = triedScript("CREATE", steady, GO_ON);
  const discard = [
    ...dsnStep("TERM", [], [`-TERM UTILITY(TW${tag})`], host, true),
    ...triedScript("DISCARD", ...discardable, GO_ON),
  ];
  const discards = `DSN=${host.dataSetPrefix}.SYSDISC.DATA`;
  const reachable = `EXISTS (SELECT 1 FROM ${releases} WHERE TAG = '${tag}' AND STATE IN ('LIVE', 'BEFORE'))`;
  const isLive = `EXISTS (SELECT 1 FROM ${releases} WHERE TAG = '${tag}' AND STATE = 'LIVE')`;
  const givenUp = [
    mustCount(0, releases, `${replaced} AND ${reachable}`, "still the way back"),
    mustCount(0, releases, `TAG = '${tag}' AND STATE = 'BEFORE' AND NOT ${isLive}`, "retire the later release first"),
    `DELETE FROM ${releases} WHERE ${replaced};`,
  ];
  const left = mustCount(1, releases, `STATE = 'LEFT' AND TAG = '${tag}'`, "this release was not taken back");
  const own: Record<Job, () => Statement[][]> = {
    CREATE: () => [create, proved("READY", [...whole, ...grant(releases), ...each("live", grant)])],
    LOAD: () => [
      create,
      discard,
      provedScript("STAGE"),
      [step("CLEAR", "PGM=IEFBR14"), dd("SYSDISC", discards, "DISP=(MOD,DELETE,DELETE)", ...workSpace(staging))],
      loadStep(staging, [discards, "DISP=(NEW,CATLG,CATLG)"]),
      provedScript("CHECK", UNLESS_FAILED),
      copyAndRunstats(staging),
    ],
    SWITCH: () => [triedScript("SWITCH"), undoSwitch(""), provedScript("LIVE")],
    BACK: () => [triedScript("BACK"), undoBack(""), proved("LEFT", [left, ...whole])],
    REPAIR: () => [undoSwitch("S"), undoBack("B")],
    DISCARD: () => [discard, gone("NEW")],
    RETIRE: () => [
      triedScript("RETIRE"),
      tried("SWEEP", ...whole, ...givenUp, GO_ON, ...drop("BEFORE")),
      gone("BEFORE"),
    ],
  };
  const rebinds = ["SWITCH", "BACK", "REPAIR"].includes(job)
    ? host.db2Packages.map((name) => `REBIND PACKAGE(${name})`)
    : [];
  return [
    ...triedScript("REGISTER", GO_ON),
    ...own[job]().flat(),
    ...proved("WHOLE", [`SELECT * FROM ${releases};`, steady], "COND=EVEN"),
    { name: "MIXED", operation: "EXEC", operands: ["PGM=IDCAMS", "COND=((4,GE,WHOLE),EVEN)"] },
    printed("SYSPRINT"),
    inStream("SYSIN", ["SET MAXCC = 16"]),
    ...(rebinds.length > 0 ? dsnStep("REBIND", ["COND=(4,LT,WHOLE)"], rebinds, host) : []),
  ];
}

export function holdJob(job: Job, staging: Staging, files: Files): void {
  const path = `mainframe/${job}.jcl`;
  holdJcl(path, readJcl(path, files), [jobCard(`TW${job}`, staging.host), ...stepsOf(job, staging)]);
}
