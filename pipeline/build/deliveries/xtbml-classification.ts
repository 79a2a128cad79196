// What an XTbML file says of its rates. The codes are those of the SOA's files.
import { shippedRegistry } from "../../inputs/registry.js";
import type { Kind } from "../../model/kinds/all.js";
import type { TableInfo } from "../../model/manifest.js";
import { tableStatus } from "../../model/status.js";
import { sha256 } from "../../util/hash.js";
import { shippedPath } from "../../util/package.js";

export type Coded = readonly [code: number, text: string];

/** The top-level domain .invalid is reserved, so this domain can belong to nobody. */
export const PROVIDER_DOMAIN: string = "tafelwerk.invalid";

/** ACORD, whose format XTbML is, gives the code 0 to what is not known. */
const UNKNOWN: number = 0;

const DISABILITY_CONTENT: Partial<Record<Kind, Coded>> = {
  incidence: [80, "Claim Incidence"],
  "disabled-mortality": [2, "Disabled Lives Mortality"],
  reactivation: [8, "Disability Recovery"],
};

const SHIPPED_MORTALITY: [ids: RegExp, content: Coded][] = [
  [/^dav(1994r|2004r|2006hur)\b/, [78, "Annuitant Mortality"]],
  [/^destatis/, [84, "Population Mortality"]],
];

const INSURED_LIVES: Coded = [4, "Insured Lives Mortality"];

let shippedIds: ReadonlySet<string> | undefined;

/** An own table counts the same lives as its shipped ancestor, with which its lineage starts, or else insured ones. */
export function contentTypeOf({ lineage }: TableInfo, kind: Kind): Coded {
  const [ancestor = ""] = (lineage[0] ?? "").split(":");
  shippedIds ??= new Set(shippedRegistry(shippedPath("sources")).keys());
  const shipped = shippedIds.has(ancestor) ? SHIPPED_MORTALITY.find(([ids]) => ids.test(ancestor)) : undefined;
  return DISABILITY_CONTENT[kind] ?? shipped?.[1] ?? INSURED_LIVES;
}

/** A user's descriptor does not say where its lives are, even if it builds on a shipped table. */
export const nationOf = ({ origin }: TableInfo): Coded => (origin === "own" ? [UNKNOWN, "Unknown"] : [49, "Germany"]);

/** A file's identity has 15 digits, far above the SOA's numbers and still exact in a double. It depends on the path alone. */
export const identityOf = (path: string): number => 1e14 + Number.parseInt(sha256(path).slice(0, 12), 16);

export function tableReferenceOf({ id, origin, derived, lineage }: TableInfo): string {
  if (origin === "own") return `The user's own table ${id}. Comments gives its sources.`;
  if (origin === "supplied") return `The table ${id}, from a file that the user supplied. Comments gives its sources.`;
  // The lineage of a shipped table starts with its publication.
  const publication = (lineage[0] ?? "").replace(/^\S+: /, "");
  return derived ? `Derived by tafelwerk from: ${publication}` : publication;
}

export function commentsOf(table: TableInfo, kind: Kind): string {
  const { words, reason } = tableStatus(table);
  return [
    `Status: ${words.join(", ")}.`,
    ...(reason ? [reason, "The rates in this file do not depend on that."] : []),
    ...(kind === "rates" && table.cohorts
      ? [`An age that is reached before the year ${table.baseYear} is left out, but for the closing 1.`]
      : []),
    `Lineage: ${table.lineage.join("; ")}`,
  ].join(" ");
}
