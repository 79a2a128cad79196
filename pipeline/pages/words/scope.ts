// The sentences on what a verification did, and on what it did not do.

import { count, several } from "../../util/text.js";
import { countIn, severalIn, type Wording } from "../language.js";

const printedEn = (n: number): string => several(n, "printed value");
const printedDe = (n: number): string => severalIn("de", n, "veröffentlichter Wert", "veröffentlichte Werte");

export const SCOPE_WORDS = {
  andMore: {
    en: (ids: string, n: number) => `${ids} and ${n} more`,
    de: (ids: string, n: number) => `${ids} und ${n} weitere`,
  },
  ownPrinted: {
    en: (n: number) => `${printedEn(n)}, computed from the delivered files.`,
    de: (n: number) => `${printedDe(n)}, aus den gelieferten Dateien nachgerechnet.`,
  },
  parentsPrinted: {
    en: (n: number, ids: string[]) =>
      `${printedEn(n)} of the parent ${ids.join(" and the parent ")}, computed from the carried inputs.`,
    de: (n: number, ids: string[]) =>
      `${printedDe(n)} der Ausgangstafel ${ids.join(" und der Ausgangstafel ")}, aus den beiliegenden Eingabedaten nachgerechnet.`,
  },
  failedCheck: { en: "FAILED: ", de: "NICHT BESTANDEN: " },
  absentTables: {
    en: "their tables are not in this release",
    de: "ihre Tafeln sind nicht in diesem Release enthalten",
  },
  printedNotRun: {
    en: (n: number, reason: string) => `${printedEn(n)}: ${reason}.`,
    de: (n: number, reason: string) => `${printedDe(n)}: ${reason}.`,
  },
  notCounted: { en: "The values were not counted table by table.", de: "Die Werte wurden nicht je Tafel gezählt." },
  notRecomputed: {
    en: (n: number, ids: string) => `${count(n)} values of ${ids} were not recomputed.`,
    de: (n: number, ids: string) => `${countIn("de", n)} Werte wurden nicht nachgerechnet: ${ids}.`,
  },
  ranInPart: {
    en: (check: string, reason: string) => `“${check}” ran only in part: ${reason}.`,
    de: (check: string, reason: string) => `„${check}“ lief nur teilweise: ${reason}.`,
  },
  didNotRun: {
    en: (check: string, reason: string) => `“${check}” did not run: ${reason}.`,
    de: (check: string, reason: string) => `„${check}“ lief nicht: ${reason}.`,
  },
  usersFigures: {
    en: (ids: string) => `Whether your figures for ${ids} are the right ones: they are taken as given.`,
    de: (ids: string) => `Ob Ihre Zahlen für ${ids} die richtigen sind: Sie gelten als gegeben.`,
  },
  unprinted: {
    en: (ids: string) => `Printed values of ${ids}: there are none that this release can reproduce`,
    de: (ids: string) => `Veröffentlichte Werte für ${ids}: Es gibt keine, die dieses Release reproduzieren kann`,
  },
  parentSaysNothing: {
    en: ", and a parent's say nothing of what was changed on top",
    de: "; die der Ausgangstafel sagen nichts über die Änderungen daran",
  },
  mainframe: {
    en: "The mainframe files on z/OS or Db2: a build has neither.",
    de: "Die Host-Dateien unter z/OS oder Db2: Beides steht beim Erstellen nicht zur Verfügung.",
  },
  workbooks: {
    en: "The workbooks in Excel: a build reads them by its own means.",
    de: "Die Arbeitsmappen in Excel: tafelwerk liest sie mit eigenen Mitteln.",
  },
  suitability: {
    en: "Whether the tables suit your portfolio: that is the signer's judgement.",
    de: "Ob die Tafeln und ihre Sicherheitszuschläge für Ihren Bestand angemessen sind: Das beurteilt, wer unterschreibt.",
  },
} satisfies Record<string, Wording>;
