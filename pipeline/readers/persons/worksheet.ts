// A worksheet of persons, as the rows that a CSV file would give.

import { InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { checkSize, type Row, tidy } from "../formats/delimited.js";
import { readInput } from "../formats/files.js";
import type { DecimalMark } from "../formats/numbers.js";
import type { SheetCell } from "../formats/workbook/cells.js";
import { sheetsOf, type Worksheet } from "../formats/workbook/sheets.js";
import type { HeaderScore, RowBatches, RowOptions } from "./stream.js";

const HEADER_ROWS: number = 30;
const BATCH_ROWS: number = 1000;

function textOf({ kind, text, width = 0 }: SheetCell, decimal?: DecimalMark): string {
  if (kind !== "number") return text;
  if (/^\d+$/.test(text)) return text.padStart(width, "0");
  // As text, "1.234" could be read as 1234. Written "1.2340", it cannot.
  const plain = text.replace(/^-?[1-9]\d*\.\d{3}(?!\d)/, (number) => `${number}0`);
  return decimal === "comma" ? plain.replace(".", ",") : plain;
}

/** A sheet from its header on, and how much `score` found in that header. */
function fromHeader({ name, rows }: Worksheet, score: HeaderScore): Worksheet & { found: number } {
  const scores = rows.slice(0, HEADER_ROWS).map(({ cells }) => score(cells.map(({ text }) => tidy(text))));
  const found = Math.max(0, ...scores);
  return { name, found, rows: rows.slice(scores.indexOf(found)) };
}

function chooseSheet(
  file: string,
  all: readonly Worksheet[],
  score: HeaderScore,
  wanted?: string,
): Worksheet | undefined {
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
  const { name, rows } = sheet;
  const used = new Set<number>();
  for (const { cells } of rows) for (const { column } of cells) used.add(column);
  checkSize(file, 0, used.size);
  const positions = new Map([...used].sort((a, b) => a - b).map((column, position) => [column, position]));
  const rowOf = ({ line, cells }: Worksheet["rows"][number]): Row => {
    const texts = new Array<string>(used.size).fill("");
    const stored: SheetCell[] = [];
    for (const cell of cells) {
      const position = positions.get(cell.column) ?? 0;
      texts[position] = textOf(cell, options.decimal);
      stored[position] = cell;
    }
    return { line, cells: texts, stored };
  };
  async function* batches(): AsyncGenerator<Row[]> {
    for (let start = 0; start < rows.length; start += BATCH_ROWS)
      yield rows.slice(start, start + BATCH_ROWS).map(rowOf);
  }
  const delimiter = options.decimal === "comma" ? ";" : ",";
  return { sheet: name, delimiter, isPlainUtf8: false, batches };
}
