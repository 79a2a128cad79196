// The fields of a contracts file, as the reader of persons takes them.

import { type ContractField, DATED_AGES, FIELD_NAMES, specOf } from "../pricing/fields.js";
import { type CellType, COMMON_HEADS, type PersonField, type PersonFields } from "../readers/persons/fields.js";
import { fieldUnitOf, type Reading } from "./meanings.js";

export const namesOf = (field: ContractField): string[] => [field.toLowerCase(), ...(specOf(field).otherNames ?? [])];

const { sex, birthDate, birthYear, age, annuityStart, disabledAt, yearlyAnnuity } = COMMON_HEADS;
const SHARED_HEADS: Partial<Record<ContractField, RegExp[]>> = {
  sex: [sex],
  born: [birthDate, birthYear],
  age: [age],
  annuityStart: [annuityStart],
  disabledAt: [disabledAt],
};

export function cellTypeOf(field: ContractField): CellType {
  const { isDecimal, argument = "" } = specOf(field);
  if (isDecimal) return "amount";
  if (argument === "sex" || argument === "rate") return argument;
  return argument.endsWith("date") || DATED_AGES.includes(field) ? "date" : "text";
}

/** A bare "Dynamik" may mean the growth of the premiums, or that of the annuity. */
export const BARE_DYNAMIK: RegExp = /^dynamik(in)?(prozent)?(pa)?$/;

export const CONTRACT_FIELDS: PersonFields<Reading> = new Map<Reading, PersonField>([
  ...FIELD_NAMES.map((field): [Reading, PersonField] => {
    const heads = [new RegExp(`^(${namesOf(field).join("|")})$`), ...(SHARED_HEADS[field] ?? [])];
    return [field, { type: cellTypeOf(field), unit: fieldUnitOf(field), heads, unsureHeads: BARE_DYNAMIK }];
  }),
  ["yearlyPayment", { type: "amount", unit: "money", heads: [yearlyAnnuity] }],
]);

const TARIFF_HEADS: RegExp[] = [
  /^tariff?$/,
  /^tariff?(code|id|key|kz|kennzeichen|kennung|kue?rzel|schlue?ssel|nr|no|nummer|number)$/,
  /^tariff?(name|bezeichnung)$/,
];

/** The contracts' column of tariffs is read only in a run that has a file of them. */
const FIELDS_WITH_TARIFF: PersonFields<Reading> = new Map<Reading, PersonField>([
  ...CONTRACT_FIELDS,
  ["tariff", { type: "text", heads: TARIFF_HEADS }],
]);

export const TARIFF_FIELDS: PersonFields<Reading> = new Map<Reading, PersonField>([
  ...FIELDS_WITH_TARIFF,
  ["reference", { type: "text", heads: [/^(reference(table)?|referenz(tafel)?)$/] }],
]);

/** The user's answers about columns serve both files, so they may name a field that only the tariffs have. */
export const runFieldsFor = ({ tariffs }: { tariffs?: string }): PersonFields<Reading> =>
  tariffs === undefined ? CONTRACT_FIELDS : TARIFF_FIELDS;

export const contractFieldsFor = ({ tariffs }: { tariffs?: string }): PersonFields<Reading> =>
  tariffs === undefined ? CONTRACT_FIELDS : FIELDS_WITH_TARIFF;
