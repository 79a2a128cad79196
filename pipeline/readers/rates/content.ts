// The words of a column's head or of a title, in German or English, say what the figures are.

import { sexIn, shareIn, wordsOf } from "../formats/words.js";
import type { ColumnContent } from "./candidate.js";

export const CONTENT_NAMES: Record<ColumnContent, string> = {
  q: "probabilities of death (q)",
  m: "central death rates (m)",
  mu: "forces of mortality (μ)",
  p: "probabilities of survival (p)",
  l: "survivors (l)",
  counts: "counts",
  lapses: "lapses",
  remarriage: "rates of remarriage",
  scale: "yearly improvements",
  factors: "factors",
  incidence: "rates of incidence",
  recovery: "rates of recovery",
  other: "figures of another kind",
};

/** The decrements other than death. Their rates are often written q too. */
export const OTHER_DECREMENTS: ColumnContent[] = ["lapses", "remarriage", "incidence", "recovery"];

/** Each phrase uses up its words, so the longer ones come first: a "force of mortality" is no "mortality". */
const PHRASES: [ColumnContent, RegExp][] = [
  [
    "mu",
    /forces? of mortality|hazard (rates?|function)|^hazards?( (fe)?male)?$|instantaneous \w+ rates?|(sterbe|sterblichkeits|todes)intensitat\w*/,
  ],
  [
    "m",
    /(central|age specific) (death|mortality) rates?|central rates?( of (mortality|death))?|zentrale (sterb|todes|mortal)\w+/,
  ],
  ["m", /death rates (period|cohort)|(sterbe|sterblichkeits|mortalitats)ziffern?/],
  [
    "scale",
    /(mortality )?(improvements?|reduction factors?)( (scales?|factors?|rates?))?|projection (scales?|factors?)|scale [a-z]{1,2}\d?/,
  ],
  [
    "scale",
    /(mortality )?trends?( factors?)?$|\w*trend(funktion|faktor)\w*|(start|ziel|sterblichkeits)trend|\w*verbesserung\w*/,
  ],
  [
    "factors",
    /(mortality )?((selection|adjustment) )?factors|(selection|adjustment) factor|\w*faktoren|\w+faktor|^(sel )?fa[ck]tor$|^\w*(zu|ab)schlag$|^loading$/,
  ],
  [
    "p",
    /probsurv|survival (probabilit|rate)\w*|probabilit\w+ of surviv\w+|(ue?ber|er)lebens(wahrscheinlichkeit|rate)\w*/,
  ],
  [
    "l",
    /survivors|survivorship|survival function|numbers? (of lives )?(living|alive|surviving)|(ue?ber)?lebenden?|absterbeordnung/,
  ],
  [
    "other",
    /lifexp|pyliv|totpyliv|claim (costs?|terminations?)|hospitali[sz]ation|morbidity|(life )?expectancy|expectation of life|\w*lebenserwartung|durchlebte\w*|durchlebende\w*/,
  ],
  [
    "lapses",
    /lapses?|termination (voluntary|rates?)|voluntary terminations?|lapsation|persistency|surrenders?|withdrawals?|turnover|storno\w*|fluktuation\w*|kundigung\w*/,
  ],
  ["remarriage", /remarriages?|wieder(ver)?heirat\w*/],
  ["recovery", /recovery|recoveries|reactivation|reaktivierung\w*/],
  ["incidence", /incidence|inception|disablement|invalidisierung\w*|inzidenz\w*|invaliditatswahrscheinlichkeit\w*/],
  [
    "q",
    /probdeath|probabilit\w+ of (death|dying)|(death|mortality) probabilit\w+|(sterbe|sterbens|todes)wahrscheinlichkeit\w*/,
  ],
  ["counts", /deaths|exposures?|exposed to risk|person years|numbers? (of \w+|dying)|^population( size)?$/],
  ["counts", /gestorbenen?|(sterbe|todes)fae?lle|anzahl|^bevolkerung(sstand)?$/],
];
const PATTERNS: [ColumnContent, RegExp][] = PHRASES.map(([content, { source }]) => [
  content,
  new RegExp(`\\b(?:${source})\\b`, "g"),
]);

