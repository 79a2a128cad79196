import type { TableInfo } from "../model/manifest.js";
import type { Store } from "../model/store.js";
import { valuationCutShort } from "./balance/last-year.js";
import type { Terms } from "./contract.js";
import { VALUATION_TERMS } from "./fields.js";
import { sharedValue } from "./memory.js";
import { productFor } from "./products/all.js";
import { annuity, annuityStartOf } from "./products/annuity.js";
import { type Product, servesEverySex, type Valuation } from "./products/product.js";

const KEY_BYTES: number = 160;

/** The terms on a unisex table. The contract keeps its own sex, since a reference may go by sex. */
function servedBy(table: TableInfo, terms: Terms): Terms {
  if (!servesEverySex(table)) return terms;
  return { ...terms, sex: "unisex", second: terms.second && { ...terms.second, sex: "unisex" } };
}

function valuationBy(product: Product, store: Store, table: TableInfo, terms: Terms): Valuation {
  const served = servedBy(table, terms);
  if (terms.lastPayments === undefined) return product.valuation(store, table, served);
  return valuationCutShort(store, table, served, product);
}

/** This valuation bypasses the shared cache, so the caller must keep it. */
export function ownValuationOf(store: Store, terms: Terms): Valuation {
  const table = store.table(terms.table);
  const product = productFor(table, terms);
  product.check(terms, table);
  return valuationBy(product, store, table, terms);
}

/** The contracts of a portfolio differ mostly in their age, their premiums and their amounts, so they share their valuations. */
export function valuationOf(store: Store, terms: Terms): Valuation {
  const table = store.table(terms.table);
  const product = productFor(table, terms);
  product.check(terms, table);
  // A contract that ends between anniversaries may be refused only while it is in force.
  const isApart = terms.lastPayments !== undefined && terms.balance?.status !== "in force";
  if (terms.second || isApart) return valuationBy(product, store, table, terms);
  const start = product === annuity ? annuityStartOf(terms) : "";
  let key = `${terms.sex} ${terms.cohort} ${start} ${terms.lastPayments ?? ""}`;
  for (const field of VALUATION_TERMS) {
    const term = terms[field];
    // A short key is quicker to look up, and a bigint is quicker to write in base 32.
    key += term === undefined || term === false ? "|" : `|${typeof term === "bigint" ? term.toString(32) : term}`;
  }
  return sharedValue(store, key, KEY_BYTES, () => valuationBy(product, store, table, terms));
}
