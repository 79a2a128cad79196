import { asText } from "../readers/formats/numbers.js";
import type { RowStream } from "../readers/persons/stream.js";
import { quoted } from "../util/csv.js";
import type { ResultCell, ResultSink } from "./sink.js";

/** Most cells hold only letters, digits, points and commas, and need neither quotation marks nor an apostrophe. */
const PLAIN: RegExp = /^[\w.,]*$/;

/** Writes the result with the delimiter and the decimal mark of the contracts file. */
export function csvSink({ delimiter, isPlainUtf8 }: RowStream, write: (text: string) => void): ResultSink {
  let isComma = false;
  function textOf(cell: ResultCell): string {
    if (typeof cell === "string")
      return PLAIN.test(cell) && !cell.includes(delimiter) ? cell : quoted(asText(cell), delimiter);
    if (!isComma) return cell.decimal;
    const text = cell.decimal.replace(".", ",");
    return delimiter === "," ? quoted(text) : text;
  }
  const lineOf = (cells: readonly ResultCell[]): string => `${cells.map(textOf).join(delimiter)}\n`;
  return {
    header(names, { mark }) {
      isComma = mark === "comma";
      // Excel takes a file for UTF-8 only if it starts with a byte-order mark.
      write((isPlainUtf8 ? "" : "\uFEFF") + lineOf(names));
    },
    rows: (rows) => write(rows.map(lineOf).join("")),
    end() {},
  };
}
