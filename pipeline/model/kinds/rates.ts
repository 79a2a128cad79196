import type { KindOfDataset } from "./kind.js";
import { AGE, agesOf, cohortSuffix, rate } from "./shared.js";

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
