// What `value --contracts` says of HUR's floor and of the run-off.

import type { Floor, RunOff } from "../portfolio/top-up.js";
import type { PortfolioTotals } from "../portfolio/totals.js";
import type { Lack } from "../readers/persons/findings.js";
import { several } from "../util/text.js";
import { findingLine } from "./contracts-summary.js";
import { runOffLines } from "./top-up.js";

const lackLines = (subject: string, lacking: Lack | undefined, detail: string = ""): string[] =>
  lacking
    ? [
        `${subject} lacks ${several(lacking.rows, "row")}${detail}:`,
        ...lacking.reasons.map((reason) => `  ${findingLine(reason)}`),
      ]
    : [];

const floorLines = ({ floor, reserve, contracts, lacking }: Floor): string[] => [
  ...(floor
    ? [
        `Least reserve of ${several(contracts, "annuity contract")} by DAV 2006 HUR, 5.2.3: ${floor}. Their reserve: ${reserve}.`,
      ]
    : []),
  ...lackLines("The least reserve by DAV 2006 HUR", lacking),
];

const runOffBlock = ({ years, lacking }: RunOff): string[] => [
  ...(years.length > 0 ? runOffLines(years) : []),
  ...lackLines("The run-off", lacking, `, and so ${lacking?.topUp} of today's total top-up`),
];

export const topUpLines = ({ floor, runOff }: PortfolioTotals): string[] => [
  ...(floor ? floorLines(floor) : []),
  ...(runOff ? runOffBlock(runOff) : []),
];

export const floorWarnings = ({ floor }: PortfolioTotals): string[] =>
  Number(floor?.shortfall) > 0
    ? [
        `The annuities' reserve is ${floor?.shortfall} under the least that DAV 2006 HUR, 5.2.3 asks of a portfolio. ` +
          "--interpolate reserves always meets it.",
      ]
    : [];
