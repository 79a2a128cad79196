// A contract's reserve on another basis, with the tariff's premium and costs.

import { type Fixed, mul, ONE } from "../../actuarial/fixed.js";
import { cached } from "../../util/lists.js";
import { reserveBetween, reservePastTable } from "../balance/reserve.js";
import { refuseField } from "../cells.js";
import { amountAt, premiumsDue, reserveOf } from "../price.js";
import type { ReserveBasis } from "../reference.js";
import { withGamma } from "../tariff.js";
import { atLowerRate } from "../zzr/path.js";
import { fundReserve, isUnitLinked } from "./fund.js";
import { isLifeAnnuity, mixedOver, type PricedContract, sideOn, type TopUpSide, termsOn, valuationOn } from "./side.js";
import { policiesAfterDeaths } from "./survivors.js";

/** K, the share that takes the capital. The choice is open only in deferral. */
export const lumpSumRateAt = (policy: PricedContract, age: number): Fixed =>
  policy.terms.lumpSumRate && isLifeAnnuity(policy) && age < policy.old.valuation.premiumEnd
    ? policy.terms.lumpSumRate
    : 0n;

/** What the annuity at its start costs on the reference above the tariff, times the chance that it is due. */
function expectedExcess({ old }: PricedContract, { valuation }: TopUpSide, chance: Fixed, ahead: number): Fixed {
  if (chance === 0n) return 0n;
  const start = valuation.premiumEnd;
  const excess = withGamma(valuation.benefit(start, ahead) - old.valuation.benefit(start), old.tariff);
  return mul(mul(amountAt(old, start), excess), chance);
}

/** The present value of the reference's excess at the annuity's start. Of two lives, both may reach the start, or either alone. */
function excessAtStart(policy: PricedContract, on: ReserveBasis, table: string, age: number): Fixed {
  const side = sideOn(policy, on, table);
  const survivors = policiesAfterDeaths(policy);
  const ahead = side.valuation.premiumEnd - age;
  const discount = side.valuation.discountOver?.(ahead) ?? side.chances.discountToStart(age);
  if (!survivors) return mul(discount, expectedExcess(policy, side, side.chances.reachesStart(age), ahead));
  const [x, y] = survivors;
  const [sideX, sideY] = [sideOn(x, on, table), sideOn(y, on, table)];
  const [px, py] = [sideX.chances.reachesStart(age), sideY.chances.reachesStart(age + y.terms.age - x.terms.age)];
  const expected =
    expectedExcess(policy, side, mul(px, py), ahead) +
    expectedExcess(x, sideX, mul(px, ONE - py), ahead) +
    expectedExcess(y, sideY, mul(py, ONE - px), ahead);
  return mul(discount, expected);
}

/** In deferral the annuity at its start counts as (1 − K) times the reference's value plus K times the tariff's. */
function reserveOnTable(policy: PricedContract, on: ReserveBasis, table: string, age: number, K: Fixed): Fixed {
  if (isUnitLinked(policy.terms)) return fundReserve(policy, sideOn(policy, on, table), K, age);
  const reserve = reserveOf(policy.old, age, valuationOn(policy, on, table));
  return K === 0n ? reserve : reserve - mul(excessAtStart(policy, on, table, age), K);
}

/** The reserve at the balance date in the year of age x. Those who take the capital are there until that year is over. */
export function balanceReserveOn(policy: PricedContract, on: ReserveBasis, table: string, x: number): Fixed {
  const K = lumpSumRateAt(policy, x);
  const V = (age: number): Fixed =>
    age > x && age > valuationOn(policy, on, table).lastAge
      ? reservePastTable(policy.terms, age)
      : reserveOnTable(policy, on, table, age, K);
  return reserveBetween(policy, V, () => atLowerRate(termsOn(policy, on, table), on.zzr), x);
}

/** Today's reserve on a basis. Results are cached by table, since the bases of one reference differ in nothing else. */
export type ReservesNow = (on: ReserveBasis) => Fixed;

/** `held` is today's reserve on the tariff, which is reused where a basis has the tariff's own valuation. */
export function reservesNow(policy: PricedContract, held: Fixed): ReservesNow {
  const { terms, old } = policy;
  const known = new Map<string, Fixed>();
  const onTable = (on: ReserveBasis, table: string): Fixed =>
    !isUnitLinked(terms) && valuationOn(policy, on, table) === old.valuation
      ? held
      : balanceReserveOn(policy, on, table, terms.age);
  return (on) => mixedOver(on, (table) => cached(known, table, () => onTable(on, table)));
}

/** Refuses a contract whose premium or start of selection would have to be guessed. */
export function checkKnown(policy: PricedContract, on: ReserveBasis): void {
  if (policy.terms.balance?.status === "ended") return;
  const { age, entryAge, premium, price, annuityStart } = policy.terms;
  if ((entryAge ?? premium ?? price) === undefined && premiumsDue(policy.old, age) > 0n) {
    refuseField(
      "entryAge",
      "the top-up keeps the premium, which this gives. Give it or the premium, or say so if the contract is paid up.",
    );
  }
  if ((annuityStart ?? entryAge) === undefined && valuationOn(policy, on, on.table).basis === "select")
    refuseField("annuityStart", "the selection factors count from this age. Give it.");
}
