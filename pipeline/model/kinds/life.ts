import { range } from "../../util/lists.js";
import { unitsOf } from "../dataset.js";
import type { KindOfDataset } from "./kind.js";
import { AGE, agesOf, amount, cohortSuffix, commutedFolder, index, LIFE_COLUMNS, rate } from "./shared.js";

/** The yearly trend F(x), and its target where it is damped. */
export const trend: KindOfDataset<"parameters"> = {
  code: "TR",
  part: "parameters",
  keyedBy: [],
  isIn: (table) => Boolean(table.trend),
  indexedBy: ["age"],
  path: (table) => `tables/${table.id}/trend.csv`,
  columns: (table) => {
    const names = [...table.sexes, ...(table.trend?.damping ? table.sexes.map((sex) => `target_${sex}`) : [])];
    return [AGE, ...names.map((name) => ({ ...rate(name, table.trend?.places ?? 0), signed: true }))];
  },
  rows: (table, { key }) => ({ age: agesOf(table, key) }),
};

/** Mortality by age, of one cohort or of a period. */
export const mortalityRates: KindOfDataset<"rates"> = {
  code: "QX",
  part: "rates",
  keyedBy: ["sex", "cohort"],
  isIn: (table) => !table.disability,
  rates: "closed",
  indexedBy: ["age"],
  path: (table, key) => `tables/${table.id}/${key.sex}${cohortSuffix(key)}.csv`,
  columns: (table) => [AGE, ...(table.select ? ["qA", "qR"] : ["q"]).map((name) => rate(name, table.places))],
  rows: (table, { key }) => ({ age: agesOf(table, key) }),
};

/** Factors on mortality by year of payment. */
export const selectionFactors: KindOfDataset<"parameters"> = {
  code: "SF",
  part: "parameters",
  keyedBy: [],
  isIn: (table) => Boolean(table.selection),
  indexedBy: ["first_year"],
  path: (table) => `tables/${table.id}/selection-factors.csv`,
  columns: (table) => [
    index("first_year"),
    { name: "last_year", digits: 3, places: 0 },
    ...table.sexes.map((sex) => rate(sex, table.selection?.places ?? 0)),
  ],
  rows: (table, dataset) => {
    const lastYears = unitsOf(dataset, "last_year");
    return { first_year: range(1, table.selection?.rows ?? 0).map((row) => (lastYears[row - 2] ?? 0) + 1) };
  },
};

/** Commutation numbers on q, or on qA of a select table. */
export const commutationKind: KindOfDataset<"commutation"> = {
  code: "CA",
  part: "commutation",
  keyedBy: ["sex", "interest", "cohort"],
  isIn: (table) => !table.disability,
  indexedBy: ["age"],
  path: (table, key) => `${commutedFolder(table, key)}${cohortSuffix(key)}${table.select ? "-A" : ""}.csv`,
  columns: () => LIFE_COLUMNS,
  rows: (table, { key }) => ({ age: agesOf(table, key) }),
};

/** Commutation numbers on qR, with the select annuity. */
export const commutationSelect: KindOfDataset<"commutation"> = {
  code: "CR",
  part: "commutation",
  keyedBy: ["sex", "interest", "cohort"],
  isIn: (table) => Boolean(table.select),
  indexedBy: ["age"],
  path: (table, key) => `${commutedFolder(table, key)}${cohortSuffix(key)}-R.csv`,
  columns: () => [...LIFE_COLUMNS, amount("annuity_due_select", 3)],
  rows: (table, { key }) => ({ age: agesOf(table, key) }),
};
