// What the publications say of their tables: which orders belong together, how they weight, and which side is safe.
import { restsOn, type TableInfo } from "../../model/manifest.js";
import type { StudyEvent } from "../cells.js";
import type { Weight } from "./types.js";

interface Family {
  first: string;
  second: string;
  /** The ids of its shipped tables. */
  shipped: RegExp;
  /** The tables with a margin. One that is built on them has a margin too. */
  cautious: string[];
  weight: Weight;
}

export const FAMILIES: readonly Family[] = [
  {
    first: "dav2004r-1st",
    second: "dav2004r-2nd",
    shipped: /^dav2004r-(1st|2nd|b|b[1-9]|b1\d|b20)$/,
    cautious: ["dav2004r-1st", "dav2004r-b"],
    weight: "amount",
  },
  {
    first: "dav2006hur-1st",
    second: "dav2006hur-2nd",
    shipped: /^dav2006hur-(1st|2nd)$/,
    cautious: ["dav2006hur-1st"],
    weight: "count",
  },
];

/** A disability table's lineage also names the mortality of its actives, which does not make it one of that family. */
export const familyOf = (table: TableInfo): Family | undefined =>
  FAMILIES.find(({ first, second }) => !table.disability && (restsOn(table, first) || restsOn(table, second)));

/** +1 where more events than expected are safe, −1 where fewer are, and 0 where that depends on the table's use. */
export type SafeSide = 1 | -1 | 0;

export function safeSideOf(table: TableInfo, event: StudyEvent): SafeSide {
  if (table.disability) return event === "disability" ? -1 : 1;
  if (familyOf(table) || restsOn(table, "dav1994r")) return 1;
  return restsOn(table, "dav1994t") ? -1 : 0;
}

/** A table is judged by the weight with which it was derived. DAV 1997 weights its incidence by the annuity. */
export const weightOf = (table: TableInfo, event: StudyEvent): Weight =>
  familyOf(table)?.weight ?? (event === "disability" ? "amount" : "count");
