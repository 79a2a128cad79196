// The statements of JCL, and the jobs that need no Db2 (docs/mainframe.md). No line passes column 71.
import type { MainframeForm, MainframeSettings, TableInfo } from "../../../model/manifest.js";
import { deck, wrappedToCards, zeroPadded } from "./cards.js";
import { CASES_WITHOUT_FILES } from "./cases.js";
import { GENERATED } from "./db2.js";
import { type Allocation, dataSetOf, libraryOf, unitOf } from "./transfer.js";

const LAST_COLUMN: number = 71;
/** More tracks than this on one volume need a data set of the large format. */
export const MOST_TRACKS: number = 65_535;
/** A step can name about 1,600 data sets. */
const ALLOCATIONS_PER_STEP: number = 500;

/** A statement goes on after a comma, in column 16 of the next line. */
export function statement(name: string, operation: string, ...operands: string[]): string[] {
  const lines = [`//${name.padEnd(8)} ${operation} `];
  for (const [n, operand] of operands.entries()) {
    const text = n < operands.length - 1 ? `${operand},` : operand;
    const line = lines.pop() ?? "";
    lines.push(...(line.length + text.length <= LAST_COLUMN ? [line + text] : [line, "//".padEnd(15) + text]));
  }
  return lines;
}

export const dd = (name: string, ...operands: string[]): string[] => statement(name, "DD", ...operands);
export const reading = (name: string, dataSet: string): string[] => dd(name, "DISP=SHR", `DSN=${dataSet}`);
export const printing = (...names: string[]): string[] => names.flatMap((name) => dd(name, "SYSOUT=*"));
export const inStream = (name: string, ...lines: string[]): string[] => [...dd(name, "*"), ...lines, "/*"];
export const space = (tracks: number): string => `SPACE=(TRK,(${tracks},${Math.ceil(tracks / 10)}))`;

/** A step runs only if none before it ended above 4, which is a warning. */
export const UNLESS_FAILED: string = "COND=(4,LT)";
export const step = (name: string, ...operands: string[]): string[] =>
  statement(name, "EXEC", ...operands, UNLESS_FAILED);
export const comment = (text: string): string[] => wrappedToCards(text, 66).map((line) => `//* ${line}`);

