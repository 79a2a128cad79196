// A cohort's unrounded rates follow docs/methods.md: "DAV 2004 R", and the keys `undampedWeight` and `unisex`.
import type { Sex } from "../../../../model/manifest.js";
import { at, cached, range } from "../../../../util/lists.js";
import { blend, div, exp, mul, ONE, type Real, whole } from "./real.js";
import * as tables from "./table.js";
import { type Curve, lastOf, type Part, refuse, type Table, valueAt } from "./table.js";

/** A basis picks the aggregate or the select rates of a table. */
export type Basis = (part: Part) => Curve;

export const AGGREGATE: Basis = (part) => part.base;
export const SELECT: Basis = (part) => part.selectBase ?? part.base;

/** The rates run from `fromAge` to the closing age. An age below the first has the first age's rate of that year. */
export type Projection = (sex: Sex, cohort: number, basis: Basis, fromAge?: number) => Real[];

/** The start trend has the weight w in the year u. */
function startWeight({ damping, weight }: Table, u: number): Real {
  if (!damping) return ONE;
  const { t1, t2, from } = damping;
  const n = u - from;
  const w = n <= t1 ? ONE : n < t2 ? div(whole(t2 - n), whole(t2 - t1)) : 0n;
  return weight?.on === "trends" ? blend(weight.share, ONE, w) : w;
}

export interface YearlyFactors {
  /** The factor q(x, u + 1)/q(x, u) is exp(−F(x, u)), or 1 − i(x, u + 1) on a scale. */
  factor(x: number, u: number): Real;
  /** All later years have the factors of this one. */
  steadyFrom: number;
}

/** Many tables and years have the same force F, so exp(−F) is kept. */
const knownFactors = new Map<Real, Real>();
const yearlyFactor = (F: Real): Real => cached(knownFactors, F, () => exp(-F), 10_000);

export function yearlyFactorsOf(table: Table, { start, target, scale }: Part): YearlyFactors {
  const { damping } = table;
  const weights = new Map<number, Real>();
  const force = (x: number, u: number): Real => {
    const F1 = valueAt(start ?? refuse("the trend is missing"), x);
    const w = cached(weights, u, () => startWeight(table, u));
    if (w === ONE || !target) return F1;
    return w === 0n ? valueAt(target, x) : blend(w, F1, valueAt(target, x));
  };
  if (!scale) {
    const steadyFrom = damping ? damping.from + Math.max(damping.t1 + 1, damping.t2) : -Infinity;
    return { factor: (x, u) => yearlyFactor(force(x, u)), steadyFrom };
  }
  const lastYear = Math.max(...scale.keys());
  const improvements = (year: number): Curve =>
    scale.get(Math.min(year, lastYear)) ?? refuse(`the scale lacks the year ${year}`);
  return { factor: (x, u) => ONE - valueAt(improvements(u + 1), x), steadyFrom: lastYear - 1 };
}

/** All cohorts share the product of the yearly factors from the base year to t − 1. */
function improvementOf(table: Table, baseYear: number, part: Part): (x: number, t: number) => Real {
  const { factor } = yearlyFactorsOf(table, part);
  const products = new Map<number, Real[]>();
  return (x, t) => {
    const product = cached(products, x, () => [ONE]);
    for (let n = product.length - 1; n < t - baseYear; n++) {
      product.push(mul(at(product, n), factor(x, baseYear + n)));
    }
    return at(product, t - baseYear);
  };
}

/** Each sex is projected by itself, before any mixing. */
function projected(table: Table): Projection {
  const { baseYear } = table;
  const firstYear = tables.firstYearOf(table);
  const firstAge = tables.firstAgeOf(table);
  const improvements = new Map<Sex, (x: number, t: number) => Real>();
  return (sex, cohort, basis, fromAge = firstAge) => {
    const part = tables.partOf(table, sex);
    const base = basis(part);
    if (firstYear === undefined) return [...base.values()];
    const improvement = cached(improvements, sex, () => (baseYear ? improvementOf(table, baseYear, part) : () => ONE));
    const rates = range(fromAge, lastOf(base) - 1).map((age) => {
      const x = Math.max(age, firstAge);
      const t = cohort + age;
      if (t < firstYear) return 0n;
      const observed = part.earlier?.get(t);
      if (observed) return valueAt(observed, x);
      const q = mul(valueAt(base, x), improvement(x, t));
      return q <= ONE ? q : refuse(`the rate of cohort ${cohort} at age ${x} is above 1`);
    });
    return [...rates, ONE];
  };
}

/** The last age of a mix is that of the sex that lives longer, unless it has no share. */
export function closingAgeOf(table: Table, sex: Sex): number {
  const last = (of: Sex): number => lastOf(tables.partOf(table, of).base);
  if (table.parts.has(sex) || !table.unisex) return last(sex);
  const share = table.unisex.maleShare;
  return Math.max(share > 0n ? last("male") : 0, share < ONE ? last("female") : 0);
}

function mixed(table: Table, rates: Projection): Projection {
  if (!table.unisex || table.parts.has("unisex")) return rates;
  const { maleShare, entryAge = Infinity } = table.unisex;
  const closingAge = closingAgeOf(table, "unisex");
  return (_, cohort, basis, fromAge = tables.firstAgeOf(table)) => {
    const men = rates("male", cohort, basis, fromAge);
    const women = rates("female", cohort, basis, fromAge);
    let s = maleShare;
    return range(fromAge, closingAge).map((age, row) => {
      const male = men[row] ?? ONE;
      const q = blend(s, male, women[row] ?? ONE);
      if (age >= entryAge && q < ONE) s = div(mul(s, ONE - male), ONE - q);
      return q;
    });
  };
}

function weighted(table: Table, project: (table: Table) => Projection): Projection {
  const damped = project(table);
  if (table.weight?.on !== "rates") return damped;
  const g = table.weight.share;
  const undamped = project({ ...table, damping: undefined });
  return (...life) => {
    const rates = damped(...life);
    return undamped(...life).map((q, row) => blend(g, q, at(rates, row)));
  };
}

export const projectionOf = (table: Table): Projection =>
  table.weight?.ofMixes
    ? weighted(table, (each) => mixed(each, projected(each)))
    : mixed(table, weighted(table, projected));

/** The base has no trend, and starts at the first age. The sexes are mixed as in a period table. */
export const baseOf = (table: Table, sex: Sex, basis: Basis): Real[] =>
  projectionOf({ ...table, baseYear: undefined, observed: undefined })(sex, 0, basis);
