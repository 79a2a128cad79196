import { marksOf, type TableInfo } from "./manifest.js";

export type StatusWord = "stand-in" | "own" | "supplied" | "derived" | "published";

/** How far a table's numbers are a publication's. The weightiest word comes first, for a field that holds only one. */
export interface TableStatus {
  words: [StatusWord, ...StatusWord[]];
  /** Why the table is a stand-in. */
  reason?: string;
}

type Described = Pick<TableInfo, "origin" | "derived" | "actives">;

/** DAV 1997 takes the mortality of actives from DAV 1994 T. That table is not shipped, and the Destatis one stands in. */
const INTENDED: string = "dav1994t";
const FALLBACK: string = "destatis2003-05";

function standInReason({ origin, actives }: Described): string | undefined {
  if (!actives || actives.mortality === INTENDED) return undefined;
  // A user's own table with a mortality of their choice is no stand-in.
  if (origin === "own" && actives.mortality !== FALLBACK) return undefined;
  const used = actives.mortality === FALLBACK ? "the Destatis mortality" : `the mortality ${actives.mortality}`;
  return `The values for actives rest on ${used}, in place of DAV 1994 T.`;
}

export function tableStatus(info: Described): TableStatus {
  const reason = standInReason(info);
  const marks = marksOf(info) as StatusWord[];
  if (reason) return { words: ["stand-in", ...marks], reason };
  const [first = "published", ...others] = marks;
  return { words: [first, ...others] };
}
