// Do the selection factors hold? As in DAV 2004 R, Anhang 7, the first years of payment are measured against the
// portfolio's own later years at the same ages, so that a wrong level is not taken for a wrong factor.
import { type Fixed, ONE } from "../../actuarial/fixed.js";
import type { Sex } from "../../model/manifest.js";
import { factorsIn } from "../../model/store.js";
import { groupedBy, range } from "../../util/lists.js";
import { SEX_ORDER, type StudyCell, ULTIMATE } from "../cells.js";
import { chiSquaredTail, poissonInterval } from "../distributions.js";
import { type RatedCell, ratedSexIn } from "./expected.js";
import {
  canBeJudged,
  chance,
  FEWEST_EVENTS,
  figureText,
  type JudgedTable,
  type Judgement,
  lacking,
  sideOf,
  thin,
  verdictMeaningOf,
  verdictOn,
  WIDEST_REACH,
} from "./judging.js";
import {
  asNumber,
  type EventSums,
  effectiveEvents,
  eventSumsOf,
  rounded,
  roundedEstimate,
  total,
  U_95,
} from "./ratios.js";
import type { Estimate, FactorFigures, Weight } from "./types.js";

const SIGNIFICANCE: number = 0.05;

/** Successive years of payment with one factor. */
function phasesOf(factors: readonly Fixed[]): { first: number; last: number; factor: number }[] {
  const factorIn = (year: number): number => asNumber(factors[year - 1] ?? ONE);
  const years = range(1, Math.min(factors.length, ULTIMATE - 1));
  const starts = years.filter((year) => year === 1 || factorIn(year) !== factorIn(year - 1));
  return starts.map((first, n) => ({ first, last: (starts[n + 1] ?? years.length + 1) - 1, factor: factorIn(first) }));
}

const inYears = (cells: readonly RatedCell[], first: number, last: number): RatedCell[] =>
  cells.filter(({ cell: { duration = 0 } }) => duration >= first && duration <= last);

/** The later years' share of the expected at a cell's age. Weighting each side by the other's share gives both the same ages (Mantel–Haenszel). */
function laterShares(cells: readonly RatedCell[], weight: Weight): (cell: StudyCell) => number {
  const shares = new Map<string, number>();
  for (const [age, lives] of groupedBy(cells, ({ cell }) => String(cell.age))) {
    const all = eventSumsOf(lives, weight).expected;
    shares.set(age, all > 0 ? eventSumsOf(inYears(lives, ULTIMATE, ULTIMATE), weight).expected / all : 0);
  }
  return (cell) => shares.get(String(cell.age)) ?? 0;
}

const levelOf = ({ actual, expected }: EventSums): number => actual / expected;

/** The count of deaths that would tell as much as the actual. */
const effectiveDeaths = (sums: EventSums): number => effectiveEvents(sums) * levelOf(sums);

function observedFactor(factor: number, early: EventSums, later: EventSums): Estimate {
  const value = (factor * levelOf(early)) / levelOf(later);
  // Less than one death has no useful logarithm.
  if (effectiveDeaths(early) < 1) {
    const highestLevel = poissonInterval(effectiveDeaths(early)).high / effectiveEvents(early);
    return { value, low: 0, high: (factor * highestLevel) / levelOf(later) };
  }
  const spread = Math.exp(U_95 * Math.sqrt(1 / effectiveDeaths(early) + 1 / effectiveDeaths(later)));
  return { value, low: value / spread, high: value * spread };
}

/** Pearson's χ² for one common level of actual/expected. */
function heterogeneity(groups: readonly EventSums[]): number {
  const common = total(groups, effectiveDeaths) / total(groups, effectiveEvents);
  return total(groups, (sums) => (effectiveEvents(sums) * (levelOf(sums) - common) ** 2) / common);
}

interface Test {
  factors: FactorFigures[];
  chiSquared: number;
}

