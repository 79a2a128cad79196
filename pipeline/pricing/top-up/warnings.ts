// What a top-up rests on, or leaves out.

import type { ContractValues } from "../value.js";

/** No text holds a figure of its contract, so that a portfolio can count each kind. */
export const TOP_UP_WARNINGS = {
  previousMissing: "The tables lack last year's reference, so this year's part of the top-up is not given.",
  previousHigher:
    "Last year's reference asks for more than the tariff and this year's. reserve_previous has that amount.",
  inheritedFund:
    "The slides do not define the survival factors of EF. For an inherited fund it is read as the reference's " +
    "probability of reaching the annuity's start over the tariff's.",
  fundPremiums: "Only today's fund is valued. The Rentenfaktor on future premiums needs a top-up of its own.",
} as const;

export function addTopUpWarnings(values: ContractValues, kind: keyof typeof TOP_UP_WARNINGS): void {
  values.warnings = [...(values.warnings ?? []), TOP_UP_WARNINGS[kind]];
}
