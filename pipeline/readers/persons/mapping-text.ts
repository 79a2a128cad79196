// The text of a saved mapping. It is made of heads, the user's own choices and repeated codes, and never of a message.

import { InputError } from "../../util/errors.js";
import { tidy } from "../formats/delimited.js";
import { sexIn } from "../formats/words.js";
import { sexesByCode } from "./codes.js";
import { ColumnQuestion } from "./column-question.js";
import { bareName, fieldOfHead, fieldSpelt, isSameHead, snakeCase } from "./header.js";
import { type ColumnMapping, type MappedOptions, type MappingRun, unitsFor } from "./mapping.js";
import { repeatedCodes, valuesIn } from "./repeated-codes.js";
import { openRows } from "./stream.js";

type SavedOptions = MappedOptions & { mappingRun: MappingRun; exposures?: string };

/** A line of an object or a list. An open line is written as a comment. */
interface Line {
  json: string;
  note?: string;
  isOpen?: boolean;
}

interface Column {
  head: string;
  values: Map<string, number>;
}

const json = (value: unknown): string => JSON.stringify(value, null, 1).replace(/\n */g, " ");
const entry = (field: string, column: ColumnMapping): string => `${json(snakeCase(field))}: ${json(column)}`;
const sentences = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(" ");

/** Comments come first and end in a comma, so that removing the slashes is all that it takes. */
function written(lines: readonly Line[], indent: string): string {
  const sorted = [...lines.filter(({ isOpen }) => isOpen), ...lines.filter(({ isOpen }) => !isOpen)];
  const textOf = ({ json, note, isOpen }: Line, n: number): string =>
    `${indent}${isOpen ? "// " : ""}${json}${isOpen || n < sorted.length - 1 ? "," : ""}${note ? ` // ${note}` : ""}\n`;
  return sorted.map(textOf).join("");
}

/** A person's row has a date or a number, and a row of heads has none, whichever delimiter is the right one. */
const countOfHeads = (cells: readonly string[]): number =>
  cells.flatMap((cell) => cell.split(/[,;|\t]/)).some((part) => /\d/.test(part) && !/\p{L}/u.test(part))
    ? 0
    : cells.filter(Boolean).length;

