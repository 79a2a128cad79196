// Selection factors and the select base. DAV 2004 R, Anhang 7 and 3.2.2.
import type { Span } from "../../../actuarial/age-shift.js";
import type { Sex } from "../../../model/manifest.js";
import { at } from "../../../util/lists.js";
import { total, U_95 } from "../../analysis/ratios.js";
import type { Weight } from "../../analysis/types.js";
import { type StudyCell, ULTIMATE } from "../../cells.js";
import { poissonInterval } from "../../distributions.js";
import { graduate, type Smoother } from "./graduate.js";
import { penaltyOn } from "./penalty.js";
import { countsPerUnit, livesOf, type ObservedAge, observedAges } from "./raw.js";
import type { RecipeScope } from "./scope.js";
import type { Fit } from "./types.js";

export interface Selected {
  ultimate: Fit;
  select: Fit;
  factors: { value: number; low: number; high: number }[];
}

export function checkGroups(groups: readonly [number, number][], scope: RecipeScope): void {
  const follows = ([first, last]: [number, number], n: number): boolean =>
    first === (groups[n - 1]?.[1] ?? 0) + 1 && Number.isInteger(last) && last >= first && last < ULTIMATE;
  if (groups.length === 0 || !groups.every(follows))
    throw scope
      .in("selection")
      .error(`the years start at 1, leave no gap and end by ${ULTIMATE - 1}. Write them as [[1, 1], [2, 5]].`);
  const years = groups.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(", ");
  scope.note("selection", years, false);
}

/** The variance of Σ lives·q that comes from the error of the graduated ultimate rates q. */
function varianceFromUltimate(lives: readonly number[], late: readonly ObservedAge[], fit: Fit, order: number): number {
  const penalty = penaltyOn(late.length, 1, order);
  const solved = (smoothing: number, weights: number[], right: readonly number[]): number[] => {
    const solver = penalty.solver([smoothing], weights);
    if (!solver) throw new Error("The equations of a finished graduation have no solution.");
    return solver.solve(right);
  };
  const rates = fit.points.map(({ graduated }) => graduated);
  if (fit.method === "poisson") {
    // The covariance of ln μ is (W + P)⁻¹, where W holds the expected deaths, and dq/d ln μ = (1 − q)·μ.
    const weights = late.map((point, n) => at(fit.points, n).expected * countsPerUnit(point));
    const slopes = rates.map((q, n) => -at(lives, n) * (1 - q) * Math.log1p(-q));
    return solved(at(fit.smoothing, 0), weights, slopes).reduce((sum, each, n) => sum + each * at(slopes, n), 0);
  }
  // Whittaker's rates are linear in the raw ones, and each raw rate has the binomial variance q·(1 − q)/L.
  const weights = late.map((point) => livesOf(point) / total(late, livesOf));
  const slopes = fit.smoothing.reduceRight(
    (after, g) => solved(g, weights, after).map((each, n) => each * at(weights, n)),
    lives,
  );
  return late.reduce((sum, point, n) => {
    const [q, counted] = [at(rates, n), livesOf(point) * countsPerUnit(point)];
    return counted > 0 ? sum + (at(slopes, n) ** 2 * q * (1 - q)) / counted : sum;
  }, 0);
}

/** An age counts as shared where the ultimate years have at least this share of a factor's exposure. */
const SHARED: number = 0.1;
/** Beyond this share of a factor's expected deaths at other ages, the extrapolated rates bias it. */
const MOST_APART: number = 0.2;

/** `cells` are those of one sex in payment. The years after the last group are the ultimate ones. */
export function fitSelection(
  groups: readonly [number, number][],
  cells: readonly StudyCell[],
  { sex, ages, weight, smoother }: { sex: Sex; ages: Span; weight: Weight; smoother: Smoother },
  scope: RecipeScope,
): Selected {
  const inYears = (first: number, last: number): ObservedAge[] =>
    observedAges(
      cells.filter(({ duration = 0 }) => duration >= first && duration <= last),
      ages,
      weight,
    );
  const late = inYears(at(groups, groups.length - 1)[1] + 1, ULTIMATE);
  const ultimate = graduate(late, smoother, sex, "ultimate", scope.in("graduation"));
  const q = (age: number): number => at(ultimate.points, age - ages.from).graduated;

  const early = groups.map(([first, last]) => {
    const points = inYears(first, last);
    const refuse = (problem: string): Error =>
      scope
        .in("selection")
        .error(`${sex}, years ${first}-${last}: ${problem}. Join them with other years, or drop this key.`);
    const deaths = total(points, (point) => point.deaths);
    if (deaths === 0) throw refuse("there is no death at the graduated ages");
    const expected = total(points, (point) => q(point.age) * livesOf(point));
    const value = deaths / expected;
    const odd = points.find(({ age }) => value * q(age) >= 1);
    if (odd) throw refuse(`the factor ${value.toFixed(2)} takes the rate at age ${odd.age} above 1`);
    const variance = total(points, (point) => point.exposure && (q(point.age) * livesOf(point)) / countsPerUnit(point));
    const scale = expected / variance;
    const { low, high } = poissonInterval(deaths * scale);
    // The errors of the deaths and of the ultimate rates are independent, and add in squares on the scale of ln f.
    const ofUltimate =
      (U_95 * Math.sqrt(varianceFromUltimate(points.map(livesOf), late, ultimate, smoother.order))) / expected;
    const spread = (bound: number): number => Math.exp(Math.hypot(Math.log(bound / (deaths * scale)), ofUltimate));
    const apart = points.filter(({ exposure }, n) => at(late, n).exposure < SHARED * exposure);
    if (total(apart, (point) => q(point.age) * livesOf(point)) > MOST_APART * expected)
      scope.warn(
        `The selection factor of ${first === last ? `year ${first}` : `years ${first}-${last}`} (${sex}) cannot be told from the curve by age: those years and the ultimate ones share too few ages. It rests on extrapolated rates, and may be off by 15 % or more, beyond its interval. If they share some, start "ages" at the first of those.`,
      );
    return { points, value, low: value / spread(low), high: value * spread(high) };
  });

  const all = inYears(1, ULTIMATE).map((point, n): ObservedAge => {
    const parts = [{ points: late, value: 1 }, ...early];
    // A factor acts on q. On the force, which `poisson` graduates, it is ln(1 − f·q)/ln(1 − q).
    const onForce = (f: number): number => Math.log1p(-f * q(point.age)) / Math.log1p(-q(point.age));
    const lives = total(parts, ({ points, value }) => value * livesOf(at(points, n)));
    const exposure = total(parts, ({ points, value }) => onForce(value) * at(points, n).exposure);
    return { ...point, atRisk: { lives, exposure } };
  });
  return { ultimate, select: graduate(all, smoother, sex, "select", scope.in("graduation")), factors: early };
}
