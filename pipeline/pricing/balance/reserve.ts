// The reserve at the balance date, the annuity that has accrued by then, and the premium that is not yet earned.

import { type Fixed, mix, mul, ONE } from "../../actuarial/fixed.js";
import { NotAvailable } from "../../util/errors.js";
import { cached } from "../../util/lists.js";
import { optionName } from "../../util/option-names.js";
import { paysAnnuity } from "../cells.js";
import type { Terms } from "../contract.js";
import { amountAt, premiumsDue, reserveOf } from "../price.js";
import { annuityStartOf, endOf } from "../products/annuity.js";
import type { Valuation } from "../products/product.js";
import { withGamma } from "../tariff.js";
import type { PricedContract } from "../top-up/side.js";
import { restOfLastYear } from "./last-year.js";
import type { ContractYear } from "./policy-year.js";

/** False only for a contract that has not begun by the balance date, or has ended. */
export const isOnTheBooks = ({ balance }: Terms): boolean => balance === undefined || balance.status === "in force";

/** The year that a contract is in the middle of. There is none at an anniversary, before anything is paid. */
export function runningYearOf(terms: Terms): ContractYear | undefined {
  const year = terms.balance?.year;
  return year && isOnTheBooks(terms) && year.made(1, false) > 0 ? year : undefined;
}

function paysAnnuityAt({ terms, old }: PricedContract, x: number): boolean {
  const from = old.valuation.disabledAnnuity ? (terms.disabledAt ?? Infinity) : old.valuation.premiumEnd;
  return paysAnnuity(terms.product) && x >= from && x < endOf(terms);
}

/** True in the last year of an annuity that ends. Its reserve is then summed, and not interpolated. */
const isInLastYear = (policy: PricedContract, x: number): boolean =>
  x === endOf(policy.terms) - 1 && runningYearOf(policy.terms) !== undefined && paysAnnuityAt(policy, x);

const knownParts: Map<number, Fixed[]> = new Map();

/** The part of a year that has been paid for beyond the balance date. In arrears it is negative. */
function paidAhead(year: ContractYear, m: number, arrears: boolean): Fixed {
  const [parts, made] = [cached(knownParts, m, () => []), year.made(m, arrears)];
  parts[made] ??= (ONE * BigInt(made)) / BigInt(m);
  return parts[made] - year.h;
}

/** −(1 + γ) · this year's annuity · the part of the year that is paid ahead. */
export function annuityAccrualOf(policy: PricedContract, x: number = policy.terms.age): Fixed {
  const { terms, old } = policy;
  const year = runningYearOf(terms);
  // Nothing of a survivor's annuity is paid while both live.
  if (terms.product === "survivor-annuity") return 0n;
  if (!year || !paysAnnuityAt(policy, x) || isInLastYear(policy, x)) return 0n;
  const ahead = paidAhead(year, terms.paymentsPerYear, terms.arrears);
  return ahead === 0n ? 0n : -mul(withGamma(amountAt(old, x), old.tariff), ahead);
}

/** The Beitragsübertrag: the gross premium · the part of the year that is paid ahead. */
export function unearnedPremiumOf({ terms, old }: PricedContract): Fixed {
  const year = runningYearOf(terms);
  const ahead = year ? paidAhead(year, old.tariff.perYear, false) : 0n;
  return ahead !== 0n && premiumsDue(old, terms.age) > 0n ? mul(old.premium, ahead) : 0n;
}

/**
 * (1 − h) · V(x) + h · V(x + 1) + the accrual, or in an annuity's last year the payments that are still due.
 * `termsOnBasis` has the table, the basis and the interest of V. Without a balance date this is V(x).
 */
export function reserveBetween(
  policy: PricedContract,
  V: (age: number) => Fixed,
  termsOnBasis: () => Terms,
  x: number,
): Fixed {
  const { store, terms, old } = policy;
  const year = runningYearOf(terms);
  if (!year) return isOnTheBooks(terms) ? V(x) : 0n;
  if (x >= endOf(terms)) return 0n;
  if (!isInLastYear(policy, x)) return mix(V(x + 1), V(x), year.h) + annuityAccrualOf(policy, x);
  const rest = restOfLastYear(store, termsOnBasis(), year.h, year.made(terms.paymentsPerYear, terms.arrears));
  return mul(withGamma(amountAt(old, x), old.tariff), rest);
}

/** Nobody lives past a table's last age, so V is 0 there, unless the contract outlasts that life. */
export function reservePastTable(terms: Terms, age: number): Fixed {
  const { second, guarantee = 0, product } = terms;
  const goesOn = age < endOf(terms) && (second !== undefined || age < annuityStartOf(terms) + guarantee);
  if (age === terms.age + 1 && (goesOn || product.endsWith("endowment")))
    throw new NotAvailable(
      "a life is at the last age of the table, so the reserve at the next anniversary is not known",
      `Value this contract without ${optionName("balanceDate")}.`,
    );
  return 0n;
}

/** V(x): the reserve at the anniversary at an age. */
export const anniversaryReserve = ({ terms, old }: PricedContract, age: number, valuation: Valuation): Fixed =>
  age > terms.age && age > valuation.lastAge ? reservePastTable(terms, age) : reserveOf(old, age, valuation);

/**
 * The reserve at the balance date in the year of age x, on any valuation, with the tariff's premium and costs.
 * `termsOnBasis` gives the table, the basis and the interest of that valuation, which only an annuity's last year needs.
 */
export const reserveAtBalanceDate = (
  policy: PricedContract,
  x: number = policy.terms.age,
  valuation: Valuation = policy.old.valuation,
  termsOnBasis: () => Terms = () => policy.terms,
): Fixed => reserveBetween(policy, (age) => anniversaryReserve(policy, age, valuation), termsOnBasis, x);
