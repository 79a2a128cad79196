// A real has 160 binary places, about 48 decimal ones. The longest chain of operations here loses fewer than 16 of those,
// so the error stays far below the 10⁻²⁴ within which docs/methods.md counts a value as a tie.
import { InputError } from "../../../../util/errors.js";
import { cached } from "../../../../util/lists.js";

export type Real = bigint;

const BITS = 160n;
export const ONE: Real = 1n << BITS;

export const mul = (a: Real, b: Real): Real => (a * b) >> BITS;
export const whole = (n: number): Real => BigInt(n) << BITS;
export const sum = (values: readonly Real[]): Real => values.reduce((a, b) => a + b, 0n);
export const abs = (a: Real): Real => (a < 0n ? -a : a);

export function div(a: Real, b: Real): Real {
  if (b === 0n) throw new InputError("", "its inputs lead to a division by zero.");
  return (a << BITS) / b;
}

/** The blend is share · a + (1 − share) · b, written so that two equal values stay as they are. */
export const blend = (share: Real, a: Real, b: Real): Real => b + mul(share, a - b);

export const placesOf = (text: string): number => (text.includes(".") ? text.length - text.indexOf(".") - 1 : 0);

const powers = new Map<number, bigint>();
export const tenTo = (places: number): bigint => cached(powers, places, () => 10n ** BigInt(places));

export const real = (text: string): Real => (BigInt(text.replace(".", "")) << BITS) / tenTo(placesOf(text));

export const TIE: Real = ONE / tenTo(24);
const HALF = ONE / 2n;

/** The function gives a value in units of its last place, rounded half away from zero. */
export function roundingTo(places: number): (value: Real) => bigint {
  const scale = tenTo(places);
  const half = HALF + TIE * scale;
  return (value) => (value < 0n ? -((half - value * scale) >> BITS) : (value * scale + half) >> BITS);
}

export const unitsOf = (value: Real, places: number): bigint => roundingTo(places)(value);

export const round = (value: Real, places: number): Real => (unitsOf(value, places) << BITS) / tenTo(places);

export function format(value: Real, places: number): string {
  const units = unitsOf(value, places);
  const digits = String(abs(units)).padStart(places + 1, "0");
  return `${units < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Taylor's series is summed after a large argument has been halved. */
export function exp(x: Real): Real {
  if (abs(x) > 100n * ONE) throw new InputError("", "its inputs lead to a number out of range.");
  if (abs(x) > HALF) {
    const root = exp(x / 2n);
    return mul(root, root);
  }
  let total = 0n;
  for (let n = 1n, term = ONE; term !== 0n; term = mul(term, x) / n++) total += term;
  return total;
}

/** Halley's step triples the 15 digits that the logarithm of a double has. */
export function ln(x: Real): Real {
  if (x <= 0n) throw new InputError("", "its inputs lead to the logarithm of a number that is not positive.");
  const guess = BigInt(Math.round(Math.log(Number(x) / Number(ONE)) * Number(ONE)));
  const power = exp(guess);
  return guess + div(2n * (x - power), x + power);
}

export const sqrt = (x: Real): Real => (x === 0n ? 0n : exp(ln(x) / 2n));