/** A lone "m" is männlich, so a symbol needs its x or y. */
const SYMBOLS: Record<string, ColumnContent> = {
  q: "q",
  m: "m",
  mu: "mu",
  p: "p",
  l: "l",
  d: "counts",
  i: "incidence",
  L: "other",
  e: "other",
  t: "other",
  a: "other",
};
const SYMBOL: RegExp = /(?<![a-zäöüß])n?(mu|[qmpl]|(?<!\d)[dieta])(?:[_{ ]*x|[_{]*y| ?[([] ?[xy])(?![a-zäöüß])/gi;

/** The rest of a clause after such a word only describes the table, as in "projected with Scale AA" or "ohne Storno". */
const ASIDE: RegExp =
  /(?<![a-zäöü])(with|without|incl|including|excl|excluding|projected|based|derived|using|from|before|after|no(?![. ]*\d)|not|plus|mit|ohne|inkl|einschließlich|aus|basierend|abgeleitet|nach|vor|nicht|keine?)(?![a-zäöü])[^:;)]*/gi;
const withoutAsides = (text: string): string => text.replace(/([a-z])([A-Z])/g, "$1 $2").replace(ASIDE, " ");
const SEX_OR_UNIT_AT_END: RegExp =
  /(?<=trends?|fa[ck]tor|schlag|loading)( (in|[mwfxy]|mae?nn\w*|frau\w*|weiblich|(fe)?males?|(wo)?men))+$/;
const MORTALITY: RegExp = /\b(mortality|life tables?|\w*sterblichkeit(en)?|\w*sterbetafeln?)\b/;

/** Symbols such as m(x), p_x or μ name a content. */
export function symbolsIn(text: string, isHead: boolean): ColumnContent[] {
  const spelt = text.replace(/[μµ]/g, "mu").replaceAll("ₓ", "x").trim();
  const lone = isHead ? /^(mu|q|[pl](?![ _-]*\d|-)|[de]$)(?![\p{L}.])/iu.exec(spelt)?.[1] : undefined;
  const found = [...spelt.matchAll(SYMBOL)].filter(
    ([all]) => (isHead && all === spelt) || !/^(my|ny|ex|ix)$/i.test(all),
  );
  const letters = found.length > 0 ? found.map(([, letter = ""]) => letter) : lone ? [lone] : [];
  // Lx are the years lived, unless the whole head is in capitals.
  return letters.flatMap(
    (letter) => SYMBOLS[letter === "L" && /[xy]/.test(spelt) ? letter : letter.toLowerCase()] ?? [],
  );
}

/** The content that a text names. A text that names several, as the title of a whole life table does, says nothing. */
export function contentIn(text: string, isHead: boolean): ColumnContent | undefined {
  const main = withoutAsides(text);
  let rest = wordsOf(main).join(" ").replace(SEX_OR_UNIT_AT_END, "");
  const named = new Set<ColumnContent>();
  for (const [content, pattern] of PATTERNS) {
    const shorter = rest.replace(pattern, "_");
    if (shorter !== rest) named.add(content);
    rest = shorter;
  }
  if (named.size > 1) named.delete("counts");
  const isDecrement = OTHER_DECREMENTS.some((each) => named.has(each));
  const symbols = symbolsIn(main, isHead).filter((symbol) => !(symbol === "q" && isDecrement));
  if (isHead && new Set(symbols).size === 1 && (named.size === 0 || symbols[0] !== "q")) return symbols[0];
  if (named.size === 0 || isHead) for (const symbol of symbols) named.add(symbol);
  const [content] = named;
  const isBesideMortality = MORTALITY.test(rest) && (isDecrement || content === "counts" || content === "other");
  return named.size === 1 && !isBesideMortality ? content : undefined;
}

/** These words hint at a content wherever they stand in a head, as in "Anfangstrend" or "Raucheranteil". */
const HINTS: [ColumnContent, RegExp][] = [
  ["scale", /trend|improv|verbesser/],
  ["factors", /fa[ck]tor|(zu|ab)schl(a|ae)g|loading|multipli/],
  ["lapses", /storno|lapse|kue?ndig|rue?ckkauf/],
  [
    "other",
    /anteil|(?<!sterbe|sterblichkeits)quote|share|proportion|fraction of|prevalence|pravalenz|gewicht(?!et)|weight(?!ed)|zins|interest|pra?e?mi(e|um)|beitrag|kosten/,
  ],
];
const RATE_WORDS: RegExp = /sterb|tafel|mortal|death|\btod/;

export function hintIn(head: string): ColumnContent | undefined {
  if (shareIn(head)) return undefined;
  // The last part of a compound says what it is: a "Trendtafel" is a table.
  const words = wordsOf(withoutAsides(head)).filter((word) => !/(tafeln?|sterblichkeit|bereinigt)$/.test(word));
  return HINTS.find(([, hint]) => hint.test(words.join(" ")))?.[0];
}

/** These words are usual over rates, and say nothing against them. */
const USUAL_WORD: RegExp =
  /^(\d+|.{1,2}|obs|values?|werte?|rat(e|es|en)|prob\w*|wahrscheinlichkeit\w*|tables?|dav|bas(e|is)|aggregat\w*|sele[ck]t\w*|ult\w*|dur\w*|dauer|years?|\w*jahre?|\w*jahrgang|born|cohort|kohorte|ord(er|nung)|first|second|erster?|zweiter?|bestand|total|(ins)?gesamt|sex|geschlecht|(non|nicht)?(smokers?|raucher)|per|pro|und|and|(per|pro)?(cent|zent|mille?))$/;

/** A head is unknown if it has a word that is no sex, no unit and nothing else that is usual over rates. */
export function isUnknownHead(head: string): boolean {
  const words = wordsOf(withoutAsides(head));
  const isKnown = (word: string): boolean => USUAL_WORD.test(word) || sexIn(word) !== undefined;
  return !RATE_WORDS.test(words.join(" ")) && !shareIn(head) && !words.every(isKnown);
}

/** By a "death rate" demographers mean m, and actuaries often mean q. */
export const saysDeathRate = (text: string): boolean =>
  /\b(death ?rates?|sterberaten?|(deaths|sterbefalle|gestorbene) (per|je|pro) \d+)\b/.test(
    wordsOf(withoutAsides(text)).join(" "),
  );

export const speaksOfMortality = (text: string): boolean =>
  MORTALITY.test(wordsOf(text).join(" ")) && (contentIn(text, false) ?? "q") === "q";
