// Headers that look like a term of the contract. Passing such a column through in silence could misvalue every row.

import { distance } from "fastest-levenshtein";
import { benefitTermsBut, type ContractField, FIELD_NAMES } from "../pricing/fields.js";
import { wordsOf } from "../readers/formats/words.js";
import { COMMON_HEADS } from "../readers/persons/fields.js";
import { bareName } from "../readers/persons/header.js";
import { namesOf } from "./columns.js";

/** Keys, labels and a policy system's results are no terms: "Rentennummer", "Kostenstelle", "Rentenbarwert". */
const NO_TERM: RegExp =
  /(nr|nummer|number|name|konto|account)$|kosten(stelle|trae?ger)|costcent|reserve|rue?ckstellung|deckungskapital|barwert|presentvalue|empfae?nger|zahler$|^rentner(in)?$/;

/** Parts of a header as `bareName` spells it, and the field that they point to. The first that fits counts. */
const STEMS: [RegExp, ContractField?][] = [
  [/rentenfaktor|annuityfactor|referenzzins|referencerate/],
  [/zins|interest/, "interest"],
  [/garantie|guarant|certain|^rgz/, "guarantee"],
  [/(gamma|kosten|cost).*(frei|free|paidup)|(frei|free|paidup).*(gamma|kosten|cost)/, "gammaFree"],
  [/(gamma|kosten|cost).*(pflichtig|paying)|(pflichtig|paying).*(gamma|kosten|cost)/, "gammaPaying"],
  [/(beitrags?|prae?mien)frei|paidup|^bfr/, "paidUp"],
  [/dynami|index(ation|ier|ed|ing|link|rate)|steigerung|anpassung|erhoe?hung|escalat|increase/, "indexation"],
  [/rue?ckgewae?hr|rue?ckerstatt|refund|returnofprem|^brg/, "refund"],
  [/alpha|zillmer|abschlusskosten|acquisition/, "alpha"],
  [/(?<!ster)beta|inkasso/, "beta"],
  [/gamma/, "gamma"],
  [/kosten|cost|expense|loading|zuschlag|surcharge/],
  [/(beitrag|prae?mie|premium).*(dauer|jahre$|years|term|period|duration)|^bzd/, "premiumYears"],
  [/(beitrag|prae?mie|premium).*(weise|frequen|mode|peryear)/, "premiumsPerYear"],
  [/einmal(beitrag|prae?mie)|singlepremium/, "price"],
  [/^(brutto)?jahres(brutto|netto)?(beitrag|prae?mie)$|^(annual|yearly)premium$/, "premium"],
  [/beitrag|prae?mie|premium|contribution|instal+ment/],
  [/(end|schluss|ablauf)alter|(end|final|expiry|maturity)age/, "endAge"],
  [/zahl(ungs)?weise|frequen|rhythmus/, "paymentsPerYear"],
  [/(nach|vor)schue?ss|arrear|inadvance/],
  [/summe|sum(insured|assured)|(insured|assured)sum|faceamount|todesfall|erlebensfall|deathbenefit/, "sum"],
  [/sterbegeld|funeral|deathgrant/],
  [/hinterblieb|witwe|survivor|spouse|reversion|mitversichert|zweiteperson|secondlife|jointlife/],
  [/kapitalabfindung|kapitalwahl|lumpsum/, "lumpSumRate"],
  [/fonds|fundvalue/, "fund"],
  [/dauer|laufzeit|duration|aufschub|defer|karenz|wartezeit|waitingperiod|ablauf|expiry|maturity/],
  [/(renten|leistungs|vertrags|versicherungs|zahlungs)ende|enddat/],
  [/(versicherungs|vertrags)beginn|(issue|entry|inception)(age|date)|dateof(issue|entry)/, "entryAge"],
  [/eintritt|(issue|entry|inception|start)(age|date|year)/],
  [/geschlecht|gender|geburts?(dat|jahr|tag)|birth(da|year)|ofbirth|(beginn|renten|pensions)alter/],
  [/rente|annuity|pension|leistung|benefit|payment/],
];
/** The longer names of the benefit terms also count within a header. */
const BENEFIT_NAMES: string[] = benefitTermsBut("basis")
  .flatMap(namesOf)
  .filter(({ length }) => length > 7);
/** `WORDS` point to a term only as whole words: "Termin" and "summary" hold them by chance. */
const WORDS: string[] = ["term", "sum", "fund", "age", "alter", "sex"];

/** A key or a name is never a term, so a file that passes only these through is read once. */
export const isKeyHead = (header: string): boolean =>
  COMMON_HEADS.id.test(bareName(header)) || /^(nr|no|nummer|number|(vor|nach)?name)$/.test(bareName(header));

/** Gives nothing if the header looks like no term, and otherwise the field that it may mean, if one suggests itself. */
export function lookalikeOf(header: string): { field?: ContractField } | undefined {
  const name = bareName(header);
  const words = wordsOf(header.replace(/([a-z])([A-Z])/g, "$1 $2"));
  if (NO_TERM.test(name) || /^(id|no)$/.test(words.at(-1) ?? "")) return undefined;
  const named = (isLike: (known: string) => boolean): ContractField | undefined =>
    FIELD_NAMES.find((field) => namesOf(field).some(isLike));
  const beforeBracket = bareName(header.replace(/[([].*/s, ""));
  const misspelt = named((known) => known === beforeBracket || distance(name, known) <= known.length / 5);
  if (misspelt) return { field: misspelt };
  const stem = STEMS.find(([part]) => part.test(name));
  if (stem) return { field: stem[1] };
  const isCompound = named((known) => known.length > 5 && name.endsWith(known));
  const isBenefit = BENEFIT_NAMES.some((known) => name.includes(known));
  return isCompound || isBenefit || words.some((word) => WORDS.includes(word)) ? {} : undefined;
}
