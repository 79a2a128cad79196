// These rules explain the keys that read or change a trend.
import { fixed } from "../../../actuarial/fixed.js";
import { loadTrend } from "../../../actuarial/projection.js";
import { perSex } from "../../../inputs/context.js";
import { loadTrends, readTrend } from "../../../inputs/steps/trend.js";
import { byAgeOf } from "../../../inputs/table.js";
import { forSex, type Sex } from "../../../model/manifest.js";
import { at } from "../../../util/lists.js";
import { projectionIn, type Quantity, type Rule } from "../follow.js";
import { figures } from "../sheet.js";

export type TrendPart = "start" | "target";

const trend =
  (name: TrendPart): Rule =>
  ({ descriptor, sex, row, value, columnsIn, cite }) => {
    const source = descriptor.trend?.[name];
    if (!descriptor.trend || !source) return undefined;
    const given = byAgeOf(forSex(columnsIn(source), sex));
    const last = given.length - 1;
    const title = `the ${descriptor.trend.target ? `${name} ` : ""}trend for ${sex} at age ${row}`;
    if (row > last && value === 0n)
      return { what: `${title} is 0, as its source ends at age ${last}.`, source: cite(source, sex) };
    const what = row > last ? `${title} is that of age ${last}, where its source ends` : title;
    if (descriptor.trend.kind === "force") return { what: `${what}.`, source: cite(source, sex) };
    return {
      what: `${what}. The source gives it as a yearly improvement.`,
      formula: "−ln(1 − improvement)",
      figures: figures`−ln(1 − ${at(given, Math.min(row, last))})`,
      source: cite(source, sex),
    };
  };

const trendLoading =
  (name: TrendPart, part: Sex): Rule =>
  ({ descriptor, context, after, sheet, sex, row, symbol, earlier }) => {
    if (row + 1 === projectionIn(after, part)?.trend?.[name]?.length)
      return { what: `"trendLoading" leaves 0 at the closing age.` };
    const F = earlier();
    const loading = fixed(perSex(context, "trendLoading", descriptor.trendLoading ?? "", sex));
    const loaded = sheet.put(
      {
        what: `${descriptor.id}: "trendLoading" raises the yearly improvement.`,
        symbol,
        formula: `−ln(exp(−${symbol}) − loading)`,
        figures: figures`−ln(exp(−${F}) − ${loading})`,
      },
      loadTrend(F, loading),
    );
    const places = after.trendPlaces ?? 0;
    return {
      what: `the loaded trend is rounded to ${places} places.`,
      formula: `round(${symbol}, ${places})`,
      figures: figures`round(${loaded}, ${places})`,
    };
  };

/** F1 is the start trend, and F2 the target trend. `part` is the sex whose trend is followed. */
export const trendValue = (name: TrendPart, part: Sex): Quantity => ({
  symbol: name === "start" ? "F1" : "F2",
  valueIn: (table, sex, age) => projectionIn(table, sex)?.trend?.[name]?.[age],
  rules: new Map([
    [readTrend, trend(name)],
    [loadTrends, trendLoading(name, part)],
  ]),
});
