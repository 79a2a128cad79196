import type { Kind } from "../../../model/kinds/all.js";
import { traceAgeShift, traceGrundtafel } from "./age-shift.js";
import { activeLives, disabledLives } from "./disability.js";
import { lifeCommutation } from "./life.js";
import { disabledYears, traceIncidence, traceRates, traceSelectionFactors, traceTrend } from "./rates.js";
import type { Tracer } from "./tracer.js";

export const TRACERS: Record<Kind, Tracer> = {
  trend: traceTrend,
  rates: traceRates,
  "selection-factors": traceSelectionFactors,
  grundtafel: traceGrundtafel,
  "age-shift": traceAgeShift,
  incidence: traceIncidence,
  "disabled-mortality": disabledYears("mortality"),
  reactivation: disabledYears("reactivation"),
  commutation: lifeCommutation,
  "commutation-select": lifeCommutation,
  "commutation-grundtafel": lifeCommutation,
  disabled: disabledLives,
  actives: activeLives,
};
