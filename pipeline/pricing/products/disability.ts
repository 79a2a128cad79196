// An annuity on occupational disability (BU), for an active life or a disabled one.

import { type DecrementTable, decrementTable, premiumAnnuity } from "../../actuarial/annuity.js";
import { discount } from "../../actuarial/commutation.js";
import {
  type Actives,
  activeExits,
  actives,
  type Disability,
  disabledAnnuities,
  disabledExits,
} from "../../actuarial/disability.js";
import { type Fixed, ONE } from "../../actuarial/fixed.js";
import { byAge } from "../../model/dataset.js";
import { interestRate } from "../../model/limits.js";
import type { Sex, TableInfo } from "../../model/manifest.js";
import { disabilityIn, type Store } from "../../model/store.js";
import { NotAvailable } from "../../util/errors.js";
import { refuseField } from "../cells.js";
import type { Terms } from "../contract.js";
import { benefitTermsBut } from "../fields.js";
import { BYTES, countBytes, onceByAge, sharedTable } from "../memory.js";
import { checkAge, firstGiven, type Product, reductionFor, type Valuation } from "./product.js";

/** The actives' mortality, as delivered in the longest of their commutation files. */
export function activeMortalityIn(store: Store, table: TableInfo, sex: Sex, endAge: number): Fixed[] {
  const longest = Math.max(...(table.actives?.endAges ?? []));
  const [interest] = table.interest;
  if (interest === undefined)
    throw new NotAvailable(`${table.id} is not commuted, so the actives' mortality is missing`);
  if (endAge > longest) throw new NotAvailable(`the actives' mortality is delivered only up to end age ${longest}`);
  return byAge(store.read({ table: table.id, kind: "actives", sex, interest, endAge: longest }), "q");
}

export const sharedDisabilityRates = (store: Store, table: string, sex: Sex): Disability =>
  sharedTable(store, `${table} ${sex}`, 10 * BYTES.column, () => disabilityIn(store, table, sex));

/** The rates, by age, at which a life that became disabled at the age `since` dies or is reactivated. */
export const sharedDisabledExits = (store: Store, table: string, sex: Sex, since: number): Fixed[] =>
  sharedTable(store, `exits ${table} ${sex} ${since}`, BYTES.column, () =>
    disabledExits(sharedDisabilityRates(store, table, sex), since),
  );

const VALUATION_BYTES: number = 2500;
const FOR_LIFE_ANNUITIES = [
  "annuityStart",
  ...benefitTermsBut("paymentsPerYear", "endAge", "disabledAt"),
  "refund",
] as const;

function check(terms: Terms, { id }: TableInfo): void {
  if (terms.product !== "annuity" || terms.sum !== undefined)
    refuseField(
      terms.sum === undefined ? "product" : "sum",
      `${id} is a BU table, which values only an annuity. Check the table.`,
    );
  const unfit = terms.second ? "secondSex" : firstGiven(terms, FOR_LIFE_ANNUITIES);
  if (unfit)
    refuseField(unfit, `this is for life annuities, and ${id} is a BU table. A BU contract cannot be valued with it.`);
}

function valuation(store: Store, table: TableInfo, terms: Terms): Valuation {
  const { sex, interest, disabledAt, paymentsPerYear } = terms;
  const endAge = checkAge(table, terms, terms.endAge ?? refuseField("endAge", "a BU contract needs this. Give it."));
  const v = discount(interestRate(interest));
  const k = reductionFor(paymentsPerYear, interest);
  const rates = sharedDisabilityRates(store, table.id, sex);
  const key = `${table.id} ${sex} ${interest} ${endAge} ${paymentsPerYear}`;
  const active = (): Actives & { order: DecrementTable } =>
    sharedTable(store, key, 4 * BYTES.column, () => {
      const q = activeMortalityIn(store, table, sex, endAge);
      const order = decrementTable([...activeExits(rates, q, table.firstAge, endAge), ONE], v);
      return { ...actives(rates, q, table.firstAge, endAge, v, k), order };
    });
  const disabledAnnuity = onceByAge((age) => {
    const since = checkAge(table, terms, disabledAt ?? age);
    const make = (): Fixed[] => disabledAnnuities(rates, since, endAge, v, k);
    return sharedTable(store, `${key} ${since}`, BYTES.column / 2, make)[age] ?? 0n;
  });
  const isDisabled = (age: number): boolean => disabledAt !== undefined && age >= disabledAt;
  const premiums = (age: number, until: number, perYear: number): Fixed =>
    isDisabled(age) || age >= until
      ? 0n
      : premiumAnnuity(active().order, checkAge(table, terms, age), until, reductionFor(perYear, interest));
  const usual = onceByAge((age) => premiums(age, endAge, 1));
  countBytes(VALUATION_BYTES);
  return {
    firstAge: table.firstAge,
    lastAge: endAge,
    premiumEnd: endAge,
    inForce: () => active().order,
    isDisabled,
    disabledAnnuity,
    benefit: onceByAge((age) =>
      isDisabled(age) ? disabledAnnuity(age) : (active().benefitValue[checkAge(table, terms, age)] ?? 0n),
    ),
    premiums: (age, { until, perYear }) =>
      until === endAge && perYear === 1 ? usual(age) : premiums(age, until, perYear),
  };
}

export const disability: Product = { check, valuation };
