import { range } from "../../util/lists.js";
import type { KindOfDataset } from "./kind.js";
import { index } from "./shared.js";

/** The age shift by year of birth. */
export const ageShiftKind: KindOfDataset<"parameters"> = {
  code: "AV",
  part: "parameters",
  keyedBy: [],
  isIn: (table) => Boolean(table.ageShift),
  lacking: "age-shift set",
  indexedBy: ["birth_year"],
  path: (table) => `tables/${table.id}/age-shift.csv`,
  columns: (table) => [
    index("birth_year", 4),
    ...table.sexes.map((name) => ({ name, digits: 3, places: 0, signed: true })),
  ],
  rows: (table) => ({ birth_year: range(table.ageShift?.cohorts.from ?? 0, table.ageShift?.cohorts.to ?? 0) }),
};
