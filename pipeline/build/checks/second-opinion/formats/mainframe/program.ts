// The model program is compared with its table. Its arithmetic is not checked here.
import { forSex, type TableInfo } from "../../../../../model/manifest.js";
import type { Files } from "../../contract.js";
import { refuse } from "../common.js";
import { type Copybook, type Field, type Picture, readCopybook } from "./copybook.js";
import { SEX_LETTERS, stemOf } from "./names.js";
import { holdFieldNames, holdLetters, readSource } from "./source.js";
import { holdSubprogram } from "./subprogram.js";

/** The program keeps these fields of a detail record in fields of its own. */
const KEPT: Record<string, string> = {
  SEX: "R-SEX",
  "BIRTH-YEAR": "R-BORN",
  AGE: "R-AGE",
  QAX: "R-QA",
  QRX: "R-QR",
  MALE: "F-MALE",
  FEMALE: "F-FEMALE",
  UNISEX: "F-UNISEX",
};

const canKeep = (own: Picture, field: Field): boolean =>
  own.usage === field.usage &&
  own.length >= field.length &&
  own.places >= field.places &&
  own.digits - own.places >= field.digits - field.places;

/** In format 1 the program reads the data files itself, so it is compared with their copybooks too. */
function holdFormat1Program(path: string, table: TableInfo, files: Files): void {
  const source = readSource(path, files);
  const { code, need, pictureNamed } = source;

  function holdFile(file: string, assigned: string, subscript: string, book: Copybook): void {
    const { member } = book;
    need(`SELECT ${file} ASSIGN TO ${assigned}`);
    need(`FD ${file} RECORDING MODE F COPY ${member}`);
    need(`${member}-H-MEMBER NOT = '${member}'`);
    need(`${member}-H-LAYOUT-ID NOT = '${book.layoutId}'`);
    need(`${member}-T-COUNT NOT = ${file.replace("FILE", "COUNT")}`);
    holdFieldNames(source, book);
    for (const field of book.detail) {
      const own = KEPT[field.name];
      if (!own) continue;
      need(`MOVE ${member}-${field.name} TO ${own} (${subscript})`);
      if (!canKeep(pictureNamed(own), field)) refuse(path, `${own} cannot hold all of ${member}-${field.name}`);
    }
    for (const total of book.trailer.filter(({ digits }) => digits === 18)) {
      const name = total.name.slice("T-".length);
      need(`ADD ${member}-${name} TO TOTAL-${name}`);
      need(`${member}-${total.name} NOT = TOTAL-${name}`);
      if (!canKeep(pictureNamed(`TOTAL-${name}`), total))
        refuse(path, `TOTAL-${name} must have the picture of ${member}-${total.name}`);
    }
  }

  const bookOf = (letters: string): Copybook => readCopybook(path.replace(/PV\.cbl$/, `${letters}.cpy`), files);
  need(`PROGRAM-ID ${table.shortName}PV`);
  holdFile("RATE-FILE", "RATES", "R", bookOf("QX"));
  holdFile("FACTOR-FILE", "FACTORS", "PAYMENT-YEAR", bookOf("SF"));
  need(`C-BORN + C-AGE < ${table.baseYear}`);
  for (const sex of table.sexes) {
    need(`C-SEX = '${SEX_LETTERS[sex]}' COMPUTE Q ROUNDED = Q * F-${sex.toUpperCase()} (PAYMENT-YEAR)`);
  }

  const cohorts = table.cohorts ? table.cohorts.to - table.cohorts.from + 1 : 1;
  const ages = table.sexes.map((sex) => forSex(table.lastAge, sex) - table.firstAge + 1);
  const needRoom = (entry: string, rows: number): void => {
    const room = Number(new RegExp(` ${entry} OCCURS (?:1 TO )?(\\d+) `).exec(code)?.[1] ?? 0);
    if (room < rows) refuse(path, `${entry} has room for ${room} rows, but needs it for ${rows}`);
  };
  needRoom("R-ENTRY", cohorts * ages.reduce((sum, count) => sum + count));
  needRoom("F-YEAR", Math.max(...ages));
  holdLetters(source);
}

export const programPath = (table: TableInfo): string => `${stemOf(table, "ebcdic")}PV.cbl`;

export function holdProgram(table: TableInfo, formatVersion: number, files: Files): void {
  const path = programPath(table);
  if (formatVersion === 1) {
    holdFormat1Program(path, table, files);
    return;
  }
  const source = readSource(path, files);
  const name = table.shortName;
  const parameters = `${name}QP`;
  source.need(`PROGRAM-ID ${name}PV`);
  source.need(`MOVE C-SEX TO ${parameters}-SEX MOVE C-BORN TO ${parameters}-BIRTH-YEAR`);
  source.need(`MOVE AGE TO ${parameters}-AGE`);
  source.need(
    `CALL '${name}QS' USING ${parameters}-PARAMETERS IF NOT ${parameters}-OK PERFORM REFUSE-CONTRACT END-IF MOVE ${parameters}-RATE TO Q`,
  );
  source.need(`END PROGRAM ${name}QS END PROGRAM ${name}PV`);
  holdSubprogram(source, table, "ebcdic", files, { RATE: "RATES", FACTOR: "FACTORS" });
}
