import { abs, exp, type Fixed, fixed, mix, ONE, tenTo } from "../../actuarial/fixed.js";
import { at, cached, range } from "../../actuarial/lists.js";
import { dampingWeight } from "../../actuarial/projection.js";
import { lastAgeOf } from "../../model/catalog.js";
import { byAge, type Dataset, rowCount, rowName, unitsOf, wholesOf } from "../../model/dataset.js";
import { forSex, type Sex, type TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";

// Each rule gives the first fault of a dataset, or nothing.

/** The values that each index column must hold. */
function expectedIndex(table: TableInfo, dataset: Dataset): Record<string, number[]> {
  const { key } = dataset;
  const lastAge = lastAgeOf(table, key);
  const ages = (last: number): number[] => range(table.firstAge, last);
  switch (key.kind) {
    case "age-shift":
      return { birth_year: range(table.ageShift?.cohorts.from ?? 0, table.ageShift?.cohorts.to ?? 0) };
    case "selection-factors": {
      const lastYears = wholesOf(dataset, "last_year");
      return { first_year: range(1, table.selection?.rows ?? 0).map((row) => (lastYears[row - 2] ?? 0) + 1) };
    }
    case "disabled": {
      const attained = ages(lastAge - 1).map((entryAge) => range(entryAge, lastAge - 1));
      return { entry_age: attained.flatMap((list) => list.map(() => at(list, 0))), age: attained.flat() };
    }
    case "disabled-mortality":
    case "reactivation":
      return { age: ages(lastAge - 1) };
    case "actives":
      return { age: ages((key.endAge ?? 0) - 1) };
    case "commutation-grundtafel":
      // It ends where its Grundtafel closes, which the identities check.
      return { age: ages(table.firstAge + rowCount(dataset) - 1) };
    default:
      return { age: ages(lastAge) };
  }
}

export function gapIn(table: TableInfo, dataset: Dataset): string | undefined {
  for (const [name, expected] of Object.entries(expectedIndex(table, dataset))) {
    const found = wholesOf(dataset, name);
    const row = expected.findIndex((value, n) => found[n] !== value);
    if (row >= 0) return `line ${row + 2} must have ${name} ${expected[row]}, but has ${found[row] ?? "nothing"}`;
    if (found.length > expected.length) return `line ${expected.length + 2} lies past the last ${name}`;
  }
  return undefined;
}

const CLOSED_KINDS: string[] = ["rates", "grundtafel", "incidence"];
export const holdsRates = ({ key }: Dataset): boolean =>
  [...CLOSED_KINDS, "disabled-mortality", "reactivation"].includes(key.kind);

export function rateFaultIn(table: TableInfo, dataset: Dataset): string | undefined {
  const { kind } = dataset.key;
  for (const [c, { name, places, index, nullable }] of dataset.columns.entries()) {
    if (index) continue;
    const cells = at(dataset.cells, c);
    const one = tenTo(places);
    const outside = cells.findIndex((q) => q !== null && (q < 0n || q > one));
    if (outside >= 0) return `${name} at ${rowName(dataset, outside)} is outside [0, 1]`;
    if (CLOSED_KINDS.includes(kind)) {
      if (!nullable && cells.at(-1) !== one) return `${name} does not close with 1`;
      if (cells.slice(0, -1).includes(null)) return `${name} has an empty cell`;
    } else {
      // Column c is year c of disability, which nobody reaches before the first age plus c − 1.
      const wrong = cells.findIndex((q, row) => (q === null) !== row < c - 1);
      if (wrong >= 0) return `${name} at age ${table.firstAge + wrong} is ${cells[wrong] === null ? "" : "not "}empty`;
    }
  }
  return undefined;
}

/** exp(−F) by age for each calendar year, from the delivered trend. */
function yearlyFactors(store: Store, table: TableInfo, sex: Sex): (year: number) => Fixed[] {
  const trend = store.read({ table: table.id, kind: "trend" });
  const given = table.trend?.damping;
  const damping = given && { ...given, floor: fixed(given.floor ?? "0") };
  const start = byAge(trend, sex);
  const target = damping ? byAge(trend, `target_${sex}`) : start;
  const byWeight = new Map<Fixed, Fixed[]>();
  const byYear = new Map<number, Fixed[]>();
  return (year) =>
    cached(byYear, year, () => {
      const weight = damping ? dampingWeight(damping, year) : ONE;
      return cached(byWeight, weight, () => start.map((F, x) => exp(-mix(F, at(target, x), weight))));
    });
}

/** Holds each cohort against the one before: q(τ+1, x) = q(τ, x)·exp(−F(x, τ+x)), but for the rounding of both. */
export function trendRule(store: Store, table: TableInfo): (dataset: Dataset) => string | undefined {
  const factors = new Map<Sex, (year: number) => Fixed[]>();
  const { baseYear = 0, firstAge, places } = table;
  const slack = ONE / 2n + ONE / tenTo(15 - places);
  return (dataset) => {
    const { sex = "unisex", cohort = 0 } = dataset.key;
    const factorsIn = cached(factors, sex, () => yearlyFactors(store, table, sex));
    const before = cohort > (table.cohorts?.from ?? 0) ? store.read({ ...dataset.key, cohort: cohort - 1 }) : undefined;
    for (const { name } of dataset.columns.slice(1)) {
      const rates = unitsOf(dataset, name);
      const earlier = before && unitsOf(before, name);
      for (let x = firstAge; x < forSex(table.lastAge, sex); x++) {
        const q = at(rates, x - firstAge);
        if (cohort + x < baseYear && q !== 0n) return `${name} at age ${x} lies before the base year, but is not 0`;
        if (!earlier || cohort + x <= baseYear) continue;
        const factor = at(factorsIn(cohort + x - 1), x);
        if (abs(q * ONE - at(earlier, x - firstAge) * factor) > slack + factor / 2n) {
          return `${name} at age ${x} does not follow from cohort ${cohort - 1} and the trend`;
        }
      }
    }
    return undefined;
  };
}
