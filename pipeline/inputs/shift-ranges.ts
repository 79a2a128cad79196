// A file of age shifts, as a list of birth years or as ranges. The cells tell years from shifts, and the heads the sex.
import type { Sex } from "../model/manifest.js";
import { type Row, widthOf } from "../readers/formats/delimited.js";
import { lineOf } from "../readers/formats/files.js";
import { fold, isSexHeader, sexIn, sexInitialIn } from "../readers/formats/words.js";
import { InputError, quote } from "../util/errors.js";
import { range } from "../util/lists.js";
import type { PlacedFigure } from "./witness.js";

/** The years of birth that share a shift. An open end is infinite. */
export interface ShiftRange {
  from: number;
  to: number;
  shift: number;
  place: string;
  written: PlacedFigure;
}

/** Each Y stands for a year. */
const SPELLINGS: [RegExp, (first: number, last: number) => [number, number]][] = [
  [/^((von|ab|from)?Y(-|bis|to|\.+|…|\/)?)?Y$/, (first, last) => [first, last]],
  [
    /^((bis|to|upto|until|<=|≤|-|\.+|…)+Y|Y(und|u\.|oder|and|or)(fruher|alter|davor|earlier|before))$/,
    (year) => [-Infinity, year],
  ],
  [/^(vor|before|<)Y$/, (year) => [-Infinity, year - 1]],
  [
    /^((ab|von|from|>=|≥)Y-?|Y(\+|-|ff\.?|\.{2,}|…|(und|u\.|oder|and|or)(spater|junger|danach|later|after)))$/,
    (year) => [year, Infinity],
  ],
  [/^(nach|after|>)Y$/, (year) => [year + 1, Infinity]],
];

const plain = (cell: string): string => fold(cell).replace(/[‐-―−]/g, "-");

function yearsIn(cell: string): [number, number] | undefined {
  const years = (cell.match(/\d{4}/g) ?? []).map(Number);
  const form = plain(cell).replace(/\d{4}/g, "Y").replace(/\s/g, "");
  return SPELLINGS.find(([pattern]) => pattern.test(form))?.[1](Number(years[0]), Number(years.at(-1)));
}

function yearsShifted(cell: string): number | undefined {
  const [, digits] =
    /^(?:(?:±|\+\/-)(?=0+$))?([+-]?\d{1,2})(?:[.,]0+)?(?:jahre?|years?)?$/.exec(plain(cell).replace(/\s/g, "")) ?? [];
  return digits === undefined ? undefined : Number(digits) || 0;
}

const isYears = (cell: string): boolean => yearsIn(cell) !== undefined;
const isShift = (cell: string): boolean => yearsShifted(cell) !== undefined;
const isBlank = (cell: string): boolean => /^[-.…]*$/.test(plain(cell));

/** One column, or for years also two: from and to. */
interface ShiftColumns {
  columns: number[];
  sex?: Sex;
}

/** A head also stands over the empty cells to its right, as a merged cell does. The lowest head counts. */
const sexAbove = (heads: readonly Row[], column: number): Sex | undefined =>
  heads
    .map(({ cells }) => cells.slice(0, column + 1).findLast(Boolean) ?? "")
    .map((head) => sexIn(head) ?? (head.length < 20 ? sexInitialIn(head).sex : undefined))
    .findLast(Boolean);

function columnsFor(sex: Sex, heads: readonly Row[], rows: readonly Row[]): [ShiftColumns, ShiftColumns] | undefined {
  // A release carries its shifts under these heads. In such a file any other column is ignored.
  const names = heads.at(-1)?.cells.map(fold) ?? [];
  const named = (...wanted: string[]): ShiftColumns => ({
    columns: wanted.map((name) => names.indexOf(name)).filter((c) => c >= 0),
    sex,
  });
  if (names.includes("birth_year") && names.includes(sex)) return [named("birth_year", "last_year"), named(sex)];

  const years: ShiftColumns[] = [];
  const shifts: ShiftColumns[] = [];
  let open: ShiftColumns | undefined;
  for (const column of range(0, widthOf(rows) - 1)) {
    const found = { columns: [column], sex: sexAbove(heads, column) };
    const has = (test: (cell: string) => boolean): boolean => rows.some(({ cells }) => test(cells[column] ?? ""));
    if (has(isYears)) {
      if (open?.columns.length === 1 && open.sex === found.sex) open.columns.push(column);
      else {
        open = found;
        years.push(found);
      }
    } else if (has(isShift)) {
      shifts.push(found);
      open = undefined;
    }
  }
  // A lone column serves every sex where the other kind has one for each.
  const choose = (own: ShiftColumns[], others: ShiftColumns[]): ShiftColumns[] =>
    own.filter((each) => each.sex === sex || (own.length === 1 && (!each.sex || others.length > 1)));
  const [[ofYears, ...moreYears], [ofShifts, ...moreShifts]] = [choose(years, shifts), choose(shifts, years)];
  return ofYears && ofShifts && moreYears.length + moreShifts.length === 0 ? [ofYears, ofShifts] : undefined;
}

