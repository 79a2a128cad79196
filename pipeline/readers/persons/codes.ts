// What a file of persons may write in code: sexes as numbers, and dates with slashes.
import type { Sex } from "../../model/manifest.js";
import { checkChoice, InputError, quote } from "../../util/errors.js";
import { DATE_ORDERS, type DateOrder, slashedAsIso } from "../formats/dates.js";
import { type Row, tidy } from "../formats/delimited.js";
import { lineOf } from "../formats/files.js";
import { sexIn } from "../formats/words.js";
import { dateOrderOf } from "./date-order.js";
import type { RowStream } from "./stream.js";

export interface PersonOptions {
  /** What each code in a column of sexes means: "1=male,2=female", or the same as an object. */
  sexCodes?: string | Record<string, Sex>;
  /** Needed where no date of the file decides. */
  dateOrder?: DateOrder;
}

export interface PersonDecoder {
  /** Call this with each batch of rows below the header, before `decoded`. It refuses where the user must be asked. */
  settle(batch: readonly Row[]): Promise<void>;
  /** A row's cells with sexes as words and slashed dates in ISO form. What is neither stays as it is. */
  decoded(cells: readonly string[]): readonly string[];
}

/** "01", "1" and "1,0" are one code. */
const codeOf = (cell: string): string =>
  tidy(cell)
    .toLowerCase()
    .replace(/^0*(\d+)(?:[.,]0+)?$/, "$1");

function sexesByCode(given: NonNullable<PersonOptions["sexCodes"]>): Map<string, Sex> {
  const pairs = typeof given === "string" ? given.split(/[,;]/) : Object.entries(given).map((pair) => pair.join("="));
  const sexes = new Map<string, Sex>();
  for (const pair of pairs.length > 0 ? pairs : [""]) {
    const [code = "", word = "", ...more] = pair.split("=").map(codeOf);
    const sex = sexIn(word);
    if (!code || !sex || more.length > 0)
      throw new InputError("--sex-codes", `${quote(pair)} is not CODE=SEX. Write it as 1=male,2=female.`);
    if (sexes.has(code)) throw new InputError("--sex-codes", `the code ${quote(code)} is given twice. Keep one.`);
    sexes.set(code, sex);
  }
  return sexes;
}

/** A stray number among words is only a fault of its row. */
function refuseCodedSexes({ file, sheet }: RowStream, rows: readonly Row[], column: number): void {
  const codeIn = ({ cells }: Row): string => codeOf(cells[column] ?? "");
  const coded = rows.filter((row) => /^\d+$/.test(codeIn(row)));
  if (!coded[0] || 2 * coded.length <= rows.filter(codeIn).length) return;
  const codes = [...new Set(coded.map(codeIn))].sort().slice(0, 5).join(", ");
  throw new InputError(
    lineOf(file, coded[0].line, sheet),
    `the sex is given as a number (${codes}), and such codes differ. Say which is which, as in --sex-codes 1=male,2=female.`,
  );
}

/** `columns` has the positions of the file's columns of sexes and of dates. */
export function personDecoder(
  stream: RowStream,
  columns: { sexes: readonly number[]; dates: readonly number[] },
  { sexCodes, dateOrder }: PersonOptions,
): PersonDecoder {
  checkChoice("dateOrder", dateOrder, DATE_ORDERS);
  const sexes = sexCodes === undefined || sexCodes === null ? undefined : sexesByCode(sexCodes);
  let isFirstBatch = true;
  let order: DateOrder | undefined;
  return {
    async settle(batch) {
      if (isFirstBatch && !sexes) for (const column of columns.sexes) refuseCodedSexes(stream, batch, column);
      isFirstBatch &&= batch.length === 0;
      if (!order && batch.some(({ cells }) => columns.dates.some((column) => cells[column]?.includes("/"))))
        order = await dateOrderOf(stream, columns.dates, dateOrder);
    },
    decoded(cells) {
      if (!sexes && !order) return cells;
      return cells.map((cell, column) => {
        if (sexes && columns.sexes.includes(column)) return sexes.get(codeOf(cell)) ?? cell;
        return (order && columns.dates.includes(column) && slashedAsIso(tidy(cell), order)) || cell;
      });
    },
  };
}
