// The languages of the pages, and how each writes numbers and dates. The machine's locale plays no part.

import { count } from "../util/text.js";

export const LANGUAGES = ["en", "de"] as const;
export type Language = (typeof LANGUAGES)[number];

type InEachLanguage<T> = Record<Language, T>;

/** An entry of the table of words: a text, a list of texts, or a function that gives either. */
export type Wording =
  InEachLanguage<string> | InEachLanguage<string[]> | InEachLanguage<(...parts: never[]) => unknown>;

/** Respells a number that is written the English way, such as "20,744.65". No digit changes. */
export const numberIn = (language: Language, english: string): string =>
  language === "de" ? english.replace(/[.,]/g, (mark) => (mark === "." ? "," : ".")) : english;

export const countIn = (language: Language, n: number): string => numberIn(language, count(n));

export const severalIn = (language: Language, n: number, one: string, many: string): string =>
  `${countIn(language, n)} ${n === 1 ? one : many}`;

/** Where the comma is the decimal mark, semicolons part the numbers of a list. */
export const numbersIn = (language: Language, english: readonly string[]): string =>
  english.map((number) => numberIn(language, number)).join(language === "de" ? "; " : ", ");

export const percentIn = (language: Language, english: string): string => `${numberIn(language, english)}\u00a0%`;

/** Respells a date that is written as 2025-12-31. */
export const dateIn = (language: Language, iso: string): string =>
  language === "de" ? iso.replace(/^(\d{4})-(\d\d)-(\d\d)$/, "$3.$2.$1") : iso;
