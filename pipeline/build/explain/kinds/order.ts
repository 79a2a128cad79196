// All commutation files trace their survivors, discounting, sums and annuities in the same way.
import { RADIX } from "../../../actuarial/commutation.js";
import { type Fixed, ONE, sum } from "../../../actuarial/fixed.js";
import type { ByAge } from "../../../actuarial/projection.js";
import { at, range } from "../../../util/lists.js";
import { figures, joined, type Workings } from "../sheet.js";

/** This is a decrement table. Its columns l and D go by age, and are unrounded. */
export interface TracedLives {
  sheet: Workings;
  firstAge: number;
  /** The trace calls the lives by these words, such as "active lives". */
  lives: string;
  /** r is 1 + the rate of interest. */
  r: Fixed;
  /** The trace writes l and D with these symbols, such as la and Da. */
  names: [l: string, D: string];
  /** This spells the probability of staying for one more year, as a formula and with the figures of an age. */
  staying: { formula: string; figuresAt(age: number): string };
  l: ByAge;
  D: ByAge;
}

/** A D below this value has too few digits to divide by. */
const SMALLEST_D: Fixed = ONE / 10n ** 12n;

export function putSurvivors({ sheet, firstAge, lives, names: [name], staying, l }: TracedLives, age: number): Fixed {
  const symbol = `${name}(${age})`;
  if (age === firstAge) return sheet.put({ what: `The ${lives} start with 100000 at age ${age}.`, symbol }, at(l, age));
  const all = range(firstAge, age - 1).map(staying.figuresAt);
  const factors = all.filter((factor) => factor !== "(1 − 0)");
  const omitted = factors.length < all.length ? " Ages with the rate 0 are left out." : "";
  return sheet.put(
    {
      what: `Of 100000 ${lives} at age ${firstAge}, those who are left at age ${age}.${omitted}`,
      symbol,
      formula: `100000 × Π ${staying.formula}, x = ${firstAge} … ${age - 1}`,
      figures: joined([RADIX, ...factors], " × "),
    },
    at(l, age),
  );
}

export function putDiscounted(order: TracedLives, age: number): Fixed {
  const { sheet, r, names, D } = order;
  const l = putSurvivors(order, age);
  return sheet.put(
    {
      what: "The same, discounted to age 0 with r = 1 + the rate of interest.",
      symbol: `${names[1]}(${age})`,
      formula: `${names[0]}(${age}) / r^${age}`,
      figures: figures`${l} / ${r}^${age}`,
    },
    at(D, age),
  );
}

/** Writes the sum of a column from an age to its end. */
function putSum(sheet: Workings, [name, term]: [string, string], terms: ByAge, age: number): Fixed {
  const last = terms.length - 1;
  return sheet.put(
    {
      what: `The sum up to age ${last}. Each later term is made as the first, and none is rounded.`,
      symbol: `${name}(${age})`,
      formula: `${term}(${age}) + … + ${term}(${last})`,
      figures: joined(terms.slice(age), " + "),
    },
    sum(terms.slice(age)),
  );
}

/** Makes a function that traces a sum. `putFirst` derives the first term, and the others are only listed. */
export const sumTracer =
  (sheet: Workings, names: [string, string], terms: ByAge, age: number, putFirst: () => Fixed) => (): Fixed => {
    putFirst();
    return putSum(sheet, names, terms, age);
  };

/** Traces an annuity of 1 a year in advance, over as many ages as `annuities` has. */
export function putAnnuity(order: TracedLives, name: string, annuities: ByAge, age: number): Fixed {
  const { sheet, r, names, staying, D } = order;
  const line = { what: `The annuity of 1 a year in advance, last paid at age ${annuities.length - 1}.`, symbol: name };
  if (age === annuities.length - 1) return sheet.put(line, at(annuities, age));
  if (at(D, age) < SMALLEST_D) {
    const formula = `1 + ${staying.formula} × (the annuity at age ${age + 1}) / r, x = ${age}`;
    const next = at(annuities, age + 1);
    return sheet.put(
      { ...line, formula, figures: figures`1 + ${staying.figuresAt(age)} × ${next} / ${r}` },
      at(annuities, age),
    );
  }
  const first = putDiscounted(order, age);
  const total = putSum(sheet, ["N", names[1]], D.slice(0, annuities.length), age);
  return sheet.put(
    { ...line, formula: `N(${age}) / ${names[1]}(${age})`, figures: figures`${total} / ${first}` },
    at(annuities, age),
  );
}
