import { Refusal } from "../util/errors.js";
import { at, cached, range } from "../util/lists.js";
import { annuityAt, annuityValue, type DecrementTable, decrementTable, plainLife, premiumAnnuity } from "./annuity.js";
import { annuitiesDue, discount } from "./commutation.js";
import { div, type Fixed, ONE, toUnits } from "./fixed.js";
import { type ByAge, baseRates, cohortRates, type Mortality, mapProjections, monotone } from "./projection.js";

/** Whole numbers from `from` to `to`, both included. */
export interface Span {
  from: number;
  to: number;
}

export interface ShiftRecipe {
  interest: Fixed;
  /** The calendar years in which the shifted Grundtafel is to match the generation table. */
  window: Span;
  cohorts: Span;
  /** Cohorts before this one take the smallest shift over the window, the others the mean. */
  meanFrom: number;
  /** DAV 2004 R rounds the mean up, DAV 2006 HUR half away from zero. */
  rounding: "up" | "nearest";
}

/** One comparison of the recipe: ä(τ, x) lies between the Grundtafel's annuities at x + h and at x + h + 1. */
export interface ShiftMatch {
  cohort: number;
  age: number;
  shiftedAge: number;
  annuity: Fixed;
  atShiftedAge: Fixed;
  atNextAge: Fixed;
}

/** Annuities that are equal in theory can differ in their last digits, because each product is cut off. */
const EQUAL_WITHIN: Fixed = ONE / 10n ** 24n;

/** The table with the aggregate base m(x) = min(q(x), m(x + 1)), and no select base. DAV 2004 R, 5.1. */
export const onMonotoneBase = (mortality: Mortality): Mortality =>
  mapProjections(mortality, ({ base, trend }) => ({ base: monotone(base), trend }));

/**
 * GT(x) = q(x, referenceCohort + x), and the base rate where that year is before `baseYear`.
 * `mortality` is the table on its monotone base. DAV 2004 R, 5.1.
 */
export function grundtafelOf(mortality: Mortality, referenceCohort: number, baseYear: number): Fixed[] {
  const base = baseRates(mortality);
  return cohortRates(mortality, referenceCohort).map((q, x) => (referenceCohort + x < baseYear ? at(base, x) : q));
}

/** q(x) = GT(x + h) by true age x for the shift h, and GT(firstAge) below `firstAge`. DAV 2004 R, 5.2. */
export const shiftedRates = (grundtafel: ByAge, shift: number, firstAge: number = 0): Fixed[] =>
  range(0, grundtafel.length - 1 - shift).map((x) => at(grundtafel, Math.max(firstAge, x + shift)));

/**
 * The shift h(τ) of each cohort τ of the recipe, before it is made monotone. DAV 2004 R, 5.2.
 * For each age x with τ + x in the window, h(τ, x) is the largest whole h with ä(Grundtafel, x + h) ≥ ä(τ, x).
 * h(τ) is their minimum or their rounded mean, as the recipe says. Both tables start at `firstAge`.
 */
export function ageShifts(
  mortality: Mortality,
  grundtafel: ByAge,
  recipe: ShiftRecipe,
  firstAge: number = 0,
  onMatch?: (match: ShiftMatch) => void,
): number[] {
  const { window, cohorts } = recipe;
  const v = discount(recipe.interest);
  const firstRates = new Map<number, Fixed>();
  const firstRateOf = (cohort: number): Fixed =>
    cached(firstRates, cohort, () => at(cohortRates(mortality, cohort), firstAge));
  // x + h can be negative, so the Grundtafel is continued below age 0 with its first rate.
  const agesBelowZero = Math.max(0, cohorts.to - window.from) + 2 * grundtafel.length;
  const grundtafelAnnuities = annuitiesDue(shiftedRates(grundtafel, -agesBelowZero, firstAge), v);

  return range(cohorts.from, cohorts.to).map((cohort) => {
    const rates = cohortRates(mortality, cohort);
    firstRates.set(cohort, at(rates, firstAge));
    const youngest = window.from - cohort;
    // Below its first age a table keeps that age's base and trend, in the calendar year at hand.
    const q = range(youngest, rates.length - 1).map((x) =>
      x < firstAge ? firstRateOf(cohort + x - firstAge) : at(rates, x),
    );
    const shifts = annuitiesDue(q, v)
      .slice(0, window.to - window.from + 1)
      .map((annuity, t) => {
        const least = annuity - EQUAL_WITHIN;
        const position = grundtafelAnnuities.findLastIndex((value) => value >= least);
        if (position < 0)
          throw new Refusal(
            `no age of the Grundtafel reaches the annuity of cohort ${cohort}. Choose a later reference cohort, or end the cohorts before that one`,
          );
        onMatch?.({
          cohort,
          age: youngest + t,
          shiftedAge: position - agesBelowZero,
          annuity,
          atShiftedAge: at(grundtafelAnnuities, position),
          atNextAge: grundtafelAnnuities[position + 1] ?? 0n,
        });
        return position - agesBelowZero - (youngest + t);
      });
    if (shifts.length === 0) throw new Refusal(`cohort ${cohort} is past the closing age in ${window.from}`);
    if (cohort < recipe.meanFrom) return Math.min(...shifts);
    const total = shifts.reduce((a, b) => a + b);
    // Floating point is safe for a mean of small whole numbers. "|| 0" turns −0 into 0.
    if (recipe.rounding === "up") return Math.ceil(total / shifts.length) || 0;
    return Number(toUnits((BigInt(total) * ONE) / BigInt(shifts.length), 0));
  });
}

/** DAV 2004 R, 5.2: cohorts before the largest shift take that shift, later ones the running minimum. */
export function monotoneShifts(shifts: readonly number[]): number[] {
  let current = Math.max(...shifts);
  const peak = shifts.indexOf(current);
  return shifts.map((shift, index) => {
    if (index > peak) current = Math.min(current, shift);
    return current;
  });
}

/** The last entry age at which DAV 2004 R, Anhang 2 compares single premiums. */
export const OLDEST_ENTRY: number = 90;

export interface ShiftError {
  age: number;
  premium: "single" | "annual";
  /** The premium on the shifted Grundtafel over that on the generation table, less 1. */
  error: Fixed;
}

/**
 * The relative error of the premiums on the `shifted` rates against those on the `generation` rates, at each entry age
 * in `ages` and the discount factor `v`. The contracts are those of DAV 2004 R, Anhang 2:
 * the single premium ä(x) up to age 90, and the annual premium N(65)/(N(x) − N(65)) from age 15 to 64.
 */
export function shiftErrors(generation: ByAge, shifted: ByAge, ages: readonly number[], v: Fixed): ShiftError[] {
  const [exact, approximate] = [decrementTable(generation, v), decrementTable(shifted, v)];
  const lastAge = Math.min(generation.length, shifted.length) - 1;
  const annualPremium = (table: DecrementTable, age: number): Fixed =>
    div(annuityValue(plainLife(table, 65), age, Infinity, 0n), premiumAnnuity(table, age, 65, 0n));
  return ages.flatMap((age) => {
    const errorOf = (premium: ShiftError["premium"], value: typeof annuityAt): ShiftError[] => [
      { age, premium, error: div(value(approximate, age), value(exact, age)) - ONE },
    ];
    return [
      ...(age <= Math.min(OLDEST_ENTRY, lastAge) ? errorOf("single", annuityAt) : []),
      ...(age >= 15 && age < 65 && lastAge >= 65 ? errorOf("annual", annualPremium) : []),
    ];
  });
}
