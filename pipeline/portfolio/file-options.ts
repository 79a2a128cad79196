// The options for a file of contracts.
import { LANGUAGES } from "../pages/language.js";
import { type Contract, FIELD_NAMES } from "../pricing/fields.js";
import { TOP_UP_OPTIONS } from "../pricing/options.js";
import { columnsOption, PERSON_FILE_OPTIONS } from "../readers/persons/options.js";
import { checkKeys, InputError } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { callback, choice, figure, needed, type Option, type OptionsOf, repeated, text } from "../util/options.js";

const TARIFF_OPTIONS = {
  tariffs: text("<file>", "a CSV file or a workbook with a row of terms for each tariff; they go before the flags"),
  tariff: text("<name>", "the tariff of one contract, or of the rows that name none"),
  tariffsSheet: figure<string>("<name>", "the tariffs' worksheet, where several fit"),
};

export function checkTariffOptions(options: { tariffs?: unknown; tariff?: string; tariffsSheet?: string }): void {
  const stray = (["tariff", "tariffsSheet"] as const).find((key) => options[key] !== undefined);
  if (stray && options.tariffs === undefined)
    throw new InputError(optionName(stray), `this goes with ${optionName("tariffs")}. Add that.`);
}

export const FILE_OPTIONS = {
  out: text("<file>", "write the result here, not to standard output; a name in .xlsx gives a workbook"),
  columns: columnsOption("a flag of the contract, or of yearly_payment"),
  pass: repeated("<header>", "only pass a column through, though it looks like a term; may be repeated"),
  by: repeated("<header>", "a column to break the totals down by; may be repeated"),
  compare: text("<column=value>", "hold a column of your own against a computed one"),
  tolerance: figure<string>("<number>", "the deviation that --compare allows (default: half a unit of its last place)"),
  ...PERSON_FILE_OPTIONS,
  ...TARIFF_OPTIONS,
};
export interface FileOptions extends OptionsOf<typeof FILE_OPTIONS> {}

const { columns, pass, mapping, sexCodes, dateOrder, decimal, encoding, tariffsSheet } = FILE_OPTIONS;
/** These say how to read a file of tariffs, and so serve one contract too. */
export const TARIFF_READING_OPTIONS = { columns, pass, mapping, sexCodes, dateOrder, decimal, encoding, tariffsSheet };
export interface TariffReadingOptions extends OptionsOf<typeof TARIFF_READING_OPTIONS> {}

export const PAGE_OPTIONS = {
  report: text("<file.html>", "also write a page to sign, with the totals and what they rest on"),
  language: choice(LANGUAGES, "<language>", "the language of that page (default: en)"),
};
export interface PageOptions extends OptionsOf<typeof PAGE_OPTIONS> {}

type RowListener = (kind: "bad" | "deviating", message: string) => void;
const report: Option<string | RowListener> = {
  check: (value, place) => (typeof value === "string" ? PAGE_OPTIONS.report : callback()).check?.(value, place),
};

const defaults: Option<Partial<Contract>> = { check: (fields, place) => checkKeys(fields, FIELD_NAMES, place) };

export const CONTRACTS_OPTIONS = {
  ...FILE_OPTIONS,
  ...TOP_UP_OPTIONS,
  out: needed(FILE_OPTIONS.out),
  /** The fields of the rows that do not give them. */
  defaults,
  /** The file of the page to sign, or a function that is told of each row that could not be valued, or that deviates. */
  report,
  language: PAGE_OPTIONS.language,
};
export interface ValuationOptions extends OptionsOf<typeof CONTRACTS_OPTIONS> {}
/** A program may call the `report` of this type, so here it stays a function. */
export interface ContractsOptions extends ValuationOptions {
  report?: RowListener;
}
