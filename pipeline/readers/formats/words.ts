import { LIMITS } from "../../model/limits.js";
import type { Sex } from "../../model/manifest.js";

/** By how many places each unit moves the decimal point. */
export const UNIT_PLACES = {
  probability: 0,
  percent: 2,
  permille: 3,
  per10000: 4,
  per100000: 5,
  per1000000: 6,
} as const;
export type RateUnit = keyof typeof UNIT_PLACES;
export const UNITS: RateUnit[] = Object.keys(UNIT_PLACES) as RateUnit[];

/** Lower case without accents, so that "MÄNNER" and "Männer" are one word. */
export const fold = (text: string): string =>
  (/^[ -~]*$/.test(text) ? text : text.normalize("NFD").replace(/[\u0300-\u036f]/g, "")).toLowerCase();

export const wordsOf = (text: string): string[] => fold(text).match(/[a-zß]+|\d+/g) ?? [];

/** "65", "65,0", "65 Jahre", Eurostat's "Y65", and the open last group "110+". */
export function parseAge(cell: string): number | undefined {
  if (/^((unter|under|less than|weniger als) 1 (jahr|year)|< ?1|Y_LT1(:.*)?)$/i.test(cell)) return 0;
  const coded = /^Y(?:_GE)?(\d{1,3})(?::.*)?$/i.exec(cell)?.[1];
  if (coded) return parseAge(coded);
  // A sheet that is formatted as scientific throughout has its ages that way too.
  const [, digits, exponent] = /^(\d(?:[.,]\d+)?)e\+0?([012])$/i.exec(cell) ?? [];
  if (digits) return parseAge(String(Number(`${digits.replace(",", ".")}e${exponent}`)));
  const match =
    /^(?:ab )?(\d{1,3})(?:[.,]0{1,2})?(?: ?(?:jahre?n?|j\.|years?))?(?: ?\+| (?:und|u\.|and|oder|or) (?:älter|mehr|over|older|more))?(?: ?\*+\)?| \d\))?$/i.exec(
      cell,
    );
  return match && Number(match[1]) <= LIMITS.lastAge ? Number(match[1]) : undefined;
}

export const ABRIDGED: string =
  "this is an abridged table, in age groups. Only a table by single years of age can be read.";

/** "110+", "100 und älter", "ab 100". */
export const isOpenGroup = (age: string): boolean =>
  /^ab |^Y_GE|\+| (?:und|u\.|and|or|oder) /i.test(age) && !/\de/i.test(age);

const AGE_FILLERS = "x|y|in|jahren?|years?|vollendetes|erreichtes|attained|exact";
const AGE_HEADER = new RegExp(
  `^(?:(?:${AGE_FILLERS}) )*(?:alter|lebensalter|altersjahre?|ages?|x|y)(?: (?:${AGE_FILLERS}|\\d))*$`,
);

export const isAgeHeader = (cell: string): boolean => !/^\d/.test(cell) && AGE_HEADER.test(wordsOf(cell).join(" "));
export const isSexHeader = (cell: string): boolean => /^(sex|gender|geschlecht)$/.test(fold(cell));
export const isPeriodHeader = (cell: string): boolean =>
  /^((calendar[ _]?)?year|(kalender|berichts|beobachtungs)?jahr|(time[ _])?period|periode|zeit|zeitraum)$/.test(
    fold(cell),
  );
export const isPeriod = (cell: string): boolean => /^(1[6-9]|2[0-2])\d\d([/-]\d{2,4}|[+-])?$/.test(cell);
export const isTotal = (cell: string): boolean => /^(summe|sum|total|gesamt|insgesamt|mittelwert|mean)\b/i.test(cell);

const SEX_WORDS: [Sex, RegExp][] = [
  ["male", /^(males?|men|man|mann|mae?nner|mae?nnlich\w*|mae?nnl)$/],
  ["female", /^(females?|women|woman|frau|frauen|weiblich\w*|weibl)$/],
  ["unisex", /^unisex$/],
];
const SEX_LETTERS: Record<string, Sex> = { m: "male", f: "female", w: "female" };

/** The sex that a text names, if it names just one. */
export function sexIn(text: string): Sex | undefined {
  const words = wordsOf(text);
  const named = SEX_WORDS.filter(([, word]) => words.some((candidate) => word.test(candidate)));
  if (named.length === 1) return named[0]?.[0];
  const letter = /^(?:q ?[xy]? )?([mfw])$/.exec(words.join(" "))?.[1];
  return letter === undefined ? undefined : SEX_LETTERS[letter];
}

