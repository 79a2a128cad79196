// Rows that tell of a death or a cancellation. A contract has no field for that, so it is valued like any other.

import { dayIn, isSentinelDate } from "../readers/formats/dates.js";
import { type Row, tidy } from "../readers/formats/delimited.js";
import { fold } from "../readers/formats/words.js";
import { quote } from "../util/errors.js";
import { at } from "../util/lists.js";

const EXIT_WORD: RegExp =
  /^[\d\W]*(storniert|storno|gek(ü|ue)ndigt|verstorben|erloschen|cancell?ed|lapsed|surrendered|deceased|dead)\W*$/i;
const EXIT_HEAD: RegExp = /storn|kue?ndig|abgang|(todes|sterbe)(dat|tag)|cancel|lapse|surrender|death|died/;

const isDate = (cell: string): boolean => dayIn(cell) !== undefined && !isSentinelDate(cell);

/** Gives a row's warning, if one of these columns has a word for an exit, or the date of one. */
export function exitWarner(
  names: readonly string[],
  columns: readonly number[],
): (row: Pick<Row, "cells">) => string | undefined {
  const dated = columns.filter((column) => EXIT_HEAD.test(fold(at(names, column))));
  return ({ cells }) => {
    const column =
      columns.find((c) => EXIT_WORD.test(cells[c] ?? "")) ?? dated.find((c) => isDate(tidy(cells[c] ?? "")));
    if (column === undefined) return undefined;
    const head = quote(at(names, column));
    return `${head} tells of a death or a cancellation, but the contract is valued. Remove the rows that are no longer in force.`;
  };
}
