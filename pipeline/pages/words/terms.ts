import type { Sex } from "../../model/manifest.js";
import type { StatusWord } from "../../model/status.js";
import type { CheckStatus, Erratum } from "../../model/verification.js";
import type { Language } from "../language.js";

type ReleaseTerm = StatusWord | Sex | CheckStatus | Erratum["kind"];

/** The values that a release's JSON files name in English. A new one fails to compile until it has its words. */
const TERMS: Record<ReleaseTerm, Record<Language, string>> = {
  published: { en: "published", de: "veröffentlicht" },
  derived: { en: "derived", de: "abgeleitet" },
  supplied: { en: "supplied", de: "beigestellt" },
  own: { en: "own", de: "eigen" },
  "stand-in": { en: "stand-in", de: "Ersatztafel" },
  male: { en: "male", de: "Männer" },
  female: { en: "female", de: "Frauen" },
  unisex: { en: "unisex", de: "unisex" },
  exact: { en: "exact", de: "exakt" },
  withinTolerance: { en: "within tolerance", de: "in Toleranz" },
  failed: { en: "failed", de: "abweichend" },
  notRun: { en: "not run", de: "nicht geprüft" },
  misprint: { en: "misprint", de: "Druckfehler" },
  adjustment: { en: "adjustment", de: "Anpassung" },
};

export const termIn = (language: Language, term: ReleaseTerm): string => TERMS[term][language];

const PARTS: Map<string, Record<Language, string>> = new Map([
  ...Object.entries(TERMS),
  ["year", { en: "year", de: "Jahr " }],
  ["row", { en: "row", de: "Zeile" }],
  ["rows", { en: "rows", de: "Zeilen" }],
  ["line", { en: "line", de: "Zeile" }],
  ["lines", { en: "lines", de: "Zeilen" }],
  ["and", { en: "and", de: "und" }],
]);

/** Translates the terms in a label such as "male year1" or "110 and 111 (female)". */
export const partsIn = (language: Language, label: string): string =>
  label.replace(/[a-z]+/g, (word) => PARTS.get(word)?.[language] ?? word);
