// The page to sign for a file of contracts.

import { severalIn, type Wording } from "../language.js";

/** The head of each summed column. */
export const SUM_WORDS = {
  reserve: { en: "Reserve", de: "Deckungsrückstellung" },
  topUp: { en: "Top-up", de: "Auffüllbedarf" },
  zzr: { en: "Zinszusatzreserve", de: "Zinszusatzreserve" },
  unearnedPremium: { en: "Unearned premium", de: "Beitragsübertrag" },
  annuityAccrual: { en: "Annuity accrual", de: "Rentenabgrenzung" },
  reserveOld: { en: "Reserve on the tariff's basis", de: "Rückstellung nach Tarifgrundlagen" },
  reserveReference: { en: "Reserve on the reference", de: "Rückstellung nach Referenztafel" },
  reservePrevious: { en: "Reserve on last year's reference", de: "Rückstellung nach Vorjahresreferenz" },
  topUpYear: { en: "This year's top-up", de: "Auffüllung im Geschäftsjahr" },
} satisfies Record<string, Wording>;

export const VALUATION_WORDS = {
  title: { en: "Valuation of", de: "Bestandsbewertung" },
  approval: {
    en: "I have read this page, and approve the valuation of the file with the SHA-256",
    de: "Ich habe diese Seite gelesen und genehmige die Bewertung der Datei mit dem SHA-256",
  },
  balanceDate: { en: "Balance date", de: "Bilanzstichtag" },
  atAnniversaries: {
    en: "none: each contract is valued at its anniversary, at a whole age",
    de: "keiner: Jeder Vertrag ist zu seinem Jahrestag bewertet, mit ganzzahligem Alter",
  },
  balanceYear: { en: "Balance year", de: "Bilanzjahr" },
  referenceRate: { en: "Reference rate", de: "Referenzzins" },
  forZzr: { en: "for the Zinszusatzreserve, DeckRV § 5 (4)", de: "für die Zinszusatzreserve nach § 5 Abs. 4 DeckRV" },
  ofRelease: { en: "the release with the fingerprint", de: "Release mit dem Fingerabdruck" },
  onDemand: {
    en: (version: string) => `computed on demand by tafelwerk ${version}, and not read from a verified release`,
    de: (version: string) => `von tafelwerk ${version} für diesen Lauf berechnet, nicht aus einem geprüften Release`,
  },
  valuedBy: { en: "Valued by", de: "Bewertet mit" },
  valued: {
    en: (valued: string, all: string) => `${valued} of ${all} contracts valued`,
    de: (valued: string, all: string) => `${valued} von ${all} Verträgen bewertet`,
  },
  incomplete: { en: "Incomplete", de: "Unvollständig" },
  crossChecked: {
    en: (rows: string) =>
      `Rows held against plain sums of their cash flows: ${rows}. All agree, and the totals agree with the result's columns.`,
    de: (rows: string) =>
      `Aus den Zahlungsströmen nachgerechnete Zeilen: ${rows}. Alle stimmen überein, ebenso die Summen mit den Spalten des Ergebnisses.`,
  },
  nothingChecked: { en: "No row was cross-checked.", de: "Keine Zeile wurde nachgerechnet." },

  totals: { en: "Totals", de: "Summen" },
  item: { en: "Item", de: "Posten" },
  total: { en: "Total", de: "Summe" },
  inReserve: { en: "Part of the reserve", de: "In der Deckungsrückstellung enthalten" },
  besideReserve: { en: "In addition to the reserve", de: "Zusätzlich zur Deckungsrückstellung" },
  floored: { en: "With no reserve under 0", de: "Ohne negative Rückstellungen" },
  rowsLacking: { en: "Rows lacking", de: "Fehlende Zeilen" },
  forOne: {
    en: "The file gives no amounts, so each contract counts with an amount of 1.",
    de: "Die Datei nennt keine Beträge; jeder Vertrag zählt mit dem Betrag 1.",
  },
  byTariff: { en: "By tariff", de: "Nach Tarifen" },
  allByTariff: { en: "All totals by tariff", de: "Alle Summen nach Tarifen" },
  tariff: { en: "Tariff", de: "Tarif" },
  tariffName: {
    en: (name: string) => name,
    de: (name: string) => name.replace(/^\(empty\)$/, "(ohne Tarif)").replace(/^\(unknown\)$/, "(unbekannt)"),
  },
  contracts: { en: "Contracts", de: "Verträge" },
  inAll: { en: "In all", de: "Gesamt" },

  bases: { en: "Bases", de: "Rechnungsgrundlagen" },
  allBases: { en: "All bases", de: "Alle Rechnungsgrundlagen" },
  basis: { en: "Basis", de: "Variante" },
  select: { en: "select", de: "Selektion" },
  aggregate: { en: "aggregate", de: "Aggregat" },
  "age-shift": { en: "age shift", de: "Altersverschiebung" },
  same: { en: "on the contract's basis", de: "Variante wie im Vertrag" },
  reference: { en: "Reference", de: "Referenztafel" },
  noReference: { en: "none", de: "keine" },
  previousReference: { en: "Last year's reference", de: "Vorjahresreferenz" },
  byRates: {
    en: "B1 to B19 are interpolated by their rates.",
    de: "B1 bis B19 sind über die Sterbewahrscheinlichkeiten interpoliert.",
  },
  byTrends: { en: "B1 to B19 are interpolated by their trends.", de: "B1 bis B19 sind über die Trends interpoliert." },

  byAge: { en: "The reserve by age", de: "Deckungsrückstellung nach Alter" },
  bands: {
    en: (least: number) => `Bands of age with at least ${least} contracts`,
    de: (least: number) => `Altersgruppen mit mindestens ${least} Verträgen`,
  },
  age: { en: "Age", de: "Alter" },
  allAges: { en: "all ages", de: "alle Alter" },
  thousands: { en: "in thousands", de: "in Tausend" },
  millions: { en: "in millions", de: "in Millionen" },

  lacking: { en: "The rows that are lacking", de: "Fehlende Zeilen" },
  noneLacking: { en: "Every total covers every row.", de: "Jede Summe umfasst alle Zeilen." },
  notValued: {
    en: (rows: string) => `Rows that could not be valued, and that every total lacks: ${rows}.`,
    de: (rows: string) => `Zeilen, die nicht bewertet werden konnten und in jeder Summe fehlen: ${rows}.`,
  },
  faultIn: {
    en: (column: string) => `not valued because of “${column}”`,
    de: (column: string) => `nicht bewertet wegen „${column}“`,
  },
  faultOfTariff: {
    en: "not valued because of its row in the file of tariffs",
    de: "nicht bewertet wegen der zugehörigen Zeile der Tarifdatei",
  },
  faultOfRow: {
    en: "not valued: the row is malformed, or the tables do not cover it",
    de: "nicht bewertet: Die Zeile ist fehlerhaft aufgebaut, oder die Tafeln decken sie nicht ab",
  },
  hasNoSuch: {
    en: (sum: string) => `valued, but without a figure for “${sum}”`,
    de: (sum: string) => `bewertet, aber ohne Wert für „${sum}“`,
  },
  seeError: {
    en: "The result's column “error” has each row's message. Messages may quote a contract, so this page leaves them out.",
    de: "Die Meldung zu jeder Zeile steht in der Spalte „error“ des Ergebnisses. Meldungen können Vertragsdaten enthalten und fehlen deshalb hier.",
  },
  rowCount: {
    en: (n: number) => severalIn("en", n, "row", "rows"),
    de: (n: number) => severalIn("de", n, "Zeile", "Zeilen"),
  },
  rows: { en: "Rows", de: "Zeilen" },
  lines: { en: "Lines of the file", de: "Zeilennummern" },
  notices: { en: "Warnings and notes", de: "Warnungen und Hinweise" },
  notice: { en: "Notice", de: "Hinweis" },
  noNotices: { en: "The run has no warning and no note.", de: "Der Lauf ergab weder Warnungen noch Hinweise." },

  crossCheck: { en: "The cross-check", de: "Die Gegenprobe" },
  chosenRows: {
    en: (combinations: string, sampled: string) =>
      `They are the first row of each combination of tariff, product and terms (${combinations}), the row with the largest reserve, and a sample of ${sampled}. The check does not cover how the cells were read.`,
    de: (combinations: string, sampled: string) =>
      `Gewählt sind die erste Zeile jeder Kombination aus Tarif, Produkt und Vertragsmerkmalen (${combinations}), die Zeile mit der höchsten Rückstellung und eine Stichprobe von ${sampled}. Ob die Zellen richtig gelesen wurden, prüft die Gegenprobe nicht.`,
  },
  moreCombinations: {
    en: "The file has more combinations than are checked at most.",
    de: "Die Datei enthält mehr Kombinationen, als höchstens geprüft werden.",
  },

  columns: { en: "How each column was read", de: "Wie die Spalten gelesen wurden" },
  readAs: { en: "Read as", de: "Gelesen als" },
  meaning: { en: "Meaning", de: "Bedeutung" },
  passed: { en: "only passed through", de: "nur durchgereicht" },
  comparedWith: { en: (name: string) => `compared with ${name}`, de: (name: string) => `verglichen mit ${name}` },
  decoded: { en: "decoded by the mapping", de: "laut Zuordnung entschlüsselt" },
  months: { en: "converted from months", de: "aus Monaten umgerechnet" },
  fraction: { en: "given as a fraction of 1", de: "als Bruchteil von 1 angegeben" },
  percent: { en: "given in percent", de: "in Prozent angegeben" },
  permille: { en: "given in per mille", de: "in Promille angegeben" },
  cents: { en: "converted from cents", de: "aus Cent umgerechnet" },
  defaults: { en: "For the rows that do not say otherwise", de: "Vorgaben für Zeilen ohne eigene Angabe" },
  spellings: { en: "Spellings that were given", de: "Vorgegebene Schreibweisen" },

  tariffsFile: { en: "Tariffs", de: "Tarife" },
  mappingFile: { en: "Mapping", de: "Zuordnung" },
  noFile: { en: "given as an object, and hashed as JSON", de: "als Objekt übergeben, Prüfsumme seines JSON" },
  sheet: { en: "sheet", de: "Blatt" },
} satisfies Record<string, Wording>;
