// Takes the cells to the base year. In a closed block the young ages are observed early and the old ones late,
// so that pooled years would tilt the curve.
import { type Fixed, ONE } from "../../../actuarial/fixed.js";
import { cohortRates, type Mortality, mapProjections } from "../../../actuarial/projection.js";
import { type BySex, forSex, type Sex } from "../../../model/manifest.js";
import { cached } from "../../../util/lists.js";
import { total } from "../../analysis/ratios.js";
import type { StudyCell } from "../../cells.js";
import { AS_GOOD_AS_ONE } from "./graduate.js";
import type { ProjectedCell } from "./raw.js";
import type { DerivedBase, ProjectionFactor } from "./types.js";

/** A table has no rates before its base year. Its trend is started in `firstYear`, which leaves each ratio as it is. */
export function projectionFactorOf(mortality: BySex<Mortality>, baseYear: number, firstYear: number): ProjectionFactor {
  const [tables, cohorts] = [new Map<Sex, Mortality>(), new Map<string, Fixed[]>()];
  const started = (sex: Sex): Mortality =>
    mapProjections(mortality[sex] ?? forSex(mortality, "unisex"), ({ base, trend }) => ({
      base: base.map((q) => (q === ONE ? q : ONE / 100n)),
      trend: trend && { ...trend, baseYear: Math.min(firstYear, baseYear) },
    }));
  return (sex, age, year) => {
    const rateIn = (t: number): number => {
      const table = cached(tables, sex, () => started(sex));
      return Number(cached(cohorts, `${sex} ${t - age}`, () => cohortRates(table, t - age))[age] ?? ONE);
    };
    return rateIn(year) / rateIn(baseYear);
  };
}

/** The rate that `base` gives a cell in the base year. Outside its ages, 0 stands for a small rate. */
function rateOf(
  { sex, age, duration = 0 }: StudyCell,
  base: Pick<DerivedBase, "aggregate" | "select" | "selection">,
): number {
  const curve = ((duration > 0 && base.select) || base.aggregate)[sex];
  const row = base.selection?.find(({ firstYear, lastYear }) => duration >= firstYear && duration <= lastYear);
  const q = (curve?.rates[age - curve.firstAge] ?? 0) * (row?.factors[sex] ?? 1);
  return q < AS_GOOD_AS_ONE ? q : 0;
}

/** Each cell as one of the base year, with the exposure that expects the same deaths: times ln(1 − w·q)/ln(1 − q). */
export function inBaseYear(
  cells: readonly StudyCell[],
  base: DerivedBase,
  factorOf: ProjectionFactor,
): ProjectedCell[] {
  const { baseYear, sexes } = base;
  return cells.map((cell) => {
    const { sex, age, year, birthYear, duration, by, exposure, deaths, amounts } = cell;
    if (year === undefined || baseYear === undefined || !sexes.includes(sex)) return cell;
    const q = rateOf(cell, base);
    // A table dates a year of age by its beginning. A cell without a year of birth holds two cohorts.
    const years = birthYear === undefined ? [year - 1, year] : [birthYear + age];
    const onForce = (w: number): number => (q > 0 ? Math.log1p(-Math.min(w * q, AS_GOOD_AS_ONE)) / Math.log1p(-q) : w);
    const k = total(years, (t) => onForce(factorOf(sex, age, t))) / years.length;
    return {
      sex,
      age,
      duration,
      by,
      deaths,
      year: baseYear,
      birthYear: baseYear - age,
      exposure: k * exposure,
      amounts: amounts && { ...amounts, exposure: k * amounts.exposure, exposureSquared: k * amounts.exposureSquared },
      asObserved: cell,
    };
  });
}
