import { LIMITS } from "../../model/limits.js";
import { InputError } from "../../util/errors.js";
import { count } from "../../util/text.js";
import { lineOf } from "./files.js";
import { looksNumeric } from "./numbers.js";
import { parseAge } from "./words.js";
import type { SheetCell } from "./workbook/cells.js";

export interface Row {
  line: number;
  cells: string[];
  /** Where a table was turned, these give each cell's line and column in the file. */
  lines?: number[];
  columns?: number[];
  /** By how many columns the cells have moved left, where the words of a label were joined. */
  moved?: number;
  /** Set where its quotation marks make no sense, and the cells are just what stands between the delimiters. */
  isMisquoted?: boolean;
  /** The cells as a workbook stored them. */
  stored?: SheetCell[];
  /** Set where a workbook hides the row, and where a merged cell filled one of its cells. */
  isHidden?: boolean;
  isMerged?: boolean;
  /** The cells as the file has them, where a NULL among them was emptied or a mapping converted some. */
  written?: string[];
  /** The first cell that the mapping could not convert. */
  unmapped?: { head: string; problem: string; code?: string };
}

/** The trimmed cells of a text file or of a worksheet. */
export interface Grid {
  sheet?: string;
  delimiter?: string;
  rows: Row[];
  /** The last line, if no line break ends it. */
  openLine?: number;
}

/** The earlier delimiter wins a tie. Comma and space come last, because they also occur inside cells. */
const DELIMITERS: string[] = ["\t", ";", "|", ",", " "];

/** Whether a cell has only ASCII characters that show. For the short cells of a file this is quicker than a pattern. */
function isVisibleAscii(cell: string): boolean {
  for (let n = 0; n < cell.length; n++) {
    const code = cell.charCodeAt(n);
    if (code <= 0x20 || code > 0x7e) return false;
  }
  return true;
}

export const tidy = (cell: string): string =>
  isVisibleAscii(cell)
    ? cell
    : cell
        .normalize("NFC")
        .replace(/[\u200B\uFEFF]/g, "")
        .replace(/\s+/g, " ")
        .trim();

export const unquoted = (cell: string): string => tidy(cell.replaceAll('"', ""));
export const hasOddQuotes = (text: string): boolean => text.split('"').length % 2 === 0;

export const filledRows = (rows: readonly Row[]): Row[] => rows.filter(({ cells }) => cells.some(Boolean));
export const widthOf = (rows: readonly Row[]): number =>
  rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);

/** Splits at blanks, but keeps "65 Jahre", "1,5 ‰" and "q je 10.000" in one piece. */
const splitAtBlanks = (line: string): string[] =>
  line.trim().split(/(?<!\s|\b(?:je|pro|per))\s+(?!\s|(?:je|pro|per) 1|Jahre?\b|years?\b|[‰%]|\(|\[|in [‰%])/i);

const splitLine = (line: string, delimiter: string): string[] =>
  (delimiter === " " ? splitAtBlanks(line) : line.split(delimiter)).map(unquoted);

/** The delimiter under which most lines hold an age and another number. */
function guessDelimiter(lines: readonly string[]): string {
  const sample = lines.filter((line) => /\d/.test(line)).slice(0, 60);
  const score = (delimiter: string): number =>
    sample.filter((line) => {
      const cells = splitLine(line, delimiter);
      // Cut at its decimal commas, "0  0,32  0,21" has pieces that only look like numbers.
      if (cells.some((cell) => /^\d+ \d{1,2}$/.test(cell))) return false;
      const age = cells.findIndex((cell) => parseAge(cell) !== undefined || /^\d{4}$/.test(cell));
      return age >= 0 && cells.some((cell, c) => c !== age && looksNumeric(cell));
    }).length;
  const scores = DELIMITERS.map(score);
  const best = Math.max(...scores);
  return DELIMITERS.find((_, n) => (scores[n] ?? 0) >= best * 0.8) ?? ",";
}

/** A title such as "Rates per 100,000" is often written without quotation marks, and must not end at "per 100". */
function withWholeUnits(cells: readonly string[]): string[] {
  const whole: string[] = [];
  for (const cell of cells) {
    const isRest = /^000(?!\d)/.test(cell) && /[a-z×*] ?\(?10{0,2}(,000)*$/i.test(whole.at(-1) ?? "");
    whole.push(isRest ? `${whole.pop()},${cell}` : cell);
  }
  return whole;
}

async function parseQuoted(file: string, lines: readonly string[], delimiter: string): Promise<Row[]> {
  const { parseString } = await import("fast-csv");
  return new Promise((resolve, reject) => {
    const rows: Row[] = [];
    let line = 1;
    parseString(lines.join("\n"), { delimiter })
      .on("data", (cells: string[]) => {
        rows.push({ line, cells: cells.map(tidy) });
        line += cells.join("").split("\n").length;
      })
      .on("end", () => resolve(rows))
      .on("error", () => {
        const suspect = lines.findIndex((text, n) => n + 1 >= line && hasOddQuotes(text)) + 1 || line;
        const problem = "a quotation mark is not closed, or text follows it. Mend it, or check that the file is whole.";
        reject(new InputError(lineOf(file, suspect), problem));
      });
  });
}

export function checkSize(file: string, rows: number, columns: number): void {
  if (rows <= LIMITS.rows && columns <= LIMITS.columns) return;
  const limit = rows > LIMITS.rows ? `${count(LIMITS.rows)} rows` : `${count(LIMITS.columns)} columns`;
  throw new InputError(file, `there are more than ${limit}. Save the table in a file of its own.`);
}

/** Excel's `sep=` line names the delimiter. */
export const declaredDelimiter = (firstLine: string): string | undefined =>
  /^"?sep=(.)"?[;,\t ]*$/i.exec(firstLine)?.[1];

export async function textGrid(file: string, text: string): Promise<Grid> {
  const lines = text.split("\n", LIMITS.rows + 2);
  checkSize(file, lines.length - 1, 0);
  const declared = declaredDelimiter(lines[0] ?? "");
  if (declared) lines[0] = "";
  const long = lines.findIndex((line) => line.length > 100 * LIMITS.columns);
  if (long >= 0) throw new InputError(lineOf(file, long + 1), "this line is too long for a table. Save it as CSV.");
  const delimiter = declared ?? guessDelimiter(lines);
  const rows =
    delimiter !== " " && text.includes('"')
      ? await parseQuoted(file, lines, delimiter)
      : lines.map((line, n) => ({ line: n + 1, cells: splitLine(line, delimiter) }));
  if (delimiter === " ") {
    // Where several blanks separate the columns, a single blank separates the words of one header.
    const width = rows.find(
      ({ cells }) => cells.length > 1 && cells.every((cell) => looksNumeric(cell) || parseAge(cell) !== undefined),
    )?.cells.length;
    for (const [n, row] of rows.entries()) {
      const heads = lines[n]?.trim().split(/\s{2,}/) ?? [];
      if (heads.length === width && !row.cells.some(looksNumeric)) row.cells = heads.map(unquoted);
    }
  }
  if (delimiter === "," && text.includes(",000")) for (const row of rows) row.cells = withWholeUnits(row.cells);
  checkSize(file, 0, widthOf(rows));
  return { delimiter, rows, openLine: lines.at(-1)?.trim() ? lines.length : undefined };
}
