// Delivered rates without a build: from a release, or computed on demand by the same stages.
import { join } from "node:path";
import { format } from "../../actuarial/fixed.js";
import type { Phase } from "../../actuarial/projection.js";
import { pathOf } from "../../model/catalog.js";
import { LIMITS } from "../../model/limits.js";
import type { Sex, TableInfo } from "../../model/manifest.js";
import { disabilityIn, makeStore, ratesIn, type Store } from "../../model/store.js";
import type { RatesOrigin } from "../../portfolio/workbook/basis-sheet.js";
import { fingerprintOf } from "../../release/fingerprint.js";
import { type Release, releaseAt } from "../../release/release.js";
import { checkChoice, checkKeys, InputError, NotAvailable } from "../../util/errors.js";
import { type ConfigOptions, readSettings } from "../config.js";
import { resolverOf } from "../resolve.js";
import { computedStore } from "./commute.js";
import { type LoadedTable, loadTable, loadTables } from "./load.js";

export interface TableOptions
  extends Pick<ConfigOptions, "config" | "tables" | "decimals" | "supply" | "interpolation"> {
  /** The folder of a release. Its files are read as they are, and nothing is computed. */
  release?: string;
}

export type Interpolation = NonNullable<TableOptions["interpolation"]>;

const otherInterpolation = (release: string, built: Interpolation): InputError =>
  new InputError(release, `this release is interpolated on the ${built}. Choose that, or leave out --release.`);

const SETTING_KEYS = ["config", "decimals", "supply", "interpolation"] as const;

/** Nothing is written, so a table can have every cohort, and its actives every end age. */
export function unbounded(loaded: LoadedTable): LoadedTable {
  const { info, activeMortality } = loaded;
  if (!info.actives || !activeMortality) return loaded;
  const endAge = Math.min(...Object.values(info.lastAge), ...Object.values(activeMortality).map((q) => q.length));
  return { ...loaded, info: { ...info, interest: ["0.00"], actives: { ...info.actives, endAges: [endAge] } } };
}

/** A reference value must not rest on a file that was changed after the build. */
const checkedStore = ({ dir, manifest, source, store }: Release): Store =>
  makeStore(store.tables, (table, key) => {
    const path = pathOf(table, key);
    if (source.hash(path) === manifest.artifacts[path]) return store.read(key);
    throw new InputError(
      join(dir, path),
      "the file differs from its checksum. Run `tafelwerk verify` on this release.",
    );
  });

const origins: WeakMap<Store, RatesOrigin> = new WeakMap();

/** Where the rates of a store from `openStore` came from. */
export const originOf = (store: Store): RatesOrigin => origins.get(store) ?? {};

/** A table that is listed and cannot be had says why, as when it must be supplied. */
function withRemedies(store: Store, listings: readonly Listing[]): Store {
  const problems = new Map(listings.map(({ id, problem }) => [id, problem]));
  return {
    ...store,
    table(id) {
      const problem = problems.get(id);
      if (problem) throw new NotAvailable(problem.replace(/\.$/, ""));
      return store.table(id);
    },
  };
}

/** The store for our own use. It shares what it hands out with its caches. */
export async function openStore(options: TableOptions): Promise<{ store: Store; interpolation: Interpolation }> {
  checkKeys(options, ["release", "tables", ...SETTING_KEYS]);
  const { release, tables, ...rest } = options;
  if (release !== undefined) {
    const other = (["config", "decimals", "supply"] as const).find((key) => rest[key] !== undefined);
    if (other) throw new InputError(`--${other}`, "a release is read as it was built. Leave out this or --release.");
    const opened = releaseAt(release);
    const built = opened.manifest.config.interpolation;
    if (built !== (rest.interpolation ?? built)) throw otherInterpolation(release, built);
    const store = checkedStore(opened);
    origins.set(store, { fingerprint: fingerprintOf(opened), interpolation: built });
    return { store, interpolation: built };
  }
  const cohorts = `${LIMITS.firstCohort}-${LIMITS.lastCohort}`;
  const listings = tables ? [] : await listTables(rest);
  const settings = await readSettings({
    ...rest,
    cohorts,
    tables: tables ?? listings.flatMap(({ info }) => info?.id ?? []),
  });
  const store = withRemedies(computedStore((await loadTables(settings)).tables.map(unbounded)), listings);
  origins.set(store, { interpolation: settings.config.interpolation });
  return { store, interpolation: settings.config.interpolation };
}

