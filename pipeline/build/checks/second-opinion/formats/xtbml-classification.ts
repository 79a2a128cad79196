// An XTbML file must classify its rates (docs/artifacts.md, "XTbML").
import type { TableInfo } from "../../../../model/manifest.js";
import { sha256 } from "../../../../util/hash.js";
import type { SheetKey } from "../contract.js";
import { marksOf } from "./common.js";
import { statusOf } from "./status.js";
import { type Element, element } from "./xml.js";

export interface Described {
  table: TableInfo;
  key: SheetKey;
  path: string;
  description: string;
  isSelect: boolean;
  formatVersion: number;
  /** The id of the shipped table that this one is or builds on. Format 2 does not look at an own table's parent. */
  shippedId?: string;
}

const CONTENT_NAMES: Record<string, string> = {
  0: "Mortality",
  2: "Disabled Lives Mortality",
  4: "Insured Lives Mortality",
  8: "Disability Recovery",
  78: "Annuitant Mortality",
  80: "Claim Incidence",
  84: "Population Mortality",
};

/** The code goes by the kind of sheet, or else by a shipped table's id up to its first hyphen. */
const CONTENT_CODES: Record<string, string> = {
  incidence: "80",
  "disabled-mortality": "2",
  reactivation: "8",
  dav2004r: "78",
  dav2006hur: "78",
  dav1994r: "78",
  dav1994t: "4",
  destatis2003: "84",
};

/** XML cannot hold lone surrogates, U+FFFE or U+FFFF. */
const prose = (name: string, text: string): Element => element(name, text.replace(/[\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD"));

const nameOf = (table: TableInfo): Element =>
  prose(
    "TableName",
    marksOf(table).reduce((name, mark) => `${name} (${mark})`, table.title),
  );

export const nationOf = ({ origin }: TableInfo): Element =>
  origin === "own" ? element("Nation", "Unknown", { tc: "0" }) : element("Nation", "Germany", { tc: "49" });

function referenceOf({ id, origin, derived, lineage: [first = ""] }: TableInfo): string {
  return {
    own: `The user's own table ${id}. Comments gives its sources.`,
    supplied: `The table ${id}, from a file that the user supplied. Comments gives its sources.`,
    published: (derived ? "Derived by tafelwerk from: " : "") + first.slice(first.indexOf(" ") + 1),
  }[origin];
}

export function classificationOf({
  table,
  key,
  path,
  description,
  isSelect,
  formatVersion,
  shippedId = "",
}: Described): Element[] {
  const isOwn = table.origin === "own";
  const tc = CONTENT_CODES[key.kind] ?? CONTENT_CODES[shippedId.split("-")[0] ?? ""] ?? (formatVersion < 3 ? "0" : "4");
  const content = CONTENT_NAMES[tc] ?? "";
  const { words, reason } = statusOf(table);
  let comments = `Status: ${words.join(", ")}. `;
  if (reason) comments += `${reason} The rates in this file do not depend on that. `;
  if (key.cohort !== undefined)
    comments +=
      formatVersion < 3
        ? `A rate before the year ${table.baseYear} is written as 0. `
        : `An age that is reached before the year ${table.baseYear} is left out, but for the closing 1. `;
  const keyWords = [isSelect ? "Select" : "", content, isOwn ? "" : "Germany", ...words].filter(Boolean);
  return [
    element("TableIdentity", String(10n ** 14n + (BigInt(`0x${sha256(path)}`) >> 208n))),
    element("ProviderDomain", "tafelwerk.invalid"),
    element("ProviderName", "tafelwerk"),
    prose("TableReference", referenceOf(table)),
    element("ContentType", content, { tc }),
    nameOf(table),
    element("TableDescription", description),
    prose("Comments", `${comments}Lineage: ${table.lineage.join("; ")}`),
    ...keyWords.map((word) => element("KeyWord", word)),
  ];
}

export const classificationInFormat1 = ({ table, description }: Described): Element[] => [
  element("ProviderName", "tafelwerk"),
  nameOf(table),
  element("TableDescription", description),
  prose("Comments", table.lineage.join("; ")),
];
