// The Zinszusatzreserve of one contract. DeckRV § 5 (4).

import { type Fixed, fixed, formatUnits, max, toUnits } from "../../actuarial/fixed.js";
import { optionName } from "../../util/option-names.js";
import { refuseField } from "../cells.js";
import { reserveOf } from "../price.js";
import type { ReserveBasis } from "../reference.js";
import { isUnitLinked } from "../top-up/fund.js";
import { reserveOn } from "../top-up/reserves.js";
import { type PricedContract, valuationOn } from "../top-up/side.js";
import { amountPlacesOf } from "../top-up/top-up.js";
import { isBelow } from "./valuation.js";

export interface InterestReserve {
  /** The Zinszusatzreserve. It is not part of `reserve`. */
  zzr?: string;
}

/** The unrounded reserve at an age with 15 years at the lower interest: on the tariff, or else on the basis `on`. */
export function reserveAtLowerInterest(policy: PricedContract, zzr: string, age: number, on?: ReserveBasis): Fixed {
  if (on) return reserveOn(policy, { ...on, zzr }, age);
  const { table, basis } = policy.terms;
  return reserveOf(policy.old, age, valuationOn(policy, { table, basis, zzr }, table));
}

/** The reserves are rounded first, so that `reserve` and `zzr` add up to the reserve at the lower interest. */
export function zzrOf(policy: PricedContract, reserve: string, rate: string, reference?: ReserveBasis): string {
  const { terms } = policy;
  const places = amountPlacesOf(policy);
  if (!isBelow(rate, terms.interest) && !isBelow(rate, reference?.interest ?? rate)) return formatUnits(0n, places);
  if (isUnitLinked(terms))
    refuseField(
      "fund",
      `a fund earns no fixed interest, and no rule gives the Zinszusatzreserve of its Rentenfaktor. Value it without ${optionName("zzr")}.`,
    );
  const onTariff = reserveAtLowerInterest(policy, rate, terms.age);
  const needed = reference ? max(onTariff, reserveAtLowerInterest(policy, rate, terms.age, reference)) : onTariff;
  return formatUnits(max(0n, toUnits(needed, places) - max(0n, toUnits(fixed(reserve), places))), places);
}
