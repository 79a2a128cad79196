// The yearly cash flows of each product.

import { ratesOf } from "../../actuarial/annuity.js";
import { discount } from "../../actuarial/commutation.js";
import { claimCost, disabledExits } from "../../actuarial/disability.js";
import { type Fixed, mul, ONE, sqrt } from "../../actuarial/fixed.js";
import { certainYear } from "../../actuarial/guarantee.js";
import { interestRate } from "../../model/limits.js";
import { disabilityIn, type Store } from "../../model/store.js";
import { at } from "../../util/lists.js";
import type { Person, Terms } from "../contract.js";
import { onceByAge } from "../memory.js";
import { annuityStartOf, endOf } from "../products/annuity.js";
import { activeMortalityIn } from "../products/disability.js";
import { lifeOf } from "../products/life.js";
import { reductionFor } from "../products/product.js";
import { valuationOf } from "../valuation.js";
import { type Cover, lossByWaiting, type Rate, rateFrom, type Stream, valuesOfStream } from "./stream.js";

const eitherOf = (a: Fixed, b: Fixed): Fixed => ONE - mul(ONE - a, ONE - b);

function lifeRates(store: Store, terms: Terms, person: Person, start: number): Fixed[] {
  const { basis = "aggregate" } = valuationOf(store, terms);
  return ratesOf(lifeOf(store, store.table(terms.table), terms, person, basis, start));
}

function annuityCover(store: Store, terms: Terms, v: Fixed): Cover {
  const { second, paymentsPerYear: m, arrears, guarantee = 0 } = terms;
  const start = annuityStartOf(terms);
  const k = reductionFor(m, terms.interest);
  const certain = certainYear(v, m, arrears);
  const streamsOn = (rate: Rate): Stream[] => [
    {
      // Once the annuity has started, the guaranteed years do not depend on survival.
      rate: (age) => (age < start ? rate(age) : 0n),
      flows: (age) => (age >= start && age < start + guarantee ? { guaranteed: certain } : {}),
    },
    {
      rate,
      flows(age) {
        if (age < start + guarantee) return {};
        const loss = lossByWaiting(v, rate(age));
        return { benefit: ONE, withinYear: -mul(k, loss), arrears: arrears ? -loss / BigInt(m) : 0n };
      },
    },
  ];
  const gap = (second?.age ?? terms.age) - terms.age;
  const qx = lifeRates(store, terms, terms, start);
  const qy = second ? lifeRates(store, terms, second, start + gap) : [];
  const end = Math.min(endOf(terms), Math.max(qx.length, second ? qy.length - gap : 0, start + guarantee));
  const common = { v, end, paysPremiums: true, isDue: (age: number) => age >= start && age < end };
  const first = rateFrom(qx);
  if (!second) return { ...common, inForce: first, factors: [{ weight: ONE, streams: streamsOn(first) }] };
  const other = rateFrom(qy, gap);
  const joint: Rate = (age) => eitherOf(first(age), other(age));
  const factors = [
    { weight: terms.share, streams: streamsOn(first) },
    { weight: second.share, streams: streamsOn(other) },
    { weight: ONE - terms.share - second.share, streams: streamsOn(joint) },
  ];
  return { ...common, inForce: joint, factors, lives: { first, second: other } };
}

function capitalCover(store: Store, terms: Terms, v: Fixed): Cover {
  const endAge = endOf(terms);
  const [onDeath, onSurvival] = [terms.product !== "pure-endowment", terms.product !== "term"];
  const rate = rateFrom(lifeRates(store, terms, terms, endAge));
  const isDue = (age: number): boolean => (age < endAge ? onDeath : onSurvival);
  const flows: Stream["flows"] = (age) => (isDue(age) ? { benefit: age < endAge ? mul(v, rate(age)) : ONE } : {});
  const factors = [{ weight: ONE, streams: [{ rate, flows }] }];
  return { v, end: endAge + (onSurvival ? 1 : 0), factors, inForce: rate, paysPremiums: true, isDue };
}

/** The cover of a life in the state that it has at the age `from`. */
function disabilityCover(store: Store, terms: Terms, v: Fixed, from: number): Cover {
  const { disabledAt = Infinity } = terms;
  const end = endOf(terms);
  const table = disabilityIn(store, terms.table, terms.sex);
  const k = reductionFor(terms.paymentsPerYear, terms.interest);
  const common = { v, end, isDue: (age: number) => age < end };
  function disabledSince(since: number, reduction: Fixed): Stream {
    const exits = disabledExits(table, since);
    const rate: Rate = (age) => at(exits, age);
    return { rate, flows: (age) => ({ benefit: ONE, withinYear: -mul(reduction, lossByWaiting(v, rate(age))) }) };
  }
  if (disabledAt <= from) {
    const stream = disabledSince(disabledAt, k);
    const inYear = (columns: typeof table.mortality, age: number): Fixed =>
      at(at(columns, Math.min(age - disabledAt, columns.length - 1)), age);
    return {
      ...common,
      factors: [{ weight: ONE, streams: [stream] }],
      inForce: stream.rate,
      paysPremiums: false,
      inputs: (age) => ({ mortality: inYear(table.mortality, age), reactivation: inYear(table.reactivation, age) }),
    };
  }
  const q = activeMortalityIn(store, store.table(terms.table), terms, end);
  const annuityWith = (reduction: Fixed): Rate =>
    onceByAge((age) => at(valuesOfStream(disabledSince(age, reduction), common, age), 0));
  const [yearly, asPaid] = [annuityWith(0n), annuityWith(k)];
  const rootV = sqrt(v);
  const claims = (annuity: Rate, age: number): Fixed =>
    claimCost(at(table.incidence, age), at(q, age), rootV, annuity(age), annuity(age + 1));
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
  };
}

export function coverOf(store: Store, terms: Terms, from: number): Cover {
  const v = discount(interestRate(terms.interest));
  if (store.table(terms.table).disability) return disabilityCover(store, terms, v, from);
  return (terms.product === "annuity" ? annuityCover : capitalCover)(store, terms, v);
}
