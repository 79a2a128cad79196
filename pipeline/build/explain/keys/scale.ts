// These rules explain an improvement scale, and its product over the years.
import { type ByYear, inYear, lastYearOf } from "../../../actuarial/by-year.js";
import { type Fixed, fixed, mul, ONE } from "../../../actuarial/fixed.js";
import { perSex } from "../../../inputs/context.js";
import { loadTrends, readTrend } from "../../../inputs/steps/trend.js";
import { byAgeOf } from "../../../inputs/table.js";
import { forSex } from "../../../model/manifest.js";
import { at, groupedBy, range } from "../../../util/lists.js";
import { follow, projectionIn, type Quantity, type Rule } from "../follow.js";
import type { MixturePart, TracedRate } from "../projection.js";
import { figures, marked } from "../sheet.js";

const read =
  (year: number): Rule =>
  ({ descriptor: { trend }, sex, row, value, columnsIn, cite }) => {
    if (!trend) return undefined;
    const last = byAgeOf(forSex(columnsIn(trend.start, `_${year}`), sex)).length - 1;
    const beyond =
      value === 0n ? ` is 0, as its source ends at age ${last}` : ` is that of age ${last}, where its source ends`;
    const what = `the improvement for ${sex} at age ${row} in ${year}${row > last ? beyond : ""}.`;
    return { what, source: cite(trend.start, `${sex}_${year}`) };
  };

const loading: Rule = ({ descriptor, context, sex, symbol, value, earlier }) => {
  const [i, added] = [earlier(), fixed(perSex(context, "trendLoading", descriptor.trendLoading ?? "", sex))];
  if (i + added !== value) return { what: `"trendLoading" leaves 0 at the closing age.` };
  const what = `"trendLoading" raises the yearly improvement.`;
  return { what, formula: `${symbol} + loading`, figures: figures`${i} + ${added}` };
};

/** The quantity is the improvement i in one of the scale's own years. */
const improvementIn = (year: number): Quantity => ({
  symbol: `i${year}`,
  valueIn(table, sex, age) {
    const scale = projectionIn(table, sex)?.trend?.scale;
    return scale && inYear(scale, year)[age];
  },
  rules: new Map([
    [readTrend, read(year)],
    [loadTrends, loading],
  ]),
});

/** Traces Π (1 − i(x, s)), where s runs from the year after the base year to the year of the rate. */
export function scaleProduct(
  { sheet, history, cohort, age }: TracedRate,
  scale: ByYear,
  baseYear: number,
  { sex, marks }: MixturePart,
): Fixed {
  const symbol = marked("P", marks);
  const [year, last] = [cohort + age, lastYearOf(scale)];
  if (year === baseYear) return sheet.put({ what: `${year} is the base year, so nothing improves.`, symbol }, ONE);
  const terms = [...groupedBy(range(baseYear + 1, year), (s) => String(Math.min(s, last))).values()].map((years) => {
    const s = Math.min(at(years, 0), last);
    const i = follow(sheet, history, improvementIn(s), { sex, row: age, marks });
    return { s, i, years, power: years.length > 1 ? `^${years.length}` : "" };
  });
  const carried = year > last ? ` Its last year, ${last}, is carried on.` : "";
  return sheet.put(
    {
      what: `The scale's improvements from the base year ${baseYear} to the year ${cohort} + ${age} = ${year}.${carried}`,
      symbol,
      formula: terms.map(({ s, power }) => `(1 − i${s})${power}`).join(" × "),
      figures: terms.map(({ i, power }) => figures`(1 − ${i})${power}`).join(" × "),
    },
    terms.flatMap(({ i, years }) => years.map(() => ONE - i)).reduce((product, factor) => mul(product, factor), ONE),
  );
}
