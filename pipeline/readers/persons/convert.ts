// A mapping's units and codes. A job gets the rows as if the export had the units and the words of its fields.

import { fixed, format } from "../../actuarial/fixed.js";
import { quote, Refusal } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { type Row, tidy } from "../formats/delimited.js";
import { isAmbiguous, isMissing, plainDecimal, shiftPoint, unitOfCell } from "../formats/numbers.js";
import { type CellReader, cellReader, isAmbiguousAmount } from "./cells.js";
import { codeOf } from "./codes.js";
import { ColumnQuestion } from "./column-question.js";
import type { PersonField } from "./fields.js";
import { columnNamed, fieldOfHead } from "./header.js";
import type { ColumnMapping, ColumnUnit, MappedOptions } from "./mapping.js";
import type { RowSource, RowStream } from "./stream.js";

/** How many places the point moves to the left, to give euros or a fraction of 1. */
const PLACES = { cents: 2, fraction: 0, percent: 2, permille: 3 } as const;
/** Years lived need not be whole. They only enter estimates in floating point, which holds fewer places than this. */
const YEAR_PLACES: number = 20;

function decoder(codes: NonNullable<ColumnMapping["codes"]>): (cell: string) => string {
  const exact = new Map(Object.entries(codes).map(([code, meaning]) => [tidy(code), String(meaning)]));
  // "01" finds the code "1", and "bf" finds "BF", unless the mapping tells such codes apart.
  const loose = new Map<string, string | undefined>();
  for (const [code, meaning] of exact)
    loose.set(codeOf(code), loose.has(codeOf(code)) && loose.get(codeOf(code)) !== meaning ? undefined : meaning);
  return (cell) => {
    const meaning = exact.get(cell) ?? (cell && loose.get(codeOf(cell)));
    if (meaning === undefined) throw new Refusal(`the code ${quote(cell)} is not in the mapping. Add it there`);
    return meaning;
  };
}

function yearsOf(months: string, cell: string, { type }: PersonField): string {
  if (type === "amount" && /^\d{1,15}(\.\d{1,20})?$/.test(months)) return format(fixed(months) / 12n, YEAR_PLACES);
  const [, whole] = /^(\d+)(\.0+)?$/.exec(months) ?? [];
  if (whole !== undefined && BigInt(whole) % 12n === 0n) return String(BigInt(whole) / 12n);
  throw new Refusal(`${quote(cell)} months are no whole number of years. Correct the cell`);
}

function inUnitOf(field: PersonField, unit: ColumnUnit, cell: string, reader: CellReader): string {
  const sign = unitOfCell(cell);
  if ((sign && (unit === "months" || unit === "cents")) || /€|EUR/.test(cell))
    throw new Refusal(`${quote(cell)} is not in ${unit}, as the mapping or the header says. Correct one of the two`);
  const digits = sign ? cell.slice(0, -1).trim() : cell;
  const number =
    field.type === "amount"
      ? reader.amount(digits)
      : plainDecimal(digits, "probability", undefined, digits.includes(",") ? "comma" : "point");
  if (unit === "months") return yearsOf(number, cell, field);
  // A spreadsheet shows the fraction 0.0275 as 2.75 %, so a cell's own sign counts.
  const places = PLACES[sign === "percent" || sign === "permille" ? sign : unit];
  const [, minus = "", integer = "", fraction = ""] = /^(-?)(\d+)\.?(\d*)$/.exec(number) ?? [];
  // The percent sign keeps a small rate from being taken for a fraction.
  if (field.unit === "percent") return `${minus}${shiftPoint(integer, fraction, 2 - places)}%`;
  return minus + shiftPoint(integer, fraction, -places);
}

/** Gives a function that converts a batch of rows, or nothing if the mapping has no unit and no codes. */
export function rowConverter(
  source: RowSource,
  header: Row,
  options: MappedOptions,
): ((rows: Row[]) => Promise<Row[]>) | undefined {
  const { mappingRun: run, decimal } = options;
  if (!run) return undefined;
  const heads = header.cells;
  run.opened ??= { source, heads };
  const numbers = heads.flatMap((head, c) => {
    const name = fieldOfHead(run.fields, head, options) ?? "";
    const type = run.named.get(name)?.codes ? undefined : run.fields.get(name)?.type;
    return type === "amount" || type === "rate" ? [[c, type] as const] : [];
  });
  const reader = cellReader(source, numbers, options);
  /** Spells a plain decimal so that the job's reader cannot mistake its mark. */
  const asAmount = (plain: string): string =>
    (isAmbiguous(plain) ? `${plain}0` : plain).replace(/\.(?=\d)/, decimal === "comma" ? "," : ".");
  const conversions = [...run.fields].flatMap(([name, field]) => {
    const { header: head, unit, codes } = run.named.get(name) ?? {};
    const convert = unit
      ? (cell: string): string => (isMissing(cell) ? cell : inUnitOf(field, unit, cell, reader))
      : codes && decoder(codes);
    if (!head || !convert || run.isElsewhere?.(head)) return [];
    return { column: columnNamed(heads, head, source.place(header.line)), name, field, convert, isCoded: !unit };
  });
  if (conversions.length === 0) return undefined;

  function converted(row: Row): Row {
    const result: Row = { ...row, cells: [...row.cells], written: row.written ?? row.cells };
    for (const { column, name, field, convert, isCoded } of conversions) {
      if (column >= row.cells.length) continue;
      const cell = tidy(at(row.cells, column));
      try {
        result.cells[column] = field.type === "amount" ? asAmount(convert(cell)) : convert(cell);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const [head, problem] = [tidy(at(heads, column)), `${error.message}.`];
        if (!isCoded && field.type === "amount" && isAmbiguousAmount(cell) && !reader.mark())
          throw new ColumnQuestion(source.place(row.line), problem, [{ head, field: name }]);
        result.unmapped ??= { head, problem, code: isCoded ? cell : undefined };
        // A number that stayed would raise a question about the whole column. A word may mark a row of totals.
        if (/\d/.test(cell) && field.type !== "amount") result.cells[column] = "";
      }
    }
    return result;
  }
  const hasAmounts = conversions.some(({ field, isCoded }) => field.type === "amount" && !isCoded);
  return async (rows) => {
    if (hasAmounts) await reader.settle(rows);
    return rows.map(converted);
  };
}

export async function mappedRows(stream: RowStream, options: MappedOptions): Promise<RowStream> {
  const convert = rowConverter(stream, stream.header, options);
  if (!convert) return stream;
  return {
    ...stream,
    sample: await convert(stream.sample),
    async *rows() {
      for await (const batch of stream.rows()) yield await convert(batch);
    },
  };
}
