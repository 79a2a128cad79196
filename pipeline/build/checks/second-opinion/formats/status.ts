// A delivered file must state its table's status (docs/verification.md, "The report").
import type { TableInfo } from "../../../../model/manifest.js";
import { marksOf } from "./common.js";

export const DESTATIS: string = "destatis2003-05";

/** A stand-in is a mortality of the actives in place of DAV 1994 T. An own table has one only if it uses Destatis. */
export function hasStandIn({ actives, origin }: TableInfo): boolean {
  if (!actives) return false;
  return origin === "own" ? actives.mortality === DESTATIS : actives.mortality !== "dav1994t";
}

export function statusOf(table: TableInfo): { words: string[]; reason?: string } {
  const marks = marksOf(table);
  if (!hasStandIn(table)) return { words: marks.length > 0 ? marks : ["published"] };
  const mortality = table.actives?.mortality;
  const used = mortality === DESTATIS ? "Destatis mortality" : `mortality ${mortality}`;
  return {
    words: ["stand-in", ...marks],
    reason: `The values for actives rest on the ${used}, in place of DAV 1994 T.`,
  };
}
