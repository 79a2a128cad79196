import type { TableInfo } from "../model/manifest.js";
import type { Store } from "../model/store.js";
import { branchAlong, branchOf, keyTree } from "../util/key-tree.js";
import { valuationCutShort } from "./balance/last-year.js";
import type { Terms } from "./contract.js";
import { VALUATION_TERMS } from "./fields.js";
import { countBytes, sharedValue } from "./memory.js";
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
  let tree = sharedValue(store, "valuations", KEY_BYTES, keyTree<Valuation>);
  let given = 0;
  for (const field of VALUATION_TERMS) {
    const term = terms[field];
    const isGiven = term !== undefined && term !== false;
    if (isGiven) tree = branchOf(tree, term);
    // One bit for each field tells which of them the parts of the key are.
    given = 2 * given + (isGiven ? 1 : 0);
  }
  const known = branchAlong(tree, [given, terms.lastPayments, terms.sex, start, terms.cohort]);
  if (!known.value) countBytes(KEY_BYTES);
  known.value ??= valuationBy(product, store, table, terms);
  return known.value;
}
