import { at, cached } from "../util/lists.js";
import { type AgeVector, plainVector } from "./age-vector.js";
import { div, type Fixed, mul, ONE, whole } from "./fixed.js";
import type { ByAge } from "./projection.js";

/** l at a table's first age. */
export const RADIX: Fixed = whole(100_000);

/** The commutation numbers, each by age. */
export type Commutation<V = Fixed[]> = Record<"survivors" | "deaths" | "D" | "N" | "S" | "C" | "M" | "R", V>;

/** v = 1/(1 + i), for the rate of interest i (0.0275 for 2.75 %). */
export const discount = (interest: Fixed): Fixed => div(ONE, ONE + interest);

/** v^0 … v^last. */
export function discountPowers(v: Fixed, last: number): Fixed[] {
  const powers = [ONE];
  for (let x = 0; x < last; x++) powers.push(mul(at(powers, x), v));
  return powers;
}

/** l(x + 1) = l(x)·(1 − q(x)), with 100 000 at the first age of `q`. It is never rounded. */
const survivorsOn = <V extends AgeVector<V>>(q: V): V => q.constant(ONE).minus(q).runningProducts(RADIX);

/** l(x) by age, for rates q by age. */
export const survivorsOf = (q: ByAge): Fixed[] => survivorsOn(plainVector([...q])).values;

/**
 * The commutation numbers of Destatis 2003/2005, section 1, unrounded. The files of a release come from here.
 *
 *     d(x) = l(x) − l(x+1),   D(x) = l(x)·v^x,   C(x) = d(x)·v^(x+1),   N = ΣD,  S = ΣN,  M = ΣC,  R = ΣM
 *
 * `q` holds the rates from `firstAge` up to the closing 1, and `v` is the discount factor.
 */
export function commutationColumns<V extends AgeVector<V>>(q: V, v: Fixed, firstAge: number): Commutation<V> {
  const vToThe = (years: number): V => q.constant(v).runningProducts(at(discountPowers(v, years), years));
  const l = survivorsOn(q);
  const d = l.decrements();
  const D = l.times(vToThe(firstAge));
  const C = d.times(vToThe(firstAge + 1));
  const N = D.tailSums();
  const M = C.tailSums();
  return { survivors: l, deaths: d, D, N, S: N.tailSums(), C, M, R: M.tailSums() };
}

/** `commutationColumns` as plain lists, for rates `q` from age 0 and the discount factor `v`. */
export function commutation(q: ByAge, v: Fixed): Commutation {
  const columns = Object.entries(commutationColumns(plainVector([...q]), v, 0));
  return Object.fromEntries(columns.map(([name, { values }]) => [name, values])) as Commutation;
}

/**
 * ä(x) = 1 + v·p(x)·ä(x+1): 1 a year in advance, up to the last age of `q` (Destatis 2003/2005, section 1).
 * It equals N/D, but keeps every digit at old ages, where D is tiny.
 */
export function annuityColumn<V extends AgeVector<V>>(q: V, v: Fixed): V {
  const vp = q.constant(v).minus(q.constant(v).times(q));
  return vp.onePlusTimesNext();
}

/** `annuityColumn` as a plain list, for rates `q` by age and the discount factor `v`. */
export const annuitiesDue = (q: ByAge, v: Fixed): Fixed[] => annuityColumn(plainVector([...q]), v).values;

/**
 * The annuity that starts at age x, with the selection factor f(t) on q in its year t (DAV 2004 R, 3.2):
 *
 *     ä[t](x) = 1 + v·(1 − f(t)·q(x))·ä[t+1](x+1)
 *
 * After the last of the `factors` it is `ultimate`, the annuity without selection.
 */
export function selectAnnuityColumn<V extends AgeVector<V>>(q: V, v: Fixed, factors: readonly Fixed[], ultimate: V): V {
  const byFactor = new Map<Fixed, V>();
  const vq = q.constant(v).times(q);
  const vp = (f: Fixed): V => cached(byFactor, f, () => q.constant(v).minus(q.constant(f).times(vq)));
  return factors.reduceRight((nextYear, f) => vp(f).onePlusTimesNext(nextYear), ultimate);
}

/** One step of `annuityColumn`: ä(x) from q(x), the discount factor v and `next` = ä(x+1). */
export const annuityStep = (q: Fixed, v: Fixed, next: Fixed): Fixed => ONE + mul(v - mul(v, q), next);

/** f·q in a `year` of payment (0 is the first), and q after the last factor. The closing 1 is never scaled. */
export function selectRate(q: Fixed, factors: readonly Fixed[], year: number): Fixed {
  const factor = factors[year];
  return factor === undefined || q === ONE ? q : mul(factor, q);
}

/**
 * ä(m) = ä − k(m) for `m` payments a year at the rate of interest i (Destatis 2003/2005, section 1):
 *
 *     k(m) = (m − 1)/(2m) + (m² − 1)/(6m²)·i·(1 − i/2)
 */
export function paymentReduction(m: number, interest: Fixed): Fixed {
  const correction = mul(interest, ONE - interest / 2n);
  return div(whole(m - 1), whole(2 * m)) + mul(div(whole(m * m - 1), whole(6 * m * m)), correction);
}

/** 1 − p(x+t)·p(y+t): the rate at which the first of two lives aged `x` and `y` dies, by year t from now. */
export function jointRates(qx: ByAge, x: number, qy: ByAge, y: number): Fixed[] {
  return qx.slice(x, x + qy.length - y).map((q, t) => ONE - mul(ONE - q, ONE - at(qy, y + t)));
}

/**
 * Fx·äx + Fy·äy − (Fx + Fy − 1)·äxy: the annuity on two lives, where the survivor keeps the share Fx or Fy
 * (Destatis 2003/2005, 3.6). `axy` is the annuity while both live.
 */
export const twoLives = (ax: Fixed, ay: Fixed, axy: Fixed, shareX: Fixed, shareY: Fixed): Fixed =>
  mul(shareX, ax) + mul(shareY, ay) - mul(shareX + shareY - ONE, axy);
