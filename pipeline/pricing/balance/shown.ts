// What a valuation at a balance date shows and says.

import { format } from "../../actuarial/fixed.js";
import type { Day } from "../../readers/formats/dates.js";
import { optionName } from "../../util/option-names.js";
import { isoDateOf } from "../dates.js";
import { premiumsDue } from "../price.js";
import { isUnitLinked } from "../top-up/fund.js";
import type { PricedContract } from "../top-up/side.js";
import { amountPlacesOf } from "../top-up/top-up.js";
import { type ContractValues, VALUE_PLACES } from "../value.js";
import { addWarning } from "../warnings.js";
import type { BalancePosition, BalanceStatus } from "./position.js";
import { anniversaryReserve, annuityAccrualOf, isOnTheBooks, runningYearOf, unearnedPremiumOf } from "./reserve.js";

export interface BalanceAmounts {
  /** Part of `reserve`: an annuity that was paid ahead is negative, and one that has accrued in arrears positive. */
  annuityAccrual?: string;
  /** The Beitragsübertrag, gross. It is not part of `reserve`. */
  unearnedPremium?: string;
}

export interface Anniversary {
  date: string;
  age: number;
  /** The reserve is on the contract's own table. A fund has none. */
  reserve?: string;
}

/** Only a contract in force has `last`, `next` and `h`. h is the part of the year between the two anniversaries that has passed. */
export interface BalanceSheetDay {
  date: string;
  status: BalanceStatus;
  last?: Anniversary;
  next?: Anniversary;
  h?: string;
}

/** No text holds a figure of its contract, so that a portfolio can count each kind. */
export const BALANCE_WARNINGS = {
  noAnniversary: "Neither the annuity's start nor the entry is a date, so the anniversary is taken as 1 January.",
  movedEntry:
    "The date of entry is no anniversary of the annuity's start, and is moved to one. " +
    "The reserve may count up to a year of premiums more or fewer than were paid.",
  noEntry: "Premiums are due, but neither an entry nor a premium is given, so the contract counts as not begun.",
} as const;

export const wholeAgesWarning = (): string =>
  "The contract's dates are rounded to whole ages, and the reserve is that of an anniversary. " +
  `${optionName("balanceDate")} gives the reserve on the day itself.`;

export const COLLECTION_COSTS_NOTE: string = "The unearned premium is gross: no collection costs are taken off.";

/** Without an entry and a premium a contract is only an offer, for which no premium has come in. */
export function markIfOffer(values: ContractValues, { terms, old }: PricedContract): void {
  const { balance, entryAge, premium, price, age } = terms;
  if (!balance || (entryAge ?? premium ?? price) !== undefined) return;
  if (!runningYearOf(terms) || premiumsDue(old, age) === 0n) return;
  balance.status = "not begun";
  addWarning(values, BALANCE_WARNINGS.noEntry);
}

export function addBalanceAmounts(values: BalanceAmounts, policy: PricedContract): void {
  const places = amountPlacesOf(policy);
  values.annuityAccrual = format(annuityAccrualOf(policy), places);
  values.unearnedPremium = format(unearnedPremiumOf(policy), places);
}

export function balanceSheetDayOf(
  policy: PricedContract,
  { status, year }: BalancePosition,
  day: Day,
): BalanceSheetDay {
  const { terms, old } = policy;
  const date = isoDateOf(day);
  if (!isOnTheBooks(terms)) return { date, status };
  const anniversary = (on: Day, age: number): Anniversary => ({
    date: isoDateOf(on),
    age,
    reserve: isUnitLinked(terms)
      ? undefined
      : format(anniversaryReserve(policy, age, old.valuation), amountPlacesOf(policy)),
  });
  const [last, next] = [anniversary(year.last, terms.age), anniversary(year.next, terms.age + 1)];
  return { date, status, last, next, h: format(year.h, VALUE_PLACES) };
}
