// How the text of one field becomes a term of a contract.
import { type Fixed, fixed, whole } from "../actuarial/fixed.js";
import { interestName } from "../model/limits.js";
import { fold } from "../readers/formats/words.js";
import { InputError, quote, suggest } from "../util/errors.js";
import { cached } from "../util/lists.js";

export type Basis = "select" | "aggregate" | "age-shift";
export type ProductName = "annuity" | "survivor-annuity" | "term" | "endowment" | "pure-endowment";
export type FieldValue = string | number | boolean | undefined;

/** A refusal that names a field. The command line shows it as a flag, a contracts file as a column. */
export class FieldError extends InputError {}

export function refuseField(field: string, problem: string): never {
  throw new FieldError(field, problem);
}

/** The words of a cell, in lower case and without separators or accents. */
const bareWord = (text: string): string =>
  fold(text)
    .replace(/ß/g, "ss")
    .replace(/[ _.-]/g, "");

const FREQUENCIES: [RegExp, number][] = [
  [/^(jae?hrl(ich)?|yearly|annual(ly)?)$/, 1],
  [/^(halbjae?hrl(ich)?|halfyearly|semiannual(ly)?)$/, 2],
  [/^(vierteljae?hrl(ich)?|quartal(sweise)?|quarterly)$/, 4],
  [/^(monatl(ich)?|mtl|monthly)$/, 12],
];
export const frequencyNamed = (text: string): number | undefined =>
  FREQUENCIES.find(([word]) => word.test(bareWord(text)))?.[1];

interface NamedTerm {
  field: "paidUp" | "arrears" | "refund" | "basis";
  value: boolean | Basis;
}
/** The words that name both a term and its value. */
const TERM_WORDS: [RegExp, NamedTerm["field"], NamedTerm["value"]][] = [
  [/^((beitrags?|prae?mien)frei(gestellt|stellung)?|bfr|btrfrei|paidup)$/, "paidUp", true],
  [/^((beitrags|prae?mien)pflichtig|nichtbeitragsfrei|bpfl|premiumpaying)$/, "paidUp", false],
  [/^(nachschue?ssig|nachsch|(in)?arrears?|postnumerando)$/, "arrears", true],
  [/^(vorschue?ssig|vorsch|(in)?advance|prae?numerando)$/, "arrears", false],
  [/^(mit|with)?((beitrags)?rue?ckgewae?hr|refund)$/, "refund", true],
  [/^(ohne|without|no)((beitrags)?rue?ckgewae?hr|refund)$/, "refund", false],
  [/^aggregate?(tafel|table)?$/, "basis", "aggregate"],
  [/^sele[ck]t(ions?)?(tafel|table)?$/, "basis", "select"],
  [/^(ageshift|altersverschiebung|grundtafel)$/, "basis", "age-shift"],
];
export function termNamed(text: string): NamedTerm | undefined {
  const word = bareWord(text);
  const found = TERM_WORDS.find(([pattern]) => pattern.test(word));
  return found && { field: found[1], value: found[2] };
}

const BASES: Basis[] = ["select", "aggregate", "age-shift"];
/** The words for each product, in lower case, without separators and without "insurance" or "Versicherung". */
const PRODUCT_WORDS: Record<ProductName, string[]> = {
  annuity: ["annuity", "rente", "renten", "leibrente", "altersrente", "lifeannuity"],
  "survivor-annuity": [
    "survivorannuity",
    "survivorsannuity",
    "reversionaryannuity",
    "hinterbliebenenrente",
    "hinterbliebenenanwartschaft",
    "uberlebensrente",
    "ueberlebensrente",
  ],
  term: ["term", "termlife", "risiko", "risikoleben"],
  endowment: ["endowment", "gemischt", "gemischte", "kapitalleben"],
  "pure-endowment": ["pureendowment", "erlebensfall"],
};
export const PRODUCT_NAMES = Object.keys(PRODUCT_WORDS) as ProductName[];

/** The other products pay a sum. */
export const paysAnnuity = (product: ProductName): boolean => product === "annuity" || product === "survivor-annuity";

export const textOf = (cell: FieldValue): string | undefined =>
  cell === undefined || cell === null ? undefined : String(cell).trim() || undefined;

export const needed = (cell: FieldValue, field: string): string =>
  textOf(cell) ?? refuseField(field, "this is needed. Give it.");

/** The number in a cell of nothing but a few digits, or else NaN. This is far quicker than a pattern. */
function plainNumberIn(cell: FieldValue): number {
  if (typeof cell !== "string" || cell === "") return typeof cell === "number" ? cell : Number.NaN;
  let number = 0;
  for (let n = 0; n < cell.length; n++) {
    const digit = cell.charCodeAt(n) - 48;
    if (digit < 0 || digit > 9 || n > 3) return Number.NaN;
    number = 10 * number + digit;
  }
  return number;
}

