// One sex's trend: estimated in floating point, and then shaped by the functions that the audit runs.
import type { Span } from "../../../actuarial/age-shift.js";
import { type Fixed, fixed, formatExact } from "../../../actuarial/fixed.js";
import { meanImprovement, type ShapedTrend, shapeTrend } from "../../../actuarial/trend-shape.js";
import { InputError, withErrorPlace } from "../../../util/errors.js";
import { at, range } from "../../../util/lists.js";
import { runsText } from "../spans.js";
import { whittaker } from "../whittaker.js";
import { leeCarter, logLinear } from "./models.js";
import { PEOPLE, type Period, type TrendRemarks } from "./period.js";
import type { TrendSettings } from "./settings.js";
import { agesAmongDeaths, checkCounts, poissonOf, trustWarnings } from "./thin.js";
import type { MeanImprovements, SexTrend, TrendModel } from "./types.js";
import { chosenAges, chosenPeriods, hasLogRates, logRates } from "./window.js";

/** No mortality changes by a third each year. Within this bound, every loaded F stays between −1 and 1. */
const STEEPEST: number = 0.3;
/** The ages over which the publication compares trends. */
const MEAN_AGES: Span = { from: 60, to: 89 };

const toFixed = (value: number): Fixed => fixed(value.toFixed(20));
const toNumber = (value: Fixed): number => Number(formatExact(value));

export interface Method {
  model: TrendModel;
  isScaled: boolean;
  closingAge: number;
}

const tooFewDeaths = ({ sex, placeOf }: TrendSettings): InputError =>
  new InputError(
    placeOf("ages"),
    `the deaths of ${PEOPLE[sex]} are too few for a trend. Take more ages or years, or the history of a population.`,
  );

function smoothedTrend(raw: number[], ages: readonly number[], { smoothing, sex, placeOf }: TrendSettings): number[] {
  const weights = raw.map(() => 1);
  const F = smoothing === 0 ? raw : withErrorPlace(placeOf("smoothing"), () => whittaker(raw, weights, smoothing, 2));
  const wild = F.findIndex((value) => !(Math.abs(value) <= STEEPEST));
  if (wild < 0) return F;
  throw new InputError(
    placeOf("ages"),
    `the trend of ${PEOPLE[sex]} at age ${at(ages, wild)} is ${at(F, wild).toFixed(2)}, which no mortality has. Check the history's unit in each year, take more years, or leave the age out.`,
  );
}

/** F for every age of the table. */
function wholeTrends(
  F: readonly number[],
  { from, to }: Span,
  { shape, sex }: TrendSettings,
  closingAge: number,
  { notes, warnings }: TrendRemarks,
): Pick<SexTrend, "start" | "target"> {
  const addedAges = closingAge - 1 - to;
  const shaped = shapeTrend(F.map(toFixed), shape, addedAges);
  if (from > 0) notes.push(`The ages below ${from} have the trend of age ${from}.`);
  if (addedAges > 0 && shape.oldAges === undefined)
    warnings.push(`The ages above ${to} keep the trend of age ${to}. To let it run off, set "oldAges".`);
  const whole = ({ trend, isLine }: ShapedTrend, kind: string): number[] => {
    const name = `${kind} trend of ${PEOPLE[sex]}`;
    const values = range(0, closingAge - 1).map((x) => toNumber(at(trend, Math.max(0, x - from))));
    const rising = range(0, closingAge - 1).filter((x) => at(values, x) < -1e-12);
    if (isLine)
      warnings.push(
        `The slope of the ${name} at age ${to} does not lead to "oldAges" within 30 ages. It goes there in a line over ten ages.`,
      );
    if (rising.length > 0) warnings.push(`The ${name} is negative at ages ${runsText(rising)}: mortality rises there.`);
    return [...values, 0];
  };
  return { start: whole(shaped.start, "start"), ...(shaped.target && { target: whole(shaped.target, "target") }) };
}

function agesToFit(periods: readonly Period[], settings: TrendSettings, method: Method, remarks: TrendRemarks): Span {
  const held = [...new Set(periods.flatMap(({ ages }) => ages))].sort((a, b) => a - b);
  if (method.model !== "poisson") return chosenAges(held, settings, method.closingAge);
  if (!periods.every(({ counts }) => counts))
    throw new InputError(
      settings.placeOf("model"),
      '"poisson" needs deaths and exposures, and this history holds rates. Choose "log-linear" or "lee-carter".',
    );
  const withDeaths = agesAmongDeaths(periods, held);
  if (withDeaths.length === 0) throw tooFewDeaths(settings);
  const span = chosenAges(withDeaths, settings, method.closingAge);
  checkCounts(periods, span, settings, remarks);
  return span;
}

export function fitTrend(
  history: readonly Period[],
  settings: TrendSettings,
  method: Method,
  remarks: TrendRemarks,
): SexTrend {
  const periods = chosenPeriods(history, settings, remarks);
  const span = agesToFit(periods, settings, method, remarks);
  const [years, ages] = [periods.map(({ year }) => year), range(span.from, span.to)];
  const shared = { from: Math.max(span.from, MEAN_AGES.from), to: Math.min(span.to, MEAN_AGES.to) };
  const over = shared.from <= shared.to ? shared : span;

  const lnQ = method.model !== "poisson" || hasLogRates(periods, span) ? logRates(periods, span, settings) : undefined;
  const line = lnQ && logLinear(lnQ, years);
  const pair = lnQ && leeCarter(lnQ, years, method.isScaled);
  const poisson = periods.every(({ counts }) => counts) ? poissonOf(periods, ages, over) : undefined;
  const chosen = { "log-linear": line, "lee-carter": pair, poisson: poisson?.curve }[method.model];
  if (!chosen) throw tooFewDeaths(settings);
  if (!lnQ)
    remarks.notes.push(
      `The rates of ${PEOPLE[settings.sex]} are not all between 0 and 1, so only the model "poisson" is fitted.`,
    );
  const smoothed = smoothedTrend(chosen.F, ages, settings);
  const { start, target } = wholeTrends(smoothed, span, settings, method.closingAge, remarks);

  const mean = (F: readonly number[], firstAge: number): number =>
    toNumber(meanImprovement(range(over.from, over.to).map((x) => toFixed(at(F, x - firstAge)))));
  const means: MeanImprovements = {
    ages: over,
    logLinear: line ? mean(line.F, span.from) : Number.NaN,
    leeCarter: pair ? mean(pair.F, span.from) : Number.NaN,
    poisson: poisson?.mean,
    smoothed: mean(smoothed, span.from),
    start: mean(start, 0),
    target: target && mean(target, 0),
  };
  remarks.warnings.push(...trustWarnings(means, method.model, settings.sex));
  return {
    start,
    target,
    ages,
    logLinear: line?.F,
    leeCarter: pair?.F,
    poisson: poisson?.curve,
    smoothed,
    interval: line?.interval,
    years,
    k: pair?.k,
    means,
  };
}
