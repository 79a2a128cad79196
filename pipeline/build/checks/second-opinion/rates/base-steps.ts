// These steps set or change the base (docs/methods.md, "The steps of a descriptor").

import type { Sex } from "../../../../model/manifest.js";
import { range } from "../../../../util/lists.js";
import type { InputFiles } from "../contract.js";
import { type Carried, openByYear, openCarried } from "./carried.js";
import type { Descriptor } from "./descriptor.js";
import { cubicThrough, normalQuantile } from "./fits.js";
import { AGGREGATE, baseOf } from "./projection.js";
import { div, exp, mul, ONE, type Real, real, round, sqrt, sum } from "./real.js";
import * as tables from "./table.js";
import { type Curve, lastOf, mapCurve, type Part, refuse, type Table, valueAt } from "./table.js";

const CONVERTED_PLACES: number = 12;

/** Each formula gives q from an age's figure and the next one. */
const FORMULAS: Record<"m" | "mu" | "p" | "l", (figure: Real, next?: Real) => Real | undefined> = {
  m: (m) => (m >= 2n * ONE ? ONE : div(2n * m, 2n * ONE + m)),
  // Past 50, exp(−μ) is far below the last place.
  mu: (mu) => (mu > 50n * ONE ? ONE : ONE - exp(-mu)),
  p: (p) => ONE - p,
  l: (l, next) => (next === undefined ? undefined : div(l - next, l)),
};

/** A base that was given as m, μ, p or l is converted to q (docs/reading.md). */
function openBase(
  files: InputFiles,
  { file, quantity = {}, openAge = {} }: NonNullable<Descriptor["base"]>,
): Pick<Carried, "sexes" | "places"> & { rates(sex: Sex): Curve } {
  const carried = openCarried(files, file);
  const rates = (sex: Sex): Curve => {
    const given = quantity[sex];
    if (!given) return carried.curve(sex);
    // The places of the original figures do not count, so they are read apart.
    const figures = openCarried(files, file).curve(sex);
    const converted = new Map<number, Real>();
    for (const [age, figure] of figures) {
      const q = age === openAge[sex] ? ONE : FORMULAS[given](figure, figures.get(age + 1));
      if (q !== undefined) converted.set(age, round(q, CONVERTED_PLACES));
      if (converted.get(age) === ONE) break;
    }
    return converted;
  };
  const places = (): number => Math.max(carried.places(), Object.keys(quantity).length > 0 ? CONVERTED_PLACES : 0);
  return { sexes: carried.sexes, places, rates };
}

function upToFirstOne(curve: Curve): Curve {
  const rates = [...curve];
  const closing = rates.findIndex(([, q]) => q === ONE);
  return closing < 0 ? curve : new Map(rates.slice(0, closing + 1));
}

/** A new base decides the sexes, unless they are already mixed. */
function withSexes(table: Table, sexes: readonly Sex[]): Table {
  const kept = (sex: Sex): [Sex, Part] => [sex, table.parts.get(sex) ?? { base: new Map() }];
  return table.unisex ? table : { ...table, parts: new Map(sexes.map(kept)) };
}

export function base(table: Table, { base, selectBase }: Descriptor, files: InputFiles): Table {
  if (!base) return selectBase ? refuse('"selectBase" stands without "base"') : table;
  const aggregate = openBase(files, base);
  const select = selectBase ? openBase(files, selectBase) : undefined;
  const next = tables.eachPart(withSexes(table, aggregate.sexes), (_, sex) => ({
    base: upToFirstOne(aggregate.rates(sex)),
    selectBase: select && upToFirstOne(select.rates(sex)),
    earlier: undefined,
    extrapolatedFrom: undefined,
  }));
  return { ...next, observed: undefined, sourcePlaces: Math.max(aggregate.places(), select?.places() ?? 0) };
}

export function baseByYear(table: Table, { baseByYear: given }: Descriptor, files: InputFiles): Table {
  if (!given) return table;
  const observed = given.rates.byYear;
  const file = openByYear(files, given.rates.file, observed);
  const next = tables.eachPart(withSexes(table, file.sexes), (_, sex) => {
    const earlier = tables.mapYears(file.byYear(sex), upToFirstOne);
    const last = earlier?.get(observed.to);
    earlier?.delete(observed.to);
    return { base: last, earlier, selectBase: undefined, extrapolatedFrom: undefined };
  });
  return { ...next, observed, baseYear: table.baseYear && observed.to, sourcePlaces: file.places() };
}

export function disability(table: Table, { disability }: Descriptor, files: InputFiles): Table {
  if (!disability) return table;
  const incidence = openCarried(files, disability.incidence);
  const mortality = openCarried(files, disability.mortality);
  const reactivation = openCarried(files, disability.reactivation);
  const secondOrders = (disability.secondOrders ?? []).map(([name, path]) => ({
    name,
    file: openCarried(files, path),
  }));
  const partFor = (sex: Sex): Part => {
    const years = range(1, disability.years.length).map((k) => `${sex}_year${k}`);
    return {
      base: upToFirstOne(incidence.curve(sex)),
      disability: {
        secondOrders: new Map(secondOrders.map(({ name, file }) => [name, file.curve(sex)])),
        mortality: years.map(mortality.curve),
        reactivation: years.map(reactivation.curve),
      },
    };
  };
  const parts = new Map(incidence.sexes.map((sex) => [sex, partFor(sex)]));
  const sources = [incidence, mortality, reactivation, ...secondOrders.map(({ file }) => file)];
  return { own: table.own, parts, sourcePlaces: Math.max(...sources.map((file) => file.places())) };
}

