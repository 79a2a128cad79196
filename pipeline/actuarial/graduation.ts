import { Refusal } from "../util/errors.js";
import { at, range } from "../util/lists.js";
import { fitPolynomial, NOISE, solve } from "./fitting.js";
import { abs, div, exp, type Fixed, fromDecimal, ln, mul, ONE, sum, toDecimal, whole } from "./fixed.js";

/** The coefficients of the difference Δᵈ with d = `order`, such as 1, −2, 1. DAV 1997, 2.2. */
export const differenceCoefficients = (order: number): number[] =>
  range(1, order).reduce((row) => [...row, 0].map((c, k) => (row[k - 1] ?? 0) - c), [1]);

/**
 * Refuses the `weights`, the smoothness `g` or the `order` d for which Σ w · (u − raw)² + g · Σ (Δᵈu)² over `count` rates
 * has no single minimum. DAV 1997, 2.2.
 */
export function checkGraduation(
  count: number,
  weights: readonly (Fixed | number)[],
  g: Fixed | number,
  order: number,
): void {
  if (weights.length !== count) throw new Refusal("each rate needs a weight, and some above 0");
  const odd = weights.findIndex((weight) => !(weight >= 0 && weight < Infinity));
  if (odd >= 0) throw new Refusal(`weight ${odd + 1} is negative or no number. Give it 0 to leave its rate out`);
  if (!(g >= 0 && g < Infinity)) throw new Refusal("the smoothing is negative or no number. Give 0 or more");
  if (!Number.isInteger(order) || order < 1)
    throw new Refusal("the order is no whole number from 1. Give 2, as the DAV does");
  // Without smoothing, or with too few rates for one difference, nothing ties a rate to its neighbours.
  const needed = g > 0 ? Math.min(order, count) : count;
  const positive = weights.filter((weight) => weight > 0).length;
  if (positive < Math.max(1, needed)) {
    const cause = g > 0 ? `the order ${order}` : "a smoothing of 0";
    throw new Refusal(
      `${cause} needs ${Math.max(1, needed)} weights above 0, but there are ${positive}. Add rates with a weight`,
    );
  }
}

/**
 * Whittaker–Henderson: the rates u that minimise Σ w · (u − raw)² + g · Σ (Δᵈu)², with d = `order`. DAV 1997, 2.2.
 * The `weights` w are scaled to sum 1, so that the smoothness g does not depend on the size of the portfolio.
 */
export function whittakerHenderson(
  raw: readonly Fixed[],
  weights: readonly Fixed[],
  g: Fixed,
  order: number = 2,
): Fixed[] {
  checkGraduation(raw.length, weights, g, order);
  const w = weights.map((weight) => div(weight, sum(weights)));
  // The normal equations are (W + g · KᵀK) · u = W · raw. Each row of K holds the coefficients of Δᵈ, such as 1, −2, 1.
  const difference = differenceCoefficients(order);
  const penalty = (i: number, j: number): number =>
    range(0, raw.length - 1 - order).reduce(
      (total, r) => total + (difference[i - r] ?? 0) * (difference[j - r] ?? 0),
      0,
    );
  const matrix = w.map((weight, i) => w.map((_, j) => toDecimal((i === j ? weight : 0n) + g * BigInt(penalty(i, j)))));
  const right = raw.map((rate, i) => toDecimal(mul(at(w, i), rate)));
  return solve(matrix, right).map(fromDecimal);
}

/**
 * q(x) = 1 − exp(−exp(P(x))), where P is the least-squares polynomial through ln(−ln(1 − q)) of `rates`, which belong
 * to the ages from `firstAge`. `degree` 1 is Gompertz's law. DAV 1997, 2.2.
 */
