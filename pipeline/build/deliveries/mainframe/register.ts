// The two small tables that say which release is live, and how many rows its tables have (docs/mainframe.md).
// Exactly one row of TW_RELEASES has the state LIVE, except while a switch or a way back is half done.
import type { JobSettings } from "../../../model/manifest.js";
import { inDatabase, qualified } from "./db2.js";

export const releasesTable = (settings: JobSettings): string => qualified("TW_RELEASES", settings);
export const countsTable = (settings: JobSettings): string => qualified("TW_COUNTS", settings);

/** SQL has no assertion, so a wrong count forces an error by casting text to a number. */
export const assertion = (table: string, conditions: string[], count: number, otherwise: string): string[] => [
  `SELECT COUNT(*) FROM\n  ${table}`,
  ...conditions.map((condition, n) => `  ${n === 0 ? "WHERE" : "  AND"} ${condition}`),
  `  HAVING 1 = CAST(CASE WHEN COUNT(*) = ${count}`,
  `    THEN '1' ELSE '${otherwise}' END AS INTEGER);`,
];

export const hasRow = (conditions: string[], otherwise: string, settings: JobSettings): string[] =>
  assertion(releasesTable(settings), conditions, 1, otherwise);

export const notMixed = (settings: JobSettings): string[] =>
  hasRow(["STATE = 'LIVE'"], "the live tables are mixed", settings);

export const existsIn = (table: string, condition: string): string =>
  `EXISTS (SELECT 1 FROM\n      ${table}\n      WHERE ${condition})`;

export const insertUnless = (table: string, values: string, condition: string): string[] => [
  `INSERT INTO ${table}`,
  `  SELECT ${values}`,
  "  FROM SYSIBM.SYSDUMMY1",
  `  WHERE NOT ${existsIn(table, condition)};`,
];

export const updateRows = (changes: string[], condition: string, settings: JobSettings): string[] => [
  `UPDATE ${releasesTable(settings)}`,
  `  SET ${changes.join(",\n    ")}`,
  `  WHERE ${condition};`,
];

export const deleteRows = (condition: string, settings: JobSettings): string[] => [
  `DELETE FROM ${releasesTable(settings)}`,
  `  WHERE ${condition};`,
];

/** Privileges stay with a table when it is renamed, so each new table needs its own. */
export const grantsOn = (table: string, { db2Readers = [] }: JobSettings): string[] =>
  db2Readers.map(
    (reader) => `GRANT SELECT ON TABLE\n  ${table}\n  TO ${reader === "PUBLIC" ? reader : `"${reader}"`};`,
  );

/** The first row has no tag. It stands for whatever the live tables held before these jobs came. */
export const createRegister = (settings: JobSettings): string[] => [
  `CREATE TABLE ${releasesTable(settings)} (`,
  "  STATE       VARCHAR(9) NOT NULL,",
  "  NAME        VARCHAR(80) NOT NULL,",
  "  TAG         CHAR(8) NOT NULL,",
  "  FINGERPRINT VARCHAR(80) NOT NULL,",
  "  SINCE       TIMESTAMP NOT NULL,",
  "  REPLACED_BY CHAR(8) NOT NULL",
  `)${inDatabase(settings)};`,
  `CREATE TABLE ${countsTable(settings)} (`,
  "  TAG         CHAR(8) NOT NULL,",
  "  TABLE_NAME  CHAR(8) NOT NULL,",
  "  RECORDS     INTEGER NOT NULL",
  `)${inDatabase(settings)};`,
  ...insertUnless(releasesTable(settings), "'LIVE', '', '', '', CURRENT_TIMESTAMP, ''", "STATE <> ''"),
  ...grantsOn(releasesTable(settings), settings),
];

const SPELT_OUT: Record<string, string> = { ä: "ae", ö: "oe", ü: "ue", Ä: "Ae", Ö: "Oe", Ü: "Ue", ß: "ss", "'": "''" };

/** A script keeps to the characters on which the code pages agree. */
const literalOf = (name: string): string =>
  `'${name.replace(/[^\w .,:;()/+=%&*<>?"-]/gu, (letter) => SPELT_OUT[letter] ?? "?")}'`;

export const insertRelease = (name: string, tag: string, settings: JobSettings): string[] => [
  `INSERT INTO ${releasesTable(settings)}\n  VALUES ('NEW',`,
  `  ${literalOf(name)},`,
  `  '${tag}',\n  '${settings.fingerprint ?? ""}',\n  CURRENT_TIMESTAMP, '');`,
];
