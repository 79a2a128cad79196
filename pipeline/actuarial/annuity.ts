import { at } from "../util/lists.js";
import { annuityStep, selectRate } from "./commutation.js";
import { div, type Fixed, mul, ONE } from "./fixed.js";
import { type PackedColumn, packed, packedValueAt, valueOrZero } from "./packed.js";
import type { ByAge } from "./projection.js";

/** Rates at one interest rate, with the two columns from which every value on them follows. */
export interface DecrementTable {
  q: ByAge;
  v: Fixed;
  /** ä by age. It is computed on first use. */
  annuities?: PackedColumn;
  /** D by age, once it has been needed. Only ratios are used; a radix of 10³⁶ keeps their digits at old ages. */
  D?: PackedColumn;
}

/** One life under a contract: the deferral rates below `start`, then the payment rates times the factors. */
export interface Life {
  deferral: DecrementTable;
  payment: DecrementTable;
  factors: readonly Fixed[];
  start: number;
  /** The pure endowment over all years of selection. It is computed on first use. */
  throughSelection?: Fixed;
}

/** The table for the rates `q` and the discount factor `v`. Its columns are filled on demand. */
export const decrementTable = (q: ByAge, v: Fixed): DecrementTable => ({ q, v, annuities: undefined, D: undefined });

function annuitiesOf({ q, v }: DecrementTable): Fixed[] {
  const annuities = new Array<Fixed>(q.length);
  for (let x = q.length - 1; x >= 0; x--) annuities[x] = annuityStep(at(q, x), v, annuities[x + 1] ?? 0n);
  return annuities;
}

function discountedSurvivors({ q, v }: DecrementTable): Fixed[] {
  const D = [ONE * ONE];
  for (let x = 0; x < q.length; x++) D.push(mul(at(D, x), v - mul(v, at(q, x))));
  return D;
}

/** ä(x) = N(x)/D(x) = 1 + v · (1 − q(x)) · ä(x + 1) at x = `age`, without selection. Destatis 2003/2005, 2.1. */
export function annuityAt(table: DecrementTable, age: number): Fixed {
  table.annuities ??= packed(annuitiesOf(table));
  return valueOrZero(table.annuities, age);
}

/**
 * ä(x) = 1 + v · (1 − f · q(x)) · ä(x + 1) at x = `age`, which is at least `start`.
 * f is the selection factor for the year of payment x − start + 1, and 1 after the last. DAV 2004 R, 3.2.
 */
export function selectAnnuity({ payment, factors, start }: Omit<Life, "deferral">, age: number): Fixed {
  const { q, v } = payment;
  const end = Math.min(Math.max(start + factors.length, age), q.length);
  let annuity = annuityAt(payment, end);
  for (let x = end - 1; x >= age; x--) annuity = annuityStep(selectRate(at(q, x), factors, x - start), v, annuity);
  return annuity;
}

/** A life on one table, without selection, whose annuity begins at the age `start`. */
export const plainLife = (table: DecrementTable, start: number): Life => ({
  deferral: table,
  payment: table,
  factors: [],
  start,
});

/** The life's rates by age: qA(x) below its start, then f · qR(x) with the year's selection factor f. */
export const ratesOf = ({ deferral, payment, factors, start }: Life): Fixed[] =>
  payment.q.map((q, x) => (x < start ? at(deferral.q, x) : selectRate(q, factors, x - start)));

/** D(to)/D(from), which is 0 past the last age. */
export function ratioOfD(table: DecrementTable, from: number, to: number): Fixed {
  if (to <= from) return ONE;
  table.D ??= packed(discountedSurvivors(table));
  return div(valueOrZero(table.D, to), packedValueAt(table.D, from));
}

/** The pure endowment: v^n times the probability of living from one age to another. */
export function endowment(life: Life, from: number, to: number): Fixed {
  const { deferral, payment, factors, start } = life;
  if (to >= payment.q.length) return 0n;
  const first = Math.max(from, start);
  const last = Math.max(first, Math.min(to, start + factors.length));
  const isWholeSelection = from === start && last === start + factors.length;
  let value = isWholeSelection ? life.throughSelection : undefined;
  if (value === undefined) {
    value = ratioOfD(deferral, from, Math.min(to, start));
    for (let x = first; x < last; x++)
      value = mul(value, mul(payment.v, ONE - selectRate(at(payment.q, x), factors, x - start)));
    if (isWholeSelection) life.throughSelection = value;
  }
  return last < to ? mul(value, ratioOfD(payment, last, to)) : value;
}

/**
 * The value at age x of 1 a year from z = max(x, the life's start) until the age e = `end`, which may be Infinity:
 * D(z)/D(x) · (ä(z) − k) − D(e)/D(x) · (ä(e) − k). Destatis 2003/2005, 2.1 to 2.4.
 * k = `reduction` is k(m) for m payments a year, plus 1/m if they are in arrears.
 */
export function annuityValue(life: Life, age: number, end: number, reduction: Fixed): Fixed {
  const lifelongFrom = (x: number): Fixed => {
    if (x >= life.payment.q.length) return 0n;
    const annuity = selectAnnuity(life, x) - reduction;
    return x === age ? annuity : mul(endowment(life, age, x), annuity);
  };
  return age >= end ? 0n : lifelongFrom(Math.max(age, life.start)) - lifelongFrom(end);
}

/**
 * ä(x:n) − k · (1 − nE(x)) at x = `age`: the value of a premium of 1 a year, paid in advance up to the age `until`.
 * k = `reduction` is k(m) for m instalments a year. Destatis 2003/2005, 2.3.
 */
export function premiumAnnuity(table: DecrementTable, age: number, until: number, reduction: Fixed): Fixed {
  if (age >= until) return 0n;
  return annuityAt(table, age) - reduction - mul(ratioOfD(table, age, until), annuityAt(table, until) - reduction);
}
