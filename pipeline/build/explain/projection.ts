// A cohort's rate is traced from base and trend, through each mixture.

import { lastYearOf } from "../../actuarial/by-year.js";
import { div, type Fixed, mul, ONE, sum, whole } from "../../actuarial/fixed.js";
import {
  type ByAge,
  cohortRates,
  type Damping,
  dampingWeight,
  firstYearOf,
  type Mixture,
  type Mortality,
  type Phase,
  type Trend,
} from "../../actuarial/projection.js";
import { isInterpolated } from "../../inputs/steps/weight.js";
import type { Sex } from "../../model/manifest.js";
import { at, groupedBy, range } from "../../util/lists.js";
import { follow, mixed } from "./follow.js";
import type { History } from "./history.js";
import { baseRate } from "./keys/base.js";
import { scaleProduct } from "./keys/scale.js";
import { trendValue } from "./keys/trend.js";
import { figures, marked, type Workings } from "./sheet.js";

/** A part is one projection within a mixed table. `marks` label its symbols with the sex, and `side` with the damping. */
export interface MixturePart {
  sex: Sex;
  marks: string[];
  side: string[];
}

export interface TracedRate {
  sheet: Workings;
  history: History;
  cohort: number;
  age: number;
  phase: Phase;
  /** If this is given, it traces the base rate. The Grundtafel needs it for its monotone base. */
  base?(part: MixturePart): Fixed;
}

/** Traces W = Σ w(u), the sum of the damping's weights. Equal weights are written as a product. */
function summedWeights(sheet: Workings, damping: Damping, years: number[]): Fixed {
  const symbol = "W";
  const { t1, t2, from, floor } = damping;
  const weights = years.map((u) => dampingWeight({ t1, t2, from }, u));
  const runs = [...groupedBy(weights, String).values()];
  const rule = `1 up to ${from + t1}, falls in equal steps, and is 0 from ${from + Math.max(t2, t1 + 1)} on`;
  const plain = sheet.put(
    {
      what: `The damping, with T1 = ${t1} and T2 = ${t2} counted from ${from}. The start trend's weight w is ${rule}.`,
      symbol,
      formula: `w(${years[0]}) + … + w(${years.at(-1)})`,
      figures: runs.map((run) => figures`${run.length > 1 ? `${run.length} × ` : ""}${at(run, 0)}`).join(" + "),
    },
    sum(weights),
  );
  if (floor === undefined) return plain;
  return sheet.put(
    {
      what: `"undampedWeight" g, on the trends: each w becomes g + (1 − g) × w.`,
      symbol,
      ...mixed(["g", floor], ["n", whole(years.length)], [symbol, plain]),
    },
    sum(years.map((u) => dampingWeight(damping, u))),
  );
}

/** Traces Σ F(x, u), where u runs from the base year to the year before that of the rate. */
function summedTrend(
  { sheet, history, cohort, age }: TracedRate,
  trend: Trend,
  { sex, marks, side }: MixturePart,
): Fixed {
  const years = range(trend.baseYear, cohort + age - 1);
  const n = years.length;
  const F1 = follow(sheet, history, trendValue("start", sex), { sex, row: age, marks });
  const line = {
    what: `The trend, summed over the n = ${n} years from the base year ${trend.baseYear} to the year ${cohort} + ${age} = ${cohort + age}.`,
    symbol: marked("ΣF", [...marks, ...side]),
  };
  if (!trend.damping || !trend.target || n === 0)
    return sheet.put({ ...line, formula: "n × F1", figures: figures`${n} × ${F1}` }, BigInt(n) * F1);
  const F2 = follow(sheet, history, trendValue("target", sex), { sex, row: age, marks });
  const W = summedWeights(sheet, trend.damping, years);
  return sheet.put(
    { ...line, formula: "n × F2 + W × (F1 − F2)", figures: figures`${n} × ${F2} + ${W} × (${F1} − ${F2})` },
    BigInt(n) * F2 + mul(W, F1 - F2),
  );
}

