// The yearly cash flows of each product.

import { type Fixed, mul, ONE, sum } from "../../actuarial/fixed.js";
import { disabilityIn, type Store } from "../../model/store.js";
import { at } from "../../util/lists.js";
import { onceByAge } from "../memory.js";
import { activeMortalityIn } from "../products/disability.js";
import type { Tariff } from "../tariff.js";
import {
  deferralEnd,
  discountOver,
  guaranteedYear,
  isOnLife,
  kOf,
  lifeRates,
  type PlainTerms,
  ratedSex,
  yearlyDiscount,
} from "./bases.js";
import { type Cover, hasFlowsAt, lossByWaiting, type Rate, rateFrom, type Stream, valuesOfStream } from "./stream.js";

const eitherOf = (a: Fixed, b: Fixed): Fixed => ONE - mul(ONE - a, ONE - b);

function annuityCover(store: Store, terms: PlainTerms, v: Rate): Cover {
  const { second, paymentsPerYear: m, arrears, guarantee = 0 } = terms;
  const start = deferralEnd(store, terms);
  const k = kOf(m, terms);
  const certain = guarantee > 0 ? guaranteedYear(terms) : () => 0n;
  const streamsOn = (rate: Rate): Stream[] => [
    {
      // Once the annuity has started, the guaranteed years do not depend on survival.
      rate: (age) => (age < start ? rate(age) : 0n),
      flows: (age) => (age >= start && age < start + guarantee ? { guaranteed: certain(age) } : {}),
    },
    {
      rate,
      flows(age) {
        if (age < start + guarantee) return {};
        const loss = lossByWaiting(v(age), rate(age));
        return { benefit: ONE, withinYear: -mul(k(age), loss), arrears: arrears ? -loss / BigInt(m) : 0n };
      },
    },
  ];
  const gap = (second?.age ?? terms.age) - terms.age;
  const qx = lifeRates(store, terms, terms, start);
  const qy = second ? lifeRates(store, terms, second, start + gap) : [];
  const agreedEnd = terms.endAge ?? start + (terms.term ?? Infinity);
  const end = Math.min(agreedEnd, Math.max(qx.length, second ? qy.length - gap : 0, start + guarantee));
  const common = { v, end, paysPremiums: true, paysAnnuity: true, isDue: (age: number) => age >= start && age < end };
  const first = rateFrom(qx);
  if (!second) return { ...common, inForce: first, factors: [{ weight: ONE, streams: streamsOn(first) }] };
  const other = rateFrom(qy, gap);
  const joint: Rate = (age) => eitherOf(first(age), other(age));
  const whileBothLive = terms.product === "survivor-annuity" ? 0n : ONE;
  const factors = [
    { weight: terms.share, streams: streamsOn(first) },
    { weight: second.share, streams: streamsOn(other) },
    { weight: whileBothLive - terms.share - second.share, streams: streamsOn(joint) },
  ];
  return { ...common, inForce: joint, factors, lives: { first, second: other } };
}

function capitalCover(store: Store, terms: PlainTerms, v: Rate): Cover {
  const endAge = deferralEnd(store, terms);
  const [onDeath, onSurvival] = [terms.product !== "pure-endowment", terms.product !== "term"];
  const rate = rateFrom(lifeRates(store, terms, terms, endAge));
  const isDue = (age: number): boolean => (age < endAge ? onDeath : onSurvival);
  const flows: Stream["flows"] = (age) => (isDue(age) ? { benefit: age < endAge ? mul(v(age), rate(age)) : ONE } : {});
  const factors = [{ weight: ONE, streams: [{ rate, flows }] }];
  return { v, end: endAge + (onSurvival ? 1 : 0), factors, inForce: rate, paysPremiums: true, isDue };
}

