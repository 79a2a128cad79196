import { asText } from "../readers/formats/numbers.js";
import type { RowStream } from "../readers/persons/stream.js";
import { quoted } from "../util/csv.js";
import { asciiMap, textBuffer } from "../util/text-buffer.js";
import type { ResultCell, ResultSink } from "./sink.js";

/** Writes the result with the delimiter and the decimal mark of the contracts file. */
export function csvSink({ delimiter, isPlainUtf8 }: RowStream, write: (text: string) => void): ResultSink {
  const text = textBuffer();
  // Most cells hold only letters, digits, points and commas, and need neither quotation marks nor an apostrophe.
  const plain = asciiMap((char) => (/[\w.,]/.test(char) && !delimiter.includes(char) ? char : undefined));
  const withComma = asciiMap((char) => (char === "." ? "," : char));
  let isComma = false;
  function addCell(cell: ResultCell): void {
    if (typeof cell === "string") {
      if (!text.addMapped(cell, plain)) text.add(quoted(asText(cell), delimiter));
    } else if (!isComma) text.add(cell.decimal);
    else if (delimiter === ",") text.add(quoted(cell.decimal.replace(".", ",")));
    else text.addMapped(cell.decimal, withComma);
  }
  function addLine(cells: readonly ResultCell[]): void {
    for (let c = 0; c < cells.length; c++) {
      if (c > 0) text.add(delimiter);
      addCell(cells[c] ?? "");
    }
    text.add("\n");
  }
  return {
    header(names, { mark }) {
      isComma = mark === "comma";
      addLine(names);
      // Excel takes a file for UTF-8 only if it starts with a byte-order mark.
      write((isPlainUtf8 ? "" : "\uFEFF") + text.take());
    },
    rows(rows) {
      rows.forEach(addLine);
      write(text.take());
    },
    end() {},
  };
}
