// The distributions that estimation needs. All of them are cases of the incomplete gamma function.
import gammainc from "@stdlib/math-base-special-gammainc";
import gammaincinv from "@stdlib/math-base-special-gammaincinv";

/** Above x = 1000, gammainc 0.3.1 is wrong from the third place where a is near x, and its inverse with it. */
const TRUSTED_UP_TO: number = 900;

/**
 * Q(a, x) for a large x: the share that s < a has in Σ xˢ/s!, over s = a, a ± 1, a ± 2, …
 * For a whole a, that is the Poisson distribution. The sum starts at its largest term and goes both ways.
 */
function largeGammaTail(a: number, x: number): number {
  if (Math.abs(x - a) > 15 * Math.sqrt(x)) return x > a ? 0 : 1;
  const peak = Math.round(x - a);
  let [below, above] = [0, 0];
  const add = (n: number, term: number): void => {
    if (n < 0) below += term;
    else above += term;
  };
  for (let n = peak, term = 1; term > 1e-20; n++, term *= x / (a + n)) add(n, term);
  for (let n = peak - 1, term = (a + peak) / x; term > 1e-20; term *= (a + n) / x, n--) add(n, term);
  return below / (below + above);
}

/** P(χ² > x). */
export function chiSquaredTail(x: number, degrees: number): number {
  if (x <= 0) return 1;
  return x / 2 > TRUSTED_UP_TO ? largeGammaTail(degrees / 2, x / 2) : gammainc(x / 2, degrees / 2, true, true);
}

export function chiSquaredQuantile(p: number, degrees: number): number {
  if (degrees <= TRUSTED_UP_TO) return 2 * gammaincinv(p, degrees / 2);
  // Newton's method from Wilson and Hilferty's cube, which is so close that one slope serves every step.
  const variance = 2 / (9 * degrees);
  let x = degrees * (1 - variance + floatNormalQuantile(p) * Math.sqrt(variance)) ** 3;
  const density = chiSquaredTail(x - 0.5, degrees) - chiSquaredTail(x + 0.5, degrees);
  for (let step = 0; step < 4; step++) x += (chiSquaredTail(x, degrees) - (1 - p)) / density;
  return x;
}

/** Φ(z). The square of a standard normal is χ² with one degree of freedom. */
export function normalBelow(z: number): number {
  const tail = chiSquaredTail(z * z, 1) / 2;
  return z < 0 ? tail : 1 - tail;
}

export const floatNormalQuantile = (p: number): number =>
  Math.sign(p - 0.5) * Math.sqrt(chiSquaredQuantile(Math.abs(2 * p - 1), 1));

/** P(N < count) for a Poisson N. The gamma function carries it over to counts with fractions. */
export const poissonBelow = (count: number, mean: number): number =>
  count > 0 ? chiSquaredTail(2 * mean, 2 * count) : 0;

/** Garwood's exact 95 % interval for the mean of a Poisson count. */
export function poissonInterval(count: number): { low: number; high: number } {
  const tail = (1 - 0.95) / 2;
  return {
    low: count > 0 ? chiSquaredQuantile(tail, 2 * count) / 2 : 0,
    high: chiSquaredQuantile(1 - tail, 2 * count + 2) / 2,
  };
}
