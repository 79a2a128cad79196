// Each rate of interest of the old side is paired with one of the new side.

import type { TableInfo } from "../../model/manifest.js";
import type { InterestChange, InterestPair, TableDiff } from "./types.js";

/** A table that has no rate of interest on either side is priced at this one. */
const USUAL_RATE: string = "1.00";

const ascending = (rates: readonly string[]): string[] => rates.toSorted((a, b) => Number(a) - Number(b));

/** Rates that only one side has are paired in ascending order. Those left over count as added or removed. */
function unequalRates(before: readonly string[], after: readonly string[]): Omit<InterestChange, "explainsCoverage"> {
  const gone = ascending(before.filter((rate) => !after.includes(rate)));
  const come = ascending(after.filter((rate) => !before.includes(rate)));
  const changed = gone.flatMap((old, n) => (come[n] === undefined ? [] : { old, new: come[n] }));
  return { changed, added: come.slice(changed.length), removed: gone.slice(changed.length) };
}

/** Contracts are priced at each of these pairs. A side without a rate of interest takes those of the other. */
export function interestPairs(before: readonly string[], after: readonly string[]): InterestPair[] {
  const kept = (rate: string): InterestPair => ({ old: rate, new: rate });
  if (before.length + after.length === 0) return [kept(USUAL_RATE)];
  if (before.length === 0 || after.length === 0) return ascending([...before, ...after]).map(kept);
  return [
    ...ascending(before.filter((rate) => after.includes(rate))).map(kept),
    ...unequalRates(before, after).changed,
  ];
}

/** The path of a commutation file names its rate of interest. */
const rateOf = (path: string): string | undefined => /^commutation\/[^/]+\/([^/]+)\//.exec(path)?.[1];

export function interestChange(before: TableInfo, after: TableInfo, table: TableDiff): InterestChange | undefined {
  const change = unequalRates(before.interest, after.interest);
  if (Object.values(change).flat().length === 0) return undefined;
  const lacks = ({ interest }: TableInfo, path: string): boolean => {
    const rate = rateOf(path);
    return rate !== undefined && !interest.includes(rate);
  };
  const explainsCoverage =
    table.filesAdded.every((path) => lacks(before, path)) &&
    table.filesRemoved.every((path) => lacks(after, path)) &&
    table.rowsAdded + table.rowsRemoved + table.columnsAdded.length + table.columnsRemoved.length === 0;
  return { ...change, explainsCoverage };
}