/** Traces the men's share among those who are still alive. */
function survivingShare({ sheet, cohort, age, phase }: TracedRate, mixture: Mixture, side: string[]): Fixed {
  const { parts, weight, entryAge = age } = mixture;
  if (age <= entryAge) return weight;
  const survival = (q: ByAge, sex: Sex): Fixed => {
    const rates = range(entryAge, age - 1).map((x) => q[x] ?? ONE);
    return sheet.put(
      {
        what: `Survival from the entry age ${entryAge} to age ${age}, on this cohort's unrounded rates for ${sex}. Each is made as the one above.`,
        symbol: marked("p", [sex, ...side]),
        formula: `(1 − q(${entryAge})) × … × (1 − q(${age - 1}))`,
        figures: rates.map((rate) => figures`(1 − ${rate})`).join(" × "),
      },
      rates.reduce((p, rate) => mul(p, ONE - rate), ONE),
    );
  };
  const men = survival(cohortRates(parts[0], cohort, phase), "male");
  const women = survival(cohortRates(parts[1], cohort, phase), "female");
  return sheet.put(
    {
      what: `The men's share at age ${age}, from their share s0 at the entry age.`,
      symbol: "s",
      formula: "s0 × p[male] / (s0 × p[male] + (1 − s0) × p[female])",
      figures: figures`${weight} × ${men} / (${weight} × ${men} + (1 − ${weight}) × ${women})`,
    },
    div(mul(weight, men), mul(weight, men) + mul(ONE - weight, women)),
  );
}

const symbolOf = ({ marks, side }: MixturePart): string => marked("q", [...marks, ...side]);

/** Writes how `cohortRates` comes to the unrounded rate at one age, and gives that rate. */
export function traceRate(query: TracedRate, mortality: Mortality, part: MixturePart): Fixed {
  const { sheet, history, cohort, age, phase } = query;
  const symbol = symbolOf(part);
  const value = cohortRates(mortality, cohort, phase)[age];
  if (value === undefined)
    return sheet.put({ what: "Past its closing age a sex counts with the rate 1.", symbol }, ONE);

  if ("parts" in mortality) {
    const [first, second] = mortality.parts;
    const traced = (rates: Mortality, each: MixturePart): [string, Fixed] => [
      "parts" in rates || firstYearOf(rates) ? symbolOf(each) : marked("q0", each.marks),
      traceRate(query, rates, each),
    ];
    const { weight } = mortality;
    const mixture: Mixture = mortality;
    if (isInterpolated(mortality)) {
      const undamped = traced(first, { ...part, side: ["undamped"] });
      const damped = traced(second, { ...part, side: ["damped"] });
      const what = `"undampedWeight" g, on the unrounded rates.`;
      return sheet.put({ what, symbol, ...mixed(["g", weight], undamped, damped) }, value);
    }
    const men = traced(first, { ...part, sex: "male", marks: ["male"] });
    const women = traced(second, { ...part, sex: "female", marks: ["female"] });
    const share = survivingShare(query, mixture, part.side);
    const what = `"unisex" mixes the sexes with the men's share s.`;
    return sheet.put({ what, symbol, ...mixed(["s", share], men, women) }, value);
  }

  const { trend, earlier } = mortality;
  const year = cohort + age;
  const firstYear = firstYearOf(mortality);
  if (firstYear && value !== ONE && year < firstYear) {
    const what = `The year ${cohort} + ${age} = ${year} lies before the ${earlier ? "first" : "base"} year ${firstYear}, so the rate is 0.`;
    return sheet.put({ what, symbol }, value);
  }
  const { sex, marks } = part;
  const base = query.base?.(part) ?? follow(sheet, history, baseRate(phase, sex, year), { sex, row: age, marks });
  if (!firstYear) return value;
  if (base === ONE) return sheet.put({ what: "The closing rate 1 is not projected.", symbol }, value);
  const what = `The rate in ${year}, for the year of birth ${cohort}.`;
  if (!trend || (earlier && year <= lastYearOf(earlier) + 1))
    return sheet.put({ what: `${what} No trend acts.`, symbol, formula: "q0", figures: figures`${base}` }, value);
  if (trend.scale) {
    const product = scaleProduct(query, trend.scale, trend.baseYear, part);
    return sheet.put({ what, symbol, formula: "q0 × P", figures: figures`${base} × ${product}` }, value);
  }
  const summed = summedTrend(query, trend, part);
  return sheet.put({ what, symbol, formula: "q0 × exp(−ΣF)", figures: figures`${base} × exp(−${summed})` }, value);
}

export const wholeTable = (sex: Sex): MixturePart => ({ sex, marks: [], side: [] });
