// Opens a file of contracts and the file for its result, and values the one into the other.

import { withMapping } from "../inputs/with-mapping.js";

import { toleranceOf } from "../readers/formats/numbers.js";
import { mappedRows } from "../readers/persons/convert.js";
import { openRows, type RowStream } from "../readers/persons/stream.js";
import type { Output } from "../release/folder.js";
import { fileOutput } from "../release/target.js";
import { asInputError, InputError, quote } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { CONTRACT_FIELDS } from "./columns.js";
import { csvSink } from "./csv-sink.js";
import type { FileOptions } from "./file-options.js";
import { headerScore } from "./header.js";
import type { PortfolioOptions } from "./options.js";
import { valuePortfolio } from "./run.js";
import type { ResultSink } from "./sink.js";
import type { PortfolioTotals } from "./totals.js";

function comparisonOf({ compare, tolerance }: FileOptions): PortfolioOptions["compare"] {
  if (compare === undefined) {
    if (tolerance === undefined) return undefined;
    throw new InputError(optionName("tolerance"), `this goes with ${optionName("compare")}. Add that.`);
  }
  const [, column, value] = /^([^=]+)(?:=([^=]+))?$/.exec(compare) ?? [];
  if (!column)
    throw new InputError(
      optionName("compare"),
      `${quote(compare)} is not COLUMN=VALUE. Write it as host_reserve=reserve.`,
    );
  return { column, value: value ?? column, tolerance: tolerance === undefined ? undefined : toleranceOf(tolerance) };
}

/** The name of the file chooses its format. */
async function sinkFor(
  stream: RowStream,
  options: PortfolioOptions,
  { write }: Output,
  path?: string,
): Promise<ResultSink> {
  if (!path || !/\.xlsx$/i.test(path)) return csvSink(stream, write);
  return (await import("./workbook/sink.js")).workbookSink(stream, options, path, write);
}

async function valueMapped(
  given: Omit<PortfolioOptions, keyof FileOptions>,
  options: FileOptions,
  target: string | Output,
): Promise<PortfolioTotals> {
  const compare = comparisonOf(options);
  const stream = await mappedRows(await openRows(given.file, (cells) => headerScore(cells, options), options), options);
  let output: (Output & { discard?(): void }) | undefined;
  try {
    output = typeof target === "string" ? fileOutput(target, optionName("out")) : target;
    const settled = { ...options, ...given, compare };
    const totals = await valuePortfolio(stream, settled, await sinkFor(stream, settled, output, options.out));
    output.close();
    return totals;
  } catch (error) {
    output?.discard?.();
    throw asInputError(error, options.out);
  }
}

/** Writes the rows with their values to `target`, a path or an open output. */
export const valueFile: typeof valueMapped = (given, options, target) =>
  withMapping(given.file, CONTRACT_FIELDS, options, (mapped) => valueMapped(given, mapped, target));
