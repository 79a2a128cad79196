// Totals by the values of some columns.

import { tidy } from "../readers/formats/delimited.js";
import { InputError } from "../util/errors.js";
import { at, cached } from "../util/lists.js";
import { optionName } from "../util/option-names.js";
import { byText, count } from "../util/text.js";
import type { Plan } from "./plan.js";
import { type AmountTotals, type ContractSums, sums } from "./sums.js";
import type { ContractTally } from "./totals.js";

export interface ContractGroup {
  /** The group's value in each `by` column, by header. */
  by: Record<string, string>;
  contracts: number;
  bad: number;
  totals: AmountTotals;
}

/** A limit on the groups keeps the memory flat, whatever the size of the file. */
export const MOST_GROUPS: number = 10_000;

/** Tariff 9 comes before tariff 10. */
const sortKey = (key: string): string => key.replace(/\d+/g, (digits) => digits.padStart(20, "0"));

export function groups(plan: Plan): ContractTally | undefined {
  if (plan.by.length === 0) return undefined;
  const found = new Map<string, Omit<ContractGroup, "totals"> & { sums: ContractSums }>();
  function joinGroup(cells: readonly string[]): { bad: number; sums: ContractSums } {
    const values = plan.by.map((c) => tidy(cells[c] ?? ""));
    const group = cached(found, values.join("\0"), () => {
      if (found.size === MOST_GROUPS)
        throw new InputError(
          optionName("by"),
          `this gives more than ${count(MOST_GROUPS)} groups. Choose a column with fewer values.`,
        );
      const by = Object.fromEntries(plan.by.map((c, n) => [tidy(at(plan.names, c)), at(values, n)]));
      return { by, contracts: 0, bad: 0, sums: sums(plan) };
    });
    group.contracts++;
    return group;
  }
  return {
    add: (row) => joinGroup(row.written ?? row.cells).sums.add(row),
    skip(row) {
      const group = joinGroup(row.cells);
      group.bad++;
      group.sums.skip(row);
    },
    result: () => ({
      groups: [...found]
        .sort(([a], [b]) => byText(sortKey(a), sortKey(b)))
        .map(([, { sums, ...group }]) => ({ ...group, totals: sums.result().totals })),
    }),
  };
}
