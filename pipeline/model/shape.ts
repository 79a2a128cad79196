import { type Dataset, rowName, unitsOf } from "./dataset.js";
import { KINDS } from "./kinds/all.js";
import type { TableInfo } from "./manifest.js";

function gapIn(table: TableInfo, dataset: Dataset): string | undefined {
  for (const [name, expected] of Object.entries(KINDS[dataset.key.kind].rows(table, dataset))) {
    const found = unitsOf(dataset, name);
    const row = expected.findIndex((value, n) => found[n] !== value);
    if (row >= 0) return `line ${row + 2} must have ${name} ${expected[row]}, but has ${found[row] ?? "nothing"}`;
    if (found.length > expected.length) return `line ${expected.length + 2} lies past the last ${name}`;
  }
  return undefined;
}

/** Nobody is left after a rate of 1, so it must be the last. In a file for both sexes, further 1s may fill the column. */
function earlyCloseIn(dataset: Dataset): string | undefined {
  const { key, columns } = dataset;
  if (KINDS[key.kind].rates !== "closed") return undefined;
  for (const { name, places } of columns.filter(({ index, nullable }) => !index && !nullable)) {
    const rates = unitsOf(dataset, name);
    const one = 10 ** places;
    const row = rates.indexOf(one);
    const isEarly = row >= 0 && (key.sex ? row < rates.length - 1 : rates.slice(row).some((q) => q !== one));
    if (isEarly) return `${name} reaches 1 too early, at ${rowName(dataset, row)}`;
  }
  return undefined;
}

/** What makes a dataset from a file unfit to compute on, or nothing if it is sound. */
export const damageIn = (table: TableInfo, dataset: Dataset): string | undefined =>
  gapIn(table, dataset) ?? earlyCloseIn(dataset);
