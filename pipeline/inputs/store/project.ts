// Tables become delivered rates. Each rate is rounded here, once.

import {
  ageShifts,
  grundtafelOf,
  monotoneShifts,
  onMonotoneBase,
  shiftErrors,
  shiftedRates,
} from "../../actuarial/age-shift.js";
import { discount } from "../../actuarial/commutation.js";
import { type Fixed, format, max, ONE, round, whole } from "../../actuarial/fixed.js";
import { type ByAge, cohortRates, type Phase, projectionsOf } from "../../actuarial/projection.js";
import { columnsOf } from "../../model/catalog.js";
import { type Dataset, type DatasetKey, datasetOf, type ValuesByColumn } from "../../model/dataset.js";
import type { CommutedKind, Kind } from "../../model/kinds/all.js";
import { lastAgeOf } from "../../model/kinds/shared.js";
import { interestRate, LIMITS } from "../../model/limits.js";
import { bySex, type Deviation, forSex, type Sex, type TableInfo } from "../../model/manifest.js";
import { InputError, withErrorPlace } from "../../util/errors.js";
import { at, cachedFor, range } from "../../util/lists.js";
import type { AgeShiftSet, Table } from "../table.js";
import type { LoadedTable } from "./load.js";

const WHOLE_AGES: Fixed[] = range(0, LIMITS.lastAge + 1).map(whole);
const sets: WeakMap<Table, AgeShiftSet> = new WeakMap();

/** The set that the recipe of DAV 2004 R, section 5, gives on the unrounded rates. */
function computedSet({ table, info }: LoadedTable): AgeShiftSet {
  if (!table.ageShift?.recipe) throw new Error(`${table.id} has no age-shift set`);
  const { recipe, cohorts, place } = table.ageShift;
  const mortality = bySex(info.sexes, (sex) => onMonotoneBase(forSex(table.mortality ?? {}, sex)));
  const grundtafel = bySex(info.sexes, (sex) =>
    grundtafelOf(forSex(mortality, sex), recipe.referenceCohort, info.baseYear ?? 0),
  );
  const rules = { ...recipe, cohorts, interest: interestRate(recipe.interest), rounding: "up" as const };
  const shifts = bySex(info.sexes, (sex) =>
    withErrorPlace(place, () =>
      monotoneShifts(ageShifts(forSex(mortality, sex), forSex(grundtafel, sex), rules, info.firstAge)),
    ),
  );
  return { cohorts, grundtafel, shifts };
}

const ageShiftSet = (loaded: LoadedTable): AgeShiftSet =>
  loaded.table.ageShift?.printed ?? cachedFor(sets, loaded.table, () => computedSet(loaded));

function ratesOf({ table, info }: LoadedTable, sex: Sex, cohort: number, phase: Phase): Fixed[] {
  const rates = cohortRates(forSex(table.mortality ?? {}, sex), cohort, phase);
  const age = rates.findIndex((q) => q >= ONE);
  if (age === forSex(info.lastAge, sex) && rates[age] === ONE) return rates;
  const problem = `the trend takes the rate of ${sex} cohort ${cohort} to ${format(at(rates, age), 4)} at age ${age}`;
  throw new InputError(`table ${info.id}`, `${problem}. Correct the trend, or build fewer cohorts.`);
}

const agesIn = (info: TableInfo, key: DatasetKey): Fixed[] => WHOLE_AGES.slice(0, lastAgeOf(info, key) + 1);

const perSex = (info: TableInfo, make: (sex: Sex) => readonly Fixed[], prefix: string = ""): ValuesByColumn =>
  Object.fromEntries(info.sexes.map((each) => [prefix + each, make(each)]));

const padded = (age: readonly Fixed[], values: ByAge | undefined, rest: Fixed): Fixed[] =>
  age.map((_, x) => values?.[x] ?? rest);

function trendValues({ table, info }: LoadedTable, key: DatasetKey): ValuesByColumn {
  const age = agesIn(info, key);
  const part =
    (name: "start" | "target") =>
    (each: Sex): Fixed[] =>
      padded(age, at(projectionsOf(forSex(table.mortality ?? {}, each)), 0).trend?.[name], 0n);
  return { age, ...perSex(info, part("start")), ...perSex(info, part("target"), "target_") };
}

function ratesValues(loaded: LoadedTable, key: DatasetKey): ValuesByColumn {
  const { info } = loaded;
  const { sex = at(info.sexes, 0), cohort = 0 } = key;
  const age = agesIn(info, key);
  const q = ratesOf(loaded, sex, cohort, "A");
  return info.select ? { age, qA: q, qR: ratesOf(loaded, sex, cohort, "R") } : { age, q };
}

