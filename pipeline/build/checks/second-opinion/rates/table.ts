// A table passes from one step of its descriptors to the next. Nothing in it is rounded unless a step says so.
import type { BySex, Sex } from "../../../../model/manifest.js";
import { InputError } from "../../../../util/errors.js";
import type { Descriptor } from "./descriptor.js";
import type { Real } from "./real.js";

/** A curve has values by age, or by year of birth, in ascending order and without a gap. */
export type Curve = ReadonlyMap<number, Real>;

/** A part holds the rates of one sex. */
export interface Part {
  /** `base` is the aggregate base, or the incidence of a disability table. */
  base: Curve;
  selectBase?: Curve;
  /** With `baseByYear`, `earlier` has the bases of the years before the last. That of the last year is `base`. */
  earlier?: ReadonlyMap<number, Curve>;
  /** A scale replaces the trends, and has the improvements of each year in ascending order. */
  scale?: ReadonlyMap<number, Curve>;
  extrapolatedFrom?: number;
  /** The trends F1 and F2 end at the closing age of the base that they were given with. */
  start?: Curve;
  target?: Curve;
  disability?: { secondOrders: Map<string, Curve>; mortality: Curve[]; reactivation: Curve[] };
}

export interface Selection {
  places: number;
  rows: { firstYear: number; lastYear: number; factors: BySex<Real> }[];
}

export interface Table {
  /** A unisex mix of life tables keeps its men and women. */
  parts: Map<Sex, Part>;
  /** `sourcePlaces` is the most places that a rate of the source has. */
  sourcePlaces: number;
  /** A trend or a scale counts from the base year. */
  baseYear?: number;
  /** `baseByYear` has rates for the observed years. */
  observed?: { from: number; to: number };
  trendPlaces?: number;
  damping?: { t1: number; t2: number; from: number };
  /** `share` is the weight of the undamped table. `ofMixes` is set where it was given after the sexes were mixed. */
  weight?: { share: Real; text: string; on: "rates" | "trends"; ofMixes: boolean };
  selection?: Selection;
  unisex?: { maleShare: Real; entryAge?: number };
  /** `own` is the last descriptor, whose age-shift set alone counts. */
  own: Descriptor;
  /** A later descriptor's `tail` may close an open base. A trend already runs to that closing age. */
  closedBy?: Descriptor;
}

/** The second opinion refuses inputs that no build would have accepted. The caller adds the place. */
export function refuse(problem: string): never {
  throw new InputError("", `${problem}.`);
}

export const firstOf = (curve: Curve): number => curve.keys().next().value ?? refuse("a column has no values");
export const lastOf = (curve: Curve): number => firstOf(curve) + curve.size - 1;
export const valueAt = (curve: Curve, age: number): Real =>
  curve.get(age) ?? refuse(`a column has no value for ${age}`);

export const mapCurve = (curve: Curve, change: (value: Real, age: number) => Real): Curve =>
  new Map([...curve].map(([age, value]) => [age, change(value, age)]));

export const mapYears = (
  years: ReadonlyMap<number, Curve> | undefined,
  change: (curve: Curve) => Curve,
): Map<number, Curve> | undefined => years && new Map([...years].map(([year, curve]) => [year, change(curve)]));

/** A period table has no first year. */
export const firstYearOf = ({ observed, baseYear }: Table): number | undefined => observed?.from ?? baseYear;

export const partOf = (table: Table, sex: Sex): Part => table.parts.get(sex) ?? refuse(`there are no rates for ${sex}`);
export const anyPart = (table: Table): Part => table.parts.values().next().value ?? refuse("there are no rates");
export const firstAgeOf = (table: Table): number => firstOf(anyPart(table).base);

/** A mix is delivered as unisex alone. */
export const sexesIn = (table: Table): Sex[] => (table.unisex ? ["unisex"] : [...table.parts.keys()]);

/** The `sex` that `change` gets says whose value of a key applies: in a mix it is that for `unisex`. */
export function eachPart(table: Table, change: (part: Part, sex: Sex) => Partial<Part>): Table {
  const changed = (part: Part, sex: Sex): Part => ({ ...part, ...change(part, table.unisex ? "unisex" : sex) });
  return { ...table, parts: new Map([...table.parts].map(([sex, part]) => [sex, changed(part, sex)])) };
}
