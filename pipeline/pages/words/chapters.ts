// The words of the chapters that follow the page to sign.

import { type Deviation, describeDeviations } from "../../model/manifest.js";
import { numberIn, severalIn, type Wording } from "../language.js";
import { termIn } from "./terms.js";

const PREMIUMS: Record<string, string> = { single: "Einmalbeitrag", annual: "Jahresbeitrag" };

const atMost = ({ percent, premium, sex, cohort, age }: Deviation): string =>
  `um höchstens ${numberIn("de", percent)} % (${PREMIUMS[premium]}, ${termIn("de", sex)}, Jahrgang ${cohort}, Alter ${age})`;

export const CHAPTER_WORDS = {
  input: { en: "input", de: "Eingabe" },
  inPart: { en: "in part", de: "teilweise" },
  ofTheParent: { en: (id: string) => ` (of the parent ${id})`, de: (id: string) => ` (der Ausgangstafel ${id})` },
  unit: {
    en: "A unit is one in the last printed place. Every other value must round to the printed one.",
    de: "Eine Einheit ist eine Eins in der letzten gedruckten Stelle. Alle übrigen Werte müssen gerundet den gedruckten ergeben.",
  },
  partOf: { en: (n: string, all: string) => `${n} of ${all}`, de: (n: string, all: string) => `${n} von ${all}` },
  thisRelease: { en: "This release", de: "Dieses Release" },
  inThisRelease: { en: "In this release", de: "In diesem Release" },
  inAnyRelease: {
    en: "In any release: these tables, or columns of them",
    de: "In jedem Release: diese Tabellen oder einzelne ihrer Spalten",
  },
  printedTable: { en: "Table", de: "Tabelle" },
  printedTables: { en: "Tables", de: "Tabellen" },
  valuesHead: { en: "Values#", de: "Werte#" },
  fileCount: {
    en: (n: number) => severalIn("en", n, "file", "files"),
    de: (n: number) => severalIn("de", n, "Datei", "Dateien"),
  },
  printIsStandard: {
    en: "The printed rates are the standard, and are delivered as printed.",
    de: "Maßgeblich sind die veröffentlichten Wahrscheinlichkeiten. Sie werden wie gedruckt geliefert.",
  },
  deviations: {
    en: (overstatement: Deviation, understatement: Deviation) => describeDeviations({ overstatement, understatement }),
    de: (overstatement: Deviation, understatement: Deviation) =>
      `Gegenüber der Generationentafel überschätzt die Grundtafel mit Altersverschiebung die Beiträge ${atMost(overstatement)} und unterschätzt sie ${atMost(understatement)}.`,
  },
  files: { en: "Files", de: "Dateien" },
  trace: {
    en: "To trace the first figure, run this in the folder of the release:",
    de: "Die Herleitung der ersten Kennzahl zeigt dieser Befehl, im Ordner des Release ausgeführt:",
  },
  from: { en: (id: string) => `from ${id}`, de: (id: string) => `aus ${id}` },
  actives: { en: (id: string) => `actives: ${id}`, de: (id: string) => `Aktive: ${id}` },
} satisfies Record<string, Wording>;

export const FIGURE_WORDS = {
  q: { en: "q", de: "q" },
  qA: { en: "q in deferment", de: "q in der Aufschubzeit" },
  qR: { en: "q in payment", de: "q im Rentenbezug" },
  annuity: { en: "ä", de: "ä" },
  selectAnnuity: { en: "ä with selection", de: "ä mit Selektion" },
  incidence: { en: "Incidence", de: "Invalidisierungswahrscheinlichkeit" },
  disabledMortality: { en: "Mortality in the first year of disability", de: "Invalidensterblichkeit im ersten Jahr" },
  reactivation: { en: "Reactivation in the first year of disability", de: "Reaktivierung im ersten Jahr" },
  disabledAnnuity: { en: "ä of the disabled", de: "Barwert der Invalidenrente" },
  netPremium: { en: "Net premium", de: "Nettobeitrag" },
} satisfies Record<string, Wording>;
