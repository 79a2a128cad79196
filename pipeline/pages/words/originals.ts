// The words of the section that sets a user's files beside what was taken from them.

import type { RateUnit } from "../../readers/formats/words.js";
import type { Language, Wording } from "../language.js";

export const UNIT_WORDS: Record<Exclude<RateUnit, "probability">, Record<Language, string>> = {
  percent: { en: "in percent", de: "in Prozent" },
  permille: { en: "in permille", de: "in Promille" },
  per10000: { en: "per 10,000", de: "je 10.000" },
  per100000: { en: "per 100,000", de: "je 100.000" },
  per1000000: { en: "per 1,000,000", de: "je 1.000.000" },
};

export const ORIGINALS_WORDS = {
  title: { en: "Your files, and what was taken from them", de: "Ihre Dateien, und was daraus übernommen wurde" },
  explanation: {
    en: "On the left are the heads and the first and last rows as they stand in your file. On the right is what was taken, before any factor or conversion. Only you can say whether these are the columns that you meant.",
    de: "Links stehen die Überschriften sowie die ersten und letzten Zeilen so, wie sie in Ihrer Datei stehen. Rechts steht, was übernommen wurde, vor jedem Faktor und jeder Umrechnung. Ob dies die gemeinten Spalten sind, können nur Sie beurteilen.",
  },
  heads: {
    en: () => ["Heads in the file", "Row#", "Cell#", "Taken as", "For#", "Figure#"],
    de: () => ["Überschriften in der Datei", "Zeile#", "Zelle#", "Übernommen als", "Für#", "Wert#"],
  },
  outerYears: {
    en: (n: number) => `The first and the last of ${n} years.`,
    de: (n: number) => `Das erste und das letzte von ${n} Jahren.`,
  },
  open: { en: "open", de: "offen" },
  to: { en: " to ", de: " bis " },
  sheet: { en: (name: string) => `sheet “${name}”`, de: (name: string) => `Blatt „${name}“` },
  noHead: { en: "no head", de: "ohne Überschrift" },
  converted: {
    en: (quantity: string) => `${quantity}, to be converted to q`,
    de: (quantity: string) => `${quantity}, in q umzurechnen`,
  },
} satisfies Record<string, Wording>;
