// The force that a table's delivered rates give each cell, or the reason why they give none.
import { selectRate } from "../../actuarial/commutation.js";
import { type Fixed, ONE } from "../../actuarial/fixed.js";
import { byAge } from "../../model/dataset.js";
import { forSex, type Sex, type TableInfo } from "../../model/manifest.js";
import { disabilityIn, factorsIn, ratesIn, type Store } from "../../model/store.js";
import { at, cached } from "../../util/lists.js";
import { type StudyCell, type StudyEvent, ULTIMATE } from "../cells.js";
import { asNumber } from "./ratios.js";

export interface RatedCell {
  cell: StudyCell;
  /** μ = −ln(1 − q). */
  force: number;
}

/** A cell's rate, or the reason why there is none. */
type Lookup = (cell: StudyCell, sex: Sex) => Fixed | string;

/** A unisex table serves both sexes. */
export const ratedSexIn = ({ sexes }: TableInfo, sex: Sex): Sex | undefined =>
  [sex, "unisex" as const].find((each) => sexes.includes(each));

const NO_AGE: string = "the age is outside the table";
const TOO_FINE: string = `the table tells apart the years after the fifth, and duration ${ULTIMATE} does not`;

function lifeRates(store: Store, table: TableInfo): Lookup {
  const { id, cohorts, baseYear = -Infinity, select } = table;
  const columns = new Map<string, Fixed[]>();
  const selections = new Map<Sex, readonly Fixed[]>();
  return ({ age, birthYear, duration = 0 }, sex) => {
    if (cohorts) {
      if (birthYear === undefined) return "the table goes by year of birth, and the cells have no year";
      if (birthYear < cohorts.from || birthYear > cohorts.to) {
        return `the year of birth is outside ${cohorts.from}-${cohorts.to}`;
      }
      // The delivered rate is 0 for a year of age that begins before the base year, even where it ends in it.
      if (birthYear + age < baseYear) return `the year of age begins before the base year ${baseYear}`;
    }
    const phase = select && duration > 0 ? "R" : "A";
    const key = `${sex} ${cohorts && birthYear} ${phase}`;
    const q = cached(columns, key, () => ratesIn(store, id, sex, birthYear, phase))[age];
    if (q === undefined) return NO_AGE;
    if (phase === "A") return q;
    const factors = cached(selections, sex, () => factorsIn(store, id, sex));
    if (duration >= ULTIMATE && factors.slice(ULTIMATE - 1).some((factor) => factor !== ONE)) return TOO_FINE;
    return selectRate(q, factors, duration - 1);
  };
}

function disabilityRates(store: Store, table: TableInfo, event: StudyEvent): Lookup {
  const tables = new Map<Sex, ReturnType<typeof disabilityIn>>();
  return ({ age, duration = 0 }, sex) => {
    const { incidence, mortality, reactivation } = cached(tables, sex, () => disabilityIn(store, table.id, sex));
    if (event === "disability") return incidence[age] ?? NO_AGE;
    if (duration === 0) return "the table has these rates only for the disabled, by year of disability";
    const years = event === "death" ? mortality : reactivation;
    if (duration >= ULTIMATE && years.length > ULTIMATE) return TOO_FINE;
    const year = Math.min(duration, years.length);
    if (age - (year - 1) < table.firstAge) return "the disability began before the table's first age";
    return at(years, year - 1)[age] ?? NO_AGE;
  };
}

function secondOrderIncidence(store: Store, table: TableInfo, column: string): Lookup {
  const columns = new Map<Sex, Fixed[]>();
  const read = (sex: Sex): Fixed[] => byAge(store.read({ table: table.id, kind: "incidence", sex }), column);
  return ({ age }, sex) => cached(columns, sex, () => read(sex))[age] || NO_AGE;
}

function lookupOf(store: Store, table: TableInfo, event: StudyEvent, column?: string): Lookup {
  if (column) return secondOrderIncidence(store, table, column);
  return table.disability ? disabilityRates(store, table, event) : lifeRates(store, table);
}

/** Gives each cell its force, or a clause that says why the table has none for it. */
function forcesOf(store: Store, id: string, event: StudyEvent, column?: string): (cell: StudyCell) => number | string {
  const table = store.table(id);
  if (!table.disability && event !== "death") return () => `a life table has no rates of ${event}`;
  const rateOf = lookupOf(store, table, event, column);
  const forceOf = (cell: StudyCell): number | string => {
    const sex = ratedSexIn(table, cell.sex);
    if (!sex) return `the table has no rates for ${cell.sex}`;
    if (cell.age < table.firstAge || cell.age > forSex(table.lastAge, sex)) return NO_AGE;
    const q = rateOf(cell, sex);
    if (typeof q === "string") return q;
    const force = -Math.log1p(-asNumber(q));
    return Number.isFinite(force) ? force : "the rate is 1 at this age";
  };
  return (cell) => {
    if (!table.cohorts || cell.birthYear !== undefined || cell.year === undefined) return forceOf(cell);
    // A cell by age and year holds two cohorts in about equal parts. At the table's edge, one stands for both.
    const born = cell.year - cell.age;
    const [younger, older] = [forceOf({ ...cell, birthYear: born }), forceOf({ ...cell, birthYear: born - 1 })];
    if (typeof older === "string") return younger;
    return typeof younger === "string" ? older : (younger + older) / 2;
  };
}

export interface Rating {
  rated: RatedCell[];
  /** The other cells, by reason. */
  unrated: Map<string, StudyCell[]>;
}

/** `column` names a 2nd order of a disability table's incidence, which then takes the place of i. */
export function rateCells(
  cells: readonly StudyCell[],
  store: Store,
  id: string,
  event: StudyEvent,
  column?: string,
): Rating {
  const forceOf = forcesOf(store, id, event, column);
  const rating: Rating = { rated: [], unrated: new Map() };
  for (const cell of cells) {
    const force = forceOf(cell);
    if (typeof force === "string") cached(rating.unrated, force, () => []).push(cell);
    else rating.rated.push({ cell, force });
  }
  return rating;
}
