// The Zinszusatzreserve of one contract. DeckRV § 5 (4).

import { type Fixed, formatUnits, max, toUnits } from "../../actuarial/fixed.js";
import { isOnTheBooks, reserveAtBalanceDate } from "../balance/reserve.js";
import { looksLikeFraction } from "../cells.js";
import type { ReserveBasis } from "../reference.js";
import { isUnitLinked } from "../top-up/fund.js";
import { balanceReserveOn } from "../top-up/reserves.js";
import { mixedOver, type PricedContract, valuationOn } from "../top-up/side.js";
import { amountPlacesOf } from "../top-up/top-up.js";
import type { ContractValues } from "../value.js";
import { addWarning, WARNINGS } from "../warnings.js";
import { atLowerRate, isBelow } from "./path.js";

export interface InterestReserve {
  /** The Zinszusatzreserve. It is not part of `reserve`. */
  zzr?: string;
}

export const ZZR_READING_NOTE: string =
  "The 15 years of the Zinszusatzreserve count from each of the two anniversaries around the balance date. That is a reading of DeckRV § 5 (4).";
export const ZZR_FUND_WARNING: string =
  "A fund earns no guaranteed interest, so its Zinszusatzreserve is 0. The interest in its Rentenfaktor is not tested.";

/** The reserve with 15 years at the lower interest. With a reference it is the larger of the two. */
function reserveAtLowerInterest(policy: PricedContract, zzr: string, reference?: ReserveBasis): Fixed {
  const { terms } = policy;
  const valuation = valuationOn(policy, { table: terms.table, basis: terms.basis, zzr }, terms.table);
  const onTariff = reserveAtBalanceDate(policy, terms.age, valuation, () => atLowerRate(terms, zzr));
  if (!reference) return onTariff;
  const { table, towards, basis, interest, isByYear } = reference;
  const on = { table, towards, basis, interest, isByYear, zzr };
  const onReference = mixedOver(on, (each) => balanceReserveOn(policy, on, each, terms.age));
  return max(onTariff, onReference);
}

/** The reserves are rounded first, so that `reserve` and `zzr` add up to the reserve at the lower interest. */
export function addZzr(
  values: ContractValues & InterestReserve,
  policy: PricedContract,
  rate: string,
  reference?: ReserveBasis,
): void {
  const { terms } = policy;
  const { reserve = "0" } = values;
  const places = amountPlacesOf(policy);
  const isLowered =
    isOnTheBooks(terms) && (isBelow(rate, terms.interest) || isBelow(rate, reference?.interest ?? rate));
  if (looksLikeFraction(rate)) addWarning(values, WARNINGS.smallZzr);
  let units = 0n;
  if (isLowered && isUnitLinked(terms)) addWarning(values, ZZR_FUND_WARNING);
  else if (isLowered)
    units =
      toUnits(reserveAtLowerInterest(policy, rate, reference), places) - max(0n, BigInt(reserve.replace(".", "")));
  values.zzr = formatUnits(max(0n, units), places);
}
