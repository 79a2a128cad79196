// The commutation numbers of a life table follow docs/methods.md.
import type { Sheet, SheetColumn } from "../contract.js";
import { columnOf } from "../sheets/cells.js";
import { type Interest, RADIX } from "./interest.js";
import { pairVectors } from "./pairs.js";
import { type Vectors, wideVectors } from "./vectors.js";
import { ONE, power, times, type Wide } from "./wide.js";

export interface LifeBasis {
  firstAge: number;
  rates: SheetColumn;
  interest: Interest;
  /** A sheet with `annuity_due_select` has one selection factor for each year of payment. */
  factors?: readonly Wide[];
}

function lifeColumns<V>(vectors: Vectors<V>, { firstAge, rates, interest, factors }: LifeBasis): Record<string, V> {
  const { constant, timesPlus, products, backwards, next } = vectors;
  const [zero, one, v] = [constant(0n), constant(ONE), constant(interest.v)];
  const product = (a: V, b: V): V => timesPlus(a, b, zero);
  const sum = (a: V): V => backwards(one, a);

  const q = vectors.read(rates);
  const p = timesPlus(constant(-ONE), q, one);
  const l = products(RADIX, p);
  const D = product(l, products(power(interest.v, firstAge), v));
  const C = product(product(D, q), v);
  const [N, M] = [sum(D), sum(C)];
  const annuity = backwards(product(v, p), one);
  const columns = {
    survivors: l,
    deaths: product(l, q),
    D,
    N,
    S: sum(N),
    C,
    M,
    R: sum(M),
    annuity_due: annuity,
    annuity_due_monthly: timesPlus(one, annuity, constant(-interest.k12)),
  };
  if (!factors) return columns;
  // The recursion runs back from the last selected year of payment: a(x) = 1 + v·(1 − f·q(x))·a(x + 1).
  const select = factors.reduceRight(
    (later, f) => timesPlus(timesPlus(constant(-times(interest.v, f)), q, v), next(later), one),
    annuity,
  );
  return { ...columns, annuity_due_select: select };
}

/** The result is false if the arithmetic cannot decide every digit. */
export const fillLifeBy = <V>(vectors: Vectors<V>, form: Sheet, basis: LifeBasis): boolean =>
  Object.entries(lifeColumns(vectors, basis)).every(([name, values]) =>
    vectors.roundInto(columnOf(form, name), values),
  );

export function fillLife(form: Sheet, basis: LifeBasis): void {
  if (!fillLifeBy(pairVectors(form.rows), form, basis)) fillLifeBy(wideVectors(form.rows), form, basis);
}
