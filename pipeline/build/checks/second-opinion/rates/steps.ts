// The steps turn a chain of descriptors into its table. A new key needs its reader in descriptor.ts and its step in STEPS.
import { bySex, forSex, type ResolvedConfig } from "../../../../model/manifest.js";
import { at } from "../../../../util/lists.js";
import type { InputFiles } from "../contract.js";
import type { Chains } from "../inputs.js";
import { base, baseByYear, basePlaces, disability, factor, factorByAge, isClosed, margin, tail } from "./base-steps.js";
import { openCarried } from "./carried.js";
import { type Descriptor, readDescriptor } from "./descriptor.js";
import { blend, ONE, placesOf, type Real, real } from "./real.js";
import * as tables from "./table.js";
import { type Curve, lastOf, mapCurve, type Part, refuse, type Table, valueAt } from "./table.js";
import { baseYear, damping, trend, trendLoading, undampedWeight } from "./trend-steps.js";

type Step = (table: Table, descriptor: Descriptor, files: InputFiles, config: ResolvedConfig) => Table;
type SelectionRows = Exclude<Descriptor["selection"], string | undefined>;

function selectionRows(files: InputFiles, path: string): SelectionRows {
  const file = openCarried(files, path, "first_year");
  return file.cells("first_year").map((first, row) => ({
    firstYear: Number(first),
    lastYear: Number(at(file.cells("last_year"), row)),
    ...bySex(file.sexes, (sex) => at(file.cells(sex), row)),
  }));
}

function selection(table: Table, { selection: given }: Descriptor, files: InputFiles): Table {
  if (!given) return table;
  if (given === "none") return { ...table, selection: undefined };
  let places = 6;
  const rows = (typeof given === "string" ? selectionRows(files, given) : given).map((row) => {
    const factors = bySex(tables.sexesIn(table), (sex) => {
      const text = row[sex] || refuse(`a selection factor for ${sex} is missing`);
      places = Math.max(places, placesOf(text));
      return real(text);
    });
    return { firstYear: row.firstYear, lastYear: row.lastYear, factors };
  });
  return { ...table, selection: { places: Math.min(places, 15), rows } };
}

/** All rates of a disability table mix at once, with the fixed share. */
function mixedDisability(share: Real, men: Part, women: Part): Part {
  const mix = (male: Curve, female?: Curve): Curve =>
    mapCurve(male, (q, age) => blend(share, q, valueAt(female ?? new Map(), age)));
  const [his, hers] = [men.disability, women.disability];
  return {
    base: mix(men.base, women.base),
    disability: his && {
      secondOrders: new Map([...his.secondOrders].map(([name, i]) => [name, mix(i, hers?.secondOrders.get(name))])),
      mortality: his.mortality.map((rates, k) => mix(rates, hers?.mortality[k])),
      reactivation: his.reactivation.map((rates, k) => mix(rates, hers?.reactivation[k])),
    },
  };
}

function unisex(table: Table, { unisex: given }: Descriptor): Table {
  if (!given) return table;
  if (table.unisex) refuse('"unisex" is given twice');
  const maleShare = real(given.maleShare);
  const [men, women] = [tables.partOf(table, "male"), tables.partOf(table, "female")];
  const parts: Table["parts"] = men.disability
    ? new Map([["unisex", mixedDisability(maleShare, men, women)]])
    : new Map([
        ["male", men],
        ["female", women],
      ]);
  const selection = table.selection && {
    places: Math.max(10, table.selection.places),
    rows: table.selection.rows.map(({ factors, ...years }) => ({
      ...years,
      factors: { unisex: blend(maleShare, forSex(factors, "male"), forSex(factors, "female")) },
    })),
  };
  return { ...table, parts, selection, unisex: { maleShare, entryAge: given.entryAge } };
}

const STEPS: Record<string, Step> = {
  base,
  baseByYear,
  disability,
  tail,
  baseYear,
  trend,
  damping,
  selection,
  factor,
  factorByAge,
  margin,
  basePlaces,
  trendLoading,
  undampedWeight,
  unisex,
};

/** The projection and the sheets take for granted what is checked here. */
function checkFinished(table: Table, mayBeOpen: boolean): Table {
  const firstAge = tables.firstAgeOf(table);
  for (const { base, selectBase, earlier, start, scale, disability } of table.parts.values()) {
    if (!start !== !table.trendPlaces || !(start ?? scale) !== !table.baseYear)
      refuse("the trend or the base year is missing");
    if (disability && (start || selectBase || table.selection)) refuse("a disability table has a key of a life table");
    for (const rates of [base, selectBase ?? base, ...(earlier?.values() ?? [])]) {
      if (tables.firstOf(rates) !== firstAge || lastOf(rates) !== lastOf(base))
        refuse("the bases differ in their ages");
      if (!mayBeOpen && !isClosed(rates)) refuse("the base does not close with 1");
      if ([...rates.values()].some((q) => q < 0n || q > ONE)) refuse("the base has a rate outside 0 to 1");
    }
  }
  return table;
}

/** Each step is recorded for each descriptor, whether or not the descriptor has its key. */
export interface StepTaken {
  key: string;
  before: Table;
  after: Table;
}

export function stepsOf(carried: Chains[string], config: ResolvedConfig, files: InputFiles): StepTaken[] {
  const taken: StepTaken[] = [];
  let table: Table | undefined;
  const chain = carried.map((each) => readDescriptor(each));
  for (const [n, own] of chain.entries()) {
    const next = chain.slice(n + 1).find((later) => later.base || later.baseByYear || later.tail);
    if (own.from !== table?.own.id) refuse(`the parent of ${own.id} is not the table before it`);
    table = {
      parts: new Map(),
      sourcePlaces: 0,
      ...table,
      own,
      closedBy: next?.base || next?.baseByYear ? undefined : next,
    };
    for (const [key, step] of Object.entries(STEPS)) {
      const before: Table = table;
      table = step(before, own, files, config);
      taken.push({ key, before, after: table });
    }
  }
  return taken;
}

/** The mortality of actives need not close with 1 (`mayBeOpen`), since it is used only up to the end age. */
export function tableOf(
  id: string,
  chains: Chains,
  config: ResolvedConfig,
  files: InputFiles,
  mayBeOpen: boolean = false,
): Table & { steps: StepTaken[] } {
  const steps = stepsOf((Object.hasOwn(chains, id) && chains[id]) || [], config, files);
  const table = steps.at(-1)?.after;
  return table?.own.id === id ? { ...checkFinished(table, mayBeOpen), steps } : refuse("its descriptor is missing");
}
