// Whittaker–Henderson in floating point. DAV 2004 R, 3.2.3.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { checkGraduation, differenceCoefficients } from "../../actuarial/graduation.js";
import { Refusal } from "../../util/errors.js";
import { at } from "../../util/lists.js";

/** The u that minimise Σ w·(u − raw)² + g·Σ(Δᵈu)², with the weights w scaled to sum 1. A value without weight is ignored. */
export function whittaker(
  raw: readonly number[],
  weights: readonly number[],
  smoothing: number,
  order: number = 2,
): number[] {
  checkGraduation(raw.length, weights, smoothing, order);
  const total = weights.reduce((a, b) => a + b, 0);
  const w = weights.map((weight) => weight / total);
  // The normal equations are (W + g·KᵀK)·u = W·raw, where each row of K holds the coefficients of Δᵈ.
  const matrix = Matrix.diag(w);
  const difference = differenceCoefficients(order);
  for (let row = 0; row + order < raw.length; row++)
    for (const [i, a] of difference.entries())
      for (const [j, b] of difference.entries())
        matrix.set(row + i, row + j, matrix.get(row + i, row + j) + smoothing * (a * b));
  const factors = new CholeskyDecomposition(matrix);
  const right = Matrix.columnVector(w.map((weight, x) => (weight > 0 ? weight * at(raw, x) : 0)));
  const graduated = factors.isPositiveDefinite() ? factors.solve(right).to1DArray() : [Number.NaN];
  if (graduated.every(Number.isFinite)) return graduated;
  throw new Refusal("the graduation has no stable solution. Choose a smoothing nearer to 1, or a lower order");
}
