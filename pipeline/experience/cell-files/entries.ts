// The rows of a file of cells, each checked by itself.

import type { Sex } from "../../model/manifest.js";
import type { Row } from "../../readers/formats/delimited.js";
import { isMissing, unitOfCell } from "../../readers/formats/numbers.js";
import { isOpenGroup, parseAge, sexIn } from "../../readers/formats/words.js";
import type { CellReader } from "../../readers/persons/cells.js";
import { ColumnQuestion } from "../../readers/persons/column-question.js";
import { InputError, quote, Refusal, withErrorPlace } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { byText, several } from "../../util/text.js";
import type { Experience } from "../cells.js";
import { type CellColumns, type CountedFigure, isAllSexes, isTotalWord, type Key } from "./header.js";
import type { CellFile } from "./open.js";

/** Remarks name no line, since the order of the rows must not change them. */
export type CellRemarks = Pick<Experience, "notes" | "warnings">;

/** What a row says of one sex. */
export interface CellEntry {
  line: number;
  sex: Sex;
  birthYear?: number;
  year?: number;
  /** HMD's mark for the territory before and after a change. */
  territory?: "-" | "+";
  age?: number;
  isOpen?: boolean;
  duration?: number;
  by: string[];
  /** The cells of the columns that are added up. */
  others: string[];
  /** A figure that the file leaves open is missing here. */
  figures: Partial<Record<CountedFigure, number>>;
}

/** Two entries with the same identity are one cell twice. */
export const cellIdentityOf = (entry: CellEntry): string =>
  JSON.stringify([entry.sex, entry.birthYear, entry.year, entry.age, entry.duration, entry.by, entry.others]);

export const entryText = ({ sex, birthYear, year, age }: CellEntry): string =>
  [sex, birthYear && `born ${birthYear}`, year, age !== undefined && `age ${age}`].filter(Boolean).join(", ");

const isSpan = (cell: string): boolean => /\d ?(?:[-–/]|bis|to)\D{0,8}\d|^(?:<|unter|under|bis) ?\d/i.test(cell);

function refuse(cell: string, what: string, example: string): never {
  if (cell === "") throw new Refusal(`the ${what} is missing. Fill it in, or remove the row`);
  if (isSpan(cell))
    throw new Refusal(`the ${what} ${quote(cell)} is a group. Give single ${what}s, as HMD's 1x1 files do`);
  throw new Refusal(`${quote(cell)} is no ${what}. Write it as ${example}`);
}

