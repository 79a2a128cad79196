import { mapYears } from "../../actuarial/by-year.js";
import { type Fixed, fixed, ln, ONE, round } from "../../actuarial/fixed.js";
import {
  type ByAge,
  loadTrend,
  type Mortality,
  mapProjections,
  type Projection,
  projectionsOf,
  type Trend,
} from "../../actuarial/projection.js";
import { LIMITS } from "../../model/limits.js";
import { type BySex, bySex, forSex, type Sex } from "../../model/manifest.js";
import type { AgeColumn } from "../../readers/rates/column.js";
import { InputError } from "../../util/errors.js";
import { type Context, type DescriptorStep, perSex, pick, refuse } from "../context.js";
import type { Descriptor, TrendDescriptor } from "../descriptor.js";
import { describeSource } from "../sources.js";
import { after, byAgeOf, placesIn, sexesIn, showPerSex, type Table } from "../table.js";
import { goesByYear } from "./base-by-year.js";
import { loadScale, readScale } from "./scale.js";
import { baseYearOf, overAges } from "./trend-ages.js";
import { mapTrends, undamped, withDamping, withoutWeight, withWeight } from "./weight.js";

/** DAV 2004 R prints its trends, the loaded ones too, with 8 places. */
const TREND_PLACES: number = 8;

/** Applies a change to the trend of each sex. A table without a trend is refused. */
function changeGenerations(
  table: Table,
  context: Context,
  key: keyof Descriptor,
  change: (mortality: Mortality, sex: Sex) => Mortality,
): BySex<Mortality> {
  return bySex(sexesIn(table), (sex) => {
    const mortality = table.mortality?.[sex];
    if (mortality && projectionsOf(mortality).every(({ trend }) => trend)) return change(mortality, sex);
    const keys = goesByYear(table) ? '"trend"' : '"trend" and "baseYear"';
    return refuse(context, key, `this table has no trend. Add ${keys}, or drop this key.`);
  });
}

const changeTrends = (
  table: Table,
  context: Context,
  key: keyof Descriptor,
  change: (trend: Trend, sex: Sex) => Trend,
): BySex<Mortality> =>
  changeGenerations(table, context, key, (mortality, sex) => mapTrends(mortality, (trend) => change(trend, sex)));

const isDamped = (mortality: Mortality): boolean => projectionsOf(mortality).some(({ trend }) => trend?.damping);

/** F for every age of the base. */
function forceOf(column: AgeColumn, trend: TrendDescriptor, firstAge: number, projection: Projection): Fixed[] {
  const { kind } = trend;
  if (column.candidate?.declared?.value === "scale" && kind === "force") {
    throw new InputError(column.end, 'this file holds yearly improvements. Set the trend\'s "kind" to "improvement".');
  }
  const given = byAgeOf(column).map((value) => (kind === "force" ? value : -ln(ONE - value)));
  return overAges(given, column, trend, firstAge, projection);
}

async function readTrendByAge(table: Table, context: Context, trend: TrendDescriptor): Promise<Table> {
  const { baseYear } = context.descriptor;
  const given = table.mortality ?? {};
  const sexes = sexesIn(table);
  const start = await context.read(trend.start, "trend", sexes);
  const target = trend.target && (await context.read(trend.target, "trend", sexes));
  const mortality = bySex(sexes, (sex) =>
    mapProjections(target ? forSex(given, sex) : withoutWeight(forSex(given, sex)), (p) => {
      const force = (columns: BySex<AgeColumn>): ByAge =>
        forceOf(pick(context, "trend", columns, sex), trend, table.firstAge, p);
      const year = baseYearOf(p, context);
      return { ...p, trend: { baseYear: year, start: force(start), target: target && force(target) } };
    }),
  );
  if (target && !context.descriptor.damping) refuse(context, "trend", 'a target trend needs "damping". Add T1 and T2.');
  const places = trend.kind === "force" ? Math.max(TREND_PLACES, placesIn(start, target ?? {})) : LIMITS.places;
  const line = `trend${baseYear ? ` from base year ${baseYear}` : ""}: ${describeSource(trend.start)}${trend.target ? `, target ${describeSource(trend.target)}` : ""}`;
  return after(table, line, {
    mortality,
    trendPlaces: Math.min(LIMITS.places, places),
    trendFirstAge: Math.max(...[start, target ?? {}].flatMap(Object.values).map((column) => column.firstAge)),
    undampedWeight: target && table.undampedWeight,
  });
}

