// What the page of a valuation warns of. A run's own messages may quote a contract, so the page has these words instead.

import type { Wording } from "../language.js";

/** The warnings of rows, by their kind. */
export const ROW_WARNING_WORDS = {
  annuityTable: {
    en: "A death benefit is priced on an annuity table, whose margins point the wrong way.",
    de: "Eine Todesfallleistung ist mit einer Rententafel bewertet, deren Sicherheitszuschläge in die falsche Richtung wirken.",
  },
  zillmer: {
    en: "Alpha lies above the Zillmer limit of 2.5 %, which holds for an entry from 2015 on.",
    de: "Der Zillmersatz liegt über dem Höchstzillmersatz von 25 ‰, der für Abschlüsse ab 2015 gilt.",
  },
  earlierZillmer: {
    en: "Alpha lies above the Zillmer limit of 4 %, which holds for an entry before 2015.",
    de: "Der Zillmersatz liegt über dem Höchstzillmersatz von 40 ‰, der für Abschlüsse vor 2015 gilt.",
  },
  selectReference: {
    en: "The contract is on the aggregate or age-shift basis and its reference on the select one, so even a table differs from itself.",
    de: "Der Vertrag beruht auf der Aggregat- oder Grundtafel, seine Referenz auf der Selektionstafel; schon dadurch weichen beide ab.",
  },
  hurExempt: {
    en: "A contract on DAV 2006 HUR gets no top-up by the balance year: 5.3 there declines that procedure.",
    de: "Verträge nach DAV 2006 HUR werden nicht nach Bilanzjahr aufgefüllt; Abschnitt 5.3 lehnt dieses Verfahren ab.",
  },
  hurToppedUp: {
    en: "A contract on DAV 2006 HUR is held against the named reference, though 5.3 there asks for no such top-up.",
    de: "Ein Vertrag nach DAV 2006 HUR ist auf die genannte Referenztafel aufgefüllt, obwohl Abschnitt 5.3 das nicht verlangt.",
  },
  noTariff: {
    en: "The row names no tariff. It has only the terms of its own cells and of the options.",
    de: "Die Zeile nennt keinen Tarif. Es gelten nur ihre eigenen Angaben und die Vorgaben des Laufs.",
  },
  farPremium: {
    en: "The premium is far from the tariff's. It is read as the amount for a whole year.",
    de: "Der Beitrag weicht stark vom Tarifbeitrag ab. Er ist als Jahresbeitrag gelesen.",
  },
  idlePremium: {
    en: "A premium is given, but none is ever due.",
    de: "Ein Beitrag ist angegeben, wird aber nie fällig.",
  },
  smallInterest: {
    en: "The rate of interest lies below 0.1 %. It is read in percent.",
    de: "Der Rechnungszins liegt unter 0,1 %. Er ist als Prozentsatz gelesen.",
  },
  smallPercent: {
    en: "A cost or the indexation lies below 0.1 %. It is read in percent.",
    de: "Ein Kostensatz oder die Rentendynamik liegt unter 0,1 %. Der Wert ist als Prozentsatz gelesen.",
  },
  smallZzr: {
    en: "The reference rate lies below 0.1 %. It is read in percent.",
    de: "Der Referenzzins liegt unter 0,1 %. Er ist als Prozentsatz gelesen.",
  },
  monthlyDisability: {
    en: "BU payments within the year use k(m). The publication prints no such values.",
    de: "Unterjährige BU-Renten sind mit k(m) bewertet. Die Veröffentlichung enthält dazu keine Werte.",
  },
  previousMissing: {
    en: "The tables lack last year's reference, so this year's part of the top-up is not given.",
    de: "Die Referenztafel des Vorjahres fehlt; die Auffüllung im Geschäftsjahr ist daher nicht ausgewiesen.",
  },
  previousHigher: {
    en: "Last year's reference asks for more than the tariff and this year's.",
    de: "Die Referenztafel des Vorjahres verlangt mehr als der Tarif und als die diesjährige.",
  },
  inheritedFund: {
    en: "For an inherited fund, EF is read as the reference's probability of reaching the annuity's start over the tariff's.",
    de: "Bei vererbtem Fondsguthaben gilt als EF das Verhältnis der Erlebenswahrscheinlichkeiten nach Referenztafel und Tarif.",
  },
  fundPremiums: {
    en: "Only today's fund is valued. The Rentenfaktor on future premiums needs a top-up of its own.",
    de: "Bewertet ist nur das heutige Fondsguthaben. Der Rentenfaktor auf künftige Beiträge ist gesondert aufzufüllen.",
  },
  newBusiness: {
    en: "With neither an entry age nor a premium, the reserve is that of a contract signed today.",
    de: "Ohne Eintrittsalter und Beitrag ist die Deckungsrückstellung die eines heute geschlossenen Vertrags.",
  },
  startsNow: {
    en: "With no annuity start, the annuity and its selection factors start at the age now.",
    de: "Ohne Rentenbeginn setzen die Rente und ihre Selektionsfaktoren im heutigen Alter ein.",
  },
  netPremium: {
    en: "The column of the premium is headed net. With costs it is valued as the gross premium.",
    de: "Die Beitragsspalte ist als netto überschrieben. Mit Kosten wird sie als Bruttobeitrag bewertet.",
  },
  forLife: {
    en: "A term or an end age of 0 is read as none: the annuity is paid for life.",
    de: "Eine Rentendauer oder ein Endalter von 0 gilt als nicht angegeben: Die Rente läuft lebenslang.",
  },
  dynamik: {
    en: "“Dynamik” is read as the growth of the annuity in payment, and not of the premiums.",
    de: "„Dynamik“ ist als Steigerung der laufenden Rente gelesen, nicht als Beitragsdynamik.",
  },
  noAnniversary: {
    en: "Neither the annuity's start nor the entry is a date, so the anniversary is taken as 1 January.",
    de: "Weder Rentenbeginn noch Versicherungsbeginn ist ein Datum; als Jahrestag gilt daher der 1. Januar.",
  },
  movedEntry: {
    en: "The date of entry is moved to an anniversary of the annuity's start. The reserve may count up to a year of premiums more or fewer than were paid.",
    de: "Der Versicherungsbeginn ist auf einen Jahrestag des Rentenbeginns verlegt. Die Rückstellung kann bis zu einem Jahresbeitrag mehr oder weniger enthalten als gezahlt.",
  },
  exit: {
    en: "A column that is not read tells of a death or a cancellation, but the contract is valued.",
    de: "Eine nicht gelesene Spalte nennt einen Todesfall oder ein Storno; der Vertrag ist dennoch bewertet.",
  },
  noEntry: {
    en: "Premiums are due, but neither an entry nor a premium is given, so the contract counts as not begun.",
    de: "Es sind Beiträge fällig, aber weder Beginn noch Beitrag ist angegeben. Der Vertrag gilt daher als nicht begonnen.",
  },
  wholeAges: {
    en: "The contract's dates are rounded to whole ages, and the reserve is that of an anniversary, not of a balance date.",
    de: "Die Vertragsdaten sind auf ganze Alter gerundet; die Deckungsrückstellung gilt zum Jahrestag, nicht zum Bilanzstichtag.",
  },
  zzrFund: {
    en: "A fund earns no guaranteed interest, so its Zinszusatzreserve is 0. The interest in its Rentenfaktor is not tested.",
    de: "Fondsguthaben haben keinen Garantiezins, also keine Zinszusatzreserve. Der Zins im Rentenfaktor ist nicht geprüft.",
  },
  other: { en: "Further warnings: see the run's summary.", de: "Weitere Warnungen: siehe Zusammenfassung des Laufs." },
} satisfies Record<string, Wording>;

