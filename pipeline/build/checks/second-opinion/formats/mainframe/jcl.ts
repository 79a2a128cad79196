// JCL is read as the system would: by columns, continuations, names and in-stream data. Anything unknown is refused.
import type { Files } from "../../contract.js";
import { refuse } from "../common.js";

export interface Statement {
  /** The name is empty in a DD statement that continues a concatenation. */
  name: string;
  operation: string;
  operands: string[];
  /** In-stream data are the lines after DD *. */
  data?: string[];
}

export interface ReadStatement extends Statement {
  line: number;
}

const NAME: string = "[A-Z][A-Z0-9]{0,7}";
/** A blank outside apostrophes would end the operands, and make the rest a comment. */
const OPERANDS: string = "((?:[^ ']|'[^']*')+)";
const FIRST_LINE: RegExp = new RegExp(`^//(${NAME}(?:\\.${NAME})?)? +(JOB|JCLLIB|EXEC|DD) +${OPERANDS}$`);
const NEXT_LINE: RegExp = new RegExp(`^// {1,13}${OPERANDS}$`);

/** Commas divide operands, but not within parentheses or apostrophes. */
function operandsOf(text: string): string[] {
  const operands = [""];
  let depth = 0;
  for (const part of text.match(/'[^']*'|[(),]|[^(),']+/g) ?? []) {
    depth += Number(part === "(") - Number(part === ")");
    if (part === "," && depth === 0) operands.push("");
    else operands[operands.length - 1] += part;
  }
  return operands;
}

export function readJcl(path: string, files: Files): ReadStatement[] {
  const lines = files.bytes(path).toString("latin1").replace(/\n$/, "").split("\n");
  const stop = (n: number, problem: string): never => refuse(`${path}, line ${n + 1}`, problem);
  const wrong = lines.findIndex((line) => !/^[ -~]{1,71}$/.test(line));
  if (wrong >= 0) stop(wrong, "a line must be plain ASCII, and end by column 71");
  const statements: ReadStatement[] = [];
  for (let n = 0; n < lines.length; n++) {
    // JES3 takes a word right after the asterisk as an order.
    if (n > 0 && lines[n]?.startsWith("//* ")) continue;
    const line = n + 1;
    const [, name = "", operation = "", start = ""] =
      FIRST_LINE.exec(lines[n] ?? "") ?? stop(n, "this is no JOB, EXEC or DD statement with a valid name");
    let text = start;
    while (text.endsWith(",")) {
      n++;
      text += NEXT_LINE.exec(lines[n] ?? "")?.[1] ?? stop(n, "the statement must go on here, in columns 4 to 16");
    }
    const statement: ReadStatement = { name, operation, operands: operandsOf(text), line };
    statements.push(statement);
    if (text !== "*") continue;
    const end = lines.findIndex((next, at) => at > n && /^\/[/*]/.test(next));
    if (lines[end] !== "/*") stop(n, "its data must end with /*");
    statement.data = lines.slice(n + 1, end);
    n = end;
  }
  return statements;
}

const isKeyword = (operand: string): boolean => /^[A-Z.]+=/.test(operand);

/** Keywords may come in any order, but only after the positional operands. */
function textOf({ name, operation, operands }: Statement): string {
  const first = operands.findIndex(isKeyword);
  const ordered = first < 0 ? operands : [...operands.slice(0, first), ...operands.slice(first).sort()];
  return `//${name} ${operation} ${ordered.join(",")}`;
}

/** A line of data stands for itself, but an SQL statement runs on to its semicolon, and INCLUDE to its table. */
const PHRASE: RegExp = /(?:RENAME|SELECT|UPDATE|DELETE|DROP|GRANT)\b[^;]*;|INCLUDE[^"]*.*|\S.*/g;
const phrasesOf = (data: string[] = []): string[] =>
  (data.join("\n").match(PHRASE) ?? []).map((phrase) => phrase.trim().replace(/\s+/g, " "));

/** The job must consist of these statements. Comments, spacing and the breaks of lines are free. */
export function holdJcl(path: string, found: ReadStatement[], due: Statement[]): void {
  for (const [n, statement] of due.entries()) {
    const right = `//${statement.name} ${statement.operation} ${statement.operands.join(",")}`;
    const at = found[n] ?? refuse(path, `it ends before ${right}`);
    const stop = (problem: string): never => refuse(`${path}, line ${at.line}`, problem);
    if (textOf(at) !== textOf(statement)) stop(`it must read: ${right}`);
    const [data, dueData] = [phrasesOf(at.data), phrasesOf(statement.data)];
    const wrong = [...dueData, undefined].findIndex((phrase, p) => phrase !== data[p]);
    if (wrong >= 0)
      stop(dueData[wrong] ? `its data must read: ${dueData[wrong]}` : `its data goes on with ${data[wrong]}`);
  }
  const surplus = found[due.length];
  if (surplus) refuse(`${path}, line ${surplus.line}`, "this statement stands after the job's end");
}
