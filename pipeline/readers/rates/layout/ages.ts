// Which columns of a grid hold the ages, and which rows hold data.

import { InputError, quote } from "../../../util/errors.js";
import { at } from "../../../util/lists.js";
import { optionName } from "../../../util/option-names.js";
import type { Row } from "../../formats/delimited.js";
import { looksNumeric } from "../../formats/numbers.js";
import { ABRIDGED, fold, isPeriod, isTotal } from "../../formats/words.js";
import { letterOf } from "../headers.js";
import { durationIn, headsAges, isEntryAgeHead } from "./heads.js";
import { agesIn, cellOf, filledCells, hasAge, runByOne } from "./rows.js";

export interface AgeColumns {
  ageColumns: number[];
  /** `headerRow` is −1 where the ages have no head. */
  headerRow: number;
}

/** A column without a head holds ages too if they go on where those of the block before it stop. */
function withLaterBlocks(rows: readonly Row[], columns: readonly number[], found: AgeColumns): AgeColumns {
  const { headerRow } = found;
  const body = rows.slice(headerRow + 1);
  const ageColumns: number[] = [];
  for (const c of columns) {
    const before = ageColumns.at(-1);
    const goesOn = (): boolean => {
      if (before === undefined || before === c - 1 || rows[headerRow]?.cells[c]) return false;
      if (!body.some((row) => looksNumeric(cellOf(row, c + 1)))) return false;
      const ages = agesIn(body, c);
      const isRun = ages.every((age, n) => age === at(ages, 0) + n);
      return isRun && ages[0] === (agesIn(body, before).at(-1) ?? Number.NaN) + 1;
    };
    if (found.ageColumns.includes(c) || goesOn()) ageColumns.push(c);
  }
  return { ageColumns, headerRow };
}

/** "Eintrittsalter; 60" among a sheet's settings heads nothing: a lone number stands beside it, and no age below it. */
function isSetting(rows: readonly Row[], r: number, c: number): boolean {
  const [row, next] = [at(rows, r), rows[r + 1]];
  return filledCells(row).length === 2 && looksNumeric(cellOf(row, c + 1)) && !(next && hasAge(next, [c]));
}

function headedAges(rows: readonly Row[], columns: readonly number[], choice?: string): AgeColumns | undefined {
  const ageColumns: number[] = [];
  let headerRow = -1;
  for (const c of columns) {
    // To the right of the attained age, an age at entry is a mere remark, unless a select table follows it.
    const isEntry = (row: Row): boolean =>
      isEntryAgeHead(cellOf(row, c)) && (ageColumns.length === 0 || durationIn(cellOf(row, c + 1)) !== undefined);
    const isHeader = (row: Row): boolean =>
      /^[^\d]/.test(cellOf(row, c)) && (headsAges(cellOf(row, c)) || isEntry(row));
    const r = rows.findIndex((row, n) =>
      choice ? fold(cellOf(row, c)) === fold(choice) : isHeader(row) && !isSetting(rows, n, c),
    );
    if (r < 0 || !rows.slice(r + 1).some((row) => hasAge(row, [c]))) continue;
    if (ageColumns.push(c) === 1) headerRow = r;
  }
  const [names, first] = [rows[headerRow], ageColumns[0]];
  if (!names || first === undefined) return undefined;
  // Ages that stand before the years of a select table are those at entry, whatever their head.
  const entry = columns.find(
    (c) => c < first - 1 && durationIn(cellOf(names, c + 1)) && runByOne(agesIn(rows.slice(headerRow + 1), c)),
  );
  return { ageColumns: entry === undefined ? ageColumns : [entry, ...ageColumns], headerRow };
}

/** The columns of ages, or the refusal that says how to name them. */
export function findAges(
  place: string,
  rows: readonly Row[],
  columns: readonly number[],
  choice?: string,
): AgeColumns | InputError {
  const headed = headedAges(rows, columns, choice);
  if (headed) return withLaterBlocks(rows, columns, headed);

  const found = columns.filter((c) => (choice ? letterOf(c) === choice : runByOne(agesIn(rows, c))));
  const [column] = found;
  if (column !== undefined) {
    const blocks = withLaterBlocks(rows, columns, { ageColumns: [column], headerRow: -1 });
    const first = rows.findIndex((row) => hasAge(row, [column]));
    const above = rows[first - 1];
    // Numbers under a head that does not name ages may just count the rows.
    const headedOtherwise = above && cellOf(above, column) && filledCells(above).length > 1;
    const isSure = first >= 0 && (choice || !headedOtherwise || /[a-z]/i.test(cellOf(at(rows, first), column)));
    if (isSure && found.every((c) => blocks.ageColumns.includes(c))) return blocks;
  }
  const isGroup = (cell: string): boolean => /^\d{1,3} ?(-|–|bis|to) ?(unter )?\d{1,3}( jahre| years)?$/i.test(cell);
  if (found.length === 0 && columns.some((c) => rows.filter((row) => isGroup(cellOf(row, c))).length > 2))
    return new InputError(place, ABRIDGED);
  const remedy = `Head it "Alter" or "age", or name it with ${optionName("ageColumn")}`;
  const hint = found.length > 0 ? ` ${found.map(letterOf).join(" or ")}` : "";
  const named = choice ? ` named ${quote(choice)}` : "";
  return new InputError(place, `no column of ages${named} was found, and no row. ${remedy}${hint}.`);
}

/** A row of values without a readable age is data too, so that it is refused and not passed over. */
export function dataRowTest(rows: readonly Row[], ageColumns: readonly number[]): (row: Row) => boolean {
  const last = rows.findLastIndex((row) => hasAge(row, ageColumns));
  // What follows the table after an empty row, and starts with a word, is a footer.
  const footer = rows.find((row, r) => r > last && last >= 0 && row.line > at(rows, r - 1).line + 1)?.line ?? Infinity;
  return (row) => {
    if (hasAge(row, ageColumns)) return true;
    // A "#" starts a comment, unless it is a spreadsheet's error.
    if (row.cells.some(isTotal) || /^#(?![A-Z\d/]+[!?]?$)/.test(cellOf(row, 0))) return false;
    if (row.line >= footer && /^(\d\) ?)?[^\d]+$/.test(cellOf(row, 0))) return false;
    const numbers = row.cells.filter((cell, c) => !ageColumns.includes(c) && looksNumeric(cell));
    const isNearAge = ageColumns.some((c) => /\d|^#/.test(cellOf(row, c)) && !isPeriod(cellOf(row, c)));
    return numbers.some((cell) => isNearAge || /[.,e]/i.test(cell));
  };
}
