// The tariffs of a run, and what each of them gives to its contracts.

import { basename } from "node:path";
import { formatUnits, placesOf } from "../../actuarial/fixed.js";
import { FieldError } from "../../pricing/cells.js";
import type { Evaluation, Setting } from "../../pricing/evaluate.js";
import type { ContractField, ContractFields } from "../../pricing/fields.js";
import type { ValueOptions } from "../../pricing/options.js";
import { settingOf } from "../../pricing/setting.js";
import type { Row } from "../../readers/formats/delimited.js";
import { InputError, quote, suggest } from "../../util/errors.js";
import type { HeaderReading } from "../header.js";

/** A tariff with this reference has no top-up. */
export const NO_REFERENCE: string = "none";

export interface TariffRow extends Pick<Row, "line" | "cells"> {
  name: string;
  /** Only the fields whose cell is filled. A term of 0 is there as undefined, so that no flag takes its place. */
  fields: ContractFields;
  /** True where `payment` is the sum of a year's payments. */
  isYearly: boolean;
  /** The id of a table, or `NO_REFERENCE`. Without it, the run's reference holds. */
  reference?: string;
}

export interface TariffTable extends HeaderReading {
  file: string;
  sheet?: string;
  headerLine: number;
  /** Names a line without the file's folder, since a row's error goes into the result. */
  place(line: number): string;
  names: string[];
  columns: Map<ContractField, number>;
  inPercent: Set<number>;
  rows: Map<string, TariffRow>;
  notes: string[];
}

export const ownReferenceOf = ({ reference }: TariffRow): string | undefined =>
  reference === NO_REFERENCE ? undefined : reference;

export const unknownTariff = ({ file, rows }: TariffTable, name: string): string =>
  `${quote(name)} is no tariff of ${basename(file)}. ${suggest(name, [...rows.keys()])}`;

/** The run has no reference of its own where options such as `reference.basis` only serve the tariffs' references. */
export function runSettingOf(options: ValueOptions, table?: TariffTable): Setting {
  const { table: id, balanceYear, interpolate } = options.reference ?? {};
  const isForTariffs = (id ?? balanceYear ?? interpolate) === undefined;
  const hasOwn = table !== undefined && [...table.rows.values()].some(ownReferenceOf);
  return settingOf(isForTariffs && hasOwn ? { ...options, reference: undefined } : options);
}

/** A tariff's reference replaces the run's. Like any named reference, it has a previous one only if that is named too. */
export function tariffSettingOf(options: ValueOptions, run: Setting, tariff: TariffRow): Setting {
  if (tariff.reference === undefined) return run;
  if (tariff.reference === NO_REFERENCE) return { ...run, reference: undefined };
  const choice = { ...options.reference, table: tariff.reference, interpolate: undefined };
  return { ...run, reference: settingOf({ ...options, reference: choice }).reference };
}

/** A contract without a reference is measured against itself, so that the totals of a top-up cover it. */
export function addNoTopUp(values: Evaluation, withPrevious: boolean): void {
  const { reserve = "0" } = values;
  const zero = formatUnits(0n, placesOf(reserve));
  values.reserveOld = reserve;
  values.reserveReference = reserve;
  values.topUp = zero;
  if (!withPrevious) return;
  values.reservePrevious = reserve;
  values.topUpYear = zero;
}

/** A refusal of a field that the tariff gave names the cell in the file of tariffs. */
export function blamingTariff(error: unknown, table: TariffTable, { fields, line }: TariffRow): unknown {
  if (!(error instanceof FieldError) || fields[error.place as ContractField] === undefined) return error;
  const head = table.names[table.columns.get(error.place as ContractField) ?? -1] ?? error.place;
  return new InputError(`${table.place(line)}, column ${quote(head)}`, error.problem);
}
