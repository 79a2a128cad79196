// Annuities with a guarantee period, and annuities that grow.
import { at, cached, cachedFor } from "../util/lists.js";
import { annuityValue, type DecrementTable, decrementTable, endowment, type Life } from "./annuity.js";
import { discountPowers } from "./commutation.js";
import { div, exp, type Fixed, ln, mix, mul, ONE, sum } from "./fixed.js";

/** How an annuity is paid from its life's start. */
export interface Payments {
  /** The age at which the payments end, or Infinity. */
  end: number;
  /** k(m) for m payments a year, plus 1/m if they are in arrears. */
  reduction: Fixed;
  /** 1 + j, for a payment that grows by j after each year of payment. */
  growth: Fixed;
  /** The years of the guarantee, which are paid in any case, and the value of n such years. */
  guarantee?: { years: number; certain(n: number): Fixed };
}

const logarithms: Map<Fixed, Fixed> = new Map();

/** (1 − v)/(m · (1 − v^(1/m))), times v^(1/m) in arrears: one year's m payments of 1/m. As a sum it holds at 0 % too. */
export function certainYear(v: Fixed, m: number, arrears: boolean): Fixed {
  const powers = discountPowers(m === 1 ? v : exp(cached(logarithms, v, () => ln(v), 1000) / BigInt(m)), m);
  return sum(arrears ? powers.slice(1) : powers.slice(0, m)) / BigInt(m);
}

/** The value of n years that are paid in any case, by n: `year` · Σ (v · growth)^t, t = 0 … n − 1. */
export function annuitiesCertain(year: Fixed, v: Fixed, growth: Fixed): (n: number) => Fixed {
  const values = [0n];
  return (n) => {
    while (values.length <= n) values.push(year + mul(mul(v, growth), at(values, values.length - 1)));
    return at(values, n);
  };
}

const indexedTables: WeakMap<DecrementTable, Map<Fixed, DecrementTable>> = new WeakMap();

/** A payment that grows is worth as much as a level one at the discount factor v · growth. */
function indexed(life: Life, growth: Fixed): Life {
  const { deferral, payment, factors, start } = life;
  const known = cachedFor(indexedTables, payment, () => new Map<Fixed, DecrementTable>());
  const grown = cached(known, growth, () => decrementTable(payment.q, mul(payment.v, growth)), 64);
  return { deferral, payment: grown, factors, start };
}

/** A year is worth 1 − k · (1 − ₁E): the share 1 − k of it is paid at its start, and k at its end, before it grows. */
function growingAnnuity(life: Life, age: number, { end, reduction, growth }: Payments): Fixed {
  const inAdvance = annuityValue(life, age, end, 0n);
  if (reduction === 0n) return inAdvance;
  return mix(div(annuityValue(life, age, end, ONE), growth), inAdvance, reduction);
}

/**
 * The value of an annuity of 1 a year at x = `age`, which is at least the life's start. With n years of the guarantee
 * left, it is n years certain + nE(x) · the life annuity at x + n.
 */
export function annuityInPayment(payments: Payments, life: Life, age: number): Fixed {
  const { end, reduction, growth, guarantee } = payments;
  const n = Math.max(0, life.start + (guarantee?.years ?? 0) - age);
  const paid = growth === ONE ? life : indexed(life, growth);
  const later = growth === ONE ? annuityValue(life, age + n, end, reduction) : growingAnnuity(paid, age + n, payments);
  return guarantee && n > 0 ? guarantee.certain(n) + mul(endowment(paid, age, age + n), later) : later;
}
