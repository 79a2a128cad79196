// Yearly cash flows that depend on staying in one state, and their plain sum. No commutation number is used here.

import { type Fixed, mul, ONE, sum, tenTo } from "../../actuarial/fixed.js";
import { at } from "../../util/lists.js";

/** The valuation and the cash flows both have 36 places, so a smaller gap between them is only rounding. */
export const NEGLIGIBLE: Fixed = ONE / tenTo(14);

export const FLOW_PARTS = [
  "benefit",
  "guaranteed",
  "withinYear",
  "arrears",
  "lastYear",
  "lumpSum",
  "refund",
  "gamma",
  "gammaPaying",
  "gammaFree",
  "premium",
  "premiumWithinYear",
  "beta",
] as const;
export type FlowPart = (typeof FLOW_PARTS)[number];
type Flows = Partial<Record<FlowPart, Fixed>>;

/** The rate of leaving a state, by the first life's age. */
export type Rate = (age: number) => Fixed;

export interface Stream {
  rate: Rate;
  /** A year's cash flows, valued at its start, for one who is then in the state. */
  flows(age: number): Flows;
}

/** What a product pays for 1 a year or a sum of 1, on one table. */
export interface Cover {
  /** A year's discount. */
  v: Rate;
  /** Nothing is paid in the years from this age on. */
  end: number;
  /** The benefits are a weighted sum of factors, and `--factor-places` rounds each of them. */
  factors: { weight: Fixed; streams: Stream[] }[];
  /** Premiums are paid, and reserves held, in this state. */
  inForce: Rate;
  paysPremiums: boolean;
  /** True where what is due is an annuity in this very state, and so can be paid ahead. */
  paysAnnuity?: boolean;
  /** True in the years for which the payment or the sum is promised. */
  isDue(age: number): boolean;
  /** On two lives: each life's own rate. */
  lives?: Record<string, Rate>;
  /** What a year's rate and benefit are made from. */
  inputs?(age: number): Record<string, Fixed>;
  /** For an active life: TI and RI at an age, by year of disability. */
  disabledRates?(age: number): Record<"mortality" | "reactivation", Fixed[]>;
}

/** The rate is 1 from the table's last age on. */
export const rateFrom =
  (q: readonly Fixed[], gap: number = 0): Rate =>
  (age) =>
    age + gap >= q.length - 1 ? ONE : at(q, age + gap);

export const flowTotalOf = (flows: Flows): Fixed => sum(Object.values(flows));

export const hasFlowsAt = ({ flows }: Stream, age: number): boolean => Object.keys(flows(age)).length > 0;

/** 1 − ₁E = 1 − v·(1 − q): what is lost by waiting a year for a payment. */
export const lossByWaiting = (v: Fixed, q: Fixed): Fixed => ONE - mul(v, ONE - q);

/** The probability of staying in a state from the age `from`, by years since, up to the age `end`. */
export function survivalsOf(rate: Rate, from: number, end: number): Fixed[] {
  const survivals = [ONE];
  for (let age = from; age < end; age++) survivals.push(mul(at(survivals, age - from), ONE - rate(age)));
  return survivals;
}

/** V(x) = flows(x) + v·(1 − q(x))·V(x + 1), by years since the age `from`. The last entry is the 0 at the end. */
export function valuesOfStream({ rate, flows }: Stream, { v, end }: Pick<Cover, "v" | "end">, from: number): Fixed[] {
  const values = [0n];
  for (let age = end - 1; age >= from; age--)
    values.unshift(flowTotalOf(flows(age)) + mul(mul(v(age), ONE - rate(age)), at(values, 0)));
  return values;
}

export const scaled = ({ rate, flows }: Stream, by: (age: number) => Fixed): Stream => ({
  rate,
  flows: (age) => Object.fromEntries(Object.entries(flows(age)).map(([part, flow]) => [part, mul(flow, by(age))])),
});
