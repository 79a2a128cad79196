// What a product gives, and what all products use.

import type { DecrementTable } from "../../actuarial/annuity.js";
import { paymentReduction } from "../../actuarial/commutation.js";
import type { Fixed } from "../../actuarial/fixed.js";
import { interestRate } from "../../model/limits.js";
import { forSex, type Sex, type TableInfo } from "../../model/manifest.js";
import { type Store, whyAbsent } from "../../model/store.js";
import { NotAvailable } from "../../util/errors.js";
import { cached } from "../../util/lists.js";
import type { Basis } from "../cells.js";
import type { Person, Terms } from "../contract.js";
import type { ContractField } from "../fields.js";
import type { OnTariff } from "../unit-values.js";
import type { Annuity } from "./annuity.js";

/** When a contract's premiums fall due. */
export interface PremiumTerm {
  entryAge: number;
  /** The age at which they end. */
  until: number;
  perYear: number;
}

/**
 * A contract for 1 a year, or for a sum of 1, on delivered rates. Premiums, reserves and printed checks all go through
 * it. It knows neither costs nor premium terms, so contracts that differ in those share it.
 */
export interface Valuation {
  basis?: Basis;
  /** The first and the last age at which it has a reserve. */
  firstAge: number;
  lastAge: number;
  /** The age at which premiums end at the latest: the annuity's start, or the end of the cover. */
  premiumEnd: number;
  /**
   * The present value at an age of the benefits still to come. An annuity that grows is 1 a year at that age.
   * Where the interest changes with time, the age is taken to lie `ahead` years from now.
   */
  benefit(age: number, ahead?: number): Fixed;
  /** Only a valuation whose interest changes with time gives its discount over the next years. */
  discountOver?(years: number): Fixed;
  /** The rates of leaving the state in which premiums are paid. */
  inForce(): DecrementTable;
  /** BU: true from the age at which the life became disabled. */
  isDisabled?(age: number): boolean;
  /** Only an annuity that ends between two anniversaries has this. */
  cutShort?: CutShort;
  /** A life annuity: the annuities whose weighted sum is `benefit`. */
  annuities?(): AnnuityPart[];
  /** The present value at an age of a premium of 1 a year. */
  premiums(age: number, term: PremiumTerm): Fixed;
  /** The present value at an age of repaying those premiums on death before `premiumEnd`. */
  refund?(age: number, term: PremiumTerm): Fixed;
  /** The annuity at its start, if it were paid monthly and the table has that age. */
  monthlyAnnuity?(): Fixed | undefined;
  /** BU: the annuity of a life that is disabled at this age, or has been since `disabledAt`. */
  disabledAnnuity?(age: number): Fixed;
  /** The top-up caches its results here, because a WeakMap would slow every garbage collection. */
  counterparts?: Counterpart;
  chances?: Chances;
  /** The values for an amount of 1 are cached here too. */
  onTariffs?: OnTariff;
}

/** An annuity that ends between anniversaries is worth `wholeYears`, which ends at the age `last`, plus `lastYear`. */
export interface CutShort {
  wholeYears: Valuation;
  last: number;
  lastYear(age: number, interest: string): Fixed;
}

export interface AnnuityPart {
  annuity: Annuity;
  weight: Fixed;
  /** The life of this part is this many years older than the contract's first life. */
  gap: number;
}

/** A counterpart values the same benefits on one table of a reference. The counterparts of a valuation form a linked list. */
interface Counterpart {
  table: string;
  basis?: Basis | "same";
  interest?: string;
  zzr?: string;
  valuation: Valuation;
  next?: Counterpart;
}

/** The first life's probabilities of survival, and the discount during its deferral. */
export interface Chances {
  /** p(x): the probability of living for one more year. */
  staysAlive(age: number): Fixed;
  /** From an age to the annuity's start: the probability of living, and the discount factor. */
  reachesStart(age: number): Fixed;
  discountToStart(age: number): Fixed;
}

export interface Product {
  paysOnDeath?: boolean;
  /** Refuses the terms that it has no use for. Every contract passes here, even one that shares a valuation. */
  check(terms: Terms, table: TableInfo): void;
  valuation(store: Store, table: TableInfo, terms: Terms): Valuation;
}

const reductions: Map<string, Fixed[]> = new Map();

/** k(m) at the contract's rate of interest. */
export function reductionFor(m: number, interest: string): Fixed {
  const known = cached(reductions, interest, () => [], 1000);
  known[m] ??= paymentReduction(m, interestRate(interest));
  return known[m];
}

/** The first of these fields that the contract makes use of. */
export const firstGiven = (terms: Terms, fields: readonly (ContractField & keyof Terms)[]): ContractField | undefined =>
  fields.find((field) => terms[field] !== undefined && terms[field] !== false);

/** A table that has only unisex rates serves every sex. */
export const servesEverySex = ({ sexes }: TableInfo): boolean => sexes.length === 1 && sexes[0] === "unisex";

export const servedSex = (table: TableInfo, sex: Sex): Sex => (servesEverySex(table) ? "unisex" : sex);

/** The youngest age that the table has for a life. */
export const firstAgeOf = ({ firstAge, baseYear }: TableInfo, { cohort }: Pick<Person, "cohort">): number =>
  baseYear === undefined || cohort === undefined ? firstAge : Math.max(firstAge, baseYear - cohort);

export function checkAge(table: TableInfo, { sex, cohort }: Pick<Person, "sex" | "cohort">, age: number): number {
  const reason = whyAbsent(table, { table: table.id, kind: "rates", sex });
  if (reason) throw new NotAvailable(reason);
  const lastAge = forSex(table.lastAge, sex);
  if (age < table.firstAge || age > lastAge) {
    throw new NotAvailable(`age ${age} is outside ${table.id}, which has the ages ${table.firstAge}-${lastAge}`);
  }
  if (table.baseYear !== undefined && cohort !== undefined && cohort + age < table.baseYear) {
    const year = `a life born in ${cohort} is ${age} in ${cohort + age}`;
    throw new NotAvailable(`${year}, before ${table.baseYear}, the base year of ${table.id}`);
  }
  return age;
}
