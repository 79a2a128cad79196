// The fields of a contract. Its types, flags, file columns and the key of its valuation all come from this table.
import type { Sex } from "../model/manifest.js";
import {
  amountOf,
  type Basis,
  basisOf,
  type FieldValue,
  frequencyOf,
  interestOf,
  needed,
  type ProductName,
  percentUpTo,
  productOf,
  shareOf,
  wholeFrom,
  wholeOf,
  yesOrNo,
} from "./cells.js";

interface FieldSpec {
  /** The flag's argument in the help. A switch has none. It also gives the unit that a column's head may name. */
  argument?: string;
  help: string;
  /** Further headers of its column, in lower case, without separators and with a, o, u for ä, ö, ü. */
  otherNames?: string[];
  /** Checks what was given and makes it a term. The fields of a life have none: `personOf` reads them together. */
  read?(cell: FieldValue, field: string): unknown;
  /** In a file it may have a currency, a decimal comma and thousands separators. */
  isDecimal?: boolean;
  /** Contracts that differ only in this share a valuation, provided that their annuities start at the same age. */
  sharesValuation?: boolean;
}

const FIELDS = {
  table: { argument: "id", help: "see `tafelwerk list`", otherNames: ["tafel", "sterbetafel"], read: needed },
  basis: {
    argument: "basis",
    help: "select (the default where the table has it), aggregate or age-shift",
    read: basisOf,
  },
  interest: {
    argument: "rate",
    help: "in percent",
    otherNames: ["interestrate", "zins", "zinssatz", "rechnungszins"],
    read: interestOf,
  },
  product: {
    argument: "product",
    help: "annuity (the default), survivor-annuity, term, endowment or pure-endowment",
    otherNames: ["produkt", "produktart", "versicherungsart", "producttype"],
    read: productOf,
  },
  sex: { argument: "sex", help: "male, female or unisex", otherNames: ["gender", "geschlecht"] },
  born: {
    argument: "year|date",
    help: "1960, 1960-12-31 or 31.12.1960",
    otherNames: ["birthyear", "birthdate", "yearofbirth", "dateofbirth", "geburtsjahr", "geburtsdatum", "jahrgang"],
  },
  age: { argument: "age", help: "the age now", otherNames: ["alter"] },
  date: {
    argument: "date",
    help: "the valuation date; with a date of birth it gives the actuarial age",
    otherNames: ["valuationdate", "stichtag"],
  },
  annuityStart: {
    argument: "age",
    help: "for a deferred annuity, or one in payment",
    otherNames: ["annuitystartage", "rentenbeginn", "rentenbeginnalter"],
    read: wholeOf,
    sharesValuation: true,
  },
  term: { argument: "years", help: "for a temporary annuity", otherNames: ["rentendauer"], read: wholeFrom(1, 150) },
  paymentsPerYear: {
    argument: "m",
    help: "12 for monthly payments (default: 1)",
    otherNames: ["zahlweise"],
    read: frequencyOf,
  },
  arrears: { help: "pay at the end of each period", otherNames: ["nachschussig"], read: yesOrNo },
  guarantee: {
    argument: "years",
    help: "the first years of the annuity are paid in any case",
    otherNames: [
      "guaranteeperiod",
      "guaranteeyears",
      "guaranteedperiod",
      "garantiezeit",
      "rentengarantiezeit",
      "rentengarantie",
      "garantiedauer",
      "rgz",
    ],
    read: (cell: FieldValue, field: string): number | undefined => wholeOf(cell, field, 0, 100) || undefined,
  },
  indexation: {
    argument: "percent",
    help: "the payment grows by this after each year of payment",
    otherNames: ["escalation", "escalationrate", "indexationrate", "dynamik", "rentendynamik", "rentensteigerung"],
    read: percentUpTo(20),
  },
  secondSex: { argument: "sex", help: "for an annuity on two lives" },
  secondBorn: { argument: "year|date", help: "the second life's birth" },
  secondAge: { argument: "age", help: "the second life's age now" },
  share: { argument: "0…1", help: "what the first life keeps as the survivor (default: 1)", isDecimal: true },
  secondShare: { argument: "0…1", help: "what the second life keeps (default: 1)", isDecimal: true },
  payment: {
    argument: "amount",
    help: "the amount of each payment; gives the price",
    otherNames: ["annuity", "amount", "rente"],
    read: amountOf,
    isDecimal: true,
    sharesValuation: true,
  },
  sum: {
    argument: "amount",
    help: "the sum insured of a term insurance or an endowment",
    otherNames: ["suminsured", "sumassured", "faceamount", "versicherungssumme"],
    read: amountOf,
    isDecimal: true,
    sharesValuation: true,
  },
  price: {
    argument: "amount",
    help: "a single premium; gives the payment or the sum",
    otherNames: ["einmalbeitrag", "kaufpreis"],
    read: amountOf,
    isDecimal: true,
    sharesValuation: true,
  },
  factorPlaces: { argument: "n", help: "round each factor first, as a printed table does", read: wholeFrom(0, 15) },
  entryAge: {
    argument: "age",
    help: "in force: the age at which the premium was fixed",
    otherNames: ["eintrittsalter"],
    read: wholeOf,
    sharesValuation: true,
  },
  premium: {
    argument: "amount",
    help: "in force: the premium for a whole year; with costs, the gross one",
    otherNames: ["nettobeitrag", "nettopramie"],
    read: amountOf,
    isDecimal: true,
    sharesValuation: true,
  },
  instalment: {
    argument: "amount",
    help: "in force: each payment of the premium, instead of the year's",
    otherNames: ["installment", "premiuminstalment", "premiuminstallment", "beitragsrate", "ratenbeitrag"],
    read: amountOf,
    isDecimal: true,
    sharesValuation: true,
  },
  premiumsPerYear: {
    argument: "m",
    help: "12 for monthly premiums (default: 1)",
    otherNames: ["premiumfrequency", "beitragszahlweise", "beitragszahlungsweise"],
    read: frequencyOf,
    sharesValuation: true,
  },
  premiumYears: {
    argument: "years",
    help: "premiums end this long after entry (default: when the annuity starts, or the cover ends)",
    otherNames: [
      "premiumterm",
      "premiumpaymentterm",
      "premiumpayingterm",
      "beitragsdauer",
      "beitragszahlungsdauer",
      "beitragszahldauer",
    ],
    read: wholeOf,
    sharesValuation: true,
  },
  paidUp: {
    help: "no more premiums are due",
    otherNames: ["beitragsfrei", "beitragsfreigestellt", "pramienfrei"],
    read: yesOrNo,
    sharesValuation: true,
  },
  refund: {
    help: "on death in deferral the premiums are repaid",
    otherNames: [
      "premiumrefund",
      "refundofpremiums",
      "returnofpremium",
      "returnofpremiums",
      "beitragsruckgewahr",
      "beitragsrueckgewaehr",
      "pramienruckgewahr",
      "ruckgewahr",
    ],
    read: yesOrNo,
    sharesValuation: true,
  },
  alpha: {
    argument: "percent",
    help: "costs at entry, of the sum of all premiums",
    otherNames: ["alphakosten", "abschlusskostensatz", "zillmersatz"],
    read: percentUpTo(20),
    sharesValuation: true,
  },
  beta: {
    argument: "percent",
    help: "costs of each premium",
    otherNames: ["betakosten", "inkassokostensatz"],
    read: percentUpTo(50),
    sharesValuation: true,
  },
  gamma: {
    argument: "percent",
    help: "costs of each payment of the annuity or the sum",
    otherNames: ["gammakosten"],
    read: percentUpTo(20),
    sharesValuation: true,
  },
  gammaPaying: {
    argument: "percent",
    help: "costs of each year with premiums, of the yearly annuity or the sum",
    otherNames: [
      "gammabeitragspflichtig",
      "gammakostenbeitragspflichtig",
      "verwaltungskostenbeitragspflichtig",
      "gammabpfl",
    ],
    read: percentUpTo(20),
    sharesValuation: true,
  },
  gammaFree: {
    argument: "percent",
    help: "the same for each later year, until the annuity starts or the cover ends",
    otherNames: ["gammabeitragsfrei", "gammakostenbeitragsfrei", "verwaltungskostenbeitragsfrei", "gammabfr"],
    read: percentUpTo(20),
    sharesValuation: true,
  },
  endAge: {
    argument: "age",
    help: "the end of the annuity or the cover",
    otherNames: ["endalter", "ablaufalter", "schlussalter", "rentenendalter", "expiryage", "maturityage"],
    read: wholeOf,
  },
  disabledAt: { argument: "age", help: "BU: the age at which the life became disabled", read: wholeOf },
  lumpSumRate: {
    argument: "0…1",
    help: "top-up: the share that takes the capital instead of the annuity",
    otherNames: [
      "lumpsumprobability",
      "kapitalabfindungswahrscheinlichkeit",
      "kapitalabfindungsquote",
      "kapitalwahlquote",
      "kaf",
    ],
    read: shareOf,
    isDecimal: true,
    sharesValuation: true,
  },
  fund: {
    argument: "amount",
    help: "top-up: the fund of a unit-linked contract with a guaranteed Rentenfaktor",
    otherNames: ["fundvalue", "fondsguthaben", "fondswert", "fondsvermogen", "fondsvermoegen"],
    read: amountOf,
    isDecimal: true,
    sharesValuation: true,
  },
  inherited: {
    help: "top-up: on death in deferral the fund falls to the other insured",
    otherNames: ["vererbung", "vererbt"],
    read: yesOrNo,
    sharesValuation: true,
  },
} satisfies Record<string, FieldSpec>;

