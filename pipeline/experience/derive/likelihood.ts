// Binomial maximum likelihood for a curve with a few parameters.
import { CholeskyDecomposition, Matrix } from "ml-matrix";

export interface WeightedRate {
  age: number;
  /** Strictly between 0 and 1. */
  q: number;
  weight: number;
}

type ParametricCurve = (parameters: readonly number[], age: number) => number;

const MOST_STEPS: number = 2000;
/** For a central difference, whose error is then near 10⁻¹⁰. */
const STEP: number = 1e-5;
/** A step that promises to gain less than this for each life has arrived. The rates are then settled to about 10⁻⁷. */
const ARRIVED: number = 1e-14;

/** How far the log-likelihood lies below that of a curve through every point. Infinity if a rate leaves (0, 1). */
function shortfall(curve: ParametricCurve, parameters: readonly number[], points: readonly WeightedRate[]): number {
  let total = 0;
  for (const { age, q, weight } of points) {
    const fitted = curve(parameters, age);
    if (!(fitted > 0 && fitted < 1)) return Infinity;
    total -= weight * (q * Math.log1p((fitted - q) / q) + (1 - q) * Math.log1p((q - fitted) / (1 - q)));
  }
  return total;
}

function scoreAndInformation(
  curve: ParametricCurve,
  parameters: readonly number[],
  points: readonly WeightedRate[],
): [Matrix, Matrix] {
  const moved = parameters.map((value, k) => ({
    up: parameters.with(k, value + STEP),
    down: parameters.with(k, value - STEP),
  }));
  const score = Matrix.zeros(parameters.length, 1);
  const information = Matrix.zeros(parameters.length, parameters.length);
  for (const { age, q, weight } of points) {
    const fitted = curve(parameters, age);
    const slopes = moved.map(({ up, down }) => (curve(up, age) - curve(down, age)) / (2 * STEP));
    const precision = weight / (fitted * (1 - fitted));
    score.add(Matrix.columnVector(slopes).mul(precision * (q - fitted)));
    information.add(Matrix.columnVector(slopes).mmul(Matrix.rowVector(slopes)).mul(precision));
  }
  return [score, information];
}

/** Fisher scoring, with Marquardt's damping where a full step overshoots. Nothing if it does not converge. */
export function mostLikely(
  curve: ParametricCurve,
  start: readonly number[],
  given: readonly WeightedRate[],
): number[] | undefined {
  const lives = given.reduce((total, { weight }) => total + weight, 0);
  const points = given.map((point) => ({ ...point, weight: point.weight / lives }));
  let parameters = [...start];
  let damping = 1e-3;
  for (let n = 0; n < MOST_STEPS && damping < 1e12; n++) {
    const [score, information] = scoreAndInformation(curve, parameters, points);
    const stepWith = (lift: number): Matrix | undefined => {
      const factors = new CholeskyDecomposition(Matrix.diag(information.diag()).mul(lift).add(information));
      return factors.isPositiveDefinite() ? factors.solve(score) : undefined;
    };
    const here = shortfall(curve, parameters, points);
    if (here === Infinity || !information.to1DArray().every(Number.isFinite)) return undefined;
    if ((stepWith(1e-13)?.dot(score) ?? Infinity) < ARRIVED) return parameters;
    const step = stepWith(damping);
    const next = parameters.map((value, k) => value + (step?.get(k, 0) ?? 0));
    const isBetter = shortfall(curve, next, points) < here;
    if (isBetter) parameters = next;
    damping = isBetter ? Math.max(damping / 5, 1e-13) : damping * 4;
  }
  return undefined;
}
