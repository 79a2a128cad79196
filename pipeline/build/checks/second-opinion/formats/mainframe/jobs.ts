// Each job must have certain steps and data sets (docs/mainframe-files.md, "Scripts and jobs").
import { forSex, type MainframeForm, type TableInfo } from "../../../../../model/manifest.js";
import type { Files } from "../../contract.js";
import { refuse } from "../common.js";
import { blockSizeOf, type Host, targetOf } from "./host.js";
import { holdJcl, readJcl, type Statement } from "./jcl.js";
import { SEX_LETTERS, stemOf } from "./names.js";
import type { Contents } from "./records.js";

export const ALLOCATION: string = "mainframe/ALLOCATE.jcl";

/** A step can have this many DD statements where the system's task I/O table has its default size. */
const MOST_DDS: number = 1635;
/** A sequential data set with more tracks must have the large format. */
export const MOST_TRACKS: number = 65535;

export const dd = (name: string, ...operands: string[]): Statement => ({ name, operation: "DD", operands });
export const printed = (name: string): Statement => dd(name, "SYSOUT=*");
export const shared = (name: string, dataSet: string): Statement => dd(name, "DISP=SHR", `DSN=${dataSet}`);
export const inStream = (name: string, data: string[]): Statement => ({ ...dd(name, "*"), data });
export const delivered = (name: string, path: string, host: Host): Statement =>
  shared(name, targetOf(path, host).dataSet);
