// Actual over expected, and its interval.

import { type Fixed, ONE } from "../../actuarial/fixed.js";
import type { Amounts, StudyCell } from "../cells.js";
import { floatNormalQuantile, poissonInterval } from "../distributions.js";
import type { RatedCell } from "./expected.js";
import type { Estimate, Ratio, Weight } from "./types.js";

/** The quantile of a two-sided 95 % interval. */
export const U_95: number = floatNormalQuantile(0.975);

/** Every figure is rounded once, at the end, so that the last bit of a logarithm does not reach a file. Adding 0 turns −0 into 0. */
export const rounded = (value: number): number => Number(value.toFixed(6)) + 0;

export const roundedEstimate = ({ value, low, high }: Estimate): Estimate => ({
  value: rounded(value),
  low: rounded(low),
  high: rounded(high),
});

export const asNumber = (value: Fixed): number => Number(value) / Number(ONE);

export const total = <T>(items: readonly T[], part: (item: T) => number): number =>
  items.reduce((sum, item) => sum + part(item), 0);

export interface EventSums {
  weight: Weight;
  exposure: number;
  actual: number;
  expected: number;
  /** The variance of the actual, if the table is right. By counts that is the expected. */
  variance: number;
}

const NO_AMOUNTS: Amounts = { exposure: 0, deaths: 0, exposureSquared: 0 };

export const weighted = ({ exposure, deaths, amounts = NO_AMOUNTS }: StudyCell, weight: Weight): Amounts =>
  weight === "count" ? { exposure, deaths, exposureSquared: exposure } : amounts;

export const noEvents = (weight: Weight): EventSums => ({ weight, exposure: 0, actual: 0, expected: 0, variance: 0 });

export function addEvents(sums: EventSums, cell: StudyCell, force: number, share: number = 1): void {
  const { exposure, deaths, exposureSquared } = weighted(cell, sums.weight);
  sums.exposure += share * exposure;
  sums.actual += share * deaths;
  sums.expected += share * exposure * force;
  sums.variance += share * share * exposureSquared * force;
}

/** `shareOf` counts a cell only in part, as standardising by age does. */
export function eventSumsOf(
  cells: readonly RatedCell[],
  weight: Weight,
  shareOf: (cell: StudyCell) => number = () => 1,
): EventSums {
  const sums = noEvents(weight);
  for (const { cell, force } of cells) addEvents(sums, cell, force, shareOf(cell));
  return sums;
}

/** The count of expected events that would tell as much. Unequal amounts make it smaller than the plain count. */
export const effectiveEvents = ({ expected, variance }: EventSums): number =>
  variance > 0 ? expected ** 2 / variance : 0;

/** The interval is the exact Poisson one by counts, and the normal one by amounts. The expected must be above 0. */
export function estimateOf({ weight, actual, expected, variance }: EventSums): Estimate {
  const value = actual / expected;
  if (weight === "count") {
    const { low, high } = poissonInterval(actual);
    return { value, low: low / expected, high: high / expected };
  }
  const reach = (U_95 * Math.sqrt(value * variance)) / expected;
  return { value, low: Math.max(0, value - reach), high: value + reach };
}

export function ratioOf(sums: EventSums): Ratio {
  const sides = { exposure: rounded(sums.exposure), deaths: rounded(sums.actual), expected: rounded(sums.expected) };
  if (sums.expected <= 0) return { ...sides, ratio: null, low: null, high: null };
  // Without an event the normal interval has no width, which would claim certainty.
  if (sums.weight === "amount" && sums.actual === 0) return { ...sides, ratio: 0, low: null, high: null };
  const { value, low, high } = roundedEstimate(estimateOf(sums));
  return { ...sides, ratio: value, low, high };
}
