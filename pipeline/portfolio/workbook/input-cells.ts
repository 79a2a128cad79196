// Which of the user's own cells are numbers in the result. All others stay text.

import type { Row } from "../../readers/formats/delimited.js";
import type { SheetCell } from "../../readers/formats/workbook/cells.js";
import type { WorkbookCell } from "../../release/workbook/writer.js";
import { Refusal } from "../../util/errors.js";
import type { Plan } from "../plan.js";

/** Excel would drop a leading zero, and every digit after the fifteenth. */
const isKeptWhole = (decimal: string): boolean =>
  /^-?(0|[1-9]\d*)(\.\d+)?$/.test(decimal) && decimal.replace(/^[-0.]+|\./g, "").length <= 15;

/** A number that its format pads with zeros is an id. */
const storedNumber = (cell?: SheetCell): string | undefined =>
  cell?.kind === "number" && cell.text.length >= (cell.width ?? 0) ? cell.text : undefined;

function amountIn(text: string, { reader }: Plan): string | undefined {
  try {
    return /[%‰]/.test(text) ? undefined : reader.amount(text);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The file's cell in a column, as a number where it was read or stored as one. */
export function inputCellsFor(plan: Plan): (text: string, column: number, row?: Row) => WorkbookCell {
  const types = new Map(plan.typed.map(({ column, type }) => [column, type]));
  function readNumber(text: string, column: number): string | undefined {
    const type = types.get(column);
    if (column === plan.own || type === "amount") return amountIn(text, plan);
    if (type === "rate") return plan.reader.rate(text);
    // 19501231 is a date, and stays text like every other date.
    return type && /^\d{1,7}$/.test(text) ? text : undefined;
  }
  return (text, column, row) => {
    const number = text && (storedNumber(row?.stored?.[column]) ?? readNumber(text.trim(), column));
    return number && isKeptWhole(number) ? { number } : text;
  };
}
