// A contract's unrounded premiums and reserves.
import { discountPowers } from "../actuarial/commutation.js";
import { div, type Fixed, mul, ONE } from "../actuarial/fixed.js";
import type { Store } from "../model/store.js";
import { NotAvailable } from "../util/errors.js";
import { at, cached } from "../util/lists.js";
import { type Terms, termsOf } from "./contract.js";
import type { ContractFields } from "./fields.js";
import type { Valuation } from "./products/product.js";
import {
  forSinglePremium,
  freeFromOf,
  grossOf,
  incomeOf,
  isBought,
  isLoaded,
  runningCostsOf,
  type Tariff,
  tariffOf,
  withGamma,
} from "./tariff.js";
import { sharedOnTariff, type UnitPremiums } from "./unit-values.js";
import { valuationOf } from "./valuation.js";

export interface Priced extends UnitPremiums {
  /** The object that these premiums came from, which alike contracts share. */
  unit: UnitPremiums;
  valuation: Valuation;
  tariff: Tariff;
  /** Set where the entry lies before the base year. The net premiums then belong to the age now, and are not shown. */
  entryUnknown: boolean;
  /** The yearly annuity as it is now, or the sum. */
  annuity: Fixed;
  /** For an annuity that grows: its amount at an age over its amount now. */
  growthTo?(age: number): Fixed;
  /** The gross premium for a year. Where a price is to be repaid on death, it is that price. */
  premium: Fixed;
}

/** The yearly annuity at an age, or the sum. */
export const amountAt = ({ annuity, growthTo }: Pick<Priced, "annuity" | "growthTo">, age: number): Fixed => {
  const growth = growthTo?.(age) ?? ONE;
  return growth === ONE ? annuity : mul(annuity, growth);
};

/** The present value at an age of the premiums of 1 a year that are still due. */
export const premiumsDue = ({ valuation, tariff }: Pick<Priced, "valuation" | "tariff">, age: number): Fixed =>
  tariff.isPaying ? valuation.premiums(age, tariff) : 0n;

const unitReserveOf = sharedOnTariff("reserves", (valuation, tariff, age) => {
  const costs = runningCostsOf(valuation, tariff, age, freeFromOf(tariff));
  return {
    outgo: withGamma(valuation.benefit(age), tariff) + costs,
    income: incomeOf(valuation, tariff, age, premiumsDue({ valuation, tariff }, age)),
  };
});

/**
 * The prospective, zillmered reserve at an age, just before that year's premium:
 *
 *     (1 + γ) · benefits + running costs + premium · (the value of the refund of 1 − (1 − β) · premium annuity)
 *
 * With another `valuation` it is the reserve on that basis, with the tariff's premium and costs.
 */
export function reserveOf(priced: Priced, age: number, valuation: Valuation = priced.valuation): Fixed {
  const { outgo, income } = unitReserveOf(valuation, priced.tariff, age);
  return mul(amountAt(priced, age), outgo) - mul(priced.premium, income);
}

const LONGEST_GROWTH: number = 150;
const growths: Map<Fixed, Fixed[]> = new Map();

function growthOf({ indexation, age: now }: Terms, start: number): Priced["growthTo"] {
  if (indexation === undefined) return undefined;
  return (age) => {
    const years = Math.max(age, start) - Math.max(now, start);
    if (years === 0) return ONE;
    const powers = cached(growths, indexation, () => discountPowers(ONE + indexation, LONGEST_GROWTH), 200);
    const growth = at(powers, Math.abs(years));
    return years > 0 ? growth : div(ONE, growth);
  };
}

/** A contract older than its table still has a reserve, if no premium of its entry is needed for that. */
function isEntryUnknown(store: Store, terms: Terms, valuation: Valuation, tariff: Tariff): boolean {
  const { age, entryAge, cohort = 0 } = terms;
  const { baseYear = 0 } = store.table(terms.table);
  const isOlder = entryAge !== undefined && cohort + entryAge < baseYear && valuation.basis !== "age-shift";
  if (!isOlder || terms.price !== undefined) return false;
  const isRefundDue = tariff.refund && age < valuation.premiumEnd;
  if (terms.premium !== undefined || (!isRefundDue && premiumsDue({ valuation, tariff }, age) === 0n)) return true;
  const year = `a life born in ${cohort} is ${entryAge} in ${cohort + entryAge}`;
  const problem = `${year}, before ${baseYear}, the base year of ${terms.table}, so its premium cannot be computed`;
  throw new NotAvailable(problem, "Give the contract's premium.");
}

function premiumsAt(
  valuation: Valuation,
  tariff: Tariff,
  entryAge: number,
  hasYearly: boolean = true,
  hasGross: boolean = true,
): UnitPremiums {
  const single = valuation.benefit(entryAge);
  const premiums = hasYearly ? valuation.premiums(entryAge, tariff) : 0n;
  const annual = premiums === 0n ? undefined : div(single, premiums);
  const unit = (grossSingle?: Fixed, gross?: Fixed): UnitPremiums => ({
    single,
    annual,
    grossSingle,
    gross,
    singleText: undefined,
    annualText: undefined,
    grossSingleText: undefined,
  });
  if (!hasGross) return unit();
  if (!isLoaded(tariff)) return unit(single, annual);
  const grossSingle = grossOf(valuation, forSinglePremium(tariff), single, ONE);
  const gross = premiums === 0n || tariff.isSingle ? undefined : grossOf(valuation, tariff, single, premiums);
  return unit(grossSingle, gross);
}

const usualPremiumsAt = sharedOnTariff("premiums", premiumsAt);

export function priceOf(store: Store, terms: Terms): Priced {
  const { payment, price } = terms;
  const valuation = valuationOf(store, terms);
  const tariff = tariffOf(terms, valuation);
  const entryUnknown = isEntryUnknown(store, terms, valuation, tariff);
  const entryAge = entryUnknown ? terms.age : tariff.entryAge;
  const hasYearly = !terms.paidUp || terms.entryAge !== undefined;
  const unit =
    hasYearly && !entryUnknown
      ? usualPremiumsAt(valuation, tariff, entryAge)
      : premiumsAt(valuation, tariff, entryAge, hasYearly, !entryUnknown);
  const { single, annual, grossSingle, gross } = unit;
  const growthTo = growthOf(terms, valuation.premiumEnd);
  const premium = terms.premium ?? 0n;
  const annuity = payment === undefined ? (terms.sum ?? ONE) : payment * BigInt(terms.paymentsPerYear);
  const result: Priced = {
    unit,
    valuation,
    tariff,
    single,
    annual,
    grossSingle,
    gross,
    entryUnknown,
    annuity,
    growthTo,
    premium,
  };
  if (price !== undefined) {
    if (!grossSingle || grossSingle < 0n) throw new NotAvailable("this contract pays nothing, so no price buys it");
    result.annuity = div(price, growthTo ? mul(grossSingle, growthTo(entryAge)) : grossSingle);
  }
  if (!isBought(terms)) result.premium = terms.premium ?? (gross ? mul(amountAt(result, entryAge), gross) : 0n);
  else if (tariff.refund) return { ...result, tariff: forSinglePremium(tariff), premium: price ?? 0n };
  return result;
}

/** The unrounded values of a contract, for checks and comparisons. */
export const priced = (store: Store, fields: ContractFields): Priced => priceOf(store, termsOf(fields));
