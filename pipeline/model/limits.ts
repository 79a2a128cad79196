import { type Fixed, fixed, formatExact, placesOf } from "../actuarial/fixed.js";
import { InputError, quote } from "../util/errors.js";
import { cached } from "../util/lists.js";

/** The limits beyond which input is refused. docs/config.md lists them; the schemas limit single config values. */
export const LIMITS = {
  firstCohort: 1880,
  lastCohort: 2200,
  lastAge: 150,
  places: 15,
  interestRates: 200,
  releaseFiles: 1_000_000,
  fileBytes: 20 * 2 ** 20,
  unpackedBytes: 100 * 2 ** 20,
  rows: 200_000,
  columns: 1_000,
  sheetCells: 20_000_000,
  repeatedCells: 500_000,
  nesting: 32,
} as const;

/** An interest rate in percent, spelt as its folder is: two places, more where needed. */
export const interestName = (percent: string | number, place: string): string =>
  cached(interestNames, percent, () => checkInterest(percent, place), 1000);

const interestNames: Map<string | number, string> = new Map();

function checkInterest(percent: string | number, place: string): string {
  const text = String(percent).trim().replace(/\s*%$/, "");
  if (!/^-?\d{1,9}(\.\d{1,20})?$/.test(text)) {
    throw new InputError(place, `${quote(text)} is not an interest rate. Give it in percent with a point, as in 2.75.`);
  }
  const value = fixed(text);
  if (value < fixed("-1") || value > fixed("20")) {
    throw new InputError(place, `${text} % is outside −1 % to 20 %. Give it in percent with a point, as in 2.75.`);
  }
  const name = formatExact(value, 2);
  if (placesOf(name) > 4) throw new InputError(place, `${text} % has more than 4 decimal places. Round it.`);
  return name;
}

/** The rate i for a percentage. */
export const interestRate = (percent: string): Fixed => fixed(percent) / 100n;

/** Reads "1900-2050", or one year, within the limits for cohorts. */
export function yearSpan(years: string | number, place: string): { from: number; to: number } {
  const match = /^(\d{4})(?:\s*[-–]\s*(\d{4}))?$/.exec(String(years).trim());
  if (!match) throw new InputError(place, `${quote(String(years))} is not a range of years. Write it as 1900-2050.`);
  const from = Number(match[1]);
  const to = Number(match[2] ?? match[1]);
  if (from > to) throw new InputError(place, `${years} runs backwards. Write it as ${to}-${from}.`);
  if (from < LIMITS.firstCohort || to > LIMITS.lastCohort) {
    throw new InputError(place, `${years} is outside ${LIMITS.firstCohort}-${LIMITS.lastCohort}. Stay within it.`);
  }
  return { from, to };
}
