// deaths ~ Poisson(exposure · −ln(1 − q)) with ln q = a(x) − F(x)·t. Each age has its own a, and F is smooth in x.
import { at, range } from "../../../util/lists.js";
import { total } from "../../analysis/ratios.js";
import { chiSquaredTail } from "../../distributions.js";
import { degreesOfFreedom, type Penalty, penaltyOn, type Solver } from "../base/penalty.js";

export interface YearCount {
  /** The year, less the mean of the fitted years. */
  t: number;
  deaths: number;
  /** Above 0. */
  exposure: number;
}

/** A row for each age. */
type CountRows = readonly (readonly YearCount[])[];

interface PoissonTrendFit {
  F: number[];
  /** How many times the deaths vary more than Poisson counts. It is at least 1. */
  dispersion: number;
  /** The standard error of Σ weight(x)·F(x), widened by √dispersion. */
  errorOf(weights: readonly number[]): number;
}

const MOST_STEPS: number = 100;
const ARRIVED: number = 1e-8;
/** The powers of ten that λ takes, in units of an age's mean information. At the first, F is a straight line. */
const POWERS: number[] = range(0, 16).map((n) => 6 - n / 2);
/** Above this rate ln μ goes on in a line, since a death after a day's exposure would take q to 1. */
const HIGHEST_LN_Q: number = Math.log(0.9);

/** A cell's expected deaths, and the slope of their logarithm over ln q. */
function expectedIn({ t, exposure }: YearCount, a: number, F: number): { expected: number; slope: number } {
  const lnQ = a - F * t;
  const q = Math.exp(Math.min(lnQ, HIGHEST_LN_Q));
  const force = -Math.log1p(-q);
  const slope = q / ((1 - q) * force);
  return { expected: exposure * force * (lnQ > HIGHEST_LN_Q ? Math.exp(slope * (lnQ - HIGHEST_LN_Q)) : 1), slope };
}

interface AgeState {
  a: number;
  deviance: number;
  /** The score and the information of F, where a follows F. */
  score: number;
  information: number;
  /** The step of a is `levelStep` + `centre` · the step of F. */
  levelStep: number;
  centre: number;
}

function ageState(cells: readonly YearCount[], a: number, F: number): AgeState {
  let [deviance, u, ut, w, wt, wtt] = [0, 0, 0, 0, 0, 0];
  for (const cell of cells) {
    const { t, deaths } = cell;
    const { expected, slope } = expectedIn(cell, a, F);
    deviance += 2 * (expected - deaths + (deaths > 0 ? deaths * Math.log(deaths / expected) : 0));
    const [score, weight] = [(deaths - expected) * slope, expected * slope * slope];
    u += score;
    ut += score * t;
    w += weight;
    wt += weight * t;
    wtt += weight * t * t;
  }
  const [levelStep, centre] = w > 0 ? [u / w, wt / w] : [0, 0];
  return { a, deviance, score: centre * u - ut, information: Math.max(0, wtt - centre * wt), levelStep, centre };
}

interface Point {
  F: number[];
  ages: AgeState[];
}

interface TrendOptimum extends Point {
  lambda: number;
  /** The deviance plus λ·Σ(Δ²F)². */
  loss: number;
  solver: Solver;
}

const informationOf = ({ ages }: Point): number[] => ages.map(({ information }) => information);

/** Fisher scoring, with a step halved until it is no worse. There is no result if it does not converge. */
function optimumFrom(start: Point, rows: CountRows, penalty: Penalty, lambda: number): TrendOptimum | undefined {
  const lossAt = ({ F, ages }: Point): number =>
    total(ages, ({ deviance }) => deviance) + penalty.at([lambda], F).roughness;
  let point = start;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const [{ F, ages }, loss] = [point, lossAt(point)];
    const solver = penalty.solver([lambda], informationOf(point));
    if (!solver) return undefined;
    const { pull } = penalty.at([lambda], F);
    const step = solver.solve(ages.map(({ score }, x) => score - at(pull, x)));
    const isSettled = ages.every(({ levelStep }) => Math.abs(levelStep) < 1e-3);
    if (isSettled && step.every((change) => Math.abs(change) < ARRIVED)) return { F, ages, lambda, loss, solver };
    for (let share = 1; share > 1e-9; share /= 2) {
      const next = F.map((value, x) => value + share * at(step, x));
      const moved = ages.map(({ a, levelStep, centre }, x) =>
        ageState(at(rows, x), a + share * (levelStep + centre * at(step, x)), at(next, x)),
      );
      point = { F: next, ages: moved };
      // The allowance is for the rounding of the loss.
      if (lossAt(point) <= loss + 1e-9 * (1 + loss)) break;
    }
  }
  return undefined;
}

