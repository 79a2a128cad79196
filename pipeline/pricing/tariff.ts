// A contract's premium terms and costs, and the gross values that follow from them on any valuation.
import { div, type Fixed, mul } from "../actuarial/fixed.js";
import { NotAvailable } from "../util/errors.js";
import { refuseField } from "./cells.js";
import type { Terms } from "./contract.js";
import { endOf } from "./products/annuity.js";
import type { PremiumTerm, Valuation } from "./products/product.js";

/** The tariff holds the premium terms and costs, which are the same on every basis. The costs are fractions. */
export interface Tariff extends PremiumTerm {
  /** False where no more premiums are due: the contract is paid up, or was bought for a price. */
  isPaying: boolean;
  /** True where one premium at entry paid for it. */
  isSingle: boolean;
  /** The age at which the running costs end. */
  costsUntil: number;
  refund: boolean;
  alpha: Fixed;
  beta: Fixed;
  gamma: Fixed;
  gammaPaying: Fixed;
  gammaFree: Fixed;
}

export const isBought = ({ price, premium }: Terms): boolean => price !== undefined && premium === undefined;

/** The first term that only a contract with yearly premiums can have. */
function yearlyTermOf({ premiumYears, premiumsPerYear }: Terms): string | undefined {
  if (premiumYears) return "premiumYears";
  return premiumsPerYear > 1 ? "premiumsPerYear" : undefined;
}

function checkRefund(terms: Terms, until: number): void {
  if (terms.price !== undefined && terms.premium !== undefined)
    refuseField("refund", "with both a price and a premium it is open what is repaid. Value the two parts apart.");
  if (isBought(terms)) return;
  if (terms.premiumYears === 0)
    refuseField("price", "without yearly premiums it is the price that is repaid. Give it.");
  if (terms.paidUp && until > terms.age)
    refuseField(
      "premiumYears",
      "a paid-up contract repays the premiums that were paid. Give their years here, and the premium.",
    );
}

function checkPremiums(terms: Terms, premiumEnd: number, until: number): void {
  const { age, entryAge, refund, premiumYears } = terms;
  const yearlyTerm = yearlyTermOf(terms);
  // An annuity in payment whose entry is not known may well have had premiums and a refund. They are over.
  const isOver = entryAge === undefined && (terms.annuityStart ?? terms.disabledAt ?? Infinity) <= age;
  if (isOver && (terms.disabledAt ?? premiumEnd) <= age) return;
  const unfit = refund ? "refund" : yearlyTerm;
  if (unfit && premiumEnd <= (entryAge ?? age))
    refuseField(
      unfit,
      "this is for the years before the annuity, which starts at entry. Check its start and the entry age.",
    );
  if (yearlyTerm && isBought(terms) && (premiumYears !== 1 || terms.premiumsPerYear > 1))
    refuseField(
      yearlyTerm,
      "this is for yearly premiums, and the price is a single premium. Check which the contract has.",
    );
  const countsFromEntry = refund || (premiumYears && !terms.paidUp);
  if (entryAge === undefined && countsFromEntry && (terms.premium !== undefined || terms.paidUp))
    refuseField("entryAge", `the ${refund ? "refund counts" : "premium years count"} from this age. Give it.`);
  if (until > premiumEnd && (entryAge !== undefined || !terms.paidUp))
    refuseField(
      "premiumYears",
      `premiums would run to age ${until}, but end at ${premiumEnd}. Check this and the entry age.`,
    );
  if (refund && age < premiumEnd) checkRefund(terms, until);
}

const BEYOND_ALL_AGES: number = 150;

export function tariffOf(terms: Terms, valuation: Valuation): Tariff {
  const { age, entryAge = age, premiumYears, premiumsPerYear: perYear, refund } = terms;
  const { alpha = 0n, beta = 0n, gamma = 0n, gammaPaying = 0n, gammaFree = 0n } = terms;
  // A survivor's annuity starts only with a death, so its costs and its premium years may run as long as its cover.
  const costsUntil =
    terms.product === "survivor-annuity" ? Math.min(endOf(terms), BEYOND_ALL_AGES) : valuation.premiumEnd;
  const latest = premiumYears ? costsUntil : valuation.premiumEnd;
  const until = premiumYears === undefined ? valuation.premiumEnd : entryAge + premiumYears;
  checkPremiums(terms, latest, until);
  const isSingle = isBought(terms);
  const isPaying = !terms.paidUp && !isSingle;
  return {
    entryAge,
    until: Math.min(until, latest),
    perYear,
    isPaying,
    isSingle,
    costsUntil,
    refund,
    alpha,
    beta,
    gamma,
    gammaPaying,
    gammaFree,
  };
}

