import { at, range } from "../../util/lists.js";
import type { Column } from "../dataset.js";
import type { KindOfDataset } from "./kind.js";
import { AGE, agesOf, amount, commutedFolder, index, rate, yearColumns } from "./shared.js";

const optionalRates = (names: readonly string[], places: number): Column[] =>
  names.map((name) => ({ ...rate(name, places), nullable: true }));

/** The probability of becoming disabled. */
export const incidence: KindOfDataset<"rates"> = {
  code: "IX",
  part: "rates",
  keyedBy: ["sex"],
  isIn: (table) => Boolean(table.disability),
  rates: "closed",
  indexedBy: ["age"],
  path: (table, key) => `tables/${table.id}/${key.sex}/incidence.csv`,
  columns: ({ disability, places }) => [
    AGE,
    rate("i", places),
    ...optionalRates(disability?.secondOrders ?? [], places),
  ],
  rows: (table, { key }) => ({ age: agesOf(table, key) }),
};

/** Rates of disabled lives, with a column for each year of disability. */
const byYearOfDisability = (code: string, file: string): KindOfDataset<"rates"> => ({
  code,
  part: "rates",
  keyedBy: ["sex"],
  isIn: (table) => Boolean(table.disability),
  rates: "by-year",
  indexedBy: ["age"],
  path: (table, key) => `tables/${table.id}/${key.sex}/${file}.csv`,
  columns: (table) => [AGE, ...optionalRates(yearColumns(table), table.places)],
  rows: (table, { key }) => ({ age: agesOf(table, key, 1) }),
});

export const disabledMortality: KindOfDataset<"rates"> = byYearOfDisability("TI", "disabled-mortality");
export const reactivation: KindOfDataset<"rates"> = byYearOfDisability("RI", "reactivation");

/** The order of disabled lives for each entry age. */
export const disabled: KindOfDataset<"commutation"> = {
  code: "CI",
  part: "commutation",
  keyedBy: ["sex", "interest"],
  isIn: (table) => Boolean(table.disability),
  indexedBy: ["entry_age", "age"],
  path: (table, key) => `${commutedFolder(table, key)}/disabled.csv`,
  columns: (table) => {
    const annuities = (table.actives?.endAges ?? []).map((endAge) => amount(`annuity_due_${endAge}`, 3));
    return [index("entry_age"), AGE, amount("survivors", 7), amount("D", 7), amount("N", 9), ...annuities];
  },
  rows: (table, { key }) => {
    const attained = agesOf(table, key, 1).map((_, n, ages) => ages.slice(n));
    return { entry_age: attained.flatMap((list) => list.map(() => at(list, 0))), age: attained.flat() };
  },
};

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