export const readTrend: DescriptorStep = async (table, context) => {
  const { trend, baseYear } = context.descriptor;
  if (baseYear !== undefined && goesByYear(table))
    refuse(context, "baseYear", 'with "baseByYear" a trend starts from the last of its years. Drop this key.');
  if (!trend) {
    if (baseYear === undefined) return table;
    return after(table, `base year ${baseYear}`, {
      mortality: changeTrends(table, context, "baseYear", (t) => ({ ...t, baseYear })),
    });
  }
  const given = table.mortality ?? refuse(context, "trend", "a disability table has no trend. Drop this key.");
  const changed = await ((await context.hasYears(trend.start)) ? readScale : readTrendByAge)(table, context, trend);
  if (!context.descriptor.damping && Object.values(given).some(isDamped)) {
    const problem = `a trend without a target is undamped, so the damping of ${context.descriptor.from} is not kept`;
    context.warn(`${context.placeOf("trend")}: ${problem}. Add "damping": "none" if that is meant.`);
  }
  return changed;
};

export const setDamping: DescriptorStep = (table, context) => {
  const { damping } = context.descriptor;
  if (!damping) return table;
  if (damping === "none") {
    const mortality = changeGenerations(table, context, "damping", (rates) => undamped(withoutWeight(rates)));
    return after(table, "start trend undamped", { mortality, undampedWeight: undefined });
  }
  const { t1, t2 } = damping;
  if (t1 > t2) refuse(context, "damping", `T1 = ${t1} lies after T2 = ${t2}. Swap them.`);
  const floor = context.interpolation === "trends" ? table.undampedWeight : undefined;
  const mortality = changeGenerations(table, context, "damping", (rates) =>
    withDamping(rates, (trend) => {
      if (trend.scale) refuse(context, "damping", "a scale gives each year's improvement itself. Drop this key.");
      if (!trend.target)
        refuse(context, "damping", 'this table has no target trend to damp towards. Add "trend" with a "target".');
      return { t1, t2, from: damping.from ?? trend.damping?.from ?? trend.baseYear, floor };
    }),
  );
  return after(table, `damping T1 = ${t1}, T2 = ${t2}${damping.from ? `, counted from ${damping.from}` : ""}`, {
    mortality,
  });
};

export const loadTrends: DescriptorStep = (table, context) => {
  const { trendLoading } = context.descriptor;
  if (trendLoading === undefined) return table;
  const mortality = changeTrends(table, context, "trendLoading", (trend, sex) => {
    const loading = fixed(perSex(context, "trendLoading", trendLoading, sex));
    if (trend.scale) return { ...trend, scale: mapYears(trend.scale, (year) => loadScale(year, loading, context)) };
    const load = (values: ByAge): ByAge =>
      values.map((F, x) =>
        x === values.length - 1 ? 0n : round(loadTrend(F, loading), table.trendPlaces ?? TREND_PLACES),
      );
    return { ...trend, start: load(trend.start), target: trend.target && load(trend.target) };
  });
  return after(table, `yearly improvement loaded by ${showPerSex(trendLoading)}`, { mortality });
};

/** B1 to B19: between a damped table and the same table undamped. The weight replaces that of the parent. */
export const interpolate: DescriptorStep = (table, context) => {
  const { undampedWeight } = context.descriptor;
  if (undampedWeight === undefined) return table;
  const weight = fixed(undampedWeight);
  const mortality = changeGenerations(table, context, "undampedWeight", (rates) => {
    if (!isDamped(rates))
      refuse(context, "undampedWeight", "this needs a damped trend. Start from a table that has one.");
    return withWeight(withoutWeight(rates), weight, context.interpolation);
  });
  const on = context.interpolation === "trends" ? "summed trends" : "unrounded rates";
  return after(table, `weight ${undampedWeight} on the undamped table, on the ${on}`, {
    mortality,
    undampedWeight: weight,
  });
};
