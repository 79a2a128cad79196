import { Refusal } from "../util/errors.js";
import { at, cached } from "../util/lists.js";
import { div, exp, type Fixed, fromDecimal, mul, ONE, Precise, sqrt, sum } from "./fixed.js";
import type { ByAge } from "./projection.js";

const quantiles: Map<Fixed, Fixed> = new Map();

/** u(p), the quantile of the standard normal distribution, for p from 0.5 to 0.9999. */
export const normalQuantile = (p: Fixed): Fixed => cached(quantiles, p, () => solvedQuantile(p), 100);

function solvedQuantile(p: Fixed): Fixed {
  if (p < ONE / 2n || p > ONE - ONE / 10_000n) throw new Refusal("a confidence level lies between 0.5 and 0.9999");
  const rootTwoPi = fromDecimal(Precise.acos(-1).times(2).sqrt());
  // Newton's method on Φ(u) = ½ + φ(u)·(u + u³/3 + u⁵/(3·5) + …). Φ is concave here, so u rises to the root.
  let u = 0n;
  for (let step = ONE; step > ONE / 10n ** 28n; u += step) {
    const square = mul(u, u);
    let series = 0n;
    for (let term = u, n = 3n; term !== 0n; term = mul(term, square) / n, n += 2n) series += term;
    step = mul(mul(p - ONE / 2n, rootTwoPi), exp(square / 2n)) - series;
  }
  return u;
}

/**
 * s = u · √Var T / E T, with E T = Σ l · q and Var T = Σ l · q · (1 − q). DAV 2006 HUR, 4.2; DAV 1997, 2.3.1.
 * T counts the cases in a portfolio with l = `lives` and q = `rates` by age; `u` is the normal quantile.
 * Where T adds up amounts, `lives` has the sums of the amounts, and Var T takes `squares`, the sums of their squares.
 * Where the sums cover several `years`, s is that of an average year: u · √(Var T / n) / (E T / n).
 */
export function fluctuationMargin(
  rates: ByAge,
  lives: ByAge,
  u: Fixed,
  squares: ByAge = lives,
  years: number = 1,
): Fixed {
  const cases = lives.map((l, x) => mul(l, at(rates, x)));
  if (sum(cases) === 0n) throw new Refusal("the portfolio expects no cases, so it gives no margin. Check its counts");
  const variance = sum(squares.map((l, x) => mul(mul(l, at(rates, x)), ONE - at(rates, x))));
  return div(mul(u, sqrt(BigInt(years) * variance)), sum(cases));
}

/**
 * The factor on the rates for the margins s = `fluctuation` and r = `error`: (1 − s) · (1 − r) "down", for annuities
 * (DAV 2004 R, 3.4.3), and (1 + s) · (1 + r) "up", for disability and death (DAV 1997, 2.3).
 */
export const marginFactor = (fluctuation: Fixed, error: Fixed, direction: "down" | "up"): Fixed =>
  direction === "down" ? mul(ONE - fluctuation, ONE - error) : mul(ONE + fluctuation, ONE + error);