/** After a stop, what was taken for the header may be a person's row, or no header was known at all. */
async function columnsOf(file: string, options: SavedOptions, hasStopped: boolean): Promise<Column[]> {
  const { mappingRun: run } = options;
  try {
    if (!run.opened || (hasStopped && countOfHeads(run.opened.heads) === 0)) {
      const source = await openRows(file, countOfHeads, options);
      const heads = source.header.cells;
      // A footer or a stray line of words is no header either.
      if (heads.length < 2 || countOfHeads(heads) === 0 || !source.sample.some(({ cells }) => cells.length > 1))
        return [];
      [run.opened, run.resolved] = [{ source, heads }, undefined];
    }
    const { source, heads } = run.opened;
    const values = await valuesIn(source, heads);
    return heads.map((head, c) => ({ head: tidy(head), values: values[c] ?? new Map() }));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The codes that an option gave, and the words that the column has beside them. */
function sexCodesOf({ values }: Column, { sexCodes }: SavedOptions): ColumnMapping["codes"] {
  if (!sexCodes) return undefined;
  const words = [...values.keys()].flatMap((cell) => (sexIn(cell) ? [[cell.toLowerCase(), sexIn(cell)]] : []));
  return Object.fromEntries([...words, ...sexesByCode(sexCodes)]);
}

function columnLines(columns: readonly Column[], options: SavedOptions, stop: unknown): [read: Line[], passed: Line[]] {
  const { named, displaced, resolved, fields: allFields } = options.mappingRun;
  const fields = resolved?.fields ?? allFields;
  const doubts = stop instanceof ColumnQuestion ? stop.doubts : [];
  const [read, passed]: [Line[], Line[]] = [[], []];
  const isAbsent = (head: string): boolean => !columns.some((column) => isSameHead(column.head, head));
  const absence = (head: string): string | undefined =>
    columns.length > 0 && !options.mappingRun.isElsewhere?.(head) ? "OPEN: the file has no such column." : undefined;

  for (const [c, column] of columns.entries()) {
    const { head, values } = column;
    if (!head) continue;
    const doubt = doubts.find((each) => isSameHead(each.head ?? "", head));
    const given = [...named].flatMap(([name, { header }]) => (isSameHead(header, head) ? name : []));
    const guessed = resolved?.columns
      ? [...resolved.columns].flatMap(([name, at]) => (at === c ? name : []))
      : [fieldOfHead(fields, head) ?? []].flat();
    const noteOn = (name: string = ""): string | undefined => {
      const field = fields.get(name);
      const codes = repeatedCodes(head, values, field && [name, field]);
      const units = doubt ? unitsFor(field) : [];
      return sentences(
        codes.length > 0 && `Repeated codes: ${codes.map(json).join(", ")}.`,
        units.length > 0 && `It may need a "unit": ${units.join(", ")}.`,
      );
    };
    if ([...(options.pass ?? []), ...displaced].some((each) => isSameHead(each, head)) && given.length === 0) {
      passed.push({ json: json(head), note: noteOn() });
      continue;
    }
    const meant = doubt ? [fieldSpelt(fields, doubt.field ?? "") ?? guessed[0] ?? "FIELD"] : guessed;
    const names = new Set(doubt && given.length > 0 ? given : [...given, ...meant]);
    // A guess is pinned only where the run settled it, and where the head finds just this column again.
    const isSure =
      !doubt &&
      !guessed.some((name) => fields.get(name)?.unsureHeads?.test(bareName(head))) &&
      resolved?.columns !== undefined &&
      options.exposures === undefined &&
      columns.filter((other) => other.head === head).length === 1;
    for (const name of names) {
      const isGiven = given.includes(name);
      const codes = fields.get(name)?.type === "sex" ? sexCodesOf(column, options) : undefined;
      const mapping = { header: head, ...(isGiven && named.get(name)), ...(codes && { codes }) };
      const state = doubt
        ? "OPEN: is this its field, and how are its cells meant?"
        : !isGiven && !isSure && "By its head.";
      const key = name === "FIELD" ? `"FIELD": ${json(mapping)}` : entry(name, mapping);
      read.push({ json: key, isOpen: !isGiven && !isSure, note: sentences(state, noteOn(name)) });
    }
    if (doubt && given.length === 0)
      passed.push({ json: json(head), isOpen: true, note: "OPEN: pass it, if no value depends on it." });
    else if (names.size === 0) passed.push({ json: json(head), isOpen: true, note: sentences("No field.", noteOn()) });
  }
  for (const [name, column] of named)
    if (isAbsent(column.header))
      read.push({ json: entry(name, column), note: column.header && absence(column.header) });
  for (const head of options.pass ?? []) if (isAbsent(head)) passed.push({ json: json(head), note: absence(head) });
  for (const { head, field } of doubts)
    if (field && head === undefined)
      read.push({ json: entry(field, { header: "HEADER" }), isOpen: true, note: "OPEN: which column holds it?" });
  return [read, passed];
}

const ANSWERS = { decimal: ["comma", "point"], dateOrder: ["dmy", "mdy"] } as const;

function settingLines(options: SavedOptions): Line[] {
  const { found } = options.mappingRun;
  const given = (["causes", "decimal", "dateOrder", "encoding", "sheet"] as const).flatMap((key) =>
    options[key] === undefined ? [] : { json: `"${key}": ${json(options[key])}` },
  );
  const asked = (["decimal", "dateOrder"] as const).flatMap((key) => {
    if (options[key] !== undefined || !(key in found)) return [];
    const [usual, other] = ANSWERS[key];
    const note = found[key] ? "Taken from the cells." : `OPEN: or "${other}"? The cells do not decide.`;
    return { json: `"${key}": "${found[key] ?? usual}"`, isOpen: true, note };
  });
  return [...given, ...asked];
}

/** `stop` is the error that ended the run, if one did. */
export async function mappingText(file: string, options: SavedOptions, stop?: unknown): Promise<string> {
  const columns = await columnsOf(file, options, stop !== undefined);
  const [read, passed] = columnLines(columns, options, stop);
  const opening = [
    "How tafelwerk read the columns of an export. docs/mapping.md explains each key.",
    "A line that starts with slashes has no effect until you remove them.",
    ...(stop === undefined ? [] : ["The run stopped. Its message says why, and OPEN marks what it asks of a column."]),
  ];
  const body = [
    { json: `"columns": {\n${written(read, "    ")}  }` },
    { json: `"pass": [\n${written(passed, "    ")}  ]` },
    ...settingLines(options),
  ];
  return `${opening.map((line) => `// ${line}\n`).join("")}{\n${written(body, "  ")}}\n`;
}
