// Which values become columns of the result, and which of them have a total.

import type { TableInfo } from "../model/manifest.js";
import type { Store } from "../model/store.js";
import type { Evaluation, Setting } from "../pricing/evaluate.js";
import type { ContractField } from "../pricing/fields.js";
import { previousIn } from "../pricing/reference.js";

/** The values of an evaluation that fit into one cell. */
export type ResultColumn = {
  [K in keyof Evaluation]-?: Evaluation[K] extends string | undefined ? K : never;
}[keyof Evaluation];

/** The amounts of a balance sheet have a total, so every valued row must give them. */
export const isSummed = (output: ResultColumn): boolean =>
  /^(reserve|annuityAccrual|unearnedPremium|topUp|zzr)/.test(output);

/**
 * `has` tells whether a column or a flag gives a field.
 * `table` is that of all rows, unless they name their own.
 */
export function outputsFor(
  has: (field: ContractField) => boolean,
  { reference }: Setting,
  table?: TableInfo,
): ResultColumn[] {
  const mayBeDisability = table ? table.disability !== undefined : has("endAge");
  const disability: ResultColumn[] = mayBeDisability ? ["disabledAnnuity", "benefitValue", "netPremium"] : [];
  const amounts: (ResultColumn & ContractField)[] =
    has("payment") || has("price") ? ["payment", "price", "premium"] : has("sum") ? ["price", "premium"] : [];
  const money: ResultColumn[] = amounts.filter((name) => !has(name));
  const life: ResultColumn[] = table?.disability ? [] : ["singlePremium", "annualPremium"];
  return [
    ...life,
    ...disability,
    ...money,
    ...(reference ? (["reserveOld", "reserveReference", "reserve", "topUp"] as const) : (["reserve"] as const)),
  ];
}

const LOADINGS: ContractField[] = ["alpha", "beta", "gamma", "gammaPaying", "gammaFree", "refund"];
const TARIFF_TERMS: ContractField[] = [
  ...LOADINGS,
  "guarantee",
  "indexation",
  "premiumYears",
  "premiumsPerYear",
  "instalment",
  "paidUp",
  "product",
];

/** Users' programs count columns, so a tariff's come last, and only where the run has their terms or asks for them. */
export function tariffOutputs(
  has: (field: ContractField) => boolean,
  isAsked: (output: ResultColumn) => boolean,
  table?: TableInfo,
): ResultColumn[] {
  const hasTerms = TARIFF_TERMS.some(has);
  const hasOnlySums = has("sum") && !has("payment") && !has("price");
  const isDue: [ResultColumn, boolean][] = [
    ["sum", has("product") && has("price") && !has("sum")],
    ["grossSinglePremium", LOADINGS.some(has)],
    ["grossPremium", hasTerms],
    ["annuityFactor", hasTerms && !hasOnlySums && !table?.disability],
  ];
  return isDue.flatMap(([output, due]) => (due || isAsked(output) ? output : []));
}

export const balanceOutputs = ({ balanceDate }: Setting): ResultColumn[] =>
  balanceDate ? ["annuityAccrual", "unearnedPremium"] : [];

/** This year's part of the top-up, where last year's reference is known. */
export const yearOutputs = (store: Store, { reference }: Setting): ResultColumn[] =>
  reference && previousIn(store, reference) ? ["reservePrevious", "topUpYear"] : [];