const libraryOf = (dataSet: string): string => dataSet.replace(/\(.*/, "");

/** A step is left out once a return code has passed 4. */
export const UNLESS_FAILED: string = "COND=(4,LT)";
export const step = (name: string, ...operands: string[]): Statement => ({
  name,
  operation: "EXEC",
  operands: [...operands, UNLESS_FAILED],
});

export function jobCard(ownName: string, { jobCard: card }: Host): Statement {
  const operands = [
    `(${card.account ?? "ACCT"})`,
    `'${card.programmer ?? "TAFELWERK"}'`,
    `CLASS=${card.class ?? "A"}`,
    `MSGCLASS=${card.messageClass ?? "X"}`,
    `NOTIFY=${card.notify ?? "&SYSUID"}`,
    "REGION=0M",
  ];
  return { name: card.name ?? ownName.slice(0, 8), operation: "JOB", operands };
}

export const tracksOf = ({ book, count }: Contents): number =>
  Math.ceil(((count + 2) * book.length) / blockSizeOf(book.length) / 2);
export const space = (tracks: number): string => `SPACE=(TRK,(${tracks},${Math.ceil(tracks / 10)}))`;

/** No end of the step deletes the data set, and it may exist already. */
const KEPT_OR_CREATED: string = "DISP=(MOD,CATLG,CATLG)";

/** Each data set that the files go to gets a list of operands. `contentsOf` knows the data files. */
function allocationsOf(
  paths: string[],
  contentsOf: (path: string) => Contents,
  host: Host,
  files: Files,
  disposition: string,
): string[][] {
  const sequential: string[][] = [];
  const pages = new Map<string, number>();
  const operands = (dataSet: string, tracks: number, length: number, ...more: string[]): string[] => [
    `DSN=${dataSet}`,
    disposition,
    `UNIT=${host.unit}`,
    space(tracks),
    "RECFM=FB",
    `LRECL=${length}`,
    `BLKSIZE=${blockSizeOf(length)}`,
    ...more,
  ];
  for (const path of paths) {
    const { dataSet } = targetOf(path, host);
    const library = libraryOf(dataSet);
    if (library.length > 44) refuse(ALLOCATION, `${library} has more than 44 characters`);
    if (library === dataSet) {
      const contents = contentsOf(path);
      const large = tracksOf(contents) > MOST_TRACKS ? ["DSNTYPE=LARGE"] : [];
      sequential.push(operands(dataSet, tracksOf(contents), contents.book.length, "DSORG=PS", ...large));
      continue;
    }
    const lines = files.bytes(path).toString("latin1").split("\n").length - 1;
    pages.set(library, (pages.get(library) ?? 0) + Math.ceil(lines / 50) + 1);
  }
  const libraries = [...pages].map(([library, count]) =>
    operands(library, Math.ceil(count / 12) + 1, 80, "DSORG=PO", "DSNTYPE=LIBRARY"),
  );
  return [...sequential, ...libraries];
}

export function holdAllocation(
  paths: string[],
  contentsOf: (path: string) => Contents,
  host: Host,
  files: Files,
  formatVersion: number,
): void {
  const disposition = formatVersion < 3 ? "DISP=(NEW,CATLG,DELETE)" : KEPT_OR_CREATED;
  const found = readJcl(ALLOCATION, files);
  const due = [jobCard("TWALLOC", host)];
  let [steps, inStep] = [0, MOST_DDS];
  for (const [n, operands] of allocationsOf(paths, contentsOf, host, files, disposition).entries()) {
    if (inStep === MOST_DDS || found[due.length]?.operation === "EXEC") {
      due.push(step(`ALLOC${++steps}`, "PGM=IEFBR14"));
      inStep = 0;
    }
    due.push(dd(`D${String(n + 1).padStart(4, "0")}`, ...operands));
    inStep++;
  }
  holdJcl(ALLOCATION, found, due);
}

export const pricingJobPath = (table: TableInfo): string => `${stemOf(table, "ebcdic")}PV.jcl`;

/** Any contract will do that lies within the table. */
function isPriceable(line: string, table: TableInfo): boolean {
  const [, letter, ...numbers] = /^([FMU]) (\d{4}) (\d{3}) (\d{3}) \+\d\d\.\d{4}$/.exec(line) ?? [];
  const [born = 0, age = 0, start = 0] = numbers.map(Number);
  const sex = table.sexes.find((each) => SEX_LETTERS[each] === letter);
  if (!sex || !table.cohorts || born < table.cohorts.from || born > table.cohorts.to) return false;
  return (
    born + age >= (table.baseYear ?? 0) && age >= table.firstAge && age <= start && start <= forSex(table.lastAge, sex)
  );
}

const searchOrder = ({ jclLibraries }: Host): Statement[] =>
  jclLibraries.length === 0 ? [] : [{ name: "PROCS", operation: "JCLLIB", operands: [`ORDER=(${jclLibraries})`] }];

const compilerInput = (stem: string, programs: string[], host: Host): Statement[] => [
  ...programs.map((letters, n) => delivered(n ? "" : "COBOL.SYSIN", `${stem}${letters}.cbl`, host)),
  shared("COBOL.SYSLIB", libraryOf(targetOf(`${stem}QX.cpy`, host).dataSet)),
];

const compiling = (name: string, stem: string, programs: string[], host: Host): Statement[] => [
  ...searchOrder(host),
  { name, operation: "EXEC", operands: ["IGYWCLG"] },
  ...compilerInput(stem, programs, host),
];

const modelStep = (name: string, stem: string, host: Host): Statement[] => [
  ...compiling(name, stem, ["PV"], host),
  delivered("GO.RATES", `${stem}QX.dat`, host),
  delivered("GO.FACTORS", `${stem}SF.dat`, host),
  printed("GO.SYSOUT"),
];

export function holdPricingJob(table: TableInfo, host: Host, files: Files): void {
  const path = pricingJobPath(table);
  const found = readJcl(path, files);
  const contracts = found.at(-1)?.data ?? [];
  holdJcl(path, found, [
    jobCard(`${table.shortName}PV`, host),
    ...modelStep("PRICE", stemOf(table, "ebcdic"), host),
    inStream("GO.SYSIN", contracts),
  ]);
  // Where even the last cohort has died out by the base year, there is no contract to be had.
  const hasLives = (table.cohorts?.to ?? 0) + Math.min(...Object.values(table.lastAge)) >= (table.baseYear ?? 0);
  if (contracts.length === 0 || (hasLives && !contracts.every((line) => isPriceable(line, table))))
    refuse(path, "GO.SYSIN must have a contract, and only such as lie within the table");
}

export function holdModelTestJob(path: string, table: TableInfo, host: Host, files: Files): void {
  const stem = stemOf(table, "ebcdic");
  holdJcl(path, readJcl(path, files), [
    jobCard(`${table.shortName}PD`, host),
    ...modelStep("TEST", stem, host),
    inStream("GO.SYSIN", ["TEST"]),
    delivered("", `${stem}PC.cases`, host),
  ]);
}

export function holdDriverJob(path: string, table: TableInfo, form: MainframeForm, host: Host, files: Files): void {
  const stem = stemOf(table, form);
  const data = (letters: string): Statement =>
    delivered(`GO.${table.shortName}${letters}`, `${stem}${letters}.${form === "ascii" ? "txt" : "dat"}`, host);
  const refused = (sex: string): string => `${sex} 1970 065 000 12 0.${"0".repeat(30)}`;
  holdJcl(path, readJcl(path, files), [
    jobCard(`${table.shortName}QD`, host),
    ...compiling("TEST", stem, ["QD", "QS"], host),
    data("QX"),
    ...(table.selection ? [data("SF")] : []),
    delivered("GO.CASES", `${stem}QC.cases`, host),
    printed("GO.SYSOUT"),
    step("NOFILES", "PGM=*.TEST.LKED.SYSLMOD"),
    printed("SYSOUT"),
    inStream("CASES", [refused("F"), refused("M"), "END 0002"]),
  ]);
}

export function holdLinkJob(path: string, table: TableInfo, form: MainframeForm, host: Host, files: Files): void {
  const library = `${host.dataSetPrefix}.${form === "ascii" ? "TXT" : "PGM"}.LOAD`;
  const ofModules = ["DSORG=PO", "DSNTYPE=LIBRARY", "RECFM=U", "BLKSIZE=32760"];
  holdJcl(path, readJcl(path, files), [
    jobCard(`${table.shortName}QL`, host),
    ...searchOrder(host),
    step("ALLOC", "PGM=IEFBR14"),
    dd("MODULES", `DSN=${library}`, KEPT_OR_CREATED, `UNIT=${host.unit}`, space(150), ...ofModules),
    step("LINK", "IGYWCL"),
    ...compilerInput(stemOf(table, form), ["QS"], host),
    shared("LKED.SYSLMOD", `${library}(${table.shortName}QS)`),
  ]);
}
