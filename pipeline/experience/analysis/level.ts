// Is the table's level right? DAV 2004 R, 7.
import { groupedBy } from "../../util/lists.js";
import {
  canBeJudged,
  EVENTS,
  intervalClause,
  type JudgedTable,
  type Judgement,
  percent,
  reachOf,
  sideOf,
  tooFew,
  tooWide,
  verdictMeaningOf,
  verdictOn,
  WIDEST_REACH,
} from "./judging.js";
import { estimateOf, eventSumsOf, roundedEstimate, total } from "./ratios.js";
import type { Estimate } from "./types.js";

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

export function judgeLevel(subject: JudgedTable): Judgement<{ ratio: Estimate }> {
  const { rated, event, side, weight } = subject;
  const sums = eventSumsOf(rated, weight);
  if (!canBeJudged(sums)) return tooFew(sums, event);
  const ratio = estimateOf(sums);
  const seen = `${EVENTS[event]} by ${weight}s are ${percent(ratio.value)} of the expected (${intervalClause(ratio)})`;
  const found = sideOf(ratio, 1);
  if (found === 0 && reachOf(ratio) > WIDEST_REACH) return tooWide(seen);
  const answer = found === 0 ? `Yes: ${seen}.` : `No: ${seen}, ${verdictMeaningOf(found, side)}.`;
  return {
    verdict: found === 0 ? "holds" : verdictOn(found, side),
    sentence: answer + sexesApart(subject) + shareLeftOut(subject),
    figures: { ratio: roundedEstimate(ratio) },
  };
}
