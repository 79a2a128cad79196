// An invented portfolio of annuitants. They die by DAV 2004 R, 2nd order, a little more with a small annuity and a little
// less with a large one.
import { format } from "../pipeline/actuarial/fixed.js";
import { openStore } from "../pipeline/inputs/store/open.js";
import type { Sex } from "../pipeline/model/manifest.js";
import { factorsIn, ratesIn, type Store } from "../pipeline/model/store.js";
import { cached } from "../pipeline/util/lists.js";

const TABLE: string = "dav2004r-2nd";
const RECORDS: number = 5800;
const SEED: number = 2004;
const DAY: number = 86_400_000;
const YEAR: number = 365.25 * DAY;
/** The export holds those who were insured at some time between these two moments. */
const OPENS: number = Date.UTC(2015, 0, 1);
const CLOSES: number = Date.UTC(2025, 0, 1);
const USUAL_AMOUNT: number = 3000;

type Random = () => number;

/** Park and Miller's minimal standard generator, with their later multiplier. */
export function randomFrom(seed: number): Random {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

const german = (time: number): string => new Date(time).toISOString().slice(0, 10).split("-").reverse().join(".");
const firstOfMonth = (time: number): number => new Date(time).setUTCDate(1) - (((time % DAY) + DAY) % DAY);

interface Life {
  sex: Sex;
  born: number;
  entry: number;
  annuityStart: number;
  amount: number;
}

/** Two in five start their annuity during the ten years, so that selection can be seen. One in five saved for it first. */
function lifeOf(random: Random): Life {
  const between = (low: number, high: number): number => low + (high - low) * random();
  const isNew = random() < 0.4;
  const isDeferred = random() < 0.2;
  const annuityStart = firstOfMonth(Math.floor(isNew ? between(OPENS, CLOSES) : between(OPENS - 25 * YEAR, OPENS)));
  return {
    sex: random() < 0.48 ? "male" : "female",
    born: Math.floor(annuityStart - (isDeferred ? between(60, 67) : between(60, 86)) * YEAR),
    entry: isDeferred ? firstOfMonth(Math.floor(annuityStart - between(5, 25) * YEAR)) : annuityStart,
    annuityStart,
    amount: 12 * Math.round((USUAL_AMOUNT / 12) * Math.exp(1.6 * (random() + random() + random() - 1.5))),
  };
}

const columns: Map<string, number[][]> = new Map();

/** The rates in deferral and in payment, and the selection factors. */
const columnsOf = (store: Store, sex: Sex, cohort: number): number[][] =>
  cached(columns, sex + cohort, () =>
    [
      ratesIn(store, TABLE, sex, cohort, "A"),
      ratesIn(store, TABLE, sex, cohort, "R"),
      factorsIn(store, TABLE, sex),
    ].map((column) => column.map((value) => Number(format(value, 10)))),
  );

/** Walks in steps of a week until the force of mortality adds up to an exponential draw. */
function deathOf(store: Store, { sex, born, entry, annuityStart, amount }: Life, random: Random): number | undefined {
  const [deferral = [], payment = [], factors = []] = columnsOf(store, sex, new Date(born).getUTCFullYear());
  const level = 0.97 * (amount / USUAL_AMOUNT) ** -0.12;
  let left = -Math.log(random());
  for (let time = Math.max(entry, OPENS); time < CLOSES; time += 7 * DAY) {
    const age = Math.floor((time - born) / YEAR);
    const paid = Math.floor((time - annuityStart) / YEAR);
    const q = paid < 0 ? (deferral[age] ?? 1) : (payment[age] ?? 1) * (factors[paid] ?? 1);
    left -= (level * -Math.log(1 - q) * 7 * DAY) / YEAR;
    if (left <= 0) return Math.min(CLOSES - DAY, time + Math.floor(7 * random()) * DAY);
  }
  return undefined;
}

export async function examplePortfolio(): Promise<string> {
  const { store } = await openStore({ tables: [TABLE] });
  const random = randomFrom(SEED);
  const lines = ["Vertragsnummer;Geschlecht;Geburtsdatum;Beginn;Rentenbeginn;Jahresrente;Tarif;Abgang;Abgangsgrund"];
  while (lines.length <= RECORDS) {
    const life = lifeOf(random);
    const { sex, born, entry, annuityStart, amount } = life;
    // Few of the very old would have lived to see the first year.
    if ((OPENS - born) / YEAR > 84 + 14 * random()) continue;
    const death = deathOf(store, life, random);
    const isDeferred = entry < annuityStart;
    const takesCapital = isDeferred && annuityStart > OPENS && (death ?? CLOSES) >= annuityStart && random() < 0.25;
    const exit = takesCapital
      ? [german(annuityStart - DAY), "Kapitalabfindung"]
      : death === undefined
        ? ["", ""]
        : [german(death), "Tod"];
    const dates = [born, entry, annuityStart].map(german);
    lines.push(
      [lines.length, sex === "male" ? "m" : "w", ...dates, amount, isDeferred ? "AR" : "SR", ...exit].join(";"),
    );
  }
  return `${lines.join("\n")}\n`;
}