/** The cover of a life in the state that it has at the age `from`. */
function disabilityCover(store: Store, terms: PlainTerms, v: Rate, from: number): Cover {
  const { disabledAt = Infinity } = terms;
  const end = deferralEnd(store, terms);
  const sex = ratedSex(store, terms, terms);
  const table = disabilityIn(store, terms.table, sex);
  const k = kOf(terms.paymentsPerYear, terms);
  const common = { v, end, isDue: (age: number) => age < end };
  /** TI and RI go by the year of disability. Their last column holds for all later years. */
  function decrements(since: number, age: number): { mortality: Fixed; reactivation: Fixed } {
    const inYear = (columns: typeof table.mortality): Fixed =>
      at(at(columns, Math.min(age - since, columns.length - 1)), age);
    return { mortality: inYear(table.mortality), reactivation: inYear(table.reactivation) };
  }
  function disabledSince(since: number, reduction: Rate): Stream {
    const rate: Rate = (age) => {
      const { mortality, reactivation } = decrements(since, age);
      return eitherOf(mortality, reactivation);
    };
    return {
      rate,
      flows: (age) => ({ benefit: ONE, withinYear: -mul(reduction(age), lossByWaiting(v(age), rate(age))) }),
    };
  }
  if (disabledAt <= from) {
    const stream = disabledSince(disabledAt, k);
    return {
      ...common,
      factors: [{ weight: ONE, streams: [stream] }],
      inForce: stream.rate,
      paysPremiums: false,
      paysAnnuity: true,
      inputs: (age) => decrements(disabledAt, age),
    };
  }
  const q = activeMortalityIn(store, store.table(terms.table), sex, end);
  const annuityWith = (reduction: Rate): Rate =>
    onceByAge((age) => at(valuesOfStream(disabledSince(age, reduction), common, age), 0));
  const [yearly, asPaid] = [annuityWith(() => 0n), annuityWith(k)];
  const rootV: Rate = (age) => discountOver(v(age), ONE / 2n);
  /** Disability starts in mid-year, and its annuity half a month later. DAV 1997, 4.2. */
  function claims(annuity: Rate, age: number): Fixed {
    const disabled = mul(at(table.incidence, age), 2n * ONE - at(q, age)) / 2n;
    return mul(disabled, mul(rootV(age), 12n * (annuity(age) + annuity(age + 1)) - ONE)) / 24n;
  }
  const rate: Rate = (age) => eitherOf(at(q, age), at(table.incidence, age));
  const flows: Stream["flows"] = (age) => ({
    benefit: claims(yearly, age),
    withinYear: claims(asPaid, age) - claims(yearly, age),
  });
  return {
    ...common,
    factors: [{ weight: ONE, streams: [{ rate, flows }] }],
    inForce: rate,
    paysPremiums: true,
    inputs: (age) => ({ mortality: at(q, age), incidence: at(table.incidence, age), disabledAnnuity: asPaid(age) }),
    disabledRates: (age) => ({
      mortality: table.mortality.map((column) => at(column, age)),
      reactivation: table.reactivation.map((column) => at(column, age)),
    }),
  };
}

/** The running costs for an amount of 1. They fall due in the state in which premiums are paid, at each year's start. */
export function runningCostStream({ inForce, paysPremiums }: Cover, tariff: Tariff): Stream {
  const { isSingle, entryAge, until, costsUntil, gammaPaying, gammaFree } = tariff;
  const hasPremium = (age: number): boolean => (isSingle ? age === entryAge : tariff.isPaying && age < until);
  return {
    rate: inForce,
    flows(age) {
      if (!paysPremiums || age >= costsUntil) return {};
      return hasPremium(age) ? { gammaPaying } : { gammaFree };
    },
  };
}

/** An annuity that ends between two anniversaries has fewer payments in its last year, so each counts on its own. */
function cutShort(cover: Cover, { lastYear, paymentsPerYear }: PlainTerms): Cover {
  if (!lastYear?.isShort || !cover.paysAnnuity) return cover;
  const paid = (q: Fixed): Fixed =>
    sum(lastYear.dues.map((s) => mul(discountOver(cover.v(lastYear.age), s), ONE - mul(s, q)))) /
    BigInt(paymentsPerYear);
  const cut = ({ rate, flows }: Stream): Stream => ({
    rate,
    flows: (age) =>
      age === lastYear.age && hasFlowsAt({ rate, flows }, age) ? { lastYear: paid(rate(age)) } : flows(age),
  });
  return { ...cover, factors: cover.factors.map(({ weight, streams }) => ({ weight, streams: streams.map(cut) })) };
}

export function coverOf(store: Store, terms: PlainTerms, from: number): Cover {
  const v = yearlyDiscount(terms);
  if (store.table(terms.table).disability) return cutShort(disabilityCover(store, terms, v, from), terms);
  return cutShort((isOnLife(store, terms) ? annuityCover : capitalCover)(store, terms, v), terms);
}