/** Pearson's χ² for each degree of freedom: of the cells, and of the years' totals. */
function dispersionsOf(rows: CountRows, fit: TrendOptimum): { ofCells: number; ofYears: number } {
  const cells = rows.flatMap((row, x) => {
    const means = row.map((cell) => expectedIn(cell, at(fit.ages, x).a, at(fit.F, x)).expected);
    const ofAge = total(means, (mean) => mean);
    return row.map(({ t, deaths }, n) => ({ t, deaths, expected: at(means, n), leverage: at(means, n) / ofAge }));
  });
  // A single death in a cell that expects almost none would outweigh all the others.
  const full = cells.filter(({ expected }) => expected >= 1);
  const degrees = total(full, ({ leverage }) => 1 - leverage) - degreesOfFreedom([fit.solver], informationOf(fit));
  const ofCells =
    degrees >= 1 ? total(full, ({ deaths, expected }) => (deaths - expected) ** 2 / expected) / degrees : 1;

  // A bad winter strikes all ages at once, so it moves the trend far more than the cells' dispersion shows.
  const years = [...new Set(cells.map(({ t }) => t))].map((year) => cells.filter(({ t }) => t === year));
  const squares = total(
    years,
    (year) => total(year, ({ deaths, expected }) => deaths - expected) ** 2 / total(year, ({ expected }) => expected),
  );
  const isBeyondChance = years.length > 2 && chiSquaredTail(squares, years.length - 2) < 0.05;
  return { ofCells: Math.max(1, ofCells), ofYears: isBeyondChance ? squares / (years.length - 2) : 1 };
}

/** λ has the greatest marginal likelihood. There is no result if the deaths do not determine a trend. */
export function poissonTrend(counts: CountRows): PoissonTrendFit | undefined {
  // An age without any death says nothing of its trend, and takes that of its neighbours.
  const rows = counts.map((row) => (row.some(({ deaths }) => deaths > 0) ? row : []));
  const penalty = penaltyOn(rows.length, 1, 2);
  const flat = (row: readonly YearCount[]): AgeState => {
    const force = total(row, ({ deaths }) => deaths) / total(row, ({ exposure }) => exposure);
    return ageState(row, row.length > 0 ? Math.log(-Math.expm1(-force)) : 0, 0);
  };
  const start = { F: rows.map(() => 0), ages: rows.map(flat) };
  const unit = total(start.ages, ({ information }) => information) / rows.length;
  const fits: TrendOptimum[] = [];
  for (const power of POWERS) {
    const fit = optimumFrom(fits.at(-1) ?? start, rows, penalty, unit * 10 ** power);
    if (!fit) break;
    fits.push(fit);
  }
  if (fits.length === 0) return undefined;

  // The score is −2·ln of the marginal likelihood, in Laplace's approximation.
  const likeliest = (dispersion: number): TrendOptimum => {
    const scores = fits.map(
      ({ loss, solver, lambda }) => loss / dispersion + solver.logDeterminant - penalty.logDeterminant([lambda]),
    );
    return at(fits, scores.indexOf(Math.min(...scores)));
  };
  const best = likeliest(dispersionsOf(rows, likeliest(1)).ofCells);
  const { ofCells, ofYears } = dispersionsOf(rows, best);
  const dispersion = Math.max(ofCells, ofYears);
  return {
    F: best.F,
    dispersion,
    errorOf: (weights) =>
      Math.sqrt(dispersion * best.solver.solve(weights).reduce((sum, value, x) => sum + value * at(weights, x), 0)),
  };
}
