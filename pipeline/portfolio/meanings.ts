// How the cells of each column are understood, in the words of the summary.

import { type ContractField, DATED_AGES, specOf } from "../pricing/fields.js";
import type { FieldUnit } from "../readers/persons/fields.js";

/** Many files have the yearly annuity, which no flag gives: it is `payment` times the payments per year. */
export type Reading = ContractField | "yearlyPayment";

export function fieldUnitOf(reading: Reading): FieldUnit | undefined {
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
};

export function fieldMeaningOf(reading: Reading, isInPercent: boolean = false): string {
  if (isInPercent) return "percent";
  const meaning = MEANINGS[reading];
  if (meaning || reading === "yearlyPayment") return meaning ?? "";
  if (DATED_AGES.includes(reading)) return "an age or a date";
  const { argument } = specOf(reading);
  return argument === undefined ? "yes or no" : argument === "age" ? "an age" : (fieldUnitOf(reading) ?? "");
}
