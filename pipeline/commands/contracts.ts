import type { Deviations } from "../portfolio/deviations.js";
import type { PortfolioOptions } from "../portfolio/options.js";
import type { Floor, RunOff } from "../portfolio/top-up.js";
import type { PortfolioTotals } from "../portfolio/totals.js";
import { valueFile } from "../portfolio/value-file.js";
import { lineOf } from "../readers/formats/files.js";
import type { Lack } from "../readers/persons/findings.js";
import { InputError } from "../util/errors.js";
import { shippedPath } from "../util/package.js";
import { count, several } from "../util/text.js";
import { findingLine, portfolioSummaryOf, portfolioWarningsOf } from "./contracts-summary.js";
import type { ValueFlags } from "./options.js";
import { isStandardOutput } from "./report-file.js";
import { blockingOutput, complain, type ExitCode, print, printJson, progressLine, warn } from "./terminal.js";
import { runOffLines } from "./top-up.js";

// What `value --contracts` says of HUR's floor and of the run-off.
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

const topUpLines = ({ floor, runOff }: PortfolioTotals): string[] => [
  ...(floor ? floorLines(floor) : []),
  ...(runOff ? runOffBlock(runOff) : []),
];

const floorWarnings = ({ floor }: PortfolioTotals): string[] =>
  Number(floor?.shortfall) > 0
    ? [
        `The annuities' reserve is ${floor?.shortfall} under the least that DAV 2006 HUR, 5.2.3 asks of a portfolio. ` +
          "--interpolate reserves always meets it.",
      ]
    : [];

const deviationLines = (file: string, rows: number, { sum, absoluteSum, largest }: Deviations): string[] => [
  `The deviations in ${several(rows, "row")} add up to ${sum}, and to ${absoluteSum} without their signs.`,
  ...(rows > largest.length ? [`These are the ${largest.length} largest. The column "deviation" has the rest.`] : []),
  ...largest.map(({ line, message }) => `Deviates: ${lineOf(file, line)}: ${message}`),
];

/** The output has every bad row's message; the terminal gets the first few. */
const SHOWN_ROWS: number = 20;

export async function contractsCommand(
  given: Pick<PortfolioOptions, "file" | "defaults" | "storeFor">,
  flags: ValueFlags,
): Promise<ExitCode> {
  const { out, json, compare } = flags;
  if (json && out === undefined)
    throw new InputError("--json", "the rows and the totals cannot share standard output. Add --out FILE.");
  if (/\.(xls[bm]?|ods)$/i.test(out ?? ""))
    warn(["--out: the result is written as CSV, despite this name. For a workbook, end the name in .xlsx."]);
  if (out === undefined && flags.report !== undefined && isStandardOutput(flags.report))
    throw new InputError("--report", "the result goes to this file, through standard output. Choose another.");
  const progress = progressLine();
  let shown = 0;
  const result = await valueFile(
    {
      ...given,
      report: (kind, message) => kind === "bad" && shown++ < SHOWN_ROWS && complain(`Not valued: ${message}`),
      progress: (rows) => progress?.("contracts", rows, 0),
    },
    flags,
    out ?? blockingOutput(),
    { script: shippedPath("dist/contracts-thread/contracts-thread.cjs"), given: flags },
  );

  const { bad, deviating } = result;
  warn([...portfolioWarningsOf(result), ...floorWarnings(result)]);
  if (result.deviations) complain(...deviationLines(given.file, deviating, result.deviations));
  if (json) printJson(result);
  else
    (out === undefined ? complain : print)(...portfolioSummaryOf(result, compare !== undefined), ...topUpLines(result));
  if (bad > 0)
    throw new InputError(given.file, `${count(bad)} of the rows could not be valued. Their column "error" says why.`);
  return deviating > 0 ? 1 : 0;
}
