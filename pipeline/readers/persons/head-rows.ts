// A header that takes several rows: the heads of groups above it, and further heads or units below it.

import { at } from "../../util/lists.js";
import { type Row, tidy } from "../formats/delimited.js";
import { isNoValue, isNull } from "../formats/numbers.js";
import { fold, sexIn } from "../formats/words.js";

/** The header is looked for among so many rows. */
export const HEADER_ROWS: number = 30;

/** How many of a row's cells are headers that the caller knows. */
export type HeaderScore = (cells: string[]) => number;

export interface Head {
  header: Row;
  /** The rows of the file that the header was made of. */
  parts: Row[];
}

type IsKnown = (head: string) => boolean;

/** These words and formats add nothing to the head above them. */
const SAYS_NOTHING: RegExp =
  /^[([]?(betrag|hoe?he|wert|amount|value|anzahl|datum|date|text|code|-|[tdmjy]{2,4}([./-]?[tdmjy]{2,4}){2}|[mwf]\/[mwf](\/d)?|(ja?|y|yes)\/(n|nein|no))[)\]]?$/;
const UNIT: RegExp = /^[([]|^(in )?(%|‰|€|t?eur|euro|cent|prozent|percent|jahren?|years|monaten?|months)( |$)/;
/** Under such a group, a head such as "Dynamik" or "Alter" does not mean what it means alone. */
const OTHER_SUBJECT: RegExp =
  /beitr|prae?mie|premium|partner|hinterbl|witwe|ehegatt|spouse|surviv|mitvers|zweit|second|(vp|person|life) ?2|vorjahr|monat|month|jae?hrl|annual|yearly/;

const startsAsNumber = (cell: string): boolean => /^[-+]?[.,]?\d/.test(cell);
const isWordy = (cells: readonly string[]): boolean => cells.some(Boolean) && !cells.some(startsAsNumber);

/** A line of dashes, as a database's client draws it. */
export const isRuler = (cells: readonly string[]): boolean =>
  cells.every((cell) => /^[-=_+|:\s]*$/.test(cell)) && cells.some((cell) => /[-=_]{2}/.test(cell));

/** One head from two. `isOwn` says that the upper one stands in this column, and does not just span it. */
function joinedHead(upper: string, lower: string, isOwn: boolean, isKnown: IsKnown): string {
  if (!upper || !lower) return lower || (isOwn ? upper : "");
  // German joins two words with an s or an n, as in Beitragszahlweise.
  const compound = [" ", "s ", "n "].map((joint) => upper + joint + lower).find(isKnown);
  if (compound) return compound;
  const [above, below] = [fold(upper), fold(lower)];
  if (SAYS_NOTHING.test(below) && (isKnown(upper) || !isKnown(lower))) return upper;
  if (isOwn && above.includes(below)) return upper;
  const needsBoth = OTHER_SUBJECT.test(above) || UNIT.test(below) || (isOwn && !isKnown(lower));
  return needsBoth ? `${upper} ${lower}` : lower;
}

/** The head of a group spans the empty cells to its right. */
function joinedRows(upper: readonly string[], lower: readonly string[], isKnown: IsKnown): string[] {
  let group = "";
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, c) => {
    group = upper[c] || (lower[c] ? group : "");
    return joinedHead(group, lower[c] ?? "", Boolean(upper[c]), isKnown);
  });
}

/** A title stands in the first column, or says nothing about the heads below it. */
const isGroupRow = (upper: readonly string[], heads: readonly string[], isKnown: IsKnown): boolean =>
  isWordy(upper) &&
  upper.length > 1 &&
  upper.some((cell, c) => {
    const head = heads[c];
    if (!cell || head === undefined) return false;
    if (!head) return isKnown(cell);
    if (c > 0 && (isKnown(cell) || OTHER_SUBJECT.test(fold(cell)))) return true;
    return !isKnown(head) && isKnown(joinedHead(cell, head, true, isKnown));
  });

/** A further row of heads has no number, and has known heads, or words where the persons have numbers. */
function continuesHead(
  heads: string[],
  cells: string[],
  next: string[],
  score: HeaderScore,
  isKnown: IsKnown,
): boolean {
  if (!isWordy(cells) || !cells.slice(1).some(Boolean) || cells.every((cell, c) => cell === heads[c])) return false;
  if (score(joinedRows(heads, cells, isKnown)) > score(heads)) return true;
  if (cells.some((cell) => cell && sexIn(cell))) return false;
  const isWord = (cell: string): boolean => cell !== "" && !isNull(cell) && !isNoValue(cell);
  return score(cells) > 1 || cells.some((cell, c) => c > 0 && isWord(cell) && startsAsNumber(next[c] ?? ""));
}

/** The whole header around `main`, the row in which `score` found most. */
export function headAround(above: Row | undefined, main: Row, below: readonly Row[], score: HeaderScore): Head {
  const textsOf = (row?: Row): string[] => row?.cells.map(tidy) ?? [];
  let heads = textsOf(main);
  // In a file of deaths and exposures, `score` knows a head only together with the other heads.
  const company = heads.some((head) => score([head, ""]) > 0) ? [""] : heads;
  const isKnown: IsKnown = (head) => score([head, ...company]) > score(["", ...company]);
  const parts = [main];
  if (above && isGroupRow(textsOf(above), heads, isKnown)) {
    const joined = joinedRows(textsOf(above), heads, isKnown);
    // A title would only lengthen the first head or, like "Monatsabschluss", take the meaning from most heads.
    const matters = heads.some((head, c) => joined[c] !== head && (c > 0 || isKnown(head) || isKnown(at(joined, c))));
    if (matters && 2 * score(joined) >= score(heads)) {
      heads = joined;
      parts.unshift(above);
    }
  }
  const rows = below.slice(0, HEADER_ROWS).filter(({ cells }) => cells.some(tidy) && !isRuler(cells));
  const person = rows.map(textsOf).find((cells) => !isWordy(cells)) ?? [];
  for (const row of rows.slice(0, 2)) {
    if (row.isMisquoted || !continuesHead(heads, textsOf(row), person, score, isKnown)) break;
    heads = joinedRows(heads, textsOf(row), isKnown);
    parts.push(row);
  }
  return { header: parts.length > 1 ? { line: main.line, cells: heads } : main, parts };
}
