// A subprogram and its parameters are compared with their copybooks and table. Control flow is not checked.
import { forSex, type MainframeForm, type Manifest, type TableInfo } from "../../../../../model/manifest.js";
import type { FileRule, Files } from "../../contract.js";
import { refuse } from "../common.js";
import { type Copybook, type Field, fieldNamed, readCopybook } from "./copybook.js";
import { SEX_LETTERS, stemOf } from "./names.js";
import { hasRoomFor, holdFieldNames, holdLetters, readSource, type Source } from "./source.js";
import { holdNotes } from "./status.js";
import { type DueSums, holdSums } from "./sums.js";

type FileName = "RATE" | "FACTOR";

/** The parameters' copybook must have these entries (docs/cobol.md), with * for its member. */
const PARAMETERS: string[] = [
  "01 *-PARAMETERS 05 *-QUESTION",
  "10 *-SEX PIC X 88 *-VALID-SEX VALUE 'F' 'M' 'U'",
  "10 *-BIRTH-YEAR PIC 9(4) 10 *-AGE PIC 9(3) 10 *-PAYMENT-YEAR PIC 9(3)",
  "05 *-ANSWER 10 *-STATUS PIC 9(2)",
  "88 *-OK VALUE 0 88 *-OUTSIDE-TABLE VALUE 4 88 *-BAD-PARAMETER VALUE 8 88 *-BAD-FILE VALUE 12",
  "10 *-RATE PIC 9V9(17) COMP-3 10 *-RATE-REST PIC 9(13) COMP-3 10 *-MESSAGE PIC X(100)",
];

const PLACE: string = "(SEX-NO, COHORT-NO, AGE-NO)";

const valuesOf = ({ detail, trailer }: Copybook): Field[] =>
  detail.filter(({ name, usage }) => usage !== "text" && fieldNamed(trailer, `T-${name}`));

/** The code that loads a file must check its header, its keys and its totals. */
function holdLoading(source: Source, file: FileName, ddName: string, book: Copybook, form: MainframeForm): void {
  const { path, need, pictureNamed } = source;
  const { member, length } = book;
  holdFieldNames(source, book);
  need(`SELECT ${file}-FILE ASSIGN TO ${ddName}`);
  const records = `FD ${file}-FILE RECORDING MODE F BLOCK CONTAINS 0`;
  if (form === "ebcdic") {
    need(`${records} COPY ${member}`);
    need(`INSPECT ${member}-RECORD (1:${book.detail.find(({ usage }) => usage === "packed")?.offset})`);
  } else {
    need(`${records} >>ELSE FD ${file}-FILE RECORD VARYING 1 TO ${length + 1}`);
    need(`${file}-LINE PIC X(${length + 1}) >>END-IF COPY ${member}`);
    need(`MOVE ${length} TO LINE-LENGTH READ ${file}-FILE IF FILE-STATUS = '00' AND LINE-LENGTH NOT = ${length}`);
  }
  need(`${member}-H-MEMBER NOT = '${member}'`);
  need(`${member}-H-LAYOUT-ID NOT = '${book.layoutId}'`);
  need(`${member}-H-LAYOUT-VERSION NOT = ${book.layoutVersion}`);
  need(`${member}-KEY NOT = DUE-${file}-KEY`);
  need(`${member}-T-COUNT NOT = RECORD-NUMBER - 2`);
  for (const { name, places } of valuesOf(book)) {
    need(`${member}-${name} NOT NUMERIC`);
    need(`ADD ${member}-${name} TO TOTAL-${name} ADD TOTAL-${name} TO WEIGHTED-${name}`);
    need(`${member}-T-${name} NOT = TOTAL-${name}`);
    for (const sum of [`TOTAL-${name}`, `WEIGHTED-${name}`]) {
      need(`${sum} NOT = DUE-${sum}`);
      const own = pictureNamed(sum);
      if (own.digits !== 18 || own.places !== places)
        refuse(path, `${sum} must have the picture of ${member}-T-${name}`);
    }
  }
}

/** The due key is compared as bytes, so its fields must be those of the record's. */
function holdKey({ need }: Source, file: FileName, table: TableInfo, { detail }: Copybook): void {
  const names: Record<string, string> = { "BIRTH-YEAR": "BORN", "FIRST-YEAR": "YEAR" };
  const [rank, name, ...rest] = detail.filter(({ group }) => group === "KEY");
  const fields = rest.map(({ name, usage, digits }) => {
    const picture = { text: "X", display: `9(${digits})`, packed: `9(${digits}) COMP-3` }[usage];
    return `05 DUE-${names[name] ?? name} PIC ${picture}`;
  });
  const start = `05 FILLER PIC X(${(rank?.length ?? 0) + (name?.length ?? 0)}) VALUE '1${table.shortName}'`;
  need([`01 DUE-${file}-KEY`, start, ...fields, "01"].join(" "));
}

