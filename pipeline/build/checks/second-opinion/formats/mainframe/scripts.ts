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
  name: string;
  /** Only the scripts that were written for a site know the fingerprint. */
  fingerprint?: string;
  tag: string;
  /** Each table of Db2 is loaded from one file. */
  loaded: Contents[];
}

export function tagOf({ artifacts, formatVersion }: Manifest, paths: string[]): string {
  const lines = [...paths].sort().map((path) => `${artifacts[path]}  ${path}\n`);
  if (formatVersion > 2) lines.push("TW_RELEASES\n");
  return createHash("sha256").update(lines.join("")).digest("hex").slice(0, 8).toUpperCase();
}

/** The files are counted from 0, and their DD statements from REC0001. */
export const inputName = (n: number): string => `REC${String(n + 1).padStart(4, "0")}`;

export type Role = "live" | "NEW" | "BEFORE";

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

/** These statements are made for each file's table in one of its roles. */
export interface TableStatements {
  each(role: Role, statement: (table: string, file: Contents) => string | string[]): string[];
  grant(table: string): string[];
  create(role: Role): string[];
  check(role: Role): string[];
  read(role: Role): string[];
  drop(role: Role): string[];
  notAllEmpty(...orElse: string[]): string[];
}

export function tableStatementsOf({ host, tag, loaded }: Staging): TableStatements {
  const each: TableStatements["each"] = (role, statement) =>
    loaded.flatMap((file) => statement(tableName(nameOf(file, role, tag), host), file));
  const grant = (table: string): string[] =>
    host.db2Readers.map(
      (reader) => `GRANT SELECT ON TABLE ${table} TO ${reader === "PUBLIC" ? reader : `"${reader}"`};`,
    );
  const earlier = each("BEFORE", (table, { book }) =>
    /(QX|IX)$/.test(book.member) ? `SELECT 1 AS N FROM ${table}` : [],
  );
  return {
    each,
    grant,
    create: (role) => each(role, (table, { book }) => [...ddlOf(book, table, host), ...grant(table)]),
    check: (role) => each(role, (table, file) => checkOf(file, table)),
    read: (role) => each(role, (table) => `SELECT COUNT(*) FROM ${table};`),
    drop: (role) => each(role, (table) => `DROP TABLE ${table};`),
    notAllEmpty: (...orElse) => [
      `SELECT COUNT(*) FROM ( ${[...earlier, ...orElse].join(" UNION ALL ")} ) AS EARLIER`,
      "HAVING 1 = CAST(CASE WHEN COUNT(*) > 0 THEN '1' ELSE 'no release to go back to' END AS INTEGER);",
    ],
  };
}

export const stageLoadOf = ({ host, tag, loaded }: Staging): string[] =>
  loaded.flatMap((file, n) => loadOf(file.book, tableName(nameOf(file, "NEW", tag), host), inputName(n), host));
