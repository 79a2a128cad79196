// Each source that was read from a user's file needs a witness.
import type { Manifest } from "../../../model/manifest.js";
import type { InputFiles } from "../second-opinion/contract.js";
import { type CarriedDescriptor, type CarriedSource, readChains } from "../second-opinion/inputs.js";
import { sourcesIn } from "../second-opinion/shipped/descriptors.js";

export interface UsersSource extends CarriedSource {
  descriptor: CarriedDescriptor;
  quantity?: Record<string, string>;
}

/** A shipped file goes by its path in the package, and a user's by its bare name. */
export const isUsersFile = ({ name }: { name: string }): boolean => !name.includes("/");

export function usersSources(manifest: Manifest, files: InputFiles): UsersSource[] {
  if (!manifest.sources.some(isUsersFile) || !manifest.inputs) return [];
  const all = Object.values(readChains(files))
    .flat()
    .filter(({ origin }) => origin !== "shipped")
    .flatMap((descriptor) => sourcesIn(descriptor).map(({ source }) => ({ ...source, descriptor })));
  return [...new Map(all.map((source) => [source.file, source])).values()].filter(({ originals }) =>
    originals.some(isUsersFile),
  );
}
