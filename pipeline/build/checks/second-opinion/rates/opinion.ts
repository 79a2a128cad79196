// A table's rates, trends, factors and shifts are recomputed from the config and the carried inputs alone.
import { type BySex, bySex, type ResolvedConfig, type Sex } from "../../../../model/manifest.js";
import { InputError } from "../../../../util/errors.js";
import { at } from "../../../../util/lists.js";
import type { InputFiles } from "../contract.js";
import { type Chains, DESCRIPTORS } from "../inputs.js";
import { faultOfLabels } from "../labels/check.js";
import { pathOf, rateKeys } from "../sheets/forms.js";
import { shiftSetOf } from "./age-shift.js";
import type { ActiveMortality, RatesOpinion, TableFacts } from "./contract.js";
import { AGGREGATE, baseOf, closingAgeOf, projectionOf } from "./projection.js";
import { format } from "./real.js";
import { columnsOf } from "./sheets.js";
import { shiftErrorsOf } from "./shift-errors.js";
import { tableOf } from "./steps.js";
import { anyPart, firstAgeOf, firstYearOf, refuse, sexesIn, type Table } from "./table.js";

const placesFor = (table: Table, config: ResolvedConfig): number =>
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

/** The facts are what a manifest must say about a table. */
function factsOf(table: Table, config: ResolvedConfig, ageShift: TableFacts["ageShift"]): TableFacts {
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

function activeMortality(disability: Table, mortality: Table, sex: Sex, config: ResolvedConfig): ActiveMortality {
  if (firstYearOf(mortality) || anyPart(mortality).disability)
    refuse("the mortality of its actives is no period table");
  const isUnisex = mortality.unisex || mortality.parts.has("unisex");
  const share = disability.unisex && { maleShare: disability.unisex.maleShare };
  const table = isUnisex ? mortality : { ...mortality, unisex: share };
  if (table.unisex && sex !== "unisex") refuse(`the mortality of its actives has no rates for ${sex}`);
  const places = placesFor(table, config);
  const rates = baseOf(table, sex, AGGREGATE).map((q) => format(q, places));
  return { firstAge: firstAgeOf(table), places, rates };
}

export function ratesOpinion(id: string, chains: Chains, config: ResolvedConfig, files: InputFiles): RatesOpinion {
  function placed<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError) || error.place) throw error;
      throw new InputError(`${DESCRIPTORS}, ${id}`, `${error.problem} Restore the inputs, or build the release again.`);
    }
  }
  return placed(() => {
    const table = tableOf(id, chains, config, files);
    const project = projectionOf(table);
    const shiftSet = shiftSetOf(table, project, placesFor(table, config), files);
    const facts = factsOf(table, config, shiftSet?.info);
    const recipe = table.own.origin === "own" && shiftSet?.info.recipe;
    const columnsFor = columnsOf({ table, facts, project, shiftSet });
    const outline = { ...facts, id, interest: [] };
    return {
      facts,
      keys: rateKeys(outline),
      pathOf: (key) => pathOf(outline, key),
      sheet(key) {
        const columns = placed(() => columnsFor(key));
        return { key, path: pathOf(outline, key), rows: at(columns, 0).whole.length, columns };
      },
      faultOfLabels: (info) => placed(() => faultOfLabels(info, table.steps, chains, config, files)),
      activeMortality: (sex) =>
        placed(() =>
          activeMortality(table, tableOf(config.actives.mortality, chains, config, files, true), sex, config),
        ),
      shiftErrors: (stated) =>
        placed(() => (recipe ? shiftErrorsOf(table, project, facts.places, shiftSet, recipe, stated) : {})),
    };
  });
}
