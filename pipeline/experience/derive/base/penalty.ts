// The roughness Σ λ·Σ(Δᵈθ)² of values on a line or a grid, and the equations (W + P)·x = b that it leads to.
// A difference ties only near neighbours, so W + P is a band, and a grid of 300 cells is solved in microseconds.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { differenceCoefficients } from "../../../actuarial/graduation.js";
import { at, range } from "../../../util/lists.js";

export interface Solver {
  solve(right: readonly number[]): number[];
  logDeterminant: number;
}

/** Each method takes one λ for each direction. */
export interface Penalty {
  /** θᵀPθ and Pθ, from the differences themselves, which keeps them exact under a large λ. */
  at(smoothing: readonly number[], values: readonly number[]): { roughness: number; pull: number[] };
  /** There is no solver if W + P is not positive definite. */
  solver(smoothing: readonly number[], weights: readonly number[]): Solver | undefined;
  /** ln of the product of P's eigenvalues above 0, up to a constant. */
  logDeterminant(smoothing: readonly number[]): number;
}

/** Cholesky's L·Lᵀ in place. Element (i, j) of the lower band is at i·width + j + width. */
function factorised(band: Float64Array, size: number, width: number): Solver | undefined {
  const L = (i: number, j: number): number => band[i * width + j + width] as number;
  let logDeterminant = 0;
  for (let i = 0; i < size; i++) {
    const first = Math.max(0, i - width);
    for (let j = first; j <= i; j++) {
      let rest = L(i, j);
      for (let k = first; k < j; k++) rest -= L(i, k) * L(j, k);
      if (j === i && !(rest > 0 && rest < Infinity)) return undefined;
      band[i * width + j + width] = j < i ? rest / L(j, j) : Math.sqrt(rest);
    }
    logDeterminant += 2 * Math.log(L(i, i));
  }
  const solve = (right: readonly number[]): number[] => {
    const x = [...right];
    for (let i = 0; i < size; i++) {
      let rest = x[i] as number;
      for (let k = Math.max(0, i - width); k < i; k++) rest -= L(i, k) * (x[k] as number);
      x[i] = rest / L(i, i);
    }
    for (let i = size - 1; i >= 0; i--) {
      let rest = x[i] as number;
      for (let k = Math.min(size - 1, i + width); k > i; k--) rest -= L(k, i) * (x[k] as number);
      x[i] = rest / L(i, i);
    }
    return x;
  };
  return { solve, logDeterminant };
}

/** The eigenvalues of KᵀK for the differences K along one line. The first `order` of them are 0. */
function eigenvaluesOf(length: number, difference: readonly number[]): number[] {
  const order = difference.length - 1;
  const K = new Matrix(
    range(0, length - order - 1).map((i) => range(0, length - 1).map((j) => difference[j - i] ?? 0)),
  );
  const { realEigenvalues } = new EigenvalueDecomposition(K.mmul(K.transpose()), { assumeSymmetric: true });
  return [...new Array<number>(order).fill(0), ...realEigenvalues];
}

/** The values run through the durations within each age. With one duration there is one direction. */
export function penaltyOn(ages: number, durations: number, order: number): Penalty {
  const [size, width, difference] = [ages * durations, order * durations, differenceCoefficients(order)];
  const cells = range(0, size - 1);
  const directions = [{ stride: durations, starts: cells.filter((cell) => cell + width < size) }];
  if (durations > 1) directions.push({ stride: 1, starts: cells.filter((n) => (n % durations) + order < durations) });
  const bands = directions.map(({ stride, starts }) => {
    const band = new Float64Array(size * (width + 1));
    for (const start of starts)
      for (let a = 0; a <= order; a++)
        for (let b = 0; b <= a; b++) {
          const place = (start + a * stride) * width + start + b * stride + width;
          band[place] = (band[place] as number) + at(difference, a) * at(difference, b);
        }
    return band;
  });
  const spectra = durations > 1 && [ages, durations].map((length) => eigenvaluesOf(length, difference));

  return {
    at(smoothing, values) {
      const pull = new Array<number>(size).fill(0);
      let roughness = 0;
      for (const [d, { stride, starts }] of directions.entries()) {
        const lambda = at(smoothing, d);
        for (const start of starts) {
          let delta = 0;
          for (let k = 0; k <= order; k++) delta += at(difference, k) * at(values, start + k * stride);
          roughness += lambda * delta * delta;
          for (let k = 0, n = start; k <= order; k++, n += stride)
            pull[n] = at(pull, n) + lambda * at(difference, k) * delta;
        }
      }
      return { roughness, pull };
    },
    solver(smoothing, weights) {
      const sum = new Float64Array(size * (width + 1));
      for (const i of cells) sum[i * width + i + width] = at(weights, i);
      for (const [d, band] of bands.entries()) {
        const lambda = at(smoothing, d);
        for (let n = 0; n < sum.length; n++) sum[n] = (sum[n] as number) + lambda * (band[n] as number);
      }
      return factorised(sum, size, width);
    },
    logDeterminant([byAge = 1, byDuration = 1]) {
      if (!spectra) return (ages - order) * Math.log(byAge);
      let total = 0;
      for (const s of at(spectra, 0))
        for (const t of at(spectra, 1)) if (s > 0 || t > 0) total += Math.log(byAge * s + byDuration * t);
      return total;
    },
  };
}

/** The effective degrees of freedom: the trace of the passes (W + P)⁻¹·W, taken one after another. */
export function degreesOfFreedom(passes: readonly Solver[], weights: readonly number[]): number {
  return weights.reduce((trace, _, cell) => {
    let column = weights.map((__, n) => Number(n === cell));
    for (const { solve } of passes) column = solve(column.map((value, n) => value * at(weights, n)));
    return trace + at(column, cell);
  }, 0);
}
