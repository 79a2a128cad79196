// What is valued as it was given, but may not be what was meant.
import { type Fixed, fixed, mul } from "../actuarial/fixed.js";
import type { TableInfo } from "../model/manifest.js";
import { type FieldValue, looksLikeFraction } from "./cells.js";
import type { Terms } from "./contract.js";
import { dayInCell } from "./dates.js";
import type { ContractFields } from "./fields.js";
import { type Priced, premiumsDue } from "./price.js";
import { productFor } from "./products/all.js";
import { incomeOf, runningCostsOf, withGamma } from "./tariff.js";

/** No text holds a figure of its contract, so that a portfolio can count each kind. */
export const WARNINGS = {
  annuityTable: "A death benefit is priced on an annuity table, whose margins point the wrong way.",
  zillmer: "Alpha lies above the Zillmer limit of 2.5 %, which holds for an entry from 2015 on.",
  earlierZillmer: "Alpha lies above the Zillmer limit of 4 %, which holds for an entry before 2015.",
  selectReference:
    "The contract is on the aggregate or age-shift basis and its reference on the select one, so even a table differs " +
    "from itself. --reference-basis same takes each contract's own.",
  farPremium:
    "The premium is far from the tariff's. It is read as the amount for a whole year; " +
    "a monthly one goes into --instalment, with --premiums-per-year 12.",
  idlePremium: "A premium is given, but none is ever due: the annuity starts at entry, or there are no premium years.",
  smallInterest: "The rate of interest lies below 0.1 %. It is read in percent: 2.75 % is 2.75, and not 0.0275.",
  smallPercent: "A cost or the indexation lies below 0.1 %. It is read in percent: 4 % is 4, and not 0.04.",
  smallZzr: "The reference rate lies below 0.1 %. It is read in percent: 1.57 % is 1.57, and not 0.0157.",
  monthlyDisability: "BU payments within the year use k(m). The publication prints no such values.",
} as const;

export function addWarning(values: { warnings?: string[] }, text: string): void {
  values.warnings = [...(values.warnings ?? []), text];
}

/** DeckRV § 4: a contract keeps the limit of the day on which it was signed. */
const ZILLMER = { limit: fixed("0.025"), since: 2015, earlierLimit: fixed("0.04") } as const;
/** Another table or rate of interest rarely moves a premium by this factor. A quarter's premium is off by more. */
const FAR: bigint = 3n;
const YOUNGEST_ENTRY: number = 18;

/** Where the entry is not known, the tariff's premium lies between that of an early entry and that of one today. */
function isFar(terms: Terms, { valuation, tariff, annuity, premium, gross, entryUnknown }: Priced): boolean {
  const isAbove = (paid: Fixed, due: Fixed): boolean => paid > FAR * due;
  if (terms.entryAge !== undefined && !entryUnknown) {
    const due = mul(annuity, gross ?? 0n);
    return isAbove(premium, due) || isAbove(due, premium);
  }
  const sidesAt = (age: number): [paid: Fixed, due: Fixed] => [
    mul(premium, incomeOf(valuation, tariff, age, valuation.premiums(age, tariff))),
    mul(annuity, withGamma(valuation.benefit(age), tariff) + runningCostsOf(valuation, tariff, age, tariff.until)),
  ];
  const early = Math.max(valuation.firstAge, terms.entryAge ?? Math.min(terms.age, YOUNGEST_ENTRY));
  const [paid, due] = sidesAt(early);
  // A premium term that is nearly over at the table's first year says nothing about the premium.
  const isMostlySeen = 2 * early <= (terms.entryAge ?? early) + tariff.until;
  return (isMostlySeen && isAbove(due, paid)) || isAbove(...sidesAt(terms.age));
}

export function contractWarningsOf(table: TableInfo, terms: Terms, priced: Priced): string[] | undefined {
  const { tariff } = priced;
  const warnings: string[] = [];
  // A table with a trend towards longer lives is made for annuities.
  if (table.kind === "generation" && productFor(table, terms).paysOnDeath) warnings.push(WARNINGS.annuityTable);
  if (terms.premium && terms.price === undefined && premiumsDue(priced, terms.age) > 0n && isFar(terms, priced))
    warnings.push(WARNINGS.farPremium);
  const isEntryKnown = terms.entryAge !== undefined || terms.annuityStart === undefined;
  if (terms.premium && isEntryKnown && tariff.until <= tariff.entryAge) warnings.push(WARNINGS.idlePremium);
  if (table.disability && terms.paymentsPerYear > 1) warnings.push(WARNINGS.monthlyDisability);
  return warnings.length > 0 ? warnings : undefined;
}

/** Without an entry it is the latest year that the contract allows. `yearNow` serves a life without a year of birth. */
function entryYearOf(fields: ContractFields, terms: Terms, yearNow?: number): number | undefined {
  const { age, cohort, annuityStart = age, disabledAt = age } = terms;
  const entryAge = terms.entryAge ?? Math.min(age, annuityStart, disabledAt);
  const now =
    cohort === undefined
      ? (terms.balance?.year.last.year ?? dayInCell(fields.date, "date")?.year ?? yearNow)
      : cohort + age;
  return dayInCell(fields.entryAge, "entryAge")?.year ?? (now && now - (age - entryAge));
}

const SMALL_PERCENT: Fixed = fixed("0.001");

/** A figure with its own sign of percent or per mille was not meant as a fraction. */
const isSmall = (term: Fixed | undefined, cell: FieldValue): boolean =>
  term !== undefined && term < SMALL_PERCENT && !/[%‰]/.test(`${cell}`);

/** A loop over the names would slow a large file by 2 %. */
const hasSmallPercent = (fields: ContractFields, terms: Terms): boolean =>
  isSmall(terms.alpha, fields.alpha) ||
  isSmall(terms.beta, fields.beta) ||
  isSmall(terms.gamma, fields.gamma) ||
  isSmall(terms.gammaPaying, fields.gammaPaying) ||
  isSmall(terms.gammaFree, fields.gammaFree) ||
  isSmall(terms.indexation, fields.indexation);

/** These warnings need the fields as they were given, since the terms hold neither dates nor percent signs. */
export function fieldWarningsOf(fields: ContractFields, terms: Terms, balanceYear?: number): string[] {
  const { alpha = 0n } = terms;
  const warnings: string[] = [];
  if (alpha > ZILLMER.limit) {
    const year = entryYearOf(fields, terms, balanceYear && balanceYear + 1) ?? ZILLMER.since;
    if (year >= ZILLMER.since) warnings.push(WARNINGS.zillmer);
    else if (alpha > ZILLMER.earlierLimit) warnings.push(WARNINGS.earlierZillmer);
  }
  if (looksLikeFraction(fields.interest)) warnings.push(WARNINGS.smallInterest);
  if (hasSmallPercent(fields, terms)) warnings.push(WARNINGS.smallPercent);
  return warnings;
}
