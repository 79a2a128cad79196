// Where a base passes from one source to the next, and whether it makes a step there.
import type { Sex } from "../../model/manifest.js";
import { range } from "../../util/lists.js";
import { lastAgeOfCurve, rateAt } from "./base/standard.js";
import type { DerivedBase, Fit, RateCurve } from "./base/types.js";

export interface AgeJoin {
  sex: Sex;
  of: "aggregate" | "select";
  /** The young ages meet the graduated ones, deferral meets payment, or the graduated ages meet the old ones. */
  kind: "young" | "payment" | "old";
  /** The first age of the older part. `before` is the rate one age earlier, and `after` the rate at this age. */
  age: number;
  before: number;
  after: number;
  /** The part of the change that the growth on neither side explains. 0.1 is 10 % too high. */
  step: number;
  isStep: boolean;
}

/** On thin data, chance alone often puts the last graduated rate a tenth away from the law that follows it. */
export const LARGEST_STEP: number = 0.15;

function measured({ firstAge, rates }: RateCurve, age: number): Omit<AgeJoin, "sex" | "of" | "kind"> {
  const growthTo = (x: number): number[] => {
    const [earlier = 0, later = 0] = [rates[x - 1 - firstAge], rates[x - firstAge]];
    return earlier > 0 && later > 0 && later < 1 ? [later / earlier] : [];
  };
  const [before = 0, after = 0] = rates.slice(age - 1 - firstAge);
  const [[growth = 1], beside] = [growthTo(age), [...growthTo(age - 1), ...growthTo(age + 1)]];
  const [least, most] = beside.length > 0 ? [Math.min(...beside), Math.max(...beside)] : [growth, growth];
  const step = growth / Math.min(Math.max(growth, least), most) - 1;
  const fallsAlone = growth < 1 && least > 1;
  return { age, before, after, step, isStep: Math.abs(step) > LARGEST_STEP || fallsAlone };
}

/** An age belongs to the graduation whose rate it has. The closing 1 is no join. */
function joinsIn(curve: RateCurve, fits: readonly Fit[], sex: Sex, of: AgeJoin["of"]): AgeJoin[] {
  const fitAt = (x: number): Fit | undefined =>
    fits.find(({ points }) => points.some(({ age, graduated }) => age === x && graduated === rateAt(curve, x)));
  return range(curve.firstAge + 1, lastAgeOfCurve(curve) - 1).flatMap((age): AgeJoin[] => {
    const [younger, older] = [fitAt(age - 1), fitAt(age)];
    if (younger === older) return [];
    return [{ sex, of, kind: !younger ? "young" : older ? "payment" : "old", ...measured(curve, age) }];
  });
}

/** A scaled table is of one piece, and has no joins. */
export const joinsOf = (base: DerivedBase): AgeJoin[] =>
  (["aggregate", "select"] as const).flatMap((of) =>
    base.sexes.flatMap((sex) => {
      const curve = base[of]?.[sex];
      const parts = of === "select" ? ["select"] : ["aggregate", "deferral", "payment"];
      const fits = base.fits.filter((fit) => fit.sex === sex && fit.method !== "relative" && parts.includes(fit.of));
      return curve ? joinsIn(curve, fits, sex, of) : [];
    }),
  );

const ADVICE: Record<AgeJoin["kind"], [place: string, remedy: string]> = {
  young: ["the young ages join the graduated ones", 'Check "table" and "factor" in "young".'],
  payment: ["deferral joins payment", 'Check "paymentFrom" in "aggregate", and whether the lives differ so much.'],
  old: ["the old ages join the graduated ones", 'Try another "from", "ages", "law" or "factor" in "old".'],
};

/** The base itself warns of a tail that steps down. */
export const stepWarnings = (joins: readonly AgeJoin[]): string[] =>
  joins
    .filter(({ isStep, kind, before, after }) => isStep && !(kind === "old" && after < before))
    .map(({ sex, of, kind, age, before, after, step }) => {
      const [place, remedy] = ADVICE[kind];
      const size = `${Math.abs(100 * step).toFixed(0)} % ${step > 0 ? "above" : "below"} the course of the ages beside it`;
      return `There is a step at age ${age}, where ${place} (${sex}, ${of}): from ${before.toFixed(6)} to ${after.toFixed(6)}, which is ${size}. ${remedy}`;
    });
