import type { Wording } from "../language.js";

export const PLOT_WORDS = {
  age: { en: "age", de: "Alter" },
  rates: { en: "Rates", de: "Sterbewahrscheinlichkeiten" },
  fall: { en: "fall of q, % a year", de: "Rückgang von q, % pro Jahr" },
  undamped: { en: "Yearly improvement, undamped", de: "Jährliche Sterblichkeitsverbesserung, ungedämpft" },
  startAndTarget: {
    en: "Yearly improvement: start and target",
    de: "Jährliche Sterblichkeitsverbesserung: Start- und Zieltrend",
  },
  calendarYear: { en: "calendar year", de: "Kalenderjahr" },
  ageShifts: { en: "Age shifts", de: "Altersverschiebungen" },
  birthYear: { en: "year of birth", de: "Geburtsjahr" },
  shiftInYears: { en: "age shift in years", de: "Altersverschiebung in Jahren" },
  excess: { en: "% above the generation table", de: "% über der Generationentafel" },
  attainedAge: { en: "attained age", de: "erreichtes Alter" },
  perMille: { en: "rate in ‰", de: "Wahrscheinlichkeit in ‰" },
  incidence: { en: "Incidence", de: "Invalidisierung" },
  incidencePerMille: { en: "incidence in ‰", de: "Invalidisierungswahrscheinlichkeit in ‰" },
  born: { en: (year: number) => `born ${year}`, de: (year: number) => `Jahrgang ${year}` },
  cohorts: { en: (sex: string) => `Cohorts, ${sex}`, de: (sex: string) => `Jahrgänge, ${sex}` },
  selection: { en: (whom: string) => `τqA and τqR, ${whom}`, de: (whom: string) => `τqA und τqR, ${whom}` },
  selectedFrom: {
    en: (age: number) => `τqR with selection from ${age}`,
    de: (age: number) => `τqR mit Selektion ab ${age}`,
  },
  target: { en: (sex: string) => `${sex}, target`, de: (sex: string) => `${sex}, Zieltrend` },
  damping: {
    en: (age: number, t1: number, t2: number) => `Damping at age ${age}, T1 = ${t1}, T2 = ${t2}`,
    de: (age: number, t1: number, t2: number) => `Trenddämpfung im Alter ${age}, T1 = ${t1}, T2 = ${t2}`,
  },
  shiftError: {
    en: (year: number, interest: string) => `Error of the age shift: single premium in ${year} at ${interest} %`,
    de: (year: number, interest: string) =>
      `Fehler der Altersverschiebung: Einmalbeitrag ${year} bei ${interest} % Rechnungszins`,
  },
  year: { en: (n: string) => `year ${n}`, de: (n: string) => `Jahr ${n}` },
  disabledMortality: {
    en: (sex: string) => `Mortality of the disabled, ${sex}`,
    de: (sex: string) => `Invalidensterblichkeit, ${sex}`,
  },
  reactivation: { en: (sex: string) => `Reactivation, ${sex}`, de: (sex: string) => `Reaktivierung, ${sex}` },
  male: { en: "male", de: "Männer" },
  female: { en: "female", de: "Frauen" },
  unisex: { en: "unisex", de: "Unisex" },
} satisfies Record<string, Wording>;
