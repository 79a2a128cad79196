// Which of the user's own cells are numbers in the result. All others stay text.

import { specOf } from "../../pricing/fields.js";
import type { Row } from "../../readers/formats/delimited.js";
import type { SheetCell } from "../../readers/formats/workbook/cells.js";
import type { WorkbookCell } from "../../release/workbook/writer.js";
import { Refusal } from "../../util/errors.js";
import { decimalIn } from "../columns.js";
import type { Plan } from "../plan.js";

/** Excel would drop a leading zero, and every digit after the fifteenth. */
const isKeptWhole = (decimal: string): boolean =>
  /^-?(0|[1-9]\d*)(\.\d+)?$/.test(decimal) && decimal.replace(/^[-0.]+|\./g, "").length <= 15;

/** A number that its format pads with zeros is an id. */
const storedNumber = (cell?: SheetCell): string | undefined =>
  cell?.kind === "number" && cell.text.length >= (cell.width ?? 0) ? cell.text : undefined;

function amountIn(text: string, { marks }: Plan): string | undefined {
  try {
    return /[%‰]/.test(text) ? undefined : decimalIn(text, marks);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The file's cell in a column, as a number where it was read or stored as one. */
export function inputCellsFor(plan: Plan): (text: string, column: number, row?: Row) => WorkbookCell {
  const fields = new Map([...plan.columns].map(([field, column]) => [column, field]));
  function readNumber(text: string, column: number): string | undefined {
    const field = fields.get(column);
    if (column === plan.own || (field && specOf(field).isDecimal)) return amountIn(text, plan);
    if (field === "interest") return text.replace(",", ".");
    return field && /^\d+$/.test(text) ? text : undefined;
  }
  return (text, column, row) => {
    const number = text && (storedNumber(row?.stored?.[column]) ?? readNumber(text.trim(), column));
    return number && isKeptWhole(number) ? { number } : text;
  };
}
