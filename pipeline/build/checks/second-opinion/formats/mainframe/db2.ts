// The DDL and the LOAD statement are compared with the copybook, word by word. Comments and spacing are free.
import type { MainframeSettings } from "../../../../../model/manifest.js";
import { quote } from "../../../../../util/errors.js";
import type { Files } from "../../contract.js";
import { refuse } from "../common.js";
import { type Copybook, type Field, fieldNamed } from "./copybook.js";

const wordsOf = (text: string): string[] => text.match(/"[^"\n]*"|'[^'\n]*'|\w+|[^ \n]/g) ?? [];

/** The words are counted through all texts, and the result is the index of the text that has word n. */
function textWithWord(texts: string[], n: number): number {
  let words = 0;
  return texts.findIndex((text) => {
    words += wordsOf(text).length;
    return words > n;
  });
}

/** The file must consist of these phrases, and a message quotes the one that differs. The file's comments are returned. */
export function holdStatement(path: string, files: Files, phrases: string[], by: string = "By the copybook"): string {
  const text = files.bytes(path).toString("latin1");
  const lineAt = (position: number): string => `${path}, line ${text.slice(0, position).split("\n").length}`;
  const wrong = text.search(/[^ -~\n]|^.{73}/m);
  if (wrong >= 0) refuse(lineAt(wrong), "a line must be plain ASCII, and end by column 72");
  const order = text.indexOf("--#");
  if (order >= 0) refuse(lineAt(order), "DSNTEP2 would take this comment as an order");
  // Two hyphens within apostrophes start no comment.
  const pieces = /'[^'\n]*'|--.*/g;
  const code = text.replace(pieces, (piece) => (piece.startsWith("'") ? piece : ""));
  const [found, due] = [wordsOf(code), wordsOf(phrases.join("\n"))];
  if (found.join("\n") !== due.join("\n")) {
    const n = [...due, undefined].findIndex((word, n) => word !== found[n]);
    const phrase = phrases[textWithWord(phrases, n)];
    const word = found[n] ?? refuse(path, `it ends before ${phrase}`);
    const place = `${path}, line ${textWithWord(code.split("\n"), n) + 1}`;
    if (n === due.length) refuse(place, `${quote(word)} stands after the statement's end`);
    refuse(place, `${word} is wrong. ${by} it must read: ${phrase}`);
  }
  return (text.match(pieces) ?? [])
    .filter((piece) => piece.startsWith("--"))
    .map((comment) => comment.slice(2))
    .join("\n");
}

/** The type, the rank, the flags and the filler serve only the file. */
const columnsOf = (book: Copybook): Field[] =>
  book.detail.filter(({ name }) => !/^(TYPE|RANK|FILLER|N-.*)$/.test(name));
const flagOf = (book: Copybook, field: Field): Field | undefined => fieldNamed(book.detail, `N-${field.name}`);
export const columnName = (field: Field): string => `"${field.name.replaceAll("-", "_")}"`;
export const tableName = (name: string, settings: MainframeSettings): string => `"${settings.db2Schema}"."${name}"`;

/** Positions count from 1, and include the last byte. */
const position = ({ offset, length }: Field): string => `(${offset + 1}:${offset + length})`;

export const sqlIdOf = ({ db2SqlId }: MainframeSettings): string[] =>
  db2SqlId ? [`SET CURRENT SQLID = '${db2SqlId}';`] : [];
export const endOfCreate = ({ db2Database }: MainframeSettings): string =>
  db2Database ? `) IN DATABASE "${db2Database}";` : ");";

export function ddlOf(book: Copybook, table: string, settings: MainframeSettings): string[] {
  const columns = columnsOf(book);
  const definition = (field: Field): string => {
    const type = field.usage === "text" ? `CHAR(${field.length})` : `DECIMAL(${field.digits}, ${field.places})`;
    return `${columnName(field)} ${type}${flagOf(book, field) ? "" : " NOT NULL"},`;
  };
  const key = columns.filter(({ group }) => group === "KEY").map(columnName);
  return [
    `CREATE TABLE ${table} (`,
    ...columns.map(definition),
    `PRIMARY KEY (${key.join(", ")})${endOfCreate(settings)}`,
  ];
}

function intoOf(book: Copybook, table: string): string[] {
  const specification = (field: Field, n: number, all: Field[]): string => {
    const types = {
      text: `CHAR(${field.length})`,
      packed: "DECIMAL PACKED",
      display: `DECIMAL EXTERNAL(${field.length}, ${field.places})`,
    };
    const flag = flagOf(book, field);
    const nullIf = flag ? ` NULLIF${position(flag)} = 'N'` : "";
    return `${columnName(field)} POSITION${position(field)} ${types[field.usage]}${nullIf}${n < all.length - 1 ? "," : ")"}`;
  };
  return [`INTO TABLE ${table}`, "WHEN (1:1) = 'D' (", ...columnsOf(book).map(specification)];
}

/** Both forms load as EBCDIC, because the transfer as text converts the lines of ASCII. */
const encodingOf = ({ codePage }: MainframeSettings): string => `EBCDIC CCSID(${Number(codePage)}) NOSUBS`;

export const loadOf = (book: Copybook, table: string, input: string, settings: MainframeSettings): string[] => [
  `LOAD DATA INDDN ${input} RESUME NO ${encodingOf(settings)}`,
  `DISCARDS 1 SORTDEVT ${settings.unit ?? "SYSDA"} IGNORE(WHEN)`,
  ...intoOf(book, table),
];

/** The guard fails, by inserting a row of nulls, if the table has a row or if one of its numbers has other places. */
function guardOf(book: Copybook, table: string, settings: MainframeSettings): string[] {
  const numbers = columnsOf(book).filter(({ usage }) => usage !== "text");
  const scale = (field: Field, n: number): string =>
    `${n === 0 ? "AND (" : "OR "}NAME = '${columnName(field).slice(1, -1)}' AND SCALE = ${field.places}`;
  return [
    `EXEC SQL INSERT INTO ${table}`,
    `SELECT T.* FROM SYSIBM.SYSDUMMY1 LEFT JOIN ${table} T ON 0 = 1`,
    `WHERE EXISTS (SELECT 1 FROM ${table})`,
    `OR ${numbers.length} <> (SELECT COUNT(*) FROM SYSIBM.SYSCOLUMNS`,
    `WHERE TBCREATOR = '${settings.db2Schema}' AND TBNAME = '${book.member}'`,
    ...numbers.map(scale),
    ")) ENDEXEC",
  ];
}

/** A data file's own .load fills its live table. */
export function directLoadOf(book: Copybook, settings: MainframeSettings, formatVersion: number): string[] {
  const table = tableName(book.member, settings);
  return formatVersion === 1
    ? [`LOAD DATA INDDN SYSREC RESUME YES ${encodingOf(settings)}`, ...intoOf(book, table)]
    : [...guardOf(book, table, settings), ...loadOf(book, table, "SYSREC", settings)];
}
