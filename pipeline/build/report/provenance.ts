// Where each table of a release comes from, and what its signer must know of that.

import { type CarriedDescriptor, type Chains, isCarriedSource } from "../../inputs/carried.js";
import type { TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import type { Language } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import { recordedIn } from "../../pages/words/recorded.js";
import { groupedBy } from "../../util/lists.js";
import { PUBLICATIONS, publicationIn, translatedPublication } from "../checks/publication.js";

/** A publication's short name and its date, in place of its whole title. */
function shortened(provenance: string, language: Language): string {
  return PUBLICATIONS.reduce((text, folder) => {
    const { name, citation } = publicationIn(folder);
    const date = /\([^(]*\)$/.exec(translatedPublication(folder, language).citation)?.[0] ?? "";
    const short = `${name} ${date}`.trim();
    if (!text.startsWith(`${citation}, `)) return text.replace(citation, short);
    return `${short}, ${recordedIn(language, text.slice(`${citation}, `.length))}`;
  }, provenance);
}

function originalsIn(value: unknown): string[] {
  if (isCarriedSource(value)) return value.originals.map(({ name }) => name);
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(originalsIn) : [];
}

function ownSources(descriptor: CarriedDescriptor, language: Language): string[] {
  const { origin, provenance } = descriptor;
  return [
    ...(origin === "shipped" ? [] : new Set(originalsIn(descriptor))),
    ...(typeof provenance === "string" ? [shortened(provenance, language)] : []),
  ];
}

/** The nearest source first: the table's parent, a user's files, and then the publication. */
export function sourceOf(chains: Chains, { id, actives }: TableInfo, language: Language): string {
  const chain = (chains[id] ?? []).toReversed();
  const child = chain.find(({ from }) => typeof from === "string");
  const parts = chain.flatMap((descriptor) => [
    ...(descriptor === child ? [WORDS.chapters.from[language](String(child.from))] : []),
    ...ownSources(descriptor, language),
  ]);
  return [...parts, ...(actives ? [WORDS.chapters.actives[language](actives.mortality)] : [])].join("; ");
}

/** Each notice that concerns a table of this release, once. */
export function noticesOf(
  chains: Chains,
  tables: readonly TableInfo[],
  language: Language = "en",
): { text: string; tables: string[] }[] {
  const published = PUBLICATIONS.flatMap((folder) => translatedPublication(folder, language).notices ?? []).flatMap(
    (notice) =>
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
    return reason ? [{ text: recordedIn(language, reason), id: info.id }] : [];
  });
  return [...groupedBy([...standIns, ...published], ({ text }) => text)].map(([text, group]) => ({
    text,
    tables: group.map(({ id }) => id),
  }));
}