function selectionFactorsValues({ table, info }: LoadedTable): ValuesByColumn {
  const rows = table.selection?.rows ?? [];
  const years = {
    first_year: rows.map((row) => whole(row.firstYear)),
    last_year: rows.map((row) => whole(row.lastYear)),
  };
  return { ...years, ...perSex(info, (each) => rows.map((row) => forSex(row.factors, each))) };
}

function grundtafelValues(loaded: LoadedTable, key: DatasetKey): ValuesByColumn {
  const { table, info } = loaded;
  const age = agesIn(info, key);
  const { grundtafel } = ageShiftSet(loaded);
  if (Object.values(grundtafel).some((rates) => rates.length > age.length)) {
    throw new InputError(
      table.ageShift?.place ?? "",
      "the Grundtafel runs past the table's last age. Close both at one age.",
    );
  }
  return { age, ...perSex(info, (each) => padded(age, grundtafel[each], ONE)) };
}

function ageShiftValues(loaded: LoadedTable): ValuesByColumn {
  const { cohorts, shifts } = ageShiftSet(loaded);
  return {
    birth_year: range(cohorts.from, cohorts.to).map(whole),
    ...perSex(loaded.info, (each) => forSex(shifts, each).map(whole)),
  };
}

function incidenceValues({ table, info }: LoadedTable, key: DatasetKey): ValuesByColumn {
  const { sex = at(info.sexes, 0) } = key;
  const age = agesIn(info, key);
  const secondOrders = Object.entries(table.secondOrders ?? {}).map(([name, rates]) => [
    name,
    age.map((_, x) => rates[sex]?.[x] ?? null),
  ]);
  return { age, i: forSex(table.disability ?? {}, sex).incidence, ...Object.fromEntries(secondOrders) };
}

function disabilityYears(
  { table, info }: LoadedTable,
  key: DatasetKey,
  exit: "mortality" | "reactivation",
): ValuesByColumn {
  const { sex = at(info.sexes, 0) } = key;
  const age = agesIn(info, key);
  const years = forSex(table.disability ?? {}, sex)[exit];
  // Nobody is in year k of disability before the first age plus k − 1.
  const columns = years.map((rates, k) => [`year${k + 1}`, rates.map((q, x) => (x < info.firstAge + k ? null : q))]);
  return { age: age.slice(0, -1), ...Object.fromEntries(columns) };
}

const PRODUCERS: Record<Exclude<Kind, CommutedKind>, (loaded: LoadedTable, key: DatasetKey) => ValuesByColumn> = {
  trend: trendValues,
  rates: ratesValues,
  "selection-factors": selectionFactorsValues,
  grundtafel: grundtafelValues,
  "age-shift": ageShiftValues,
  incidence: incidenceValues,
  "disabled-mortality": (loaded, key) => disabilityYears(loaded, key, "mortality"),
  reactivation: (loaded, key) => disabilityYears(loaded, key, "reactivation"),
};

/** One dataset under tables/. */
export function project(loaded: LoadedTable, key: DatasetKey): Dataset {
  const values = PRODUCERS[key.kind as keyof typeof PRODUCERS](loaded, key);
  return datasetOf(key, columnsOf(loaded.info, key.kind), values, values.age ? loaded.info.firstAge : 0);
}

/** A user's own age-shift set, with its worst errors for the contracts that start within its window. */
export function withShiftErrors(loaded: LoadedTable): LoadedTable {
  const { info } = loaded;
  if (info.origin !== "own" || !info.ageShift?.recipe) return loaded;
  const { cohorts, places, recipe } = info.ageShift;
  const set = ageShiftSet(loaded);
  const v = discount(interestRate(recipe.interest));
  const errors = info.sexes.flatMap((sex) => {
    const grundtafel = forSex(set.grundtafel, sex).map((q) => round(q, places));
    return forSex(set.shifts, sex).flatMap((shift, n) => {
      const cohort = cohorts.from + n;
      const generation = ratesOf(loaded, sex, cohort, "A").map((q) => round(q, info.places));
      const ages = range(Math.max(info.firstAge, recipe.window.from - cohort), recipe.window.to - cohort);
      return shiftErrors(generation, shiftedRates(grundtafel, shift, info.firstAge), ages, v).map((each) => ({
        ...each,
        sex,
        cohort,
      }));
    });
  });
  if (errors.length === 0) {
    const problem =
      "no cohort of this set is between its first age and 90 within the window, so its error cannot be stated";
    throw new InputError(loaded.table.ageShift?.place ?? "", `${problem}. Move the window or the cohorts.`);
  }
  const worst = (sign: bigint): Deviation => {
    const { error, sex, cohort, age, premium } = errors.reduce((a, b) => (sign * b.error > sign * a.error ? b : a));
    return { percent: format(max(0n, 100n * sign * error), 2), sex, cohort, age, premium };
  };
  return {
    ...loaded,
    info: { ...info, ageShift: { ...info.ageShift, overstatement: worst(1n), understatement: worst(-1n) } },
  };
}
