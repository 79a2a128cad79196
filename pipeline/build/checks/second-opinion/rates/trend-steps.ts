// These steps set or change the trend (docs/methods.md, "The steps of a descriptor").
import type { ResolvedConfig, Sex } from "../../../../model/manifest.js";
import { cached } from "../../../../util/lists.js";
import type { InputFiles } from "../contract.js";
import { tail } from "./base-steps.js";
import { type Carried, openByYear, openCarried } from "./carried.js";
import type { Descriptor } from "./descriptor.js";
import { exp, format, ln, ONE, type Real, real, round } from "./real.js";
import * as tables from "./table.js";
import { type Curve, lastOf, mapCurve, refuse, type Table, valueAt } from "./table.js";

export const baseYear = (table: Table, { baseYear }: Descriptor): Table => (baseYear ? { ...table, baseYear } : table);

/** A trend runs to the closing age. Ages past the file's last get 0 or its last value, but the closing age then gets 0. */
function upTo(closingAge: number, given: Curve, beyond?: "zero" | "last"): Curve {
  const later = beyond === "last" ? valueAt(given, lastOf(given)) : 0n;
  const filled = new Map([...given].filter(([age]) => age <= closingAge));
  for (let age = lastOf(given) + 1; age <= closingAge; age++) filled.set(age, age < closingAge ? later : 0n);
  return filled;
}

export function trend(table: Table, { trend }: Descriptor, files: InputFiles): Table {
  if (!trend) return table;
  const closed = table.closedBy ? tail(table, table.closedBy) : table;
  const filled = (sex: Sex, given: Curve): Curve => upTo(lastOf(tables.partOf(closed, sex).base), given, trend.beyond);
  const undamped = { ...table, baseYear: table.observed?.to ?? table.baseYear, damping: undefined };
  if (trend.start.byYear) {
    if (trend.kind !== "improvement" || trend.target) refuse("a scale is an improvement without a target");
    const file = openByYear(files, trend.start.file, trend.start.byYear);
    return tables.eachPart({ ...undamped, trendPlaces: undefined, weight: undefined }, (_, sex) => ({
      start: undefined,
      target: undefined,
      scale: tables.mapYears(file.byYear(sex), (given) => filled(sex, given)),
    }));
  }
  const start = openCarried(files, trend.start.file);
  const target = trend.target ? openCarried(files, trend.target) : undefined;
  const next = tables.eachPart(undamped, (_, sex) => {
    const force = (value: Real): Real => (trend.kind === "force" ? value : -ln(ONE - value));
    const forces = (file: Carried): Curve => filled(sex, mapCurve(file.curve(sex), force));
    return { start: forces(start), target: target && forces(target), scale: undefined };
  });
  const places = trend.kind === "improvement" ? 15 : Math.min(15, Math.max(8, start.places(), target?.places() ?? 0));
  return { ...next, trendPlaces: places, weight: target && table.weight };
}

export function damping(table: Table, { damping }: Descriptor): Table {
  if (!damping) return table;
  if (damping === "none") return { ...table, damping: undefined, weight: undefined };
  if (!tables.anyPart(table).target) refuse('"damping" lacks a target trend');
  const from = damping.from ?? table.damping?.from ?? table.baseYear ?? refuse('"baseYear" is missing');
  return { ...table, damping: { t1: damping.t1, t2: damping.t2, from } };
}

export function trendLoading(table: Table, { trendLoading }: Descriptor): Table {
  if (!trendLoading) return table;
  return tables.eachPart(table, (part, sex) => {
    const loading = real(trendLoading(sex));
    const added = (year: Curve): Curve => mapCurve(year, (i, age) => (age === lastOf(year) ? 0n : i + loading));
    if (part.scale) return { scale: tables.mapYears(part.scale, added) };
    const places = table.trendPlaces ?? refuse('"trendLoading" lacks a trend');
    const known = new Map<Real, Real>();
    const load = (F: Real): Real => cached(known, F, () => round(-ln(exp(-F) - loading), places));
    const loaded = (forces?: Curve): Curve | undefined =>
      forces && mapCurve(forces, (F, age) => (age === lastOf(forces) ? 0n : load(F)));
    return { start: loaded(part.start), target: loaded(part.target) };
  });
}

export function undampedWeight(table: Table, descriptor: Descriptor, _: InputFiles, config: ResolvedConfig): Table {
  const text = descriptor.undampedWeight;
  if (text === undefined) return table;
  if (!table.damping) refuse('"undampedWeight" lacks a damped trend');
  const share = real(text);
  const shortest = format(share, 15).replace(/\.?0+$/, "");
  return { ...table, weight: { share, text: shortest, on: config.interpolation, ofMixes: !!table.unisex } };
}
