/** Counted in printed values. `checked` is the sum of exact, withinTolerance and failed. */
export interface Totals {
  checked: number;
  exact: number;
  withinTolerance: number;
  failed: number;
  notRun: number;
}

export type CheckStatus = "exact" | "withinTolerance" | "failed" | "notRun";

/** How far a computed value may lie from the printed one, in units of the last printed place, and why. */
export interface Tolerance {
  units: number;
  cause: string;
}

export interface Failure {
  place: string;
  printed?: string;
  computed?: string;
  problem?: string;
}

export interface CheckResult extends Totals {
  id: string;
  /** A printed check counts printed values; an integrity check counts files, and stays out of the totals. */
  kind: "printed" | "integrity";
  publication?: string;
  /** Where the values are printed. */
  table?: string;
  /** Set where the values are those of a table that the release does not deliver, but builds on. */
  parent?: string;
  title: string;
  status: CheckStatus;
  tolerance?: Tolerance;
  notRunReasons: string[];
  /** The first failures; `failed` counts them all. */
  failures: Failure[];
}

/** A misprint, or a value that the publisher moved by hand. `recipe` is what the check named here gives. */
export interface Erratum {
  publication: string;
  kind: "misprint" | "adjustment";
  table: string;
  place: string;
  reason: string;
  check?: string;
  printed?: string;
  recipe?: string;
}

/** How much of one table was checked. A value is a cell of its CSV files that is neither empty nor an index. */
export interface TableCoverage {
  id: string;
  delivered: number;
  recomputed: number;
  /** The printed values that were computed from this table, and compared. */
  comparedWithPrint: number;
}

export interface Verification {
  ok: boolean;
  /** A release's verification has `fingerprint` and `tables`. The audit has neither. */
  fingerprint?: string;
  tables?: TableCoverage[];
  totals: Totals;
  warnings: string[];
  checks: CheckResult[];
}

export const noTotals = (): Totals => ({ checked: 0, exact: 0, withinTolerance: 0, failed: 0, notRun: 0 });

export function statusOf({ checked, withinTolerance, failed }: Totals): CheckStatus {
  if (failed > 0) return "failed";
  if (checked === 0) return "notRun";
  return withinTolerance > 0 ? "withinTolerance" : "exact";
}

function sumOf(parts: readonly Totals[]): Totals {
  const totals = noTotals();
  for (const part of parts) for (const name of Object.keys(totals) as (keyof Totals)[]) totals[name] += part[name];
  return totals;
}

export const totalsOf = (checks: readonly CheckResult[]): Totals =>
  sumOf(checks.filter(({ kind }) => kind === "printed"));

/** The parents whose printed values were compared, and the number of those values. */
export function parentsOf({ checks }: Pick<Verification, "checks">): { ids: string[]; checked: number } {
  const ran = checks.filter(({ parent, checked }) => parent && checked > 0);
  return { ids: [...new Set(ran.flatMap(({ parent }) => parent ?? []))], checked: sumOf(ran).checked };
}

export const verificationOf = (checks: CheckResult[], warnings: string[]): Verification => ({
  ok: checks.every((check) => check.status !== "failed"),
  totals: totalsOf(checks),
  warnings,
  checks,
});

export function describeFailure(check: CheckResult, { place, printed, computed, problem }: Failure): string {
  const where = check.table ? `${check.publication}, ${check.table}, ${check.title}` : check.title;
  return `${where}: ${place}: ${problem ?? `printed ${printed}, computed ${computed}`}`;
}