function yearIn(cell: string, what: string): number {
  // A sheet that is formatted as scientific throughout has its years that way too. A year needs all four digits.
  if (/^\d[.,]\d{3}0*e\+0?3$/i.test(cell)) return yearIn(cell.slice(0, 5), what);
  const [, first, rest] = /^(1(?=[.,' ]?[6-9])|2(?=[.,' ]?[0-2]))[.,' ]?(\d{3})(?:[.,]0+)?$/.exec(cell) ?? [];
  return first ? Number(`${first}${rest}`) : refuse(cell, what, "2015");
}

type Keys = Omit<CellEntry, "line" | "sex" | "by" | "others" | "figures">;

function keysOf(text: (key: Key) => string | undefined): Keys {
  const [age, year, born, duration] = [text("age"), text("year"), text("birth_year"), text("duration")];
  const keys: Keys = {};
  if (age !== undefined) {
    keys.age = parseAge(age) ?? refuse(age, "age", "65");
    keys.isOpen = isOpenGroup(age);
  }
  if (year !== undefined) {
    keys.territory = year.endsWith("+") ? "+" : year.endsWith("-") ? "-" : undefined;
    keys.year = yearIn(keys.territory ? year.slice(0, -1) : year, "year");
  }
  if (born !== undefined) keys.birthYear = yearIn(born, "birth year");
  if (duration)
    keys.duration = /^(\d{1,2}([.,]0+)?|([6-9]|[1-9]\d)\+)$/.test(duration)
      ? Number.parseInt(duration, 10)
      : refuse(duration, "duration", "0 before the annuity starts, then 1 to 6");
  if (keys.year === undefined || keys.birthYear === undefined) return keys;
  const reached = keys.year - keys.birthYear;
  if (reached < 0)
    throw new Refusal(`the birth year ${keys.birthYear} is after the year ${keys.year}. Correct the row`);
  if (keys.age !== undefined && !keys.isOpen && keys.age !== reached && keys.age !== reached - 1)
    throw new Refusal(
      `a life born in ${keys.birthYear} is not ${keys.age} in ${keys.year}. Give the age in completed years`,
    );
  return keys;
}

function figureIn(cell: string, name: string, reader: CellReader): number | undefined {
  if (isMissing(cell)) return undefined;
  const value = Number(reader.amount(cell));
  if (value < 0) throw new Refusal(`${quote(cell)} under ${quote(name)} is negative. Correct the cell`);
  if (unitOfCell(cell) || value > 1e30)
    throw new Refusal(`${quote(cell)} under ${quote(name)} is not a number of years, lives or euros. Correct the cell`);
  return value;
}

/** Whether a row is a footnote or a comment. A row of figures with another delimiter is neither. */
const isText = ({ cells }: Row, { blocks }: CellColumns): boolean =>
  /^#/.test(cells[0] ?? "") ||
  (!cells.some((cell) => /^\d/.test(cell) || /\d[,;| ]+\d+[.,;| ]+\d/.test(cell)) &&
    blocks.every(({ figures }) => [...figures.values()].every((column) => !cells[column])));

const isTotalRow = ({ cells }: Row, { keys }: CellColumns): boolean =>
  [...keys].some(([key, column]) => (key === "sex" ? isAllSexes : isTotalWord)(cells[column] ?? "")) ||
  (cells.some((cell) => /^(total|summe|gesamt)|(total|ergebnis)$/i.test(cell)) &&
    !cells[keys.get("age") ?? keys.get("birth_year") ?? -1]);

function checkRow({ cells }: Row, { heads, by, others, isOwn }: CellColumns): void {
  if (cells.findLastIndex(Boolean) > heads.findLastIndex(Boolean))
    throw new Refusal(
      "the row has more cells than the header. Name every column, and quote numbers that hold the delimiter",
    );
  const total = isOwn ? undefined : [...by, ...others].find((column) => isTotalWord(cells[column] ?? ""));
  if (total !== undefined)
    throw new Refusal(
      `${quote(cells[total] ?? "")} under ${quote(heads[total] ?? "")} looks like a total, which would count twice. Remove such rows, or rename the value`,
    );
}

export function entriesOf(source: CellFile, sex: Sex | undefined, { notes }: CellRemarks): CellEntry[] {
  const { layout, place, reader } = source;
  const { keys, blocks, heads } = layout;
  if (!sex && !keys.has("sex") && !blocks[0]?.sex)
    throw new ColumnQuestion(
      place(source.headerLine),
      `no column gives the sex. Add one, or give ${optionName("sex", "male")}, female or unisex.`,
    );
  const figured = source.rows.filter((row) => !isText(row, layout));
  const rows = figured.filter((row) => !isTotalRow(row, layout));
  if (rows.length === 0)
    throw new InputError(
      source.file,
      "there are only totals or text. Give single ages, and write unisex for both sexes together.",
    );
  if (figured.length < source.rows.length)
    notes.push(`Not counted: ${several(source.rows.length - figured.length, "line")} of text.`);
  if (rows.length < figured.length)
    notes.push(`Not counted: ${several(figured.length - rows.length, "row")} of totals.`);
  for (const column of layout.totals) notes.push(`Not counted: the column ${quote(heads[column] ?? "")}.`);

  const entriesIn = (row: Row): CellEntry[] => {
    checkRow(row, layout);
    if (row.unmapped) throw new InputError("", `${row.unmapped.head}: ${row.unmapped.problem}`);
    const cell = (column: number): string => row.cells[column] ?? "";
    const text = (key: Key): string | undefined => (keys.has(key) ? cell(keys.get(key) ?? -1) : undefined);
    const { birthYear, year, territory, age, isOpen, duration } = keysOf(text);
    const [by, others] = [layout.by.map(cell), layout.others.map(cell)];
    const named = text("sex");
    const ofRow = named === undefined ? sex : sexIn(reader.sex(named));
    return blocks.map((block) => {
      const figures: CellEntry["figures"] = {};
      for (const [figure, column] of block.figures)
        figures[figure] = figureIn(cell(column), heads[column] ?? "", reader);
      const own =
        block.sex ??
        ofRow ??
        refuse(named ?? "", "sex", `male or female, or explain it with ${optionName("sexCodes")}`);
      return { line: row.line, sex: own, birthYear, year, territory, age, isOpen, duration, by, others, figures };
    });
  };
  const entries = rows.flatMap((row) => withErrorPlace(place(row.line), () => entriesIn(row)));
  return withoutRepeats(source, onNewTerritory(entries, notes));
}

/** HMD gives a year twice where a border moved on 1 January. The year was lived within the new one. */
function onNewTerritory(entries: CellEntry[], notes: string[]): CellEntry[] {
  const changed = new Set(entries.filter(({ territory }) => territory === "+").map(({ year }) => year));
  const isOld = ({ year, territory }: CellEntry): boolean => territory === "-" && changed.has(year);
  for (const year of [...new Set(entries.filter(isOld).map((entry) => entry.year))].sort())
    notes.push(`Not counted: ${year}-, the territory before its change. ${year}+ is taken as ${year}.`);
  return entries.filter((entry) => !isOld(entry));
}

/** Refuses a repeated cell, and puts the entries in a fixed order, so that the order of the rows cannot change a sum's last bit. */
function withoutRepeats({ place }: CellFile, entries: CellEntry[]): CellEntry[] {
  const seen = new Map<string, CellEntry>();
  for (const entry of entries) {
    const identity = cellIdentityOf(entry);
    const first = seen.get(identity);
    if (first) {
      const remedy = "Remove one, or add a column that tells them apart";
      throw new InputError(
        place(entry.line),
        `this cell (${entryText(entry)}) is in line ${first.line} too. ${remedy}.`,
      );
    }
    seen.set(identity, entry);
  }
  return [...seen].sort(([a], [b]) => byText(a, b)).map(([, entry]) => entry);
}
