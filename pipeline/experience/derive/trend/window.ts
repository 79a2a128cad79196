// The years and ages that are fitted, and ln q for each of their cells.
import type { Span } from "../../../actuarial/age-shift.js";
import { InputError } from "../../../util/errors.js";
import { at, range } from "../../../util/lists.js";
import { several } from "../../../util/text.js";
import { runsText, spansOf, spanText } from "../spans.js";
import { PEOPLE, type Period, type TrendRemarks } from "./period.js";
import type { TrendSettings } from "./settings.js";

/** A line through fewer years leaves no residual, and second differences need as many ages. */
const FEWEST: number = 3;
const FEW_YEARS: number = 10;
/** The publication estimates up to this age. Above it, life tables are mostly a model's. */
const USUAL_LAST_AGE: number = 89;

/** A period of an even length is chosen by the year before its middle. */
const yearsOf = (periods: readonly Period[]): number[] => periods.map(({ year }) => Math.floor(year));

export function chosenPeriods(
  all: readonly Period[],
  settings: TrendSettings,
  { notes, warnings }: TrendRemarks,
): Period[] {
  const place = settings.placeOf("years");
  const held = yearsOf(all);
  const whole = { from: at(held, 0), to: at(held, held.length - 1) };
  const spans = settings.years ?? [whole];
  const wanted = new Set(spans.flatMap(({ from, to }) => range(from, to)));
  const beyond = [...wanted].filter((year) => year < whole.from || year > whole.to);
  if (beyond.length > 0)
    throw new InputError(place, `the history lacks ${runsText(beyond)}. Choose years within ${spanText(whole)}.`);
  const periods = all.filter(({ year }) => wanted.has(Math.floor(year)));
  const years = yearsOf(periods);
  for (const [n, { year, label }] of periods.slice(1).entries())
    if (at(periods, n).year === year)
      throw new InputError(
        place,
        `the tables of ${at(periods, n).label} and ${label} both stand for ${year}. Remove one, or leave that year out.`,
      );
  if (periods.length < FEWEST)
    throw new InputError(
      place,
      `a trend needs at least ${FEWEST} years, and this is ${several(periods.length, "year")}. Give a longer history.`,
    );
  const missing = [...wanted].filter((year) => !years.includes(year));
  if (missing.length > 0)
    warnings.push(`The history lacks ${runsText(missing)}. The trend is fitted to the other years.`);
  if (periods.length < FEW_YEARS)
    warnings.push(`The trend rests on only ${periods.length} years, so a single bad winter can move it.`);
  if (years.some((year) => year >= 2020 && year <= 2022))
    warnings.push('The fit includes years of the pandemic of 2020-2022. To leave them out, set "years".');
  const long = periods.find(({ year, label }) => !label.startsWith(String(year)));
  if (long)
    notes.push(
      `A period stands for its middle: ${long.label} for ${long.year}. Where periods overlap, the interval is too narrow.`,
    );
  return periods;
}

/** `held` has the ages that the default may span. */
export function chosenAges(held: readonly number[], settings: TrendSettings, closingAge: number): Span {
  const place = settings.placeOf("ages");
  if (held.length === 0) throw new InputError(place, "the history has no figure in these years. Check the file.");
  const usual = { from: Math.min(...held), to: Math.min(Math.max(...held), USUAL_LAST_AGE, closingAge - 1) };
  const ages = settings.ages ?? usual;
  if (ages.to >= closingAge)
    throw new InputError(place, `the table closes at age ${closingAge}. Choose ages below that.`);
  if (ages.to - ages.from + 1 < FEWEST)
    throw new InputError(
      place,
      `a trend needs at least ${FEWEST} ages. Give "ages" a wider range that the history has.`,
    );
  return ages;
}

interface Fault {
  period: Period;
  age: number;
  problem: string;
}

/** Names the first cell, and the ages or the years that avoid all of them. */
function refuse(faults: readonly Fault[], periods: readonly Period[], ages: Span, { sex }: TrendSettings): never {
  const { period, age, problem } = at(faults, 0);
  const [badAges, badPeriods] = [new Set(faults.map((each) => each.age)), new Set(faults.map((each) => each.period))];
  const [widest] = spansOf(range(ages.from, ages.to).filter((x) => !badAges.has(x)))
    .filter(({ from, to }) => to - from + 1 >= FEWEST)
    .sort((a, b) => b.to - b.from - (a.to - a.from));
  const years = yearsOf(periods.filter((each) => !badPeriods.has(each)));
  const ways = [
    ...(widest ? [`"ages": "${spanText(widest)}"`] : []),
    ...(years.length >= FEWEST ? [`"years": "${runsText(years)}"`] : []),
  ];
  const more = faults.length > 1 ? `, and ${several(faults.length - 1, "more cell")} cannot be fitted` : "";
  const remedy =
    ways.length > 0
      ? `Leave ${more ? "them" : "it"} out with ${ways.join(" or with ")}`
      : "Too few cells are left for a trend. Take the history of a population";
  const isThin = faults.some((each) => each.period.counts?.(each.age).deaths === 0);
  const model = isThin ? ' "model": "poisson" fits cells without deaths too.' : "";
  throw new InputError(
    period.placeOf(age),
    `age ${age} of ${PEOPLE[sex]} in ${period.label} ${problem}${more}. ${remedy}.${model}`,
  );
}

/** Whether `logRates` would find a rate between 0 and 1 in each cell of a history of deaths and exposures. */
export const hasLogRates = (periods: readonly Period[], span: Span): boolean =>
  periods.every((period) => period.rates(span).every((q) => q > 0 && q < 1));

/** A row for each age, and a column for each period. */
export function logRates(periods: readonly Period[], span: Span, settings: TrendSettings): number[][] {
  const ages = range(span.from, span.to);
  const check = (problemAt: (period: Period, age: number, t: number) => string | undefined): void => {
    const faults = periods.flatMap((period, t) =>
      ages.flatMap((age) => {
        const problem = problemAt(period, age, t);
        return problem ? [{ period, age, problem }] : [];
      }),
    );
    if (faults.length > 0) refuse(faults, periods, span, settings);
  };
  check((period, age) => period.faultAt(age));
  const columns = periods.map((period) => period.rates(span));
  const q = (age: number, t: number): number => at(at(columns, t), age - span.from);
  check((_, age, t) => {
    if (q(age, t) >= 1) return "has a rate of 1 or more, which cannot improve";
    return q(age, t) > 0 ? undefined : "has a rate of 0, which has no logarithm";
  });
  return ages.map((age) => periods.map((_, t) => Math.log(q(age, t))));
}
