// A parent is not delivered, so it is computed here from the inputs that the release carries, by the build's own steps.

import type { Conversions } from "../../../inputs/carried.js";
import { type CarriedSource, isCarriedSource, readChains } from "../../../inputs/carried.js";
import { readSettings, type Settings } from "../../../inputs/config.js";
import type { Descriptor, SourceFiles } from "../../../inputs/descriptor.js";
import { resolverOf } from "../../../inputs/resolve.js";
import { openSources } from "../../../inputs/sources.js";
import { computedStore } from "../../../inputs/store/commute.js";
import { loadTable } from "../../../inputs/store/load.js";
import type { Store } from "../../../model/store.js";
import { DESCRIPTORS, type Release } from "../../../release/release.js";
import { InputError } from "../../../util/errors.js";
import { BOTH_SEXES } from "../publication.js";

/** A clean CSV file needs no option but its unit, and the quantity of a column that was converted. */
const cleanSource = ({ file, quantity }: CarriedSource & Conversions): SourceFiles =>
  quantity
    ? BOTH_SEXES.map((sex) => ({ file, sex, column: sex, unit: "probability", quantity: quantity[sex] }))
    : { file, unit: "probability" };

/** The default release has the cohorts, rates of interest and end ages that the publications print. */
async function carriedSettings({ manifest, source }: Release): Promise<Settings> {
  const { decimals, interpolation, actives } = manifest.config;
  const settings = await readSettings({ decimals, interpolation });
  const files: Record<string, string> = {};
  const revive = (_: string, value: unknown): unknown => {
    if (!isCarriedSource(value)) return value;
    files[value.file] = source.bytes(value.file).toString("utf8");
    return cleanSource(value);
  };
  const entries = Object.values(readChains(source))
    .flat()
    .map((carried) => {
      const descriptor: Descriptor = JSON.parse(JSON.stringify(carried), revive);
      return [descriptor.id, { descriptor, folder: ".", shipped: true, placeOf: () => DESCRIPTORS }] as const;
    });
  // The printed values for actives rest on DAV 1994 T. Any other mortality is not compared, and need not suit the parent.
  const { mortality } = actives.mortality === "dav1994t" ? actives : settings.config.actives;
  const config = { ...settings.config, actives: { ...settings.config.actives, mortality } };
  const registry = new Map([...settings.registry, ...entries]);
  return { ...settings, config, registry, sources: openSources(".", undefined, files) };
}

/** The release's store with these parents. One that its inputs do not give is not listed, and refuses to be read. */
export async function withParents(release: Release, ids: readonly string[]): Promise<Store> {
  const settings = carriedSettings(release);
  const parents = new Map<string, Store | InputError>();
  for (const id of ids) {
    try {
      const carried = await settings;
      const choice = carried.config.tables.find((each) => each.id === id) ?? { id, interest: [] };
      parents.set(id, computedStore([await loadTable(choice, carried, resolverOf(carried))]));
    } catch (error) {
      // No schema guards a carried descriptor, so a damaged one can make a step fail in any way.
      parents.set(id, new InputError(DESCRIPTORS, `${id} does not follow from its inputs: ${Object(error).message}`));
    }
  }
  const storeOf = (id: string): Store => {
    const store = parents.get(id) ?? release.store;
    if (store instanceof InputError) throw store;
    return store;
  };
  return {
    tables: [release.store, ...parents.values()].flatMap((store) => (store instanceof InputError ? [] : store.tables)),
    table: (id) => storeOf(id).table(id),
    read: (key) => storeOf(key.table).read(key),
  };
}
