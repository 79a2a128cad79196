// Each script for the whole release must have certain statements (docs/mainframe-files.md, "Scripts and jobs").
import { createHash } from "node:crypto";
import type { Manifest } from "../../../../../model/manifest.js";
import { decimalText } from "../common.js";
import { columnName, ddlOf, loadOf, tableName } from "./db2.js";
import type { Host } from "./host.js";
import type { Contents } from "./records.js";

/** A staging describes a release as Db2 gets it. */
export interface Staging {
  host: Host;
  tag: string;
  /** Each table of Db2 is loaded from one file. */
  loaded: Contents[];
}

export const SCRIPTS = ["CREATE", "STAGE", "CHECK", "SWITCH", "LIVE", "BACK", "DISCARD", "RETIRE"] as const;
export type Script = (typeof SCRIPTS)[number];

export function tagOf({ artifacts }: Manifest, paths: string[]): string {
  const lines = [...paths].sort().map((path) => `${artifacts[path]}  ${path}\n`);
  return createHash("sha256").update(lines.join("")).digest("hex").slice(0, 8).toUpperCase();
}

/** The files are counted from 0, and their DD statements from REC0001. */
export const inputName = (n: number): string => `REC${String(n + 1).padStart(4, "0")}`;

type Role = "live" | "NEW" | "BEFORE";

const nameOf = ({ book }: Contents, role: Role, tag: string): string =>
  role === "live" ? book.member : `${book.member}_${role}_${tag}`;

/** Text that is no number cannot be cast, and so the statement fails. */
function checkOf({ book, count, totals }: Contents, table: string): string[] {
  const sums = book.detail.flatMap((field) => {
    const total = totals.get(field.name);
    if (total === undefined) return [];
    const sum = `SUM(CAST(${columnName(field)} AS DECIMAL(31, ${field.places})))`;
    return `AND COALESCE(${sum}, 0) = ${decimalText(total, field.places)}`;
  });
  return [
    `SELECT COUNT(*) FROM ${table}`,
    `HAVING 1 = CAST(CASE WHEN COUNT(*) = ${count}`,
    ...sums,
    `THEN '1' ELSE '${book.member} differs from its trailer' END AS INTEGER);`,
  ];
}

/** In a SWITCH the live table becomes BEFORE, and NEW takes its place. BACK is the other way round. */
export function renamesOf(script: "SWITCH" | "BACK", { host, tag, loaded }: Staging): string[] {
  const [away, next]: [Role, Role] = script === "SWITCH" ? ["BEFORE", "NEW"] : ["NEW", "BEFORE"];
  const rename = (from: Role, to: Role): string[] =>
    loaded.map((file) => `RENAME TABLE ${tableName(nameOf(file, from, tag), host)} TO "${nameOf(file, to, tag)}";`);
  return [...rename("live", away), ...rename(next, "live")];
}

export function scriptOf(script: Script, staging: Staging): string[] {
  const { host, tag, loaded } = staging;
  const each = (role: Role, statement: (table: string, file: Contents) => string | string[]): string[] =>
    loaded.flatMap((file) => statement(tableName(nameOf(file, role, tag), host), file));
  const grantees = host.db2Readers.map((reader) => (reader === "PUBLIC" ? reader : `"${reader}"`));
  const create = (role: Role): string[] =>
    each(role, (table, { book }) => [
      ...ddlOf(book, table),
      ...grantees.map((grantee) => `GRANT SELECT ON TABLE ${table} TO ${grantee};`),
    ]);
  const check = (role: Role): string[] => each(role, (table, file) => checkOf(file, table));
  const read = (role: Role): string[] => each(role, (table) => `SELECT COUNT(*) FROM ${table};`);
  const drop = (role: Role): string[] => each(role, (table) => `DROP TABLE ${table};`);
  const earlier = loaded
    .filter(({ book }) => /(QX|IX)$/.test(book.member))
    .map((file) => `SELECT 1 AS N FROM ${tableName(nameOf(file, "BEFORE", tag), host)}`);
  const notAllEmpty = [
    `SELECT COUNT(*) FROM ( ${earlier.join(" UNION ALL ")} ) AS EARLIER`,
    "HAVING 1 = CAST(CASE WHEN COUNT(*) > 0 THEN '1' ELSE 'no release to go back to' END AS INTEGER);",
  ];
  const statements: Record<Script, () => string[][]> = {
    CREATE: () => [create("live")],
    STAGE: () => [create("NEW")],
    CHECK: () => [check("NEW"), read("live")],
    SWITCH: () => [check("NEW"), read("live"), renamesOf("SWITCH", staging)],
    LIVE: () => [check("live"), read("BEFORE")],
    BACK: () => [check("live"), read("BEFORE"), notAllEmpty, renamesOf("BACK", staging)],
    DISCARD: () => [drop("NEW")],
    RETIRE: () => [drop("BEFORE")],
  };
  return [...statements[script]().flat(), "COMMIT;"];
}

export const stageLoadOf = ({ host, tag, loaded }: Staging): string[] =>
  loaded.flatMap((file, n) => loadOf(file.book, tableName(nameOf(file, "NEW", tag), host), inputName(n), host));
