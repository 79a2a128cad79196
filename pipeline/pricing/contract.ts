import { type Fixed, ONE } from "../actuarial/fixed.js";
import type { Sex } from "../model/manifest.js";
import { parseDay } from "../readers/formats/dates.js";
import { sexIn } from "../readers/formats/words.js";
import { quote } from "../util/errors.js";
import { cached } from "../util/lists.js";
import type { BalancePosition } from "./balance/position.js";
import { about, type FieldValue, needed, paysAnnuity, refuseField, shareOf, textOf, wholeOf, yearIn } from "./cells.js";
import { actuarialAge, asFirstOfMonth, dayInCell, isBefore } from "./dates.js";
import type { ContractField, ContractFields, ReadTerms } from "./fields.js";
import { DATED_AGES, FIELD_NAMES, specOf } from "./fields.js";

export interface Person {
  sex: Sex;
  cohort?: number;
  age: number;
  share: Fixed;
}

/** A contract after its checks. Percentages are fractions, and `premium` is the year's, even if an instalment was given. */
export interface Terms extends Person, ReadTerms {
  second?: Person;
  /** The contract's place between two anniversaries, where it is valued at a balance date. */
  balance?: BalancePosition;
  /** An annuity that ends between two anniversaries has only this many payments in the year before its `endAge`. */
  lastPayments?: number;
}

/** No annuity of 1 a year costs more. */
const HIGHEST_UNIT_PREMIUM: Fixed = 400n * ONE;
const knownSexes: Map<string, Sex> = new Map();

function personOf(
  fields: ContractFields,
  [sexField, bornField, ageField, shareField]: [ContractField, ContractField, ContractField, ContractField],
): Person {
  const sexText = needed(fields[sexField], sexField);
  const unknown = (): never => refuseField(sexField, `${quote(sexText)} is not a sex. Give male, female or unisex.`);
  const sex = cached(
    knownSexes,
    sexText,
    () => sexIn(sexText) ?? (/^(u|d|divers)$/i.test(sexText) ? "unisex" : unknown()),
    100,
  );
  const share = shareOf(fields[shareField], shareField) ?? ONE;
  const born = textOf(fields[bornField]);
  const dateText = textOf(fields.date);
  const date = dateText === undefined ? undefined : about("date", () => parseDay(dateText, ""));
  const year = yearIn(born);
  const birth = born === undefined || year !== undefined ? undefined : about(bornField, () => parseDay(born, ""));
  const cohort = birth?.year ?? year;
  const given = wholeOf(fields[ageField], ageField);
  if (birth && date) {
    const age = actuarialAge(birth, date);
    if (age < 0) refuseField("date", "this lies before the birth. Correct one of the two dates.");
    if (given !== undefined && given !== age)
      refuseField(ageField, `the two dates give age ${age}. Correct the age or a date.`);
    return { sex, cohort, age, share };
  }
  const age = given ?? refuseField(ageField, "this is needed. Give it, or the date of birth and the valuation date.");
  if (date && cohort !== undefined && Math.abs(cohort + age - date.year) > 1) {
    refuseField(
      ageField,
      `a life born in ${cohort} is not ${age} in ${date.year}. Correct the age, the birth or the date.`,
    );
  }
  return { sex, cohort, age, share };
}

/** Policy systems export the day on which an annuity starts. Its age follows by the same rule as the age now. */
function ageIn(cell: FieldValue, field: string, fields: ContractFields): FieldValue {
  const day = dayInCell(cell, field);
  if (!day) return cell;
  const born = textOf(fields.born);
  const date = textOf(fields.date);
  if (born === undefined || yearIn(born) !== undefined || date === undefined) {
    const remedy = "Give the age instead, or else the date of birth and the valuation date.";
    refuseField(field, `${quote(String(cell))} is a date, and must be counted as the age now is. ${remedy}`);
  }
  // The dates themselves are compared, since two dates in the wrong order can give the same age.
  const now = parseDay(date, "");
  if (field === "endAge" && isBefore(day, now))
    refuseField(
      field,
      `the cover has ended before the valuation date, ${date}, so nothing is left to value. Check both dates.`,
    );
  if ((field === "entryAge" || field === "disabledAt") && isBefore(asFirstOfMonth(now), day))
    refuseField(field, `this lies after the valuation date, ${date}. Correct one of the two dates.`);
  const age = actuarialAge(parseDay(born, ""), field === "endAge" ? asFirstOfMonth(day) : day);
  return age < 0 ? refuseField(field, "this lies before the birth. Correct one of the two dates.") : age;
}

