// The values of a file of contracts.

import { statSync } from "node:fs";
import { originOf, storeBehind } from "../inputs/store/open.js";
import type { Store } from "../model/store.js";
import { csvSink } from "../portfolio/csv-sink.js";
import { type ColumnChoices, headerScore } from "../portfolio/header.js";
import type { PortfolioOptions } from "../portfolio/options.js";
import { valuePortfolio } from "../portfolio/run.js";
import type { ResultSink } from "../portfolio/sink.js";
import type { PortfolioTotals } from "../portfolio/totals.js";
import type { Contract } from "../pricing/fields.js";
import { FIELD_NAMES } from "../pricing/fields.js";
import { type DecimalMark, toleranceOf } from "../readers/formats/numbers.js";
import type { PersonOptions } from "../readers/persons/codes.js";
import { openRows, type RowStream } from "../readers/persons/stream.js";
import type { Output } from "../release/folder.js";
import { type FileOutput, fileOutput } from "../release/target.js";
import { asInputError, checkChoice, checkKeys, InputError, quote } from "../util/errors.js";
import type { ValueOptions } from "./value.js";
import { interpolationOf, settingOf } from "./value.js";

export interface FileOptions extends PersonOptions, ColumnChoices {
  /** Headers of the columns to break the totals down by. */
  by?: readonly string[];
  out?: string;
  /** COLUMN=VALUE: a column of the file, and the computed one that it should equal. */
  compare?: string;
  tolerance?: string;
  decimal?: DecimalMark;
  encoding?: string;
  /** The worksheet, where several hold contracts. */
  sheet?: string;
}

export interface ContractsOptions
  extends FileOptions,
    Omit<ValueOptions, "reserves" | "explain">,
    Partial<Pick<PortfolioOptions, "report">> {
  out: string;
  /** The fields of the rows that do not give them. */
  defaults?: Partial<Contract>;
}

function comparisonOf({ compare, tolerance }: FileOptions): PortfolioOptions["compare"] {
  if (compare === undefined) {
    if (tolerance === undefined) return undefined;
    throw new InputError("--tolerance", "this goes with --compare. Add that.");
  }
  const [, column, value] = /^([^=]+)(?:=([^=]+))?$/.exec(compare) ?? [];
  if (!column)
    throw new InputError("--compare", `${quote(compare)} is not COLUMN=VALUE. Write it as host_reserve=reserve.`);
  return { column, value: value ?? column, tolerance: tolerance === undefined ? undefined : toleranceOf(tolerance) };
}

function resultFile(out: string, input: string): FileOutput {
  const [result, contracts] = [out, input].map((file) => statSync(file, { throwIfNoEntry: false, bigint: true }));
  if (result?.isFile() && result.ino === contracts?.ino && result.dev === contracts.dev)
    throw new InputError("--out", "this is the contracts file itself. Name another.");
  return fileOutput(out, "--out");
}

/** The name of the file chooses its format. */
async function sinkFor(
  stream: RowStream,
  options: PortfolioOptions,
  output: Output,
  path: string = "",
): Promise<ResultSink> {
  if (!/\.xlsx$/i.test(path)) return csvSink(stream, output.write);
  const { workbookSink } = await import("../portfolio/workbook/sink.js");
  return workbookSink(stream, options, { path, write: output.write, originOf });
}

/** Writes the rows with their values to `target`, a path or an open output. */
export async function valueFile(
  given: Omit<PortfolioOptions, "compare" | "decimal" | "by" | keyof PersonOptions | keyof ColumnChoices>,
  options: FileOptions,
  target: string | Output,
): Promise<PortfolioTotals> {
  const compare = comparisonOf(options);
  const stream = await openRows(given.file, (cells) => headerScore(cells, options), options);
  let output: (Output & { discard?(): void }) | undefined;
  try {
    output = typeof target === "string" ? resultFile(target, given.file) : target;
    const { decimal, sexCodes, dateOrder, columns, pass, by } = options;
    const settled = { ...given, compare, decimal, sexCodes, dateOrder, columns, pass, by };
    const totals = await valuePortfolio(stream, settled, await sinkFor(stream, settled, output, options.out));
    output.close();
    return totals;
  } catch (error) {
    output?.discard?.();
    throw asInputError(error, options.out);
  }
}

function checkHeaders({ columns = {}, pass = [], by = [] }: FileOptions): void {
  const areTexts = (list: unknown): boolean => Array.isArray(list) && list.every((each) => typeof each === "string");
  for (const [key, list] of Object.entries({ pass, by }))
    if (!areTexts(list)) throw new InputError(key, 'this is not a list of headers. Write it as ["Tarif"].');
  if (typeof columns !== "object" || columns === null || Array.isArray(columns) || !areTexts(Object.values(columns)))
    throw new InputError("columns", 'this does not give a header for each field. Write it as { guarantee: "RGZ" }.');
}

/** What `value --contracts` does. A row that cannot be valued is no error: it is counted in `bad`. */
export async function valueContracts(tables: Store, file: string, options: ContractsOptions): Promise<PortfolioTotals> {
  checkKeys(options, [
    "out",
    "defaults",
    "reference",
    "balanceYear",
    "compare",
    "tolerance",
    "decimal",
    "encoding",
    "sheet",
    "sexCodes",
    "dateOrder",
    "columns",
    "pass",
    "by",
    "report",
  ]);
  const { out, defaults = {}, reference, balanceYear, report = () => {} } = options;
  if (typeof out !== "string") throw new InputError("out", "this is needed. Name the file for the result.");
  checkHeaders(options);
  checkKeys(defaults, FIELD_NAMES);
  checkChoice("decimal", options.decimal, ["point", "comma"]);
  const setting = settingOf({ reference, balanceYear });
  const store = storeBehind(tables, interpolationOf(reference));
  return valueFile({ file, defaults, setting, report, storeFor: async () => store }, options, out);
}
