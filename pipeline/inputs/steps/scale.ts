// A trend by age and calendar year: an improvement scale, such as the SOA's MP-2014.

import { type Fixed, ONE } from "../../actuarial/fixed.js";
import { type ByAge, mapProjections } from "../../actuarial/projection.js";
import { bySex, forSex } from "../../model/manifest.js";
import { at } from "../../util/lists.js";
import { type Context, pick, refuse } from "../context.js";
import type { TrendDescriptor } from "../descriptor.js";
import { describeSource } from "../sources.js";
import { after, byAgeOf, sexesIn, type Table } from "../table.js";
import { baseYearOf, overAges } from "./trend-ages.js";
import { withoutWeight } from "./weight.js";

export async function readScale(table: Table, context: Context, trend: TrendDescriptor): Promise<Table> {
  const one = 'or choose one year with "period"';
  if (trend.kind === "force")
    refuse(context, "trend", `its file has several years. Set "kind" to "improvement" for a scale, ${one}.`);
  if (trend.target) refuse(context, "trend", `a scale by age and year has no target trend. Drop "target", ${one}.`);
  const sexes = sexesIn(table);
  const { firstYear, years } = await context.readByYear(trend.start, "trend", { anySex: sexes });
  const mortality = bySex(sexes, (sex) =>
    mapProjections(withoutWeight(forSex(table.mortality ?? {}, sex)), (p) => {
      const columns = years.map((year) => pick(context, "trend", year, sex));
      const improvements = columns.map((column) => overAges(byAgeOf(column), column, trend, table.firstAge, p));
      const scale = { firstYear, years: improvements };
      return { ...p, trend: { baseYear: baseYearOf(p, context), start: [], scale } };
    }),
  );
  const { baseYear } = context.descriptor;
  const span = `${firstYear} to ${firstYear + years.length - 1}, the last year carried on`;
  const line = `improvement scale${baseYear ? ` from base year ${baseYear}` : ""}: ${describeSource(trend.start)}, ${span}`;
  const trendFirstAge = Math.max(...Object.values(at(years, 0)).map(({ firstAge }) => firstAge));
  return after(table, line, { mortality, trendPlaces: undefined, trendFirstAge, undampedWeight: undefined });
}

/** One year of a scale with a loading, and 0 at the closing age. */
export function loadScale(improvements: ByAge, loading: Fixed, context: Context): ByAge {
  const loaded = improvements.map((i, x) => (x === improvements.length - 1 ? 0n : i + loading));
  const age = loaded.findIndex((i) => i >= ONE);
  return age < 0 ? loaded : refuse(context, "trendLoading", `this takes the improvement at age ${age} to 1. Lower it.`);
}
