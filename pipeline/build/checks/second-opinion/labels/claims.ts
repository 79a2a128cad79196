// A line of the lineage, or a note, makes a claim. Its wording is free, but its figures, sexes and names are not.

/** The words and figures that a line must have, in their order. A part that does not apply is false or undefined. */
export type Terms = string | number | false | undefined | readonly Terms[];

/** A descriptor's own text is quoted whole. */
export type Claim = { quoted: string } | { terms: Terms };

const textOf = (terms: Terms): string =>
  Array.isArray(terms) ? terms.map(textOf).filter(Boolean).join(" ") : terms === false ? "" : `${terms ?? ""}`;

/** A hyphen is a sign only where no letter or digit comes before it. */
const wordsOf = (text: string): string[] => text.match(/(?<![\p{L}\d])[-−]?[\p{L}\d]+(\.[\p{L}\d]+)*|[×%]/gu) ?? [];

const isFact = (word: string): boolean => /\d|^((fe)?male|(wo)?men|unisex|up|down|not?|%)$/.test(word);

/** A line must have all the terms in their order, and beside them no figure, sex, direction or denial. */
function says(line: string, claim: Claim): boolean {
  if ("quoted" in claim) return line === claim.quoted;
  const due = wordsOf(textOf(claim.terms));
  const found = wordsOf(line);
  const met = found.reduce((count, word) => (word === due[count] ? count + 1 : count), 0);
  return met === due.length && String(found.filter(isFact)) === String(due.filter(isFact));
}

/** Each claim has one line, in the same order, and there is no other line. */
export function faultOfLines(name: string, lines: readonly string[], claims: readonly Claim[]): string | undefined {
  for (let n = 0; n < Math.max(lines.length, claims.length); n++) {
    const [line, claim] = [lines[n], claims[n]];
    if (line !== undefined && claim && says(line, claim)) continue;
    const due = claim ? `"${"quoted" in claim ? claim.quoted : textOf(claim.terms)}"` : "no such line";
    return `line ${n + 1} of ${name} is ${line === undefined ? "missing" : `"${line}"`}, but the descriptors give ${due}`;
  }
  return undefined;
}
