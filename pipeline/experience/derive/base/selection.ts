// Selection factors and the select base. DAV 2004 R, Anhang 7 and 3.2.2.
import type { Span } from "../../../actuarial/age-shift.js";
import type { Sex } from "../../../model/manifest.js";
import { at } from "../../../util/lists.js";
import { ULTIMATE } from "../../analysis/expected.js";
import { total } from "../../analysis/ratios.js";
import type { Weight } from "../../analysis/types.js";
import type { StudyCell } from "../../cells.js";
import { poissonInterval } from "../../distributions.js";
import { graduate, type Smoother } from "./graduate.js";
import { countsPerUnit, livesOf, type ObservedAge, observed } from "./raw.js";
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

/** `cells` are those of one sex in payment. The years after the last group are the ultimate ones. */
export function selected(
  groups: readonly [number, number][],
  cells: readonly StudyCell[],
  { sex, ages, weight, smoother }: { sex: Sex; ages: Span; weight: Weight; smoother: Smoother },
  scope: RecipeScope,
): Selected {
  const inYears = (first: number, last: number): ObservedAge[] =>
    observed(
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
    return { points, value, low: low / scale / expected, high: high / scale / expected };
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
