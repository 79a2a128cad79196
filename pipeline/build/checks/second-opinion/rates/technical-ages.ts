// The technical age is the highest y with ä(GT, y) ≥ ä(τ, x) (docs/methods.md, "Grundtafel and age shifts", step 1).
import { at, cached, range } from "../../../../util/lists.js";
import type { ByCohort } from "./cohorts.js";
import { mul, ONE, type Real, TIE } from "./real.js";
import { refuse } from "./table.js";

/** The Grundtafel is searched this many years below its first age. */
const AGES_BELOW: number = 1000;

/** An annuity in doubles errs by less than this share: under 2^-49 a year, for fewer than 10,000 years, is 2·10^-11. */
const ERROR_BOUND: number = 1e-10;

/** ä(x) = 1 + v · (1 − q(x)) · ä(x + 1), for each age of the rates. */
export function annuities(rates: readonly Real[], v: Real): Real[] {
  let annuity = 0n;
  return rates
    .toReversed()
    .map((q) => {
      annuity = ONE + mul(mul(v, ONE - q), annuity);
      return annuity;
    })
    .reverse();
}

export interface Comparison {
  firstAge: number;
  v: Real;
  grundtafel: Real[];
  /** A cohort is compared in the calendar years of the window. */
  window: { from: number; to: number };
}

/** A cohort has a technical age for each year of the window up to its closing age. */
type TechnicalAges<Doubt = never> = (cohort: number) => number[] | Doubt;

/** `ratesOf` gives a cohort's rates from an age on. */
export function exactAges(
  { firstAge, v, grundtafel, window }: Comparison,
  ratesOf: (cohort: number, fromAge: number) => Real[],
): TechnicalAges {
  const closingAge = firstAge + grundtafel.length - 1;
  const fromTheEnd = annuities(grundtafel, v).reverse();
  const belowFirstAge = mul(v, ONE - at(grundtafel, 0));
  function technicalAge(annuity: Real): number {
    const least = annuity - TIE;
    for (let years = 0; years < grundtafel.length + AGES_BELOW; years++) {
      fromTheEnd[years] ??= ONE + mul(belowFirstAge, at(fromTheEnd, years - 1));
      if (at(fromTheEnd, years) >= least) return closingAge - years;
    }
    return refuse("no shift of the Grundtafel reaches the generation table");
  }
  return (cohort) => {
    const fromAge = Math.min(firstAge, window.from - cohort);
    const values = annuities(ratesOf(cohort, fromAge), v);
    return values.slice(window.from - cohort - fromAge, window.to - cohort - fromAge + 1).map(technicalAge);
  };
}

const double = (value: Real): number => Number(value) / Number(ONE);

/** Doubles find the technical ages faster, but give undefined where an annuity is too near to one of the Grundtafel. */
export function fastAges(
  { firstAge, v, grundtafel, window }: Comparison,
  survivalOf: ByCohort,
): TechnicalAges<undefined> {
  const closingAge = firstAge + grundtafel.length - 1;
  const discount = double(v);
  const survival = grundtafel.map((q) => double(ONE - q)).reverse();
  const fromTheEnd = new Float64Array(grundtafel.length + AGES_BELOW).fill(1);
  for (let years = 1; years < fromTheEnd.length; years++) {
    const p = survival[Math.min(years, survival.length - 1)] as number;
    fromTheEnd[years] = 1 + discount * p * (fromTheEnd[years - 1] as number);
  }
  function technicalAge(annuity: number): number {
    const least = annuity * (1 - ERROR_BOUND);
    let years = 0;
    while ((fromTheEnd[years] as number) < least) years++;
    const found = fromTheEnd[years] as number;
    return found > annuity * (1 + ERROR_BOUND) && found < Infinity ? closingAge - years : Number.NaN;
  }
  const known = new Map<number, Float64Array | null>();
  const survivalFor = (cohort: number): Float64Array | null => cached(known, cohort, () => survivalOf(cohort) ?? null);
  return (cohort) => {
    // Below the first age a cohort has the rate of those who are at the first age in that year.
    const before = range(window.from - firstAge, cohort - 1).map((born) => survivalFor(born)?.[0] ?? Number.NaN);
    const p = survivalFor(cohort);
    if (!p) return undefined;
    const ages: number[] = [];
    for (let x = closingAge, annuity = 0; x >= window.from - cohort; x--) {
      const stays = x < firstAge ? before[x + cohort - window.from] : p[x - firstAge];
      annuity = 1 + discount * (stays as number) * annuity;
      if (x <= window.to - cohort) ages.push(technicalAge(annuity));
    }
    return ages.includes(Number.NaN) ? undefined : ages.reverse();
  };
}
