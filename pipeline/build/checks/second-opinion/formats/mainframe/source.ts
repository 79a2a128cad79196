// A COBOL program is checked as a run of words.
import type { Files } from "../../contract.js";
import { refuse } from "../common.js";
import { decode, EBCDIC } from "./characters.js";
import { type Copybook, type Field, fixedFormat, type Picture, pictureOf } from "./copybook.js";

export interface Source {
  path: string;
  /** The code has no comments and no periods, and one space around each word. */
  code: string;
  comments: string;
  need(phrase: string): void;
  pictureNamed(name: string): Picture;
}

export function readSource(path: string, files: Files): Source {
  const { code: lines, comments } = fixedFormat(path, files);
  const code = ` ${lines.join(" ")} `.replace(/\.? +/g, " ");
  const need = (phrase: string): void => {
    if (!code.includes(` ${phrase} `)) refuse(path, `it must say ${phrase}`);
  };
  const pictureNamed = (name: string): Picture =>
    pictureOf(new RegExp(` \\d\\d ${name} PIC (\\S+(?: COMP-3)?)`).exec(code)?.[1] ?? "") ??
    refuse(path, `it must declare ${name} as text or packed`);

  return { path, code, comments, need, pictureNamed };
}

export const hasRoomFor = (own: Picture, field: Field): boolean =>
  own.usage !== "text" && own.places >= field.places && own.digits - own.places >= field.digits - field.places;

/** Each name that starts with the member's must be a field or the group KEY of its copybook. */
export function holdFieldNames({ path, code }: Source, book: Copybook): void {
  const names = ["RECORD", "KEY", ...[...book.detail, ...book.header, ...book.trailer].map(({ name }) => name)];
  for (const [, name = ""] of code.matchAll(new RegExp(`(?<= )${book.member}-(\\S+)`, "g"))) {
    if (!names.includes(name)) refuse(path, `${book.path} has no field ${name}`);
  }
}

/** Capitals, digits and the space have the same bytes in all four code pages. */
export function holdLetters({ code, need }: Source): void {
  const hexadecimal = [...code.matchAll(/ VALUE X'([0-9A-F]+)'/g)].map(([, digits]) => digits).join("");
  const letters = decode(Buffer.from(hexadecimal, "hex"), EBCDIC["037"]);
  need(`NATIVE-LETTERS PIC X(${letters.length}) VALUE '${letters}'`);
}
