// From cells to the base of a life table. DAV 2004 R, 3.2 and 3.3.

import { bySex, forSex, type Sex } from "../../../model/manifest.js";
import { InputError } from "../../../util/errors.js";
import { at } from "../../../util/lists.js";
import type { Experience, StudyCell } from "../../cells.js";
import { spanText } from "../spans.js";
import { closedTogether } from "./closing.js";
import { type CompletedBase, continuedBelow, withOldAges, withYoungAges } from "./ends.js";
import { curveOf, graduate, smootherOf } from "./graduate.js";
import { inBaseYear } from "./project.js";
import {
  agesWithDeaths,
  observedAges,
  observedBaseYear,
  sexesWithData,
  warnOfAgesOutOfTime,
  weightFor,
} from "./raw.js";
import { relativeBase } from "./relative.js";
import { RecipeScope } from "./scope.js";
import { checkGroups, fitSelection, type Selected } from "./selection.js";
import { rateAt } from "./standard.js";
import type { BaseContext, BaseRecipe, DerivedBase, Fit, LawComparison, ProjectionFactor, RateCurve } from "./types.js";

type Frame = Pick<DerivedBase, "sexes" | "weight" | "baseYear">;
type Bases = Pick<DerivedBase, "aggregate" | "select" | "selection" | "fits" | "laws">;

const isInPayment = ({ duration = 0 }: StudyCell): boolean => duration > 0;
const ofSex = (cells: readonly StudyCell[], sex: Sex): StudyCell[] => cells.filter((cell) => cell.sex === sex);

/** The graduation of deferral, which reaches at least to the age before `paymentFrom`. */
function deferralFit(
  { paymentFrom, deferral = {} }: NonNullable<BaseRecipe["aggregate"]>,
  cells: readonly StudyCell[],
  sex: Sex,
  { weight }: Frame,
  scope: RecipeScope,
): Fit {
  if (deferral.method === "relative")
    throw scope.in("method").error('deferral cannot be "relative". Drop "aggregate", and name the table in "young".');
  const deferred = cells.filter((cell) => !isInPayment(cell));
  const ages = scope.ages(deferral.ages, () => ({
    from: Math.min(agesWithDeaths(deferred, scope).from, paymentFrom - 1),
    to: paymentFrom - 1,
  }));
  if (ages.from >= paymentFrom || ages.to < paymentFrom - 1)
    throw scope.in("ages").error(`deferral gives the ages below ${paymentFrom}. Include ${paymentFrom - 1}.`);
  const points = observedAges(ofSex(deferred, sex), ages, weight);
  return graduate(points, smootherOf(deferral, scope), sex, "deferral", scope);
}

