// A descriptor and its source files become a table, with the description that a manifest gives of it.
import { formatExact } from "../../actuarial/fixed.js";
import {
  type ByAge,
  baseRates,
  firstYearOf,
  mixRates,
  type Projection,
  projectionsOf,
} from "../../actuarial/projection.js";
import { LIMITS } from "../../model/limits.js";
import {
  type BySex,
  bySex,
  forSex,
  type ResolvedConfig,
  type Sex,
  type SourceRecord,
  type TableChoice,
  type TableInfo,
} from "../../model/manifest.js";
import { InputError } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import type { Settings } from "../config.js";
import { type Resolver, resolverOf } from "../resolve.js";
import { baseOrIncidence, projectionsIn, sexesIn, type Table } from "../table.js";

export interface LoadedTable {
  table: Table;
  info: TableInfo;
  /** For a disability table, the mortality of actives. */
  activeMortality?: BySex<ByAge>;
  activesTable?: Table;
}

/** A table keeps at least the places of its source. */
const placesFor = (table: Table, { decimals }: ResolvedConfig): number =>
  Math.min(LIMITS.places, Math.max(decimals, table.sourcePlaces));

/** A table that goes by age and year has no one trend to show. */
function trendInfoOf({ trend, earlier }: Projection, places: number = 0): TableInfo["trend"] {
  if (!trend || trend.scale || earlier) return undefined;
  const floor = trend.damping?.floor === undefined ? undefined : formatExact(trend.damping.floor);
  return { places, damping: trend.damping && { ...trend.damping, floor } };
}

function infoOf(table: Table, { interest }: TableChoice, config: ResolvedConfig): TableInfo {
  const { id, title, shortName, origin, derived, lineage, notes, firstAge } = table;
  const { disability, selection, ageShift } = table;
  const sexes = sexesIn(table);
  const projections = projectionsIn(table);
  const [first] = projections;
  const baseYear = first && firstYearOf(first);
  const places = placesFor(table, config);
  return {
    id,
    title,
    shortName,
    kind: disability ? "disability" : baseYear ? "generation" : "period",
    origin,
    derived,
    lineage,
    notes,
    sexes,
    firstAge,
    lastAge: bySex(sexes, (sex) => baseOrIncidence(table, sex).length - 1),
    extrapolatedFrom: table.extrapolatedFrom,
    places,
    baseYear,
    cohorts: baseYear ? config.cohorts : undefined,
    // A mixture has several projections for a sex, and so no one trend to show.
    trend: first && projections.length === sexes.length ? trendInfoOf(first, table.trendPlaces) : undefined,
    select: selection !== undefined || projections.some(({ selectBase }) => selectBase) || undefined,
    selection: selection && { places: selection.places, rows: selection.rows.length },
    ageShift: ageShift && { cohorts: ageShift.cohorts, places: ageShift.places ?? places, recipe: ageShift.recipe },
    disability: disability && {
      secondOrders: Object.keys(table.secondOrders ?? {}),
      years: forSex(disability, at(sexes, 0)).mortality.length,
    },
    interest,
  };
}

/** Gives a disability table the mortality of its actives, and the end ages. */
async function withActives(
  { table, info }: LoadedTable,
  { config, placeOf }: Settings,
  resolver: Resolver,
): Promise<LoadedTable> {
  const place = placeOf("actives");
  const { mortality: id, endAges } = config.actives;
  const lastAge = Math.min(...Object.values(info.lastAge));
  const outside = endAges.find((age) => age <= info.firstAge || age > lastAge);
  if (outside !== undefined) {
    throw new InputError(
      place,
      `end age ${outside} is outside ${info.id}. Choose from ${info.firstAge + 1} to ${lastAge}.`,
    );
  }
  const source = await resolver.table(id, place);
  const ratesFor = (sex: Sex): ByAge => {
    if (sex === "unisex" && !source.mortality?.unisex && table.maleShare !== undefined) {
      return mixRates(ratesFor("male"), ratesFor("female"), table.maleShare);
    }
    const mortality = source.mortality?.[sex];
    const rates = mortality && !projectionsOf(mortality).some(firstYearOf) ? baseRates(mortality) : [];
    if (source.firstAge <= info.firstAge && rates.length > Math.max(...endAges) - (source.openEnd ? 1 : 0))
      return rates;
    const needed = `a period table for ${sex} with the ages ${info.firstAge}-${Math.max(...endAges) - 1}`;
    throw new InputError(
      source.openEnd ?? place,
      `the actives of ${info.id} need ${needed}, which ${id} is not. Give one that is.`,
    );
  };
  const actives = { mortality: id, places: placesFor(source, config), endAges };
  // This note is stored in the manifest, so it names the flag for every caller.
  const standIn = source.origin === "published" ? ". The publication uses DAV 1994 T: --supply dav1994t=FILE" : "";
  const notes = [...info.notes, `The actives' mortality is ${id}${standIn}.`];
  return {
    table,
    info: { ...info, notes, lineage: [...info.lineage, ...source.lineage], actives },
    activeMortality: bySex(info.sexes, ratesFor),
    activesTable: source,
  };
}

export async function loadTable(choice: TableChoice, settings: Settings, resolver: Resolver): Promise<LoadedTable> {
  const table = await resolver.table(choice.id, "");
  if (table.openEnd) {
    const remedy =
      'Add "tail": {"method": "close"} or {"method": "extrapolate", "closingAge": 110} to its descriptor or "supply" entry';
    throw new InputError(
      table.openEnd,
      `${table.id} ends with a rate below 1, and life values need its tail. ${remedy}.`,
    );
  }
  if (table.sourcePlaces > LIMITS.places) {
    resolver.warnings.add(
      `${table.id} has rates with ${table.sourcePlaces} places. They are delivered with ${LIMITS.places}.`,
    );
  }
  const loaded = { table, info: infoOf(table, choice, settings.config) };
  return table.disability ? withActives(loaded, settings, resolver) : loaded;
}

export interface Loaded {
  config: ResolvedConfig;
  tables: LoadedTable[];
  sources: SourceRecord[];
  warnings: string[];
}

/** The tables that the settings choose. */
export async function loadTables(settings: Settings): Promise<Loaded> {
  const { config } = settings;
  const resolver = resolverOf(settings);
  const tables: LoadedTable[] = [];
  for (const choice of config.tables) tables.push(await loadTable(choice, settings, resolver));
  for (const [id, { file }] of Object.entries(settings.supplied)) {
    settings.sources.bytes(file);
    if (!resolver.used.has(id)) resolver.warnings.add(`${id} is supplied, but none of the chosen tables uses it.`);
  }
  return { config, tables, sources: settings.sources.records(), warnings: [...resolver.warnings] };
}