export function job(ownName: string, purpose: string, { jobCard = {} }: MainframeSettings, steps: string[]): string {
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

/** MOD creates a data set only if there is none. IEFBR14 opens nothing, so one that exists keeps its content. */
const createdOnce = (settings: MainframeSettings): string[] => ["DISP=(MOD,CATLG,CATLG)", `UNIT=${unitOf(settings)}`];

/** A job that calls one of IBM's procedures looks for it in the site's libraries first. */
const procedureLibraries = ({ jclLibraries = [] }: MainframeSettings): string[] =>
  jclLibraries.length > 0 ? statement("PROCS", "JCLLIB", ...`ORDER=(${jclLibraries.join(",")})`.split(",")) : [];

/** The allocation job deletes nothing, since a policy system may be reading the data sets of the last release. */
export function allocationJob(allocations: readonly Allocation[], settings: MainframeSettings): string {
  const steps = allocations.flatMap(({ dataSet, isLibrary, length, block, tracks }, n) => [
    ...(n % ALLOCATIONS_PER_STEP === 0 ? step(`ALLOC${n / ALLOCATIONS_PER_STEP + 1}`, "PGM=IEFBR14") : []),
    ...dd(
      `D${zeroPadded(n + 1, 4)}`,
      `DSN=${settings.dataSetPrefix}.${dataSet}`,
      ...createdOnce(settings),
      space(tracks),
      `DSORG=${isLibrary ? "PO" : "PS"}`,
      "RECFM=FB",
      `LRECL=${length}`,
      `BLKSIZE=${block}`,
      ...(isLibrary ? ["DSNTYPE=LIBRARY"] : tracks > MOST_TRACKS ? ["DSNTYPE=LARGE"] : []),
    ),
  ]);
  return job("TWALLOC", "Allocates the data sets of transfer.csv. One that exists stays as it is.", settings, steps);
}

/** Compiles and runs the model program with IBM's procedure. Its input must follow. */
const modelStep = (name: string, { shortName }: TableInfo, settings: MainframeSettings): string[] => [
  ...procedureLibraries(settings),
  ...statement(name, "EXEC", "IGYWCLG"),
  ...reading("COBOL.SYSIN", `${settings.dataSetPrefix}.COBOL(${shortName}PV)`),
  ...reading("COBOL.SYSLIB", `${settings.dataSetPrefix}.COPY`),
  ...reading("GO.RATES", `${settings.dataSetPrefix}.${shortName}QX`),
  ...reading("GO.FACTORS", `${settings.dataSetPrefix}.${shortName}SF`),
  ...printing("GO.SYSOUT"),
];

export const programJob = (table: TableInfo, contract: string, settings: MainframeSettings): string =>
  job(`${table.shortName}PV`, "Compiles the model program, and prices the contracts under GO.SYSIN.", settings, [
    ...modelStep("PRICE", table, settings),
    ...inStream("GO.SYSIN", contract),
  ]);

/** The line TEST stands in the job and not among the cases, so that an empty member cannot pass. */
export const modelTestJob = (table: TableInfo, settings: MainframeSettings): string =>
  job(`${table.shortName}PD`, "Tests the model program. Return code 0 or 4 is a pass.", settings, [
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
  const library = (name: string): string => `${prefix}.${libraryOf(form, name)}`;
  const members = (selection ? ["QX", "SF"] : ["QX"]).map((letters) => shortName + letters);
  return job(`${shortName}QD`, `Tests ${shortName}QS. Return code 0 or 4 is a pass.`, settings, [
    ...procedureLibraries(settings),
    ...statement("TEST", "EXEC", "IGYWCLG"),
    ...reading("COBOL.SYSIN", `${library("COBOL")}(${shortName}QD)`),
    ...reading("", `${library("COBOL")}(${shortName}QS)`),
    ...reading("COBOL.SYSLIB", library("COPY")),
    ...members.flatMap((member) => reading(`GO.${member}`, `${prefix}.${dataSetOf({ member, form })}`)),
    ...reading("GO.CASES", `${library("CASES")}(${shortName}QC)`),
    ...printing("GO.SYSOUT"),
    ...comment("This step lacks the table on purpose: each call must give status 12."),
    ...step("NOFILES", "PGM=*.TEST.LKED.SYSLMOD"),
    ...printing("SYSOUT"),
    ...inStream("CASES", ...CASES_WITHOUT_FILES),
  ]);
}

const LOAD_LIBRARY_TRACKS: number = 150;

/** Both forms' subprograms have one name, so each form has its own library. A failed compile leaves the module as it was. */
export function linkJob({ shortName }: TableInfo, form: MainframeForm, settings: MainframeSettings): string {
  const prefix = settings.dataSetPrefix;
  const modules = `${prefix}.${form === "ascii" ? "TXT" : "PGM"}.LOAD`;
  const attributes = ["DSORG=PO", "RECFM=U", "BLKSIZE=32760", "DSNTYPE=LIBRARY"];
  return job(`${shortName}QL`, `Compiles ${shortName}QS, and links it into ${modules}.`, settings, [
    ...procedureLibraries(settings),
    ...step("ALLOC", "PGM=IEFBR14"),
    ...dd("MODULES", `DSN=${modules}`, ...createdOnce(settings), space(LOAD_LIBRARY_TRACKS), ...attributes),
    ...step("LINK", "IGYWCL"),
    ...reading("COBOL.SYSIN", `${prefix}.${libraryOf(form, "COBOL")}(${shortName}QS)`),
    ...reading("COBOL.SYSLIB", `${prefix}.${libraryOf(form, "COPY")}`),
    ...reading("LKED.SYSLMOD", `${modules}(${shortName}QS)`),
  ]);
}
