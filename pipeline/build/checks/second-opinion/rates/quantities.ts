// A base that was given as m, μ, p or l is converted to q (docs/reading.md, "What a file holds").
import type { Sex } from "../../../../model/manifest.js";
import type { Files } from "../contract.js";
import { type Carried, openCarried } from "./carried.js";
import type { Descriptor } from "./descriptor.js";
import { div, exp, ONE, type Real, round } from "./real.js";
import type { Curve } from "./table.js";

const CONVERTED_PLACES: number = 12;

/** Each formula gives q from an age's figure and the next one. */
const FORMULAS: Record<"m" | "mu" | "p" | "l", (figure: Real, next?: Real) => Real | undefined> = {
  m: (m) => (m >= 2n * ONE ? ONE : div(2n * m, 2n * ONE + m)),
  // Past 50, exp(−μ) is far below the last place.
  mu: (mu) => (mu > 50n * ONE ? ONE : ONE - exp(-mu)),
  p: (p) => ONE - p,
  l: (l, next) => (next === undefined ? undefined : div(l - next, l)),
};

export function openBase(
  files: Files,
  { file, quantity = {}, openAge = {} }: NonNullable<Descriptor["base"]>,
): Pick<Carried, "sexes" | "places"> & { rates(sex: Sex): Curve } {
  const carried = openCarried(files, file);
  const rates = (sex: Sex): Curve => {
    const given = quantity[sex];
    if (!given) return carried.curve(sex);
    // The places of the original figures do not count, so they are read apart.
    const figures = openCarried(files, file).curve(sex);
    const converted = new Map<number, Real>();
    for (const [age, figure] of figures) {
      const q = age === openAge[sex] ? ONE : FORMULAS[given](figure, figures.get(age + 1));
      if (q !== undefined) converted.set(age, round(q, CONVERTED_PLACES));
      if (converted.get(age) === ONE) break;
    }
    return converted;
  };
  const places = (): number => Math.max(carried.places(), Object.keys(quantity).length > 0 ? CONVERTED_PLACES : 0);
  return { sexes: carried.sexes, places, rates };
}
