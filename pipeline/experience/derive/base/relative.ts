// A table scaled to the experience, as far as the experience is credible (limited fluctuation).
import type { Span } from "../../../actuarial/age-shift.js";
import { bySex, forSex, type Sex } from "../../../model/manifest.js";
import { factorsIn } from "../../../model/store.js";
import { at, range } from "../../../util/lists.js";
import { type RatedCell, rateCells } from "../../analysis/expected.js";
import { asNumber, eventSumsOf, total, weighted } from "../../analysis/ratios.js";
import type { Weight } from "../../analysis/types.js";
import type { StudyCell, StudyEvent } from "../../cells.js";
import { AS_GOOD_AS_ONE } from "./graduate.js";
import { judgedFit } from "./judge.js";
import { observedAges, type ProjectedCell } from "./raw.js";
import type { RecipeScope } from "./scope.js";
import { lastAgeOfCurve, periodRates, rateAt, type Standard, standardOf } from "./standard.js";
import type { DerivedBase, Fit, Graduation, RateCurve, SelectionFactor } from "./types.js";

/** The deaths that put the ratio within 5 % of the truth with a probability of 90 %: (1.645/0.05)². */
const FULLY_CREDIBLE: number = 1082;

interface StandardComparison {
  standard: Standard;
  sex: Sex;
  of: Fit["of"];
  event: StudyEvent;
  weight: Weight;
  ages: Span;
}

type Scaled = { fit: Fit; factor: number };

/** The factor f on q at which the table expects the actual events: Σ exposure · −ln(1 − f·q) = actual. */
function factorOnRates(rated: readonly RatedCell[], weight: Weight, actual: number): number {
  const forceAt = (f: number, force: number): number => -Math.log1p(-Math.min(-f * Math.expm1(-force), AS_GOOD_AS_ONE));
  const expectedAt = (f: number): number =>
    total(rated, ({ cell, force }) => weighted(cell, weight).exposure * forceAt(f, force));
  // Half steps converge also where rates near 1 make the expected grow much faster than f.
  return range(1, 30).reduce((f) => f * Math.sqrt(actual / expectedAt(f)), 1);
}

/** The fit shows the scaled table's rate for each cell's own cohort and duration. */
export function relativeFit(
  cells: readonly ProjectedCell[],
  comparison: StandardComparison,
  scope: RecipeScope,
): Scaled {
  const { standard, sex, of, event, weight, ages } = comparison;
  const { id } = standard.table;
  const own = cells.filter((cell) => cell.sex === sex && cell.age >= ages.from && cell.age <= ages.to);
  const { rated, unrated } = rateCells(own, scope.store, id, event);
  for (const [why, left] of unrated) {
    const years = Math.round(total(left, ({ exposure }) => exposure));
    scope.warn(`Left out against ${id} (${sex}, ${of}): an exposure of ${years}, as ${why}.`);
  }
  const { actual, expected, variance } = eventSumsOf(rated, weight);
  if (!(expected > 0)) {
    const why = [...unrated.keys()][0] ?? "there is no exposure at these ages";
    throw scope.error(`${sex}, ${of}: ${id} expects no event, as ${why}. Change "table" or "ages".`);
  }
  const ratio = actual / expected;
  // By amounts, the credibility rests on the number of equal deaths that would have the same relative variance.
  const z = Math.min(1, Math.sqrt((actual * expected) / variance / FULLY_CREDIBLE));
  // Actual/expected is a factor on the force. Without projection it serves for q too, so that stored recipes keep their rates.
  const isProjected = actual > 0 && own.some(({ asObserved }) => asObserved);
  const factor = 1 + z * ((isProjected ? factorOnRates(rated, weight, actual) : ratio) - 1);
  if (actual === 0) scope.warn(`There is no event (${sex}, ${of}), so ${id} is taken as it is.`);

  const ratedCells = rated.map(({ cell }) => cell);
  const points = observedAges(ratedCells, ages, weight).filter(({ exposure }) => exposure > 0);
  const graduated = points.map(({ age }) => {
    const ofAge = rated.filter(({ cell }) => cell.age === age);
    const sums = eventSumsOf(ofAge, weight);
    const rate = Math.min(1, -factor * Math.expm1(-sums.expected / sums.exposure));
    return { rate, expected: factor * sums.expected, variance: factor * sums.variance };
  });
  const credibility = { table: id, ratio, z, factor };
  const fit: Fit = { sex, of, method: "relative", smoothing: [], credibility, ...judgedFit(points, graduated, z) };
  return { factor, fit };
}

