// Sexes that a file of persons writes as codes.

import type { Sex } from "../../model/manifest.js";
import { InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import type { DateOrder } from "../formats/dates.js";
import { tidy } from "../formats/delimited.js";
import { sexIn } from "../formats/words.js";
import { ColumnQuestion } from "./column-question.js";
import type { RowSource } from "./stream.js";

export interface PersonOptions {
  /** What each code in a column of sexes means: "1=male,2=female", or the same as an object. */
  sexCodes?: string | Record<string, Sex>;
  /** Needed where no date of the file decides. */
  dateOrder?: DateOrder;
}

/** "01", "1" and "1,0" are one code. */
export const codeOf = (cell: string): string =>
  tidy(cell)
    .toLowerCase()
    .replace(/^0*(\d+)(?:[.,]0+)?$/, "$1");

export function sexesByCode(given: NonNullable<PersonOptions["sexCodes"]>): Map<string, Sex> {
  const pairs = typeof given === "string" ? given.split(/[,;]/) : Object.entries(given).map((pair) => pair.join("="));
  const sexes = new Map<string, Sex>();
  for (const pair of pairs.length > 0 ? pairs : [""]) {
    const [code = "", word = "", ...more] = pair.split("=").map(codeOf);
    const sex = sexIn(word);
    if (!code || !sex || more.length > 0)
      throw new InputError(optionName("sexCodes"), `${quote(pair)} is not CODE=SEX. Write it as 1=male,2=female.`);
    if (sexes.has(code))
      throw new InputError(optionName("sexCodes"), `the code ${quote(code)} is given twice. Keep one.`);
    sexes.set(code, sex);
  }
  return sexes;
}

/** Refuses a column that mostly holds numbers. A stray number among words is only a fault of its row. */
export async function refuseCodedSexes(source: RowSource, column: number, head?: string): Promise<void> {
  const codes = new Set<string>();
  let [surplusOfNumbers, firstLine] = [0, 0];
  for await (const rows of source.rows())
    for (const { cells, line } of rows) {
      const code = codeOf(cells[column] ?? "");
      const isNumber = /^\d+$/.test(code);
      if (code) surplusOfNumbers += isNumber ? 1 : -1;
      if (isNumber) firstLine ||= line;
      if (isNumber && codes.size < 5) codes.add(code);
    }
  if (surplusOfNumbers <= 0) return;
  const remedy = `Say which is which, as in ${optionName("sexCodes", "1=male,2=female")}.`;
  const problem = `the sex is given as a number (${[...codes].sort().join(", ")}), and such codes differ.`;
  throw new ColumnQuestion(source.place(firstLine), `${problem} ${remedy}`, head === undefined ? [] : [{ head }]);
}