export const NOTICE_WORDS = {
  unread: {
    en: (column: string) => `The column “${column}” is not read, and may hold a term of the contract.`,
    de: (column: string) => `Die Spalte „${column}“ wird nicht gelesen, enthält aber womöglich ein Vertragsmerkmal.`,
  },
  offYear: {
    en: "The age lies in another year than the balance year. The contract was valued at that age.",
    de: "Das Alter fällt nicht in das Bilanzjahr. Der Vertrag ist mit diesem Alter bewertet.",
  },
  negative: {
    en: (sum: string) => `“${sum}” is negative, and the total nets that.`,
    de: (sum: string) => `„${sum}“ ist negativ und in der Summe saldiert.`,
  },
  deviating: {
    en: (column: string) => `The column “${column}” deviates from the computed value.`,
    de: (column: string) => `Die Spalte „${column}“ weicht vom berechneten Wert ab.`,
  },
  shortfall: {
    en: (amount: string) => `The annuities' reserve is ${amount} under the least that DAV 2006 HUR, 5.2.3 asks for.`,
    de: (amount: string) =>
      `Die Deckungsrückstellung der Renten liegt um ${amount} unter dem Mindestbetrag nach DAV 2006 HUR, 5.2.3.`,
  },
} satisfies Record<string, Wording>;
