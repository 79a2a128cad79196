// Which rows of a file are held against their cash flows. The same file gives the same rows.

import type { Terms } from "../pricing/contract.js";
import { branchAlong, keyTree } from "../util/key-tree.js";
import type { Remarker, ResultRow } from "./outcome.js";
import type { Plan } from "./plan.js";
import type { ValuedRow } from "./row.js";

/** A row costs some milliseconds, so these numbers bound the time for a file of any length. */
const MOST_COMBINATIONS: number = 200;
const SAMPLE_SIZE: number = 30;
/** Park and Miller's generator, with a fixed seed. */
const RANDOM = { seed: 20_041_231, factor: 48_271, modulus: 2 ** 31 - 1 } as const;

export interface ChosenRow {
  valued: ResultRow;
  /** The cells of its result. */
  cells: readonly string[];
}

/** One row may be chosen for several of these reasons. */
export interface RowChoice {
  /** The combinations of product and terms whose first row was held. Past the bound, the file has further ones. */
  combinations: number;
  boundReached: boolean;
  largestReserveLine?: number;
  sampled: number;
}

export interface RowChooser {
  offer(row: ChosenRow, reserve: number): void;
  /** The rows are in the file's order. */
  chosen(): RowChoice & { rows: ChosenRow[] };
}

/** At a balance date, each of these places in a contract's life has a formula of its own. */
function placeOf({ balance, age, annuityStart, endAge, lastPayments }: Terms): number {
  if (!balance) return 0;
  return (age + 1 === annuityStart ? 4 : 0) + (age + 1 === endAge ? 2 : 0) + (lastPayments === undefined ? 1 : 0);
}

/** A combination is the tariff, table, basis, product, sex and ways of payment, the stage, and which other terms are in use. */
function combinationOf({ policy: { terms }, tariff }: ValuedRow, { typed }: Plan): unknown[] {
  const { table, basis, product, sex, paymentsPerYear, premiumsPerYear, age, annuityStart = age, second } = terms;
  let used = (second ? 2 : 0) + (age < annuityStart ? 1 : 0);
  for (const { field } of typed) used = 2 * used + (terms[field as keyof Terms] ? 1 : 0);
  // Each part of a key costs a look-up for each row, so the small numbers are joined into one.
  const numbers = paymentsPerYear + 1000 * (premiumsPerYear + 1000 * placeOf(terms));
  return [tariff?.name, table, basis, product, terms.balance?.status, sex, numbers, used];
}

/** Names each combination on the first row that it sees with it, until it has seen more than can be held. */
export function combinationRemarker(plan: Plan): Remarker {
  const seen = keyTree<true>();
  let count = 0;
  return {
    remark(row, remarks) {
      if (count > MOST_COMBINATIONS + (plan.tariffs?.byName.size ?? 0) + 1) return;
      const parts = combinationOf(row, plan);
      const combination = branchAlong(seen, parts);
      if (combination.value) return;
      combination.value = true;
      count++;
      remarks.combination = JSON.stringify(parts);
    },
  };
}

export function rowChooser(): RowChooser {
  const firsts: ChosenRow[] = [];
  const combinations = new Set<string>();
  const tariffs = new Set<object | undefined>();
  const sample: ChosenRow[] = [];
  let largest: { row: ChosenRow; reserve: number } | undefined;
  let [offered, random, boundReached]: [number, number, boolean] = [0, RANDOM.seed, false];
  return {
    offer(row, reserve) {
      // The first row of each tariff is held even past the bound.
      const { tariff, remarks } = row.valued;
      const isNewTariff = !tariffs.has(tariff);
      if (isNewTariff) tariffs.add(tariff);
      if (isNewTariff || (remarks.combination !== undefined && !combinations.has(remarks.combination))) {
        combinations.add(remarks.combination ?? "");
        if (firsts.length < MOST_COMBINATIONS || isNewTariff) firsts.push(row);
        else boundReached = true;
      }
      if (!largest || reserve > largest.reserve) largest = { row, reserve };
      // Each row has the same chance to end in the sample, so most of it was valued from what earlier rows left in the caches.
      random = (random * RANDOM.factor) % RANDOM.modulus;
      const slot = offered++ < SAMPLE_SIZE ? sample.length : Math.floor((random / RANDOM.modulus) * offered);
      if (slot < SAMPLE_SIZE) sample[slot] = row;
    },
    chosen: () => ({
      rows: [...new Set([...firsts, ...(largest ? [largest.row] : []), ...sample])].sort(
        (a, b) => a.valued.line - b.valued.line,
      ),
      combinations: firsts.length,
      boundReached,
      largestReserveLine: largest?.row.valued.line,
      sampled: sample.length,
    }),
  };
}
