// A copybook is read as a compiler would: levels and pictures give the offsets. An unknown clause is refused.
import { quote } from "../../../../../util/errors.js";
import { cached } from "../../../../../util/lists.js";
import type { Files } from "../../contract.js";
import { refuse } from "../common.js";

export interface Picture {
  usage: "text" | "packed" | "display";
  /** The length is in bytes. */
  length: number;
  /** `digits` counts those before and after the point together. */
  digits: number;
  places: number;
  signed: boolean;
}

export interface Field extends Picture {
  /** The name lacks the member's prefix. */
  name: string;
  offset: number;
  line: number;
  /** The field stands in this group, such as KEY. */
  group: string;
}

export interface Copybook {
  path: string;
  member: string;
  /** The length is that of a record, in bytes. */
  length: number;
  detail: Field[];
  header: Field[];
  trailer: Field[];
  key: { offset: number; length: number };
  comments: string;
  layoutVersion: number;
  layoutId: string;
}

/** In fixed format the code stands in columns 8 to 72. A comment line gives an empty line of code. */
export function fixedFormat(path: string, files: Files): { code: string[]; comments: string } {
  const lines = files.bytes(path).toString("latin1").split("\n");
  const wrong = lines.findIndex((line) => !/^( {6}[ *][ -~]{0,65})?$/.test(line));
  if (wrong >= 0) refuse(`${path}, line ${wrong + 1}`, "COBOL must be plain ASCII in the columns 7 to 72");
  return {
    code: lines.map((line) => (line[6] === "*" ? "" : line.slice(7))),
    comments: lines
      .filter((line) => line[6] === "*")
      .map((line) => line.slice(7).trim())
      .join("\n"),
  };
}

const pictures: Map<string, Picture | undefined> = new Map();

/** `clauses` follow PIC, as "S9(1)V9(8) COMP-3" does. A picture that a release may not use gives undefined. */
export const pictureOf = (clauses: string): Picture | undefined =>
  cached(pictures, clauses, () => readPicture(clauses), 1000);

function readPicture(clauses: string): Picture | undefined {
  const [written = "", ...rest] = clauses.split(" ");
  const symbols = written.replace(/([9X])\((\d{1,5})\)/g, (_, symbol: string, count: string) =>
    Number(count) > 0 ? symbol.repeat(Number(count)) : "?",
  );
  const usage = rest.join(" ");
  if (/^X+$/.test(symbols) && !usage)
    return { usage: "text", length: symbols.length, digits: 0, places: 0, signed: false };
  const [, sign, whole, decimals = ""] = /^(S?)(9+)(?:V(9+))?$/.exec(symbols) ?? [];
  const number = { digits: (whole?.length ?? 0) + decimals.length, places: decimals.length, signed: sign === "S" };
  if (number.digits < 1 || number.digits > 18) return undefined;
  if (usage === "COMP-3") return { ...number, usage: "packed", length: Math.floor(number.digits / 2) + 1 };
  if (usage !== (number.signed ? "SIGN LEADING SEPARATE" : "")) return undefined;
  return { ...number, usage: "display", length: number.digits + Number(number.signed) };
}

/** An entry runs up to its period, and is joined into one line. */
function entriesOf(path: string, code: string[]): { text: string; line: number }[] {
  const entries = [];
  let [text, line] = ["", 0];
  for (const [n, part] of code.entries()) {
    if (!text) line = n + 1;
    if (/^ {0,3}\S/.test(part) !== (!text && part.trim().startsWith("01 "))) {
      refuse(`${path}, line ${n + 1}`, "level 01 must start in area A, and all else in area B");
    }
    text = `${text} ${part}`.trim().replace(/ +/g, " ");
    if (!text.endsWith(".")) continue;
    entries.push({ text: text.slice(0, -1).trimEnd(), line });
    text = "";
  }
  if (text) refuse(`${path}, line ${line}`, "this entry has no period");
  return entries;
}

const VIEWS: string[] = ["DETAIL", "HEADER", "TRAILER"];
const lengthOf = (fields: Field[]): number => fields.reduce((sum, field) => sum + field.length, 0);

/** The one record has three views. The header and the trailer redefine the detail. */
function viewsOf(path: string, member: string, code: string[]): Field[][] {
  const views: Field[][] = [];
  const open: { level: number; name: string; inner?: number }[] = [];
  for (const [n, { text, line }] of entriesOf(path, code).entries()) {
    const stop = (problem: string): never => refuse(`${path}, line ${line}`, problem);
    const [, number, fullName = "", redefines, clauses] =
      /^([0-4]\d) ([A-Z0-9-]{1,30})(?: REDEFINES (\S+))?(?: PIC (.+))?$/.exec(text) ??
      stop(`${quote(text)} is no data entry`);
    if (fullName !== "FILLER" && !fullName.startsWith(`${member}-`)) stop(`${fullName} must start with ${member}-`);
    const [level, name] = [Number(number), fullName.replace(`${member}-`, "")];
    while ((open.at(-1)?.level ?? -1) >= level) {
      if (open.pop()?.inner === undefined) stop("the group before this entry is empty");
    }
    const parent = open.at(-1);
    if (!parent) {
      if (n > 0 || text !== `01 ${member}-RECORD`) stop(`there must be one record, 01 ${member}-RECORD`);
      open.push({ level, name });
      continue;
    }
    parent.inner ??= level;
    if (level !== parent.inner) stop(`level ${level} stands among entries of level ${parent.inner}`);
    if (open.length === 1) {
      const due = views.length > 0 ? `${member}-DETAIL` : undefined;
      if (name !== VIEWS[views.length] || redefines !== due || clauses) {
        stop("the record must have DETAIL, and then HEADER and TRAILER, which redefine it");
      }
      views.push([]);
    } else if (redefines) stop("only the header and the trailer may redefine");
    const fields = views.at(-1) ?? [];
    if (clauses === undefined) open.push({ level, name });
    else {
      const picture = pictureOf(clauses) ?? stop(`${quote(clauses)} is no picture of text or of up to 18 digits`);
      const { usage, length, digits, places, signed } = picture;
      const offset = lengthOf(fields);
      fields.push({ usage, length, digits, places, signed, name, offset, line, group: parent.name });
    }
  }
  return views;
}

export function readCopybook(path: string, files: Files): Copybook {
  const member = path.slice(path.lastIndexOf("/") + 1, -".cpy".length);
  const { code, comments } = fixedFormat(path, files);
  const [detail = [], header = [], trailer = []] = viewsOf(path, member, code);
  const length = lengthOf(detail);
  if (lengthOf(header) !== length || lengthOf(trailer) !== length) {
    refuse(path, `detail, header and trailer have ${length}, ${lengthOf(header)} and ${lengthOf(trailer)} bytes`);
  }
  const keys = detail.filter(({ group }) => group === "KEY");
  const key = { offset: keys[0]?.offset ?? refuse(path, "it has no group KEY"), length: lengthOf(keys) };
  const summary = `LRECL ${length}. Key: ${key.length} bytes at offset ${key.offset}.`;
  if (!comments.includes(summary)) refuse(path, `by its pictures, its comment must say ${quote(summary)}`);
  const [, version, layoutId = ""] =
    /^Layout version (\d{1,3}), layout id ([0-9A-F]{8})\.$/m.exec(comments) ??
    refuse(path, "it names no layout version and id");
  return { path, member, length, detail, header, trailer, key, comments, layoutVersion: Number(version), layoutId };
}

export const fieldNamed = (fields: Field[], name: string): Field | undefined =>
  fields.find((field) => field.name === name);
