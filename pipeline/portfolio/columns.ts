// The fields of a contracts file, as the reader of persons takes them.

import { type ContractField, DATED_AGES, FIELD_NAMES, specOf } from "../pricing/fields.js";
import { type CellType, COMMON_HEADS, type PersonField, type PersonFields } from "../readers/persons/fields.js";
import { fieldUnitOf, type Reading } from "./meanings.js";

export const namesOf = (field: ContractField): string[] => [field.toLowerCase(), ...(specOf(field).otherNames ?? [])];
export const fieldOf = (reading: Reading): ContractField => (reading === "yearlyPayment" ? "payment" : reading);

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

/** This may be the growth of the premiums as well as of the annuity. */
export const BARE_DYNAMIK: RegExp = /^dynamik(in)?(prozent)?(pa)?$/;

export const CONTRACT_FIELDS: PersonFields<Reading> = new Map<Reading, PersonField>([
  ...FIELD_NAMES.map((field): [Reading, PersonField] => {
    const heads = [new RegExp(`^(${namesOf(field).join("|")})$`), ...(SHARED_HEADS[field] ?? [])];
    return [field, { type: cellTypeOf(field), unit: fieldUnitOf(field), heads, unsureHeads: BARE_DYNAMIK }];
  }),
  ["yearlyPayment", { type: "amount", unit: "money", heads: [yearlyAnnuity] }],
]);
