// The sums of a file or of a group of its rows. They add the printed values, so a column adds up as it is printed.

import { formatUnits } from "../actuarial/fixed.js";
import { findings, kindOf, type Lack } from "../readers/persons/findings.js";
import { snakeCase } from "../readers/persons/header.js";
import { at } from "../util/lists.js";
import type { ResultRow } from "./outcome.js";
import { isSummed } from "./outputs.js";
import type { Plan } from "./plan.js";
import type { BadRow } from "./row.js";

/**
 * The sum of each column, with negative values netted. `reserveFloored` and its like count each negative reserve as 0.
 * `lacking` is there only if a total leaves rows out, and has that total's key.
 */
export type AmountTotals = Record<string, string> & { lacking?: Record<string, Lack> };

export interface Negatives {
  rows: number;
  lines: number[];
  sum: string;
}

export interface ContractSums {
  add(row: ResultRow): void;
  skip(row: BadRow): void;
  result(): { totals: AmountTotals; negative: Record<string, Negatives> };
}

/** A number holds every whole number of this many digits exactly. */
const EXACT_DIGITS: number = 15;
const ZERO: number = "0".charCodeAt(0);

/** A printed value in units of its last place. Counting its digits is far quicker than BigInt's reading of a text. */
export function amountUnitsOf(decimal: string): bigint {
  if (decimal.length > EXACT_DIGITS) return BigInt(decimal.replace(".", ""));
  let units = 0;
  for (let n = 0; n < decimal.length; n++) {
    const digit = decimal.charCodeAt(n) - ZERO;
    if (digit >= 0) units = 10 * units + digit;
  }
  return BigInt(decimal.startsWith("-") ? -units : units);
}

export function sums({ outputs, places }: Plan): ContractSums {
  const columns = outputs.filter(isSummed).map((name) => ({
    name,
    place: outputs.indexOf(name),
    rows: 0,
    sum: 0n,
    negativeSum: 0n,
    negative: findings(),
    lacking: findings(),
  }));
  return {
    add({ figures, line }) {
      for (const column of columns) {
        const value = figures[column.place];
        if (!value) {
          column.lacking.add("none", line, `such a contract has no ${snakeCase(column.name)}.`);
          continue;
        }
        column.rows++;
        if (value === "0.00") continue;
        const units = amountUnitsOf(value);
        column.sum += units;
        if (units >= 0n) continue;
        column.negativeSum += units;
        column.negative.add("negative", line);
      }
    },
    skip({ line, message }) {
      const kind = kindOf(message);
      for (const { lacking } of columns) lacking.add(kind, line, message);
    },
    result() {
      const totals: AmountTotals = {};
      const negative: Record<string, Negatives> = {};
      const summed = columns.filter(({ rows }) => rows > 0);
      for (const { name, sum } of summed) totals[name] = formatUnits(sum, places);
      const floored = new Map<string, bigint>();
      for (const column of summed.filter(({ name }) => name.startsWith("reserve"))) {
        floored.set(column.name, column.sum - column.negativeSum);
        if (column.negativeSum === 0n) continue;
        const { rows, lines } = at(column.negative.list(), 0);
        negative[column.name] = { rows, lines, sum: formatUnits(column.negativeSum, places) };
      }
      // Raising a reserve from −100 to −40 costs nothing where both are shown as 0.
      const [raised, old] = [floored.get("reserve"), floored.get("reserveOld")];
      if (raised !== undefined && old !== undefined) floored.set("topUp", raised - old);
      for (const [name, sum] of floored) totals[`${name}Floored`] = formatUnits(sum, places);
      for (const { name, lacking } of columns) {
        const lack = lacking.lack();
        if (lack) totals.lacking = { ...totals.lacking, [name]: lack };
      }
      return { totals, negative };
    },
  };
}
