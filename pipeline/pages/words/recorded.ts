// Sentences that a release records in English, in the manifest or the verification, and that its report shows.
// Only the report translates these sentences, so that no data file depends on the report's language.

import { at } from "../../util/lists.js";
import { dateIn, type Language, numberIn } from "../language.js";
import { SAID_OF_FILES } from "./of-files.js";
import { partsIn } from "./terms.js";

/** The gaps of a sentence are those of `GAPS`, and stand in the same order in every language. */
type Recorded = Record<Language, string>;

const PLACES: Recorded[] = [
  { en: "Table {id}", de: "Tabelle {id}" },
  { en: "Section {id}", de: "Abschnitt {id}" },
  { en: "Anhang {id} {id}, Table {id}", de: "Anhang {id} {id}, Tabelle {id}" },
  { en: "Anhang {id} {id} and {id}", de: "Anhang {id} {id} und {id}" },
  { en: "Anhang {id} {id} to {id}", de: "Anhang {id} {id} bis {id}" },
  { en: "Life table", de: "Sterbetafel" },
  { en: "the life table", de: "Sterbetafel" },
  { en: "Commutation at {number} %", de: "Kommutationswerte zu {number} %" },
  { en: "Commutation at {number} % to {number} %", de: "Kommutationswerte zu {number} % bis {number} %" },
  { en: "Tables 1a, 1b, 6, 8, 10, 12 and 21a to 22b", de: "Tabellen 1a, 1b, 6, 8, 10, 12 und 21a bis 22b" },
  {
    en: "Tables 2, 4 and 5; the trend is that of DAV 2004 R-B20",
    de: "Tabellen 2, 4 und 5; Trend der DAV 2004 R-B20",
  },
  { en: "Table 3; the trend is the 2nd order of DAV 2004 R", de: "Tabelle 3; Trend 2. Ordnung der DAV 2004 R" },
];

const NOTES: Recorded[] = [
  {
    en: "The printed rates end at age 100. Those above are extrapolated.",
    de: "Die veröffentlichten Sterbewahrscheinlichkeiten enden im Alter 100. Darüber sind sie extrapoliert.",
  },
  {
    en: "The Bestand base is derived from the 2nd order and lies within {number} of the official one: {id} {id}.",
    de: "Die Basistafel Bestand ist aus der 2. Ordnung abgeleitet und weicht um höchstens {number} von der offiziellen ab: {id} {id}.",
  },
  {
    en: "The publication leaves the start of the damping open. It stays on the calendar of DAV 2004 R, 2004 to 2009.",
    de: "Die Veröffentlichung lässt den Beginn der Trenddämpfung offen. Es bleibt beim Zeitraum der DAV 2004 R, 2004 bis 2009.",
  },
  { en: "The actives' mortality is {id}.", de: "Die Aktivensterblichkeit ist {id}." },
  {
    en: "The actives' mortality is {id}. The publication uses DAV 1994 T: {id} {id}.",
    de: "Die Aktivensterblichkeit ist {id}. Die Veröffentlichung verwendet die DAV 1994 T: {id} {id}.",
  },
  {
    en: "The values for actives rest on the Destatis mortality, in place of DAV 1994 T.",
    de: "Die Werte für Aktive beruhen auf der Destatis-Sterbetafel anstelle der DAV 1994 T.",
  },
  {
    en: "The values for actives rest on the mortality {id}, in place of DAV 1994 T.",
    de: "Die Werte für Aktive beruhen auf der Sterbetafel {id} anstelle der DAV 1994 T.",
  },
  {
    en: 'The rates after "{id}" are capped at 1 at age {ages}. No later age is delivered.',
    de: "Nach dem Schritt „{id}“ sind die Wahrscheinlichkeiten im Alter {ages} auf 1 begrenzt. Höhere Alter werden nicht geliefert.",
  },
  {
    en: "With {id} decimals some printed values move by one unit, and the checks allow that. {id} or more reproduce them all.",
    de: "Bei {id} Nachkommastellen weichen einige veröffentlichte Werte um eine Einheit ab; die Prüfungen lassen das zu. Ab {id} Stellen werden alle reproduziert.",
  },
];

