// The words and figures of the hold-out, for the terminal and the page. This file must load no plots.
import { events, interval, ratioPercent } from "../../study/page/words.js";
import type { Derivation } from "../derivation.js";
import { type Rows, span } from "./words.js";

export function holdOutText({ holdOut }: Derivation): string {
  if (!holdOut) return "";
  const { years, weight, deathsLeftOut } = holdOut;
  const lacking = deathsLeftOut > 0 ? ` (deaths that a table has no rate for: ${events(deathsLeftOut)})` : "";
  return `Actual/expected by ${weight} in ${span(years.from, years.to)}, with the base fitted without that time${lacking}:`;
}

export const HOLD_OUT_READING: string =
  "Near 100 %, the earlier years foretold these deaths. Below it, fewer died than expected. The interval counts the chance in these deaths and in the fitted level, but no error of the trend or of the curve's shape, so it is a little too narrow. The written rates rest on all years.";

export const holdOutRows = ({ table, holdOut }: Derivation): Rows => ({
  heads: ["held out", `${table.id}#`, "95 %#", `${holdOut?.reference}#`],
  rows: (holdOut?.rows ?? []).map(({ sex, own, reference }) => [
    sex,
    ratioPercent(own.ratio),
    interval(own),
    ratioPercent(reference?.ratio ?? null),
  ]),
});
