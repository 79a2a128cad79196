// The jobs that load a release into Db2, switch to it and back (docs/mainframe.md).
// A job first tries its work, in steps that end with 0 whatever Db2 answers, and then proves the result.
// Every guard is SQL in the step that it guards, so no table's safety rests on a return code.
import type { MainframeSettings } from "../../../model/manifest.js";
import { setSqlId } from "./db2.js";
import {
  comment,
  dd,
  inStream,
  job,
  MOST_TRACKS,
  printing,
  reading,
  space,
  statement,
  step,
  UNLESS_FAILED,
} from "./jcl.js";
import { assertion, grantsOn, hasRow, notMixed, releasesTable, updateRows } from "./register.js";
import {
  db2TableOf,
  dropTables,
  giveUpUnreachable,
  liveIsWhole,
  mayDiscard,
  type Rollout,
  renames,
  type Script,
  tablesExist,
} from "./switching.js";
import { controlLibraryOf, dataSetOf, unitOf } from "./transfer.js";

const subsystemOf = ({ db2Subsystem = "DSN" }: MainframeSettings): string => db2Subsystem;

/** The exit library has the subsystem's own defaults, so it comes first. */
const db2Libraries = ({ db2ExitLibrary, db2LoadLibrary = "DSN.SDSNLOAD" }: MainframeSettings): string[] =>
  db2ExitLibrary
    ? [...reading("STEPLIB", db2ExitLibrary), ...reading("", db2LoadLibrary)]
    : reading("STEPLIB", db2LoadLibrary);

/** IKJEFT1B ends with the first return code that is not 0. IKJEFT01 ends with that of its last command, which is TIME. */
type Manner = "try" | "prove";

function dsnStep(
  name: string,
  manner: Manner,
  commands: string[],
  settings: MainframeSettings,
  ...conditions: string[]
): string[] {
  const session = [`DSN SYSTEM(${subsystemOf(settings)})`, ...commands, "END", ...(manner === "try" ? ["TIME"] : [])];
  return [
    ...statement(name, "EXEC", manner === "try" ? "PGM=IKJEFT01" : "PGM=IKJEFT1B", "DYNAMNBR=20", ...conditions),
    ...db2Libraries(settings),
    ...printing("SYSTSPRT", "SYSPRINT"),
    ...inStream("SYSTSIN", ...session.map((line) => `  ${line}`)),
  ];
}

/** DSNTEP2 stops at the first error until it reads GO_ON. It commits either way, and never rolls back. */
const STOP: string = "--#SET MAXERRORS 1";
const GO_ON: string = "--#SET MAXERRORS -1";

/** A step's SQL stands in the job, and a script may follow it. */
interface Sql {
  lines?: string[];
  script?: Script;
  condition?: string;
}

function sqlStep(
  name: string,
  manner: Manner,
  { lines = [], script, condition }: Sql,
  { settings }: Rollout,
): string[] {
  const { db2Plan = "DSNTEP2", db2RunLibrary = "DSN.RUNLIB.LOAD" } = settings;
  const run = [`RUN PROGRAM(DSNTEP2) PLAN(${db2Plan}) -`, `  LIB('${db2RunLibrary}')`];
  return [
    ...dsnStep(name, manner, run, settings, ...(condition ? [condition] : [])),
    ...inStream("SYSIN", STOP, ...(lines.length > 0 ? setSqlId(settings) : []), ...lines),
    ...(script ? reading("", `${settings.dataSetPrefix}.DDL(${script})`) : []),
  ];
}

/**
 * UNDO tries every opposite rename. Db2 refuses those that are not needed, since their new names are taken.
 * SETTLE makes the release's row LIVE again once all tables are back.
 */
function undoSteps(failed: "SWITCH" | "BACK", rollout: Rollout, suffix: string = ""): string[] {
  const { tag, settings } = rollout;
  const isSwitch = failed === "SWITCH";
  const row = isSwitch ? `STATE = 'SWITCHING' AND REPLACED_BY = '${tag}'` : `STATE = 'LEAVING' AND TAG = '${tag}'`;
  const isHalfDone = hasRow([row], "nothing to undo", settings);
  const undo = [...isHalfDone, GO_ON, ...renames(isSwitch ? "BACK" : "SWITCH", rollout)];
  const settle = [
    ...isHalfDone,
    ...tablesExist("live", rollout),
    ...tablesExist(isSwitch ? "new" : "before", rollout),
    ...updateRows(["STATE = 'LIVE'", "REPLACED_BY = ''"], row, settings),
  ];
  return [
    ...comment(`These two steps act only if a ${failed} is half done.`),
    ...sqlStep(`UNDO${suffix}`, "try", { lines: undo }, rollout),
    ...sqlStep(`SETTLE${suffix}`, "try", { lines: settle }, rollout),
  ];
}