const CAUSES_OF_TOLERANCE: Recorded[] = [
  { en: "{text}; one unit because {text}", de: "{text}; eine weitere Einheit: {text}" },
  { en: "the rates are rounded to {id} places", de: "die Wahrscheinlichkeiten sind auf {id} Stellen gerundet" },
  { en: "the trend of DAV 1994 R is rounded", de: "der Trend der DAV 1994 R ist gerundet" },
  { en: "the printed rates are rounded", de: "die veröffentlichten Wahrscheinlichkeiten sind gerundet" },
  {
    en: "the old premium is solved from the rounded reserve at duration 0",
    de: "der alte Beitrag ist aus der gerundeten Deckungsrückstellung zu Vertragsbeginn bestimmt",
  },
  {
    en: "the printed values were computed on a base rounded to 5 places",
    de: "die veröffentlichten Werte beruhen auf einer auf 5 Stellen gerundeten Basistafel",
  },
  { en: "q is printed rounded", de: "q ist gerundet abgedruckt" },
  {
    en: "q is printed rounded, and the tail is not printed",
    de: "q ist gerundet abgedruckt, und die höchsten Alter fehlen",
  },
  { en: "the tail above age 100 is not printed", de: "die Alter über 100 sind nicht abgedruckt" },
];

const REASONS_NOT_RUN: Recorded[] = [
  { en: "{id} is not in this release", de: "{id} ist nicht in diesem Release enthalten" },
  { en: "table {id} is not in this release", de: "{id} ist nicht in diesem Release enthalten" },
  {
    en: "it needs {id}, which the publication does not print: {id} {id}",
    de: "dazu fehlt {id}, in der Veröffentlichung nicht abgedruckt: {id} {id}",
  },
  { en: "{id} is built only for the cohorts {id}", de: "{id} ist nur für die Jahrgänge {id} erstellt" },
  { en: "{id} is not commuted at {number} %", de: "{id} hat keine Kommutationswerte zum Rechnungszins {number} %" },
  { en: "end age {id} is not built", de: "das Endalter {id} ist nicht erstellt" },
  { en: "{id} has no age-shift set", de: "{id} hat keine Grundtafel mit Altersverschiebung" },
  {
    en: "{id} has age shifts only for the cohorts {id}, not for {id}",
    de: "{id} hat Altersverschiebungen nur für die Jahrgänge {id}, nicht für {id}",
  },
  {
    en: "the build did not run the COBOL self-tests, nor does verify: submit their jobs where the programs run",
    de: "weder „build“ noch „verify“ führt die COBOL-Selbsttests aus; starten Sie deren Jobs auf dem Zielsystem",
  },
  {
    en: "{id} reads {text} in a way that this check does not follow",
    de: "{id} liest {text} auf eine Weise, die diese Prüfung nicht nachvollzieht",
  },
];

/** For each kind of gap: what may stand in it, and how that is written in a language. */
const GAPS: Record<string, [pattern: string, write: (language: Language, part: string) => string]> = {
  "{id}": ["\\S+", (_, part) => part],
  "{number}": ["-?[\\d.]+", numberIn],
  "{count}": ["[\\d,]+", numberIn],
  "{rows}": ["[\\d,]+ (?:row|line)s?", (language, part) => partsIn(language, numberIn(language, part))],
  "{lines}": ["\\(lines? [^)]*\\)", partsIn],
  "{date}": ["[\\d-]+", dateIn],
  "{text}": [".+", recordedIn],
  "{ages}": [".+", partsIn],
};
const GAP: RegExp = /\{\w+\}/g;

function patternOf(english: string): RegExp {
  const literal = english.replace(/[.()]/g, "\\$&");
  return new RegExp(`^${literal.replace(GAP, (gap) => `(${GAPS[gap]?.[0]})`)}$`);
}

export const RECORDED: Recorded[] = [...PLACES, ...NOTES, ...CAUSES_OF_TOLERANCE, ...REASONS_NOT_RUN, ...SAID_OF_FILES];
const SENTENCES: [RegExp, Recorded][] = RECORDED.map((sentence) => [patternOf(sentence.en), sentence]);

/** A text that is none of these sentences, such as a user's own note, stays as it is. */
export function recordedIn(language: Language, english: string): string {
  if (language === "en") return english;
  for (const [pattern, sentence] of SENTENCES) {
    const parts = pattern.exec(english);
    let n = 0;
    if (parts) return sentence[language].replace(GAP, (gap) => GAPS[gap]?.[1](language, at(parts, ++n)) ?? gap);
  }
  return english;
}
