// Invented cells with a known truth, for the tests and the calibration of the verdicts.
import { rateCells } from "../../pipeline/experience/analysis/expected.js";
import type { StudyCell, StudyEvent } from "../../pipeline/experience/cells.js";
import { deriveBase } from "../../pipeline/experience/derive/base/base.js";
import { openStore } from "../../pipeline/inputs/store/open.js";
import { range } from "../../pipeline/util/lists.js";
import { randomFrom } from "./simulate.js";

export const [FIRST, SECOND, POPULATION, BU] = ["dav2004r-1st", "dav2004r-2nd", "destatis2003-05", "dav1997"];
export const { store } = await openStore({ tables: [FIRST, SECOND, POPULATION, BU] });
export const SEXES = ["male", "female"] as const;
/** The men's selection factors of DAV 2004 R, for the year 1 and the years 2 to 5. */
export const FACTORS = [0.670538, 0.876209];

export const experienceOf = (cells: StudyCell[]) => ({ cells, by: [], notes: [], warnings: [] });

/** The cells with exactly the events that a table expects. */
export const asExpected = (cells: StudyCell[], table: string, event: StudyEvent = "death", column?: string) =>
  rateCells(cells, store, table, event, column).rated.map(({ cell, force }) => ({
    ...cell,
    deaths: cell.exposure * force,
  }));

const AMOUNTS = [600, 1200, 1200, 2400, 2400, 3600, 6000, 12000];
const meanAmount = (power: number) => AMOUNTS.reduce((sum, amount) => sum + amount ** power, 0) / AMOUNTS.length;
const [MEAN, MEAN_SQUARE] = [meanAmount(1), meanAmount(2)];

/** Draws Poisson events, each with an amount, around the cells' own. */
export function drawn(cells: StudyCell[], seed: number): StudyCell[] {
  const random = randomFrom(seed);
  const wait = () => -Math.log(random());
  return cells.map((cell) => {
    const amounts = { exposure: cell.exposure * MEAN, deaths: 0, exposureSquared: cell.exposure * MEAN_SQUARE };
    let deaths = 0;
    for (let used = wait(); used < cell.deaths; used += wait()) {
      deaths++;
      amounts.deaths += AMOUNTS[Math.floor(random() * AMOUNTS.length)] ?? 0;
    }
    return { ...cell, deaths, amounts };
  });
}

/** Both sexes at each of the ages, in each of the years and durations. */
export const grid = (
  ages: number[],
  years: number[],
  exposure: number,
  durations: (number | undefined)[] = [undefined],
): StudyCell[] =>
  SEXES.flatMap((sex) =>
    years.flatMap((year) =>
      ages.flatMap((age) =>
        durations.map((duration) => ({ sex, birthYear: year - age, year, age, duration, by: [], exposure, deaths: 0 })),
      ),
    ),
  );

/** Men on DAV 2004 R in 2015. Each year, `entrants` start their annuity at each of the `starts`. */
export function annuitants(starts: number[], entrants: number): StudyCell[] {
  const cells = starts.flatMap((start) =>
    range(start, 95).map((age): StudyCell => {
      const exposure =
        entrants * Math.exp(-0.05 * Math.expm1(0.11 * (age - 60)) + 0.05 * Math.expm1(0.11 * (start - 60)));
      return {
        sex: "male",
        birthYear: 2015 - age,
        year: 2015,
        age,
        duration: Math.min(6, age - start + 1),
        by: [],
        exposure,
        deaths: 0,
      };
    }),
  );
  return asExpected(cells, SECOND);
}

export const derivedFrom = (cells: StudyCell[], recipe: object) =>
  deriveBase({ experience: { file: "" }, old: { table: POPULATION }, ...recipe }, experienceOf(cells), {
    store,
    placeOf: (...keys) => keys.join("."),
  });

export const withSelection = (cells: StudyCell[], from: number, method = "poisson", weight = "count") =>
  derivedFrom(cells, {
    weight,
    selection: [
      [1, 1],
      [2, 5],
    ],
    graduation: { method, ages: `${from}-95` },
  });

/** Lives who are all 70 in 2010, and grow old together. */
export const closedBlock = (lives: number): StudyCell[] =>
  asExpected(
    range(2010, 2029).flatMap((year) => grid([year - 1940], [year], lives * 0.97 ** (year - 2010))),
    SECOND,
  );
