// How the cells of a contracts file become a contract's fields.

import { FieldError } from "../pricing/cells.js";
import type { ContractField, ContractFields } from "../pricing/fields.js";
import { DATED_AGES, FIELD_NAMES, specOf } from "../pricing/fields.js";
import { tidy } from "../readers/formats/delimited.js";
import { type DecimalMark, markOf, plainDecimal, unitOfCell } from "../readers/formats/numbers.js";
import { fold } from "../readers/formats/words.js";
import { Refusal } from "../util/errors.js";

const AMOUNTS: Set<ContractField> = new Set(FIELD_NAMES.filter((field) => specOf(field).isDecimal));
export const namesOf = (field: ContractField): string[] => [field.toLowerCase(), ...(specOf(field).otherNames ?? [])];

/** A header without its case, its separators and a unit at its end. */
export const bareName = (header: string): string =>
  fold(header)
    .replace(/[([]?(in )?(%|€|eur)[)\]]?$/, "")
    .replace(/[^a-z0-9]/g, "");

/** The positions of the columns that a file may write in code. */
export function codedColumns(columns: Map<ContractField, number>): { sexes: number[]; dates: number[] } {
  const positions = (...fields: ContractField[]): number[] => fields.flatMap((field) => columns.get(field) ?? []);
  return { sexes: positions("sex", "secondSex"), dates: positions("born", "secondBorn", "date", ...DATED_AGES) };
}

export interface Marks {
  /** The decimal mark that the file's first rows show, and the one that the user gave. */
  shown?: DecimalMark;
  chosen?: DecimalMark;
}

export const withoutCurrency = (cell: string): string => tidy(cell).replace(/^(€|EUR) ?| ?(€|EUR)$/, "");

export function markIn(
  rows: readonly (readonly string[])[],
  columns: Map<ContractField, number>,
): DecimalMark | undefined {
  const numeric = [...AMOUNTS, "interest" as const].flatMap((field) => columns.get(field) ?? []);
  return markOf(rows.flatMap((cells) => numeric.map((c) => withoutCurrency(cells[c] ?? ""))));
}

/** A cell as a plain decimal. It refuses with a Refusal. */
export function decimalIn(cell: string, { shown, chosen }: Marks): string {
  if (/^\d+$/.test(cell) || (chosen !== "comma" && /^\d+\.\d\d$/.test(cell))) return cell;
  const text = withoutCurrency(cell);
  // Where the other rows have decimal commas, "1.000" is a thousand.
  const mark = chosen ?? (/^[1-9]\d*[.,]\d{3}$/.test(text) ? shown : undefined);
  return plainDecimal(text, unitOfCell(text) ?? "probability", shown, mark);
}

/** A row's fields. An empty cell leaves its field to the flags. */
export function fieldsIn(
  cells: readonly string[],
  columns: Map<ContractField, number>,
  defaults: ContractFields,
  marks: Marks,
): ContractFields {
  const fields = { ...defaults };
  for (const [field, c] of columns) {
    const cell = tidy(cells[c] ?? "");
    if (cell === "") continue;
    try {
      // No interest rate is above 1,000, so its comma is never ambiguous.
      fields[field] = AMOUNTS.has(field)
        ? decimalIn(cell, marks).replace(/\.\d{3}$/, "$&0")
        : field === "interest"
          ? cell.replace(",", ".")
          : cell;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new FieldError(field, `${error.message}.`);
    }
  }
  return fields;
}
