// A trace starts from the inputs that the release carries. For format 1 it takes the shipped ones, if they are the same.

import { type CarriedDescriptor, readChains } from "../../inputs/carried.js";
import { shippedRegistry } from "../../inputs/registry.js";
import { resolverOf } from "../../inputs/resolve.js";
import { openSources } from "../../inputs/sources.js";
import { DESCRIPTORS, type Release } from "../../release/release.js";
import { InputError, NotAvailable } from "../../util/errors.js";
import { shippedPath } from "../../util/package.js";

export interface TableInputs {
  /** The descriptors run from the oldest ancestor down to the table. `bytes` reads the files that they name. */
  chain: CarriedDescriptor[];
  bytes(path: string): Buffer;
  /** False if the files are not in the release. */
  isCarried: boolean;
}

function carriedInputs({ manifest, source }: Release, id: string): TableInputs {
  // A trace names the originals and their checksums, which must not vouch for a file that was changed since.
  const bytes = (path: string): Buffer => {
    if (manifest.inputs?.[path] === source.hash(path)) return source.bytes(path);
    throw new InputError(path, "the file differs from its checksum. Run `tafelwerk verify` on this release.");
  };
  const chain = readChains({ bytes })[id];
  if (!chain) throw new InputError(DESCRIPTORS, `${id} is missing. Restore the file, or build the release again.`);
  return { chain, bytes, isCarried: true };
}

async function shippedInputs({ manifest }: Release, id: string, notes: Set<string>): Promise<TableInputs> {
  const lacking = (reason: string): NotAvailable =>
    new NotAvailable(`a release of format 1 does not carry its inputs, and ${reason}`);
  const folder = shippedPath("sources");
  const registry = shippedRegistry(folder);
  const supplyId = registry.get(id)?.descriptor.supply?.id;
  const { origin = "published" } = manifest.tables.find((table) => table.id === id) ?? {};
  if (!registry.has(id) || origin !== "published" || (supplyId && manifest.config.supply[supplyId]))
    throw lacking(`${id} rests on files or a descriptor of your own`);

  const sources = openSources(folder);
  const resolver = resolverOf({ config: manifest.config, registry, supplied: {}, sources, placeOf: () => "" });
  const { carried } = await resolver.table(id, "");
  const changed = sources
    .records()
    .filter(({ name, sha256 }) => !manifest.sources.some((used) => used.name === name && used.sha256 === sha256))
    .map(({ name }) => name);
  const changedFigures = changed.filter((name) => !name.endsWith(".json"));
  if (changedFigures.length > 0)
    throw lacking(`it was built from another ${changedFigures.join(", ")} than is shipped`);
  notes.add(
    `A release of format 1 does not carry its inputs. The figures of ${id} are the shipped ones, whose checksums agree with its manifest.`,
  );
  for (const name of changed)
    notes.add(`${name} has changed since the release was built. The steps shown are those of today's descriptor.`);
  const files = new Map(carried.flatMap((each) => Object.entries(each.files)));
  return {
    chain: carried.map(({ descriptor }) => descriptor),
    bytes: (path) => Buffer.from(files.get(path) ?? ""),
    isCarried: false,
  };
}

/** Refuses with NotAvailable where a release of format 1 does not say enough. */
export const inputsOf = async (release: Release, id: string, notes: Set<string>): Promise<TableInputs> =>
  release.manifest.inputs ? carriedInputs(release, id) : shippedInputs(release, id, notes);
