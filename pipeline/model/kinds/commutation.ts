import type { KindOfDataset } from "./kind.js";
import { agesOf, cohortSuffix, commutedFolder, LIFE_COLUMNS } from "./shared.js";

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
