// The facts are what a manifest must say about a table.
import { type BySex, bySex, type ResolvedConfig } from "../../../../model/manifest.js";
import type { TableFacts } from "./contract.js";
import { closingAgeOf } from "./projection.js";
import { anyPart, firstAgeOf, firstYearOf, sexesIn, type Table } from "./table.js";

export const placesFor = (table: Table, config: ResolvedConfig): number =>
  Math.min(15, Math.max(config.decimals, table.sourcePlaces));

function extrapolatedFrom(table: Table): BySex<number> | undefined {
  const ages = [...table.parts].flatMap(([sex, { extrapolatedFrom: age }]) => (age ? [[sex, age] as const] : []));
  if (ages.length === 0) return undefined;
  return table.unisex ? { unisex: Math.min(...ages.map(([, age]) => age)) } : Object.fromEntries(ages);
}

/** A mix of rates follows no single trend. */
function trendOf({ trendPlaces, damping, weight, unisex, observed }: Table): TableFacts["trend"] {
  if (trendPlaces === undefined || unisex || observed || weight?.on === "rates") return undefined;
  return { places: trendPlaces, ...(damping && { damping: { ...damping, ...(weight && { floor: weight.text }) } }) };
}

export function factsOf(table: Table, config: ResolvedConfig, ageShift: TableFacts["ageShift"]): TableFacts {
  const { selection } = table;
  const baseYear = firstYearOf(table);
  const { disability, selectBase } = anyPart(table);
  const sexes = sexesIn(table);
  const facts: TableFacts = {
    kind: disability ? "disability" : baseYear ? "generation" : "period",
    sexes,
    firstAge: firstAgeOf(table),
    lastAge: bySex(sexes, (sex) => closingAgeOf(table, sex)),
    extrapolatedFrom: extrapolatedFrom(table),
    places: placesFor(table, config),
    baseYear,
    cohorts: baseYear ? config.cohorts : undefined,
    trend: trendOf(table),
    select: selectBase || selection ? true : undefined,
    selection: selection && { places: selection.places, rows: selection.rows.length },
    ageShift,
    disability: disability && { secondOrders: [...disability.secondOrders.keys()], years: disability.mortality.length },
  };
  // The way through JSON drops the keys that do not apply, as writing the manifest does.
  return JSON.parse(JSON.stringify(facts));
}