function goneStep(role: "NEW" | "BEFORE", rollout: Rollout): string[] {
  const conditions = [`CREATOR = '${rollout.settings.db2Schema}'`, `NAME LIKE '%_${role}_${rollout.tag}'`];
  const lines = assertion("SYSIBM.SYSTABLES", conditions, 0, `${role} tables are left`);
  return sqlStep("GONE", "prove", { lines }, rollout);
}

/** Every job ends with these steps, even after an abend. */
function verdictSteps(rollout: Rollout): string[] {
  const lines = [`SELECT * FROM ${releasesTable(rollout.settings)};`, ...notMixed(rollout.settings)];
  return [
    ...sqlStep("WHOLE", "prove", { lines, condition: "COND=EVEN" }, rollout),
    ...comment("Return code 16: the live tables may be missing or mixed. Submit REPAIR."),
    ...statement("MIXED", "EXEC", "PGM=IDCAMS", "COND=((4,GE,WHOLE),EVEN)"),
    ...printing("SYSPRINT"),
    ...inStream("SYSIN", "  SET MAXCC = 16"),
  ];
}

/** A rename invalidates the packages on its table, even if it is taken back. */
function rebindStep({ settings }: Rollout): string[] {
  const commands = (settings.db2Packages ?? []).map((name) => `REBIND PACKAGE(${name})`);
  return commands.length > 0 ? dsnStep("REBIND", "prove", commands, settings, "COND=(4,LT,WHOLE)") : [];
}

const utilityId = ({ tag }: Rollout): string => `TW${tag}`;

const utilityStep = (name: string, rollout: Rollout): string[] => [
  ...step(name, "PGM=DSNUTILB", `PARM='${subsystemOf(rollout.settings)},${utilityId(rollout)}'`),
  ...db2Libraries(rollout.settings),
  ...printing("SYSPRINT", "UTPRINT"),
];

/** The work data sets hold the keys of one file at a time, so twice the tracks of the largest file are enough. */
function loadSteps(rollout: Rollout, largest: number): string[] {
  const { loads, settings } = rollout;
  const prefix = settings.dataSetPrefix;
  const room = [`UNIT=${unitOf(settings)}`, space(Math.min(2 * largest + 15, MOST_TRACKS))];
  const discards = `DSN=${prefix}.SYSDISC.DATA`;
  return [
    ...comment("SYSDISC is kept until this job runs again."),
    ...step("CLEAR", "PGM=IEFBR14"),
    ...dd("SYSDISC", discards, "DISP=(MOD,DELETE,DELETE)", ...room),
    ...utilityStep("LOAD", rollout),
    ...["SYSUT1", "SORTOUT", "SYSERR", "SYSMAP"].flatMap((name) => dd(name, ...room)),
    ...dd("SYSDISC", discards, "DISP=(NEW,CATLG,CATLG)", ...room),
    ...loads.flatMap(({ input, layout }) => reading(input, `${prefix}.${dataSetOf(layout)}`)),
    ...reading("SYSIN", `${prefix}.${controlLibraryOf(settings)}(STAGE)`),
  ];
}

/** Db2 names the table spaces itself, so a list finds them by their tables. Each image copy gets a new name. */
function upkeepSteps(rollout: Rollout): string[] {
  const { imageCopyPrefix } = rollout.settings;
  const tables = rollout.loads.map((load) => `  INCLUDE TABLESPACES TABLE\n    ${db2TableOf(load, "new", rollout)}`);
  const overTables = (name: string, ...lines: string[]): string[] => [
    ...utilityStep(name, rollout),
    ...inStream("SYSIN", "LISTDEF LOADED", ...tables, ...lines),
  ];
  const copy = [
    `TEMPLATE IMAGE DSN '${imageCopyPrefix}.&DB..&TS..&UNIQ.'`,
    `  UNIT ${unitOf(rollout.settings)} DISP (NEW,CATLG,CATLG)`,
    "COPY LIST LOADED COPYDDN(IMAGE) FULL YES SHRLEVEL REFERENCE",
  ];
  return [
    ...(imageCopyPrefix ? overTables("COPY", ...copy) : []),
    ...overTables("RUNSTATS", "RUNSTATS TABLESPACE LIST LOADED TABLE(ALL) INDEX(ALL)"),
  ];
}

