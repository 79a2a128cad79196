// F(x) from ln q(x, t), by the two models of DAV 2004 R. A row is an age, and a column a year.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { at } from "../../../util/lists.js";
import { floatNormalQuantile } from "../../distributions.js";
import type { SexTrend } from "./types.js";

type Rows = readonly (readonly number[])[];

/** An age that the first fit meets exactly has no deviation to divide by. */
const LEAST_DEVIATION: number = 1e-9;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((value, n) => value * at(b, n)));

function centred(values: readonly number[]): number[] {
  const mean = sum(values) / values.length;
  return values.map((value) => value - mean);
}

function slopeOf(values: readonly number[], years: readonly number[]): number {
  const t = centred(years);
  return dot(t, centred(values)) / dot(t, t);
}

/** Σ (y − factor · along)². */
const squaredResiduals = (y: readonly number[], factor: number, along: readonly number[]): number =>
  sum(y.map((value, t) => (value - factor * at(along, t)) ** 2));

/** A line for each age, with one variance for all of them. Anhang 16. */
export function logLinear(lnQ: Rows, years: readonly number[]): { F: number[]; interval: SexTrend["interval"] } {
  const t = centred(years);
  const F = lnQ.map((row) => -slopeOf(row, years));
  const squares = sum(lnQ.map((row, x) => squaredResiduals(centred(row), -at(F, x), t)));
  // Each age has a level and a slope.
  const variance = squares / (lnQ.length * (years.length - 2));
  const standardError = Math.sqrt(variance / dot(t, t));
  return { F, interval: { standardError, margin: floatNormalQuantile(0.95) * standardError } };
}

/** The b and k whose product b(x)·k(t) is nearest to the rows. */
function firstSingularPair(rows: Rows): { b: number[]; k: number[] } {
  const matrix = new Matrix(rows.map((row) => [...row]));
  const b = new SingularValueDecomposition(matrix, { autoTranspose: true }).leftSingularVectors.getColumn(0);
  return { b, k: Matrix.rowVector(b).mmul(matrix).to1DArray() };
}

/** ln q(x, t) = a(x) + σ(x)·b(x)·k(t). σ is 1, or if scaled the deviation of a first fit's residuals. Anhang 13. */
export function leeCarter(lnQ: Rows, years: readonly number[], isScaled: boolean): { F: number[]; k: number[] } {
  const rows = lnQ.map(centred);
  const plain = firstSingularPair(rows);
  const deviation = (row: readonly number[], x: number): number =>
    Math.sqrt(squaredResiduals(row, at(plain.b, x), plain.k) / years.length);
  const sigma = rows.map((row, x) => (isScaled ? Math.max(deviation(row, x), LEAST_DEVIATION) : 1));
  const fit = isScaled ? firstSingularPair(rows.map((row, x) => row.map((y) => y / at(sigma, x)))) : plain;
  const b = fit.b.map((value, x) => value * at(sigma, x));
  const drift = slopeOf(fit.k, years);
  // Lee and Carter let b sum to 1, which also settles the sign of k.
  const scale = sum(b);
  return { F: b.map((value) => -value * drift), k: fit.k.map((value) => value * scale) };
}
