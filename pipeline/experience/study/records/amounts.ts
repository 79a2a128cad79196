// Yearly amounts, in whole cents.

import { decimalIn, type Marks, withoutCurrency } from "../../../portfolio/columns.js";
import { type Row, tidy } from "../../../readers/formats/delimited.js";
import { lineOf } from "../../../readers/formats/files.js";
import { type DecimalMark, markOf, unitOfCell } from "../../../readers/formats/numbers.js";
import type { RowStream } from "../../../readers/persons/stream.js";
import { InputError, quote, Refusal } from "../../../util/errors.js";
import { count } from "../../../util/text.js";

/** Fixed edges let two studies be compared, and do not depend on the order of the rows. */
const EDGES: number[] = [600, 1200, 3000, 6000, 12_000, 24_000];

export const SIZES: string[] = [0, ...EDGES].map((from, n) => {
  const below = EDGES[n];
  if (below === undefined) return `${count(from)} and more`;
  return n === 0 ? `under ${count(below)}` : `${count(from)} to under ${count(below)}`;
});

export const amountSizeOf = (cents: number): number => EDGES.findLastIndex((edge) => cents >= 100 * edge) + 1;

export interface AmountReader {
  /** Call this with each batch of rows, before `cents`. It refuses where the user must be asked. */
  settle(batch: readonly Row[]): Promise<void>;
  /** Rounded half up to a cent. Nothing, if the cell is no amount. */
  cents(cell: string): number | undefined;
}

const isAmbiguous = (cell: string): boolean =>
  /[.,]\d{3}/.test(cell) && /^[1-9]\d{0,2}[.,]\d{3}$/.test(withoutCurrency(cell));

/** The cell that shows the decimal mark may stand in the last row, so the whole file is looked at. */
async function markInFile(stream: RowStream, column: number): Promise<DecimalMark | undefined> {
  const marks = new Set<DecimalMark | undefined>();
  for await (const batch of stream.again())
    for (const { cells } of batch) marks.add(markOf([withoutCurrency(cells[column] ?? "")]));
  marks.delete(undefined);
  return marks.size === 1 ? [...marks][0] : undefined;
}

export function amountReader(stream: RowStream, column: number, chosen?: DecimalMark): AmountReader {
  const marks: Marks = { chosen };
  return {
    async settle(batch) {
      const row = !chosen && !marks.shown && batch.find(({ cells }) => isAmbiguous(cells[column] ?? ""));
      if (!row) return;
      if (stream.sheet === undefined) marks.shown = await markInFile(stream, column);
      if (marks.shown) return;
      const remedy = "Say which mark is the decimal one: --decimal point or --decimal comma.";
      const problem = `${quote(row.cells[column] ?? "")} is ambiguous: its mark may separate thousands. ${remedy}`;
      throw new InputError(lineOf(stream.file, row.line, stream.sheet), problem);
    },
    cents(cell) {
      try {
        const text = tidy(cell);
        const [, whole, fraction = ""] = /^(\d{1,12})(?:\.(\d+))?$/.exec(decimalIn(text, marks)) ?? [];
        if (whole === undefined || unitOfCell(text)) return undefined;
        return 100 * Number(whole) + Math.floor((Number(fraction.padEnd(3, "0").slice(0, 3)) + 5) / 10);
      } catch (error) {
        if (error instanceof Refusal) return undefined;
        throw error;
      }
    },
  };
}
