// The Poisson trend of a history of deaths and exposures, and what it says of how far any model can be trusted.
import type { Span } from "../../../actuarial/age-shift.js";
import { InputError } from "../../../util/errors.js";
import { at, range } from "../../../util/lists.js";
import { total, U_95 } from "../../analysis/ratios.js";
import { runsText, spanText } from "../spans.js";
import { PEOPLE, type Period, type TrendRemarks } from "./period.js";
import { poissonTrend, type YearCount } from "./poisson.js";
import type { TrendSettings } from "./settings.js";
import type { MeanImprovements, PoissonMean, SexTrend, TrendModel, TrendSex } from "./types.js";

/** Both are yearly improvements: a quarter and a half of a percentage point. */
const [FAR_APART, WIDE]: [number, number] = [0.0025, 0.005];

function countsAt(periods: readonly Period[], age: number): YearCount[] {
  const middle = total(periods, ({ year }) => year) / periods.length;
  return periods.flatMap(({ year, counts }) => (counts ? { t: year - middle, ...counts(age) } : []));
}

/** Leaves out the ages of the ten youngest and the ten oldest deaths, where a line in F would only be extrapolated. */
export function agesAmongDeaths(periods: readonly Period[], held: readonly number[]): number[] {
  const deaths = held.map((age) => total(countsAt(periods, age), (cell) => cell.deaths));
  const upTo = (n: number): number => total(deaths.slice(0, n), (count) => count);
  const all = upTo(held.length);
  const spared = Math.min(10, all / 20);
  return held.filter((_, n) => upTo(n + 1) > spared && all - upTo(n) > spared);
}

/** Refuses what the model `poisson` cannot fit, and names what it leaves out. */
export function checkCounts(
  periods: readonly Period[],
  span: Span,
  settings: TrendSettings,
  remarks: TrendRemarks,
): void {
  const people = PEOPLE[settings.sex];
  const ages = range(span.from, span.to);
  const empty = ages.filter((age) => !periods.some((period) => period.ages.includes(age)));
  if (empty.includes(span.from) || empty.includes(span.to) || 2 * empty.length > ages.length)
    throw new InputError(
      settings.placeOf("ages"),
      `the history has no exposure of ${people} at ages ${runsText(empty)}. Choose "ages" that it has, each by itself.`,
    );
  if (empty.length > 0)
    remarks.warnings.push(`The ages ${runsText(empty)} of ${people} have no exposure. Their trend follows the others.`);
  const cells = ages.flatMap((age) => countsAt(periods, age));
  const lost = total(cells, ({ deaths, exposure }) => (exposure > 0 ? 0 : deaths));
  if (lost > 0) remarks.warnings.push(`The trend of ${people} leaves out deaths in cells without exposure: ${lost}.`);
}

/** The mean is taken `over` some of the fitted ages. There is no result if the deaths do not determine a trend. */
export function poissonOf(
  periods: readonly Period[],
  ages: readonly number[],
  over: Span,
): { curve: NonNullable<SexTrend["poisson"]>; mean: PoissonMean } | undefined {
  const rows = ages.map((age) => countsAt(periods, age).filter(({ exposure }) => exposure > 0));
  const fit = poissonTrend(rows);
  if (!fit) return undefined;
  const { F, dispersion, errorOf } = fit;
  const shares = ages.map((age) => (age >= over.from && age <= over.to ? 1 / (over.to - over.from + 1) : 0));
  const slopes = shares.map((share, x) => share * Math.exp(-at(F, x)));
  const [mean, margin] = [1 - total(slopes, (slope) => slope), U_95 * errorOf(slopes)];
  const deaths = total(rows.flat(), (cell) => cell.deaths);
  return {
    curve: { F, margins: ages.map((age) => U_95 * errorOf(ages.map((other) => Number(other === age)))) },
    mean: { mean, low: mean - margin, high: mean + margin, dispersion, deaths },
  };
}

const percent = (share: number): string => (100 * share).toFixed(2);

/** Warns where the deaths are too few for a trend, and where another model strays from the Poisson one. */
export function trustWarnings(means: MeanImprovements, model: TrendModel, sex: TrendSex): string[] {
  if (!means.poisson) return [];
  const { mean, low, high } = means.poisson;
  const subject = `mean improvement of ${PEOPLE[sex]} at ages ${spanText(means.ages)}`;
  const found = `${percent(mean)} % a year, with a 95 % interval from ${percent(low)} to ${percent(high)} %`;
  const others = [
    ["log-linear", means.logLinear],
    ["lee-carter", means.leeCarter],
  ] as const;
  const warnings = others
    .filter(([, other]) => (other < low || other > high) && Math.abs(other - mean) > FAR_APART)
    .map(([name, other]) => {
      const advice = name === model ? 'Where deaths are few, set "model": "poisson"' : "The table does not use it";
      return `"${name}" puts the ${subject} at ${percent(other)} %, and "poisson" at ${found}. ${advice}.`;
    });
  if (high - mean > WIDE)
    warnings.push(
      `The ${subject} is uncertain by more than ±0.5 points: "poisson" gives ${found}. Take more years, or the trend of a population or a published table.`,
    );
  return warnings;
}