export function noteRelative(graduation: { smoothing?: unknown; order?: number }, scope: RecipeScope): void {
  scope.note("method", "relative", false);
  scope.without(graduation, ["smoothing", "order"], '"relative" does not smooth');
}

/** The years with the same factors are one row. */
function selectionOf(standards: Standard[], sexes: Sex[], scope: RecipeScope): SelectionFactor[] {
  const columns = standards.map(({ table, sex }) => factorsIn(scope.store, table.id, sex).map(asNumber));
  const rows: SelectionFactor[] = [];
  for (const year of range(1, at(columns, 0).length)) {
    const factors = bySex(sexes, (sex) => at(at(columns, sexes.indexOf(sex)), year - 1));
    const last = rows.at(-1);
    if (last && sexes.every((sex) => last.factors[sex] === factors[sex])) last.lastYear = year;
    else rows.push({ firstYear: year, lastYear: year, factors });
  }
  return rows;
}

/** The whole of a life table, with its select base and its selection factors. */
export function relativeBase(
  graduation: Graduation,
  given: readonly StudyCell[],
  { sexes, weight, baseYear }: Pick<DerivedBase, "sexes" | "weight" | "baseYear">,
  scope: RecipeScope,
): Pick<DerivedBase, "aggregate" | "select" | "selection" | "fits"> {
  noteRelative(graduation, scope);
  const standards = sexes.map((sex) => standardOf(graduation.table, sex, "life", scope));
  const { id, select, firstAge, lastAge } = at(standards, 0).table;
  const ages = scope.ages(graduation.ages, () => ({ from: firstAge, to: Math.max(...Object.values(lastAge)) - 1 }));
  const cells = given.map((cell) =>
    cell.year === undefined && baseYear !== undefined
      ? { ...cell, year: baseYear, birthYear: baseYear - cell.age }
      : cell,
  );
  const fits: Fit[] = [];
  const bases = bySex(sexes, (sex): RateCurve[] => {
    const standard = at(standards, sexes.indexOf(sex));
    const curves = (["A", "R"] as const).map((phase) => periodRates(standard, baseYear, phase, scope));
    const { fit, factor } = relativeFit(cells, { standard, sex, of: "aggregate", event: "death", weight, ages }, scope);
    fits.push(fit);
    const last = lastAgeOfCurve(at(curves, 0));
    const reachesOne = (age: number): boolean => curves.some((curve) => factor * rateAt(curve, age) >= AS_GOOD_AS_ONE);
    const closing = range(firstAge, last).find(reachesOne) ?? last;
    if (closing < last)
      scope.warn(`${id} times ${factor.toFixed(4)} reaches 1 at ${closing} (${sex}), and closes there.`);
    return curves.map(({ rates }) => ({
      firstAge,
      rates: [...rates.slice(0, closing - firstAge).map((q) => factor * q), 1],
    }));
  });
  const selection = selectionOf(standards, sexes, scope);
  return {
    fits,
    aggregate: bySex(sexes, (sex) => at(forSex(bases, sex), 0)),
    ...(select && { select: bySex(sexes, (sex) => at(forSex(bases, sex), 1)) }),
    ...(selection.length > 0 && { selection }),
  };
}
