import type { PortfolioOptions } from "../portfolio/options.js";
import { valueFile } from "../portfolio/value-file.js";
import { InputError } from "../util/errors.js";
import { count } from "../util/text.js";
import { portfolioSummaryOf, portfolioWarningsOf } from "./contracts-summary.js";
import type { ValueFlags } from "./options.js";
import { blockingOutput, complain, type ExitCode, print, printJson, progressLine, warn } from "./terminal.js";
import { floorWarnings, topUpLines } from "./top-up-summary.js";

/** The output has every bad row's message; the terminal gets the first few. */
const SHOWN_ROWS: number = 20;

export async function contractsCommand(
  given: Pick<PortfolioOptions, "file" | "defaults" | "setting" | "storeFor">,
  flags: ValueFlags,
): Promise<ExitCode> {
  const { out, json, compare } = flags;
  if (json && out === undefined)
    throw new InputError("--json", "the rows and the totals cannot share standard output. Add --out FILE.");
  if (/\.(xls[bm]?|ods)$/i.test(out ?? ""))
    warn(["--out: the result is written as CSV, despite this name. For a workbook, end the name in .xlsx."]);
  const progress = progressLine();
  let shown = 0;
  const result = await valueFile(
    {
      ...given,
      report: (kind, message) =>
        (kind === "deviating" || shown++ < SHOWN_ROWS) &&
        complain(`${kind === "bad" ? "Not valued" : "Deviates"}: ${message}`),
      progress: (rows) => progress?.("contracts", rows, 0),
    },
    flags,
    out ?? blockingOutput(),
  );

  const { bad, deviating } = result;
  warn([...portfolioWarningsOf(result), ...floorWarnings(result)]);
  if (json) printJson(result);
  else
    (out === undefined ? complain : print)(...portfolioSummaryOf(result, compare !== undefined), ...topUpLines(result));
  if (bad > 0)
    throw new InputError(given.file, `${count(bad)} of the rows could not be valued. Their column "error" says why.`);
  return deviating > 0 ? 1 : 0;
}
