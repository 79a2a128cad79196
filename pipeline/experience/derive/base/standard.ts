import type { Phase } from "../../../actuarial/projection.js";
import { forSex, type Sex, type TableInfo } from "../../../model/manifest.js";
import { ratesIn } from "../../../model/store.js";
import { at, clamp, range } from "../../../util/lists.js";
import { ratedSexIn } from "../../analysis/expected.js";
import { asNumber } from "../../analysis/ratios.js";
import type { RecipeScope } from "./scope.js";
import type { RateCurve } from "./types.js";

export interface Standard {
  table: TableInfo;
  /** The table's rates of this sex are used: those of the cells' sex, or else the unisex ones. */
  sex: Sex;
}

export function standardOf(
  id: string | undefined,
  ours: Sex,
  kind: "life" | "disability",
  scope: RecipeScope,
): Standard {
  const place = scope.in("table");
  if (id === undefined) throw scope.error('"table" is missing. Name the table to scale.');
  scope.note("table", id, false);
  const table = place.trying(ours, () => scope.store.table(id));
  if (Boolean(table.disability) !== (kind === "disability")) throw place.error(`${id} is no ${kind} table. Name one.`);
  const sex = ratedSexIn(table, ours);
  if (!sex) throw place.error(`${id} has no rates for ${ours}. Name a table that has.`);
  return { table, sex };
}

/** A generation table gives each age from the cohort that reaches it in `year`. */
export function periodRates(
  { table, sex }: Standard,
  year: number | undefined,
  phase: Phase,
  scope: RecipeScope,
): RateCurve {
  const { id, cohorts, firstAge, baseYear = 0 } = table;
  const place = scope.in("table");
  if (cohorts && year === undefined)
    throw place.error(`${id} goes by year of birth, but the cells have no year. Give "baseYear".`);
  if (cohorts && year !== undefined && year < baseYear)
    throw place.error(`${id} starts in ${baseYear}, after the base year ${year}. Name another table or "baseYear".`);
  const lastAge = forSex(table.lastAge, sex);
  const rates = range(firstAge, lastAge - 1).map((age) => {
    const born = (year ?? 0) - age;
    const cohort = cohorts && clamp(born, cohorts);
    if (cohort && cohort !== born) scope.warn(`${id} has no cohort ${born}, so age ${age} is that of ${cohort}.`);
    return asNumber(at(ratesIn(scope.store, id, sex, cohort, phase), age));
  });
  return { firstAge, rates: [...rates, 1] };
}

export const lastAgeOfCurve = ({ firstAge, rates }: RateCurve): number => firstAge + rates.length - 1;
export const rateAt = ({ firstAge, rates }: RateCurve, age: number): number => at(rates, age - firstAge);