export const isClosed = (rates: Curve): boolean => valueAt(rates, lastOf(rates)) === ONE;

function closed(rates: Curve, closingAge?: number): Curve {
  const last = lastOf(rates);
  const replacesZero = valueAt(rates, last) === 0n && closingAge !== last + 1;
  return new Map(rates).set(replacesZero ? last : last + 1, ONE);
}

function extrapolated(rates: Curve, closingAge: number = refuse('"tail.closingAge" is missing')): Curve {
  const last = lastOf(rates);
  if (closingAge <= last) refuse('"tail.closingAge" lies within the table');
  const cubic = cubicThrough(range(last - 9, last).map((age) => valueAt(rates, age)));
  const added = range(last + 1, closingAge - 1).map((age) => [age, cubic(age - (last - 9))] as const);
  return new Map([...rates, ...added, [closingAge, ONE]]);
}

export function tail(table: Table, { tail }: Descriptor): Table {
  if (!tail) return table;
  const end = tail.method === "close" ? closed : extrapolated;
  return tables.eachPart(table, (part, sex) => {
    const close = (rates: Curve): Curve => (isClosed(rates) ? rates : end(rates, tail.closingAge?.(sex)));
    return {
      base: close(part.base),
      selectBase: part.selectBase && close(part.selectBase),
      earlier: tables.mapYears(part.earlier, close),
      ...(end === extrapolated && !isClosed(part.base) && { extrapolatedFrom: lastOf(part.base) + 1 }),
    };
  });
}

/** The change applies to every base of each part, but not to a closing 1. */
function changeBases(table: Table, changeFor: (sex: Sex) => (q: Real, age: number) => Real): Table {
  return tables.eachPart(table, (part, sex) => {
    const change = changeFor(sex);
    const changed = (rates: Curve): Curve =>
      mapCurve(rates, (q, age) => (q === ONE && age === lastOf(rates) ? q : change(q, age)));
    const [base, selectBase] = [changed(part.base), part.selectBase && changed(part.selectBase)];
    const earlier = tables.mapYears(part.earlier, changed);
    const all = [base, selectBase ?? base, ...(earlier?.values() ?? [])];
    const reaching = table.own.cap ? all.flatMap((rates) => [...rates].find(([, q]) => q >= ONE)?.[0] ?? []) : [];
    if (reaching.length === 0) return { base, selectBase, earlier };
    const end = Math.min(...reaching);
    const capped = (rates: Curve): Curve => new Map([...rates].filter(([age]) => age < end)).set(end, ONE);
    return {
      base: capped(base),
      selectBase: selectBase && capped(selectBase),
      earlier: tables.mapYears(earlier, capped),
    };
  });
}

export const factor = (table: Table, { factor }: Descriptor): Table =>
  factor ? changeBases(table, (sex) => (q) => mul(q, real(factor(sex)))) : table;

export function factorByAge(table: Table, { factorByAge: given }: Descriptor, files: InputFiles): Table {
  if (!given) return table;
  return changeBases(table, (sex) => {
    if (typeof given === "string") {
      const factors = openCarried(files, given).curve(sex);
      return (q, age) => mul(q, valueAt(factors, age));
    }
    return (q, age) => {
      const band = given.find(({ fromAge, toAge }) => fromAge <= age && age <= toAge);
      return mul(q, real(band?.[sex] ?? band?.factor ?? refuse(`"factorByAge" has no factor for age ${age}`)));
    };
  });
}

/** The fluctuation margin is s = u · √Var T / E T. */
export function fluctuationOf(
  table: Table,
  margin: NonNullable<Descriptor["margin"]>,
  files: InputFiles,
  sex: Sex,
): Real {
  const base = new Map(baseOf(table, sex, AGGREGATE).map((q, row) => [tables.firstAgeOf(table) + row, q]));
  const { file, studyYears } = margin.portfolio;
  const carried = openCarried(files, file);
  // A study's sums are divided by its years, and count only at the ages of the table.
  const perYear = (column: string): [age: number, figure: Real][] => {
    if (studyYears === undefined) return [...carried.curve(column)].filter(([, count]) => count !== 0n);
    const ages = carried.cells("age").map(Number);
    const sums = carried.cells(column);
    const years = BigInt(margin.years ?? studyYears);
    return ages.flatMap((age, row): [number, Real][] => (base.has(age) ? [[age, real(sums[row] || "0") / years]] : []));
  };
  const withRates = (column: string): { count: Real; q: Real }[] =>
    perYear(column).map(([age, count]) => ({ count, q: valueAt(base, age) }));
  const expected = sum(withRates(sex).map(({ count, q }) => mul(count, q)));
  const squares = withRates(margin.weight === "amount" ? `${sex}_squared` : sex);
  const variance = sum(squares.map(({ count, q }) => mul(mul(count, q), ONE - q)));
  return div(mul(normalQuantile(real(margin.confidence)), sqrt(variance)), expected);
}

export function margin(table: Table, { margin }: Descriptor, files: InputFiles): Table {
  if (!margin) return table;
  const sign = margin.direction === "up" ? 1n : -1n;
  return changeBases(table, (sex) => {
    const loaded = mul(ONE + sign * fluctuationOf(table, margin, files, sex), ONE + sign * real(margin.error));
    return (q) => mul(q, loaded);
  });
}

export const basePlaces = (table: Table, { basePlaces }: Descriptor): Table =>
  basePlaces ? changeBases(table, () => (q) => round(q, basePlaces)) : table;
