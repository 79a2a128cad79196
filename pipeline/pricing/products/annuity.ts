// A life annuity on one or two lives: immediate or deferred, lifelong or temporary. A survivor's annuity is one on two.

import { type DecrementTable, decrementTable, type Life, plainLife, ratesOf } from "../../actuarial/annuity.js";
import { discount, jointRates, twoLives } from "../../actuarial/commutation.js";
import { type Fixed, mul, ONE, round } from "../../actuarial/fixed.js";
import { annuitiesCertain, annuityInPayment, certainYear, type Payments } from "../../actuarial/guarantee.js";
import { interestRate } from "../../model/limits.js";
import { forSex, type TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { NotAvailable } from "../../util/errors.js";
import { cached } from "../../util/lists.js";
import { type Basis, refuseField } from "../cells.js";
import type { Person, Terms } from "../contract.js";
import { countBytes, onceByAge } from "../memory.js";
import { type Deferral, deferralOf, type Insured, inCalendar, insuredOf, refuseDisability } from "./life.js";
import {
  type AnnuityPart,
  checkAge,
  firstAgeOf,
  firstGiven,
  type Product,
  reductionFor,
  type Valuation,
} from "./product.js";

export const annuityStartOf = ({ annuityStart, entryAge, age }: Terms): number => annuityStart ?? entryAge ?? age;
export const endOf = (terms: Terms): number => terms.endAge ?? annuityStartOf(terms) + (terms.term ?? Infinity);

function check(terms: Terms, table: TableInfo): void {
  const { term, guarantee = 0 } = terms;
  const start = annuityStartOf(terms);
  const end = endOf(terms);
  refuseDisability(terms, table);
  if (terms.sum !== undefined)
    refuseField("sum", "an annuity has a payment, and no sum. Name the product: term, endowment or pure-endowment.");
  if (end <= start) refuseField("endAge", `this is not above the annuity's start, ${start}. Correct one of them.`);
  if (term !== undefined && start + term !== end)
    refuseField(
      "endAge",
      `${term} years from age ${start} end at ${start + term}. Correct the term, its start or this.`,
    );
  if (start + guarantee > end)
    refuseField(
      "guarantee",
      `this is longer than the annuity, which runs for ${end - start} years. Correct one of them.`,
    );
  if (terms.refund && terms.second && (terms.entryAge ?? terms.age) < start)
    refuseField("refund", "on two lives it is open whose death brings the refund, so this contract cannot be valued.");
}

function checkSurvivor(terms: Terms, table: TableInfo): void {
  if (!terms.second)
    refuseField(
      "secondSex",
      "a survivor's annuity is valued while both live, so it needs the second life. Once it is paid, the product is annuity.",
    );
  if (terms.share > 0n)
    refuseField("share", "a survivor's annuity pays the first life nothing. Leave this out, or check the product.");
  const fromDeath = firstGiven(terms, ["guarantee", "indexation"]);
  if (fromDeath)
    refuseField(
      fromDeath,
      "this counts from the first payment, whose year is open in a survivor's annuity, so it cannot be valued.",
    );
  if (terms.refund)
    refuseField(
      "refund",
      "a survivor's annuity pays on the first life's death, and cannot be valued with a refund on top.",
    );
  check(terms, table);
}

const ONE_LIFE_BYTES: number = 220;
const IN_PAYMENT_BYTES: number = 450;
const knownPayments: Map<string, PaymentTerms> = new Map();

/** Payment terms also hold their monthly version, on which the Rentenfaktor rests. */
interface PaymentTerms extends Payments {
  monthly?: Payments;
}

function paymentsBy(
  m: number,
  interest: string,
  arrears: boolean,
  end: number,
  growth: Fixed,
  years?: number,
): Payments {
  const reduction = reductionFor(m, interest) + (arrears ? ONE / BigInt(m) : 0n);
  if (years === undefined) return { end, reduction, growth };
  const v = discount(interestRate(interest));
  const certain = annuitiesCertain(certainYear(v, m, arrears), v, growth);
  return { end, reduction, growth, guarantee: { years, certain } };
}

/** The arguments of `paymentsBy` are also the cache's key, so the key cannot lack a term. */
export function paymentsOf(terms: Terms, interest: string = terms.interest): PaymentTerms {
  const m = terms.paymentsPerYear;
  const given = [interest, terms.arrears, endOf(terms), ONE + (terms.indexation ?? 0n), terms.guarantee] as const;
  const make = (): PaymentTerms => ({
    ...paymentsBy(m, ...given),
    monthly: m === 12 ? undefined : paymentsBy(12, ...given),
  });
  return cached(knownPayments, `${m},${given.join()}`, make, 2000);
}

/** An annuity runs on one life or on a joint life. `atStart` and `later` cache its values. */
export interface Annuity {
  on: Pick<Insured, "life" | "toStart">;
  payments: PaymentTerms;
  factorPlaces?: number;
  atStart?: Fixed;
  later?: (years: number) => Fixed;
}

/** In deferral, an annuity is worth D(start)/D(age) times its value at the start. */
export function unroundedAnnuity(annuity: Annuity, age: number): Fixed {
  const { on, payments } = annuity;
  const { life } = on;
  if (age > life.start) {
    annuity.later ??= inPayment(payments, life);
    return annuity.later(age - life.start);
  }
  annuity.atStart ??= annuityInPayment(payments, life, life.start);
  return age === life.start ? annuity.atStart : mul(on.toStart(age), annuity.atStart);
}

function annuityAtAge(annuity: Annuity, age: number): Fixed {
  const value = unroundedAnnuity(annuity, age);
  return annuity.factorPlaces === undefined ? value : round(value, annuity.factorPlaces);
}

function inPayment(payments: Payments, life: Life): (years: number) => Fixed {
  countBytes(IN_PAYMENT_BYTES);
  return onceByAge((years) => annuityInPayment(payments, life, life.start + years));
}

function checkAlive(insured: Insured, age: number): number {
  if (checkAge(insured.table, insured, age) < insured.life.payment.q.length) return age;
  throw new NotAvailable(`age ${age} is outside the Grundtafel of ${insured.table.id} once it is shifted`);
}

const hasStart = ({ firstAge, lastAge, premiumEnd }: Valuation): boolean =>
  premiumEnd >= firstAge && premiumEnd <= lastAge;

/** A portfolio keeps about 100,000 valuations on one life. A class makes each of them one small object. */
class OneLife implements Valuation, Annuity {
  readonly basis: Basis;
  readonly firstAge: number;
  readonly lastAge: number;
  readonly premiumEnd: number;
  readonly premiums: Deferral["premiums"];
  readonly refund: Deferral["refund"];
  readonly on: Insured;
  readonly payments: PaymentTerms;
  readonly factorPlaces?: number;
  atStart?: Fixed = undefined;
  later?: Annuity["later"] = undefined;
  counterparts?: Valuation["counterparts"] = undefined;
  chances?: Valuation["chances"] = undefined;
  onTariffs?: Valuation["onTariffs"] = undefined;
  /** The last value is cached, since the contracts of one cohort mostly have the same age. */
  private lastAsked: number = -1;
  private lastValue: Fixed = 0n;
  private monthly?: Fixed = undefined;

  constructor(on: Insured, terms: Terms, basis: Basis) {
    this.basis = basis;
    this.firstAge = firstAgeOf(on.table, on);
    this.lastAge = Math.min(endOf(terms), forSex(on.table.lastAge, terms.sex), on.life.payment.q.length - 1);
    this.premiumEnd = on.life.start;
    this.premiums = on.premiums;
    this.refund = on.refund;
    this.on = on;
    this.payments = paymentsOf(terms);
    this.factorPlaces = terms.factorPlaces;
    countBytes(ONE_LIFE_BYTES);
  }

  benefit(age: number): Fixed {
    if (age === this.lastAsked) return this.lastValue;
    this.lastValue = annuityAtAge(this, checkAlive(this.on, age));
    this.lastAsked = age;
    return this.lastValue;
  }

  inForce(): DecrementTable {
    return this.on.life.deferral;
  }

  annuities(): AnnuityPart[] {
    return [{ annuity: this, weight: ONE, gap: 0 }];
  }

  monthlyAnnuity(): Fixed | undefined {
    if (!hasStart(this)) return undefined;
    const { on, payments, factorPlaces, premiumEnd: start } = this;
    this.monthly ??= annuityAtAge(
      payments.monthly ? { on, payments: payments.monthly, factorPlaces } : this,
      checkAlive(on, start),
    );
    return this.monthly;
  }
}

/** With the two lives' own shares, this weight on ä(xy) makes up what is paid while both live: 1, or 0 for a survivor's annuity. */
export const jointWeightOf = ({ product, share }: Terms, second: Person): Fixed =>
  (product === "survivor-annuity" ? 0n : ONE) - share - second.share;

/** Ages are those of the `first` life. `other` is the life of the `second` person. Premiums end with the first death. */
function bothLives(terms: Terms, first: OneLife, second: Person, other: Insured): Valuation {
  const { table, life } = first.on;
  const { factorPlaces } = terms;
  const isForSurvivor = terms.product === "survivor-annuity";
  const gap = other.life.start - life.start;
  // The joint table goes by the first life's age, and starts where both lives are born.
  const from = Math.max(0, -gap);
  const rates = [
    ...new Array<Fixed>(from).fill(0n),
    ...jointRates(ratesOf(life), from, ratesOf(other.life), from + gap),
  ];
  const joint = plainLife(decrementTable(rates, life.payment.v), life.start);
  const { toStart, premiums, refund } = deferralOf(joint, terms.interest);
  const annuitiesFor = (payments: Payments): [x: Annuity, y: Annuity, xy: Annuity] => [
    { on: first.on, payments, factorPlaces },
    { on: other, payments: { ...payments, end: payments.end + gap }, factorPlaces },
    { on: { life: joint, toStart }, payments, factorPlaces },
  ];
  function benefitOf([x, y, xy]: [Annuity, Annuity, Annuity], age: number): Fixed {
    const ax = annuityAtAge(x, checkAlive(first.on, age));
    const ay = annuityAtAge(y, checkAlive(other, age + gap));
    const axy = annuityAtAge(xy, age);
    // A survivor's annuity is ä(y) − ä(xy): it pays nothing while both live.
    return isForSurvivor ? mul(second.share, ay - axy) : twoLives(ax, ay, axy, terms.share, second.share);
  }
  const asAgreed = annuitiesFor(first.payments);
  const { monthly } = first.payments;
  const both: Valuation = {
    basis: first.basis,
    firstAge: Math.max(first.firstAge, firstAgeOf(table, other) - gap),
    lastAge: Math.min(first.lastAge, rates.length - 1, forSex(table.lastAge, second.sex) - gap),
    premiumEnd: life.start,
    inForce: () => joint.deferral,
    annuities: () => [
      { annuity: asAgreed[0], weight: terms.share, gap: 0 },
      { annuity: asAgreed[1], weight: second.share, gap },
      { annuity: asAgreed[2], weight: jointWeightOf(terms, second), gap: 0 },
    ],
    benefit: (age) => benefitOf(asAgreed, age),
    premiums,
    refund,
    monthlyAnnuity: () =>
      hasStart(both) && !isForSurvivor ? benefitOf(monthly ? annuitiesFor(monthly) : asAgreed, life.start) : undefined,
  };
  return both;
}

function valuation(store: Store, table: TableInfo, terms: Terms): Valuation {
  const { second, basis = table.select ? "select" : "aggregate" } = terms;
  const start = annuityStartOf(terms);
  checkAge(table, inCalendar(terms, basis), Math.max(terms.age, start));
  const first = new OneLife(insuredOf(store, table, terms, terms, basis, start), terms, basis);
  if (!second) return first;
  const gap = checkAge(table, inCalendar(second, basis), second.age) - terms.age;
  return bothLives(terms, first, second, insuredOf(store, table, terms, second, basis, start + gap));
}

export const annuity: Product = { check, valuation };
export const survivorAnnuity: Product = { check: checkSurvivor, valuation };