/** `ddNames` are the members' names, unless given. */
export function holdSubprogram(
  source: Source,
  table: TableInfo,
  form: MainframeForm,
  files: Files,
  ddNames: Partial<Record<FileName, string>> = {},
): void {
  const { path, code, need, pictureNamed } = source;
  const { shortName, cohorts } = table;
  const asked = `${shortName}QP`;
  const fileOf = (file: FileName, letters: string): Copybook => {
    const book = readCopybook(`${stemOf(table, form)}${letters}.cpy`, files);
    holdLoading(source, file, ddNames[file] ?? book.member, book, form);
    holdKey(source, file, table, book);
    return book;
  };
  const needRoom = (own: string, { member }: Copybook, field: Field): void => {
    if (!hasRoomFor(pictureNamed(own), field)) refuse(path, `${own} cannot hold all of ${member}-${field.name}`);
  };
  need(`PROGRAM-ID ${shortName}QS`);
  need(`COPY ${shortName}QT`);
  need(`LINKAGE SECTION COPY ${asked} PROCEDURE DIVISION USING ${asked}-PARAMETERS`);
  if (code.slice(code.indexOf(` PROGRAM-ID ${shortName}QS `)).includes(" STOP ")) refuse(path, "it must not STOP");
  holdNotes(path, source.comments, table, `${shortName}QS`);
  if (form === "ebcdic") holdLetters(source);

  const sexes = (["female", "male", "unisex"] as const).filter((sex) => table.sexes.includes(sex));
  const lastAges = sexes.map((sex) => forSex(table.lastAge, sex));
  const entries = sexes.map(
    (sex, n) => `05 FILLER PIC X(4) VALUE '${SEX_LETTERS[sex]}${`00${lastAges[n]}`.slice(-3)}'`,
  );
  need(`01 SEX-VALUES ${entries.join(" ")} 01 SEX-TABLE REDEFINES SEX-VALUES 05 SEX-ENTRY OCCURS ${sexes.length}`);
  need(`${sexes.map((sex, n) => `WHEN '${SEX_LETTERS[sex]}' MOVE ${n + 1} TO SEX-NO`).join(" ")} WHEN OTHER`);
  const bounds = cohorts && { "FIRST-BORN": cohorts.from, "LAST-BORN": cohorts.to, "BASE-YEAR": table.baseYear };
  for (const [name, value] of Object.entries({ "FIRST-AGE": table.firstAge, ...bounds }))
    need(`${name} PIC 9(4) COMP VALUE ${value}`);
  if (cohorts) need(`${asked}-BIRTH-YEAR + ${asked}-AGE < BASE-YEAR`);
  const born = cohorts ? cohorts.to + 1 - cohorts.from : 1;
  const ages = Math.max(...lastAges) + 1 - table.firstAge;
  need(`R-SEX OCCURS ${sexes.length} 10 R-COHORT OCCURS ${born} 15 R-AGE OCCURS ${ages}`);
  need(`UNTIL SEX-NO > ${sexes.length} PERFORM VARYING COHORT-NO FROM 1 BY 1 UNTIL COHORT-NO > ${born}`);

  const rates = fileOf("RATE", "QX");
  for (const field of valuesOf(rates)) {
    need(`MOVE ${rates.member}-${field.name} TO R-${field.name} ${PLACE}`);
    needRoom(`R-${field.name}`, rates, field);
  }
  const giving = (name: string): string => `MOVE R-${name} ${PLACE} TO ${asked}-RATE`;
  need(table.select ? `IF ${asked}-PAYMENT-YEAR = 0 ${giving("QAX")} ELSE ${giving("QRX")}` : giving("QX"));
  if (!table.selection) return;

  const factors = fileOf("FACTOR", "SF");
  need(`PERFORM LOAD-FACTOR ${table.selection.rows} TIMES`);
  need(`${factors.member}-H-RELEASE NOT = DUE-RELEASE`);
  need(`MOVE R-QRX ${PLACE} TO Q MOVE F-FACTOR (SEX-NO, ${asked}-PAYMENT-YEAR) TO FACTOR`);
  need(`COMPUTE ${asked}-RATE = Q * FACTOR`);
  for (const [n, sex] of sexes.entries()) {
    const field = fieldNamed(factors.detail, sex.toUpperCase()) ?? refuse(factors.path, `it lacks the sex ${sex}`);
    need(`MOVE ${factors.member}-${field.name} TO F-FACTOR (${n + 1}, YEAR-NO)`);
    needRoom("F-FACTOR", factors, field);
  }
}

function holdParameters(path: string, table: TableInfo, files: Files): void {
  const { code, need } = readSource(path, files);
  const entries = PARAMETERS.map((entry) => entry.replaceAll("*", `${table.shortName}QP`));
  for (const entry of entries) need(entry);
  if (code.trim() !== entries.join(" ")) refuse(path, "it must have the parameters in their order, and nothing else");
}

/** Every life table has a subprogram in each form. */
export const subprogramRules = ({ tables, config }: Manifest, files: Files, due: DueSums): FileRule[] =>
  tables
    .filter(({ kind }) => kind !== "disability")
    .flatMap((table) =>
      config.mainframe.forms.flatMap((form): FileRule[] => {
        const stem = stemOf(table, form);
        const [program, parameters, sums] = [`${stem}QS.cbl`, `${stem}QP.cpy`, `${stem}QT.cpy`];
        return [
          [program, () => holdSubprogram(readSource(program, files), table, form, files)],
          [parameters, () => holdParameters(parameters, table, files)],
          [sums, () => holdSums(sums, table, files, due)],
        ];
      }),
    );
