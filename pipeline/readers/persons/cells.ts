import { type DateOrder, slashedAsIso } from "../formats/dates.js";
import { type Row, tidy } from "../formats/delimited.js";
import {
  type DecimalMark,
  isAmbiguous,
  markOf,
  plainDecimal,
  unitOfCell,
  withLeadingSign,
} from "../formats/numbers.js";
import { codeOf, type PersonOptions, refuseCodedSexes, sexesByCode } from "./codes.js";
import { dateOrderOf } from "./date-order.js";
import type { CellType } from "./fields.js";
import type { MappingRun } from "./mapping.js";
import type { RowSource } from "./stream.js";

/**
 * There is a function for each type of cell. It gives a sex as a word, a date without slashes, and a number as a plain
 * decimal. What it cannot read it leaves as it is, except that `amount` throws a Refusal.
 */
export interface CellReader extends Record<CellType, (cell: string) => string> {
  /** Call this with each batch of rows before reading its cells. It refuses where the user must be asked. */
  settle(batch: readonly Row[]): Promise<void>;
  /** The decimal mark that the user gave, or that the file showed, or else that these rows show. */
  mark(rows?: readonly Row[]): DecimalMark | undefined;
}

const withoutCurrency = (cell: string): string => withLeadingSign(tidy(cell).replace(/^(€|EUR) ?| ?(€|EUR)$/, ""));
export const isAmbiguousAmount = (cell: string): boolean =>
  /[.,]\d{3}/.test(cell) && isAmbiguous(withoutCurrency(cell).replace(/^[+\-−–] ?| ?[%‰]$/g, ""));

export function cellReader(
  source: RowSource,
  types: readonly (readonly [column: number | undefined, type: CellType])[],
  { sexCodes, dateOrder, decimal, mappingRun }: PersonOptions & { decimal?: DecimalMark; mappingRun?: MappingRun },
): CellReader {
  const columnsOf = (...wanted: CellType[]): number[] =>
    types.flatMap(([c, type]) => (wanted.includes(type) ? (c ?? []) : []));
  // A workbook's number cells say nothing about the decimal mark of its text cells.
  const marked = source.sheet === undefined ? columnsOf("amount", "rate") : [];
  // A cell that a mapping converted shows the file's decimal mark only as it was written.
  const numbersIn = (rows: readonly Row[]): string[] =>
    rows.flatMap(({ cells, written = cells, isMisquoted }) =>
      isMisquoted ? [] : marked.map((c) => withoutCurrency(written[c] ?? "")),
    );
  const sexes = sexCodes === undefined || sexCodes === null ? undefined : sexesByCode(sexCodes);
  const found = mappingRun?.found ?? {};
  let order: DateOrder | undefined;
  let shown: DecimalMark | undefined;

  async function findMark(): Promise<void> {
    const witnesses = new Map<DecimalMark | undefined, string>();
    for await (const rows of source.rows()) for (const cell of numbersIn(rows)) witnesses.set(markOf([cell]), cell);
    shown = markOf([...witnesses.values()]);
    found.decimal = shown;
  }
  async function findOrder(): Promise<void> {
    found.dateOrder = undefined;
    order = await dateOrderOf(source, columnsOf("date"), dateOrder);
    found.dateOrder = order;
  }
  async function checkSexes(): Promise<void> {
    for (const column of columnsOf("sex")) await refuseCodedSexes(source, column, mappingRun?.opened?.heads[column]);
  }
  /** The first cell that raises a doubt has the whole file read once more, since the last row may settle it. */
  const doubts = new Set([
    { columns: sexes ? [] : columnsOf("sex"), raises: (cell: string) => /\d/.test(cell), settle: checkSexes },
    { columns: columnsOf("date"), raises: (cell: string) => cell.includes("/"), settle: findOrder },
    { columns: decimal ? [] : columnsOf("amount"), raises: isAmbiguousAmount, settle: findMark },
  ]);

  return {
    async settle(batch) {
      source.readSerials?.(batch, columnsOf("date"));
      for (const doubt of doubts) {
        if (!doubt.columns.some((c) => batch.some(({ cells }) => doubt.raises(cells[c] ?? "")))) continue;
        doubts.delete(doubt);
        await doubt.settle();
      }
    },
    mark: (rows = []) => decimal ?? shown ?? markOf(numbersIn(rows)),
    text: (cell) => cell,
    sex: (cell) => sexes?.get(codeOf(cell)) ?? cell,
    date: (cell) => (order && slashedAsIso(tidy(cell), order)) || cell,
    rate: (cell) => withLeadingSign(cell).replace(",", "."),
    amount(cell) {
      if (/^\d{1,15}$/.test(cell) || (decimal !== "comma" && /^\d{1,15}\.\d\d$/.test(cell))) return cell;
      if (decimal !== "point" && /^[1-9]\d{0,14},\d\d$/.test(cell)) return cell.replace(",", ".");
      const text = withoutCurrency(cell);
      const mark = decimal ?? (isAmbiguousAmount(text) ? shown : undefined);
      return plainDecimal(text, unitOfCell(text) ?? "probability", undefined, mark);
    },
  };
}
