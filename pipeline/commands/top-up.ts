// The run-off as text, for one contract and for a file.

import type { RunOffYear } from "../pricing/top-up/run-off.js";
import { aligned } from "./terminal.js";

export const runOffLines = (years: readonly RunOffYear[]): string[] => [
  "",
  "Run-off of the top-up: expected values, not discounted. Lives die at the rates of this year's reference, and the",
  "lump-sum share leaves when the annuity starts. There are no lapses and no new contracts.",
  ...aligned([
    ["year", "reference", "top-up", "change"],
    ...years.map(({ year, balanceYear, reference, topUp, change = "" }) => [
      String(balanceYear ?? (year === 0 ? "now" : `+${year}`)),
      reference,
      topUp,
      change,
    ]),
  ]),
];
