// A breakdown as a table in which each row draws its interval against 100 %.

import { type HtmlContent, html, type Markup, table } from "../../../pages/html.js";
import type { OutcomeGroup, Ratio } from "../../analysis/types.js";
import type { StudyEvent } from "../../cells.js";
import { decimal, events, interval, ratioPercent } from "./words.js";

export const BY_COUNT: string = "#0072b2";
export const BY_AMOUNT: string = "#d55e00";

/** A scale runs from 1/reach to reach, in logarithms, so that half and double lie equally far from 100 %. */
const REACHES: number[] = [1.25, 2, 4];
/** A group with fewer expected events does not widen the scale. */
const TELLING: number = 20;

function reachOf(groups: readonly OutcomeGroup[]): number {
  const ends = groups
    .filter(({ expected }) => expected >= TELLING)
    .flatMap((group) => [group, group.amounts ?? group])
    .flatMap(({ low, high }) => (low && high ? [1 / low, high] : []));
  return (ends.length > 0 && REACHES.find((reach) => ends.every((end) => end <= reach))) || Math.max(...REACHES);
}

/** In percent of the cell's width. The margins leave room for a point at the end. */
const placeOf = (ratio: number, reach: number): string =>
  `${(50 + 47 * Math.max(-1, Math.min(1, Math.log(Math.max(ratio, 0)) / Math.log(reach)))).toFixed(1)}%`;

function bar(outcome: Ratio | undefined, reach: number, y: number, colour: string): HtmlContent {
  const { ratio = null, low = null, high = null } = outcome ?? {};
  if (ratio === null || low === null || high === null) return false;
  const isOnScale = ratio >= 1 / reach && ratio <= reach;
  return html`<line x1="${placeOf(low, reach)}" x2="${placeOf(high, reach)}" y1="${y}" y2="${y}" stroke="${colour}" stroke-width="1.5"/><circle cx="${placeOf(ratio, reach)}" cy="${y}" r="2.7" stroke="${colour}" fill="${isOnScale ? colour : "#fff"}"/>`;
}

const strip = (content: HtmlContent): Markup =>
  html`<svg width="100%" height="18" style="display: block; overflow: visible" aria-hidden="true">${content}</svg>`;

const ticksOf = (reach: number): number[] => [1 / reach, 1, reach];

const bars = (group: OutcomeGroup, reach: number): Markup =>
  strip([
    ticksOf(reach).map(
      (tick) =>
        html`<line x1="${placeOf(tick, reach)}" x2="${placeOf(tick, reach)}" y1="-4" y2="24" stroke="${tick === 1 ? "#586373" : "#e1e5eb"}"/>`,
    ),
    bar(group, reach, group.amounts ? 5 : 9, BY_COUNT),
    bar(group.amounts, reach, 13, BY_AMOUNT),
  ]);

const axis = (reach: number): Markup =>
  strip(
    ticksOf(reach).map(
      (tick) =>
        html`<text x="${placeOf(tick, reach)}" y="12" text-anchor="${tick < 1 ? "start" : tick > 1 ? "end" : "middle"}" font-size="11" fill="#586373">${decimal(100 * tick, 0)} %</text>`,
    ),
  );

export function intervalTable(title: string, groups: readonly OutcomeGroup[], event: StudyEvent): Markup {
  const reach = reachOf(groups);
  const hasAmounts = groups.some(({ amounts }) => amounts);
  const ratioCells = (ratio?: Ratio): HtmlContent[] =>
    ratio ? [ratioPercent(ratio.ratio), html`<span class="quiet">${interval(ratio)}</span>`] : ["", ""];
  const heads = [
    // A user's column may end in the "#" that marks a column of numbers.
    `${title} `,
    "Years#",
    `${event === "death" ? "Deaths" : "Events"}#`,
    "Expected#",
    "By count#",
    "95 %#",
    ...(hasAmounts ? ["By amount#", "95 %#"] : []),
    "Actual/expected",
  ];
  const rows = groups.map((group) => [
    group.label,
    decimal(group.exposure, 0),
    events(group.deaths),
    decimal(group.expected),
    ...ratioCells(group),
    ...(hasAmounts ? ratioCells(group.amounts) : []),
    bars(group, reach),
  ]);
  const widths = hasAmounts ? [14, 9, 7, 8.5, 8.5, 12.5, 9, 12.5, 19] : [20, 11, 9, 10, 10, 13, 27];
  return table(heads, [...rows, [...heads.slice(1).map(() => ""), axis(reach)]], widths);
}
