import { range } from "../../util/lists.js";
import { rowCount } from "../dataset.js";
import type { KindOfDataset } from "./kind.js";
import { AGE, agesOf, commutedFolder, index, LIFE_COLUMNS, rate } from "./shared.js";

/** The base table of the age-shift method. */
export const grundtafel: KindOfDataset<"rates"> = {
  code: "GT",
  part: "rates",
  keyedBy: [],
  isIn: (table) => Boolean(table.ageShift),
  lacking: "age-shift set",
  rates: "closed",
  indexedBy: ["age"],
  path: (table) => `tables/${table.id}/grundtafel.csv`,
  columns: (table) => [AGE, ...table.sexes.map((sex) => rate(sex, table.ageShift?.places ?? 0))],
  rows: (table, { key }) => ({ age: agesOf(table, key) }),
};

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
