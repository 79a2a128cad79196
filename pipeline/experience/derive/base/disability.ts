// From cells to a disability table. Death and reactivation go by age and duration together, as in DAV 1997, 3.2.1.

import type { Span } from "../../../actuarial/age-shift.js";
import { type BySex, bySex, forSex, type Sex } from "../../../model/manifest.js";
import { disabilityIn } from "../../../model/store.js";
import { at, range } from "../../../util/lists.js";
import { asNumber } from "../../analysis/ratios.js";
import type { Weight } from "../../analysis/types.js";
import { type Experience, type StudyCell, ULTIMATE } from "../../cells.js";
import { spanText } from "../spans.js";
import { AS_GOOD_AS_ONE, BY_LIKELIHOOD, curveOf, graduate, smootherOf, smoothingOf } from "./graduate.js";
import { agesWithDeaths, observedAges, sexesWithData, weightFor } from "./raw.js";
import { noteRelative, relativeFit } from "./relative.js";
import { RecipeScope } from "./scope.js";
import { standardOf } from "./standard.js";
import type { BaseContext, DerivedDisability, DisabilityPart, DisabilityRecipe, Fit, RateCurve } from "./types.js";

/** One sex's cells for one part of the table. */
interface Task {
  part: DisabilityPart;
  cells: StudyCell[];
  sex: Sex;
  ages: Span;
  weight: Weight;
}

/** One curve for the incidence, and otherwise one for each year of disability. */
interface Columns {
  fit: Fit;
  curves: RateCurve[];
}

const YEARS: number[] = range(1, ULTIMATE);
const EVENTS = { incidence: "disability", mortality: "death", reactivation: "reactivation" } as const;

function scaled(id: string | undefined, { part, cells, sex, ages, weight }: Task, scope: RecipeScope): Columns {
  const standard = standardOf(id, sex, "disability", scope);
  const { firstAge, disability } = standard.table;
  const table = disabilityIn(scope.store, standard.table.id, standard.sex);
  const covered = { from: firstAge, to: at(table.mortality, 0).length - 1 };
  if (ages.from < covered.from || ages.to > covered.to)
    throw scope.in("table").error(`${id} has the ages ${spanText(covered)}. Keep "ages" within them.`);
  if (part !== "incidence" && (disability?.years ?? 0) > ULTIMATE)
    throw scope.in("table").error(`${id} tells apart more than ${ULTIMATE} years of disability. Name another table.`);
  const { fit, factor } = relativeFit(cells, { standard, sex, of: part, event: EVENTS[part], weight, ages }, scope);
  const columns =
    part === "incidence"
      ? [table.incidence]
      : YEARS.map((year) => at(table[part], Math.min(year, table[part].length) - 1));
  const curves = columns.map((column, k): RateCurve => {
    const rates = range(ages.from + k, ages.to).map((age) => factor * asNumber(at(column, age)));
    const odd = rates.findIndex((rate) => rate >= AS_GOOD_AS_ONE);
    if (odd >= 0)
      throw scope.error(
        `${sex}: ${id} times ${factor.toFixed(2)} reaches 1 at age ${ages.from + k + odd}. Narrow "ages".`,
      );
    return { firstAge: ages.from + k, rates };
  });
  return { fit, curves };
}

function byAgeAndDuration({ graduation = {} }: DisabilityRecipe["mortality"], task: Task, scope: RecipeScope): Columns {
  const { part, cells, sex, ages, weight } = task;
  scope.choose("method", graduation.method, "poisson");
  scope.without(graduation, ["table"], 'only the method "relative" takes a table');
  const smoothing = (["age", "duration"] as const).map((direction) => {
    const [given, place] = [graduation.smoothing?.[direction], scope.in("smoothing")];
    place.choose(direction, given, BY_LIKELIHOOD);
    return given === undefined ? undefined : smoothingOf(given, "poisson", direction, place);
  });
  const years = YEARS.map((duration) => {
    const own = cells.filter((cell) => cell.duration === duration);
    const points = observedAges(own, ages, weight).map((point) => ({ ...point, duration }));
    if (points.some(({ exposure }) => exposure > 0)) return points;
    throw scope.error(`${sex}: year ${duration} of disability has no exposure. Choose the method "relative".`);
  });
  const grid = range(0, ages.to - ages.from).flatMap((n) => years.map((points) => at(points, n)));
  const fit = graduate(grid, { method: "poisson", order: 2, smoothing }, sex, part, scope);
  const column = (year: number): RateCurve =>
    curveOf(fit.points.filter(({ age, duration }) => duration === year && age >= ages.from + year - 1));
  return { fit, curves: YEARS.map(column) };
}

function columnsOf(recipe: DisabilityRecipe, task: Task, scope: RecipeScope): Columns {
  const { part, cells, sex, ages, weight } = task;
  const { graduation } = recipe[part];
  if (graduation?.method === "relative") {
    noteRelative(graduation, scope);
    return scaled(graduation.table, task, scope);
  }
  if (part !== "incidence") return byAgeAndDuration(recipe[part], task, scope);
  const smoother = smootherOf(recipe.incidence.graduation ?? {}, scope);
  const fit = graduate(observedAges(cells, ages, weight), smoother, sex, part, scope);
  return { fit, curves: [curveOf(fit.points)] };
}

export function deriveDisability(
  recipe: DisabilityRecipe,
  experiences: Record<DisabilityPart, Experience>,
  context: BaseContext,
): DerivedDisability {
  const scope = new RecipeScope(context);
  const cellsOf = (part: DisabilityPart): StudyCell[] => {
    const cells = experiences[part].cells.filter(({ duration = 0 }) => (duration === 0) === (part === "incidence"));
    if (cells.length > 0) return cells;
    const lacking =
      part === "incidence" ? "active lives, with duration 0 or none" : "the disabled, with a duration from 1";
    throw scope
      .in(part)
      .in("experience")
      .error(`there are no cells of ${lacking}. Check the study's records and event.`);
  };
  const actives = cellsOf("incidence");
  const sexes = sexesWithData(actives, scope.in("incidence"));
  const ages = scope.ages(recipe.ages, () => agesWithDeaths(actives, scope.in("incidence")));
  if (ages.to - ages.from + 1 < ULTIMATE)
    throw scope.in("ages").error(`${ULTIMATE} years of disability need as many ages. Widen ${spanText(ages)}.`);

  const fits: Fit[] = [];
  const derived = (part: DisabilityPart): BySex<RateCurve[]> => {
    const all = cellsOf(part);
    const weight = weightFor(recipe[part].weight, all, scope.in(part));
    return bySex(sexes, (sex) => {
      const cells = all.filter((cell) => cell.sex === sex);
      const { fit, curves } = columnsOf(recipe, { part, cells, sex, ages, weight }, scope.in(part).in("graduation"));
      fits.push(fit);
      return curves;
    });
  };
  const open = derived("incidence");
  const incidence = bySex(sexes, (sex) => ({ firstAge: ages.from, rates: [...at(forSex(open, sex), 0).rates, 1] }));
  const [mortality, reactivation] = [derived("mortality"), derived("reactivation")];
  return { sexes, incidence, mortality, reactivation, fits, choices: scope.choices, warnings: scope.warnings };
}
