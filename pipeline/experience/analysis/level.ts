// Is the table's level right, and how much of a 1st order's margin is left? DAV 2004 R, 7 and 3.4.1.

import { groupedBy } from "../../util/lists.js";
import { floatNormalQuantile, normalBelow, poissonBelow } from "../distributions.js";
import type { RatedCell } from "./expected.js";
import type { SafeSide } from "./families.js";
import {
  canBeJudged,
  chance,
  EVENT_PLURALS,
  intervalClause,
  type JudgedTable,
  type Judgement,
  lacking,
  percent,
  reachOf,
  sideOf,
  tooFew,
  tooWide,
  verdictMeaningOf,
  verdictOn,
  WIDEST_REACH,
} from "./judging.js";
import { type EventSums, estimateOf, eventSumsOf, rounded, roundedEstimate, total } from "./ratios.js";
import type { Estimate, MarginFigures, StudyVerdict } from "./types.js";

const ratioClause = ({ event, weight }: JudgedTable, ratio: Estimate): string =>
  `${EVENT_PLURALS[event]} by ${weight}s are ${percent(ratio.value)} of the expected (${intervalClause(ratio)})`;

/** The ratio is also given by sex, since a total can be right while each sex is wrong. */
function sexesApart({ rated, weight }: JudgedTable): string {
  const sexes = [...groupedBy(rated, ({ cell }) => cell.sex)].map(([sex, cells]) => ({
    sex,
    ...eventSumsOf(cells, weight),
  }));
  if (sexes.length < 2 || !sexes.every(canBeJudged)) return "";
  return ` By sex: ${sexes.map(({ sex, actual, expected }) => `${sex} ${percent(actual / expected)}`).join(", ")}.`;
}

function shareLeftOut({ rated, unrated }: JudgedTable): string {
  const left = total([...unrated.values()].flat(), ({ exposure }) => exposure);
  if (left === 0) return "";
  const share = left / (left + total(rated, ({ cell }) => cell.exposure));
  return ` This leaves out ${share < 0.001 ? "under 0.1 %" : percent(share)} of the exposure, for which the table has no rate.`;
}

/** The publication's safety level. */
const SAFETY: number = 0.95;

/** If the table's own rates were true, the chances of fewer deaths than there were, and of more. */
function chancesOf({ weight, actual, expected, variance }: EventSums): { fewer: number; more: number } {
  if (weight === "count")
    return { fewer: poissonBelow(actual, expected), more: 1 - poissonBelow(actual + 1, expected) };
  const fewer = normalBelow((actual - expected) / Math.sqrt(variance));
  return { fewer, more: 1 - fewer };
}

/** The safety level of 3.4.1 and its margin s = u·√variance/expected, for one average year of this portfolio. */
function averageYear(
  first: EventSums,
  second: EventSums,
  years: number,
  side: SafeSide,
): { safety: number; fluctuation: number } {
  const varianceAsObserved = (second.variance * second.actual) / second.expected;
  const surplus = (side * (first.actual - first.expected)) / years;
  return {
    safety: first.actual > 0 ? normalBelow(surplus / Math.sqrt(varianceAsObserved / years)) : Number(side < 0),
    fluctuation: (floatNormalQuantile(SAFETY) * Math.sqrt(second.variance / years)) / (second.expected / years),
  };
}

function alsoIn(cells: readonly RatedCell[], others: readonly RatedCell[]): RatedCell[] {
  const shared = new Set(others.map(({ cell }) => cell));
  return cells.filter(({ cell }) => shared.has(cell));
}

function whatIsLeft(built: number, left: number): string {
  if (built <= 0)
    return `On this portfolio the table has no margin over the 2nd order, and ${percent(left)} against the actual`;
  const margin = `the margin of ${percent(built)} on the 2nd order`;
  if (left <= 0) return `Nothing is left of ${margin}`;
  return left > built
    ? `All of ${margin} is left, ${percent(left)} as observed`
    : `Of ${margin}, ${percent(left / built, 0)} is left`;
}

/** More deaths than an annuity table expects are safe, and so are fewer disabilities than an incidence expects. */
export function judgeMargin(cautious: JudgedTable, secondOrder: JudgedTable): Judgement<MarginFigures> {
  const { weight, event, side } = cautious;
  const cells = alsoIn(cautious.rated, secondOrder.rated);
  const [first, second] = [eventSumsOf(cells, weight), eventSumsOf(alsoIn(secondOrder.rated, cells), weight)];
  if (second.expected <= 0)
    return lacking(`${secondOrder.table.id} expects no ${EVENT_PLURALS[event]} in the same cells`);
  if (!canBeJudged(first)) return tooFew(first, event);

  const ratio = estimateOf(first);
  const seen = ratioClause(cautious, ratio);
  const { fewer, more } = chancesOf(first);
  const [confidence, against] = side < 0 ? [more, fewer] : [fewer, more];
  const verdict = confidence >= SAFETY ? "holds" : against >= SAFETY ? "unsafe" : "open";
  if (verdict === "open" && reachOf(ratio) > WIDEST_REACH) return tooWide(seen);

  const built = (side * (second.expected - first.expected)) / second.expected;
  const left = (side * (first.actual - first.expected)) / second.expected;
  const calendarYears = [...new Set(cells.flatMap(({ cell }) => cell.year ?? []))];
  const years = total(calendarYears, (year) => cautious.partialYears?.get(year) ?? 1);
  const year = years > 0 ? averageYear(first, second, years, side) : undefined;
  const yearly = year
    ? ` An average year of this portfolio ends on the safe side with a chance of ${chance(year.safety)}; at its size, chance alone calls for a margin of ${percent(year.fluctuation)}.`
    : "";
  return {
    verdict,
    sentence: `${whatIsLeft(built, left)}: ${seen}, so the confidence that the table is on the safe side is ${chance(confidence)}.${yearly}`,
    figures: {
      secondOrder: secondOrder.table.id,
      ...(secondOrder.column && { column: secondOrder.column }),
      ratio: roundedEstimate(ratio),
      built: rounded(built),
      left: rounded(left),
      shareLeft: rounded(built) > 0 ? rounded(left / built) : null,
      confidence: rounded(confidence),
      yearlySafety: year ? rounded(year.safety) : null,
      fluctuation: year ? rounded(year.fluctuation) : null,
    },
  };
}

export function judgeLevel(subject: JudgedTable): Judgement<{ ratio: Estimate }> {
  const { rated, event, side, weight, table, column } = subject;
  const sums = eventSumsOf(rated, weight);
  if (!canBeJudged(sums)) return tooFew(sums, event);
  const ratio = estimateOf(sums);
  const seen = ratioClause(subject, ratio);
  const found = sideOf(ratio, 1);
  if (found === 0 && reachOf(ratio) > WIDEST_REACH) return tooWide(seen);
  // A table that names a 2nd order of its incidence has margins in its rates for the disabled too.
  const isFirstOrder = !column && Boolean(table.disability?.secondOrders.length);
  const [verdict, answer]: [StudyVerdict, string] =
    found !== 0
      ? [verdictOn(found, side), `No: ${seen}, ${verdictMeaningOf(found, side)}.`]
      : isFirstOrder
        ? ["open", `No margin is proved: ${seen}, and these rates are of the 1st order.`]
        : ["holds", `Yes: ${seen}.`];
  return {
    verdict,
    sentence: answer + sexesApart(subject) + shareLeftOut(subject),
    figures: { ratio: roundedEstimate(ratio) },
  };
}
