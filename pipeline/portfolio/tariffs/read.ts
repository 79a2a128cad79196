// Reads a file of tariffs. Its columns are those of a file of contracts, with the tariff's name and its reference.

import { basename } from "node:path";
import { FieldError } from "../../pricing/cells.js";
import { type ContractField, type ContractFields, specOf } from "../../pricing/fields.js";
import { type Row, tidy } from "../../readers/formats/delimited.js";
import { lineOf } from "../../readers/formats/files.js";
import { isNoValue } from "../../readers/formats/numbers.js";
import { mappedRows } from "../../readers/persons/convert.js";
import { type ColumnChoices, isSameHead } from "../../readers/persons/header.js";
import type { MappedOptions } from "../../readers/persons/mapping.js";
import { openRows, type RowStream } from "../../readers/persons/stream.js";
import { InputError, quote } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { checkPath } from "../../util/options.js";
import { count } from "../../util/text.js";
import { type CellPlan, cellPlanOf, checkRow, fieldsIn } from "../cells.js";
import { cellTypeOf, TARIFF_FIELDS } from "../columns.js";
import { MOST_GROUPS } from "../groups.js";
import { columnsIn, headerScore, readingsIn } from "../header.js";
import { refuseFractions, refuseTariffNames } from "../misread.js";
import { NO_REFERENCE, type TariffRow, type TariffTable } from "./table.js";

type TariffOptions = MappedOptions & { tariffsSheet?: string };
type Head = Omit<TariffTable, "rows" | "notes">;

const NONE: RegExp = /^(none|keine?|ohne)$/i;

export const hasHead = (heads: readonly string[], head: string): boolean =>
  heads.some((each) => isSameHead(each, head));

/** The user's answers about columns serve both files. These are the ones whose header `concerns` accepts. */
export const choicesFor = (
  { columns = {}, pass = [] }: ColumnChoices,
  concerns: (head: string) => boolean,
): ColumnChoices => ({
  columns: Object.fromEntries(Object.entries(columns).filter(([, head]) => concerns(head))),
  pass: pass.filter(concerns),
});

/** A term is checked here, where its line is known. Only a contract can tell whether a date is right. */
function checkTerms(fields: ContractFields): void {
  for (const [name, cell] of Object.entries(fields)) {
    const field = name as ContractField;
    if (cell !== undefined && cellTypeOf(field) !== "date") specOf(field).read?.(cell, field);
  }
}

function tariffIn(row: Row, { readings, columns, names, place }: Head, plan: CellPlan): TariffRow {
  const { cells, line } = row;
  const cellOf = (column: number = -1): string => tidy(cells[column] ?? "");
  try {
    checkRow(row, names);
    const [name, reference] = [cellOf(readings.get("tariff")), cellOf(readings.get("reference"))];
    if (!name) throw new InputError("", "this row names no tariff. Give its name, or remove the row.");
    const fields = fieldsIn(plan, cells, {});
    checkTerms(fields);
    const isYearly = readings.has("yearlyPayment") && fields.payment !== undefined;
    const given = reference === "" || isNoValue(reference) ? undefined : reference;
    return { name, line, cells, fields, isYearly, reference: NONE.test(reference) ? NO_REFERENCE : given };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const head = error instanceof FieldError ? names[columns.get(error.place as ContractField) ?? -1] : error.place;
    throw new InputError(`${place(line)}${head ? `, column ${quote(head)}` : ""}`, error.problem);
  }
}

async function rowsIn(stream: RowStream, head: Head, plan: CellPlan): Promise<Map<string, TariffRow>> {
  const rows = new Map<string, TariffRow>();
  for await (const batch of stream.rows()) {
    await plan.reader.settle(batch);
    for (const row of batch) {
      const tariff = tariffIn(row, head, plan);
      const twin = rows.get(tariff.name);
      if (twin)
        throw new InputError(
          stream.place(row.line),
          `the tariff ${quote(twin.name)} is in line ${twin.line} too. Keep one row for each tariff.`,
        );
      if (rows.size === MOST_GROUPS)
        throw new InputError(stream.file, `this has more than ${count(MOST_GROUPS)} tariffs. Keep those in use.`);
      rows.set(tariff.name, tariff);
    }
  }
  if (rows.size === 0) throw new InputError(stream.file, "this holds no tariff. Add a row for each.");
  return rows;
}

async function tableIn(file: string, given: TariffOptions): Promise<TariffTable> {
  const score = (cells: readonly string[]): number => headerScore(cells, given, TARIFF_FIELDS);
  const remedy = "Name the columns as in tariff,table,interest.";
  const opened = await openRows(file, score, { ...given, sheet: given.tariffsSheet }, remedy);
  const { cells: names, line: headerLine } = opened.header;
  const isHere = (head: string): boolean => hasHead(names, head);
  const named = new Map([...(given.mappingRun?.named ?? [])].filter(([, { header }]) => isHere(header)));
  const mappingRun = { fields: TARIFF_FIELDS, named, displaced: given.mappingRun?.displaced ?? [], found: {} };
  const options = { ...given, ...choicesFor(given, isHere), mappingRun };
  const stream = await mappedRows(opened, options);
  const { sheet } = stream;
  const place = (line: number): string => lineOf(basename(file), line, sheet);
  const reading = readingsIn(names, options, place(headerLine), TARIFF_FIELDS);
  if (!reading.readings.has("tariff"))
    throw new InputError(place(headerLine), 'there is no column "tariff". Head the tariffs\' names with that.');
  const columns = columnsIn(reading.readings);
  const plan = await cellPlanOf(stream, columns, options);
  const head = { ...reading, file, sheet, headerLine, place, names, columns, inPercent: plan.inPercent };
  await refuseTariffNames(stream, head);
  await refuseFractions(stream, { ...head, reader: plan.reader });
  return {
    ...head,
    rows: await rowsIn(stream, head, plan),
    notes: stream.notes(true).map((note) => `${basename(file)}: ${note}`),
  };
}

/** A `ColumnQuestion` is thrown as a plain `InputError` here, because a saved mapping shows only the columns of the contracts. */
export async function readTariffs(file: string, options: TariffOptions): Promise<TariffTable> {
  checkPath(file, `a file for ${optionName("tariffs")}`);
  try {
    return await tableIn(file, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const sheet = new RegExp(`(?<=(with|out) )${optionName("sheet")}\\b`);
    throw new InputError(error.place, error.problem.replace(sheet, optionName("tariffsSheet")));
  }
}
