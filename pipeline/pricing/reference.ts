// From the options of the top-up to the bases that it is measured on.

import { type Fixed, format, ONE } from "../actuarial/fixed.js";
import { shippedRegistry } from "../inputs/registry.js";
import { interestName } from "../model/limits.js";
import { restsOn, type TableInfo } from "../model/manifest.js";
import type { Store } from "../model/store.js";
import { InputError } from "../util/errors.js";
import { at, cachedFor, range } from "../util/lists.js";
import { optionName } from "../util/option-names.js";
import { shippedPath } from "../util/package.js";
import { type Basis, basisOf } from "./cells.js";
import type { ReferenceChoice } from "./options.js";

/** What a reserve is computed on: one table, or the reserves on two with a weight on the second. */
export interface ReserveBasis {
  table: string;
  towards?: { table: string; weight: Fixed };
  /** With "same", each contract keeps its own basis. */
  basis?: Basis | "same";
  interest?: string;
  /** True where the balance year chose the reference, by the procedure for DAV 2004 R. */
  isByYear?: boolean;
  /** The reference rate of the Zinszusatzreserve, which caps the interest of the next years. */
  zzr?: string;
}

/** The basis of this year's top-up, with those of the last year and of the years to come. */
export interface Reference extends ReserveBasis {
  /** Last year's reference. Before the first balance year there was only the tariff. */
  previous?: ReserveBasis | "tariff";
  /** True where the balance year chose `previous`. A release may lack such a table, but not one that the user named. */
  previousByYear?: boolean;
  /** DAV 2006 HUR, 5.2.3: the least that a portfolio of annuities may hold in this balance year. */
  floor?: ReserveBasis;
  /** The number of years of the run-off, and the references that are still to come in it. The last reference holds for all later years. */
  runOff?: { years: number; coming: ReserveBasis[] };
}

type Tables = Pick<ReserveBasis, "table" | "towards">;
type YearlyTables = { id: string; balanceYear: number }[];

const named = (key: string): string => optionName(`reference.${key}`);

const yearlyTables = (): YearlyTables =>
  [...shippedRegistry(shippedPath("sources")).values()]
    .flatMap(({ descriptor: { id, balanceYear } }) => (balanceYear === undefined ? [] : { id, balanceYear }))
    .sort((a, b) => a.balanceYear - b.balanceYear);

/** The shipped table for a balance year, or the first and the last with the weight that the year gives. */
function forYear(tables: YearlyTables, year: number, onReserves: boolean): Tables {
  const [first, last] = [at(tables, 0), at(tables, tables.length - 1)];
  const own = tables.find(({ balanceYear }) => balanceYear === year);
  if (!own) {
    const known = `a reference is laid down only for ${first.balanceYear} to ${last.balanceYear}`;
    throw new InputError(named("balanceYear"), `${known}. Name one with ${named("table")}, such as ${last.id}.`);
  }
  if (!onReserves || own === first || own === last) return { table: own.id };
  const weight = (ONE * BigInt(year - first.balanceYear)) / BigInt(last.balanceYear - first.balanceYear);
  return { table: first.id, towards: { table: last.id, weight } };
}

export const tablesOf = (basis: Reference["previous"]): string[] =>
  typeof basis === "object" ? [basis.table, ...(basis.towards ? [basis.towards.table] : [])] : [];

export function referenceOf(choice: ReferenceChoice): Reference {
  const { table, balanceYear, interpolate, runOff: years } = choice;
  if (interpolate && (balanceYear === undefined || table !== undefined)) {
    const problem = `this makes the reference for a ${named("balanceYear")}. Give that, and no ${named("table")}.`;
    throw new InputError(named("interpolate"), problem);
  }
  const basis = choice.basis === "same" ? "same" : basisOf(choice.basis, "reference.basis", ["same"]);
  const interest = choice.interest === undefined ? undefined : interestName(choice.interest, named("interest"));
  const on = (tables: Tables): ReserveBasis => ({ ...tables, basis, interest, isByYear: table === undefined });
  const previous = choice.previous === undefined ? undefined : on({ table: choice.previous });
  if (table !== undefined) return { ...on({ table }), previous, runOff: years ? { years, coming: [] } : undefined };
  if (balanceYear === undefined) {
    const [given] = Object.keys(choice);
    const problem = `this needs ${named("table")} or ${named("balanceYear")}. Add one.`;
    throw new InputError(given ? named(given) : optionName("reference"), problem);
  }

  const tables = yearlyTables();
  const [first, last] = [at(tables, 0).balanceYear, at(tables, tables.length - 1).balanceYear];
  const ofYear = (year: number): ReserveBasis => on(forYear(tables, year, interpolate === "reserves"));
  return {
    ...ofYear(balanceYear),
    previous: previous ?? (balanceYear === first ? "tariff" : ofYear(balanceYear - 1)),
    previousByYear: previous ? undefined : true,
    floor: on(forYear(tables, balanceYear, true)),
    runOff: years
      ? { years, coming: range(balanceYear + 1, Math.min(balanceYear + years, last)).map(ofYear) }
      : undefined,
  };
}

/** The tables without which the top-up cannot be computed. */
export const neededTables = (reference: Reference): string[] =>
  [reference, reference.previousByYear ? undefined : reference.previous, ...(reference.runOff?.coming ?? [])].flatMap(
    tablesOf,
  );

/** The reference of this year and of each year of the run-off. */
export function yearlyReferences(reference: Reference): ReserveBasis[] {
  const { years = 0, coming = [] } = reference.runOff ?? {};
  return range(0, years).map((year) => (year === 0 ? reference : (coming[year - 1] ?? coming.at(-1) ?? reference)));
}

export const nameOf = ({ table, towards }: ReserveBasis): string =>
  towards ? `${table} + ${format(100n * towards.weight, 0)} % towards ${towards.table}` : table;

const hurTables: WeakMap<TableInfo, boolean> = new WeakMap();

/** True for a life table that is DAV 2006 HUR, or is built on it. */
export const isHur = (table: TableInfo): boolean =>
  cachedFor(
    hurTables,
    table,
    () => !table.disability && (restsOn(table, "dav2006hur-1st") || restsOn(table, "dav2006hur-2nd")),
  );

/** DAV 2006 HUR, 5.3 declines the yearly top-up for its annuities. Their reference is their own tariff. */
export const isExempt = (store: Store, table: string, { isByYear }: ReserveBasis): boolean =>
  isByYear === true && isHur(store.table(table));

const held: WeakMap<ReserveBasis, WeakMap<Store, boolean>> = new WeakMap();

/** True where the store has every table of a basis. */
export const isHeld = (store: Store, basis: ReserveBasis): boolean =>
  cachedFor(
    cachedFor(held, basis, () => new WeakMap<Store, boolean>()),
    store,
    () => tablesOf(basis).every((table) => store.tables.some(({ id }) => id === table)),
  );

/** Last year's reference. One that the balance year chose is dropped where the store lacks its table. */
export const previousIn = (store: Store, { previous, previousByYear }: Reference): Reference["previous"] =>
  previousByYear && typeof previous === "object" && !isHeld(store, previous) ? undefined : previous;
