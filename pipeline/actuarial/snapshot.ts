// The library's functions that project a table. The core remembers a trend by its identity, but a caller may change
// the object between two calls. So the core gets a copy, which is the same object only while the content is the same.

import * as ageShift from "./age-shift.js";
import { mapYears } from "./by-year.js";
import type { ByAge, Mortality, Trend } from "./projection.js";
import * as projection from "./projection.js";

const copies: WeakMap<Trend, Trend> = new WeakMap();

const sameValues = (a: ByAge | undefined, b: ByAge | undefined): boolean =>
  a && b ? a.length === b.length && a.every((value, x) => value === b[x]) : a === b;

const sameTrend = (a: Trend, b: Trend): boolean =>
  a.baseYear === b.baseYear &&
  sameValues(a.start, b.start) &&
  sameValues(a.target, b.target) &&
  a.scale?.firstYear === b.scale?.firstYear &&
  a.scale?.years.length === b.scale?.years.length &&
  (a.scale?.years ?? []).every((values, n) => sameValues(values, b.scale?.years[n])) &&
  (["t1", "t2", "from", "floor"] as const).every((key) => a.damping?.[key] === b.damping?.[key]);

function copyOf(trend: Trend): Trend {
  const known = copies.get(trend);
  if (known && sameTrend(known, trend)) return known;
  const { baseYear, start, target, damping, scale } = trend;
  const copy = {
    baseYear,
    start: [...start],
    target: target && [...target],
    damping: damping && { ...damping },
    scale: scale && mapYears(scale, (values) => [...values]),
  };
  copies.set(trend, copy);
  return copy;
}

const snapshotOf = (mortality: Mortality): Mortality =>
  projection.mapProjections(mortality, (part) => ({ ...part, trend: part.trend && copyOf(part.trend) }));

/** The unrounded rates of a birth cohort, q(x, t) = q(x, base year) · exp(−Σ F(x, u)). DAV 2004 R, 4.1.5. */
export const cohortRatesOfSnapshot: typeof projection.cohortRates = (mortality, ...rest) =>
  projection.cohortRates(snapshotOf(mortality), ...rest);

/** The reference cohort's rates, and the base rates before the base year. DAV 2004 R, 5.1. */
export const grundtafelOfSnapshot: typeof ageShift.grundtafelOf = (mortality, ...rest) =>
  ageShift.grundtafelOf(snapshotOf(mortality), ...rest);

/** The age shift of each cohort of the recipe, before it is made monotone. DAV 2004 R, 5.2. */
export const ageShiftsOfSnapshot: typeof ageShift.ageShifts = (mortality, ...rest) =>
  ageShift.ageShifts(snapshotOf(mortality), ...rest);
