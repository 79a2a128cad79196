// The cells as a graduation sees them: added up by age, by counts or by amounts.
import type { Span } from "../../../actuarial/age-shift.js";
import type { Sex } from "../../../model/manifest.js";
import { at, groupedBy, range } from "../../../util/lists.js";
import { total, weighted } from "../../analysis/ratios.js";
import type { Weight } from "../../analysis/types.js";
import { type Amounts, SEX_ORDER, type StudyCell } from "../../cells.js";
import type { RecipeScope } from "./scope.js";

/** A cell that was taken to the base year keeps the one that was counted. */
export type ProjectedCell = StudyCell & { asObserved?: StudyCell };

export interface ObservedAge extends Amounts {
  age: number;
  duration?: number;
  /** The exposure as it was counted, before any projection to the base year. */
  lived: number;
  /** The exposure and the L that the graduated rate acts on. Only selection factors set them apart from the plain ones. */
  atRisk: { exposure: number; lives: number };
}

/** L, the lives at the start of the year of age. */
export const livesOf = ({ exposure, deaths }: { exposure: number; deaths: number }): number => exposure + deaths / 2;

/**
 * Turns amounts into the counts that would tell as much: the deaths have the variance μ·Σ amount², so times this they
 * have their own mean as variance, as a Poisson count has. It is 1 for counts.
 */
export const countsPerUnit = ({ exposure, exposureSquared }: Amounts): number =>
  exposure > 0 ? exposure / exposureSquared : 0;

/** One entry for each of the ages, with or without exposure. */
export function observedAges(cells: readonly ProjectedCell[], ages: Span, weight: Weight): ObservedAge[] {
  const byAge = groupedBy(cells, ({ age }) => String(age));
  return range(ages.from, ages.to).map((age) => {
    const sum = (key: keyof Amounts): number =>
      total(byAge.get(String(age)) ?? [], (cell) => weighted(cell, weight)[key]);
    const figures = { exposure: sum("exposure"), deaths: sum("deaths"), exposureSquared: sum("exposureSquared") };
    const lived = total(byAge.get(String(age)) ?? [], (cell) => weighted(cell.asObserved ?? cell, weight).exposure);
    return { age, lived, ...figures, atRisk: { exposure: figures.exposure, lives: livesOf(figures) } };
  });
}

export function weightFor(given: Weight | undefined, cells: readonly StudyCell[], scope: RecipeScope): Weight {
  const weight = scope.choose("weight", given, "count");
  if (weight === "amount" && cells.some(({ amounts }) => !amounts))
    throw scope.in("weight").error('the cells have no amounts. Study records with an amount, or choose "count".');
  for (const cell of cells) {
    const { exposure, deaths, exposureSquared } = weighted(cell, weight);
    const fault =
      (deaths > 0 && !(exposure > 0) && "deaths but no exposure") ||
      (exposure > 0 && !(exposureSquared > 0) && "exposure but no exposure_amount_squared");
    if (!fault) continue;
    const name = [cell.sex, cell.year, `age ${cell.age}`].filter(Boolean).join(", ");
    throw scope.in("experience").error(`the cell (${name}) has ${fault}. Fill that in.`);
  }
  return weight;
}

export function sexesWithData(cells: readonly StudyCell[], scope: RecipeScope): Sex[] {
  const sexes = SEX_ORDER.filter((sex) => cells.some((cell) => cell.sex === sex && cell.exposure > 0));
  const place = scope.in("experience");
  if (sexes.length === 0) throw place.error("no cell has any exposure. Check the file.");
  if (sexes.length > 1 && sexes.includes("unisex"))
    throw place.error('the cells hold unisex lives beside men or women. Choose one with "sex".');
  if (sexes.length === 1 && sexes[0] !== "unisex")
    scope.warn(`The table has only ${sexes[0]} rates, as the cells have.`);
  return sexes;
}

/** Σ year·L / Σ L − 0.5, rounded half up. DAV 2004 R, Anhang 4. */
export function observedBaseYear(cells: readonly StudyCell[], weight: Weight): number | undefined {
  const first = cells[0]?.year;
  if (first === undefined) return undefined;
  const lives = (cell: StudyCell): number => livesOf(weighted(cell, weight));
  const mean = total(cells, (cell) => ((cell.year ?? first) - first) * lives(cell)) / total(cells, lives);
  // Equal years give an exact half, which the rounding of the sums must not tip.
  return Number.isFinite(mean) ? first + Math.round(mean - 0.5 + 1e-9) : undefined;
}

/** Two years of a usual trend are about 4 % of a rate. */
const FAR_YEARS: number = 2;

/** Where the years are pooled as they are, an age that was observed earlier or later keeps the level of its own years. */
export function warnOfAgesOutOfTime(cells: readonly StudyCell[], weight: Weight, scope: RecipeScope): void {
  const common = observedBaseYear(cells, weight);
  if (common === undefined) return;
  const [farthest] = [...groupedBy(cells, ({ age }) => String(age))]
    .filter(([, ofAge]) => total(ofAge, ({ deaths }) => deaths) >= 10)
    .map(([age, ofAge]) => ({ age, year: observedBaseYear(ofAge, weight) ?? common }))
    .sort((a, b) => Math.abs(b.year - common) - Math.abs(a.year - common));
  if (!farthest || Math.abs(farthest.year - common) <= FAR_YEARS) return;
  const cause = `Age ${farthest.age} was observed around ${farthest.year}, and all ages together around ${common}`;
  scope.warn(
    `${cause}. The base is not projected to one year. Give it a trend and "project": true, or choose fewer "years" of the experience.`,
  );
}

/** The ages without the ten youngest and the ten oldest deaths, or a twentieth at each end if that is less. */
export function agesWithDeaths(cells: readonly StudyCell[], scope: RecipeScope): Span {
  const dead = cells.filter(({ deaths }) => deaths > 0).sort((a, b) => a.age - b.age);
  if (dead.length === 0)
    throw scope.error('these cells have no event. Check the file, or choose the method "relative".');
  const few = Math.min(10, total(dead, ({ deaths }) => deaths) / 20);
  const firstOf = (ordered: StudyCell[]): number => {
    let seen = 0;
    const index = ordered.findIndex(({ deaths }) => {
      seen += deaths;
      return seen > few;
    });
    return at(ordered, index).age;
  };
  return { from: firstOf(dead), to: firstOf(dead.toReversed()) };
}
