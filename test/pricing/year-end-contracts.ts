// The contracts of every product and term, with dates in place of their ages. The dates are the awkward ones.
import fc from "fast-check";
import { contractsOf, PRODUCTS } from "./cash-flows-contracts.js";

const oneOf = (...choices) => fc.noBias(fc.constantFrom(...choices));

/** A day of the month is cut to that month's end. `days` are added afterwards. */
export function dateOf(year, month, day, days = 0) {
  const cut = Math.min(Date.UTC(year, month - 1, day), Date.UTC(year, month, 0));
  return new Date(cut + days * 86_400_000).toISOString().slice(0, 10);
}

const dates = fc.record({
  anniversary: oneOf(
    [1, 1],
    [4, 1],
    [7, 1],
    [12, 1],
    [9, 15],
    [2, 28],
    [2, 29],
    [3, 1],
    [1, 30],
    [1, 31],
    [8, 31],
    [12, 31],
  ),
  // These months and days lead from the last anniversary to the day after the balance date.
  months: fc.noBias(fc.integer({ min: 1, max: 11 })),
  days: oneOf(0, 0, 0, 1, 2, -1, 13),
  edge: oneOf(undefined, undefined, undefined, [0, 1], [12, 0], [12, -1]),
  bornMonthsBefore: oneOf(undefined, 0, 0, 5, -6, -3),
  // An annuity may end some months before an anniversary, and its end may be given as its last day.
  endsEarly: oneOf(0, 0, 3, 7, 11),
  endDays: oneOf(0, -1, -1, -10),
});

function withDates(contract, { anniversary: [month, day], months, days, edge, bornMonthsBefore, endsEarly, endDays }) {
  const { age, secondAge, entryAge = age, annuityStart, endAge, disabledAt } = contract;
  const cohort = contract.born ?? 1975;
  // The day is that of the date from which the anniversaries count, even where February has cut it.
  const own = Number(dateOf(cohort + (annuityStart ?? entryAge), month, day).slice(8));
  const atAge = (x, later = 0, daysLater = 0) =>
    x === undefined ? x : dateOf(cohort + x, month + later, own, daysLater);
  const bornIn = (year) =>
    bornMonthsBefore === undefined ? year : dateOf(year, Math.min(Math.max(month - bornMonthsBefore, 1), 12), own);
  const mayEndEarly = contract.annuityStart !== undefined || disabledAt !== undefined;
  const dated = {
    ...contract,
    age: undefined,
    born: bornIn(cohort),
    entryAge: atAge(entryAge),
    annuityStart: atAge(annuityStart),
    disabledAt: atAge(disabledAt),
    endAge: mayEndEarly ? atAge(endAge, -endsEarly, endDays) : atAge(endAge),
    secondAge: undefined,
    secondBorn: secondAge && bornIn(cohort + age - secondAge),
  };
  const [later, daysLater] = edge ?? [months, days];
  return {
    plain: { ...contract, entryAge, born: cohort, secondBorn: secondAge && cohort + age - secondAge },
    dated,
    atAge,
    year: cohort + age,
    balanceDate: atAge(age, later, daysLater - 1),
  };
}

/** About `count` contracts for each product and stage. `plain` has the ages at the last anniversary, and `dated` the dates. */
export function datedContracts(count, seed) {
  return PRODUCTS.flatMap((product, p) =>
    product.stages.flatMap((stage, s) => {
      const options = { seed: seed + 10 * p + s, numRuns: count };
      const contracts = contractsOf(product, stage, 1000 + options.seed, (sets) => fc.sample(oneOf(...sets), options));
      return fc
        .sample(dates, { ...options, seed: -options.seed })
        .map((drawn, n) => ({ name: product.name, ...withDates(contracts[n], drawn) }));
    }),
  );
}
