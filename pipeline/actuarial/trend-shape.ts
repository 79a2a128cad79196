// From an estimated trend to the start and the target trend. DAV 2004 R, 4.1.4.
import { Refusal } from "../util/errors.js";
import { at, range } from "../util/lists.js";
import { div, type Fixed, ln, max, min, mul, ONE, sum, whole } from "./fixed.js";
import { improvement } from "./projection.js";

/** Every figure but `target` is a yearly improvement. A step whose figure is missing is left out. */
export interface TrendShape {
  loading?: Fixed;
  /** This loading is added to the start trend alone. */
  startLoading?: Fixed;
  cap?: Fixed;
  /** The limit that the added ages run off to. Without it they keep the last age's improvement. */
  oldAges?: Fixed;
  /** The target trend's share of the improvement. */
  target?: Fixed;
}

export interface ShapedTrend {
  /** F for the given ages, and then for the added ones. */
  trend: Fixed[];
  /** Set where no parabola leads to the limit, so that a line was taken. */
  isLine: boolean;
}

const WIDEST_PARABOLA: Fixed = whole(30);
const LINE_WIDTH: Fixed = whole(10);

/** The improvements of `count` more ages, on the parabola that goes on from the last two and ends flat at the limit. */
function runOff(improvements: readonly Fixed[], limit: Fixed, count: number): { added: Fixed[]; isLine: boolean } {
  const z = improvements.length - 1;
  const gap = at(improvements, z) - limit;
  const slope = at(improvements, z) - at(improvements, z - 1);
  const width = slope === 0n ? 0n : div(-2n * gap, slope);
  const isParabola = width > 0n && width <= WIDEST_PARABOLA;
  const added = range(1, count).map((n) => {
    const left = max(0n, ONE - div(whole(n), isParabola ? width : LINE_WIDTH));
    return limit + mul(gap, isParabola ? mul(left, left) : left);
  });
  return { added, isLine: !isParabola && gap !== 0n && count > 0 };
}

/** F = −ln(1 − i) for the yearly improvement i. */
function trendOf(i: Fixed): Fixed {
  if (i >= ONE) throw new Refusal("a yearly improvement reaches 100 %");
  return -ln(ONE - i);
}

/**
 * The start trend, and with a `target` the target trend, from F at consecutive ages and for `addedAges` ages after them.
 * Each improvement 1 − exp(−F) is loaded and capped, and then runs off. DAV 2004 R, 4.1.4.1 to 4.1.4.4.
 */
export function shapeTrend(
  trend: readonly Fixed[],
  { loading = 0n, startLoading = 0n, cap, oldAges, target }: TrendShape,
  addedAges: number,
): { start: ShapedTrend; target?: ShapedTrend } {
  if (trend.length < 2) throw new Refusal("a trend needs at least two ages");
  if (!Number.isInteger(addedAges) || addedAges < 0) throw new Refusal("the added ages are a whole number from 0 on");
  const improvements = trend.map(improvement);
  const shaped = (load: Fixed, share: Fixed): ShapedTrend => {
    const capped = improvements.map((i) => min(i + load, cap ?? i + load));
    const { added, isLine } = runOff(capped, oldAges ?? at(capped, capped.length - 1), addedAges);
    return { trend: [...capped, ...added].map((i) => trendOf(mul(share, i))), isLine };
  };
  return {
    start: shaped(loading + startLoading, ONE),
    ...(target !== undefined && { target: shaped(loading, target) }),
  };
}

/** The arithmetic mean of 1 − exp(−F). DAV 2004 R, 4.1.4.4. */
export function meanImprovement(trend: readonly Fixed[]): Fixed {
  if (trend.length === 0) throw new Refusal("a mean needs at least one age");
  return div(sum(trend.map(improvement)), whole(trend.length));
}
