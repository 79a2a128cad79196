// Is mortality improving faster than the table's trend? A Poisson regression, ln(actual/expected) = a + b·year.
import { at, groupedBy } from "../../util/lists.js";
import {
  canBeJudged,
  intervalClause,
  type JudgedTable,
  type Judgement,
  lacking,
  percent,
  reachOf,
  sideOf,
  thin,
  tooFew,
  verdictMeaningOf,
  verdictOn,
} from "./judging.js";
import { eventSumsOf, rounded, roundedEstimate, total, U_95 } from "./ratios.js";
import type { Answer } from "./types.js";

const FEWEST_YEARS: number = 3;

/** The trends themselves are about 2 % a year, so a wider interval than ±1 % cannot confirm one. */
const WIDEST_YEARLY_REACH: number = 0.01;

type TrendFigures = Extract<Answer, { question: "trend" }>["figures"] & {};

interface YearTotal {
  year: number;
  actual: number;
  expected: number;
}

/** The fit for a given slope b, with the a that makes it add up to the actual. */
function fittedAt(years: readonly YearTotal[], slope: number): (YearTotal & { fitted: number })[] {
  // Counting from the year with the largest factor keeps exp from overflowing.
  const origin = at(years, slope > 0 ? years.length - 1 : 0).year;
  const shape = ({ year, expected }: YearTotal): number => expected * Math.exp(slope * (year - origin));
  const level = total(years, ({ actual }) => actual) / total(years, shape);
  return years.map((each) => ({ ...each, fitted: level * shape(each) }));
}

/** The slope needs three or more ascending years. Scatter between years, as from influenza, widens its error and never narrows it. */
export function poissonSlope(years: readonly YearTotal[]): { slope: number; error: number; dispersion: number } {
  const events = total(years, ({ actual }) => actual);
  const meanYear = total(years, ({ year, actual }) => year * actual) / events;
  // The likelihood is greatest where the fitted events have the same mean year. That mean rises with the slope.
  let [low, high] = [-10, 10];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (total(fittedAt(years, middle), ({ year, fitted }) => (year - meanYear) * fitted) > 0) high = middle;
    else low = middle;
  }
  const fit = fittedAt(years, low).filter(({ fitted }) => fitted > 0);
  const information = total(fit, ({ year, fitted }) => (year - meanYear) ** 2 * fitted);
  const dispersion = total(fit, ({ actual, fitted }) => (actual - fitted) ** 2 / fitted) / (years.length - 2);
  return { slope: low, error: Math.sqrt(Math.max(1, dispersion) / information), dispersion };
}

export function judgeTrend({ rated, event, side }: JudgedTable): Judgement<TrendFigures> {
  const dated = rated.filter(({ cell }) => cell.year !== undefined);
  if (dated.length === 0) return lacking("the cells have no calendar years");
  const years = [...groupedBy(dated, ({ cell }) => String(cell.year))]
    .map(([year, cells]) => ({ year: Number(year), ...eventSumsOf(cells, "count") }))
    .filter(({ expected }) => expected > 0)
    .sort((a, b) => a.year - b.year);
  const eventful = years.filter(({ actual }) => actual > 0).length;
  if (eventful < FEWEST_YEARS)
    return thin(`a trend takes events in ${FEWEST_YEARS} calendar years, and they have them in ${eventful}`);
  const sums = eventSumsOf(dated, "count");
  if (!canBeJudged(sums)) return tooFew(sums, event);

  const { slope, error, dispersion } = poissonSlope(years);
  const fall = (b: number): number => -Math.expm1(b);
  const faster = { value: fall(slope), low: fall(slope + U_95 * error), high: fall(slope - U_95 * error) };
  if (!Number.isFinite(faster.low)) return thin("the years scatter too widely to give a slope");
  const [firstYear, lastYear] = [at(years, 0).year, at(years, years.length - 1).year];
  const change = { value: -faster.value, low: -faster.high, high: -faster.low };
  const seen = `from ${firstYear} to ${lastYear}, actual/expected by counts changes by ${percent(change.value, 2)} a year (${intervalClause(change, 2)})`;
  const figures = { faster: roundedEstimate(faster), firstYear, lastYear, dispersion: rounded(dispersion) };
  const found = sideOf(change, 0);
  if (found !== 0) {
    const sentence = `${found < 0 ? "Yes" : "No, the opposite"}: ${seen}, ${verdictMeaningOf(found, side)}.`;
    return { verdict: verdictOn(found, side), sentence, figures };
  }
  if (reachOf(change) > WIDEST_YEARLY_REACH) {
    return thin(`${seen}, and it takes an interval within ±${100 * WIDEST_YEARLY_REACH} point`);
  }
  return { verdict: "holds", sentence: `No: ${seen}, which is within chance.`, figures };
}