/** The sex that a lone letter may stand for, as in "Tafel F", and the words around it. */
export function sexInitialIn(header: string): { sex?: Sex; rest: string } {
  const words = wordsOf(header);
  const n = words.findLastIndex((word) => /^[mfw]$/.test(word));
  return { sex: SEX_LETTERS[words[n] ?? ""], rest: words.filter((_, k) => k !== n).join(" ") };
}

const SHARE: RegExp =
  /(?<![\d.,])[1-9]\d?([.,]\d+)? ?(%|percent|prozent) ?((fe)?males?|(wo)?men|m(ä|ae?)nn(er|lich)|frauen|weiblich)|\b(m(ä|ae?)nner|frauen)anteil/i;

/** The words that give a sex a share, as in "90 % Frauen" or "Männeranteil 0,4". */
export const shareIn = (text: string): string | undefined => SHARE.exec(text.normalize())?.[0];

/** By convention x is a man's age and y a woman's. A lone qx says nothing: tables of women use it too. */
export function sexLetterIn(header: string): Sex | undefined {
  const letter = /(?:^| )(?:q|i|qbar|p|l|mu|^m(?= ?.$)) ?([xy])(?: |$)/.exec(wordsOf(header).join(" "))?.[1];
  return letter === undefined ? undefined : letter === "x" ? "male" : "female";
}

const FINE_WORDS: [RegExp, number][] = [
  [/‱|\b(je|pro|per|auf) (zehntausend|ten thousand|10 ?k)\b/, 4],
  [/\b(je|pro|per|auf) (hunderttausend|(one )?hundred thousand|100 ?k)\b/, 5],
  [/\b(je|pro|per|auf) (1 |eine |one )?(million|mio)\b|\bppm\b/, 6],
];

/** The places of a unit such as "je 10.000" or "10^5 q", or 0. "Per 100,000 live births" is the radix of l, and no unit. */
function finePlacesIn(text: string): number {
  const words = fold(text).replaceAll("_", " ");
  const [, after, before] =
    /(?:\b(?:je|pro|per|mal|auf) ?|[*×·] ?|(?:^|[ (])x ?)1((?:[.,'’ ]?0){4,})(?![.,]?\d| ?(?:lebend ?|neu)?geboren| (?:live ?|new)?(?:births|born))|(?<![\d.,])1((?:[.,'’ ]?0){4,}) ?[*×·x]? ?q/.exec(
      words,
    ) ?? [];
  const zeros = (after ?? before)?.replace(/\D/g, "").length;
  const power = /10 ?(?:\^ ?[-−]?([4-9])|⁻?([⁴-⁹]))/.exec(words);
  if (power) return Number(power[1] ?? power[2]?.normalize("NFKC"));
  return zeros ?? FINE_WORDS.find(([pattern]) => pattern.test(words))?.[1] ?? 0;
}

const PERMILLE: RegExp =
  /‰|[o0]\/[o0]{2}|%[o0]\b|promille|per[ _-]?mill?e?\b|\bv\. ?t\.|\bvt\b|\b(?:je|pro|per|von|vom) (?:tausend|thousand)\b|10 ?(\^ ?-?3|³)/;
const PER_1000: RegExp =
  /(?:\b(?:je|pro|per|mal|auf) |[*×·] ?)1[., ]?000(?![., ]?\d)|(?<![\d.,])1[., ]?000 ?[*×·x]? ?q/;
const PERCENT: RegExp = /%|prozent|per[ _]?cent|\bv\. ?h\.|\bvh\b|\b(?:je|pro|per|auf) (?:100(?![., ]?\d)|hundert\b)/;

/** The unit that a text announces. After a number the sign belongs to that number, as in "Zuschlag 34 %". */
export function unitIn(text: string): RateUnit | undefined {
  const places = finePlacesIn(text);
  if (places > 0) return UNITS.find((unit) => UNIT_PLACES[unit] === places);
  const rest = fold(text).replace(/(?<![\w.,])\d{1,3}(?:[.,]\d+)? ?(?:%|‰|prozent|percent)/g, "");
  if (PERMILLE.test(rest) || PER_1000.test(rest)) return "permille";
  return PERCENT.test(rest) ? "percent" : undefined;
}

/** No option can express a unit such as "je 10.000.000". */
export const hasOddUnit = (text: string): boolean => finePlacesIn(text) > UNIT_PLACES.per1000000;

export const isFineUnit = (unit: RateUnit): boolean => UNIT_PLACES[unit] > UNIT_PLACES.permille;

/** The other functions of a life table, which stand beside q and are never meant by default. */
export const isOtherFunction = (header: string): boolean =>
  /^[madlpte] ?[xy]$|^[dlpe]$|\b(uberleben\w*|lebenserwartung|surviv\w*|expectancy)\b/.test(wordsOf(header).join(" "));
