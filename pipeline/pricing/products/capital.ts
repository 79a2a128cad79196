// What the products that pay a sum share. They cover one life up to an end age, on the aggregate basis.

import type { DecrementTable } from "../../actuarial/annuity.js";
import type { Fixed } from "../../actuarial/fixed.js";
import { forSex, type TableInfo } from "../../model/manifest.js";
import { refuseField } from "../cells.js";
import type { Terms } from "../contract.js";
import { benefitTermsBut } from "../fields.js";
import { countBytes, onceByAge } from "../memory.js";
import { insuredOf, refuseDisability } from "./life.js";
import { checkAge, firstAgeOf, firstGiven, type Product } from "./product.js";

interface Capital {
  paysOnDeath: boolean;
  /** The value at an age of a sum of 1. */
  benefit(rates: DecrementTable, age: number, endAge: number): Fixed;
}

const VALUATION_BYTES: number = 800;
const FOR_ANNUITIES = [
  "annuityStart" as const,
  ...benefitTermsBut("basis", "term", "paymentsPerYear", "endAge", "disabledAt"),
];

function checkCapital(terms: Terms, table: TableInfo, paysOnDeath: boolean): void {
  const { product, basis = "aggregate" } = terms;
  const unfit = firstGiven(terms, FOR_ANNUITIES);
  refuseDisability(terms, table);
  if (unfit)
    refuseField(unfit, `this is for annuities, and the product ${product} pays one fixed sum. Check the product.`);
  if (terms.payment !== undefined)
    refuseField("payment", `the product ${product} pays a sum. Give the amount as the sum.`);
  if (terms.term !== undefined)
    refuseField("term", `the product ${product} goes by its end age. Give the term as that.`);
  if (terms.paymentsPerYear > 1)
    refuseField(
      "paymentsPerYear",
      "a sum is paid once. If this is about the premiums, give it as the premiums per year.",
    );
  if (terms.second) refuseField("secondSex", `the product ${product} cannot be valued on two lives.`);
  if (basis !== "aggregate")
    refuseField(
      "basis",
      `the ${basis} basis is made for annuities. The product ${product} stands on the aggregate one.`,
    );
  if (terms.refund && paysOnDeath)
    refuseField("refund", `the product ${product} pays its sum on death, and cannot be valued with a refund on top.`);
}

export const capitalProduct = ({ paysOnDeath, benefit }: Capital): Product => ({
  paysOnDeath,
  check: (terms, table) => checkCapital(terms, table, paysOnDeath),
  valuation(store, table, terms) {
    const endAge = terms.endAge ?? refuseField("endAge", `the product ${terms.product} needs this. Give it.`);
    checkAge(table, terms, Math.max(terms.age, endAge - 1));
    const insured = insuredOf(store, table, terms, terms, "aggregate", endAge);
    const { life, premiums, refund } = insured;
    countBytes(VALUATION_BYTES);
    return {
      basis: "aggregate",
      firstAge: firstAgeOf(table, terms),
      lastAge: Math.min(endAge, forSex(table.lastAge, terms.sex)),
      benefit: onceByAge((age) => benefit(life.deferral, checkAge(table, insured, age), endAge)),
      premiumEnd: endAge,
      inForce: () => life.deferral,
      premiums,
      refund,
    };
  },
});
