// The part of the core that the library offers: the recipes by which the published tables were made.
export { monotoneShifts, onMonotoneBase, type ShiftMatch, type ShiftRecipe, shiftedRates } from "./age-shift.js";
export { annuitiesDue, commutation, discount } from "./commutation.js";
export { extrapolateTail, fitPolynomial } from "./fitting.js";
export { div, type Fixed, fixed, format, mul, round } from "./fixed.js";
export { gompertzContinuation, type Logistic, logisticRate, monotoneCubic, whittakerHenderson } from "./graduation.js";
export { fluctuationMargin, marginFactor, normalQuantile } from "./margins.js";
export { improvement, loadTrend, type Mortality, mixRates, type Trend } from "./projection.js";
export {
  ageShiftsOfSnapshot as ageShifts,
  cohortRatesOfSnapshot as cohortRates,
  grundtafelOfSnapshot as grundtafelOf,
} from "./snapshot.js";
export { meanImprovement, type ShapedTrend, shapeTrend, type TrendShape } from "./trend-shape.js";
