// The words of the page to sign: what was chosen, and what stands around its list of tables.

import type { Wording } from "../language.js";

export const CHOICE_WORDS = {
  chosen: { en: "Adjustments", de: "Anpassungen" },
  allChoices: { en: "All adjustments", de: "Alle Anpassungen" },
  noChoice: {
    en: "no factor, margin, trend loading, damping or unisex mix beyond what the source files hold",
    de: "keine Faktoren, Zu- oder Abschläge, Trenddämpfung oder Unisex-Mischung über die Quelldateien hinaus",
  },
  howChoicesAct: {
    en: "Each table has its own adjustments, and those that it keeps of the tables that it is built on. Factors and margins multiply the base, or a BU table's incidence. Trend loadings add to the yearly improvement.",
    de: "Je Tafel stehen hier ihre eigenen Anpassungen und die aus ihren Ausgangstafeln übernommenen. Faktoren sowie Sicherheitszu- und -abschläge wirken multiplikativ auf die Basistafel, bei BU auf die Invalidisierung. Trendzuschläge erhöhen die jährliche Sterblichkeitsverbesserung.",
  },
  factor: { en: "factor", de: "Faktor" },
  male: { en: "male", de: "Männer" },
  female: { en: "female", de: "Frauen" },
  unisex: { en: "unisex", de: "unisex" },
  otherwise: { en: "otherwise", de: "sonst" },
  atAges: { en: "at ages", de: "im Alter" },
  factorsIn: { en: "factors by age from", de: "altersabhängige Faktoren aus" },
  up: { en: "upward margin", de: "Sicherheitszuschlag" },
  down: { en: "downward margin", de: "Sicherheitsabschlag" },
  confidence: { en: "for fluctuation at a confidence of", de: "für das Schwankungsrisiko zum Sicherheitsniveau" },
  portfolio: { en: "on the portfolio", de: "am Modellbestand" },
  count: { en: "by lives", de: "nach Personen" },
  amount: { en: "by amounts", de: "nach Beträgen" },
  studyYears: { en: "for an average year; years observed:", de: "für ein mittleres Jahr; Beobachtungsjahre:" },
  error: { en: "and for error of", de: "und für das Irrtumsrisiko von" },
  trendLoading: { en: "trend loading", de: "Trendzuschlag" },
  damping: { en: "damping", de: "Dämpfung" },
  countedFrom: { en: "from", de: "ab" },
  undamped: { en: "undamped", de: "ungedämpft" },
  weight: { en: "undamped weight", de: "ungedämpfter Anteil" },
  maleShare: { en: "unisex with a men's share of", de: "Unisex mit einem Männeranteil von" },
  upToAge: { en: "up to age", de: "bis Alter" },
  thenSurvivors: { en: "then following the survivors", de: "danach gemäß den Überlebenden" },
  to: { en: "to", de: "bis" },
  inStepsOf: { en: "in steps of", de: "in Schritten von" },
  total: { en: "Total of", de: "Insgesamt" },
  tables: {
    en: (n: number): string => (n === 1 ? "table" : "tables"),
    de: (n: number): string => (n === 1 ? "Tafel" : "Tafeln"),
  },
  legend: {
    en: "The figures count values. “Compared”: with a publication's figures. Text that ends in “…” is given whole on later pages.",
    de: "Gezählt sind Werte. „Verglichen“: mit veröffentlichten Werten. Mit „…“ gekürzter Text steht vollständig auf den Folgeseiten.",
  },
  tablesOfRelease: { en: "These are the tables of the release", de: "Dies sind die Tafeln des Release" },
  statuses: {
    en: "Published: a publication's figures. Derived: adjusted from another table. Supplied: your copy of a table that is not shipped. Own: your table. Stand-in: another table takes the place of one that it needs.",
    de: "Veröffentlicht: die Werte einer Veröffentlichung. Abgeleitet: aus einer anderen Tafel angepasst. Beigestellt: Ihr Exemplar einer nicht mitgelieferten Tafel. Eigen: Ihre Tafel. Ersatztafel: Eine benötigte Tafel ist durch eine andere ersetzt.",
  },
  ofParents: {
    en: (ids: readonly string[]): string =>
      `of the printed values are those of the parent ${ids.join(" and the parent ")}, computed from the inputs that this release carries.`,
    de: (ids: readonly string[]): string =>
      `der veröffentlichten Werte gehören zur Ausgangstafel ${ids.join(" und zur Ausgangstafel ")} und sind aus den Eingaben berechnet, die dem Release beiliegen.`,
  },
  inPart: { en: "in part", de: "teilweise" },
  fingerprintNotice: {
    en: "The fingerprint changes with any change to a data file or an input, so “verify --expect” tells this release from any other; it does not cover this report, and does not say that the inputs are the right ones.",
    de: "Der Fingerabdruck ändert sich mit jeder Änderung einer Datendatei oder Eingabe; so unterscheidet „verify --expect“ dieses Release von jedem anderen. Er umfasst diesen Bericht nicht und besagt nicht, dass die Eingaben die richtigen sind.",
  },
} satisfies Record<string, Wording>;
