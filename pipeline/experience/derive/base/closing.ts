// The two bases of a sex close at one age: the first at which a rate of theirs, with any selection factor, reaches 1.
import { type BySex, bySex, forSex, type Sex, sexesOf } from "../../../model/manifest.js";
import { AS_GOOD_AS_ONE } from "./graduate.js";
import type { RecipeScope } from "./scope.js";
import { lastAgeOfCurve } from "./standard.js";
import type { DerivedBase, RateCurve } from "./types.js";

export function closedTogether(
  { aggregate, select, selection = [] }: Pick<DerivedBase, "aggregate" | "select" | "selection">,
  scope: RecipeScope,
): Pick<DerivedBase, "aggregate" | "select"> {
  const sexes = sexesOf(aggregate);
  const closingAge = (sex: Sex): number => {
    const paid = forSex(select ?? aggregate, sex);
    const last = Math.min(lastAgeOfCurve(forSex(aggregate, sex)), lastAgeOfCurve(paid));
    const factor = Math.max(1, ...selection.map(({ factors }) => forSex(factors, sex)));
    const reached = paid.firstAge + paid.rates.findIndex((q) => factor * q >= AS_GOOD_AS_ONE);
    if (reached < last)
      scope.warn(
        `The selection factor ${factor.toFixed(2)} takes the rate to 1 at ${reached} (${sex}), and the table closes there. ` +
          "If the factor rests on few deaths, join its years with others.",
      );
    return Math.min(reached, last);
  };
  const closed = (curves: BySex<RateCurve>): BySex<RateCurve> =>
    bySex(sexes, (sex) => {
      const { firstAge, rates } = forSex(curves, sex);
      return { firstAge, rates: [...rates.slice(0, closingAge(sex) - firstAge), 1] };
    });
  return { aggregate: closed(aggregate), ...(select && { select: closed(select) }) };
}
