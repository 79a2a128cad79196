// A contract's values, as they are shown.
import { div, type Fixed, format, mul, whole } from "../actuarial/fixed.js";
import { marksOf, type Sex } from "../model/manifest.js";
import type { Store } from "../model/store.js";
import { range } from "../util/lists.js";
import { type Basis, type ProductName, paysAnnuity } from "./cells.js";
import { isInMoney, type Terms } from "./contract.js";
import { amountAt, type Priced, reserveOf } from "./price.js";
import { isBought, isLoaded, withGamma } from "./tariff.js";
import { contractWarningsOf } from "./warnings.js";

export { type Priced, priced, priceOf, reserveOf } from "./price.js";

/** Values for an annuity of 1 have 8 places, amounts of money 2. */
export const VALUE_PLACES: number = 8;
export const MONEY_PLACES: number = 2;

export interface ContractValues {
  table: string;
  /** "derived", "own" or "supplied", where the table is not the published one. */
  marks: string[];
  /** The product is left out for an annuity. */
  product?: ProductName;
  basis?: Basis;
  sex: Sex;
  born?: number;
  age: number;
  interest: string;
  /** Net, for an annuity of 1 a year or a sum of 1, at entry. An annuity that starts at once has no annual premium. */
  singlePremium?: string;
  annualPremium?: string;
  /** The single premium with costs and refund, where the contract has any. */
  grossSinglePremium?: string;
  /** BU, for an annuity of 1 a year. */
  activesMortality?: string;
  disabledAnnuity?: string;
  benefitValue?: string;
  netPremium?: string;
  /** In money, where `payment`, `sum` or `price` is given: each payment or the sum, and the gross single premium. */
  payment?: string;
  sum?: string;
  price?: string;
  /** In money: the year's premium as it was given, or else the net one. */
  premium?: string;
  /** The tariff's premium for a year, with costs and refund: in money, or else for an annuity of 1. */
  grossPremium?: string;
  /** Rentenfaktor: the monthly annuity that 10 000 buy when the annuity starts. */
  annuityFactor?: string;
  /** Zillmered, at the age now, just before that year's premium: in money, or else for an annuity of 1. */
  reserve?: string;
  reserves?: { age: number; reserve: string }[];
  /** The key is missing where there is no warning. Each kind of warning has one fixed text. */
  warnings?: string[];
}

/** Leaving out these values saves time where they are not shown. */
export type SkippedValues = Partial<Record<"annuityFactor" | "payment" | "grossPremium", boolean>>;

export const reservePlaces = (terms: Terms): number => (isInMoney(terms) ? MONEY_PLACES : VALUE_PLACES);

const unit = (value?: Fixed): string | undefined => (value === undefined ? value : format(value, VALUE_PLACES));
const money = (value: Fixed): string => format(value, MONEY_PLACES);
const CAPITAL: Fixed = whole(10_000);

/** 10 000 / (12 · (1 + γ) · the monthly annuity at its start). */
function annuityFactorOf({ valuation, tariff }: Priced): string | undefined {
  const monthly = valuation.monthlyAnnuity?.();
  return monthly && monthly > 0n ? money(div(CAPITAL, 12n * withGamma(monthly, tariff))) : undefined;
}

function addAmounts(values: ContractValues, terms: Terms, result: Priced, skipped?: SkippedValues): void {
  const { annuity, annual, grossSingle, gross, tariff } = result;
  const atEntry = amountAt(result, tariff.entryAge);
  if (!paysAnnuity(terms.product)) values.sum = money(annuity);
  else if (!skipped?.payment) values.payment = money(annuity / BigInt(terms.paymentsPerYear));
  if (grossSingle !== undefined) values.price = money(terms.price ?? mul(atEntry, grossSingle));
  if (isBought(terms)) return;
  const premium = terms.premium ?? (annual === gross ? result.premium : mul(atEntry, annual ?? 0n));
  if (premium !== 0n && tariff.isPaying) values.premium = money(premium);
  if (gross !== undefined && !skipped?.grossPremium)
    values.grossPremium = money(terms.premium === undefined ? result.premium : mul(atEntry, gross));
}

export function contractValuesOf(
  store: Store,
  terms: Terms,
  result: Priced,
  wanted: { reserve: boolean; reserves?: boolean; skipped?: SkippedValues },
): ContractValues {
  const table = store.table(terms.table);
  const { valuation, tariff, single, annual, entryUnknown, unit: shared } = result;
  const { sex, cohort: born, age, interest, entryAge, disabledAt, paidUp } = terms;
  const reserveAt = (x: number): string => format(reserveOf(result, x), reservePlaces(terms));
  const values: ContractValues = {
    table: table.id,
    marks: marksOf(table),
    basis: valuation.basis,
    sex,
    born,
    age,
    interest,
  };
  if (terms.product !== "annuity") values.product = terms.product;
  if (valuation.disabledAnnuity) {
    values.disabledAnnuity = unit(valuation.disabledAnnuity(age));
    if (annual !== undefined || (disabledAt ?? Infinity) > tariff.entryAge) {
      values.activesMortality = table.actives?.mortality;
      values.benefitValue = unit(single);
      values.netPremium = unit(annual);
    }
  } else if (!entryUnknown) {
    values.singlePremium = shared.singleText ??= unit(single);
    values.annualPremium = shared.annualText ??= unit(annual);
  }
  if (isLoaded(tariff) && !entryUnknown)
    values.grossSinglePremium = shared.grossSingleText ??= unit(result.grossSingle);
  if (isInMoney(terms)) addAmounts(values, terms, result, wanted.skipped);
  else if (result.gross !== undefined) values.grossPremium = unit(result.gross);
  const annuityFactor = wanted.skipped?.annuityFactor ? undefined : annuityFactorOf(result);
  if (annuityFactor) values.annuityFactor = annuityFactor;
  const isInForce =
    paidUp || (entryAge ?? disabledAt ?? terms.premium) !== undefined || (terms.annuityStart ?? Infinity) <= age;
  if (isInForce && wanted.reserve) values.reserve = reserveAt(age);
  if (wanted.reserves) {
    // The reserves of a paid-up contract start at the age now, since the date of its last premium is not known.
    const from = entryUnknown || paidUp ? age : tariff.entryAge;
    values.reserves = range(from, valuation.lastAge).map((x) => ({ age: x, reserve: reserveAt(x) }));
  }
  const warnings = contractWarningsOf(table, terms, result);
  if (warnings) values.warnings = warnings;
  return values;
}
