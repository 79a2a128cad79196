// Each cohort follows from the one before, in pairs of doubles: q(x, t + 1) = q(x, t) · factor(x, t). This only saves time.
// Where the doubles cannot decide a rounding, projection.ts does.
import type { Sex } from "../../../../model/manifest.js";
import { InputError } from "../../../../util/errors.js";
import { multiplyAdd, setPair } from "../pairs.js";
import { type Basis, yearlyFactorsOf } from "./projection.js";
import { ONE, tenTo } from "./real.js";
import { firstAgeOf, lastOf, partOf, type Table, valueAt } from "./table.js";

/**
 * A rate may come this near to a tie, in units of its last place. A year errs by less than 2^-99 of the rate, there are
 * fewer than 10,000, and a rate has at most 10^15 units: that is 2·10^-11. The 10^-24 that count as a tie are 10^-9 more.
 */
const ERROR_BOUND: number = 1e-8;

/** A cohort whose digits are in doubt gives undefined. Ascending cohorts are fastest. */
export type ByCohort = (cohort: number) => Float64Array | undefined;

function rounded(pairs: Float64Array, from: number, rows: number, one: number): Float64Array | undefined {
  const units = new Float64Array(rows + 1);
  for (let row = from; row < rows; row++) {
    const high = pairs[2 * row] as number;
    const below = Math.floor(high);
    const rest = high - below + (pairs[2 * row + 1] as number);
    const nearest = below + Math.floor(rest + 0.5);
    const distance = Math.abs(below - nearest + rest);
    if (!(high >= 0 && nearest < one && distance < 0.5 - ERROR_BOUND)) return undefined;
    units[row] = nearest;
  }
  return units;
}

function survival(pairs: Float64Array, from: number, rows: number): Float64Array | undefined {
  const p = new Float64Array(rows + 1).fill(1, 0, rows);
  for (let row = from; row < rows; row++) {
    const high = pairs[2 * row] as number;
    // For a rate nearer to 1, 1 − q would lose too many digits.
    if (!(high >= 0 && high < 0.999)) return undefined;
    p[row] = 1 - high - (pairs[2 * row + 1] as number);
  }
  return p;
}

/**
 * `read` gets a cohort's rates below the closing age, times 10^places. The rows before `from` lie before the base year. A
 * mix, and a table without a trend or with a base for each year, always give undefined.
 */
function follow(
  table: Table,
  sex: Sex,
  basis: Basis,
  places: number,
  read: (pairs: Float64Array, from: number, rows: number, one: number) => Float64Array | undefined,
): ByCohort {
  const { baseYear } = table;
  if (!baseYear || table.observed || table.unisex || table.weight?.on === "rates") return () => undefined;
  const part = partOf(table, sex);
  const { factor, steadyFrom } = yearlyFactorsOf(table, part);
  const base = basis(part);
  const firstAge = firstAgeOf(table);
  const rows = lastOf(base) - firstAge;
  const pairs = new Float64Array(6 * rows);
  const [rates, factors, zeros] = [0, 2 * rows, 4 * rows];
  let reached = Infinity;

  /** An age keeps its base rate until its cohort gets to the base year. */
  const start = (cohort: number): void => {
    reached = Math.min(cohort, baseYear - firstAge - rows);
    for (let row = 0; row < rows; row++) {
      setPair(pairs, rates + 2 * row, valueAt(base, firstAge + row) * tenTo(places), Number(ONE));
      setPair(pairs, factors + 2 * row, 1n, 1);
    }
  };
  const advance = (): void => {
    const born = reached + firstAge;
    const lastChanging = Math.min(Math.max(baseYear, steadyFrom) - born, rows - 1);
    for (let row = Math.max(0, baseYear - born); row <= lastChanging; row++)
      setPair(pairs, factors + 2 * row, factor(firstAge + row, born + row), Number(ONE));
    multiplyAdd(pairs, rows, 2, rates, rates, factors, zeros);
    reached++;
  };
  return (cohort) => {
    if (cohort < reached) start(cohort);
    try {
      while (reached < cohort) advance();
    } catch (error) {
      // The projection names the first age that is at fault.
      if (error instanceof InputError) return undefined;
      throw error;
    }
    return read(pairs, Math.max(0, baseYear - cohort - firstAge), rows, 10 ** places);
  };
}

/** A cohort's rounded rates are in units of their last place, with 0 in place of the closing 1. */
export const cohortUnits = (table: Table, sex: Sex, basis: Basis, places: number): ByCohort =>
  follow(table, sex, basis, places, rounded);

/** A cohort has 1 − q at each age. Each value errs by less than 2^-51 of itself. */
export const cohortSurvival = (table: Table, sex: Sex, basis: Basis): ByCohort =>
  follow(table, sex, basis, 0, survival);
