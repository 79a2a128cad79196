// Portfolios of men whose mortality is known: Gompertz's law in 2010, improving by 2 % a year.
import type { Experience, StudyCell } from "../../pipeline/experience/cells.js";
import { range } from "../../pipeline/util/lists.js";

export const TRUE_TREND = 0.02;

/** The rate of the year of age that begins in `year`. */
export const trueRate = (age: number, year: number): number =>
  -Math.expm1(-0.01 * Math.exp(0.1 * (age - 65))) * Math.exp(-TRUE_TREND * (year - 2010));

export interface Block {
  /** A closed block is aged 60 to 80 in its first year. A steady one has the ages 60 to 99 in every year. */
  isClosed: boolean;
  /** The lives of each cohort when it is first seen. */
  lives: number;
  /** The share of the exposure and the factor of each year of payment. */
  durations?: [duration: number, share: number, factor: number][];
  /** Draws the deaths from their mean. Without it they are the mean. */
  draw?: (mean: number) => number;
}

/** The years 2000 to 2019. Each year of age lies half in the year in which it begins, and half in the next. */
export function blockOf({ isClosed, lives, durations = [[6, 1, 1]], draw = (mean) => mean }: Block): Experience {
  const cells: StudyCell[] = [];
  for (const birthYear of isClosed ? range(1920, 1940) : range(1900, 1959)) {
    let alive = lives;
    for (const age of range(isClosed ? 1999 - birthYear : 60, 99)) {
      const q = trueRate(age, birthYear + age);
      for (const year of [birthYear + age, birthYear + age + 1].filter((each) => each >= 2000 && each <= 2019))
        for (const [duration, share, factor] of durations) {
          const exposure = (share * alive * (1 - q / 2)) / 2;
          const deaths = draw(-exposure * Math.log1p(-factor * q));
          cells.push({ sex: "male", birthYear, year, age, duration, by: [], exposure, deaths });
        }
      alive *= 1 - q;
    }
  }
  return { cells, by: [], notes: [], warnings: [] };
}
