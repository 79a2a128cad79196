// The words of the page of `diff`. Figures reach them already written for the language.

import { several } from "../../util/text.js";
import { severalIn, type Wording } from "../language.js";
import { PLOT_WORDS } from "./plots.js";

/** A standard contract has an English name in the data, whose parts are put into German one by one. */
const CONTRACT_PARTS: [RegExp, string][] = [
  [/^male/, "Mann"],
  [/^female/, "Frau"],
  [/^unisex/, "Unisex"],
  [/born /, "Jahrgang "],
  [/\bage (?=\d)/, "Alter "],
  [/from /, "Rente ab "],
  [/disabled at /, "berufsunfähig mit "],
  [/BU to /, "BU bis "],
  [/single premium/, "Einmalbeitrag"],
  [/annual premium/, "Jahresbeitrag"],
  [/net premium/, "Nettobeitrag"],
  [/reserve/, "Deckungsrückstellung"],
  [/by age shift/, "nach Grundtafel mit Altersverschiebung"],
];

const germanContract = (name: string): string =>
  CONTRACT_PARTS.reduce((text, [part, word]) => text.replace(part, word), name);

export const DIFF_WORDS = {
  title: {
    en: (old: string, now: string) => `Changes from ${old} to ${now}`,
    de: (old: string, now: string) => `Änderungen von ${old} zu ${now}`,
  },
  titleWithin: {
    en: (name: string) => `Changes within ${name}`,
    de: (name: string) => `Unterschiede innerhalb von ${name}`,
  },
  titleUnnamed: { en: "Changes between two releases", de: "Änderungen zwischen zwei Releases" },
  fingerprints: { en: "Fingerprints", de: "Fingerabdrücke" },
  release: {
    old: { en: "Old release", de: "Altes Release" },
    new: { en: "New release", de: "Neues Release" },
  },
  equal: { en: "No difference in content.", de: "Kein inhaltlicher Unterschied." },
  differs: { en: "The content differs.", de: "Der Inhalt weicht ab." },
  differsIn: {
    en: (n: number, all: number) => `The content differs, in ${n} of ${all} tables.`,
    de: (n: number, all: number) => `Der Inhalt weicht in ${n} von ${all} Tafeln ab.`,
  },
  hidden: {
    en: (n: number, most: string) => `${several(n, "change")} of at most ${most} ${n === 1 ? "is" : "are"} hidden.`,
    de: (n: number, most: string) =>
      `${severalIn("de", n, "Änderung", "Änderungen")} von höchstens ${most} ausgeblendet.`,
  },
  unchanged: { en: "Unchanged", de: "Unverändert" },
  moreWarnings: {
    en: (n: number, later: string) => `… and ${several(n, "more warning")}: see “${later}”.`,
    de: (n: number, later: string) =>
      `… und ${severalIn("de", n, "weitere Warnung", "weitere Warnungen")}: siehe „${later}“.`,
  },
  recompile: {
    en: "The record layout changed: recompile before loading",
    de: "Der Satzaufbau hat sich geändert: vor dem Laden neu kompilieren",
  },
  cost: { en: "What it costs", de: "Was die Änderung kostet" },
  whatChanged: { en: "What changed", de: "Was sich geändert hat" },
  why: { en: "Why", de: "Ursachen" },
  noCause: {
    en: "The config, the sources and the tool's version are the same.",
    de: "Konfiguration, Quellen und Programmversion sind gleich.",
  },
  beforeSigning: { en: "Before you sign", de: "Vor der Unterschrift" },
  limits: { en: "Limits of this comparison", de: "Grenzen dieses Vergleichs" },
  verifiesNeither: {
    en: "This page compares two releases, and verifies neither: run “verify --expect” with each fingerprint.",
    de: "Diese Seite vergleicht zwei Releases und prüft keines davon: Führen Sie „verify --expect“ mit jedem Fingerabdruck aus.",
  },
  nothingToApprove: {
    en: "Both sides have one fingerprint, so there is no new release to approve. This page verifies nothing.",
    de: "Beide Seiten haben denselben Fingerabdruck; es ist nichts freizugeben. Diese Seite ist keine Prüfung.",
  },
  netValues: {
    en: "The prices are net values of standard contracts, and not the effect on your portfolio.",
    de: "Die Beträge sind Nettowerte von Musterverträgen und nicht die Auswirkung auf Ihren Bestand.",
  },
  approval: {
    en: (old: string, now: string) => `I have read this page, and approve the change from ${old} to ${now}.`,
    de: (old: string, now: string) => `Ich habe diese Seite gelesen und gebe die Änderung von ${old} zu ${now} frei.`,
  },
  allCauses: { en: "All causes", de: "Alle Ursachen" },
  byTable: { en: "Table by table", de: "Die Tafeln im Einzelnen" },
  contract: { en: (name: string) => name, de: germanContract },
  priceHeads: {
    en: ["Contract", "Interest", "Old#", "New#", "Change#"],
    de: ["Mustervertrag", "Rechnungszins", "Alt#", "Neu#", "Änderung#"],
  },
  splitHeads: { en: ["By table#", "By interest#"], de: ["davon Tafel#", "davon Zins#"] },
  terms: {
    en: "Prices are for an annuity of 1,000 a year, each at its own side's interest.",
    de: "Die Beträge gelten für eine Jahresrente von 1.000, jeweils zum eigenen Rechnungszins.",
  },
  splitTerms: {
    en: "The table's effect is taken at the old interest.",
    de: "Der Tafeleffekt ist zum alten Rechnungszins gerechnet.",
  },
  largestOnly: {
    en: (later: string) => `These contracts move most; “${later}” has all.`,
    de: (later: string) => `Diese Verträge ändern sich am stärksten; alle stehen unter „${later}“.`,
  },
  kinds: {
    value: { en: "value", de: "Werte" },
    precision: { en: "precision", de: "Genauigkeit" },
    coverage: { en: "coverage", de: "Umfang" },
    layout: { en: "layout", de: "Satzaufbau" },
    interest: { en: "interest", de: "Rechnungszins" },
    added: { en: "added", de: "hinzugekommen" },
    removed: { en: "removed", de: "entfallen" },
  },
  causeKinds: {
    config: { en: "config", de: "Konfiguration" },
    source: { en: "source", de: "Quelle" },
    tool: { en: "tool", de: "Programm" },
    lineage: { en: "lineage", de: "Herleitung" },
    descriptor: { en: "descriptor", de: "Tafelbeschreibung" },
  },
  none: { en: "(none)", de: "(ohne)" },
  changed: { en: "changed", de: "geändert" },
  noSharedFigure: {
    en: "but in no figure that both releases use",
    de: "aber in keinem Wert, den beide Releases verwenden",
  },
  moreFigures: {
    en: (n: number) => `and ${several(n, "more figure")}`,
    de: (n: number) => `und ${severalIn("de", n, "weiterer Wert", "weitere Werte")}`,
  },
  allIn: { en: (option: string) => `${option} has all.`, de: (option: string) => `${option} nennt alle.` },
  figuresChangedBy: {
    en: (cause: string) => `Figures changed by ${cause}`,
    de: (cause: string) => `Geänderte Werte durch ${cause}`,
  },
  figureHeads: {
    en: ["Table", "Key", "Column", "Row", "Old#", "New#"],
    de: ["Tafel", "Schlüssel", "Spalte", "Zeile", "Alt#", "Neu#"],
  },
  row: { en: (name: string) => name, de: (name: string) => name.replace(/^age /, "Alter ") },
  at: { en: "at", de: "in" },
  largest: {
    absolute: { en: "Largest absolute change in the", de: "Größte absolute Änderung der" },
    relative: { en: "Largest relative change in the", de: "Größte relative Änderung der" },
  },
  parts: {
    rates: { en: "rates", de: "Wahrscheinlichkeiten" },
    parameters: { en: "trends, factors and shifts", de: "Trends, Faktoren und Altersverschiebungen" },
    commutation: { en: "commutation numbers", de: "Kommutationswerte" },
  },
  otherLayout: { en: "another record layout", de: "anderer Satzaufbau" },
  rates: {
    en: (n: number) => several(n, "rate"),
    de: (n: number) => severalIn("de", n, "Wahrscheinlichkeit", "Wahrscheinlichkeiten"),
  },
  parameters: {
    en: (n: number) => `${several(n, "value")} of trends, factors and shifts`,
    de: (n: number) => `${severalIn("de", n, "Wert", "Werte")} von Trends, Faktoren und Altersverschiebungen`,
  },
  commutation: {
    en: (n: number) => several(n, "commutation number"),
    de: (n: number) => severalIn("de", n, "Kommutationswert", "Kommutationswerte"),
  },
  rounded: {
    en: (n: number) => `${several(n, "cell")} moved by rounding`,
    de: (n: number) => `${severalIn("de", n, "Wert", "Werte")} durch Rundung verändert`,
  },
  files: { en: (n: number) => several(n, "file"), de: (n: number) => severalIn("de", n, "Datei", "Dateien") },
  rows: { en: (n: number) => several(n, "row"), de: (n: number) => severalIn("de", n, "Zeile", "Zeilen") },
  interest: { en: "interest", de: "Rechnungszins" },
  places: { en: "places", de: "Nachkommastellen" },
  cohorts: { en: "cohorts", de: "Jahrgänge" },
  columns: { en: "columns", de: "Spalten" },
  altered: { en: "altered", de: "verändert" },
  andMore: { en: (n: number) => `and ${n} more`, de: (n: number) => `und ${n} weitere` },
  map: {
    caption: {
      en: (sex: string) => `Largest change of a rate${sex ? `, ${sex}, by age and cohort` : ", by age"}`,
      de: (sex: string) =>
        `Größte Änderung einer Wahrscheinlichkeit${sex ? `, ${sex === "male" || sex === "female" ? PLOT_WORDS[sex].de : germanContract(sex)}, nach Alter und Jahrgang` : " nach Alter"}`,
    },
    age: { en: "age", de: "Alter" },
    born: { en: "year of birth", de: "Geburtsjahr" },
    file: { en: "file of rates", de: "Datei" },
    nearZero: { en: "near 0", de: "nahe 0" },
    blocks: { en: "white: no change; blocks of 5 years", de: "weiß: unverändert; Blöcke von 5 Jahren" },
  },
} satisfies Record<string, Wording | Record<string, Wording>>;
