// Benefits on death. Each is paid at the end of the year of death.
import { cachedFor } from "../util/lists.js";
import type { DecrementTable } from "./annuity.js";
import { commutation } from "./commutation.js";
import { div, type Fixed } from "./fixed.js";
import { type PackedColumn, packed, packedValueAt, valueOrZero } from "./packed.js";

type Columns = Record<"D" | "M" | "R", PackedColumn>;
const known: WeakMap<DecrementTable, Columns> = new WeakMap();

const columnsOf = (table: DecrementTable): Columns =>
  cachedFor(known, table, () => {
    const { D, M, R } = commutation(table.q, table.v);
    return { D: packed(D), M: packed(M), R: packed(R) };
  });

/** (M(x) − M(e))/D(x): the value at x = `age` of 1 on death before the age e = `end`. */
export function termInsurance(table: DecrementTable, age: number, end: number): Fixed {
  if (age >= end) return 0n;
  const { D, M } = columnsOf(table);
  return div(packedValueAt(M, age) - valueOrZero(M, end), packedValueAt(D, age));
}

/**
 * The value at x = `age` of repaying all premiums of 1 on death before the age z = `end`. With `paid` premiums before x,
 * and n = `due` still to come, it is (paid · (M(x) − M(z)) + R(x) − R(x + n) − n · M(z))/D(x).
 */
export function refundValue(table: DecrementTable, age: number, end: number, paid: number, due: number): Fixed {
  if (age >= end) return 0n;
  const { D, M, R } = columnsOf(table);
  const Mz = valueOrZero(M, end);
  const ofPaid = BigInt(paid) * (packedValueAt(M, age) - Mz);
  const ofDue = due === 0 ? 0n : packedValueAt(R, age) - valueOrZero(R, age + due) - BigInt(due) * Mz;
  return div(ofPaid + ofDue, packedValueAt(D, age));
}