/** Two cells are read as one. Beside an empty cell, a year is an open range. */
function yearsText([from = "", to]: readonly string[]): string {
  if (to === undefined) return from;
  if (isBlank(from)) return /^\d+$/.test(to) ? `bis ${to}` : to;
  if (isBlank(to)) return /^\d+$/.test(from) ? `ab ${from}` : from;
  return `${from} ${to}`;
}

function checkOrder(ranges: ShiftRange[], sex: Sex): ShiftRange[] {
  ranges.sort((a, b) => a.from - b.from || 0);
  for (const [n, { from, place }] of ranges.entries()) {
    const next = (ranges[n - 1]?.to ?? from - 1) + 1;
    if (n === 0 || from === next) continue;
    const problem =
      from > next
        ? `birth year ${next} has no shift for ${sex}`
        : `these years overlap with those in ${ranges[n - 1]?.place}`;
    throw new InputError(
      place,
      `${problem}. Give each year one shift, and leave only the first and the last range open.`,
    );
  }
  return ranges;
}

/** One sex's ranges, ascending and without a gap. `namesSex` is false if the file is the same for every sex. */
export function shiftRangesOf(
  file: string,
  filled: readonly Row[],
  sex: Sex,
): { ranges: ShiftRange[]; namesSex: boolean; heads: string[] } {
  const start = filled.findIndex(
    ({ cells }) => cells.filter(Boolean).length > 1 && cells.some((cell) => isYears(cell) || isShift(cell)),
  );
  const [heads, rows] = start < 0 ? [filled, []] : [filled.slice(0, start), filled.slice(start)];
  const lacking = new InputError(
    lineOf(file, heads.at(-1)?.line ?? 1),
    `it is not clear which years of birth and shifts are for ${sex}. Use the header birth_year,${sex} above rows such as 1930-1934,2.`,
  );
  const [years, shifts] = columnsFor(sex, heads, rows) ?? [];
  if (!years || !shifts) throw lacking;
  const sexColumn = heads.at(-1)?.cells.findIndex(isSexHeader) ?? -1;
  const width = widthOf(heads);
  const ranges = rows.flatMap(({ line, cells }): ShiftRange[] => {
    const place = lineOf(file, line);
    const refuse = (cell: string, what: string): never => {
      throw new InputError(place, `${quote(cell)} is not ${what}. Correct it.`);
    };
    if (heads.length > 0 && cells.slice(width).some(Boolean))
      throw new InputError(place, "this row is longer than the header. Mend the row.");
    const sexCell = cells[sexColumn] ?? "";
    if (sexColumn >= 0 && (sexIn(sexCell) ?? refuse(sexCell, "a sex")) !== sex) return [];
    const [text = "", shiftText = ""] = [years, shifts].map(({ columns }) =>
      yearsText(columns.map((c) => cells[c] ?? "")),
    );
    // Where the sexes share a column, a row may be for one of them. A year that is lost so shows as a gap.
    if (isBlank(text) && (shiftText === "" || cells.some(isYears))) return [];
    const [from, to] =
      yearsIn(text) ?? refuse(text, 'a year of birth or a range, such as 1930-1934, "bis 1910" or "ab 2000"');
    if (from > to) refuse(text, "a range from an earlier year to a later one");
    if (shiftText === "" && cells.some(isShift)) return [];
    const [first = 0, last] = years.columns;
    const written: PlacedFigure = {
      age: years.columns
        .map((c) => cells[c] ?? "")
        .join(" ")
        .trim(),
      value: shiftText,
      cell: [line, shifts.columns[0] ?? 0],
      ageCell: [line, first],
      untilCell: last === undefined ? undefined : [line, last],
    };
    return [
      { from, to, written, shift: yearsShifted(shiftText) ?? refuse(shiftText, "a shift in whole years"), place },
    ];
  });
  if (ranges.length === 0) throw lacking;
  const above = heads.flatMap(({ cells }) => cells[shifts.columns[0] ?? 0] || []);
  return {
    ranges: checkOrder(ranges, sex),
    heads: above,
    namesSex: sexColumn >= 0 || Boolean(years.sex ?? shifts.sex),
  };
}