function testOf({ store, table, weight }: JudgedTable, sex: Sex, cells: readonly RatedCell[]): Test {
  const laterShare = laterShares(cells, weight);
  const later = eventSumsOf(inYears(cells, ULTIMATE, ULTIMATE), weight, (cell) => 1 - laterShare(cell));
  const tested: EventSums[] = [];
  const factors = phasesOf(factorsIn(store, table.id, ratedSexIn(table, sex) ?? sex)).map(({ first, last, factor }) => {
    const lives = inYears(cells, first, last);
    const early = eventSumsOf(lives, weight, laterShare);
    const isTested = canBeJudged(later) && effectiveDeaths(later) >= 1 && canBeJudged(early);
    if (isTested) tested.push(early);
    return {
      sex,
      years: first === last ? String(first) : `${first}-${last}`,
      deaths: rounded(total(lives, ({ cell }) => cell.deaths)),
      factor: rounded(factor),
      observed: isTested ? roundedEstimate(observedFactor(factor, early, later)) : null,
      ...(lives.length > 0 && early.expected === 0 && { sharesNoAges: true as const }),
    };
  });
  return { factors, chiSquared: tested.length > 0 ? heterogeneity([later, ...tested]) : 0 };
}

/** Whether an interval of this width tells the table's factor from 1, wherever chance has put it. */
const isSharp = ({ factor, observed }: { factor: number; observed: Estimate }): boolean =>
  Math.log(observed.high / observed.value) <= Math.max(Math.abs(Math.log(factor)), WIDEST_REACH);

const describe = ({ sex, years, factor, observed, sharesNoAges }: FactorFigures): string =>
  `${sex}, ${years.includes("-") ? "years" : "year"} ${years}: ${
    observed
      ? `${figureText(observed.value, 2)} (${figureText(observed.low, 2)} to ${figureText(observed.high, 2)}) against ${figureText(factor, 2)}`
      : sharesNoAges
        ? "no age in common with later years"
        : "too thin"
  }`;

export function judgeSelection(subject: JudgedTable): Judgement<Test & { degrees: number; p: number }> {
  const { rated, side, weight } = subject;
  if (rated.every(({ cell }) => cell.duration === undefined)) {
    return lacking("the cells have no durations, which take the date on which each annuity starts");
  }
  const paid = inYears(rated, 1, ULTIMATE);
  if (inYears(paid, 1, ULTIMATE - 1).length === 0) return lacking("no annuity is in its first five years of payment");
  if (inYears(paid, ULTIMATE, ULTIMATE).length === 0) return lacking("no annuity is past its fifth year of payment");

  const bySex = groupedBy(paid, ({ cell }) => cell.sex);
  const tests = SEX_ORDER.flatMap((sex) => {
    const cells = bySex.get(sex);
    return cells ? testOf(subject, sex, cells) : [];
  });
  const factors = tests.flatMap((test) => test.factors);
  const measured = factors.flatMap(({ factor, observed }) => (observed ? { factor, observed } : []));
  if (measured.length === 0) {
    const apart = factors.filter(({ sharesNoAges }) => sharesNoAges).map(({ sex, years }) => `${sex} ${years}`);
    if (apart.length > 0)
      return lacking(
        `early years of payment (${apart.join(", ")}) share no ages with the later ones, so their factors cannot be told from the curve by age`,
      );
    return thin(
      `a factor takes ${FEWEST_EVENTS} deaths of one sex in its years, and as many in later years at the same ages`,
    );
  }
  const chiSquared = total(tests, (test) => test.chiSquared);
  const p = chiSquaredTail(chiSquared, measured.length);
  const figures = { factors, chiSquared: rounded(chiSquared), degrees: measured.length, p: rounded(p) };
  const list = `By ${weight}s, with 95 % intervals: ${factors.map(describe).join("; ")}`;
  const odds = `chance alone gives such differences with a probability of ${chance(p)}`;

  if (p >= SIGNIFICANCE) {
    if (!measured.some(isSharp)) return thin(`they could not tell these factors from no selection at all. ${list}`);
    return { verdict: "holds", sentence: `Yes: ${odds}. ${list}.`, figures };
  }
  const sides = measured.map(({ factor, observed }) => sideOf(observed, factor));
  const [higher, lower] = [sides.includes(1), sides.includes(-1)];
  // One factor on the unsafe side is not made good by another.
  const found = higher && lower ? (side === 0 ? 0 : side === 1 ? -1 : 1) : higher ? 1 : lower ? -1 : 0;
  const how =
    found === 0
      ? `the factors differ${higher ? "" : " taken together, though none does by itself"}`
      : `a factor is ${found > 0 ? "higher" : "lower"} than the table's, ${verdictMeaningOf(found, side)}`;
  return { verdict: verdictOn(found, side), sentence: `No: ${how}; ${odds}. ${list}.`, figures };
}
