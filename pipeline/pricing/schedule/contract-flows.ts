// A contract's cash flows on one table: its cover at its amount, with premiums, refund and costs.

import { div, type Fixed, mul, ONE, round, sum } from "../../actuarial/fixed.js";
import type { Store } from "../../model/store.js";
import { at, range } from "../../util/lists.js";
import { onceByAge } from "../memory.js";
import type { Tariff } from "../tariff.js";
import { kOf, type PlainTerms } from "./bases.js";
import { coverOf, runningCostStream } from "./covers.js";
import type { PolicyYear } from "./policy-year.js";
import { type Cover, flowTotalOf, lossByWaiting, type Stream, scaled, valuesOfStream } from "./stream.js";

/** A gross premium for an amount of 1, with the values G of the running costs and R of the refund, and the number N of premiums. */
export interface GrossPremium {
  value: Fixed;
  G: Fixed;
  R: Fixed;
  N: number;
}

/** At entry, B is the value of benefits of 1, and a that of a yearly premium of 1. */
export interface EntrySums {
  B: Fixed;
  a: Fixed;
  single: GrossPremium;
  yearly?: GrossPremium;
}

/** What the plain sums make of a contract's terms. Nothing in it comes from the valuation. */
export interface PlainPrice {
  tariff: Tariff;
  /** The end of the deferral, or of a cover that has none. */
  start: number;
  /** The yearly annuity as it is now, or the sum, and its amount at an age over that. */
  amount: Fixed;
  growthTo(age: number): Fixed;
  premium: Fixed;
  /** Missing where the entry lies before the table's base year. */
  entry?: EntrySums;
  /** This is added to a factor before it is rounded, and is too small to decide anything but a tie. */
  tieBreak: Fixed;
}

export interface PlainContract {
  store: Store;
  terms: PlainTerms;
  priced: PlainPrice;
  /** With a balance date, the age of the terms is that at the last anniversary. */
  year?: PolicyYear;
}

export const amountDueAt = ({ amount, growthTo }: PlainPrice, age: number): Fixed => mul(amount, growthTo(age));

/** A contract as it is seen from one age, on the table and interest of `terms`. */
export interface ContractAtAge extends PlainContract {
  cover: Cover;
  from: number;
  /** On a reference: what the option of taking the capital changes, for an amount of 1. */
  lumpSum?: Stream[];
}

export const viewOf = ({ store, priced }: PlainContract, terms: PlainTerms, from: number): ContractAtAge => ({
  store,
  terms,
  from,
  priced,
  cover: coverOf(store, terms, from),
});

export const isPremiumDue = ({ cover, priced: { tariff } }: ContractAtAge, age: number): boolean =>
  cover.paysPremiums && tariff.isPaying && age < tariff.until;

/** The premiums of 1 a year, as income. */
export function premiumStream(view: ContractAtAge): Stream {
  const { v, inForce: rate } = view.cover;
  const k = kOf(view.priced.tariff.perYear, view.terms);
  return {
    rate,
    flows: (age) =>
      isPremiumDue(view, age)
        ? { premium: -ONE, premiumWithinYear: mul(k(age), lossByWaiting(v(age), rate(age))) }
        : {},
  };
}

/** On death in the year t of deferral, min(t, N) premiums of 1 are repaid at its end. */
export const refundStream = (
  { cover: { v, inForce: rate }, priced }: ContractAtAge,
  { refund, entryAge, until }: Tariff,
): Stream => ({
  rate,
  flows: (age) =>
    refund && age < priced.start
      ? { refund: mul(v(age), rate(age)) * BigInt(Math.min(age + 1, until) - entryAge) }
      : {},
});

const withCosts = ({ rate, flows }: Stream, part: "beta" | "gamma", share: Fixed): Stream => ({
  rate,
  flows(age) {
    const own = flows(age);
    return { ...own, [part]: mul(flowTotalOf(own), share) };
  },
});

