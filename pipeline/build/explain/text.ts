// Writes a trace as text that a reader can follow with a pocket calculator.
import type { Explanation, FigureSource, MainframeField, TraceStep } from "./types.js";

const WIDTH: number = 110;
const INDENT: string = "    ";

/** Breaks a text into lines, before a match of `at`. */
function wrapped(first: string, text: string, at: RegExp = /(?= )/): string[] {
  const lines = [first];
  for (const [n, piece] of text.split(at).entries()) {
    const line = lines.pop() ?? "";
    if (n === 0 || line.length + piece.length <= WIDTH) lines.push(line + piece);
    else lines.push(line, " ".repeat(first.length) + piece.trimStart());
  }
  return lines;
}

/** Figures break before an operator or after a comma, but not inside a bracket such as (1 − q). */
const BETWEEN_TERMS: RegExp = /(?= [+×] )|(?<=,)(?= )/;

function sourceLines({ publication, printedIn, originals, file, column }: FigureSource): string[] {
  const labelled = (label: string, text?: string): string[] => (text ? wrapped(INDENT + label.padEnd(12), text) : []);
  return [
    ...labelled("Source", publication),
    ...labelled("Printed in", printedIn),
    ...originals.flatMap(({ name, sha256, ...options }) => {
      const read = Object.entries(options).map(([option, value]) => `${option}: ${value}`);
      return [
        ...labelled("Original", read.length > 0 ? `${name} (${read.join(", ")})` : name),
        ...labelled("SHA-256", sha256),
      ];
    }),
    ...labelled("Carried in", file && `${file}, column ${column}`),
  ];
}

function stepLines({ what, symbol, formula, figures, value, source }: TraceStep, n: number): string[] {
  const sides = [...new Set([formula, figures, value].filter((side) => side !== undefined))];
  const whole = `${INDENT}${[symbol, ...sides].join(" = ")}`;
  const equation =
    whole.length <= WIDTH
      ? [whole]
      : sides.flatMap((side, k) =>
          wrapped(`${INDENT}${k === 0 ? symbol : " ".repeat(symbol.length)} = `, side, BETWEEN_TERMS),
        );
  return [...wrapped(`${n + 1}.`.padEnd(INDENT.length), what), ...equation, ...(source ? sourceLines(source) : []), ""];
}

const cellText = (value: string | null | undefined): string => value ?? "empty";

function resultLines({ result, delivered }: Explanation): string[] {
  const line = (label: string, text: string): string => label.padEnd(22) + text;
  if (!result) return [line("In the file", `${cellText(delivered)}, NOT recomputed`)];
  const { unrounded, places, rounded, equal } = result;
  return [
    ...(unrounded === null
      ? [line("Result", "empty")]
      : [line("Unrounded", unrounded), line(`Rounded to ${places} places`, cellText(rounded))]),
    line("In the file", `${cellText(delivered)}, ${equal ? "the same" : "DIFFERENT"}`),
  ];
}

const spaced = (hex: string): string => hex.replace(/(..)(?=.)/g, "$1 ");

function mainframeLines(entry: MainframeField): string[] {
  const { form, file, field, picture, record, offset, fileOffset, hex, value, nullFlag, equal, problem } = entry;
  const title = `Mainframe, ${form.toUpperCase()}: ${file}`;
  if (hex === undefined) return ["", title, `${INDENT}NOT FOUND: ${problem}`];
  const meaning = problem
    ? `DIFFERENT: ${problem}`
    : `${cellText(value)}, ${equal ? "as in" : "DIFFERENT from"} the CSV file`;
  return [
    "",
    `${title}, record ${record}`,
    `${INDENT}${field}, PIC ${picture}, at offset ${offset} of the record and ${fileOffset} of the file`,
    ...(nullFlag ? [`${INDENT}${nullFlag.field}, at offset ${nullFlag.offset}: hex ${nullFlag.hex}`] : []),
    `${INDENT}hex ${spaced(hex)} = ${meaning}`,
  ];
}

function workbookLines({ workbook, delivered }: Explanation): string[] {
  if (!workbook) return [];
  const { file, sheet, cell, value, equal, problem } = workbook;
  const verdict = !equal ? "DIFFERENT from" : value === delivered ? "as in" : "to 15 digits as in";
  const meaning = problem ? `NOT FOUND: ${problem}` : `${cellText(value)}, ${verdict} the CSV file`;
  return ["", `Workbook: ${file}, sheet "${sheet}", cell ${cell}`, INDENT + meaning];
}

export function explanationLines(explanation: Explanation): string[] {
  const { release, table, file, row, column, steps, mainframe, notes } = explanation;
  const place = Object.entries(row).map(([name, value]) => `${name} ${value}`);
  return [
    [file, ...place, `column ${column}`].join(", "),
    `${table.title}${table.marks.length > 0 ? ` (${table.marks.join(", ")})` : ""}, in the release ${release.fingerprint}`,
    "",
    ...steps.flatMap(stepLines),
    ...resultLines(explanation),
    ...mainframe.flatMap(mainframeLines),
    ...workbookLines(explanation),
    ...(notes.length > 0 ? ["", ...notes.flatMap((note) => wrapped("Note: ", note))] : []),
  ];
}
