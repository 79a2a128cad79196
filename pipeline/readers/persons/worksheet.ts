// A worksheet of persons, as the rows that a CSV file would give.

import { LIMITS } from "../../model/limits.js";
import { InputError, quote } from "../../util/errors.js";
import { cached } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import { checkSize, type Row, tidy } from "../formats/delimited.js";
import { readInput } from "../formats/files.js";
import type { DecimalMark } from "../formats/numbers.js";
import { dateOfSerial, type SheetCell } from "../formats/workbook/cells.js";
import { sheetsOf, type Worksheet } from "../formats/workbook/sheets.js";
import { HEADER_ROWS, type HeaderScore } from "./head-rows.js";
import type { RowBatches, RowOptions } from "./stream.js";

const BATCH_ROWS: number = 1000;

function textOf({ kind, text, width = 0 }: SheetCell, decimal?: DecimalMark): string {
  if (kind !== "number") return text;
  if (/^\d+$/.test(text)) return text.padStart(width, "0");
  // As text, "1.234" could be read as 1234. Written "1.2340", it cannot.
  const plain = text.replace(/^-?[1-9]\d*\.\d{3}(?!\d)/, (number) => `${number}0`);
  return decimal === "comma" ? plain.replace(".", ",") : plain;
}

type SheetRow = Worksheet["rows"][number];
type HeadedSheet = Worksheet & { found: number; above?: SheetRow };

/** A sheet from its header on, and how much `score` found in that header. */
function fromHeader(sheet: Worksheet, score: HeaderScore): HeadedSheet {
  const { rows } = sheet;
  const scores = rows.slice(0, HEADER_ROWS).map(({ cells }) => score(cells.map(({ text }) => tidy(text))));
  const found = Math.max(0, ...scores);
  const n = scores.indexOf(found);
  const above = rows[n - 1]?.line === (rows[n]?.line ?? 0) - 1 ? rows[n - 1] : undefined;
  return { ...sheet, found, above, rows: rows.slice(n) };
}

/**
 * The cells that merges add, by line. A row without a cell of its own gets none, since it only makes the row above taller.
 * Text does not spread sideways, where it is a title, a label or the head of a group.
 */
function mergedCells({ rows, merges }: Worksheet): Map<number, SheetCell[]> {
  const added = new Map<number, SheetCell[]>();
  const indexOf = new Map(rows.map(({ line }, n) => [line, n]));
  for (const { s: first, e: last } of merges) {
    const start = indexOf.get(first.r + 1) ?? -1;
    const cell = rows[start]?.cells.find(({ column }) => column === first.c);
    if (!cell) continue;
    const lastColumn = cell.kind === "text" ? first.c : Math.min(last.c, first.c + LIMITS.columns);
    for (const { line } of rows.slice(start, start + last.r - first.r + 1).filter(({ line }) => line <= last.r + 1))
      for (let column = first.c + (line === first.r + 1 ? 1 : 0); column <= lastColumn; column++)
        cached(added, line, () => []).push({ ...cell, column });
  }
  return added;
}

function chooseSheet(
  file: string,
  all: readonly Worksheet[],
  score: HeaderScore,
  wanted?: string,
): HeadedSheet | undefined {
  const listed = (sheets: readonly Worksheet[]): string =>
    `Choose one with ${optionName("sheet")}: ${sheets.map(({ name }) => quote(name)).join(", ")}.`;
  const spelling = (name: string): string => tidy(name).toLowerCase();
  const named = all.filter(({ name }) => wanted === undefined || spelling(name) === spelling(wanted));
  if (named.length === 0) throw new InputError(file, `there is no sheet ${quote(wanted ?? "")}. ${listed(all)}`);
  const headed = named.map((sheet) => fromHeader(sheet, score)).filter(({ found }) => found > 0);
  // One known word, as on a sheet of notes, does not compete with a real header.
  const fitting = headed.some(({ found }) => found > 1) ? headed.filter(({ found }) => found > 1) : headed;
  if (fitting.length > 1) throw new InputError(file, `${fitting.length} sheets fit. ${listed(fitting)}`);
  return fitting[0];
}

/** Gives nothing if no sheet has a header. Columns that are empty throughout are left out. */
export function workbookRows(file: string, score: HeaderScore, options: RowOptions): RowBatches | undefined {
  const sheet = chooseSheet(file, sheetsOf(file, readInput(file, "Save the sheet as CSV")), score, options.sheet);
  if (!sheet) return undefined;
  const { name, rows, above, epoch } = sheet;
  const merged = mergedCells(sheet);
  const lastLine = rows.at(-1)?.line ?? 0;
  const hidden = new Set<number>();
  for (const [first, last] of sheet.hidden)
    for (let line = first; line <= Math.min(last, lastLine); line++) hidden.add(line);
  const used = new Set<number>();
  for (const { cells } of rows) for (const { column } of cells) used.add(column);
  checkSize(file, 0, used.size);
  const positions = new Map([...used].sort((a, b) => a - b).map((column, position) => [column, position]));
  const rowOf = ({ line, cells }: SheetRow): Row => {
    const texts = new Array<string>(used.size).fill("");
    const stored: SheetCell[] = [];
    for (const cell of [...(merged.get(line) ?? []), ...cells]) {
      const position = positions.get(cell.column);
      if (position === undefined) continue;
      texts[position] = textOf(cell, options.decimal);
      stored[position] = cell;
    }
    return { line, cells: texts, stored, isHidden: hidden.has(line), isMerged: merged.has(line) };
  };
  async function* batches(): AsyncGenerator<Row[]> {
    for (let start = 0; start < rows.length; start += BATCH_ROWS)
      yield rows.slice(start, start + BATCH_ROWS).map(rowOf);
  }
  const delimiter = options.decimal === "comma" ? ";" : ",";
  const dateOfNumber = (serial: number): string | undefined => dateOfSerial(serial, ...epoch);
  return { sheet: name, delimiter, isPlainUtf8: false, above: above && rowOf(above), dateOfNumber, batches };
}
