import { activesKind } from "./actives.js";
import { ageShiftKind } from "./age-shift.js";
import { commutationKind } from "./commutation.js";
import { commutationGrundtafel } from "./commutation-grundtafel.js";
import { commutationSelect } from "./commutation-select.js";
import { disabled } from "./disabled.js";
import { disabledMortality } from "./disabled-mortality.js";
import { grundtafel } from "./grundtafel.js";
import { incidence } from "./incidence.js";
import { mortalityRates } from "./rates.js";
import { reactivation } from "./reactivation.js";
import { selectionFactors } from "./selection-factors.js";
import { trend } from "./trend.js";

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
