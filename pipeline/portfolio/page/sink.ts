// Adds the page to sign to a run. Only a run that asks for the page loads this folder.

import { basename } from "node:path";
import type { Language } from "../../pages/language.js";
import type { MappedOptions } from "../../readers/persons/mapping.js";
import type { RowStream } from "../../readers/persons/stream.js";
import { sha256OfFile } from "../../readers/persons/text-lines.js";
import { asInputError, CheckFailed, InputError } from "../../util/errors.js";
import { sha256 } from "../../util/hash.js";
import { optionName } from "../../util/option-names.js";
import type { FileOptions, PageOptions } from "../file-options.js";
import type { PortfolioOptions } from "../options.js";
import type { Plan } from "../plan.js";
import type { ResultSink } from "../sink.js";
import type { PortfolioTotals } from "../totals.js";
import { type Gathered, gatherer } from "./gather.js";
import { valuationPage } from "./page.js";
import { faultsOfTotals } from "./read-back.js";

interface HashedInput {
  role: "contracts" | "tariffsFile" | "mappingFile";
  /** The name is without its folder, so that the page is the same wherever it is made. A mapping given as an object has no name. */
  name?: string;
  sheet?: string;
  sha256: string;
}

type RunOptions = PortfolioOptions & MappedOptions & Pick<FileOptions, "mapping">;

/** All that the page shows. */
export interface FinishedRun extends Gathered {
  plan: Plan;
  options: RunOptions;
  totals: PortfolioTotals;
  inputs: HashedInput[];
  language: Language;
}

function hashed(role: HashedInput["role"], given: string | object | undefined, sheet?: string): HashedInput[] {
  if (typeof given !== "string") return given ? [{ role, sha256: sha256(JSON.stringify(given)) }] : [];
  return [{ role, name: basename(given), sheet, sha256: sha256OfFile(given) }];
}

const inputsOf = ({ file, tariffs, tariffTable, mapping }: RunOptions, sheet?: string): HashedInput[] => [
  ...hashed("contracts", file, sheet),
  ...hashed("tariffsFile", tariffs, tariffTable?.sheet),
  ...hashed("mappingFile", mapping),
];

/** The page is made once the run's check has passed, and before the result is finished. `write` gets it whole. */
export function withPage(
  result: ResultSink,
  { file, sheet }: RowStream,
  options: RunOptions,
  { report, language = "en" }: PageOptions,
  write: (page: string) => void,
): ResultSink {
  const inputs = inputsOf(options, sheet);
  let plan: Plan;
  let gather: ReturnType<typeof gatherer>;

  function checkedPage(totals: PortfolioTotals): string {
    if (totals.contracts < 2)
      throw new InputError(
        optionName("report"),
        "the page holds no single contract, so it needs a file of several. Leave this out.",
      );
    if (JSON.stringify(inputsOf(options, sheet)) !== JSON.stringify(inputs))
      throw new InputError(file, "an input changed while it was valued, so it has no one SHA-256. Run again.");
    const page = valuationPage({ ...gather.result(), plan, options, totals, inputs, language });
    const [fault] = faultsOfTotals(page, totals);
    if (fault) throw new CheckFailed(String(report), fault);
    return page;
  }

  return {
    header(names, settled) {
      plan = settled;
      gather = gatherer(plan);
      result.header(names, plan);
    },
    valued(row) {
      gather.valued(row);
      result.valued?.(row);
    },
    rows(rows, given) {
      gather.rows(rows, given);
      result.rows(rows, given);
    },
    end(totals) {
      const page = checkedPage(totals);
      try {
        write(page);
      } catch (error) {
        throw asInputError(error, report);
      }
      return result.end(totals);
    },
  };
}
