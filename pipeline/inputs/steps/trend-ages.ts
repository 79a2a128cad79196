// What a trend by age and a scale have in common: the ages that they must cover, and the year that they start from.
import { lastYearOf } from "../../actuarial/by-year.js";
import { type Fixed, ONE } from "../../actuarial/fixed.js";
import type { ByAge, Projection } from "../../actuarial/projection.js";
import type { AgeColumn } from "../../readers/rates/column.js";
import { InputError } from "../../util/errors.js";
import { at, range } from "../../util/lists.js";
import { type Context, refuse } from "../context.js";
import type { TrendDescriptor } from "../descriptor.js";
import { projectionsIn, type Table } from "../table.js";

/** A column's values for every age of the base. The closing age needs none, since its rate stays 1. */
export function overAges(
  given: ByAge,
  column: AgeColumn,
  { beyond }: TrendDescriptor,
  firstAge: number,
  { base }: Projection,
): Fixed[] {
  const lastAge = base.length - (base.at(-1) === ONE ? 1 : 0);
  if (column.firstAge > firstAge) {
    throw new InputError(
      column.end,
      `the trend starts at age ${column.firstAge}, the base at ${firstAge}. Add the missing ages.`,
    );
  }
  if (given.length < lastAge && !beyond) {
    const remedy = 'Add the missing ages, or set the trend\'s "beyond" to "zero" or "last"';
    throw new InputError(column.end, `the trend ends at age ${given.length - 1}, the base at ${lastAge}. ${remedy}.`);
  }
  return range(0, lastAge).map(
    (x) => given[x] ?? (beyond === "last" && x < lastAge ? at(given, given.length - 1) : 0n),
  );
}

export function baseYearOf({ earlier, trend }: Projection, context: Context): number {
  if (earlier) return lastYearOf(earlier) + 1;
  return (
    context.descriptor.baseYear ?? trend?.baseYear ?? refuse(context, "trend", 'a trend needs "baseYear". Add it.')
  );
}

/** A trend must cover the base's ages, and a scale the year after the base year, whichever descriptor set either. */
export function checkTrendCovers(table: Table, context: Context): void {
  const { firstAge, trendFirstAge = 0 } = table;
  const key = context.descriptor.baseByYear ? "baseByYear" : "base";
  const remedy = 'Give the table a "trend" of its own.';
  if (firstAge < trendFirstAge)
    refuse(context, key, `the base starts before the trend's first age, ${trendFirstAge}. ${remedy}`);
  for (const { base, trend } of projectionsIn(table)) {
    const values = trend?.scale?.years[0] ?? trend?.start;
    if (values && values.length < base.length - 1)
      refuse(context, key, `the base runs past the trend's last age, ${values.length - 1}. ${remedy}`);
    if (!trend?.scale || trend.scale.firstYear <= trend.baseYear + 1) continue;
    const yearKey = (["trend", "baseYear"] as const).find((each) => context.descriptor[each]) ?? "baseByYear";
    const problem = `the scale has the years ${trend.scale.firstYear} to ${lastYearOf(trend.scale)}, but the base year is ${trend.baseYear}`;
    refuse(context, yearKey, `${problem}. Give a scale that starts by ${trend.baseYear + 1}.`);
  }
}
