// The sheets without a rate of interest have the columns of docs/artifacts.md, "CSV".
import { forSex, type Sex } from "../../../../model/manifest.js";
import { cached, range } from "../../../../util/lists.js";
import type { SheetColumn, SheetKey, SheetKind } from "../contract.js";
import type { ShiftSet } from "./age-shift.js";
import { cohortUnits } from "./cohorts.js";
import type { TableFacts } from "./contract.js";
import { AGGREGATE, type Projection, SELECT } from "./projection.js";
import { ONE, type Real, roundingTo, tenTo, whole } from "./real.js";
import { type Curve, lastOf, partOf, refuse, type Table, valueAt } from "./table.js";

export interface Finished {
  table: Table;
  facts: TableFacts;
  project: Projection;
  shiftSet?: ShiftSet;
}

/** A column rounds its values for delivery. */
function column(name: string, places: number, values: readonly (Real | undefined)[]): SheetColumn {
  const scale = tenTo(places);
  const unitsOf = roundingTo(places);
  const wholes = new Float64Array(values.length).fill(Number.NaN);
  const fraction = wholes.slice();
  values.forEach((value, row) => {
    if (value === undefined) return;
    const units = value === 0n ? 0n : unitsOf(value);
    const isFraction = units >= 0n && units < scale;
    wholes[row] = isFraction ? 0 : Number(units / scale);
    fraction[row] = Number(isFraction ? units : units % scale);
  });
  return { name, places, index: false, whole: wholes, fraction };
}

function index(name: string, values: number[]): SheetColumn {
  return { name, places: 0, index: true, whole: new Float64Array(values), fraction: new Float64Array(values.length) };
}

function trend({ table, facts }: Finished): SheetColumn[] {
  const ages = range(facts.firstAge, Math.max(...Object.values(facts.lastAge)));
  const forces = (which: "start" | "target", prefix: string): SheetColumn[] =>
    facts.sexes.map((sex) => {
      const F = partOf(table, sex)[which] ?? refuse("the trend is missing");
      const values = ages.map((age) => (age <= lastOf(F) ? valueAt(F, age) : 0n));
      return column(prefix + sex, facts.trend?.places ?? 0, values);
    });
  return [index("age", ages), ...forces("start", ""), ...(table.damping ? forces("target", "target_") : [])];
}

function ratesOf({ table, facts, project }: Finished, sex: Sex): (cohort: number) => SheetColumn[] {
  const { places } = facts;
  const ages = index("age", range(facts.firstAge, forSex(facts.lastAge, sex)));
  const closing = new Float64Array(ages.whole.length).fill(1, -1);
  const bases = Object.entries(facts.select ? { qA: AGGREGATE, qR: SELECT } : { q: AGGREGATE });
  const columns = bases.map(([name, basis]) => {
    const unitsFor = cohortUnits(table, sex, basis, places);
    return (cohort: number): SheetColumn => {
      const fraction = unitsFor(cohort);
      if (!fraction) return column(name, places, project(sex, cohort, basis));
      return { name, places, index: false, whole: closing, fraction };
    };
  });
  return (cohort) => [ages, ...columns.map((columnFor) => columnFor(cohort))];
}

function selectionFactors({ table, facts }: Finished): SheetColumn[] {
  const { places, rows } = table.selection ?? refuse("there are no selection factors");
  const firstYears = rows.map((row) => row.firstYear);
  const lastYears = rows.map((row) => row.lastYear);
  const factors = (sex: Sex): (Real | undefined)[] => rows.map((row) => row.factors[sex]);
  return [
    index("first_year", firstYears),
    index("last_year", lastYears),
    ...facts.sexes.map((sex) => column(sex, places, factors(sex))),
  ];
}

function shiftSheet({ facts, shiftSet }: Finished, kind: SheetKind): SheetColumn[] {
  const { info, grundtafel, shifts } = shiftSet ?? refuse("there are no age shifts");
  if (kind === "age-shift") {
    const cohorts = range(info.cohorts.from, info.cohorts.to);
    return [index("birth_year", cohorts), ...facts.sexes.map((sex) => column(sex, 0, shifts(sex).map(whole)))];
  }
  const ages = range(facts.firstAge, Math.max(...Object.values(facts.lastAge)));
  const filled = (rates: Real[]): Real[] => ages.map((_, row) => rates[row] ?? ONE);
  return [index("age", ages), ...facts.sexes.map((sex) => column(sex, info.places, filled(grundtafel(sex))))];
}

function disabilitySheet({ table, facts }: Finished, kind: SheetKind, sex: Sex): SheetColumn[] {
  const part = partOf(table, sex);
  const { secondOrders, mortality, reactivation } = part.disability ?? refuse("there are no disability rates");
  const byYear = kind === "reactivation" ? reactivation : mortality;
  const ages = range(facts.firstAge, lastOf(kind === "incidence" ? part.base : (byYear[0] ?? part.base)));
  const from = (firstAge: number, name: string, curve: Curve): SheetColumn => {
    const values = ages.map((age) => (age < firstAge ? undefined : curve.get(age)));
    return column(name, facts.places, values);
  };
  const columns =
    kind === "incidence"
      ? [["i", part.base] as const, ...secondOrders].map(([name, curve]) => from(facts.firstAge, name, curve))
      : byYear.map((curve, n) => from(facts.firstAge + n, `year${n + 1}`, curve));
  return [index("age", ages), ...columns];
}

/** Sheets can share their lists, so none may be changed. */
export function columnsOf(finished: Finished): (key: SheetKey) => SheetColumn[] {
  const rates = new Map<Sex, (cohort: number) => SheetColumn[]>();
  return ({ kind, sex, cohort = 0 }) => {
    if (sex && kind === "rates") return cached(rates, sex, () => ratesOf(finished, sex))(cohort);
    if (sex) return disabilitySheet(finished, kind, sex);
    if (kind === "trend") return trend(finished);
    return kind === "selection-factors" ? selectionFactors(finished) : shiftSheet(finished, kind);
  };
}
