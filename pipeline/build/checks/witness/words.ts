// The check reads words and numbers without the build's readers. It ignores any text that it does not know.
import { Decimal } from "decimal.js";

const lower = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

const termsOf = (text: string): string[] => lower(text).match(/[a-zß]+|\d+/g) ?? [];

/** Keeps only the letters and digits, so that two spellings of one text compare equal. */
export const gistOf = (text: string): string => termsOf(text).join("");

export function mentions(texts: readonly string[], wanted: string): boolean {
  const terms = new Set(texts.flatMap(termsOf));
  return termsOf(wanted).every((term) => terms.has(term));
}

const only = <T>(found: readonly T[]): T | undefined => (new Set(found).size === 1 ? found[0] : undefined);

/** A share, as in "90 % Frauen", names no sex. */
export function sexNamedBy(text: string): string | undefined {
  if (/\d ?(%|pro|per)|anteil|unisex/i.test(text)) return undefined;
  const terms = termsOf(text);
  const letter = /^(?:q ?[xy]? )?([mfw])$/.exec(terms.join(" "))?.[1];
  if (letter) return letter === "m" ? "male" : "female";
  return only(
    terms.flatMap((term) => {
      if (/^(males?|m[ae]n|mann|mae?nner|mae?nnl(ich.*)?)$/.test(term)) return "male";
      return /^(females?|wom[ae]n|frau(en)?|weibl(ich.*)?)$/.test(term) ? "female" : [];
    }),
  );
}

/** The letter in "qy" or "Tafel F" tells the sex only beside a head with the other letter. */
export function sexHintedBy(text: string): string | undefined {
  const letter = /(?:^| )(?:(?:[qiplm]|mu|qbar) ?([xy])|([mfw]))(?= |$)/g;
  const letters = [...termsOf(text).join(" ").matchAll(letter)].map(([, age, initial]) => age ?? initial);
  return only(letters.map((each) => (each === "x" || each === "m" ? "male" : "female")));
}

export const PLACES_OF_UNIT: Record<string, number> = {
  probability: 0,
  percent: 2,
  permille: 3,
  per10000: 4,
  per100000: 5,
  per1000000: 6,
};

/** Tells by how many places the unit in a head moves the decimal point. The sign in "34 %" is no unit. */
export function placesNamedBy(text: string): number | undefined {
  const rest = lower(text).replace(/\d ?(%|‰|prozent|percent)/g, "");
  const powers = rest.matchAll(/\b(?:je|pro|per) 1((?:[., ']?0){2,})(?![.,]?\d|.*(?:geboren|birth|born))/g);
  return only([
    ...[...powers].map(([, zeros = ""]) => zeros.replace(/\D/g, "").length),
    ...(/‰|%[o0]\b|promille|per ?mille/.test(rest) ? [3] : []),
    ...(/%(?![o0]\b)|prozent|per ?cent/.test(rest) ? [2] : []),
  ]);
}

export function ageNamedBy(text: string): number | undefined {
  if (/^(<|y_lt|unter|under|less than|weniger als) ?1\b/i.test(text)) return 0;
  if (/^[\d.,]+e\+\d+$/i.test(text)) return Number(text.replace(",", "."));
  const digits =
    /^(?:ab |y|y_ge)?(\d{1,3})(?:[.,]0{1,2})?(?:$|[+*:]| ?(?:j|year)| (?:[+*]|\d\)|und|u\.|and|oder|or))/i.exec(
      text,
    )?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Finds the first and the last year in a text such as "2023", "X2023" or "2022/24". */
export function yearsNamedBy(text: string): [number, number] | undefined {
  const plain = text.replace(/^([12])[., ](?=\d{3}([.,]0+)?$)/, "$1");
  const [, first, last] = /(?<![\d.,])((?:1[6-9]|2[0-2])\d\d)(?:[/-](\d{4}|\d\d))?(?!\d)/.exec(plain) ?? [];
  if (!first) return undefined;
  const from = Number(first);
  return [from, last ? from + ((Number(last.slice(-2)) - (from % 100) + 100) % 100) : from];
}

/** Reads a cell's number. A % or ‰ in the cell overrides `places`, and `decimal` settles what "1.234" means. */
export function figureIn(text: string, places: number = 0, decimal?: unknown): Decimal | undefined {
  const plain = text.replace(/[‐-―−]/g, "-").replace(/[ ']|^±|^\+\/-|(jahre?|years?)$/gi, "");
  const [, sign, digits, exponent = "0", unit] = /^([+-]?)([.,]?\d[\d.,]*)(?:e([+-]?\d+))?([%‰]?)$/i.exec(plain) ?? [];
  if (!digits) return undefined;
  const mark = /[.,](?=\d*$)/.exec(digits)?.[0];
  const isOtherMark = decimal !== undefined && mark !== (decimal === "comma" ? "," : ".");
  const [whole = "", fraction = ""] =
    !mark || isOtherMark || digits.split(mark).length > 2 ? [digits] : digits.split(mark);
  const shift = Number(exponent) - (unit ? (unit === "%" ? 2 : 3) : places);
  return new Decimal(`${sign}0${whole.replace(/\D/g, "")}.${fraction}0e${shift}`);
}
