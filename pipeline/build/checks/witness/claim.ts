// A claim is what a release says about one carried column. These rules hold for originals of every format.
import type { Witness } from "../../../model/witness.js";
import { Refusal } from "../../../util/errors.js";
import { figureIn, gistOf, PLACES_OF_UNIT, yearsNamedBy } from "./words.js";

/** Lines count from 1, and columns from 0. */
export type Spot = [line: number, column: number];

export interface ClaimedFigure {
  /** The keys are the figure's age, or else its first and its last year. An open end is empty. */
  keys: string[];
  carried: string;
  spot: Spot;
  keySpot: Spot;
  untilSpot?: Spot;
}

export interface Claim {
  witness: Witness;
  figures: ClaimedFigure[];
  isByAge: boolean;
  sex: string;
  /** Only a column of a source by age and calendar year has a year. */
  year?: number;
  asked: Record<string, unknown>;
  /** The descriptor asks for the column by these names. */
  names: string[];
  /** In a BU table, the columns of the years of disability stand under this head. */
  group?: string;
  lastAge?: number;
}

export function demand(holds: unknown, problem: string): asserts holds {
  if (!holds) throw new Refusal(problem);
}

export const lettersOf = (column: number): string =>
  (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

export const nameOfSpot = ([line, column]: Spot): string => lettersOf(column) + line;

/** Finds the nth cell of a range such as "B2:B40", over which `count` cells are spread evenly. */
export function spotIn(range: string, n: number, count: number): Spot {
  const [first, last] = [...range.matchAll(/([A-Z]+)(\d+)/g)].map(
    ([, letters = "", line]): Spot => [
      Number(line),
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1,
    ],
  );
  demand(first && last, `"${range}" is no range of cells`);
  const along = (axis: 0 | 1): number => first[axis] + (n * (last[axis] - first[axis])) / Math.max(1, count - 1);
  return [along(0), along(1)];
}

/** The nth carried figure must equal `text`, which is its cell in the original. */
export function holdDigits({ witness, asked, figures }: Claim, n: number, text: string): void {
  const { spot, carried } = figures[n] as ClaimedFigure;
  const has = `${nameOfSpot(spot)} has "${text}"`;
  const figure = figureIn(text, PLACES_OF_UNIT[witness.unit], asked.decimal);
  demand(figure?.eq(carried), `${has}, which as ${witness.unit} is not the carried ${carried}`);
  const shown = witness.rows.find((row) => row.n === n)?.figure ?? text;
  demand(figureIn(shown)?.eq(figureIn(text) ?? 0), `${has}, but the witness shows "${shown}"`);
}

/** A column may stop before its file does only where nobody is alive, or at "lastAge". `beyond` is the next cell. */
export function holdEnd({ witness, figures, lastAge }: Claim, side: -1 | 1, beyond: string): void {
  const next = figureIn(beyond);
  const { keys, carried } = figures.at(side > 0 ? -1 : 0) as ClaimedFigure;
  const { quantity } = witness;
  const last = Number(carried);
  const hasClosed = quantity === "l" || quantity === "p" ? last === 0 : quantity ? last >= 1 : last === 1;
  const mayStop = side > 0 && (hasClosed || Number(keys[0]) === lastAge);
  const isExcused = !next || mayStop || (quantity === "l" && next.isZero());
  demand(isExcused, `the row ${side > 0 ? "after" : "before"} that of ${keys[0]} has "${beyond}", and was left out`);
}

/** If any of the `labels` of a cell name years, one of them must name the claimed period. */
export function holdPeriod({ witness, asked, year }: Claim, labels: readonly string[]): void {
  const spans = labels.map(yearsNamedBy).filter((span) => span !== undefined);
  const found = `the figures stand under ${spans.map(([from, to]) => (from === to ? from : `${from}/${to}`)).join(", ")}`;
  if (spans.length === 0) return;
  demand(year === undefined || spans.some(([from, to]) => from + to === 2 * year), `${found}, and not under ${year}`);
  for (const period of [asked.period, witness.period].filter((each) => each !== undefined).map(String)) {
    const wanted = yearsNamedBy(period)?.join();
    const isMet = spans.some((span) => span.join() === wanted) || labels.map(gistOf).includes(gistOf(period));
    demand(isMet, `${found}, and not under ${period}`);
  }
}

/** The file must not give the figures another sex, unless the descriptor names a column for each sex or says unisex. */
export function holdSex({ sex, asked }: Claim, said: readonly (string | undefined)[], excuses = said): void {
  const other = said.find(Boolean);
  if (!other || asked.sex === "unisex" || (asked[sex] !== undefined && asked.male !== asked.female)) return;
  const isMet = sex === "unisex" || said.includes(sex) || excuses.includes(sex);
  demand(isMet, `the file has these figures for ${other}, and not for ${sex}`);
}
