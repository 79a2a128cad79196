// What makes projecting quick. Nothing here changes a digit; the formulas are in projection.ts.
import { at, cached } from "../util/lists.js";
import { type Fixed, mul, ONE } from "./fixed.js";

/** The factor that takes the base rate at an age to a calendar year. */
export type Reduction = (age: number, year: number) => Fixed;

/** The cached factors of a trend take about 2 MB. A table needs at most four trends at a time. */
const CACHED_TRENDS: number = 16;
const reductions: Map<object, Reduction> = new Map();

/** `make(trend)`, kept for as long as the same trend object is asked for. */
export const oncePerTrend = <T extends object>(trend: T, make: (trend: T) => Reduction): Reduction =>
  cached(reductions, trend, () => make(trend), CACHED_TRENDS);

/** The same function, computed once for each argument. */
export function remembered(compute: (value: Fixed) => Fixed): (value: Fixed) => Fixed {
  const results = new Map<Fixed, Fixed>();
  return (value) => cached(results, value, () => compute(value));
}

/**
 * Π factor(age, u) over u = firstYear … year − 1. Each product is kept and extended by a year as needed.
 * After the year `constantAfter` the factor must depend on the age alone.
 */
export function productOverYears(
  factor: (age: number, year: number) => Fixed,
  firstYear: number,
  constantAfter: number,
): Reduction {
  const productsByAge: Fixed[][] = [];
  const constants = new Map<number, Fixed>();
  const factorIn = (age: number, u: number): Fixed =>
    u > constantAfter ? cached(constants, age, () => factor(age, u)) : factor(age, u);
  return (age, year) => {
    productsByAge[age] ??= [ONE];
    const products = productsByAge[age];
    for (let u = firstYear + products.length - 1; u < year; u++) {
      products.push(mul(at(products, u - firstYear), factorIn(age, u)));
    }
    return at(products, year - firstYear);
  };
}
