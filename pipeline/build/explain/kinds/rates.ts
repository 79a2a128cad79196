// Traces the numbers under tables/ that come straight from a descriptor's steps and the projection.
import { forSex } from "../../../model/manifest.js";
import { follow } from "../follow.js";
import { finalTable } from "../history.js";
import { disabledExit, INCIDENCE, SELECTION_FACTOR, SELECTION_LAST_YEAR, secondOrder } from "../keys/others.js";
import { trendValue } from "../keys/trend.js";
import { traceRate, wholeTable } from "../projection.js";
import type { Tracer } from "./tracer.js";

export const traceRates: Tracer = async ({ sheet, historyOf, info, key, sex, column, age }) => {
  const history = await historyOf(info.id);
  if (column === "qR" && info.selection)
    sheet.notes.add("qR holds no selection factor. A contract multiplies it by the factor of its year of payment.");
  return traceRate(
    { sheet, history, cohort: key.cohort ?? 0, age, phase: column === "qR" ? "R" : "A" },
    forSex(finalTable(history).mortality ?? {}, sex),
    wholeTable(sex),
  );
};

export const traceTrend: Tracer = async ({ sheet, historyOf, info, sex, column, age }) => {
  const history = await historyOf(info.id);
  const quantity = trendValue(column.startsWith("target_") ? "target" : "start", sex);
  if (quantity.valueIn(finalTable(history), sex, age) !== undefined)
    return follow(sheet, history, quantity, { sex, row: age });
  return sheet.put(
    { what: `The trend for ${sex} ends before age ${age}, and is 0 there.`, symbol: quantity.symbol },
    0n,
  );
};

export const traceSelectionFactors: Tracer = async ({ sheet, historyOf, info, sex, column, row }) => {
  const quantity = column === "last_year" ? SELECTION_LAST_YEAR : SELECTION_FACTOR;
  return follow(sheet, await historyOf(info.id), quantity, { sex, row });
};

export const traceIncidence: Tracer = async ({ sheet, historyOf, info, sex, column, age }) => {
  const history = await historyOf(info.id);
  const quantity = column === "i" ? INCIDENCE : secondOrder(column);
  if (quantity.valueIn(finalTable(history), sex, age) !== undefined)
    return follow(sheet, history, quantity, { sex, row: age });
  sheet.notes.add(`The source of ${column} ends before age ${age}, so the cell is empty.`);
  return null;
};

export const disabledYears =
  (exit: "mortality" | "reactivation"): Tracer =>
  async ({ sheet, historyOf, info, sex, column, age }) => {
    const year = Number(column.replace("year", ""));
    const firstAge = info.firstAge + year - 1;
    if (age >= firstAge) return follow(sheet, await historyOf(info.id), disabledExit(exit, year), { sex, row: age });
    sheet.notes.add(`Nobody is in year ${year} of disability before age ${firstAge}, so the cell is empty.`);
    return null;
  };
