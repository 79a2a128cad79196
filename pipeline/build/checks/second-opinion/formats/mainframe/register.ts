// From format 3 on, the scripts keep a register of releases, and ask it before they rename or drop a table.
import { endOfCreate, sqlIdOf, tableName } from "./db2.js";
import { type Role, renamesOf, type Staging, tableStatementsOf } from "./scripts.js";

export const SCRIPTS = ["REGISTER", "CREATE", "STAGE", "CHECK", "SWITCH", "LIVE", "BACK", "DISCARD", "RETIRE"] as const;
export type Script = (typeof SCRIPTS)[number];

export const mustCount = (count: number, table: string, where: string, message: string): string =>
  `SELECT COUNT(*) FROM ${table} WHERE ${where} HAVING 1 = CAST(CASE WHEN COUNT(*) = ${count} THEN '1' ELSE '${message}' END AS INTEGER);`;

/** The scripts and the jobs share these guards. */
export interface Guards {
  releases: string;
  counts: string;
  steady: string;
  counted(role: Role, row: string, more?: string): string[];
  whole: string[];
  discardable: string[];
}

export function guardsOf(staging: Staging): Guards {
  const [releases, counts] = [tableName("TW_RELEASES", staging.host), tableName("TW_COUNTS", staging.host)];
  const steady = mustCount(1, releases, "STATE = 'LIVE'", "the live tables are mixed");
  const counted = (role: Role, row: string, more: string = ""): string[] =>
    tableStatementsOf(staging).each(role, (table, { book: { member } }) => {
      const noted = `TABLE_NAME = '${member}' AND TAG IN (SELECT TAG FROM ${releases} WHERE ${row})`;
      return mustCount(
        0,
        counts,
        `${noted} AND RECORDS <> (SELECT COUNT(*) FROM ${table})${more}`,
        `${member} is not whole`,
      );
    });
  const wasLive = ` AND EXISTS (SELECT 1 FROM ${counts} WHERE TAG = '${staging.tag}')`;
  const whole = (more?: string): string[] => [steady, ...counted("live", "STATE = 'LIVE'", more)];
  return { releases, counts, steady, counted, whole: whole(), discardable: whole(wasLive) };
}

/** Umlauts are spelt out, and a character that differs between code pages becomes a question mark. */
const plainName = (name: string): string =>
  name
    .replace(/[äöüÄÖÜ]/g, (umlaut) => `${umlaut.normalize("NFD")[0]}e`)
    .replaceAll("ß", "ss")
    .replace(/[^ -~]|[!#$@[\\\]^`{|}~]/gu, "?")
    .replaceAll("'", "''");

export function scriptOf(script: Script, staging: Staging): string[] {
  const { host, tag, name, fingerprint = "" } = staging;
  const { each, grant, create, check, read, drop, notAllEmpty } = tableStatementsOf(staging);
  const { releases, counts, steady, counted, discardable } = guardsOf(staging);
  const replaced = `REPLACED_BY = '${tag}'`;
  const insertOnce = (table: string, values: string, where: string): string =>
    `INSERT INTO ${table} SELECT ${values} FROM SYSIBM.SYSDUMMY1 WHERE NOT EXISTS (SELECT 1 FROM ${table} WHERE ${where});`;
  const register = [
    `CREATE TABLE ${releases} (STATE VARCHAR(9) NOT NULL, NAME VARCHAR(80) NOT NULL, TAG CHAR(8) NOT NULL,`,
    `FINGERPRINT VARCHAR(80) NOT NULL, SINCE TIMESTAMP NOT NULL, REPLACED_BY CHAR(8) NOT NULL${endOfCreate(host)}`,
    `CREATE TABLE ${counts} (TAG CHAR(8) NOT NULL, TABLE_NAME CHAR(8) NOT NULL, RECORDS INTEGER NOT NULL${endOfCreate(host)}`,
    insertOnce(releases, "'LIVE', '', '', '', CURRENT_TIMESTAMP, ''", "STATE <> ''"),
    ...grant(releases),
  ];
  const isLive = [
    mustCount(1, releases, `STATE = 'LIVE' AND TAG = '${tag}'`, "this release is not live"),
    ...check("live"),
  ];
  const tidy = `DELETE FROM ${releases} WHERE STATE IN ('NEW', 'LEFT');`;
  const statements: Record<Script, () => (string | string[])[]> = {
    REGISTER: () => register,
    CREATE: () => [register, create("live")],
    STAGE: () => [steady, create("NEW")],
    CHECK: () => [check("NEW"), read("live")],
    SWITCH: () => [
      mustCount(1, releases, `STATE = 'LIVE' AND TAG <> '${tag}'`, "live already, or mixed"),
      mustCount(0, releases, replaced, "its BEFORE tables are left"),
      check("NEW"),
      read("live"),
      each("NEW", (_, { book: { member }, count }) =>
        insertOnce(counts, `'${tag}', '${member}', ${count}`, `TAG = '${tag}' AND TABLE_NAME = '${member}'`),
      ),
      tidy,
      `INSERT INTO ${releases} VALUES ('NEW', '${plainName(name)}', '${tag}', '${fingerprint}', CURRENT_TIMESTAMP, '');`,
      `UPDATE ${releases} SET STATE = 'SWITCHING', ${replaced} WHERE STATE = 'LIVE';`,
      renamesOf("SWITCH", staging),
      `UPDATE ${releases} SET STATE = CASE WHEN STATE = 'NEW' THEN 'LIVE' ELSE 'BEFORE' END,`,
      "SINCE = CURRENT_TIMESTAMP WHERE STATE IN ('NEW', 'SWITCHING');",
    ],
    LIVE: () => isLive,
    BACK: () => [
      isLive,
      mustCount(1, releases, replaced, "the way back is retired"),
      counted("BEFORE", replaced),
      notAllEmpty(`SELECT 1 AS N FROM ${releases} WHERE ${replaced} AND TAG <> ''`),
      tidy,
      `UPDATE ${releases} SET STATE = 'LEAVING' WHERE STATE = 'LIVE';`,
      renamesOf("BACK", staging),
      `UPDATE ${releases} SET STATE = CASE WHEN STATE = 'LEAVING' THEN 'LEFT' ELSE 'LIVE' END,`,
      `SINCE = CURRENT_TIMESTAMP, REPLACED_BY = '' WHERE STATE = 'LEAVING' OR ${replaced};`,
    ],
    DISCARD: () => [discardable, drop("NEW")],
    RETIRE: () => [isLive, `DELETE FROM ${releases} WHERE ${replaced};`, drop("BEFORE")],
  };
  return [...sqlIdOf(host), ...statements[script]().flat(), "COMMIT;"];
}
