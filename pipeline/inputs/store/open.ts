// Delivered rates without a build: from a release, or computed on demand as a build would.

import { join } from "node:path";
import { pathOf } from "../../model/catalog.js";
import { LIMITS } from "../../model/limits.js";
import type { TableInfo } from "../../model/manifest.js";
import { makeStore, type Store } from "../../model/store.js";
import { fingerprintOf, type Release, releaseAt } from "../../release/release.js";
import { InputError, NotAvailable } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { readSettings } from "../config.js";
import type { ConfigOptions, TableOptions } from "../options.js";
import { resolverOf } from "../resolve.js";
import { computedStore } from "./commute.js";
import { type LoadedTable, loadTable, loadTables } from "./load.js";

export type Interpolation = NonNullable<TableOptions["interpolation"]>;

export const otherInterpolation = (release: string, built: Interpolation): InputError =>
  new InputError(
    release,
    `this release is interpolated on the ${built}. Choose that, or leave out ${optionName("release")}.`,
  );

/** Gives the actives of a BU table every end age. Only a release, which writes files, has to choose some. */
export function withEveryEndAge(loaded: LoadedTable): LoadedTable {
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

interface RatesOrigin {
  /** Only a release has a fingerprint. */
  fingerprint?: string;
  interpolation?: Interpolation;
}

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

/** This store hands out what its caches hold, so it must not reach a caller of the library. */
export async function openStore(options: TableOptions): Promise<{ store: Store; interpolation: Interpolation }> {
  const { release, tables, ...rest } = options;
  if (release !== undefined) {
    const other = (["config", "decimals", "supply"] as const).find((key) => rest[key] !== undefined);
    if (other)
      throw new InputError(
        optionName(other),
        `a release is read as it was built. Leave out this or ${optionName("release")}.`,
      );
    const opened = releaseAt(release);
    const built = opened.manifest.config.interpolation;
    if (built !== (rest.interpolation ?? built)) throw otherInterpolation(release, built);
    const store = checkedStore(opened);
    origins.set(store, { fingerprint: fingerprintOf(opened), interpolation: built });
    return { store, interpolation: built };
  }
  const cohorts = `${LIMITS.firstCohort}-${LIMITS.lastCohort}`;
  const listings = tables ? [] : await listingsOf(rest);
  const settings = await readSettings({
    ...rest,
    cohorts,
    tables: tables ?? listings.flatMap(({ info }) => info?.id ?? []),
  });
  const store = withRemedies(computedStore((await loadTables(settings)).tables.map(withEveryEndAge)), listings);
  origins.set(store, { interpolation: settings.config.interpolation });
  return { store, interpolation: settings.config.interpolation };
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

export async function listingsOf(options: ConfigOptions): Promise<Listing[]> {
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
