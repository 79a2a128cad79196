// Rates must meet these rules whatever their inputs were. Each rule gives the first fault of a sheet, or nothing.
import type { Sheet, SheetColumn, SheetKind } from "../contract.js";
import { columnOf, rowName } from "./cells.js";
import type { Outline } from "./forms.js";

const CLOSED: SheetKind[] = ["rates", "grundtafel", "incidence"];
const BY_YEAR: SheetKind[] = ["disabled-mortality", "reactivation"];

export const holdsProbabilities = (kind: SheetKind): boolean => CLOSED.includes(kind) || BY_YEAR.includes(kind);

const numberAt = ({ whole, fraction, places }: SheetColumn, row: number): number =>
  (whole[row] ?? Number.NaN) + (fraction[row] ?? 0) / 10 ** places;

function faultOfColumn(sheet: Sheet, { name, whole, fraction }: SheetColumn, c: number): string | undefined {
  const { kind, sex } = sheet.key;
  const last = sheet.rows - 1;
  const isByYear = BY_YEAR.includes(kind);
  const closes = !isByYear && (kind !== "incidence" || c === 1);
  for (let row = 0; row <= last; row++) {
    const before = whole[row] ?? 0;
    const after = fraction[row] ?? 0;
    if (before < 0 || after < 0 || before > 1 || (before === 1 && after > 0))
      return `${name} at ${rowName(sheet, row)} is outside [0, 1]`;
    // Column c is year c of disability, which nobody reaches before the first age plus c − 1.
    const isEmpty = Number.isNaN(before);
    if (isByYear ? isEmpty !== row < c - 1 : isEmpty && row < last)
      return `${name} at ${rowName(sheet, row)} is ${isEmpty ? "" : "not "}empty`;
  }
  if (!closes) return undefined;
  if (whole[last] !== 1) return `${name} does not close with 1`;
  // Nobody is left after a rate of 1, so only further 1s may follow it, and only where both sexes share the file.
  const first = whole.indexOf(1);
  const isEarly = sex ? first < last : whole.includes(0, first);
  return isEarly ? `${name} reaches 1 too early, at ${rowName(sheet, first)}` : undefined;
}

export function faultOfProbabilities(sheet: Sheet): string | undefined {
  for (const [c, column] of sheet.columns.entries()) {
    const fault = column.index ? undefined : faultOfColumn(sheet, column, c);
    if (fault) return fault;
  }
  return undefined;
}

/**
 * Rates that cannot be recomputed must meet q(τ+1, x) = q(τ, x)·exp(−F(x, τ+x)), but for half a unit of rounding in both.
 * The test uses floating point, which like a trend of 15 places is good to about 10^-15.
 */
export function faultOfCohort(table: Outline, trend: Sheet, sheet: Sheet, before?: Sheet): string | undefined {
  const { sex = "unisex", cohort = 0 } = sheet.key;
  const { baseYear = 0, firstAge, places } = table;
  const damping = table.trend?.damping;
  const F = (row: number, year: number): number => {
    const start = numberAt(columnOf(trend, sex), row);
    if (!damping || year - damping.from <= damping.t1) return start;
    const { t1, t2, from, floor = "0" } = damping;
    const damped = Math.min(1, (year - from - t1) / (t2 - t1)) * (1 - Number(floor));
    return start * (1 - damped) + numberAt(columnOf(trend, `target_${sex}`), row) * damped;
  };
  for (const column of sheet.columns.slice(1)) {
    for (let row = 0; row < sheet.rows - 1; row++) {
      const [q, year] = [numberAt(column, row), cohort + firstAge + row];
      const place = `${column.name} at age ${firstAge + row}`;
      if (year < baseYear && q !== 0) return `${place} lies before the base year, but is not 0`;
      if (!before || year <= baseYear) continue;
      const factor = Math.exp(-F(row, year - 1));
      const reach = (0.5 + factor / 2) / 10 ** places + 2e-15;
      if (!(Math.abs(q - numberAt(columnOf(before, column.name), row) * factor) <= reach))
        return `${place} does not follow from cohort ${cohort - 1} and the trend`;
    }
  }
  return undefined;
}
