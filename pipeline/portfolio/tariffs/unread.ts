// The columns of a file of tariffs that are not read.

import { basename } from "node:path";
import type { ContractField, ContractFields } from "../../pricing/fields.js";
import type { RowFinding } from "../../readers/persons/findings.js";
import { InputError } from "../../util/errors.js";
import { watchUnread } from "../watch.js";
import type { TariffRow, TariffTable } from "./table.js";

/**
 * A tariff speaks for all its contracts, so every term that differs from its own or from `flags` counts as a change.
 * `mayHaveSecond` tells whether a contract can have a second life whose share is not given.
 */
export function checkUnreadTerms(
  table: TariffTable,
  rows: Iterable<TariffRow>,
  flags: ContractFields,
  mayHaveSecond: boolean,
): RowFinding[] {
  const varies = (field: ContractField): boolean => table.columns.has(field);
  const watch = watchUnread({ ...table, defaults: flags, inMoney: true, mayHaveSecond, varies });
  if (!watch) return [];
  for (const row of rows)
    watch.see(row, () => ({
      fields: { ...flags, ...row.fields },
      hasSecond: true,
      hasPremiums: true,
      changes: () => true,
    }));
  try {
    const doubts = watch.settle(table.place(table.headerLine));
    return doubts.map((doubt) => ({ ...doubt, message: `In ${basename(table.file)}, ${doubt.message}` }));
  } catch (error) {
    // A saved mapping shows only the columns of the contracts, so this must not stay a `ColumnQuestion`.
    throw error instanceof InputError ? new InputError(error.place, error.problem) : error;
  }
}