/** Our own stores behind the tables that a caller holds. `other` has the other interpolation, or says why there is none. */
const behind: WeakMap<Store, { store: Store; interpolation: Interpolation; other: Store | InputError }> = new WeakMap();

/** `value` cannot wait for files, so the other interpolation is loaded along with the chosen one. */
async function openOther(options: TableOptions, opened: Interpolation): Promise<Store | InputError> {
  if (options.release !== undefined) return otherInterpolation(options.release, opened);
  try {
    return (await openStore({ ...options, interpolation: opened === "rates" ? "trends" : "rates" })).store;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The tables of a release, or else those named in `tables`, or else all that can be had. They hand out only copies. */
export async function openTables(options: TableOptions = {}): Promise<Store> {
  const { store, interpolation } = await openStore(options);
  const tables: Store = {
    get tables() {
      return structuredClone(store.tables);
    },
    table: (id) => structuredClone(store.table(id)),
    read: (key) => structuredClone(store.read({ ...key })),
  };
  behind.set(tables, { store, interpolation, other: await openOther(options, interpolation) });
  return tables;
}

/** The store behind a caller's tables, which copies nothing, in the interpolation asked for or else as it was opened. */
export function storeBehind(tables: Store, interpolation?: Interpolation): Store {
  const own = behind.get(tables);
  if (interpolation === undefined || interpolation === own?.interpolation) return own?.store ?? tables;
  if (!own) throw new InputError("interpolate", "this needs the very tables that openTables() gave. Pass those.");
  if (own.other instanceof InputError) throw new InputError(own.other.place, own.other.problem);
  return own.other;
}

export interface RateQuery {
  table: string;
  sex: Sex;
  /** The year of birth, for a generation table. */
  born?: number;
  /** "A" (the default) for τqA, "R" for τqR. */
  phase?: Phase;
}

/** The delivered rates of a life table, or the incidence of a BU table. */
export function rates(tables: Store, query: RateQuery): { age: number; q: string }[] {
  checkKeys(query, ["table", "sex", "born", "phase"]);
  const { table, sex, born, phase } = query;
  checkChoice("sex", String(sex), ["male", "female", "unisex"]);
  checkChoice("phase", phase, ["A", "R"]);
  const store = storeBehind(tables);
  const { cohorts, disability, firstAge, places, select } = store.table(table);
  if (cohorts && !Number.isInteger(born))
    throw new InputError("born", `${table} goes by year of birth. Give it as a number.`);
  if (phase === "R" && !select) throw new InputError("phase", `${table} has no τqR. Leave it out.`);
  const values = disability ? disabilityIn(store, table, sex).incidence : ratesIn(store, table, sex, born, phase);
  return values.map((q, age) => ({ age, q: format(q, places) })).slice(firstAge);
}

export interface Listing {
  id: string;
  title: string;
  /** True when a build with these options holds it. */
  chosen: boolean;
  /** Missing where the table cannot be had as it is; `problem` then says why. */
  info?: TableInfo;
  problem?: string;
}

/** Every shipped table, and every table that the config describes. */
export async function listTables(options: Omit<TableOptions, "release" | "tables"> = {}): Promise<Listing[]> {
  checkKeys(options, SETTING_KEYS);
  const settings = await readSettings(options);
  const resolver = resolverOf(settings);
  const listings: Listing[] = [];
  for (const [id, { descriptor }] of settings.registry) {
    const choice = settings.config.tables.find((each) => each.id === id);
    const listing = { id, title: descriptor.title ?? id, chosen: choice !== undefined };
    try {
      listings.push({ ...listing, info: (await loadTable(choice ?? { id, interest: [] }, settings, resolver)).info });
    } catch (error) {
      if (!(error instanceof InputError) || choice) throw error;
      listings.push({ ...listing, problem: error.problem });
    }
  }
  return listings;
}