function graduatedBase(recipe: BaseRecipe, cells: readonly StudyCell[], frame: Frame, scope: RecipeScope): Bases {
  const { graduation = {}, selection: groups, aggregate: split, young, old = {} } = recipe;
  const { sexes, weight, baseYear } = frame;
  const paid = cells.filter(isInPayment);
  if (paid.length === 0)
    scope.without(recipe, ["selection", "aggregate"], "no cell has a year of payment, which needs an annuity_start");
  if (groups) checkGroups(groups, scope);
  else scope.note("selection", "none", true);
  const place = scope.in("graduation");
  const smoother = smootherOf(graduation, place);
  const ages = place.ages(graduation.ages, () => agesWithDeaths(groups || split ? paid : cells, place));
  if (split && !(split.paymentFrom >= ages.from && split.paymentFrom <= ages.to))
    throw scope
      .in("aggregate")
      .in("paymentFrom")
      .error(`payment is graduated on ${spanText(ages)}. Give one of those ages.`);
  if (split) scope.in("aggregate").note("paymentFrom", String(split.paymentFrom), false);
  else scope.note("aggregate", "all durations together", true);

  const fits: Fit[] = [];
  const laws: LawComparison[] = [];
  const closed = (fit: Fit, firstAge: number, subject: CompletedBase): RateCurve => {
    const result = withOldAges(curveOf(fit.points.filter(({ age }) => age >= firstAge)), fit, old, subject, scope);
    if (result.laws) laws.push(result.laws);
    return result.curve;
  };
  const aggregateOf = (sex: Sex): RateCurve => {
    const subject: CompletedBase = { sex, of: "aggregate", baseYear };
    const points = observedAges(ofSex(split ? paid : cells, sex), ages, weight);
    const fit = graduate(points, smoother, sex, split ? "payment" : "aggregate", place);
    const early = split && deferralFit(split, cells, sex, frame, scope.in("aggregate").in("deferral"));
    fits.push(...(early ? [early] : []), fit);
    const curve = closed(fit, split?.paymentFrom ?? ages.from, subject);
    return withYoungAges(early ? continuedBelow(curve, curveOf(early.points), 1, scope) : curve, young, subject, scope);
  };
  const aggregate = bySex(sexes, aggregateOf);
  if (!groups) return { aggregate, fits, laws };

  const results = bySex(sexes, (sex) => fitSelection(groups, ofSex(paid, sex), { sex, ages, weight, smoother }, scope));
  const select = bySex(sexes, (sex): RateCurve => {
    const { ultimate, select: fit } = forSex(results, sex);
    fits.push(ultimate, fit);
    const subject: CompletedBase = { sex, of: "select", baseYear };
    const whole = forSex(aggregate, sex);
    const curve = closed(fit, Math.max(ages.from, whole.firstAge), subject);
    if (!split) return withYoungAges(curve, young, subject, scope);
    // The portfolio's own rates in deferral are a better guide to the younger ages than another table.
    return continuedBelow(curve, whole, at(curve.rates, 0) / rateAt(whole, curve.firstAge), scope);
  });
  const selection = groups.map(([firstYear, lastYear], n) => {
    const estimate = (sex: Sex): Selected["factors"][number] => at(forSex(results, sex).factors, n);
    const intervals = bySex(sexes, (sex) => ({ low: estimate(sex).low, high: estimate(sex).high }));
    return { firstYear, lastYear, factors: bySex(sexes, (sex) => estimate(sex).value), intervals };
  });
  return { aggregate, select, selection, fits, laws };
}

/** `whittaker` is the publication's recipe, which pools the years. */
export function isProjected(
  { project, graduation }: BaseRecipe,
  { cells }: Experience,
  { hasTrend, placeOf }: BaseContext & { hasTrend: boolean },
): boolean {
  const hasYears = cells.some(({ year }) => year !== undefined);
  if (project && !hasTrend)
    throw new InputError(
      placeOf("project"),
      'there is no trend to project by. Add "trend" or "from", or drop this key.',
    );
  if (project && !hasYears)
    throw new InputError(placeOf("project"), "the cells have no years to project from. Drop this key.");
  return project ?? (hasTrend && hasYears && graduation?.method !== "whittaker");
}

/** With `projection`, the cells are first taken to the base year, at the rates of an earlier result. */
export function deriveBase(
  recipe: BaseRecipe,
  { cells }: Experience,
  context: BaseContext,
  projection?: { start: DerivedBase; factorOf: ProjectionFactor },
): DerivedBase {
  const scope = new RecipeScope(context);
  const sexes = sexesWithData(cells, scope);
  const weight = weightFor(recipe.weight, cells, scope);
  const ofCells = observedBaseYear(cells, weight);
  const baseYear = recipe.baseYear ?? ofCells;
  scope.note("baseYear", String(baseYear ?? "none, as the cells have no year"), recipe.baseYear === undefined);
  const frame: Frame = { sexes, weight, ...(baseYear !== undefined && { baseYear }) };
  scope.note("project", String(projection !== undefined), recipe.project === undefined);
  if (recipe.holdOut) scope.note("holdOut", String(recipe.holdOut), false);
  const dated = projection ? inBaseYear(cells, projection.start, projection.factorOf) : cells;
  let bases: Bases;
  if (recipe.graduation?.method === "relative") {
    scope.without(recipe, ["selection", "aggregate", "young", "old"], '"relative" takes this from its table');
    bases = { ...relativeBase(recipe.graduation, dated, frame, scope.in("graduation")), laws: [] };
  } else {
    if (!projection && ofCells !== undefined && baseYear !== ofCells)
      scope.warn(`The rates are those of ${ofCells}. "baseYear" calls them ${baseYear}, and does not project them.`);
    if (!projection) warnOfAgesOutOfTime(cells, weight, scope);
    bases = graduatedBase(recipe, dated, frame, scope);
  }
  return { ...frame, ...bases, ...closedTogether(bases, scope), choices: scope.choices, warnings: scope.warnings };
}
