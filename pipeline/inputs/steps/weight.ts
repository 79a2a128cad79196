// B1 to B19 lie between a damped table and the same table undamped. This file alone knows how that weight is held.
import type { Fixed } from "../../actuarial/fixed.js";
import { type Damping, type Mixture, type Mortality, mapProjections, type Trend } from "../../actuarial/projection.js";
import type { Context } from "../context.js";

/** An interpolation mixes the undamped table with the damped one. Its mark tells it from a mixture of men and women. */
interface Interpolated extends Mixture {
  interpolated: true;
}

export const isInterpolated = (mixture: Mixture): mixture is Interpolated => "interpolated" in mixture;

export const mapTrends = (mortality: Mortality, change: (trend: Trend) => Trend): Mortality =>
  mapProjections(mortality, (projection) => ({ ...projection, trend: projection.trend && change(projection.trend) }));

const withFloor = (mortality: Mortality, floor: Fixed | undefined): Mortality =>
  mapTrends(mortality, (trend) => ({ ...trend, damping: trend.damping && { ...trend.damping, floor } }));

export const undamped = (mortality: Mortality): Mortality =>
  mapTrends(mortality, (trend) => ({ ...trend, damping: undefined }));

/** The damped table alone. */
export function withoutWeight(mortality: Mortality): Mortality {
  if (!("parts" in mortality)) return withFloor(mortality, undefined);
  const [first, second] = mortality.parts;
  if (isInterpolated(mortality)) return second;
  return { ...(mortality as Mixture), parts: [withoutWeight(first), withoutWeight(second)] };
}

/** A damped table, with this weight on its undamped self. */
export function withWeight(damped: Mortality, weight: Fixed, on: Context["interpolation"]): Mortality {
  if (on === "trends") return withFloor(damped, weight);
  const mixture: Interpolated = { parts: [undamped(damped), damped], weight, interpolated: true };
  return mixture;
}

/** The table with a new damping. The undamped side of an interpolation stays undamped. */
export function withDamping(mortality: Mortality, dampingOf: (trend: Trend) => Damping): Mortality {
  if (!("parts" in mortality)) return mapTrends(mortality, (trend) => ({ ...trend, damping: dampingOf(trend) }));
  const [first, second] = mortality.parts;
  const changed = isInterpolated(mortality) ? first : withDamping(first, dampingOf);
  return { ...mortality, parts: [changed, withDamping(second, dampingOf)] };
}