type Table = typeof FIELDS;
export type ContractField = keyof Table;
export type ContractFields = Partial<Record<ContractField, FieldValue>>;
/** The terms that the table's readers give. */
export type ReadTerms = {
  [F in ContractField as Table[F] extends { read: unknown } ? F : never]: Table[F] extends {
    read(...given: never[]): infer Term;
  }
    ? Term
    : never;
};

/** A contract as a user gives it. Each field is also a flag of `value` and a column of a contracts file. */
export type Contract = {
  table: string;
  sex: Sex;
  interest: string | number;
  secondSex?: Sex;
  date?: string;
  basis?: Basis;
  product?: ProductName;
} & {
  [F in ContractField]?: Table[F] extends { argument: string } ? string | number : boolean | string;
};

export const FIELD_NAMES: ContractField[] = Object.keys(FIELDS) as ContractField[];
export const specOf = (field: ContractField): FieldSpec => FIELDS[field];

/** The terms that decide what 1 a year, or a sum of 1, is worth. */
export const VALUATION_TERMS = FIELD_NAMES.filter(
  (field) => specOf(field).read && !specOf(field).sharesValuation,
) as (keyof ReadTerms)[];

/** The terms that only some products have, less those that a product knows. A product refuses all of these. */
export const benefitTermsBut = (...known: ContractField[]): (keyof ReadTerms)[] =>
  VALUATION_TERMS.filter((field) => !["table", "interest", "product", ...known].includes(field));

/** The ages that may be given as the date on which they are reached. */
export const DATED_AGES: ContractField[] = ["annuityStart", "entryAge", "endAge", "disabledAt"];

/** Just the fields, and every one of them: objects of one shape are much quicker to copy. */
export const allFieldsOf = (given: ContractFields): ContractFields =>
  Object.fromEntries(FIELD_NAMES.map((field) => [field, given[field]]));