/** The same tariff for a single premium at entry. */
export const forSinglePremium = (tariff: Tariff): Tariff => ({
  ...tariff,
  until: tariff.entryAge + 1,
  perYear: 1,
  isPaying: false,
  isSingle: true,
});

/** True where two tariffs give the same values at an age. The entry age counts only for a refund or a single premium. */
export const isAlike = (a: Tariff, b: Tariff): boolean =>
  a.perYear === b.perYear &&
  a.until === b.until &&
  a.isPaying === b.isPaying &&
  a.isSingle === b.isSingle &&
  a.costsUntil === b.costsUntil &&
  a.refund === b.refund &&
  (a.entryAge === b.entryAge || !(a.refund || a.isSingle)) &&
  a.alpha === b.alpha &&
  a.beta === b.beta &&
  a.gamma === b.gamma &&
  a.gammaPaying === b.gammaPaying &&
  a.gammaFree === b.gammaFree;

export const isLoaded = ({ refund, alpha, beta, gamma, gammaPaying, gammaFree }: Tariff): boolean =>
  refund || alpha + beta + gamma + gammaPaying + gammaFree > 0n;

/** (1 + γ) · benefits. */
export const withGamma = (benefits: Fixed, { gamma }: Tariff): Fixed =>
  gamma === 0n ? benefits : benefits + mul(benefits, gamma);

/** The age from which the years are free of premiums. For a paid-up contract they all are. */
export const freeFromOf = ({ isPaying, isSingle, entryAge, until }: Tariff): number =>
  isPaying ? until : isSingle ? entryAge + 1 : 0;

/** γ paying · ä(x:n) + γ free · (ä(x:e) − ä(x:n)) for an amount of 1. Premiums are due for n more years, and costs for e. */
export function runningCostsOf(valuation: Valuation, tariff: Tariff, age: number, freeFrom: number): Fixed {
  const { entryAge, costsUntil, gammaPaying, gammaFree } = tariff;
  if ((gammaPaying === 0n && gammaFree === 0n) || age >= costsUntil) return 0n;
  const yearsUpTo = (until: number): Fixed =>
    age < until ? valuation.premiums(age, { entryAge, until, perYear: 1 }) : 0n;
  const paying = yearsUpTo(Math.min(freeFrom, costsUntil));
  return mul(gammaPaying, paying) + mul(gammaFree, yearsUpTo(costsUntil) - paying);
}

/** (1 − β) · `premiums` − the value of the refund: what a premium of 1 leaves for the benefits, from an age on. */
export function incomeOf(valuation: Valuation, tariff: Tariff, age: number, premiums: Fixed): Fixed {
  const kept = tariff.beta === 0n ? premiums : premiums - mul(tariff.beta, premiums);
  return tariff.refund && valuation.refund ? kept - valuation.refund(age, tariff) : kept;
}

/**
 * The gross premium for `benefits` at entry, where `premiums` is the premium annuity over N years:
 *
 *     ((1 + γ) · benefits + running costs) / ((1 − β) · premiums − α · N − the value of the refund of 1)
 */
export function grossOf(valuation: Valuation, tariff: Tariff, benefits: Fixed, premiums: Fixed): Fixed {
  const { entryAge, until, alpha } = tariff;
  const income = incomeOf(valuation, tariff, entryAge, premiums) - alpha * BigInt(until - entryAge);
  if (income <= 0n)
    throw new NotAvailable("the costs and the refund use up the whole premium, so none pays for this contract");
  return div(withGamma(benefits, tariff) + runningCostsOf(valuation, tariff, entryAge, until), income);
}
