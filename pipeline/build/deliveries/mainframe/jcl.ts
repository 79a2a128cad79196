// The jobs of the runbook (docs/mainframe.md). No line passes column 71.
import type { MainframeForm, MainframeSettings, TableInfo } from "../../../model/manifest.js";
import { deck, wrappedToCards } from "./cards.js";
import { CASES_WITHOUT_FILES } from "./cases.js";
import { GENERATED } from "./db2.js";
import { type Rollout, renames, type Script } from "./switching.js";
import { type Allocation, controlLibraryOf, dataSetOf } from "./transfer.js";

const LAST_COLUMN: number = 71;
/** More tracks than this on one volume need a data set of the large format. */
const MOST_TRACKS: number = 65_535;
/** A step can name about 1,600 data sets. */
const ALLOCATIONS_PER_STEP: number = 500;

/** A statement goes on after a comma, in column 16 of the next line. */
function statement(name: string, operation: string, ...operands: string[]): string[] {
  const lines = [`//${name.padEnd(8)} ${operation} `];
  for (const [n, operand] of operands.entries()) {
    const text = n < operands.length - 1 ? `${operand},` : operand;
    const line = lines.pop() ?? "";
    lines.push(...(line.length + text.length <= LAST_COLUMN ? [line + text] : [line, "//".padEnd(15) + text]));
  }
  return lines;
}

const dd = (name: string, ...operands: string[]): string[] => statement(name, "DD", ...operands);
const reading = (name: string, dataSet: string): string[] => dd(name, "DISP=SHR", `DSN=${dataSet}`);
const printing = (...names: string[]): string[] => names.flatMap((name) => dd(name, "SYSOUT=*"));
const inStream = (name: string, ...lines: string[]): string[] => [...dd(name, "*"), ...lines, "/*"];
const space = (tracks: number): string => `SPACE=(TRK,(${tracks},${Math.ceil(tracks / 10)}))`;

/** A step runs only if none before it ended above 4, which is a warning. */
const UNLESS_FAILED: string = "COND=(4,LT)";
const step = (name: string, ...operands: string[]): string[] => statement(name, "EXEC", ...operands, UNLESS_FAILED);
const comment = (text: string): string[] => wrappedToCards(text, 66).map((line) => `//* ${line}`);

function job(ownName: string, purpose: string, { jobCard = {} }: MainframeSettings, steps: string[]): string {
  const {
    name = ownName,
    account = "ACCT",
    programmer = "TAFELWERK",
    messageClass = "X",
    notify = "&SYSUID",
  } = jobCard;
  const classes = [`CLASS=${jobCard.class ?? "A"}`, `MSGCLASS=${messageClass}`];
  return deck([
    ...statement(name, "JOB", `(${account})`, `'${programmer}'`, ...classes, `NOTIFY=${notify}`, "REGION=0M"),
    ...[purpose, GENERATED].flatMap(comment),
    ...steps,
  ]);
}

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

/** The allocation job deletes nothing, since a policy system may be reading the data sets of the last release. */
export function allocationJob(allocations: readonly Allocation[], settings: MainframeSettings): string {
  const steps = allocations.flatMap(({ dataSet, isLibrary, length, block, tracks }, n) => [
    ...(n % ALLOCATIONS_PER_STEP === 0 ? step(`ALLOC${n / ALLOCATIONS_PER_STEP + 1}`, "PGM=IEFBR14") : []),
    ...dd(
      `D${String(n + 1).padStart(4, "0")}`,
      ...[`DSN=${settings.dataSetPrefix}.${dataSet}`, "DISP=(NEW,CATLG,DELETE)", "UNIT=SYSDA", space(tracks)],
      ...[`DSORG=${isLibrary ? "PO" : "PS"}`, "RECFM=FB", `LRECL=${length}`, `BLKSIZE=${block}`],
      ...(isLibrary ? ["DSNTYPE=LIBRARY"] : tracks > MOST_TRACKS ? ["DSNTYPE=LARGE"] : []),
    ),
  ]);
  return job("TWALLOC", "Allocates the data sets of transfer.csv. None of them may exist yet.", settings, steps);
}

/** Compiles and runs the model program with IBM's procedure. Its input must follow. */
const modelStep = (name: string, { shortName }: TableInfo, { dataSetPrefix: prefix }: MainframeSettings): string[] => [
  ...statement(name, "EXEC", "IGYWCLG"),
  ...reading("COBOL.SYSIN", `${prefix}.COBOL(${shortName}PV)`),
  ...reading("COBOL.SYSLIB", `${prefix}.COPY`),
  ...reading("GO.RATES", `${prefix}.${shortName}QX`),
  ...reading("GO.FACTORS", `${prefix}.${shortName}SF`),
  ...printing("GO.SYSOUT"),
];

export const programJob = (table: TableInfo, contract: string, settings: MainframeSettings): string =>
  job(`${table.shortName}PV`, "Compiles the model program, and prices the contracts under GO.SYSIN.", settings, [
    ...modelStep("PRICE", table, settings),
    ...inStream("GO.SYSIN", contract),
  ]);

/** The line TEST stands in the job and not among the cases, so that an empty member cannot pass. */
export const modelTestJob = (table: TableInfo, settings: MainframeSettings): string =>
  job(`${table.shortName}PD`, "Tests the model program. Return code 0 is a pass, and 8 a failure.", settings, [
    ...modelStep("TEST", table, settings),
    ...inStream("GO.SYSIN", "TEST"),
    ...reading("", `${settings.dataSetPrefix}.CASES(${table.shortName}PC)`),
  ]);

/** The driver and the subprogram are compiled as one batch, so the test needs no library of load modules. */
export function driverJob(
  { shortName, selection }: TableInfo,
  form: MainframeForm,
  settings: MainframeSettings,
): string {
  const prefix = settings.dataSetPrefix;
  const [libraries, ending] = form === "ascii" ? [`${prefix}.TXT`, ".TXT"] : [`${prefix}.`, ""];
  const members = (selection ? ["QX", "SF"] : ["QX"]).map((letters) => shortName + letters);
  return job(`${shortName}QD`, `Tests ${shortName}QS. Return code 0 is a pass, and 8 a failure.`, settings, [
    ...statement("TEST", "EXEC", "IGYWCLG"),
    ...reading("COBOL.SYSIN", `${libraries}COBOL(${shortName}QD)`),
    ...reading("", `${libraries}COBOL(${shortName}QS)`),
    ...reading("COBOL.SYSLIB", `${libraries}COPY`),
    ...members.flatMap((member) => reading(`GO.${member}`, `${prefix}.${member}${ending}`)),
    ...reading("GO.CASES", `${libraries}CASES(${shortName}QC)`),
    ...printing("GO.SYSOUT"),
    ...comment("This step lacks the table on purpose: each call must give status 12."),
    ...step("NOFILES", "PGM=*.TEST.LKED.SYSLMOD"),
    ...printing("SYSOUT"),
    ...inStream("CASES", ...CASES_WITHOUT_FILES),
  ]);
}
