import { ageShiftKind, commutationGrundtafel, grundtafel } from "./age-shift.js";
import { activesKind, disabled, disabledMortality, incidence, reactivation } from "./disability.js";
import { commutationKind, commutationSelect, mortalityRates, selectionFactors, trend } from "./life.js";

/** In the order in which a table's datasets are written. */
export const KINDS = {
  trend,
  rates: mortalityRates,
  "selection-factors": selectionFactors,
  grundtafel,
  "age-shift": ageShiftKind,
  incidence,
  "disabled-mortality": disabledMortality,
  reactivation,
  commutation: commutationKind,
  "commutation-select": commutationSelect,
  "commutation-grundtafel": commutationGrundtafel,
  disabled,
  actives: activesKind,
};

export type Kind = keyof typeof KINDS;

/** The kinds that rest on delivered rates and an interest rate. */
export type CommutedKind = { [K in Kind]: (typeof KINDS)[K]["part"] extends "commutation" ? K : never }[Kind];
