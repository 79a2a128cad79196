// From the cells of a row to the fields of a contract, in a file of contracts or of tariffs.

import { format, placesOf } from "../actuarial/fixed.js";
import { amountOf, FieldError, type FieldValue, frequencyOf } from "../pricing/cells.js";
import type { ContractField, ContractFields } from "../pricing/fields.js";
import { isSentinelDate } from "../readers/formats/dates.js";
import { type Row, tidy } from "../readers/formats/delimited.js";
import { isNoValue } from "../readers/formats/numbers.js";
import { type CellReader, cellReader } from "../readers/persons/cells.js";
import type { CellType } from "../readers/persons/fields.js";
import type { MappedOptions } from "../readers/persons/mapping.js";
import { fitsHeader, type RowStream } from "../readers/persons/stream.js";
import { InputError, Refusal } from "../util/errors.js";
import { cellTypeOf } from "./columns.js";
import { holdsPercent } from "./implied.js";
import { fieldUnitOf } from "./meanings.js";

export interface CellPlan {
  /** The field and the type of each column that is read. */
  typed: { field: ContractField; column: number; type: CellType }[];
  /** The columns of shares that are written in percent, without the sign. */
  inPercent: Set<number>;
  reader: CellReader;
}

/** `own` is a further column of amounts. */
export async function cellPlanOf(
  stream: RowStream,
  columns: ReadonlyMap<ContractField, number>,
  options: MappedOptions,
  own?: number,
): Promise<CellPlan> {
  const typed = [...columns].map(([field, column]) => ({ field, column, type: cellTypeOf(field) }));
  const types = new Map(typed.map(({ column, type }) => [column, type]));
  if (own !== undefined) types.set(own, "amount");
  const reader = cellReader(stream, [...types], options);
  await reader.settle(stream.sample);
  const inPercent = new Set<number>();
  for (const [field, column] of columns) {
    const { unit, codes } = options.mappingRun?.named.get(field) ?? {};
    if (fieldUnitOf(field) === "fraction" && !unit && !codes && (await holdsPercent(stream, column)))
      inPercent.add(column);
  }
  return { typed, inPercent, reader };
}

export function checkRow(row: Row, names: readonly string[]): void {
  if (row.isMisquoted) throw new InputError("", "a quotation mark is not closed, or text follows it. Mend the row.");
  if (!fitsHeader(row, names))
    throw new InputError("", `the row has ${row.cells.length} cells, and the header ${names.length}. Mend the row.`);
  if (row.unmapped) throw new InputError(row.unmapped.head, row.unmapped.problem);
}

/** The most places that an amount may have. A year's payments then differ from the given sum by far less than a cent. */
const AMOUNT_PLACES: number = 20;

export function eachPayment({ payment, paymentsPerYear }: ContractFields): string {
  const yearly = amountOf(payment, "payment") ?? 0n;
  return format(yearly / BigInt(frequencyOf(paymentsPerYear, "paymentsPerYear")), AMOUNT_PLACES);
}

export const isZero = (cell: FieldValue): boolean => typeof cell === "string" && /^0+([.,]0*)?$/.test(cell);
/** A database writes 0 where a contract has no such term. */
const NONE_IF_ZERO: ContractField[] = ["term", "endAge", "premiumsPerYear"];

/** A fourth place tells `amountOf` that 1.234 does not mean thousands. */
const unambiguous = (amount: string): string => (placesOf(amount) === 3 ? `${amount}0` : amount);

/** A row's fields. An empty cell leaves its field to the defaults. */
export function fieldsIn(
  { typed, inPercent, reader }: CellPlan,
  cells: readonly string[],
  defaults: ContractFields,
): ContractFields {
  const fields = { ...defaults };
  for (const { field, column, type } of typed) {
    const cell = tidy(cells[column] ?? "");
    if (cell === "" || isNoValue(cell) || (type === "date" && isSentinelDate(cell))) continue;
    if (cell[0] === "0" && NONE_IF_ZERO.includes(field) && isZero(cell)) {
      fields[field] = undefined;
      continue;
    }
    const text = inPercent.has(column) && /\d$/.test(cell) ? `${cell}%` : cell;
    try {
      fields[field] = type === "amount" ? unambiguous(reader.amount(text)) : reader[type](text);
    } catch (error) {
      throw error instanceof Refusal ? new FieldError(field, `${error.message}.`) : error;
    }
  }
  if (fields.payment !== undefined && isZero(fields.sum)) fields.sum = undefined;
  return fields;
}
