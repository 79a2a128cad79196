// What a run says in English of a file of persons: its notes, and the meaning of its columns. `recordedIn` translates it.

import type { Language } from "../language.js";

export const SAID_OF_FILES: Record<Language, string>[] = [
  { en: "The header was read from {id} rows.", de: "Die Überschriften wurden aus {id} Zeilen gelesen." },
  { en: "Not counted: {rows} of totals {lines}.", de: "Nicht gezählt: {rows} mit Summen {lines}." },
  {
    en: "Not counted: {rows} repeating the header {lines}.",
    de: "Nicht gezählt: {rows} mit wiederholten Überschriften {lines}.",
  },
  {
    en: "Not counted: {rows} of layout, such as dashes or a count of rows {lines}.",
    de: "Nicht gezählt: {rows} ohne Daten, etwa Trennlinien oder eine Zeilenzahl {lines}.",
  },
  {
    en: "Counted although hidden in the sheet: {rows} {lines}.",
    de: "Mitgezählt, obwohl im Blatt ausgeblendet: {rows} {lines}.",
  },
  {
    en: "A merged cell counts for each row that it spans, and fills {rows} {lines}.",
    de: "Eine verbundene Zelle gilt für jede Zeile, die sie umfasst, und füllt {rows} {lines}.",
  },
  {
    en: "The file says that it has {rows}, but holds {count}. Check that it is whole.",
    de: "Die Datei nennt {rows}, enthält aber {count}. Prüfen Sie, ob sie vollständig ist.",
  },
  { en: "The reserves are those at the end of {date}.", de: "Die Rückstellungen gelten zum Ablauf des {date}." },
  {
    en: "Contracts with the reserve 0: {count} not begun, {count} ended.",
    de: "Verträge ohne Deckungsrückstellung: {count} noch nicht begonnen, {count} beendet.",
  },
  {
    en: "The unearned premium is gross: no collection costs are taken off.",
    de: "Der Beitragsübertrag ist brutto ausgewiesen, ohne Abzug von Inkassokosten.",
  },
  {
    en: "The 15 years of the Zinszusatzreserve count from each of the two anniversaries around the balance date. That is a reading of DeckRV § 5 (4).",
    de: "Die 15 Jahre der Zinszusatzreserve zählen jeweils ab den beiden Jahrestagen um den Bilanzstichtag. Das ist eine Auslegung von § 5 Abs. 4 DeckRV.",
  },
  { en: "the amount of each payment, not of a year", de: "Betrag je Zahlung, nicht je Jahr" },
  { en: "the sum of a year's payments", de: "Jahresrente" },
  { en: "the annuity's payments in a year, not the premiums", de: "Rentenzahlungen im Jahr, nicht die Beiträge" },
  { en: "the sum insured", de: "Versicherungssumme" },
  { en: "a single premium", de: "Einmalbeitrag" },
  { en: "the premium of a whole year", de: "Jahresbeitrag" },
  { en: "the amount of each premium payment", de: "Betrag je Beitragsrate" },
  { en: "the premium payments in a year", de: "Beitragsraten im Jahr" },
  { en: "years from entry", de: "Jahre ab Versicherungsbeginn" },
  { en: "years from the annuity's start", de: "Jahre ab Rentenbeginn" },
  { en: "percent a year", de: "Prozent im Jahr" },
  { en: "percent of the premium sum", de: "Prozent der Beitragssumme" },
  { en: "percent of each premium", de: "Prozent jedes Beitrags" },
  { en: "percent of each payment of the annuity or the sum", de: "Prozent jeder Rentenzahlung oder der Summe" },
  {
    en: "percent of the yearly annuity or the sum, in each year with premiums",
    de: "Prozent der Jahresrente oder der Summe je beitragspflichtigem Jahr",
  },
  {
    en: "percent of the yearly annuity or the sum, in each year without premiums",
    de: "Prozent der Jahresrente oder der Summe je beitragsfreiem Jahr",
  },
  { en: "a year or a date", de: "Jahr oder Datum" },
  { en: "a fraction of 1", de: "Bruchteil von 1" },
  { en: "the fund's value now", de: "heutiges Fondsguthaben" },
  { en: "percent", de: "Prozent" },
  { en: "an age or a date", de: "Alter oder Datum" },
  { en: "an age", de: "Alter" },
  { en: "the name of a tariff", de: "Name eines Tarifs" },
  { en: "a table, or none", de: "eine Tafel oder „none“" },
  { en: "yes or no", de: "ja oder nein" },
];
