import { range } from "../../util/lists.js";
import type { KindOfDataset } from "./kind.js";
import { AGE, amount, commutedFolder, rate } from "./shared.js";

/** The order of active lives up to an end age. */
export const activesKind: KindOfDataset<"commutation"> = {
  code: "CT",
  part: "commutation",
  keyedBy: ["sex", "interest", "endAge"],
  isIn: (table) => Boolean(table.disability),
  indexedBy: ["age"],
  path: (table, key) => `${commutedFolder(table, key)}/actives-${table.actives?.mortality}-${key.endAge}.csv`,
  columns: (table) => {
    const amounts = { survivors: 7, Da: 7, Na: 9, disabled_annuity: 3, Dai: 7, Nai: 9, benefit_value: 3 };
    const columns = Object.entries({ ...amounts, net_premium: 3 }).map(([name, digits]) => amount(name, digits));
    return [AGE, rate("q", table.actives?.places ?? 0), rate("i", table.places), ...columns];
  },
  rows: (table, { key }) => ({ age: range(table.firstAge, (key.endAge ?? 0) - 1) }),
};
