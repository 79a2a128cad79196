// A worksheet as the grid of text in which tables are looked for.
import { LIMITS } from "../../../model/limits.js";
import { InputError } from "../../../util/errors.js";
import { count } from "../../../util/text.js";
import { checkSize, type Grid, tidy } from "../delimited.js";
import { lineOf, placeOfSheet } from "../files.js";
import type { SheetCell } from "./cells.js";
import type { Worksheet } from "./sheets.js";

function textOf({ kind, text }: SheetCell): string {
  if (kind === "date") return `the date ${text}`;
  // As text, "1.234" could be read as 1234. Written "1.234e0", it cannot.
  return kind === "number" ? text.replace(/^(-?[1-9]\d{0,2}\.\d{3})([%‰]?)$/, "$1e0$2") : tidy(text);
}

/** Formulas that were filled down past a table's end show rows of zeros, age and all. One such row may be age 0. */
function withoutFiller(rows: Worksheet["rows"]): Worksheet["rows"] {
  const end = rows.findLastIndex(({ cells }) => cells.length < 2 || cells.some(({ text }) => text !== "0")) + 1;
  return rows.length - end > 1 ? rows.slice(0, end) : rows;
}

export function gridOf(file: string, sheet: Worksheet): Grid {
  const { name } = sheet;
  const rows = withoutFiller(sheet.rows);
  let width = 0;
  for (const { line, cells } of rows) {
    width = Math.max(width, (cells.at(-1)?.column ?? 0) + 1);
    checkSize(lineOf(file, line, name), line, width);
  }
  if (rows.length * width > LIMITS.sheetCells) {
    const problem = `the filled rows span more than ${count(LIMITS.sheetCells)} cells`;
    throw new InputError(placeOfSheet(file, name), `${problem}. Save the table in a file of its own.`);
  }
  return {
    sheet: name,
    rows: rows.map(({ line, cells }) => {
      const texts = new Array<string>(width).fill("");
      for (const cell of cells) texts[cell.column] = textOf(cell);
      return { line, cells: texts };
    }),
  };
}
