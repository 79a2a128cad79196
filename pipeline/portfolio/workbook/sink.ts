// The result as a workbook: the rows, the totals and the basis.

import type { RowStream } from "../../readers/persons/stream.js";
import { openWorkbook, type WorkbookCell } from "../../release/workbook/writer.js";
import type { PortfolioOptions } from "../options.js";
import type { Plan } from "../plan.js";
import { isComputedColumn, type ResultSink } from "../sink.js";
import { basisRows, basisUse } from "./basis-sheet.js";
import { inputCellsFor } from "./input-cells.js";
import { totalsRows } from "./totals-sheet.js";

const WIDTHS = { least: 10, computed: 16, most: 60 } as const;

const textOf = (cell: WorkbookCell = ""): string =>
  typeof cell === "string" ? cell : "number" in cell ? cell.number : String(cell.heading);

/** The widths that these rows need. A cell that is alone in its row may run on into the next columns. */
function widthsFor(rows: readonly (readonly WorkbookCell[])[]): number[] {
  const widths: number[] = [];
  for (const row of rows.filter(({ length }) => length > 1))
    for (const [c, cell] of row.entries())
      widths[c] = Math.min(Math.max(widths[c] ?? WIDTHS.least, textOf(cell).length + 2), WIDTHS.most);
  return widths;
}

export function workbookSink(
  stream: RowStream,
  options: PortfolioOptions,
  path: string,
  write: (bytes: Uint8Array) => void,
): ResultSink {
  const book = openWorkbook(write, path, "Write the result as CSV");
  const use = basisUse();
  let plan: Plan;
  let inputCell: ReturnType<typeof inputCellsFor>;
  /** The header waits for the first rows, because the file needs the columns' widths before any row. */
  let header: WorkbookCell[] | undefined;

  function startRows(head: WorkbookCell[], first: readonly WorkbookCell[][]): void {
    const widths = widthsFor([head, ...first]).map((width, c) =>
      c < plan.names.length ? width : Math.max(width, WIDTHS.computed),
    );
    book.addSheet({ name: "Contracts", widths, frozenRows: 1, frozenColumns: 1 });
    book.addRow(head);
  }

  function addSheet(name: string, rows: readonly WorkbookCell[][]): void {
    book.addSheet({ name, widths: widthsFor(rows) });
    for (const row of rows) book.addRow(row);
  }

  return {
    header(names, settled) {
      plan = settled;
      inputCell = inputCellsFor(plan);
      header = names.map((heading) => ({ heading }));
    },
    valued: use.add,
    rows(results, given) {
      const rows = results.map((cells, r) =>
        cells.map((cell, c) =>
          cell && plan && isComputedColumn(plan, c) ? { number: cell } : inputCell(cell, c, given[r]),
        ),
      );
      if (header) startRows(header, rows);
      header = undefined;
      for (const row of rows) book.addRow(row);
    },
    end(totals) {
      addSheet("Totals", totalsRows(totals));
      addSheet("Basis", basisRows(plan, use, options, stream));
      book.finish();
    },
  };
}