/** The Db2 jobs by their member names. `largest` is the size of the largest data set, in tracks. */
export function db2Jobs(rollout: Rollout, largest: number): Record<string, string> {
  const { settings, tag, loads } = rollout;
  const attempt = (script: Script, ...lines: string[]): string[] => sqlStep(script, "try", { lines, script }, rollout);
  const prove = (name: string, sql: Sql): string[] => sqlStep(name, "prove", sql, rollout);
  const create = attempt("CREATE", ...notMixed(settings), GO_ON);
  // A LOAD that failed stays stopped, and keeps its table from being dropped.
  const discard = [
    ...dsnStep("TERM", "try", [`-TERM UTILITY(${utilityId(rollout)})`], settings),
    ...attempt("DISCARD", ...mayDiscard(rollout), GO_ON),
  ];
  const readable = [releasesTable(settings), ...loads.map((load) => db2TableOf(load, "live", rollout))];
  const isReady = [...liveIsWhole(rollout), ...readable.flatMap((table) => grantsOn(table, settings))];
  const isBack = [
    ...hasRow(["STATE = 'LEFT'", `TAG = '${tag}'`], "this release was not taken back", settings),
    ...liveIsWhole(rollout),
  ];
  // SWEEP drops the BEFORE tables that no BACK can reach, as when a later release has retired this one.
  const sweep = [...giveUpUnreachable(rollout), GO_ON, ...dropTables("before", rollout)];
  const jobs: Record<string, [purpose: string, steps: string[][], afterwards?: string[]]> = {
    CREATE: [
      "Creates the live tables, empty. One that exists stays as it is.",
      [create, prove("READY", { lines: isReady })],
    ],
    LOAD: [
      `Loads release ${tag} afresh beside the live one, and holds it against its trailers. No live row changes.`,
      [
        create,
        discard,
        prove("STAGE", { script: "STAGE" }),
        loadSteps(rollout, largest),
        prove("CHECK", { script: "CHECK", condition: UNLESS_FAILED }),
        upkeepSteps(rollout),
      ],
    ],
    SWITCH: [
      `Makes release ${tag} the live one.`,
      [attempt("SWITCH"), undoSteps("SWITCH", rollout), prove("LIVE", { script: "LIVE" })],
      rebindStep(rollout),
    ],
    BACK: [
      `Brings back the tables that release ${tag} replaced.`,
      [attempt("BACK"), undoSteps("BACK", rollout), prove("LEFT", { lines: isBack })],
      rebindStep(rollout),
    ],
    REPAIR: [
      `Takes back a SWITCH or BACK of release ${tag} that is half done. It drops nothing.`,
      [undoSteps("SWITCH", rollout, "S"), undoSteps("BACK", rollout, "B")],
      rebindStep(rollout),
    ],
    DISCARD: [`Drops the tables of release ${tag} while they are not live.`, [discard, goneStep("NEW", rollout)]],
    RETIRE: [
      `Drops the tables that release ${tag} replaced. After that there is no way back.`,
      [attempt("RETIRE"), sqlStep("SWEEP", "try", { lines: sweep }, rollout), goneStep("BEFORE", rollout)],
    ],
  };
  const start = [
    ...comment("A step of IKJEFT01 only tries, and its SQL errors may be harmless. The return code decides."),
    ...attempt("REGISTER", GO_ON),
  ];
  return Object.fromEntries(
    Object.entries(jobs).map(([name, [purpose, steps, afterwards = []]]) => [
      name,
      job(`TW${name.slice(0, 6)}`, purpose, settings, [
        ...start,
        ...steps.flat(),
        ...verdictSteps(rollout),
        ...afterwards,
      ]),
    ]),
  );
}