const READERS = new Map(
  FIELD_NAMES.flatMap((field) => {
    const { read } = specOf(field);
    if (!read) return [];
    const isDated = DATED_AGES.includes(field);
    const reader = (cell: FieldValue, fields: ContractFields): unknown =>
      read(isDated ? ageIn(cell, field, fields) : cell, field);
    return [[field, reader] as const];
  }),
);
const NEEDED: ContractField[] = ["table", "interest"];
/** The terms where nothing is given. Each contract starts from a copy, so only its given fields are read. */
const DEFAULT_TERMS: Record<string, unknown> = {
  ...Object.fromEntries([
    ...["sex", "cohort", "age", "share", "second", "balance", "lastPayments"].map((key) => [key, undefined]),
    ...[...READERS].map(([field, read]) => [field, NEEDED.includes(field) ? undefined : read(undefined, {})]),
  ]),
};

export const isInMoney = ({ payment, sum, price }: Terms): boolean => (payment ?? sum ?? price) !== undefined;

function yearlyPremium({ premium, premiumsPerYear }: Terms, instalment: Fixed, fields: ContractFields): Fixed {
  if (instalment > 0n && textOf(fields.premiumsPerYear) === undefined)
    refuseField("premiumsPerYear", "an instalment needs this. Give it: 12 for a monthly premium.");
  const yearly = instalment * BigInt(premiumsPerYear);
  if (premium !== undefined && premium !== yearly)
    refuseField("instalment", `${premiumsPerYear} of these are not the year's premium. Correct one of the two.`);
  return yearly;
}

function checkAmounts(terms: Terms): void {
  const amount = paysAnnuity(terms.product) ? "payment" : "sum";
  if (terms[amount] !== undefined && terms.price !== undefined)
    refuseField("price", `the price follows from the ${amount}, or the ${amount} from the price. Give one of them.`);
  if ((terms.premium ?? 0n) > HIGHEST_UNIT_PREMIUM && !isInMoney(terms) && terms.fund === undefined)
    refuseField(amount, "the premium is an amount of money, so this is needed. Give it.");
}

function checkAges(terms: Terms): void {
  const { age, cohort, second, entryAge = age, disabledAt = age, annuityStart = Infinity, endAge = Infinity } = terms;
  if (entryAge > age || disabledAt > age) {
    refuseField(
      entryAge > age ? "entryAge" : "disabledAt",
      `this lies above the age now, ${age}. Correct one of them.`,
    );
  }
  if (disabledAt < (terms.entryAge ?? 0))
    refuseField("disabledAt", "this lies below the entry age. Correct one of them.");
  if (cohort !== undefined && second?.cohort !== undefined && Math.abs(cohort + age - second.cohort - second.age) > 2) {
    refuseField("secondAge", "the two lives have their ages in different years. Give both ages as they are now.");
  }
  if (annuityStart < (terms.entryAge ?? 0))
    refuseField("annuityStart", "this lies below the entry age. Correct one of them.");
  if (age > endAge || (Math.min(entryAge, annuityStart) === endAge && age === endAge))
    refuseField("endAge", `the cover has ended by the age now, ${age}, so nothing is left to value. Check both ages.`);
}

export function termsOf(fields: ContractFields): Terms {
  needed(fields.table, "table");
  const hasSecond = [fields.secondSex, fields.secondBorn, fields.secondAge, fields.share, fields.secondShare].some(
    textOf,
  );
  const { sex, cohort, age, share } = personOf(fields, ["sex", "born", "age", "share"]);
  if (fields.interest === undefined) needed(fields.interest, "interest");
  const parsed = { ...DEFAULT_TERMS };
  for (const field in fields) {
    const cell = fields[field as ContractField];
    const read = cell === undefined ? undefined : READERS.get(field as ContractField);
    if (read) parsed[field] = read(cell, fields);
  }
  const terms = parsed as unknown as Terms;
  terms.sex = sex;
  terms.cohort = cohort;
  terms.age = age;
  // The first life of a survivor's annuity keeps nothing. Its product refuses any other share.
  terms.share = terms.product === "survivor-annuity" && textOf(fields.share) === undefined ? 0n : share;
  if (hasSecond) terms.second = personOf(fields, ["secondSex", "secondBorn", "secondAge", "secondShare"]);
  if (terms.instalment !== undefined) terms.premium = yearlyPremium(terms, terms.instalment, fields);
  checkAmounts(terms);
  checkAges(terms);
  return terms;
}
