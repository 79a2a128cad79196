// The top-up that a contract is expected to need at the end of each coming balance year.

import { div, type Fixed, formatUnits, max, mix, mul, ONE, toUnits } from "../../actuarial/fixed.js";
import { at, range } from "../../util/lists.js";
import { isOnTheBooks, reserveAtBalanceDate, runningYearOf } from "../balance/reserve.js";
import { nameOf, type ReserveBasis } from "../reference.js";
import { isUnitLinked } from "./fund.js";
import { balanceReserveOn, lumpSumRateAt } from "./reserves.js";
import { mixedOver, type PricedContract, sideOn, valuationOn } from "./side.js";
import { guaranteeOf, policiesAfterDeaths } from "./survivors.js";

export interface RunOffYear {
  /** Years from now, and the balance year where one is given. */
  year: number;
  balanceYear?: number;
  reference: string;
  /** Expected, and not discounted. */
  topUp: string;
  /** The change is this year's top-up less that of the year before. */
  change?: string;
}

/** Why a contract has no run-off, if it has none. */
export function whyNoRunOff({ terms, old }: PricedContract): string | undefined {
  if (isUnitLinked(terms)) return "a fund's future value is not known";
  return old.valuation.disabledAnnuity ? "BU contracts are not projected" : undefined;
}

/** The top-up of a policy that is still there after some years, rounded as on its balance sheet. */
function topUpAfter(policy: PricedContract, on: ReserveBasis, years: number, places: number): bigint {
  const { terms, old } = policy;
  const age = terms.age + years;
  if (age > valuationOn(policy, on, on.table).lastAge) return 0n;
  // A life may outlive the tariff's table, which then holds nothing for it.
  const held = age > old.valuation.lastAge ? 0n : toUnits(reserveAtBalanceDate(policy, age), places);
  const onReference = mixedOver(on, (table) => balanceReserveOn(policy, on, table, age));
  return max(toUnits(onReference, places) - held, 0n);
}

/** The chance of living from now to the age x + t + `part`, for t = 0 … `years`. A year's deaths are spread evenly. */
function survivalOf(policy: PricedContract, on: ReserveBasis, years: number, part: Fixed): Fixed[] {
  const h = runningYearOf(policy.terms)?.h ?? 0n;
  const onTable = (table: string): Fixed[] => {
    const { staysAlive } = sideOn(policy, on, table).chances;
    const p = [ONE];
    for (let t = 0; t < years; t++) p.push(mul(at(p, t), staysAlive(policy.terms.age + t)));
    if (h === 0n) return p;
    const through = (t: number, time: Fixed): Fixed => ONE - mul(time, ONE - staysAlive(policy.terms.age + t));
    const now = through(0, h);
    return p.map((alive, t) => (t === 0 || now === 0n ? alive : div(mul(alive, through(t, part)), now)));
  };
  const { towards } = on;
  const from = onTable(on.table);
  return towards ? onTable(towards.table).map((p, t) => mix(p, at(from, t), towards.weight)) : from;
}

/** What a contract may have become, with the chance of that in each year. */
interface State {
  policy: PricedContract;
  chances: Fixed[];
}

/** The states in which someone is alive. `paid` is the share of the full annuity that they are expected to get in the year t. */
function livingStates(
  policy: PricedContract,
  on: ReserveBasis,
  years: number,
  part: Fixed,
): { states: State[]; paid(t: number): Fixed } {
  const survivors = policiesAfterDeaths(policy);
  if (!survivors) {
    const chances = survivalOf(policy, on, years, part);
    return { states: [{ policy, chances }], paid: (t) => at(chances, t) };
  }
  const [x, y] = survivors;
  const [px, py] = [survivalOf(x, on, years, part), survivalOf(y, on, years, part)];
  const both = px.map((p, t) => mul(p, at(py, t)));
  const alone = (p: Fixed[]): Fixed[] => p.map((alive, t) => alive - at(both, t));
  const [onlyX, onlyY] = [alone(px), alone(py)];
  return {
    states: [
      { policy, chances: both },
      { policy: x, chances: onlyX },
      { policy: y, chances: onlyY },
    ],
    paid: (t) => at(both, t) + mul(at(onlyX, t), x.terms.share) + mul(at(onlyY, t), y.terms.share),
  };
}

/** Lives die at the rates of this year's reference. `deferral` is the number of years to the annuity's start. */
function statesOf(policy: PricedContract, on: ReserveBasis, years: number, deferral: number): State[] {
  const { states, paid } = livingStates(policy, on, years, runningYearOf(policy.terms)?.h ?? 0n);
  // Guaranteed payments go on after a death. They need a top-up only at another rate of interest.
  const guarantee = on.interest === undefined ? undefined : guaranteeOf(policy);
  if (!guarantee) return states;
  const atAnniversary = livingStates(policy, on, years, 0n).paid;
  const chances = range(0, years).map((t) => (t >= deferral ? atAnniversary(deferral) - paid(t) : 0n));
  return [...states, { policy: guarantee, chances }];
}

/** The expected top-ups, in units of the last printed place. `references` has one basis for each year from this one on. */
export function runOffOf(policy: PricedContract, references: readonly ReserveBasis[], places: number): bigint[] {
  const { terms, old } = policy;
  if (!isOnTheBooks(terms)) return references.map(() => 0n);
  const deferral = Math.max(0, old.valuation.premiumEnd - terms.age);
  const states = statesOf(policy, at(references, 0), references.length - 1, deferral);
  const K = lumpSumRateAt(policy, terms.age);
  return references.map((on, t) => {
    let expected = 0n;
    for (const state of states) {
      const chance = at(state.chances, t);
      if (chance !== 0n) expected += chance * topUpAfter(state.policy, on, t, places);
    }
    // Those who take the capital leave when the annuity starts.
    return toUnits(t >= deferral ? expected - mul(expected, K) : expected, 0);
  });
}

export const runOffYears = (
  units: readonly bigint[],
  references: readonly ReserveBasis[],
  places: number,
  balanceYear?: number,
): RunOffYear[] =>
  units.map((topUp, year) => ({
    year,
    balanceYear: balanceYear === undefined ? undefined : balanceYear + year,
    reference: nameOf(at(references, year)),
    topUp: formatUnits(topUp, places),
    change: year === 0 ? undefined : formatUnits(topUp - at(units, year - 1), places),
  }));