export function wholeOf(
  cell: FieldValue,
  field: string,
  lowest: number = 0,
  highest: number = 150,
): number | undefined {
  const plain = plainNumberIn(cell);
  if (Number.isInteger(plain) && plain > lowest && plain <= highest) return plain;
  const text = textOf(cell);
  if (text === undefined) return undefined;
  const number = /^\d+(?:[.,]00?)?$/.test(text) ? Number.parseInt(text, 10) : -1;
  if (number >= lowest && number <= highest) return number;
  return refuseField(field, `${quote(text)} is not a whole number from ${lowest} to ${highest}. Correct it.`);
}

/** The year in a cell that holds only a year. Programs that hold it as a decimal write 1970.0. */
export function yearIn(cell: FieldValue): number | undefined {
  const plain = plainNumberIn(cell);
  if (Number.isInteger(plain) && plain >= 1000 && plain <= 9999) return plain;
  const text = textOf(cell) ?? "";
  return /^\d{4}(?:[.,]00?)?$/.test(text) ? Number.parseInt(text, 10) : undefined;
}

export function amountOf(cell: FieldValue, field: string): Fixed | undefined {
  const text = textOf(cell);
  if (text === undefined) return undefined;
  if (typeof cell === "string" && /^[1-9]\d{0,2}\.\d{3}$/.test(text)) {
    refuseField(field, `${quote(text)} may mean thousands. Write it as ${text.replace(".", "")} or as ${text}0.`);
  }
  if (/^\d{1,15}(?:\.\d{1,20})?$/.test(text)) return fixed(text);
  return refuseField(field, `${quote(text)} is not an amount of 0 or more. Write it as 1234.56.`);
}

export function shareOf(cell: FieldValue, field: string): Fixed | undefined {
  const share = amountOf(cell, field);
  return share !== undefined && share > whole(1)
    ? refuseField(field, "a share lies between 0 and 1. Write 70 % as 0.7.")
    : share;
}

/** Runs `work`, and names the field in any refusal that it throws. */
export function about<T>(field: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new FieldError(field, error.problem) : error;
  }
}

/** `others` are further words that the caller takes, for the message. */
export function basisOf(cell: FieldValue, field: string = "basis", others: string[] = []): Basis | undefined {
  const text = textOf(cell);
  if (text === undefined) return undefined;
  const basis = BASES.find((name) => name === text) ?? BASES.find((name) => name === termNamed(text)?.value);
  if (basis) return basis;
  throw new FieldError(field, `${quote(text)} is unknown. ${suggest(text, [...BASES, ...others])}`);
}

export function productNamed(text: string): ProductName | undefined {
  const word = fold(text).replace(/[ _-]|insurance$|versicherung$/g, "");
  return PRODUCT_NAMES.find((name) => PRODUCT_WORDS[name].includes(word));
}

export function productOf(cell: FieldValue, field: string): ProductName {
  const text = textOf(cell);
  if (text === undefined) return "annuity";
  return productNamed(text) ?? refuseField(field, `${quote(text)} is unknown. ${suggest(text, PRODUCT_NAMES)}`);
}

/** Reads a number in percent, up to `highest`, as a fraction. 0 is the same as none. */
export function percentUpTo(highest: number): (cell: FieldValue, field: string) => Fixed | undefined {
  const known = new Map<string, Fixed>();
  const parsed = (text: string, field: string): Fixed => {
    // A workbook's number with three places ends in "e0", which tells it from thousands.
    const [, number, unit] = /^(\d{1,3}(?:[.,]\d{1,20})?)(?:e0)?\s?([%‰]?)$/.exec(text) ?? [];
    const fraction = number === undefined ? undefined : fixed(number.replace(",", ".")) / (unit === "‰" ? 1000n : 100n);
    if (fraction !== undefined && fraction * 100n <= whole(highest)) return fraction;
    return refuseField(field, `${quote(text)} is not a percentage from 0 to ${highest}. Write 2.5 % or 25 ‰ as 2.5.`);
  };
  return (cell, field) => {
    const text = textOf(cell);
    return (text && cached(known, text, () => parsed(text, field), 1000)) || undefined;
  };
}

export function yesOrNo(cell: FieldValue, field: string): boolean {
  const text = textOf(cell);
  if (text === undefined) return false;
  if (/^(true|yes|y|ja|j|wahr|x|1)$/i.test(text)) return true;
  if (/^(false|no|n|nein|falsch|0)$/i.test(text)) return false;
  const term = termNamed(text);
  if (term?.field === field) return term.value === true;
  return refuseField(field, `${quote(text)} is neither yes nor no. Correct it.`);
}

export const wholeFrom =
  (lowest: number, highest: number) =>
  (cell: FieldValue, field: string): number | undefined =>
    wholeOf(cell, field, lowest, highest);

export const interestOf = (cell: FieldValue, field: string): string =>
  about(field, () => interestName(needed(cell, field), ""));

/** A rate above 0 and below 0.1, without a percent sign, is more likely a fraction than a percentage. */
export function looksLikeFraction(rate: FieldValue): boolean {
  const percent = Number(rate);
  return percent > 0 && percent < 0.1;
}

const knownFrequencies: Map<FieldValue, number> = new Map();
export const frequencyOf = (cell: FieldValue, field: string): number =>
  cached(knownFrequencies, cell, () => wholeOf(frequencyNamed(textOf(cell) ?? "") ?? cell, field, 1, 365) ?? 1, 100);
