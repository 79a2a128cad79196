// What a trend by age and a scale have in common: the ages that they must cover, and the year that they start from.
import { lastYearOf } from "../../actuarial/by-year.js";
import { type Fixed, ONE } from "../../actuarial/fixed.js";
import type { ByAge, Projection } from "../../actuarial/projection.js";
import type { AgeColumn } from "../../readers/rates/column.js";
import { InputError } from "../../util/errors.js";
import { at, range } from "../../util/lists.js";
import { type Context, refuse } from "../context.js";
import type { TrendDescriptor } from "../descriptor.js";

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
