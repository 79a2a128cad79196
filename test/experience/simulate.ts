// Invented lives that die as a table says, or as a test makes them deviate from it. The same seed gives the same lives.
import type { Experience, StudyCell } from "../../pipeline/experience/cells.js";
import { factorsIn, ratesIn, type Store } from "../../pipeline/model/store.js";
import { cached, range } from "../../pipeline/util/lists.js";

export interface Simulation {
  table: string;
  seed?: number;
  years?: { from: number; to: number };
  /** Multiplies the force of mortality. */
  level?: number;
  /** One factor for each year of payment, in place of the table's. `[]` is no selection effect. */
  factors?: number[];
  /** A further yearly improvement, counted from the middle of the years. */
  faster?: number;
}

const YEARS = { from: 2010, to: 2019 };
const SEXES = ["male", "female"] as const;
const AMOUNTS = [600, 1200, 1200, 2400, 2400, 3600, 6000, 12000];
const DAY = 86_400_000;

/** Uniform on (0, 1): a counter, scrambled by MurmurHash3's finaliser. */
export function randomFrom(seed: number): () => number {
  let counter = Math.imul(seed, 0x2545f491);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}

/** The hazard that passes until the next death. */
const waitFrom = (random: () => number) => -Math.log(random());

/** For a sex and a cohort: the force at an age and in a year of payment, which is 0 in deferral. */
function mortalityOf(store: Store, { table, years = YEARS, level = 1, factors, faster = 0 }: Simulation) {
  const { select, sexes } = store.table(table);
  const numbers = (column) => column.map((value) => Number(value) / 1e36);
  const falls = range(years.from, years.to).map((year) => (1 - faster) ** (year - (years.from + years.to) / 2));
  function forcesOf(sex, cohort: number) {
    const [deferred, paid] = ["A", select ? "R" : "A"].map((phase) =>
      numbers(ratesIn(store, table, sex, cohort, phase)),
    );
    const selection = [1, ...(factors ?? numbers(factorsIn(store, table, sex)))];
    return (age: number, payment: number, year: number): number => {
      const q = (payment > 0 ? paid : deferred)[age] ?? 1;
      return -Math.log(1 - Math.min(1, q * (selection[payment] ?? 1))) * level * falls[year - years.from];
    };
  }
  const known = new Map<string, ReturnType<typeof forcesOf>>();
  return (sex, cohort: number) =>
    cached(known, sex + cohort, () => forcesOf(sexes.includes(sex) ? sex : "unisex", cohort));
}

// Dates are looked up, because `Date` would take most of a simulation's time.
const FIRST_YEAR = 1800;
const MONTH_STARTS = range(0, 12 * 400).map((month) => Date.UTC(FIRST_YEAR, month) / DAY);
const dayOf = (year: number, month = 0, day = 1) => MONTH_STARTS[12 * (year - FIRST_YEAR) + month] + day - 1;

const dates = new Map<number, { text: string; year: number; month: number; dayOfMonth: number }>();
const dateOf = (day: number) =>
  cached(dates, day, () => {
    const text = new Date(day * DAY).toISOString().slice(0, 10);
    const [year, month, dayOfMonth] = text.split("-").map(Number);
    return { text, year, month: month - 1, dayOfMonth };
  });
const textOf = (day?: number) => (day === undefined ? "" : dateOf(day).text);

/** The day of each anniversary. A missing 29 February falls on 1 March. */
function anniversaries(day: number): (n: number) => number {
  const { year, month, dayOfMonth } = dateOf(day);
  return (n) => dayOf(year + n, month, dayOfMonth);
}

function completedYears(anniversary: (n: number) => number, day: number): number {
  let years = Math.floor((day - anniversary(0)) / 366);
  while (anniversary(years + 1) <= day) years++;
  return years;
}

/**
 * Records of annuitants as CSV: `id,sex,born,entry,exit,cause,annuity_start,amount`. Half are there on the first day, and
 * the others enter later, at the given `ages`. Annuities start from 15 years before the entry to 3 years after it.
 */
export function simulateRecords(
  store: Store,
  simulation: Simulation & { lives: number; ages?: [number, number] },
): string {
  const { lives, seed = 1, years = YEARS, ages = [60, 90] } = simulation;
  const random = randomFrom(seed);
  const between = (low: number, high: number) => Math.floor(low + random() * (high - low));
  const forcesOf = mortalityOf(store, simulation);
  const [first, end] = [dayOf(years.from), dayOf(years.to + 1)];

  function deathOf(sex, born: number, entry: number, start: number): number | undefined {
    const [birthday, payday] = [anniversaries(born), anniversaries(start)];
    const forceAt = forcesOf(sex, dateOf(born).year);
    let [age, year] = [completedYears(birthday, entry), dateOf(entry).year];
    let payment = entry < start ? 0 : completedYears(payday, entry) + 1;
    let hazardLeft = waitFrom(random);
    for (let day = entry; day < end; ) {
      const next = Math.min(birthday(age + 1), payday(payment), dayOf(year + 1));
      const daily = forceAt(age, payment, year) / (dayOf(year + 1) - dayOf(year));
      if (daily * (next - day) > hazardLeft) return day + Math.floor(hazardLeft / daily);
      hazardLeft -= daily * (next - day);
      day = next;
      if (day === birthday(age + 1)) age++;
      if (day === payday(payment)) payment++;
      if (day === dayOf(year + 1)) year++;
    }
    return undefined;
  }

  const lines = range(1, lives).map((id) => {
    const sex = SEXES[between(0, 2)];
    const entry = random() < 0.5 ? first : between(first, end);
    const born = entry - between(ages[0] * 365.25 + 1, (ages[1] + 1) * 365.25 - 1);
    const start = Math.max(born + 1, entry + between(-15 * 365, 3 * 365));
    const amount = AMOUNTS[between(0, AMOUNTS.length)];
    const death = deathOf(sex, born, entry, start);
    const cause = death === undefined ? "" : "death";
    return [id, sex, textOf(born), textOf(entry), textOf(death), cause, textOf(start), amount].join(",");
  });
  return `id,sex,born,entry,exit,cause,annuity_start,amount\n${lines.join("\n")}\n`;
}

/** Cells of the ages 65 to 84 and the durations 0 to 6, with `exposure` years in each. Quicker than lives. */
export function simulateCells(store: Store, simulation: Simulation & { exposure: number }): Experience {
  const { exposure, seed = 1, years = YEARS } = simulation;
  const random = randomFrom(seed);
  const forcesOf = mortalityOf(store, simulation);
  const [mean, meanSquare] = [1, 2].map(
    (power) => AMOUNTS.reduce((sum, amount) => sum + amount ** power, 0) / AMOUNTS.length,
  );
  const cells: StudyCell[] = [];
  for (const sex of SEXES)
    for (const year of range(years.from, years.to))
      for (const age of range(65, 84))
        for (const duration of range(0, 6)) {
          const lived = duration === 6 ? 5 * exposure : exposure;
          const amounts = { exposure: lived * mean, deaths: 0, exposureSquared: lived * meanSquare };
          let deaths = 0;
          const hazard = lived * forcesOf(sex, year - age)(age, duration, year);
          for (let used = waitFrom(random); used < hazard; used += waitFrom(random)) {
            deaths++;
            amounts.deaths += AMOUNTS[Math.floor(random() * AMOUNTS.length)];
          }
          cells.push({ sex, birthYear: year - age, year, age, duration, by: [], exposure: lived, deaths, amounts });
        }
  return { cells, by: [], notes: [], warnings: [] };
}
