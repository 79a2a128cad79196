import { range } from "../../util/lists.js";
import { rowCount } from "../dataset.js";
import type { KindOfDataset } from "./kind.js";
import { commutedFolder, LIFE_COLUMNS } from "./shared.js";

/** Commutation numbers on the Grundtafel. */
export const commutationGrundtafel: KindOfDataset<"commutation"> = {
  code: "CG",
  part: "commutation",
  keyedBy: ["sex", "interest"],
  isIn: (table) => Boolean(table.ageShift),
  indexedBy: ["age"],
  path: (table, key) => `${commutedFolder(table, key)}/grundtafel.csv`,
  columns: () => LIFE_COLUMNS,
  rows: (table, dataset) => {
    // The file ends where its Grundtafel closes. Verification checks that through the commutation identities.
    return { age: range(table.firstAge, table.firstAge + Math.max(1, rowCount(dataset)) - 1) };
  },
};
