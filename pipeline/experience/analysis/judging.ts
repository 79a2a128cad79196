// What the questions share: their subject, the rule for thin data, and their words.
import type { TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import type { Experience, StudyCell, StudyEvent } from "../cells.js";
import { type Rating, rateCells } from "./expected.js";
import { type SafeSide, safeSideOf, weightOf } from "./families.js";
import { type EventSums, effectiveEvents, eventSumsOf } from "./ratios.js";
import type { Answered, Estimate, Question, StudyVerdict, Weight } from "./types.js";

/** A judged table holds the cells with their expected forces, its safe side and its weight. */
export interface JudgedTable extends Rating, Pick<Experience, "partialYears"> {
  store: Store;
  table: TableInfo;
  event: StudyEvent;
  /** The 2nd order of the incidence, where that is judged in place of i. */
  column?: string;
  side: SafeSide;
  weight: Weight;
}

export function judgedTableOf(
  cells: readonly StudyCell[],
  store: Store,
  id: string,
  event: StudyEvent,
  column?: string,
): JudgedTable {
  const table = store.table(id);
  const rating = rateCells(cells, store, id, event, column);
  const weight = eventSumsOf(rating.rated, "amount").variance > 0 ? weightOf(table, event) : "count";
  return { ...rating, store, table, event, column, side: safeSideOf(table, event), weight };
}

/** A judgement is the verdict and its sentence, before the question is added. */
export type Judgement<Figures> = Pick<Answered<Question, Figures>, "verdict" | "sentence" | "figures">;

/** Nothing is judged where both the actual and the expected events are fewer than this. */
export const FEWEST_EVENTS: number = 30;

/** Finding no difference says little unless the interval reaches no further than this to each side. */
export const WIDEST_REACH: number = 0.1;

export const canBeJudged = (sums: EventSums): boolean =>
  sums.expected > 0 && effectiveEvents(sums) * Math.max(1, sums.actual / sums.expected) >= FEWEST_EVENTS;

export const reachOf = ({ low, high }: Estimate): number => (high - low) / 2;

/** +1 if the whole interval is above the value, −1 if it is below, and else 0. */
export const sideOf = ({ low, high }: Estimate, value: number): SafeSide => (low > value ? 1 : high < value ? -1 : 0);

/** The verdict on a proved difference towards more events (+1) or fewer (−1). */
export const verdictOn = (found: SafeSide, safe: SafeSide): StudyVerdict =>
  safe === 0 || found === 0 ? "differs" : found === safe ? "safe" : "unsafe";

export function verdictMeaningOf(found: SafeSide, safe: SafeSide): string {
  if (safe !== 0) return `which is on the ${verdictOn(found, safe)} side`;
  return `which is ${verdictOn(found, 1)} for annuities and ${verdictOn(found, -1)} for death cover`;
}

export const EVENT_PLURALS: Record<StudyEvent, string> = {
  death: "deaths",
  disability: "disabilities",
  reactivation: "reactivations",
};

export const figureText = (value: number, places: number = 1): string =>
  (Number(value.toFixed(places)) + 0).toFixed(places).replace("-", "−");

export const percent = (share: number, places: number = 1): string => `${figureText(100 * share, places)} %`;

/** A probability is never called 0 % or 100 %. */
export const chance = (p: number): string => (p > 0.999 ? "over 99.9 %" : p < 0.001 ? "under 0.1 %" : percent(p));

export const intervalClause = ({ low, high }: Estimate, places: number = 1): string =>
  `95 % interval ${figureText(100 * low, places)} to ${percent(high, places)}`;

export const thin = (why: string): Judgement<never> => ({
  verdict: "thin",
  sentence: `The data are too thin: ${why}.`,
});

export const lacking = (why: string): Judgement<never> => ({
  verdict: "lacking",
  sentence: `This cannot be answered: ${why}.`,
});

export function tooFew(sums: EventSums, event: StudyEvent): Judgement<never> {
  const events = `${figureText(effectiveEvents(sums))} ${EVENT_PLURALS[event]}`;
  const expected =
    sums.weight === "count" ? `${events} are expected` : `the expected amounts tell as much as ${events}`;
  return thin(`${expected}, and it takes ${FEWEST_EVENTS}`);
}

export const tooWide = (seen: string): Judgement<never> =>
  thin(`${seen}, and it takes an interval within ±${100 * WIDEST_REACH} points`);

export const unanswered = ({ table, unrated }: JudgedTable): Judgement<never> =>
  lacking(
    unrated.size > 0
      ? `${table.id} answers none of the exposure, because ${[...unrated.keys()].join(", or ")}`
      : "there is no exposure",
  );
