// One row of a contracts file: its values, its deviation, or why it has none.

import { abs, type Fixed, fixed, format, formatExact, ONE, placesOf, round, tenTo } from "../actuarial/fixed.js";
import { amountOf, FieldError, type FieldValue, frequencyOf, refuseField } from "../pricing/cells.js";
import { type Appraisal, appraise } from "../pricing/evaluate.js";
import type { ContractField, ContractFields } from "../pricing/fields.js";
import { MONEY_PLACES, VALUE_PLACES } from "../pricing/value.js";
import { isSentinelDate } from "../readers/formats/dates.js";
import { type Row, tidy } from "../readers/formats/delimited.js";
import { isNoValue } from "../readers/formats/numbers.js";
import { snakeCase } from "../readers/persons/header.js";
import { fitsHeader } from "../readers/persons/stream.js";
import { InputError, quote, Refusal } from "../util/errors.js";
import { at } from "../util/lists.js";
import type { Plan } from "./plan.js";

export interface ValuedRow extends Appraisal, Pick<Row, "line" | "cells" | "written"> {
  fields: ContractFields;
}

export interface BadRow extends Pick<Row, "line" | "cells"> {
  message: string;
}

/** The most places that an amount may have. A year's payments then differ from the given sum by far less than a cent. */
const AMOUNT_PLACES: number = 20;

function eachPayment({ payment, paymentsPerYear }: ContractFields): string {
  const yearly = amountOf(payment, "payment") ?? 0n;
  return format(yearly / BigInt(frequencyOf(paymentsPerYear, "paymentsPerYear")), AMOUNT_PLACES);
}

export const isZero = (cell: FieldValue): boolean => typeof cell === "string" && /^0+([.,]0*)?$/.test(cell);
/** A database writes 0 where a contract has no such term. */
const NONE_IF_ZERO: ContractField[] = ["term", "endAge", "premiumsPerYear"];

/** A row's fields. An empty cell leaves its field to the defaults. */
function fieldsIn({ typed, inPercent, reader, defaults }: Plan, cells: readonly string[]): ContractFields {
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
      // A fourth place tells `amountOf` that 1.234 does not mean thousands.
      fields[field] = type === "amount" ? reader.amount(text).replace(/\.\d{3}$/, "$&0") : reader[type](text);
    } catch (error) {
      throw error instanceof Refusal ? new FieldError(field, `${error.message}.`) : error;
    }
  }
  if (fields.payment !== undefined && isZero(fields.sum)) fields.sum = undefined;
  return fields;
}

export function valueRow(plan: Plan, row: Row): ValuedRow {
  const { cells, line, isMisquoted } = row;
  if (isMisquoted) throw new InputError("", "a quotation mark is not closed, or text follows it. Mend the row.");
  if (!fitsHeader(row, plan.names)) {
    throw new InputError("", `the row has ${cells.length} cells, and the header ${plan.names.length}. Mend the row.`);
  }
  if (row.unmapped) throw new InputError(row.unmapped.head, row.unmapped.problem);
  const fields = fieldsIn(plan, cells);
  // A value for an amount of 1 must not be added to amounts of money.
  if (plan.inMoney && plan.money.every((field) => fields[field] === undefined))
    refuseField(
      at(plan.money, 0),
      `the cell is empty. Fill in ${plan.money.length > 1 ? "one of the amounts" : "the amount"}.`,
    );
  if (plan.readings.has("yearlyPayment") && tidy(cells[plan.columns.get("payment") ?? -1] ?? ""))
    fields.payment = eachPayment(fields);
  const { values, policy, reserveOn } = appraise(plan.store, fields, plan.setting);
  return { line, cells, written: row.written, fields, values, policy, reserveOn };
}

/** The user's own result less the computed one, and whether that is too much. */
export function deviationOf(
  plan: Plan,
  { cells }: Row,
  computed: string | undefined,
  tolerance?: Fixed,
): [string, boolean] {
  const cell = cells[plan.own ?? 0]?.trim() ?? "";
  if (!cell || computed === undefined) return ["", Boolean(cell) !== (computed !== undefined)];
  try {
    const given = plan.reader.amount(cell);
    const deviation = fixed(given) - fixed(computed);
    // A spreadsheet drops trailing zeros, so a short number does not buy a wide tolerance.
    const limit = tolerance ?? ONE / tenTo(Math.max(placesOf(given), MONEY_PLACES)) / 2n;
    return [formatExact(round(deviation, VALUE_PLACES), placesOf(computed)), abs(deviation) > limit];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new InputError(`column ${quote(at(plan.names, plan.own ?? 0))}`, `${error.message}.`);
  }
}

export function messageOf(plan: Plan, error: unknown): string {
  if (!(error instanceof InputError)) throw error;
  if (!(error instanceof FieldError)) return error.message;
  return `${plan.names[plan.columns.get(error.place as ContractField) ?? -1] ?? snakeCase(error.place)}: ${error.problem}`;
}
