// The first page and the later sections show the prices of the standard contracts in the same columns.

import { type Language, numberIn, percentIn } from "../../../pages/language.js";
import { WORDS } from "../../../pages/words/all.js";
import type { MoneyChange } from "../types.js";
import { describeInterest } from "../words.js";

export const hasSplit = (changes: readonly MoneyChange[]): boolean => changes.some(({ split }) => split);

export function priceHeads(withSplit: boolean, language: Language): string[] {
  const words = WORDS.diff;
  return [...words.priceHeads[language], ...(withSplit ? words.splitHeads[language] : [])];
}

export function priceCells(change: MoneyChange, withSplit: boolean, language: Language): string[] {
  const { contract, interest, old, new: now, percent, split } = change;
  const amount = (figure: string): string => numberIn(language, figure.replace(/\B(?=(\d{3})+\.)/g, ","));
  const effects = [split?.table, split?.interest].map((effect) => (effect ? percentIn(language, effect.percent) : ""));
  return [
    WORDS.diff.contract[language](contract),
    interest ? describeInterest(interest, language).replaceAll(" %", "\u00a0%") : "",
    amount(old),
    amount(now),
    percentIn(language, percent),
    ...(withSplit ? effects : []),
  ];
}

export function priceTerms(withSplit: boolean, language: Language): string {
  const words = WORDS.diff;
  return withSplit ? `${words.terms[language]} ${words.splitTerms[language]}` : words.terms[language];
}
