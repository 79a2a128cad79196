// How the cells of each column are understood, in the words of the summary.

import type { Language } from "../pages/language.js";
import { WORDS } from "../pages/words/all.js";
import { recordedIn } from "../pages/words/recorded.js";
import { type ContractField, DATED_AGES, specOf } from "../pricing/fields.js";
import type { FieldUnit } from "../readers/persons/fields.js";
import { isSameHead } from "../readers/persons/header.js";
import type { MappedOptions } from "../readers/persons/mapping.js";
import { at } from "../util/lists.js";
import type { Plan } from "./plan.js";

/** Many files have the yearly annuity, which no flag gives: it is `payment` times the payments per year. */
type TermReading = ContractField | "yearlyPayment";
/** With a file of tariffs, a column may also name a tariff, or its reference. */
export type Reading = TermReading | "tariff" | "reference";

export const isTermReading = (reading: Reading): reading is TermReading =>
  reading !== "tariff" && reading !== "reference";
export const fieldOf = (reading: TermReading): ContractField => (reading === "yearlyPayment" ? "payment" : reading);

export function fieldUnitOf(reading: TermReading): FieldUnit | undefined {
  const argument = reading === "yearlyPayment" ? "amount" : (specOf(reading).argument ?? "");
  if (argument === "amount") return "money";
  if (argument === "0…1") return "fraction";
  if (["rate", "percent"].includes(argument)) return "percent";
  return ["years", "age"].includes(argument) ? "years" : undefined;
}

/** The meanings of the fields whose unit does not say enough. */
const MEANINGS: Partial<Record<Reading, string>> = {
  payment: "the amount of each payment, not of a year",
  yearlyPayment: "the sum of a year's payments",
  paymentsPerYear: "the annuity's payments in a year, not the premiums",
  sum: "the sum insured",
  price: "a single premium",
  premium: "the premium of a whole year",
  instalment: "the amount of each premium payment",
  premiumsPerYear: "the premium payments in a year",
  premiumYears: "years from entry",
  guarantee: "years from the annuity's start",
  term: "years from the annuity's start",
  indexation: "percent a year",
  interest: "percent a year",
  alpha: "percent of the premium sum",
  beta: "percent of each premium",
  gamma: "percent of each payment of the annuity or the sum",
  gammaPaying: "percent of the yearly annuity or the sum, in each year with premiums",
  gammaFree: "percent of the yearly annuity or the sum, in each year without premiums",
  born: "a year or a date",
  secondBorn: "a year or a date",
  lumpSumRate: "a fraction of 1",
  fund: "the fund's value now",
  share: "a fraction of 1",
  secondShare: "a fraction of 1",
  tariff: "the name of a tariff",
  reference: "a table, or none",
};

export function fieldMeaningOf(reading: Reading, isInPercent: boolean = false): string {
  if (isInPercent) return "percent";
  const meaning = MEANINGS[reading];
  if (meaning || !isTermReading(reading) || reading === "yearlyPayment") return meaning ?? "";
  if (DATED_AGES.includes(reading)) return "an age or a date";
  const { argument } = specOf(reading);
  return argument === undefined ? "yes or no" : argument === "age" ? "an age" : (fieldUnitOf(reading) ?? "");
}

export interface ColumnsRead {
  /** The header of each column that was understood, by its field, and those that were only passed through. */
  read: Record<string, string>;
  passed: string[];
  /** How the cells of each column in `read` were understood. */
  columns: { header: string; field: string; meaning: string }[];
}

/** What is known of the columns of a file of contracts or of tariffs. */
export type ReadFile = Pick<Plan, "names" | "readings" | "inPercent" | "own" | "compared">;

/** How a column's cells were understood, and how they were converted if they have a unit or codes of their own. */
export function columnMeaningOf(
  { names, readings, inPercent }: ReadFile,
  field: Reading,
  { mappingRun }: MappedOptions,
  language: Language = "en",
): string {
  const column = readings.get(field) ?? -1;
  const mapped = mappingRun?.named.get(field);
  const { unit, codes } = mapped && isSameHead(at(names, column), mapped.header) ? mapped : {};
  const conversion = unit ? WORDS.valuation[unit][language] : codes && WORDS.valuation.decoded[language];
  return [recordedIn(language, fieldMeaningOf(field, inPercent.has(column))), conversion].filter(Boolean).join("; ");
}

export function columnsReadIn(file: ReadFile, options: MappedOptions): ColumnsRead {
  const { names, readings, own } = file;
  const used = new Set([...readings.values(), own]);
  return {
    read: Object.fromEntries(
      [...readings].map(([reading, c]) => [isTermReading(reading) ? fieldOf(reading) : reading, at(names, c)]),
    ),
    passed: names.filter((name, c) => name && !used.has(c)),
    columns: [...readings].map(([field, c]) => ({
      header: at(names, c),
      field,
      meaning: columnMeaningOf(file, field, options),
    })),
  };
}
