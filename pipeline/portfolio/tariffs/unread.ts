// The columns of a file of tariffs that are not read.

import { basename } from "node:path";
import type { ContractField, ContractFields } from "../../pricing/fields.js";
import { tidy } from "../../readers/formats/delimited.js";
import { findings, type RowFinding } from "../../readers/persons/findings.js";
import { InputError } from "../../util/errors.js";
import { questionOf, type Trial, watchesOver } from "../watch.js";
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
  const doubts = findings();
  const varies = (field: ContractField): boolean => table.columns.has(field);
  const watched = watchesOver({ ...table, defaults: flags, inMoney: true, mayHaveSecond, varies }, doubts);
  for (const { cells, line, fields } of rows) {
    const trial: Trial = { fields: { ...flags, ...fields }, hasSecond: true, hasPremiums: true, changes: () => true };
    for (const { column, see } of watched) {
      const cell = tidy(cells[column] ?? "");
      if (cell) see(cell, line, () => trial);
    }
  }
  const question = questionOf(table.place(table.headerLine), watched);
  if (question) throw new InputError(question.place, question.problem);
  return doubts.list().map((doubt) => ({ ...doubt, message: `In ${basename(table.file)}, ${doubt.message}` }));
}
