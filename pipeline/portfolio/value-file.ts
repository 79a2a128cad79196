// Opens a file of contracts and the file for its result, and values the one into the other.

import { withMapping } from "../inputs/with-mapping.js";
import type { ValueOptions } from "../pricing/options.js";
import { toleranceOf } from "../readers/formats/numbers.js";
import { mappedRows } from "../readers/persons/convert.js";
import { fieldOfHead } from "../readers/persons/header.js";
import type { MappedOptions } from "../readers/persons/mapping.js";
import { openRows, type RowStream } from "../readers/persons/stream.js";
import type { Output } from "../release/folder.js";
import { type FileOutput, fileOutput } from "../release/target.js";
import { asInputError, InputError, quote } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { contractFieldsFor, runFieldsFor, TARIFF_FIELDS } from "./columns.js";
import { csvSink } from "./csv-sink.js";
import { checkTariffOptions, type FileOptions, type PageOptions } from "./file-options.js";
import { headerScore } from "./header.js";
import type { PortfolioOptions } from "./options.js";
import { helpWithPortfolio, valuePortfolio } from "./run.js";
import type { ThreadLink, ThreadScript } from "./second-thread.js";
import type { ResultSink } from "./sink.js";
import { choicesFor, hasHead, readTariffs } from "./tariffs/read.js";
import { runSettingOf, type TariffTable } from "./tariffs/table.js";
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

const isWorkbookName = (path: string = ""): boolean => /\.xlsx$/i.test(path);

/** The name of the file chooses its format. */
async function sinkFor(
  stream: RowStream,
  options: PortfolioOptions,
  { write }: Output,
  path?: string,
): Promise<ResultSink> {
  if (!path || !isWorkbookName(path)) return csvSink(stream, write);
  return (await import("./workbook/sink.js")).workbookSink(stream, options, path, write);
}

/** The ending keeps a slip from replacing a file of another kind, such as an earlier result. */
function pageOutput({ report, language }: PageOptions): FileOutput | undefined {
  if (report === undefined) {
    if (language === undefined) return undefined;
    throw new InputError(
      optionName("language"),
      `this is the language of the page. Name its file with ${optionName("report")}.`,
    );
  }
  if (!/\.html?$/i.test(report))
    throw new InputError(
      optionName("report"),
      `${quote(report)} is no name for a page. Choose one that ends in .html.`,
    );
  return fileOutput(report, optionName("report"));
}

/** An answer about a column that only the tariffs have is none about the contracts. */
function withoutTariffChoices<Options extends MappedOptions>(
  options: Options,
  heads: readonly string[],
  table?: TariffTable,
): Options {
  if (!table) return options;
  const inBoth = options.pass?.find(
    (head) => hasHead(heads, head) && hasHead(table.names, head) && fieldOfHead(TARIFF_FIELDS, head),
  );
  if (inBoth)
    throw new InputError(
      optionName("pass"),
      `both files have a column ${quote(inBoth)}, so the tariffs would lose this term too. Rename the one that is not to be read, and pass its new name.`,
    );
  const isElsewhere = (head: string): boolean => hasHead(table.names, head) && !hasHead(heads, head);
  if (options.mappingRun) options.mappingRun.isElsewhere = isElsewhere;
  return { ...options, ...choicesFor(options, (head) => !isElsewhere(head)) };
}

type GivenFile = Pick<PortfolioOptions, "file" | "defaults" | "storeFor" | "report" | "progress">;
type AskedOfFile = FileOptions & PageOptions & ValueOptions;

async function openContracts(
  given: GivenFile,
  asked: AskedOfFile,
): Promise<{ stream: RowStream; settled: PortfolioOptions }> {
  const compare = comparisonOf(asked);
  checkTariffOptions(asked);
  const tariffTable = asked.tariffs === undefined ? undefined : await readTariffs(asked.tariffs, asked);
  const setting = runSettingOf(asked, tariffTable);
  const opened = await openRows(given.file, (cells) => headerScore(cells, asked, contractFieldsFor(asked)), asked);
  const options = withoutTariffChoices(asked, opened.header.cells, tariffTable);
  const stream = await mappedRows(opened, options);
  const showsBases = asked.report !== undefined || isWorkbookName(asked.out);
  return { stream, settled: { ...options, ...given, compare, setting, tariffTable, showsBases } };
}

async function valueMapped(
  given: GivenFile,
  asked: AskedOfFile,
  target: string | Output,
  helper?: ThreadScript,
): Promise<PortfolioTotals> {
  const { stream, settled } = await openContracts(given, asked);
  let output: (Output & { discard?(): void }) | undefined;
  let page: FileOutput | undefined;
  try {
    output = typeof target === "string" ? fileOutput(target, optionName("out")) : target;
    page = pageOutput(asked);
    let sink = await sinkFor(stream, settled, output, asked.out);
    if (page) sink = (await import("./page/sink.js")).withPage(sink, stream, settled, asked, page.write);
    const totals = await valuePortfolio(stream, settled, sink, helper);
    output.close();
    page?.close();
    return totals;
  } catch (error) {
    output?.discard?.();
    page?.discard();
    throw asInputError(error, asked.out);
  }
}

/** Writes the rows with their values to `target`, a path or an open output. The script of a `helper` calls `helpWithFile`. */
export const valueFile: typeof valueMapped = (given, options, target, helper) =>
  withMapping(given.file, runFieldsFor(options), options, (mapped) => valueMapped(given, mapped, target, helper));

export const helpWithFile = (given: GivenFile, options: AskedOfFile, link: ThreadLink): Promise<void> =>
  withMapping(given.file, runFieldsFor(options), { ...options, saveMapping: undefined }, async (mapped) => {
    const { stream, settled } = await openContracts(given, mapped);
    await helpWithPortfolio(stream, settled, link);
  });
