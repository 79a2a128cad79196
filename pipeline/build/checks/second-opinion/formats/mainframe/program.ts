// The model program is compared with its table. Its arithmetic is not checked here.
import type { TableInfo } from "../../../../../model/manifest.js";
import type { Files } from "../../contract.js";
import { holdFormat1Program } from "./program-format-1.js";
import { readSource } from "./source.js";
import { holdSubprogram } from "./subprogram.js";

export const programPath = (table: TableInfo): string => `mainframe/${table.id}/${table.shortName}PV.cbl`;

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
