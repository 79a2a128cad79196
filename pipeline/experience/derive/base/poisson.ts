// Whittaker–Henderson on the Poisson likelihood of θ = ln μ, with λ by marginal likelihood as in the R package WH 2.0.
import { Refusal } from "../../../util/errors.js";
import { at, range } from "../../../util/lists.js";
import { total } from "../../analysis/ratios.js";
import { degreesOfFreedom, type Penalty, penaltyOn, type Solver } from "./penalty.js";

export interface Counted {
  deaths: number;
  exposure: number;
}

interface PoissonFit {
  forces: number[];
  smoothing: number[];
  parameters: number;
}

const MOST_STEPS: number = 200;
/** Newton's method doubles its digits, so the step after this one would be lost in rounding. */
const ARRIVED: number = 1e-7;
/** The powers of ten between which λ is sought. At the upper end ln μ is as good as a straight line. */
const [LOWEST, HIGHEST]: [number, number] = [-2, 9];

interface Optimum {
  theta: number[];
  /** The deviance plus the roughness. */
  loss: number;
  expected: number[];
  solver: Solver;
}

/** Newton's method, with a step halved until it is no worse. */
function optimumOf(cells: readonly Counted[], penalty: Penalty, smoothing: number[], start: number[]): Optimum {
  const stateAt = (theta: number[]): Omit<Optimum, "solver"> & { pull: number[] } => {
    const expected = cells.map(({ exposure }, n) => (exposure > 0 ? exposure * Math.exp(at(theta, n)) : 0));
    const { roughness, pull } = penalty.at(smoothing, theta);
    const deviance = cells.reduce((sum, { deaths }, n) => {
      const mean = at(expected, n);
      return sum + 2 * (mean - deaths + (deaths > 0 ? deaths * Math.log(deaths / mean) : 0));
    }, 0);
    return { theta, expected, pull, loss: deviance + roughness };
  };
  let [state, hasArrived] = [stateAt(start), false];
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { theta, expected, pull, loss } = state;
    const solver = penalty.solver(smoothing, expected);
    if (!solver) break;
    if (hasArrived) return { ...state, solver };
    const step = solver.solve(cells.map(({ deaths }, n) => deaths - at(expected, n) - at(pull, n)));
    hasArrived = step.every((change) => Math.abs(change) < ARRIVED);
    for (let share = 1; share > 1e-9; share /= 2) {
      state = stateAt(theta.map((value, n) => value + share * at(step, n)));
      // The allowance is for the rounding of the loss.
      if (state.loss <= loss + 1e-6 * (1 + loss)) break;
    }
  }
  throw new Refusal(
    'the graduation does not converge. Choose ages with more deaths, another "smoothing", or the method "relative"',
  );
}

/** The golden section of the two decades around `near`. */
function leastNear(near: number, score: (power: number) => number): number {
  const share = (Math.sqrt(5) - 1) / 2;
  let [low, high] = [Math.max(LOWEST, near - 1), Math.min(HIGHEST, near + 1)];
  let [left, right] = [high - share * (high - low), low + share * (high - low)];
  let [atLeft, atRight] = [score(left), score(right)];
  while (high - low > 1e-6) {
    if (atLeft < atRight) {
      [high, right, atRight] = [right, left, atLeft];
      left = high - share * (high - low);
      atLeft = score(left);
    } else {
      [low, left, atLeft] = [left, right, atRight];
      right = low + share * (high - low);
      atRight = score(right);
    }
  }
  return (low + high) / 2;
}

/** The λ that are not given, one direction at a time. The first round tries each decade, as there may be several minima. */
function chosenSmoothing(given: readonly (number | undefined)[], score: (smoothing: number[]) => number): number[] {
  const smoothing = given.map((lambda) => lambda ?? 100);
  const free = range(0, given.length - 1).filter((d) => given[d] === undefined);
  for (let round = 0, before = Infinity; round < MOST_STEPS; round++) {
    for (const d of free) {
      const along = (power: number): number => score(smoothing.with(d, 10 ** power));
      const scores = round === 0 && range(LOWEST, HIGHEST).map(along);
      const near = scores ? LOWEST + scores.indexOf(Math.min(...scores)) : Math.log10(at(smoothing, d));
      smoothing[d] = 10 ** leastNear(near, along);
    }
    const now = score(smoothing);
    if (free.length < 2 || before - now < 1e-4) return smoothing;
    before = now;
  }
  throw new Refusal('the search for the smoothing does not converge. Give "smoothing"');
}

/**
 * The μ that minimise −2·log-likelihood + Σ λ·Σ(Δᵈ ln μ)². The cells run through the durations within each age.
 * `given` has an entry for each direction, which is undefined where the data are to choose λ.
 */
export function poisson(
  cells: readonly Counted[],
  durations: number,
  order: number,
  given: readonly (number | undefined)[],
): PoissonFit {
  const penalty = penaltyOn(cells.length / durations, durations, order);
  const level = Math.log(total(cells, ({ deaths }) => deaths) / total(cells, ({ exposure }) => exposure));
  let latest = cells.map(() => level);
  const fit = (smoothing: number[]): Optimum => {
    const optimum = optimumOf(cells, penalty, smoothing, latest);
    latest = optimum.theta;
    return optimum;
  };
  // −2·ln of the marginal likelihood, in Laplace's approximation.
  const score = (smoothing: number[]): number => {
    const { loss, solver } = fit(smoothing);
    return loss + solver.logDeterminant - penalty.logDeterminant(smoothing);
  };
  const smoothing = chosenSmoothing(given, score);
  const { theta, solver, expected } = fit(smoothing);
  return { forces: theta.map(Math.exp), smoothing, parameters: degreesOfFreedom([solver], expected) };
}
