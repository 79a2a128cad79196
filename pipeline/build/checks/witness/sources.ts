// The sources that need a witness, as the carried descriptors name them.
import type { Manifest } from "../../../model/manifest.js";
import type { Files } from "../second-opinion/contract.js";
import { type CarriedDescriptor, type CarriedSource, readChains } from "../second-opinion/inputs.js";

export interface UsersSource extends CarriedSource {
  descriptor: CarriedDescriptor;
  quantity?: Record<string, string>;
}

function sourcesIn(value: unknown, descriptor: CarriedDescriptor): UsersSource[] {
  if (typeof value !== "object" || value === null) return [];
  if ("file" in value && "originals" in value) return [{ ...(value as CarriedSource), descriptor }];
  return Object.values(value).flatMap((part) => sourcesIn(part, descriptor));
}

/** A shipped file goes by its path in the package, and a user's by its bare name. */
export const isUsersFile = ({ name }: { name: string }): boolean => !name.includes("/");

export function usersSources(manifest: Manifest, files: Pick<Files, "bytes">): UsersSource[] {
  if (!manifest.sources.some(isUsersFile) || !manifest.inputs) return [];
  const all = Object.values(readChains(files))
    .flat()
    .flatMap((descriptor) => (descriptor.origin === "shipped" ? [] : sourcesIn(descriptor, descriptor)));
  return [...new Map(all.map((source) => [source.file, source])).values()].filter(({ originals }) =>
    originals.some(isUsersFile),
  );
}
