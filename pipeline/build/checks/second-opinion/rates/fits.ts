// A descriptor can ask for two numerical methods: a cubic for the tail, and a quantile for the margin.
import { div, exp, mul, ONE, type Real, real, sqrt, sum, whole } from "./real.js";

/** The least-squares cubic through values at 0, 1, 2, … is a sum of polynomials that are orthogonal on those points. */
export function cubicThrough(values: readonly Real[]): (x: number) => Real {
  const n = values.length;
  const centred = (x: number): number => 2 * x - (n - 1);
  const polynomials: ((z: number) => number)[] = [
    () => 1,
    (z) => z,
    (z) => 3 * z ** 2 - (n ** 2 - 1),
    (z) => 5 * z ** 3 - (3 * n ** 2 - 7) * z,
  ];
  const terms = polynomials.map((polynomial) => {
    const p = (x: number): bigint => BigInt(polynomial(centred(x)));
    const coefficient = sum(values.map((y, x) => y * p(x))) / sum(values.map((_, x) => p(x) ** 2n));
    return (x: number): Real => coefficient * p(x);
  });
  return (x) => sum(terms.map((term) => term(x)));
}

const PI = "3.14159265358979323846264338327950288419716939937510";

/** Newton's method solves Φ(u) = p ≥ ½. Φ is concave above 0, so fewer than 50 steps rise from 0 to u for any allowed p. */
export function normalQuantile(p: Real): Real {
  const area = mul(p - ONE / 2n, sqrt(2n * real(PI)));
  let u = 0n;
  for (let step = 0; step < 60; step++) {
    // (Φ(u) − ½)/φ(u) = u + u³/3 + u⁵/(3·5) + …
    const square = mul(u, u);
    let series = 0n;
    for (let n = 3, term = u; term > 0n; term = div(mul(term, square), whole(n)), n += 2) series += term;
    u += mul(area, exp(square / 2n)) - series;
  }
  return u;
}
