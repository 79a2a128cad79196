// One row of a contracts file: its values, its deviation, or why it has none.

import { abs, type Fixed, fixed, formatExact, ONE, placesOf, round, tenTo } from "../actuarial/fixed.js";
import { FieldError, refuseField } from "../pricing/cells.js";
import { type Appraisal, appraise, type Setting } from "../pricing/evaluate.js";
import type { ContractField, ContractFields } from "../pricing/fields.js";
import { MONEY_PLACES, VALUE_PLACES } from "../pricing/value.js";
import { type Row, tidy } from "../readers/formats/delimited.js";
import { isNoValue } from "../readers/formats/numbers.js";
import { snakeCase } from "../readers/persons/header.js";
import { InputError, quote, Refusal } from "../util/errors.js";
import { at } from "../util/lists.js";
import { checkRow, eachPayment, fieldsIn } from "./cells.js";
import type { Plan } from "./plan.js";
import type { PlannedTariff } from "./tariffs/plan.js";
import { addNoTopUp, blamingTariff, unknownTariff } from "./tariffs/table.js";

export interface ValuedRow extends Appraisal, Pick<Row, "line" | "cells" | "written"> {
  fields: ContractFields;
  tariff?: PlannedTariff;
  /** The run's setting, with the reference of the row's tariff. */
  setting: Setting;
}

export interface BadRow extends Pick<Row, "line" | "cells"> {
  message: string;
  /** `cells` are as they were written, and these as a mapping converted them. */
  read?: string[];
}

function hasCell({ columns }: Plan, cells: readonly string[], field: ContractField): boolean {
  const column = columns.get(field);
  const cell = column === undefined ? "" : tidy(cells[column] ?? "");
  return cell !== "" && !isNoValue(cell);
}

/** A contract's values on its tariff's reference, with a top-up of 0 where only other tariffs have one. */
export function appraiseRow(plan: Plan, fields: ContractFields, setting: Setting): Appraisal {
  const appraisal = appraise(plan.store, fields, setting);
  if (plan.hasTopUp && !setting.reference) addNoTopUp(appraisal.values, true);
  return appraisal;
}

export function tariffOfRow({ tariffs, names }: Plan, cells: readonly string[]): PlannedTariff | undefined {
  const name = tariffs?.nameIn(cells);
  if (!tariffs || !name) return undefined;
  const tariff = tariffs.byName.get(name);
  if (!tariff) throw new InputError(names[tariffs.column ?? -1] ?? "tariff", unknownTariff(tariffs.table, name));
  if (tariff.fault) throw tariff.fault;
  return tariff;
}

function valueWith(plan: Plan, row: Row, tariff?: PlannedTariff): ValuedRow {
  const { cells, line } = row;
  const { defaults, setting } = tariff ?? plan;
  const fields = fieldsIn(plan, cells, defaults);
  // A value for an amount of 1 must not be added to amounts of money.
  if (plan.inMoney && plan.money.every((field) => fields[field] === undefined))
    refuseField(
      at(plan.money, 0),
      `the cell is empty. Fill in ${plan.money.length > 1 ? "one of the amounts" : "the amount"}.`,
    );
  if (hasCell(plan, cells, "payment") ? plan.readings.has("yearlyPayment") : tariff?.isYearly)
    fields.payment = eachPayment(fields);
  const { values, policy, reserveOn } = appraiseRow(plan, fields, setting);
  return { line, cells, written: row.written, fields, tariff, setting, values, policy, reserveOn };
}

export function valueRow(plan: Plan, row: Row): ValuedRow {
  checkRow(row, plan.names);
  const tariff = tariffOfRow(plan, row.cells);
  try {
    return valueWith(plan, row, tariff);
  } catch (error) {
    const isOwn = error instanceof FieldError && hasCell(plan, row.cells, error.place as ContractField);
    throw plan.tariffs && tariff && !isOwn ? blamingTariff(error, plan.tariffs.table, tariff) : error;
  }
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