export function gompertzContinuation(
  rates: readonly Fixed[],
  firstAge: number,
  degree: number = 2,
): (age: number) => Fixed {
  const odd = rates.findIndex((q) => q <= 0n || q >= ONE);
  if (odd >= 0)
    throw new Refusal(`the rate at age ${firstAge + odd} is not strictly between 0 and 1. Fit on ages without it`);
  const logForces = rates.map((q) => ln(-ln(ONE - q)));
  const fit = fitPolynomial(logForces, firstAge, degree);
  const lastAge = firstAge + rates.length - 1;
  return (age) => {
    if (age > lastAge && fit(age) < fit(age - 1) - NOISE)
      throw new Refusal(`the continuation falls at age ${age}. Choose a lower degree, or fit on other ages`);
    // Past e^5, the rate is 1 to every place.
    return fit(age) > whole(5) ? ONE : ONE - exp(-exp(fit(age)));
  };
}

export interface Logistic {
  alpha: Fixed;
  beta: Fixed;
  b: Fixed;
  c: Fixed;
}

/** The logistic model q(x) = 1 − exp(−(β·e^(bx)/(1 + α·e^(bx)) + c)) at x = `age`. DAV 2004 R, Anhang 9. */
export function logisticRate({ alpha, beta, b, c }: Logistic, age: number): Fixed {
  const growth = exp(b * BigInt(age));
  return ONE - exp(-(div(mul(beta, growth), ONE + mul(alpha, growth)) + c));
}

const signOf = (value: Fixed): number => Number(value > 0n) - Number(value < 0n);

/** The slope at an end knot from the widths h and secants d of the two nearest intervals, limited to stay monotone. */
function endSlope(h0: bigint, h1: bigint, d0: Fixed, d1: Fixed): Fixed {
  const slope = ((2n * h0 + h1) * d0 - h0 * d1) / (h0 + h1);
  if (signOf(slope) !== signOf(d0)) return 0n;
  return signOf(d0) !== signOf(d1) && abs(slope) > 3n * abs(d0) ? 3n * d0 : slope;
}

/**
 * Monotone cubic Hermite interpolation (PCHIP) through `knots`, flat beyond them. DAV 1997, 3.2.1.
 * With interval widths h and secants d, the slope at knot k is (w1 + w2)/(w1/d(k − 1) + w2/d(k)), where
 * w1 = 2h(k) + h(k − 1) and w2 = h(k) + 2h(k − 1), or 0 where d changes sign (Fritsch and Butland, 1984).
 */
export function monotoneCubic(knots: readonly (readonly [age: number, value: Fixed])[]): (age: number) => Fixed {
  const x = knots.map(([age]) => age);
  const y = knots.map(([, value]) => value);
  const h = x.slice(1).map((age, k) => BigInt(age - at(x, k)));
  if (knots.length < 3 || h.some((width) => width <= 0n))
    throw new Refusal("three or more knots are needed, by rising age");
  const d = h.map((width, k) => (at(y, k + 1) - at(y, k)) / width);
  const last = h.length - 1;
  const slopes = x.map((_, k) => {
    if (k === 0) return endSlope(at(h, 0), at(h, 1), at(d, 0), at(d, 1));
    if (k > last) return endSlope(at(h, last), at(h, last - 1), at(d, last), at(d, last - 1));
    const [before, after] = [at(d, k - 1), at(d, k)];
    if (signOf(before) * signOf(after) <= 0) return 0n;
    const [w1, w2] = [2n * at(h, k) + at(h, k - 1), at(h, k) + 2n * at(h, k - 1)];
    return ((w1 + w2) * before * after) / (w1 * after + w2 * before);
  });
  return (age) => {
    const k = x.findLastIndex((knot) => knot <= age);
    if (k < 0 || k > last) return at(y, Math.max(k, 0));
    const t = whole(age - at(x, k)) / at(h, k);
    const [m0, m1] = [at(slopes, k), at(slopes, k + 1)];
    return at(y, k) + at(h, k) * mul(t, m0 + mul(t, 3n * at(d, k) - 2n * m0 - m1 + mul(t, m0 + m1 - 2n * at(d, k))));
  };
}
