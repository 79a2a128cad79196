// Where each table of a release comes from, and what its signer must know of that.

import { type CarriedDescriptor, type Chains, isCarriedSource } from "../../inputs/carried.js";
import type { TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import { groupedBy } from "../../util/lists.js";
import { PUBLICATIONS, publicationIn } from "../checks/publication.js";

/** A publication's short name and its date, in place of its whole title. */
const shortened = (provenance: string): string =>
  PUBLICATIONS.map(publicationIn).reduce(
    (text, { name, citation }) => text.replace(citation, `${name} ${/\([^(]*\)$/.exec(citation)?.[0] ?? ""}`.trim()),
    provenance,
  );

function originalsIn(value: unknown): string[] {
  if (isCarriedSource(value)) return value.originals.map(({ name }) => name);
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(originalsIn) : [];
}

function ownSources(descriptor: CarriedDescriptor): string[] {
  const { origin, provenance, from } = descriptor;
  return [
    ...(typeof from === "string" ? [`from ${from}`] : []),
    ...(origin === "shipped" ? [] : new Set(originalsIn(descriptor))),
    ...(typeof provenance === "string" ? [shortened(provenance)] : []),
  ];
}

/** The nearest source first: the table's parent, a user's files, and then the publication. */
export function sourceOf(chains: Chains, { id, actives }: TableInfo): string {
  const parts = (chains[id] ?? []).toReversed().flatMap(ownSources);
  const parent = parts.find((part) => part.startsWith("from "));
  const named = parts.filter((part) => part === parent || !part.startsWith("from "));
  return [...named, ...(actives ? [`actives: ${actives.mortality}`] : [])].join("; ");
}

/** Each notice that concerns a table of this release, once. */
export function noticesOf(chains: Chains, tables: readonly TableInfo[]): { text: string; tables: string[] }[] {
  const published = PUBLICATIONS.flatMap((folder) => publicationIn(folder).notices ?? []).flatMap((notice) =>
    tables.flatMap(({ id }) => {
      const chain = chains[id] ?? [];
      const start = chain.findIndex((descriptor) => notice.tables.includes(descriptor.id));
      const keys = notice.about === "base" ? ["base", "baseByYear"] : [notice.about];
      const isReplaced = chain.slice(start + 1).some((descriptor) => keys.some((key) => key && key in descriptor));
      return start < 0 || isReplaced ? [] : [{ text: notice.text, id }];
    }),
  );
  const standIns = tables.flatMap((info) => {
    const { reason } = tableStatus(info);
    return reason ? [{ text: reason, id: info.id }] : [];
  });
  return [...groupedBy([...standIns, ...published], ({ text }) => text)].map(([text, group]) => ({
    text,
    tables: group.map(({ id }) => id),
  }));
}
