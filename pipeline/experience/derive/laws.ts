// The laws of mortality at old ages that DAV 2004 R compares in Anhang 9.

import { Refusal } from "../../util/errors.js";
import { total } from "../analysis/ratios.js";
import { mostLikely, type WeightedRate } from "./likelihood.js";

const { exp, expm1, log, log1p } = Math;

/** 1 − exp(−μ). */
const fromForce = (mu: number): number => -expm1(-mu);
const logistic = (z: number): number => 1 / (1 + exp(-z));

/**
 * A law is fitted with its ages centred on x0, as t = x − x0: uncentred, its level and slope can hardly be told apart.
 * The first two parameters are always that level, as a logarithm, and that slope.
 */
interface Form {
  formula: string;
  /** Where the parameters after the first two start. */
  further: number[];
  q(parameters: readonly number[], t: number, x0: number): number;
  /** The parameters of the formula, in plain ages. */
  uncentred(parameters: readonly number[], x0: number): Record<string, number>;
}

const FORMS = {
  gompertz: {
    formula: "1 − exp(−exp(a + b·x))",
    further: [],
    q: ([a = 0, b = 0], t) => fromForce(exp(a + b * t)),
    uncentred: ([a = 0, b = 0], x0) => ({ a: a - b * x0, b }),
  },
  quadratic: {
    formula: "1 − exp(−exp(a + b·x + c·x²))",
    further: [0],
    // c is scaled, so that a step in it moves the rates no more than one in b.
    q: ([a = 0, b = 0, c = 0], t) => fromForce(exp(a + b * t + (c / 100) * t * t)),
    uncentred: ([a = 0, b = 0, c = 0], x0) => ({
      a: a - b * x0 + (c / 100) * x0 * x0,
      b: b - (c / 50) * x0,
      c: c / 100,
    }),
  },
  weibull: {
    formula: "1 − exp(−a·(x + ½)^b)",
    further: [],
    q: ([a = 0, slope = 0], t, x0) => fromForce(exp(a) * (1 + t / (x0 + 0.5)) ** (slope * (x0 + 0.5))),
    uncentred: ([a = 0, slope = 0], x0) => ({ a: exp(a) / (x0 + 0.5) ** (slope * (x0 + 0.5)), b: slope * (x0 + 0.5) }),
  },
  "heligman-pollard": {
    formula: "a·e^(b·x)/(1 + a·e^(b·x))",
    further: [],
    q: ([a = 0, b = 0], t) => logistic(a + b * t),
    uncentred: ([a = 0, b = 0], x0) => ({ a: exp(a - b * x0), b }),
  },
  kannisto: {
    formula: "1 − exp(−a·e^(b·x)/(1 + a·e^(b·x)))",
    further: [],
    q: ([a = 0, b = 0], t) => fromForce(logistic(a + b * t)),
    uncentred: ([a = 0, b = 0], x0) => ({ a: exp(a - b * x0), b }),
  },
  "kannisto-makeham": {
    formula: "1 − exp(−(a·e^(b·x)/(1 + a·e^(b·x)) + c))",
    further: [0],
    q: ([a = 0, b = 0, c = 0], t) => fromForce(logistic(a + b * t) + c),
    uncentred: ([a = 0, b = 0, c = 0], x0) => ({ a: exp(a - b * x0), b, c }),
  },
  logistic: {
    formula: "1 − exp(−(β·e^(b·x)/(1 + α·e^(b·x)) + c))",
    further: [0.1, 0],
    q: ([beta = 0, b = 0, alpha = 0, c = 0], t) => fromForce(exp(beta + b * t) / (1 + alpha * exp(b * t)) + c),
    uncentred: ([beta = 0, b = 0, alpha = 0, c = 0], x0) => ({
      alpha: alpha * exp(-b * x0),
      beta: exp(beta - b * x0),
      b,
      c,
    }),
  },
} satisfies Record<string, Form>;

export type Law = keyof typeof FORMS;
export const LAWS: Law[] = Object.keys(FORMS) as Law[];

interface FittedLaw {
  law: Law;
  formula: string;
  parameters: Record<string, number>;
  /** Beyond the fitted ages it may fall, or leave (0, 1). The caller judges that. */
  rate(age: number): number;
  logLikelihood: number;
}

/** The law whose rates q̂ maximise Σ weight·(q·ln q̂ + (1 − q)·ln(1 − q̂)). */
export function fitLaw(law: Law, given: readonly WeightedRate[]): FittedLaw {
  const form: Form = FORMS[law];
  const points = given.filter(({ weight }) => weight !== 0).toSorted((a, b) => a.age - b.age);
  const odd = points.find(({ q, weight }) => !(q > 0 && q < 1 && weight > 0 && weight < Infinity));
  if (odd) throw new Refusal(`age ${odd.age} needs a rate between 0 and 1 and a weight above 0. Fit on other ages`);
  const [first, last, needed] = [points[0], points.at(-1), 2 + form.further.length];
  if (!first || !last || new Set(points.map(({ age }) => age)).size < needed)
    throw new Refusal(`the law ${law} needs ${needed} or more ages with exposure. Fit on more ages`);
  const x0 = (first.age + last.age) / 2;
  const [low, high] = [log(-log1p(-first.q)), log(-log1p(-last.q))];
  const start = [(low + high) / 2, (high - low) / (last.age - first.age), ...form.further];
  const best = mostLikely((parameters, age) => form.q(parameters, age - x0, x0), start, points);
  if (!best)
    throw new Refusal(`the fit of the law ${law} does not converge. Choose more ages, or a law with fewer parameters`);
  const rate = (age: number): number => form.q(best, age - x0, x0);
  const logLikelihood = total(
    points,
    ({ age, q, weight }) => weight * (q * log(rate(age)) + (1 - q) * log1p(-rate(age))),
  );
  return { law, formula: form.formula, parameters: form.uncentred(best, x0), rate, logLikelihood };
}
