// A release of format 1 carries no inputs. Those of its shipped tables can be made again.
import type { Manifest } from "../../../../model/manifest.js";
import { InputError } from "../../../../util/errors.js";
import type { Files } from "../contract.js";
import { type CarriedDescriptor, type Chains, DESCRIPTORS } from "../inputs.js";
import { cleanOf, csvOf } from "./clean.js";
import { dueDescriptor, idsOf, namesOf, sourcesIn } from "./descriptors.js";
import { openSources, type ShippedTable, type Sources } from "./sources.js";

/** The oldest ancestor comes first, and the table last. An id that is not shipped gives an empty list. */
function ancestry(id: string | undefined, sources: Sources): ShippedTable[] {
  const table = id === undefined ? undefined : sources.tables.get(id);
  return table ? [...ancestry(table.descriptor.from, sources), table] : [];
}

function inMemory(texts: Map<string, string>): Files {
  const bytes = (path: string): Buffer => {
    const text = texts.get(path);
    if (text === undefined) throw new InputError(path, "the shipped sources do not give this file.");
    return Buffer.from(text);
  };
  const open = (path: string): ReturnType<Files["open"]> => {
    let rest = bytes(path);
    const read = (length: number): Buffer => {
      const part = rest.subarray(0, length);
      rest = rest.subarray(length);
      return part;
    };
    return { read, close: (): void => {} };
  };
  return { bytes, open };
}

/**
 * The inputs of a release of format 1 are made again for each table that rests only on shipped files with the checksums in
 * its manifest. A BU table rests on the mortality of its actives, too.
 */
export function chainsFromShipped(manifest: Manifest): { chains: Chains; files: Files } {
  const sources = openSources();
  const recorded = new Map(manifest.sources.map(({ name, sha256 }) => [name, sha256]));
  const unchanged = (name: string): boolean => recorded.has(name) && recorded.get(name) === sources.file(name)?.sha256;
  const texts = new Map<string, string>();

  const rebuilt = (table: ShippedTable, last: boolean): CarriedDescriptor[] => {
    const due = dueDescriptor(table, manifest.config, last, sources);
    if (due.origin !== "shipped" || !namesOf(table, due).every(unchanged)) return [];
    for (const { source, years } of sourcesIn(due)) {
      if (texts.has(source.file)) continue;
      const clean = cleanOf(source, sources, years);
      if (!clean) return [];
      texts.set(source.file, csvOf(clean));
    }
    return [due];
  };

  const chains: Chains = {};
  for (const id of idsOf(manifest)) {
    const tables = ancestry(id, sources);
    const chain = tables.flatMap((table) => rebuilt(table, table.descriptor.id === id));
    if (chain.length > 0 && chain.length === tables.length) chains[id] = chain;
  }
  for (const { id, origin, actives } of manifest.tables)
    if (origin !== "published" || (actives && !Object.hasOwn(chains, actives.mortality))) delete chains[id];
  texts.set(DESCRIPTORS, JSON.stringify(chains));
  return { chains, files: inMemory(texts) };
}
