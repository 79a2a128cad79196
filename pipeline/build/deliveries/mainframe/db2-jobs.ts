// The jobs that load a release into Db2, switch to it and back (docs/mainframe.md).
import type { MainframeSettings } from "../../../model/manifest.js";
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
import { type Rollout, renames, type Script } from "./switching.js";
import { controlLibraryOf, dataSetOf } from "./transfer.js";

const subsystemOf = ({ db2Subsystem = "DSN" }: MainframeSettings): string => db2Subsystem;

/** The exit library has the subsystem's own defaults, so it comes first. */
const db2Libraries = ({ db2ExitLibrary, db2LoadLibrary = "DSN.SDSNLOAD" }: MainframeSettings): string[] =>
  db2ExitLibrary
    ? [...reading("STEPLIB", db2ExitLibrary), ...reading("", db2LoadLibrary)]
    : reading("STEPLIB", db2LoadLibrary);

const dsnSession = (settings: MainframeSettings, ...commands: string[]): string[] => [
  ...db2Libraries(settings),
  ...printing("SYSTSPRT", "SYSPRINT"),
  ...inStream("SYSTSIN", ...[`DSN SYSTEM(${subsystemOf(settings)})`, ...commands, "END"].map((line) => `  ${line}`)),
];

/** DSNTEP2 would go on for ten errors. It stops at the first, unless each statement stands for itself. */
const ERRORS = { stop: "--#SET MAXERRORS 1", "go on": "--#SET MAXERRORS -1" };

function dsntep2(name: string, conditions: string[], settings: MainframeSettings, ...input: string[]): string[] {
  const { db2Plan = "DSNTEP2", db2RunLibrary = "DSN.RUNLIB.LOAD" } = settings;
  return [
    ...statement(name, "EXEC", "PGM=IKJEFT1B", "DYNAMNBR=20", ...conditions),
    ...dsnSession(settings, `RUN PROGRAM(DSNTEP2) PLAN(${db2Plan}) -`, `  LIB('${db2RunLibrary}')`),
    ...inStream("SYSIN", ...input),
  ];
}

/** A script that carries on after its own errors is also run when an earlier step has failed. */
const sqlStep = (script: Script, settings: MainframeSettings, errors: keyof typeof ERRORS = "stop"): string[] => [
  ...dsntep2(script, errors === "stop" ? [UNLESS_FAILED] : [], settings, ERRORS[errors]),
  ...reading("", `${settings.dataSetPrefix}.DDL(${script})`),
];

/**
 * DSNTEP2 never rolls back, so a rename that fails would leave the tables before it renamed. This step tries the opposite
 * renames. Db2 refuses each that is not needed, since its new name is taken. That holds only if the check has passed.
 */
function undoStep(check: Script, failed: "SWITCH" | "BACK", rollout: Rollout): string[] {
  const statements = [...renames(failed === "SWITCH" ? "BACK" : "SWITCH", rollout), "COMMIT;"];
  return [
    ...comment(`Only if the step ${failed} failed: takes back its renames. SQLCODE -601 and -204 are expected here.`),
    ...dsntep2("UNDO", [`COND=((4,LT,${check}),(4,GE,${failed}))`], rollout.settings, ERRORS["go on"], ...statements),
  ];
}

const utilityId = ({ tag }: Rollout): string => `TW${tag}`;

/** A LOAD that failed stays stopped, and keeps its table from being dropped. */
const terminateStep = (rollout: Rollout): string[] => [
  ...statement("TERM", "EXEC", "PGM=IKJEFT1B", "DYNAMNBR=20"),
  ...dsnSession(rollout.settings, `-TERM UTILITY(${utilityId(rollout)})`),
];

/** The work data sets hold the keys of one file at a time, which take less room than its records twice. */
function loadStep(rollout: Rollout, largest: number): string[] {
  const { loads, settings } = rollout;
  const prefix = settings.dataSetPrefix;
  return [
    ...step("LOAD", "PGM=DSNUTILB", `PARM='${subsystemOf(settings)},${utilityId(rollout)}'`),
    ...db2Libraries(settings),
    ...printing("SYSPRINT", "UTPRINT"),
    ...["SYSUT1", "SORTOUT", "SYSERR", "SYSMAP", "SYSDISC"].flatMap((name) =>
      dd(name, "UNIT=SYSDA", space(Math.min(2 * largest + 15, MOST_TRACKS))),
    ),
    ...loads.flatMap(({ input, layout }) => reading(input, `${prefix}.${dataSetOf(layout)}`)),
    ...reading("SYSIN", `${prefix}.${controlLibraryOf(settings)}(STAGE)`),
  ];
}

/** The Db2 jobs by their member names. `largest` is the size of the largest data set, in tracks. */
export function db2Jobs(rollout: Rollout, largest: number): Record<string, string> {
  const { settings, tag } = rollout;
  const sql = (...scripts: Script[]): string[] => scripts.flatMap((script) => sqlStep(script, settings));
  const jobs: Record<string, [purpose: string, steps: string[]]> = {
    CREATE: [
      "Creates the live tables, empty. One that exists gives SQLCODE -601 and return code 8, and stays as it is.",
      sqlStep("CREATE", settings, "go on"),
    ],
    LOAD: [
      `Loads release ${tag} beside the live one, and holds it against its trailers. No live table changes.`,
      [...sql("STAGE"), ...loadStep(rollout, largest), ...sql("CHECK")],
    ],
    SWITCH: [
      `Makes release ${tag} the live one.`,
      [...sql("CHECK", "SWITCH"), ...undoStep("CHECK", "SWITCH", rollout), ...sql("LIVE")],
    ],
    BACK: [
      `Brings back the tables that release ${tag} replaced.`,
      [...sql("LIVE", "BACK"), ...undoStep("LIVE", "BACK", rollout)],
    ],
    DISCARD: [
      `Drops the tables of release ${tag} while they are not live.`,
      [...terminateStep(rollout), ...sqlStep("DISCARD", settings, "go on")],
    ],
    RETIRE: [
      `Drops the tables that release ${tag} replaced. After that there is no way back.`,
      sqlStep("RETIRE", settings, "go on"),
    ],
  };
  return Object.fromEntries(
    Object.entries(jobs).map(([name, [purpose, steps]]) => [
      name,
      job(`TW${name.slice(0, 6)}`, purpose, settings, steps),
    ]),
  );
}
