// What was chosen for a release: its rates of interest, and the adjustments that are in force in each table.

import { posix } from "node:path";
import { fixed, formatExact } from "../../actuarial/fixed.js";
import type { CarriedDescriptor, CarriedSource, Chains } from "../../inputs/carried.js";
import type { AgeBand, Descriptor, Margin } from "../../inputs/descriptor.js";
import { type Manifest, type Sex, sexesOf } from "../../model/manifest.js";
import { claim, type HtmlContent, html, type Markup } from "../../pages/html.js";
import { type Language, numberIn, numbersIn, percentIn } from "../../pages/language.js";
import { WORDS } from "../../pages/words/all.js";
import { at } from "../../util/lists.js";

const words = WORDS.choices;

/** From this many on, evenly spaced rates are given by their ends and their step. */
const RUN_OF_RATES: number = 6;

export const joinedBy = (separator: string, parts: readonly HtmlContent[]): Markup =>
  html`${parts.map((part, n) => [n > 0 && separator, part])}`;

export function chosenInterest({ tables }: Manifest, language: Language): Markup {
  const rates = [...new Set(tables.flatMap(({ interest }) => interest))].sort((a, b) => Number(a) - Number(b));
  if (rates.length === 0) return html`${WORDS.release.none[language]}`;
  const shown = rates.map((rate) => numberIn(language, rate));
  const steps = [...new Set(rates.slice(1).map((rate, n) => fixed(rate) - fixed(at(rates, n))))];
  if (rates.length < RUN_OF_RATES || steps.length > 1) return html`${claim("rates", numbersIn(language, rates))} %`;
  const step = claim("step of rates", numberIn(language, formatExact(at(steps, 0))));
  return html`${claim("lowest rate", shown[0])} ${words.to[language]} ${claim("highest rate", shown.at(-1))} % ${words.inStepsOf[language]} ${step}`;
}

const ON_BASE = ["factor", "factorByAge", "margin"] as const;
const KEYS = [...ON_BASE, "trendLoading", "damping", "undampedWeight", "unisex"] as const;
type ChoiceKey = (typeof KEYS)[number];

/** Whether a descriptor replaces what an ancestor's key did. docs/own-tables.md says so for each key. */
function replaces(later: Descriptor, key: ChoiceKey): boolean {
  const { base, baseByYear, disability, trend, damping, undampedWeight } = later;
  if (key === "trendLoading") return Boolean(trend);
  if (key === "damping") return Boolean(trend ?? damping);
  if (key === "undampedWeight") return Boolean(undampedWeight || damping === "none" || (trend && !trend.target));
  if (key === "unisex") return Boolean(disability);
  return Boolean(base ?? baseByYear ?? disability);
}

/** The year that a damping counts from, if a descriptor names one. It lasts until a new trend, or "none". */
const dampedFrom = (chain: readonly Descriptor[]): number | undefined =>
  chain.reduce<number | undefined>(
    (year, { trend, damping }) => (damping === "none" ? undefined : (damping?.from ?? (trend ? undefined : year))),
    undefined,
  );

/** One phrase for each key in force. Without `sexes`, the value for every sex is shown. */
function phrasesOf(chain: readonly CarriedDescriptor[], sexes: Sex[] | undefined, language: Language): Markup[] {
  const word = (name: Exclude<keyof typeof words, "tables" | "ofParents">): string => words[name][language];
  const chosen = (name: string, text: HtmlContent): Markup => claim(`chosen ${name}`, text);
  const share = (name: string, value: string): Markup =>
    chosen(name, percentIn(language, formatExact(fixed(value) * 100n)));
  const file = (name: string, source: unknown): Markup =>
    chosen(name, (source as CarriedSource).originals.map((each) => posix.basename(each.name)).join(", "));
  const figures = (name: string, value: string | Partial<AgeBand>): Markup => {
    const given = typeof value === "string" ? { factor: value } : value;
    const used = sexesOf(given).filter((sex) => sexes?.includes(sex) ?? true);
    const parts = used.map((sex) => `${numberIn(language, given[sex] ?? "")} (${word(sex)})`);
    if (given.factor)
      parts.push(`${used.length > 0 ? `${word("otherwise")} ` : ""}${numberIn(language, given.factor)}`);
    return chosen(name, parts.join(", "));
  };
  const summed = (source: unknown, weight: Margin["weight"] = "count"): HtmlContent => {
    const { studyYears } = source as CarriedSource;
    return (
      studyYears !== undefined &&
      html` (${chosen("weight", word(weight))}, ${word("studyYears")} ${chosen("studyYears", studyYears)})`
    );
  };
  const band = (each: AgeBand): Markup =>
    html`${figures("factor", each)} ${word("atAges")} ${chosen("ages", `${each.fromAge}–${each.toAge}`)}`;

  const phrases: { [Key in ChoiceKey]: (value: NonNullable<Descriptor[Key]>) => Markup } = {
    factor: (factor) => html`${word("factor")} ${figures("factor", factor)}`,
    factorByAge: (bands) =>
      Array.isArray(bands)
        ? html`${word("factor")} ${joinedBy(", ", bands.map(band))}`
        : html`${word("factorsIn")} ${file("factors", bands)}`,
    margin: ({ direction, confidence, portfolio, error, weight }) =>
      html`${chosen("margin", word(direction))} ${word("confidence")} ${share("confidence", confidence)} ${word("portfolio")} ${file("portfolio", portfolio)}${summed(portfolio, weight)} ${word("error")} ${share("error", error)}`,
    trendLoading: (loading) => html`${word("trendLoading")} ${figures("trendLoading", loading)}`,
    damping: (damping) => {
      if (damping === "none") return chosen("damping", word("undamped"));
      const year = dampedFrom(chain);
      return html`${word("damping")} ${chosen("damping", `T1 = ${damping.t1}, T2 = ${damping.t2}`)}${year !== undefined && html` ${word("countedFrom")} ${chosen("from", year)}`}`;
    },
    undampedWeight: (weight) => html`${word("weight")} ${share("undampedWeight", weight)}`,
    unisex: ({ maleShare, entryAge }) =>
      html`${word("maleShare")} ${share("maleShare", maleShare)}${entryAge !== undefined && html` ${word("upToAge")} ${chosen("entryAge", entryAge)}, ${word("thenSurvivors")}`}`,
  };
  const phraseOf = <Key extends ChoiceKey>(key: Key, value: Descriptor[Key]): Markup[] =>
    value ? [phrases[key](value)] : [];
  return chain.flatMap((descriptor, n) =>
    KEYS.filter((key) => !chain.slice(n + 1).some((later) => replaces(later, key))).flatMap((key) =>
      phraseOf(key, descriptor[key]),
    ),
  );
}

/** A sentence for each table with adjustments, a user's tables first. The mortality of a BU table's actives counts too. */
export function adjustmentsOf({ tables }: Manifest, chains: Chains, language: Language): Markup[] {
  const isShipped = (chain: readonly CarriedDescriptor[]): number => Number(chain.at(-1)?.origin !== "own");
  return Object.entries(chains)
    .sort(([, a], [, b]) => isShipped(a) - isShipped(b))
    .flatMap(([id, chain]) => {
      // A unisex table may have been adjusted by sex before it was mixed.
      const sexes = tables.find((info) => info.id === id && !info.sexes.includes("unisex"))?.sexes;
      const phrases = phrasesOf(chain, sexes, language);
      return phrases.length > 0 ? html`<strong>${claim("adjusted", id)}</strong>: ${joinedBy("; ", phrases)}.` : [];
    });
}
