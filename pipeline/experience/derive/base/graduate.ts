// The two graduations that need no other table, and what they refuse.
import type { Sex } from "../../../model/manifest.js";
import { Refusal } from "../../../util/errors.js";
import { at } from "../../../util/lists.js";
import { total } from "../../analysis/ratios.js";
import { runsText } from "../spans.js";
import { whittaker } from "../whittaker.js";
import { judgedFit } from "./judge.js";
import { degreesOfFreedom, penaltyOn } from "./penalty.js";
import { poisson } from "./poisson.js";
import { countsPerUnit, livesOf, type ObservedAge } from "./raw.js";
import type { RecipeScope } from "./scope.js";
import type { Decimal, Fit, Graduation, RateCurve } from "./types.js";

export type Smoother =
  | { method: "whittaker"; order: number; passes: number[] }
  /** One λ for each direction, or undefined where the data choose it. */
  | { method: "poisson"; order: number; smoothing: (number | undefined)[] };

type Outcome = Omit<Fit, "sex" | "of" | "method">;

/** A rate at or above this limit would be written as 1, and so close the table. */
export const AS_GOOD_AS_ONE: number = 0.9999995;
export const BY_LIKELIHOOD: string = "by marginal likelihood";

/** Beyond these limits the data are lost in the rounding of the penalty. */
export function smoothingOf(given: Decimal, method: Fit["method"], name: string, scope: RecipeScope): number {
  const [value, most] = [scope.positive(name, given, method === "whittaker"), method === "whittaker" ? 1e6 : 1e10];
  if (value > most) throw scope.in(name).error(`${given} is too large to compute with. Give at most ${most}.`);
  return value;
}

export function smootherOf(graduation: Graduation, scope: RecipeScope): Smoother {
  const method = scope.choose("method", graduation.method, "poisson");
  scope.without(graduation, ["table"], 'only the method "relative" takes a table');
  const order = scope.choose("order", graduation.order, 2);
  if (![1, 2, 3, 4].includes(order)) throw scope.in("order").error("the order is 1, 2, 3 or 4. The DAV takes 2.");
  const given = [graduation.smoothing ?? []].flat();
  const smoothing = given.map((each) => smoothingOf(each, method, "smoothing", scope));
  scope.note("smoothing", given.join(", ") || (method === "whittaker" ? "0.5" : BY_LIKELIHOOD), given.length === 0);
  if (method === "whittaker") return { method, order, passes: given.length > 0 ? smoothing : [0.5] };
  if (given.length > 1) throw scope.in("smoothing").error('only "whittaker" makes several passes. Give one number.');
  return { method: "poisson", order, smoothing: [smoothing[0]] };
}

/** Refuses data that cannot carry a curve, and returns the ages that the curve must bridge. */
function agesWithoutExposure(points: readonly ObservedAge[], order: number): number[] {
  const agesWhere = (holds: (point: ObservedAge) => boolean): number[] => [
    ...new Set(points.filter(holds).map(({ age }) => age)),
  ];
  const [all, exposed] = [agesWhere(() => true), agesWhere(({ exposure }) => exposure > 0)];
  const empty = all.filter((age) => !exposed.includes(age));
  if (all.length <= order) throw new Refusal(`the order ${order} needs ${order + 1} ages or more. Widen "ages"`);
  if (exposed.length === 0)
    throw new Refusal(
      `there is no exposure at ${runsText(all)}. Change "ages", or keep one sex with "sex" beside "file"`,
    );
  if (exposed.length > 2 && !exposed.some((age) => exposed.includes(age + 1)))
    throw new Refusal(`the ages ${runsText(exposed.slice(0, 4))}, … look like groups. Give cells of single ages`);
  if (empty.length > exposed.length) throw new Refusal(`there is no exposure at ${runsText(empty)}. Narrow "ages"`);
  const dead = agesWhere(({ deaths }) => deaths > 0);
  if (dead.length <= order)
    throw new Refusal(
      `the order ${order} needs events at ${order + 1} ages or more, but there are ${dead.length > 0 ? `some only at ${runsText(dead)}` : `none at ${runsText(all)}`}. Widen "ages", or choose the method "relative"`,
    );
  return empty;
}

function checkRates(points: readonly ObservedAge[], rates: readonly number[], remedy: string): void {
  const odd = rates.findIndex((q) => !(q > 0 && q < AS_GOOD_AS_ONE));
  const point = points[odd];
  if (!point) return;
  const cell = `age ${point.age}${point.duration ? `, duration ${point.duration}` : ""}`;
  throw new Refusal(`the graduated rate at ${cell} is ${at(rates, odd).toPrecision(3)}, outside (0, 1). ${remedy}`);
}

/** DAV 2004 R, 3.2.3. The weights are the plain L, also for the select base. */
function byWhittaker(points: readonly ObservedAge[], order: number, passes: number[]): Outcome {
  const lives = points.map(livesOf);
  const raw = points.map(({ deaths, atRisk }) => (deaths > 0 ? deaths / atRisk.lives : 0));
  const rates = passes.reduce((before, g) => whittaker(before, lives, g, order), raw);
  checkRates(points, rates, 'Choose the method "poisson" or "relative", or ages with more deaths');
  const allLives = total(points, livesOf);
  const weights = lives.map((each) => each / allLives);
  const penalty = penaltyOn(points.length, 1, order);
  const solvers = passes.flatMap((g) => penalty.solver([g], weights) ?? []);
  if (solvers.length < passes.length) throw new Refusal("the graduation is not stable. Choose a smoothing nearer to 1");
  const graduated = points.map((point, n) => {
    const [rate, expected] = [at(rates, n), at(rates, n) * point.atRisk.lives];
    return { rate, expected, variance: expected && (expected * (1 - rate)) / countsPerUnit(point) };
  });
  return { smoothing: passes, ...judgedFit(points, graduated, degreesOfFreedom(solvers, weights)) };
}

function byPoisson(points: readonly ObservedAge[], order: number, given: (number | undefined)[]): Outcome {
  const counted = points.map((point) => ({
    deaths: point.deaths * countsPerUnit(point),
    exposure: point.atRisk.exposure * countsPerUnit(point),
  }));
  const durations = new Set(points.map(({ duration }) => duration)).size;
  const { forces, smoothing, parameters } = poisson(counted, durations, order, given);
  const rates = forces.map((mu) => -Math.expm1(-mu));
  checkRates(points, rates, 'Narrow "ages", or give a larger "smoothing"');
  const graduated = points.map((point, n) => {
    const expected = at(forces, n) * point.atRisk.exposure;
    return { rate: at(rates, n), expected, variance: expected && expected / countsPerUnit(point) };
  });
  return { smoothing, ...judgedFit(points, graduated, parameters) };
}

export function graduate(
  points: readonly ObservedAge[],
  smoother: Smoother,
  sex: Sex,
  of: Fit["of"],
  scope: RecipeScope,
): Fit {
  const { method, order } = smoother;
  return scope.trying(`${sex}, ${of}`, () => {
    const empty = agesWithoutExposure(points, order);
    if (empty.length > 0)
      scope.warn(`There is no exposure at ${runsText(empty)} (${sex}, ${of}). Those rates follow the other ages.`);
    const outcome =
      smoother.method === "whittaker"
        ? byWhittaker(points, order, smoother.passes)
        : byPoisson(points, order, smoother.smoothing);
    return { sex, of, method, ...outcome };
  });
}

export const curveOf = (points: Fit["points"]): RateCurve => ({
  firstAge: at(points, 0).age,
  rates: points.map(({ graduated }) => graduated),
});
