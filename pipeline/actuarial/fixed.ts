import { Decimal } from "decimal.js";
import { Refusal } from "../util/errors.js";
import { at, range } from "../util/lists.js";

/** The one number type of the core: a whole number of 10^-36. Add, subtract and compare it with the operators. */
export type Fixed = bigint;

export const SCALE: number = 36;
const POWERS: bigint[] = range(0, 2 * SCALE).map((n) => 10n ** BigInt(n));
/** 10^n as a plain integer. */
export const tenTo = (n: number): bigint => at(POWERS, n);
export const ONE: Fixed = tenTo(SCALE);

// A value that ends in exactly 5 can arrive as …4999…, because a quotient such as 1/1.2 is cut off. Such errors
// stay below 10^-25 over a whole table, so a value within 10^-24 of a rounding tie counts as that tie.
const TIE_GUARD: Fixed = tenTo(SCALE - 24);
const HALVES: Fixed[] = range(0, SCALE).map((places) => tenTo(SCALE - places) / 2n + (places <= 18 ? TIE_GUARD : 0n));

// Dividing twice by 10^18 gives the same digits as once by 10^36, in half the time: V8 is quick below 2^64.
const ROOT_OF_ONE: bigint = tenTo(SCALE / 2);

/** a · b, cut off after 36 places. */
export const mul = (a: Fixed, b: Fixed): Fixed => (b === 0n ? b : (a * b) / ROOT_OF_ONE / ROOT_OF_ONE);
/** a/b, cut off after 36 places. */
export const div = (a: Fixed, b: Fixed): Fixed => (a * ONE) / b;
/** aⁿ for a whole n ≥ 0. */
export const power = (a: Fixed, n: number): Fixed => (n === 0 ? ONE : mul(power(mul(a, a), n >> 1), n % 2 ? a : ONE));
/** |a|. */
export const abs = (a: Fixed): Fixed => (a < 0n ? -a : a);
/** The smaller of two. */
export const min = (a: Fixed, b: Fixed): Fixed => (a < b ? a : b);
/** The larger of two. */
export const max = (a: Fixed, b: Fixed): Fixed => (a > b ? a : b);
/** Σ values. */
export const sum = (values: readonly Fixed[]): Fixed => values.reduce((a, b) => a + b, 0n);
/** A whole number as a Fixed. */
export const whole = (n: number): Fixed => BigInt(n) * ONE;
/** weight · a + (1 − weight) · b. */
export const mix = (a: Fixed, b: Fixed, weight: Fixed): Fixed => b + mul(weight, a - b);

/** Reads a plain decimal such as "-0.25". */
export function fixed(text: string): Fixed {
  if (!/^-?\d+(?:\.\d{1,36})?$/.test(text)) throw new Refusal(`"${text}" is not a plain decimal number`);
  return BigInt(text.replace(".", "")) * tenTo(SCALE - placesOf(text));
}

/** The number of places that a plain decimal is written with. */
export const placesOf = (text: string): number => text.length - (text.indexOf(".") + 1 || text.length);

/** Rounds half away from zero, to a count of units of the last place. */
export function toUnits(value: Fixed, places: number): bigint {
  if (value === 0n) return value;
  const half = at(HALVES, places);
  const raised = value < 0n ? value - half : value + half;
  return places < SCALE / 2 ? raised / ROOT_OF_ONE / tenTo(SCALE / 2 - places) : raised / tenTo(SCALE - places);
}

/** units · 10^-places. */
export const fromUnits = (units: bigint, places: number): Fixed =>
  units === 0n ? units : units * tenTo(SCALE - places);
/** Rounds half away from zero to `places` places. */
export const round = (value: Fixed, places: number): Fixed => fromUnits(toUnits(value, places), places);

const ZEROS: string[] = range(0, SCALE).map((places) => (0).toFixed(places));

/** units · 10^-places as text. */
export function formatUnits(units: bigint, places: number): string {
  if (units < 0n) return `-${formatUnits(-units, places)}`;
  if (units === 0n && places <= SCALE) return at(ZEROS, places);
  const digits = units.toString();
  if (places === 0) return digits;
  const point = digits.length - places;
  return point > 0 ? `${digits.slice(0, point)}.${digits.slice(point)}` : `0.${digits.padStart(places, "0")}`;
}

/** The rounded value as text with exactly `places` places. */
export const format = (value: Fixed, places: number): string => formatUnits(toUnits(value, places), places);

/** Every place that is not zero, and at least `places` of them. */
export function formatExact(value: Fixed, places: number = 0): string {
  const [integer = "", fraction = ""] = formatUnits(value, SCALE).split(".");
  const kept = fraction.replace(/0+$/, "").padEnd(places, "0");
  return kept ? `${integer}.${kept}` : integer;
}

/** decimal.js with room to spare, for logarithms, roots and fitting. */
export const Precise: typeof Decimal = Decimal.clone({ precision: 50 });
/** The same number for decimal.js. */
export const toDecimal = (value: Fixed): Decimal => new Precise(formatUnits(value, SCALE));

/** A result of decimal.js, rounded to 36 places. */
export function fromDecimal(value: Decimal): Fixed {
  if (!value.isFinite()) throw new Refusal("the result is not a finite number");
  return fixed(value.toFixed(SCALE));
}

/**
 * The natural logarithm. Near 1, as in every trend, it is the series 2·Σ zⁿ/n over odd n, with z = (x − 1)/(x + 1).
 * On 54 places that rounds to the same 36 as decimal.js, and is far quicker.
 */
export function ln(value: Fixed): Fixed {
  if (abs(value - ONE) > ONE / 2n) return fromDecimal(toDecimal(value).ln());
  const one = ONE * ROOT_OF_ONE;
  const z = ((value - ONE) * one) / (value + ONE);
  const zSquared = (z * z) / one;
  let total = 0n;
  for (let power = z, n = 1n; power !== 0n; power = (power * zSquared) / one, n += 2n) total += power / n;
  return (2n * total + (total < 0n ? -ROOT_OF_ONE : ROOT_OF_ONE) / 2n) / ROOT_OF_ONE;
}

/** The square root. */
export const sqrt = (value: Fixed): Fixed => fromDecimal(toDecimal(value).sqrt());

/** e^x. For |x| ≤ 1, as in every trend, the series Σ xⁿ/n! is far quicker than decimal.js. */
export function exp(value: Fixed): Fixed {
  if (abs(value) > ONE) return fromDecimal(toDecimal(value).exp());
  let total = 0n;
  for (let term = ONE, n = 1n; term !== 0n; term = mul(term, value) / n++) total += term;
  return total;
}
