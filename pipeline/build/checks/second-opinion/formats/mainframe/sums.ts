// A subprogram knows its release by sums, which are compared with the CSV files here (docs/cobol.md).
import type { Manifest, TableInfo } from "../../../../../model/manifest.js";
import { NotAvailable } from "../../../../../util/errors.js";
import { at } from "../../../../../util/lists.js";
import type { Files, FormatReader, Sheet, SheetKind } from "../../contract.js";
import { decimalText, refuse } from "../common.js";
import { fieldNameOf, valueColumnsOf } from "./names.js";
import { readSource } from "./source.js";

/** The entries due in the copybook of sums are kept by a table's id and a kind of sheet. */
export type DueSums = Map<string, string[]>;

const KINDS: SheetKind[] = ["rates", "selection-factors"];

const SPLIT: number = 2 ** 25;

/**
 * Of n values v(i), the total is Σ v(i), and the weighted sum is Σ (n + 1 − i) · v(i), the sum of the running totals.
 * Each value is cut in two, so that doubles hold the sums of 20,000 rows exactly. An empty cell counts as 0.
 */
export function runningSums(values: Float64Array): { total: bigint; weighted: bigint } {
  let upper = -0;
  let lower = -0;
  let weightedUpper = -0;
  let weightedLower = -0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row] || 0;
    const high = Math.floor(value / SPLIT);
    upper += high;
    lower += value - high * SPLIT;
    weightedUpper += upper;
    weightedLower += lower;
  }
  return { total: joined(upper, lower), weighted: joined(weightedUpper, weightedLower) };
}

const joined = (upper: number, lower: number): bigint => BigInt(upper) * BigInt(SPLIT) + BigInt(lower);

export function sumsReaders(first: Sheet, { formatVersion }: Manifest, due: DueSums): FormatReader[] {
  const { table, kind } = first.key;
  if (formatVersion === 1 || !KINDS.includes(kind)) return [];
  const sums = valueColumnsOf(first).map((column) => ({
    name: fieldNameOf(column),
    places: column.places,
    c: first.columns.indexOf(column),
    one: 10n ** BigInt(column.places),
    total: 0n,
    weighted: 0n,
  }));

  function hold({ columns, rows }: Sheet): void {
    for (const sum of sums) {
      const { whole, fraction } = at(columns, sum.c);
      const before = runningSums(whole);
      const after = runningSums(fraction);
      sum.weighted += BigInt(rows) * sum.total + before.weighted * sum.one + after.weighted;
      sum.total += before.total * sum.one + after.total;
    }
  }

  function finish(): void {
    const entries = sums.flatMap(({ name, places, total, weighted }) => {
      const picture = `9(${18 - places})${places > 0 ? `V9(${places})` : ""}`;
      return Object.entries({ TOTAL: total, WEIGHTED: weighted }).map(
        ([sum, units]) =>
          `05 DUE-${sum}-${name} PIC ${picture} COMP-3 VALUE ${decimalText(units % 10n ** 18n, places)}`,
      );
    });
    due.set(`${table} ${kind}`, entries);
  }

  return [{ hold, finish, close() {} }];
}

export function holdSums(path: string, table: TableInfo, files: Files, due: DueSums): void {
  const entries = KINDS.slice(0, table.selection ? 2 : 1).flatMap((kind) => {
    const found = due.get(`${table.id} ${kind}`);
    if (!found) throw new NotAvailable("the data files that they describe did not pass");
    return found;
  });
  const { code, need } = readSource(path, files);
  for (const entry of entries) need(entry);
  if (code.trim() !== `01 DUE-SUMS ${entries.join(" ")}`) refuse(path, "it must have 01 DUE-SUMS with the sums alone");
}