/** Every cash flow in the contract's own amounts. What the insurer pays is positive. */
export function streamsOf(view: ContractAtAge): Stream[] {
  const { cover, priced } = view;
  const { tariff, premium } = priced;
  const amount = onceByAge((age) => amountDueAt(priced, age));
  const benefits = cover.factors.flatMap(({ weight, streams }) =>
    streams.map((stream) => scaled(stream, (age) => mul(weight, amount(age)))),
  );
  const lumpSum = (view.lumpSum ?? []).map((stream) => scaled(stream, amount));
  const premiums = scaled(premiumStream(view), () => premium);
  return [
    ...[...benefits, ...lumpSum].map((stream) => withCosts(stream, "gamma", tariff.gamma)),
    scaled(runningCostStream(cover, tariff), amount),
    scaled(refundStream(view, tariff), () => premium),
    withCosts(premiums, "beta", -tariff.beta),
  ];
}

const onlyShortYear = ({ rate, flows }: Stream): Stream => ({
  rate,
  flows: (age) => ({ lastYear: flows(age).lastYear ?? 0n }),
});

/**
 * The benefits of 1, as the sum of their cash flows and with each factor rounded as the contract asks. By years from now.
 * A factor is for whole years, so a short last year is added to it unrounded.
 */
function benefitsOf({ cover, priced, terms, from }: ContractAtAge): { exact: Fixed; rounded: Fixed }[] {
  const { factorPlaces } = terms;
  const growth = onceByAge(priced.growthTo);
  function factorOf(streams: Stream[]): (age: number) => Fixed {
    const values = streams.map((stream) => valuesOfStream(scaled(stream, growth), cover, from));
    return (age) => div(sum(values.map((each) => at(each, age - from))), growth(age));
  }
  const factors = cover.factors.map(({ weight, streams }) => ({
    weight,
    all: factorOf(streams),
    short: factorOf(terms.lastYear?.isShort ? streams.map(onlyShortYear) : []),
  }));
  return range(from, Math.max(from, cover.end)).map((age) => {
    const exact = sum(factors.map(({ weight, all }) => mul(weight, all(age))));
    if (factorPlaces === undefined) return { exact, rounded: exact };
    const rounded = factors.map(({ weight, all, short }) =>
      mul(weight, round(all(age) - short(age) + priced.tieBreak, factorPlaces) + short(age)),
    );
    return { exact, rounded: sum(rounded) };
  });
}

export const benefitOf = (view: ContractAtAge): Fixed => at(benefitsOf(view), 0).rounded;

/** The share K gets the tariff's value of the annuity in place of the reference's, at the end of the deferral. */
export function lumpSumStreams(reference: ContractAtAge, tariff: ContractAtAge, K: Fixed): Stream[] {
  const start = reference.priced.start;
  const factorAtStart = (view: ContractAtAge, n: number): Fixed =>
    benefitOf({ ...view, from: start, cover: { ...view.cover, factors: [at(view.cover.factors, n)] } });
  return reference.cover.factors.map(({ streams }, n) => {
    const { rate } = at(streams, 0);
    const change = mul(K, factorAtStart(tariff, n) - factorAtStart(reference, n));
    // Seen from the start itself, the choice is being made.
    if (reference.from === start) return { rate, flows: (age) => (age === start ? { lumpSum: change } : {}) };
    const lumpSum = mul(mul(reference.cover.v(start - 1), ONE - rate(start - 1)), change);
    return { rate, flows: (age) => (age === start - 1 ? { lumpSum } : {}) };
  });
}

/** What the rounding of factors adds to the reserve, by years from now. */
export const factorRoundingsOf = (view: ContractAtAge): Fixed[] =>
  benefitsOf(view).map(({ exact, rounded }, t) =>
    mul(amountDueAt(view.priced, view.from + t), mul(rounded - exact, ONE + view.priced.tariff.gamma)),
  );

export const presentValue = (stream: Stream, { cover, from }: ContractAtAge): Fixed =>
  at(valuesOfStream(stream, cover, from), 0);

export const reserveFromFlows = (view: ContractAtAge): Fixed =>
  sum(streamsOf(view).map((stream) => presentValue(stream, view))) +
  (view.terms.factorPlaces === undefined ? 0n : at(factorRoundingsOf(view), 0));
