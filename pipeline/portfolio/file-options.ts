// The options for a file of contracts.
import { type Contract, FIELD_NAMES } from "../pricing/fields.js";
import { TOP_UP_OPTIONS } from "../pricing/options.js";
import { columnsOption, PERSON_FILE_OPTIONS } from "../readers/persons/options.js";
import { checkKeys } from "../util/errors.js";
import { callback, figure, needed, type Option, type OptionsOf, repeated, text } from "../util/options.js";

export const FILE_OPTIONS = {
  out: text("<file>", "write the result here, not to standard output; a name in .xlsx gives a workbook"),
  columns: columnsOption("a flag of the contract, or of yearly_payment"),
  pass: repeated("<header>", "only pass a column through, though it looks like a term; may be repeated"),
  by: repeated("<header>", "a column to break the totals down by; may be repeated"),
  compare: text("<column=value>", "hold a column of your own against a computed one"),
  tolerance: figure<string>("<number>", "the deviation that --compare allows (default: half a unit of its last place)"),
  ...PERSON_FILE_OPTIONS,
};
export interface FileOptions extends OptionsOf<typeof FILE_OPTIONS> {}

const defaults: Option<Partial<Contract>> = { check: (fields, place) => checkKeys(fields, FIELD_NAMES, place) };

export const CONTRACTS_OPTIONS = {
  ...FILE_OPTIONS,
  ...TOP_UP_OPTIONS,
  out: needed(FILE_OPTIONS.out),
  /** The fields of the rows that do not give them. */
  defaults,
  /** This is told of each row that could not be valued, or that deviates. */
  report: callback<(kind: "bad" | "deviating", message: string) => void>(),
};
export interface ContractsOptions extends OptionsOf<typeof CONTRACTS_OPTIONS> {}
