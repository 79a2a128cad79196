// A file must say so where it is not what its name promises (docs/mainframe-files.md, "Stand-ins").
import type { TableInfo } from "../../../../../model/manifest.js";
import { quote } from "../../../../../util/errors.js";
import type { SheetKind } from "../../contract.js";
import { marksOf, refuse } from "../common.js";
import { DESTATIS, hasStandIn } from "../status.js";
import { MEMBER_LETTERS } from "./names.js";

export const isStandIn = (table: TableInfo, member: string): boolean =>
  member === table.shortName + MEMBER_LETTERS.actives && hasStandIn(table);

export const statusOfMember = (table: TableInfo, member: string): string =>
  [...(isStandIn(table, member) ? ["stand-in"] : []), ...marksOf(table)].join(" ") || "published";

/** `text` is a cell, or a file's comments. It must have the notes that are due, and no other. */
export function holdNotes(place: string, text: string, table: TableInfo, member: string): void {
  const prose = text.replace(/\s+/g, " ");
  const hold = (start: string, isDue: boolean, phrases: string[]): void => {
    const note = new RegExp(`${start} .*?\\.(?= |$)`).exec(prose)?.[0];
    if (!isDue && prose.includes(start)) refuse(place, `it has a note ${start}, but none is due`);
    if (isDue && !phrases.every((phrase) => note?.includes(phrase)))
      refuse(place, `it must have a note ${start} that says ${phrases.map((phrase) => quote(phrase)).join(" and ")}`);
  };
  const mortality = table.actives?.mortality === DESTATIS ? ["Destatis"] : [];
  hold("STAND-IN:", isStandIn(table, member), [...mortality, "in place of DAV 1994 T"]);
  hold("DERIVED:", table.derived, ["derived"]);
}

const BY_COHORT: SheetKind[] = ["rates", "commutation", "commutation-select"];

/** From format 3 on, the comments on a file by year of birth must warn of its zeros, and no others may. */
function holdZerosNote(place: string, text: string, table: TableInfo, member: string): void {
  const note = /ZEROS: .*/.exec(text.replace(/\s+/g, " "))?.[0];
  const isDue = table.cohorts && BY_COHORT.some((kind) => member === table.shortName + MEMBER_LETTERS[kind]);
  const phrases = [`year of birth + age is less than ${table.baseYear},`, "q = 0", "is no rate", "Do not price"];
  if (!isDue && note) refuse(place, "it has a note ZEROS:, but none is due");
  if (isDue && !phrases.every((phrase) => note?.includes(phrase)))
    refuse(place, `it must have a note ZEROS: that says ${phrases.map((phrase) => quote(phrase)).join(" and ")}`);
}

/** A comment must have the notes that its release's format knows. */
export function holdComments(place: string, text: string, table: TableInfo, member: string, format: number): void {
  if (format > 1) holdNotes(place, text, table, member);
  if (format > 2) holdZerosNote(place, text, table, member);
}
