// A unit-linked contract with a guaranteed Rentenfaktor. The implementation slides, "Reservierung FRV".

import { div, type Fixed, max, mix, mul, ONE } from "../../actuarial/fixed.js";
import type { Store } from "../../model/store.js";
import { NotAvailable } from "../../util/errors.js";
import { runningYearOf } from "../balance/reserve.js";
import { refuseField } from "../cells.js";
import type { Terms } from "../contract.js";
import { chancesOf, type PricedContract, type TopUpSide } from "./side.js";
import { withoutPremiums } from "./survivors.js";

/** In a file of both kinds, a 0 stands for the amount that a row does not have. */
export const isUnitLinked = ({ fund, payment, sum, price }: Terms): boolean =>
  fund !== undefined && (fund > 0n || !(payment || sum || price));

/** The annuity of 1 that the Rentenfaktor stands on. */
export function annuityBehindFund(store: Store, terms: Terms): Terms {
  const { age, annuityStart } = terms;
  if (terms.product !== "annuity" || store.table(terms.table).disability)
    refuseField("fund", "only a life annuity has a Rentenfaktor, so only that can be valued with a fund.");
  if (terms.payment || terms.sum || terms.price)
    refuseField("fund", "this contract has a fixed amount too. Value the fund and the fixed part each on its own.");
  if (annuityStart === undefined) refuseField("annuityStart", "the fund becomes an annuity at this age. Give it.");
  if (annuityStart < age || (annuityStart === age && runningYearOf(terms)))
    refuseField("fund", `it became an annuity at age ${annuityStart}. Give that annuity's payment in its place.`);
  if (terms.refund)
    refuseField("refund", "a fund is paid on death or inherited. One that repays the premiums cannot be valued.");
  if (terms.inherited && terms.second)
    refuseField(
      "inherited",
      "on two lives it is open whose death forfeits the fund, so this contract cannot be valued.",
    );
  return { ...withoutPremiums(terms), payment: undefined, sum: undefined, price: undefined };
}

/**
 * max(F · (1 − K) + K, 1) · EF · fund, with F = the annuity at its start on the reference over that on the tariff.
 * The slides do not define the factors of EF. It is read as the reference's chance of reaching the start over the
 * tariff's where the fund is inherited, and as 1 where it is paid on death.
 */
export function fundReserve(
  { store, terms, old }: PricedContract,
  reference: TopUpSide,
  lumpSumRate: Fixed,
  age: number,
): Fixed {
  const { fund = 0n, inherited } = terms;
  const start = old.valuation.premiumEnd;
  const annuity = old.valuation.benefit(start);
  if (annuity <= 0n) throw new NotAvailable("this annuity pays nothing, so it has no Rentenfaktor");
  const F = div(reference.valuation.benefit(start), annuity);
  const EF = inherited
    ? div(reference.chances.reachesStart(age), chancesOf(store, terms, old.valuation).reachesStart(age))
    : ONE;
  return mul(mul(max(mix(ONE, F, lumpSumRate), ONE), EF), fund);
}
