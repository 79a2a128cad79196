import { asText } from "../readers/formats/numbers.js";
import type { RowStream } from "../readers/persons/stream.js";
import { quoted } from "../util/csv.js";
import { asciiMap, textBuffer } from "../util/text-buffer.js";
import { isComputedColumn, type ResultSink } from "./sink.js";

/** Writes the result with the delimiter and the decimal mark of the contracts file. */
export function csvSink({ delimiter, isPlainUtf8 }: RowStream, write: (text: string) => void): ResultSink {
  const text = textBuffer();
  // Most cells hold only letters, digits, points and commas, and need neither quotation marks nor an apostrophe.
  const plain = asciiMap((char) => (/[\w.,]/.test(char) && !delimiter.includes(char) ? char : undefined));
  const withComma = asciiMap((char) => (char === "." ? "," : char));
  let isComma = false;
  let isNumber: boolean[] = [];
  function addText(cell: string): void {
    if (!text.addMapped(cell, plain)) text.add(quoted(asText(cell), delimiter));
  }
  function addNumber(cell: string): void {
    if (!isComma) text.add(cell);
    else if (delimiter === ",") text.add(quoted(cell.replace(".", ",")));
    else text.addMapped(cell, withComma);
  }
  function addLine(cells: readonly string[]): void {
    for (let c = 0; c < cells.length; c++) {
      if (c > 0) text.add(delimiter);
      if (isNumber[c]) addNumber(cells[c] ?? "");
      else addText(cells[c] ?? "");
    }
    text.add("\n");
  }
  return {
    header(names, plan) {
      addLine(names);
      isComma = plan.mark === "comma";
      isNumber = names.map((_, c) => isComputedColumn(plan, c));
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
