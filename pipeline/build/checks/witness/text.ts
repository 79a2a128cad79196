// Reads an original that is a text file into rows of cells.
import { isUtf8 } from "node:buffer";

/** The index is the line's number, from 1. Lines and cells may be missing. */
export type Lines = (string[] | undefined)[];

export const trimmed = (cell: string): string =>
  cell
    .replace(/[\u200B\uFEFF]/g, "")
    .replace(/\s+/g, " ")
    .trim();

const MARKS: Record<string, string> = {
  fffe0000: "utf-32le",
  "0000feff": "utf-32be",
  fffe: "utf-16le",
  feff: "utf-16be",
  efbbbf: "utf-8",
};

export async function decoded(bytes: Buffer, asked: unknown): Promise<string> {
  const { default: iconv } = await import("iconv-lite");
  const marked = Object.entries(MARKS).find(([mark]) => bytes.toString("hex", 0, 4).startsWith(mark))?.[1];
  const zero = bytes.indexOf(0);
  const name = marked ?? (zero < 0 ? String(asked ?? "utf-8") : zero % 2 ? "utf-16le" : "utf-16be");
  // Bytes that are not UTF-8 are taken as Windows-1252, since one file may mix the two.
  const either = (run: string): string => {
    const part = Buffer.from(run, "latin1");
    return iconv.decode(part, isUtf8(part) ? "utf-8" : "windows-1252");
  };
  const isMixed = /^utf-?8$/i.test(name) && !isUtf8(bytes);
  const text = isMixed ? bytes.toString("latin1").replace(/[\x80-\xff]+/g, either) : iconv.decode(bytes, name);
  return text
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n?/g, "\n")
    .replaceAll("\x1a", "");
}

/** A unit or a bracket belongs to the word before it. */
function wordsOfLine(line: string): string[] {
  const cells: string[] = [];
  const words = line.trim().split(/\s+/);
  for (const [n, word] of words.entries()) {
    const isTail = /^(jahre?\b|years?\b|[‰%([]|(je|pro|per) 1|in [‰%])/i.test(`${word} ${words[n + 1]}`);
    cells.push(n > 0 && (isTail || /\b(je|pro|per)$/i.test(cells.at(-1) ?? "")) ? `${cells.pop()} ${word}` : word);
  }
  return cells.map((cell) => trimmed(cell.replaceAll('"', "")));
}

export async function linesOfText(text: string, delimiter: string): Promise<Lines> {
  const lines = text.replace(/^"?sep=.*/i, "").split("\n");
  if (delimiter === " ") return [undefined, ...lines.map(wordsOfLine)];
  const whole = (cells: string[]): string[] =>
    // The comma of "per 100,000" ends no cell.
    delimiter !== ","
      ? cells
      : cells
          .join("\0")
          .replace(/(?<=[a-z×*] ?\(?10{0,2})(\0(000)(?!\d))+/gi, (zeros) => zeros.replaceAll("\0", ","))
          .split("\0");
  if (!text.includes('"')) return [undefined, ...lines.map((line) => whole(line.split(delimiter)).map(trimmed))];
  const { parseString } = await import("fast-csv");
  const found: Lines = [];
  let line = 1;
  for await (const cells of parseString(lines.join("\n"), { delimiter }) as AsyncIterable<string[]>) {
    found[line] = whole(cells).map(trimmed);
    line += cells.join("").split("\n").length;
  }
  return found;
}
