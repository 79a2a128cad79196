// A study's cells.csv as the portfolio of a margin: its exposure, added up exactly by sex and age.
import { type Fixed, fixed, formatExact } from "../actuarial/fixed.js";
import { type BySex, bySex, forSex, type Sex } from "../model/manifest.js";
import type { AgeColumn } from "../readers/rates/column.js";
import { InputError, quote } from "../util/errors.js";
import { at, range } from "../util/lists.js";
import { csvOfColumns, type KeptSource, namedBySex } from "./carried.js";
import type { Margin } from "./descriptor.js";
import { filesOf, type KeyedRow, locate, readKeyed, type Sources } from "./sources.js";

export interface StudySums {
  /** The sums cover so many years. */
  years: number;
  /** The years lived, or by amounts the years lived times the yearly amount. */
  sums: BySex<AgeColumn>;
  /** By amounts, the years lived times the square of the yearly amount. */
  squares?: BySex<AgeColumn>;
}

/** The columns of cells.csv that give the sums and the squares. */
export const summedColumns = ({ weight }: Margin): [sums: string, squares?: string] =>
  weight === "amount" ? ["exposure_amount", "exposure_amount_squared"] : ["exposure"];

const AS_WRITTEN: string = "Use the file as `study` wrote it.";

/** A source with reading options, or with other heads, is a table of lives by age. */
function studyFileOf(sources: Sources, folder: string, margin: Margin): string | undefined {
  const [source, ...others] = filesOf(margin.portfolio);
  if (!source || others.length > 0 || Object.keys(source).length > 1) return undefined;
  const file = locate(folder, source.file);
  const [header = ""] = sources
    .bytes(file)
    .toString("utf8", 0, 65_536)
    .split(/[\r\n]/);
  const heads: string[] = header.toLowerCase().match(/\w+/g) ?? [];
  const needed = margin.years === undefined ? ["sex", "age", "year", "exposure", "deaths"] : ["sex", "age"];
  return needed.every((head) => heads.includes(head)) ? file : undefined;
}

function cellOf({ place, cells }: KeyedRow, name: string, pattern: RegExp, due: string): string {
  const text = cells[name] ?? "";
  if (pattern.test(text)) return text;
  throw new InputError(place, `${name} is ${quote(text)}, and not ${due}. ${AS_WRITTEN}`);
}

/** A unisex table takes the lives of every sex. */
function summedBySex(file: string, rows: readonly KeyedRow[], name: string, sexes: readonly Sex[]): BySex<AgeColumn> {
  const totals = bySex(sexes, () => new Map<number, Fixed>());
  for (const row of rows) {
    const sex = cellOf(row, "sex", /^(male|female|unisex)$/, "male, female or unisex") as Sex;
    const age = Number(cellOf(row, "age", /^(\d\d?|1[0-4]\d|150)$/, "an age from 0 to 150"));
    const figure = fixed(cellOf(row, name, /^\d{1,30}(\.\d{1,20})?$/, "a number from 0 up with a decimal point"));
    for (const total of new Set([totals[sex], totals.unisex])) total?.set(age, (total.get(age) ?? 0n) + figure);
  }
  return bySex(sexes, (sex) => {
    const total = forSex(totals, sex);
    if (total.size === 0)
      throw new InputError(file, `there are no cells for ${sex}, which the table has. Study those lives too.`);
    const firstAge = Math.min(...total.keys());
    const values = range(firstAge, Math.max(...total.keys())).map((age) => formatExact(total.get(age) ?? 0n));
    return { firstAge, values, end: file };
  });
}

function calendarYearsIn(file: string, rows: readonly KeyedRow[]): number {
  if (rows.every(({ cells }) => !cells.year))
    throw new InputError(file, 'the cells have no years. Add "years" to the margin, to say how many they cover.');
  return new Set(rows.map((row) => cellOf(row, "year", /^\d{4}$/, "a calendar year"))).size;
}

/** Gives nothing where the margin's portfolio is not a study's cells. */
export async function readStudySums(
  sources: Sources,
  folder: string,
  margin: Margin,
  sexes: readonly Sex[],
): Promise<StudySums | undefined> {
  const file = studyFileOf(sources, folder, margin);
  if (file === undefined) return undefined;
  const [ofSums, ofSquares] = summedColumns(margin);
  const { delimiter, rows } = await readKeyed(sources, file, ["sex", "age"]);
  if (delimiter !== ",") throw new InputError(file, `the cells are not separated by commas. ${AS_WRITTEN}`);
  if (ofSquares && at(rows, 0).cells[ofSquares] === undefined)
    throw new InputError(file, 'the cells have no amounts. Study records with an amount, or drop "weight".');
  const lacking = ofSquares && rows.find(({ cells }) => Number(cells[ofSums]) > 0 && Number(cells[ofSquares]) === 0);
  if (lacking) throw new InputError(lacking.place, `the cell has ${ofSums} but no ${ofSquares}. ${AS_WRITTEN}`);
  return {
    years: margin.years ?? calendarYearsIn(file, rows),
    sums: summedBySex(file, rows, ofSums, sexes),
    squares: ofSquares ? summedBySex(file, rows, ofSquares, sexes) : undefined,
  };
}

/** A sum stands in no one cell of the original, so it has no witness. The check adds the cells up again. */
export const keptSums = ({ years, sums, squares = {} }: StudySums): KeptSource => ({
  csv: csvOfColumns([...namedBySex(sums), ...namedBySex(squares, "_squared")]),
  studyYears: years,
  sightings: () => [],
});
