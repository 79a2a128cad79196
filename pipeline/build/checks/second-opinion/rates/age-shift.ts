// The Grundtafel and the shifts follow docs/methods.md, "Grundtafel and age shifts".

import type { AgeShiftInfo, Sex } from "../../../../model/manifest.js";
import { at, cached, cachedFor, range } from "../../../../util/lists.js";
import type { InputFiles } from "../contract.js";
import { readCarried } from "../inputs.js";
import { openCarried } from "./carried.js";
import { cohortSurvival } from "./cohorts.js";
import type { Descriptor } from "./descriptor.js";
import { type Basis, baseOf, type Projection } from "./projection.js";
import { div, format, ONE, placesOf, type Real, real } from "./real.js";
import { type Curve, firstAgeOf, firstOf, lastOf, refuse, sexesIn, type Table, valueAt } from "./table.js";
import { exactAges, fastAges } from "./technical-ages.js";

export type Recipe = NonNullable<AgeShiftInfo["recipe"]>;

export interface ShiftSet {
  info: Pick<AgeShiftInfo, "cohorts" | "places" | "recipe">;
  /** The rates are unrounded, and run from the table's first age to the closing one. */
  grundtafel(sex: Sex): Real[];
  /** Each of the set's cohorts has one shift. */
  shifts(sex: Sex): number[];
}

export const discountOf = ({ interest }: Recipe): Real => div(ONE, ONE + real(interest) / 100n);

function monotone(base: Curve): Curve {
  const m = new Map(base);
  for (let x = lastOf(base) - 1; x >= firstOf(base); x--)
    if (valueAt(m, x + 1) < valueAt(m, x)) m.set(x, valueAt(m, x + 1));
  return m;
}

const monotoneBases = new WeakMap<Curve, Curve>();
const MONOTONE: Basis = ({ base }) => cachedFor(monotoneBases, base, () => monotone(base));

function derivedSet(
  table: Table,
  given: NonNullable<Descriptor["ageShift"]>,
  project: Projection,
  places: number,
): ShiftSet {
  const { referenceCohort, window, cohorts, meanFrom = 1930 } = given;
  const percent = given.interest.replace(",", ".").replace(/[\s%+]/g, "");
  const interest = format(real(percent), Math.max(2, placesOf(percent))).replace(/(\.\d\d\d*?)0+$/, "$1");
  const recipe: Recipe = { referenceCohort, interest, window, meanFrom };
  const v = discountOf(recipe);
  const firstAge = firstAgeOf(table);

  function grundtafel(sex: Sex): Real[] {
    const rates = project(sex, referenceCohort, MONOTONE);
    const agesBeforeBaseYear = (table.baseYear ?? 0) - referenceCohort - firstAge;
    return baseOf(table, sex, MONOTONE).map((m, row) => (row < agesBeforeBaseYear ? m : at(rates, row)));
  }

  function shiftsFor(sex: Sex): number[] {
    const comparison = { firstAge, v, grundtafel: grundtafel(sex), window };
    const fast = fastAges(comparison, cohortSurvival(table, sex, MONOTONE));
    const exact = exactAges(comparison, (cohort, fromAge) => project(sex, cohort, MONOTONE, fromAge));
    const raw = range(cohorts.from, cohorts.to).map((cohort) => {
      const h = (fast(cohort) ?? exact(cohort)).map((y, n) => y - (window.from + n - cohort));
      if (h.length === 0) refuse(`cohort ${cohort} is not alive in the window`);
      return cohort < meanFrom ? Math.min(...h) : Math.ceil(h.reduce((a, b) => a + b) / h.length);
    });
    const peak = raw.indexOf(Math.max(...raw));
    return raw.map((_, n) => Math.min(...raw.slice(peak, Math.max(peak, n) + 1)));
  }
  const known = new Map<Sex, number[]>();
  return {
    info: { cohorts, places: given.places ?? places, recipe },
    grundtafel,
    shifts: (sex) => cached(known, sex, () => shiftsFor(sex)),
  };
}

const BIRTH_YEARS: number[] = range(1880, 2200);

/** A row holds from its `birth_year` to its `last_year`, if there is that column. An empty end is open. */
function shiftsByYear(files: InputFiles, path: string, sex: Sex): Map<number, number> {
  const columns = readCarried(files, path);
  const column = (name: string): string[] => columns.get(name) ?? refuse(`${path} has no column ${name}`);
  const firsts = column("birth_year");
  const lasts = columns.get("last_year") ?? firsts;
  const shifts = new Map<number, number>();
  for (const [row, cell] of column(sex).entries()) {
    if (cell === "") continue;
    const [first, last] = [Number(firsts[row] || 0), Number(lasts[row] || 9999)];
    for (const year of BIRTH_YEARS.filter((each) => first <= each && each <= last)) {
      if (shifts.has(year) || !/^-?\d{1,2}$/.test(cell))
        refuse(`${path} has no one whole shift for ${sex} born in ${year}`);
      shifts.set(year, Number(cell));
    }
  }
  return shifts;
}

function printedSet(table: Table, given: NonNullable<Descriptor["printedAgeShift"]>, files: InputFiles): ShiftSet {
  const rates = openCarried(files, given.grundtafel);
  const sexes = sexesIn(table);
  for (const sex of sexes) rates.cells(sex);
  const byYear = new Map(sexes.map((sex) => [sex, shiftsByYear(files, given.shifts, sex)]));
  const years = BIRTH_YEARS.filter((year) => sexes.every((sex) => byYear.get(sex)?.has(year)));
  const cohorts = { from: years[0] ?? refuse("no year has a shift for every sex"), to: Math.max(...years) };
  return {
    info: { cohorts, places: Math.min(15, rates.places()) },
    grundtafel(sex) {
      const q = rates.curve(sex);
      return range(firstAgeOf(table), lastOf(q)).map((age) => valueAt(q, age));
    },
    shifts: (sex) =>
      range(cohorts.from, cohorts.to).map((year) => byYear.get(sex)?.get(year) ?? refuse(`${year} has no shift`)),
  };
}

export function shiftSetOf(table: Table, project: Projection, places: number, files: InputFiles): ShiftSet | undefined {
  const { ageShift, printedAgeShift } = table.own;
  if (ageShift && (printedAgeShift || !table.baseYear)) refuse('"ageShift" does not fit this table');
  if (ageShift) return derivedSet(table, ageShift, project, places);
  return printedAgeShift && printedSet(table, printedAgeShift, files);
}
