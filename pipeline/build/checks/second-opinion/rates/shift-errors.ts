// Premiums on an own set differ from those on the generation table (docs/methods.md, "Grundtafel and age shifts").
import type { Deviation, Sex } from "../../../../model/manifest.js";
import { at, range } from "../../../../util/lists.js";
import { discountOf, type Recipe, type ShiftSet } from "./age-shift.js";
import type { ShiftErrors } from "./contract.js";
import { AGGREGATE, type Projection } from "./projection.js";
import { div, format, mul, ONE, type Real, round, TIE } from "./real.js";
import { firstAgeOf, sexesIn, type Table } from "./table.js";
import { annuities } from "./technical-ages.js";

const RETIREMENT = 65;

type Contract = Omit<Deviation, "percent">;
const CONTRACT_KEYS = ["sex", "cohort", "age", "premium"] as const;

/** The rates start at `firstAge`, and the premiums go by entry age. */
function premiums(rates: Real[], firstAge: number, v: Real): Record<"single" | "annual", Map<number, Real>> {
  const values = annuities(rates, v);
  const single = new Map(values.map((value, row) => [firstAge + row, value] as const).filter(([age]) => age <= 90));
  const annual = new Map<number, Real>();
  let deferred = single.get(RETIREMENT) ?? 0n;
  for (let x = RETIREMENT - 1; x >= Math.max(15, firstAge) && deferred > 0n; x--) {
    deferred = mul(mul(v, ONE - at(rates, x - firstAge)), deferred);
    annual.set(x, div(deferred, at(values, x - firstAge) - deferred));
  }
  return { single, annual };
}

export function shiftErrorsOf(
  table: Table,
  project: Projection,
  places: number,
  set: ShiftSet,
  recipe: Recipe,
  stated?: ShiftErrors,
): ShiftErrors {
  const v = discountOf(recipe);
  const firstAge = firstAgeOf(table);
  const errors: (Contract & { error: Real })[] = [];

  function compare(sex: Sex, cohort: number, grundtafel: Real[], h: number): void {
    const generation = project(sex, cohort, AGGREGATE).map((q) => round(q, places));
    const shifted = range(h, Math.max(h, grundtafel.length - 1)).map((row) => grundtafel[Math.max(0, row)] ?? ONE);
    const [due, charged] = [premiums(generation, firstAge, v), premiums(shifted, firstAge, v)];
    for (const age of range(recipe.window.from - cohort, recipe.window.to - cohort)) {
      for (const premium of ["single", "annual"] as const) {
        const [exact, approximate] = [due[premium].get(age), charged[premium].get(age)];
        if (exact && approximate) errors.push({ error: div(approximate, exact) - ONE, sex, cohort, age, premium });
      }
    }
  }
  for (const sex of sexesIn(table)) {
    const grundtafel = set.grundtafel(sex).map((q) => round(q, set.info.places));
    for (const [n, h] of set.shifts(sex).entries()) compare(sex, set.info.cohorts.from + n, grundtafel, h);
  }

  function worst(sign: bigint, named?: Deviation): Deviation {
    const most = sign * errors.reduce((a, b) => (sign * (b.error - a.error) > 0n ? b : a)).error;
    const tied = errors.filter(({ error }) => sign * error >= most - TIE);
    const isNamed = (each: Contract): boolean => CONTRACT_KEYS.every((key) => each[key] === named?.[key]);
    const { error: _, ...contract } = tied.find(isNamed) ?? at(tied, 0);
    return { percent: format(most > 0n ? 100n * most : 0n, 2), ...contract };
  }
  if (errors.length === 0) return {};
  return { overstatement: worst(1n, stated?.overstatement), understatement: worst(-1n, stated?.understatement) };
}
