// From the options of a valuation to its setting, and to the tables that it needs.

import type { TableOptions } from "../inputs/options.js";
import { type Interpolation, openStore } from "../inputs/store/open.js";
import { interestName } from "../model/limits.js";
import type { Store } from "../model/store.js";
import { parseDay } from "../readers/formats/dates.js";
import { InputError } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import type { FieldValue } from "./cells.js";
import type { Setting } from "./evaluate.js";
import type { ReferenceChoice, ValueOptions } from "./options.js";
import { neededTables, referenceOf, tablesOf } from "./reference.js";

export function settingOf({ balanceDate: date, reserves, reference, balanceYear, zzr }: ValueOptions): Setting {
  const year = reference?.balanceYear ?? balanceYear;
  if (year !== (balanceYear ?? year))
    throw new InputError(optionName("balanceYear"), "the reference has another balance year. Leave out one of them.");
  const balanceDate = date === undefined ? undefined : parseDay(date.trim(), optionName("balanceDate"));
  if (balanceDate && balanceDate.year !== (year ?? balanceDate.year))
    throw new InputError(
      optionName("balanceDate"),
      `this does not lie in the balance year, ${year}. Correct one of the two.`,
    );
  return {
    reserves,
    balanceDate,
    balanceYear: year ?? balanceDate?.year,
    reference: reference && referenceOf(reference),
    zzr: zzr === undefined ? zzr : interestName(zzr, optionName("zzr")),
  };
}

/** Reserves are interpolated between the first table and the last, which need no interpolation of their own. */
export const interpolationOf = ({ interpolate }: ReferenceChoice = {}): Interpolation | undefined =>
  interpolate === "reserves" ? undefined : interpolate;

/** Opens just the contract's table and the reference, unless the rows of a file may name any table. */
export async function openTablesFor(
  options: TableOptions,
  table: FieldValue,
  { reference }: Setting,
  anyTable: boolean,
): Promise<Store> {
  const named = [...(table === undefined ? [] : [String(table)]), ...(reference ? neededTables(reference) : [])];
  const wanted = new Set([...named, ...tablesOf(reference?.previous), ...tablesOf(reference?.floor)]);
  try {
    const { store } = await openStore({ ...options, tables: anyTable ? undefined : [...wanted] });
    for (const id of named) store.table(id);
    return store;
  } catch (error) {
    throw error instanceof InputError && error.place === optionName("tables")
      ? new InputError("", error.problem)
      : error;
  }
}
