import { cellAt, type Dataset, rowCount } from "../../../model/dataset.js";
import { tableStatus } from "../../../model/status.js";
import { openWorkbook, type Workbook } from "../../../release/workbook/writer.js";
import { at, range } from "../../../util/lists.js";
import type { Delivery, WholeTable } from "../delivery.js";
import { aboutRows } from "./about.js";
import { HEAD_ROWS, isByCohort, numberText, type SheetPlan, workbookPath, workbookPlanOf } from "./layout.js";

interface SheetColumn {
  /** A year of birth is a number, so that a formula can look it up. */
  head: string | number;
  cells: string[];
  index?: boolean;
}

function columnOf(dataset: Dataset, c: number): SheetColumn {
  const { name, places, index } = at(dataset.columns, c);
  const cells = range(0, rowCount(dataset) - 1)
    .map((row) => cellAt(dataset, row, c))
    .map((units) => (units === null ? "" : numberText(units, places)));
  return { head: index ? name : (dataset.key.cohort ?? name), cells, index };
}

const columnsOf = ({ read }: WholeTable, { keys, column }: SheetPlan): SheetColumn[] =>
  keys.flatMap((key, n) => {
    const dataset = read(key);
    return dataset.columns.flatMap(({ name, index }, c) => {
      const isShown = index ? n === 0 : column === undefined || column === name;
      return isShown ? columnOf(dataset, c) : [];
    });
  });

/** A number in too narrow a column shows as ###. */
const widthOf = ({ head, cells }: SheetColumn): number =>
  3 + cells.reduce((most, { length }) => Math.max(most, length), String(head).length);

function addSheet(workbook: Workbook, whole: WholeTable, plan: SheetPlan): void {
  const { table } = whole;
  const columns = columnsOf(whole, plan);
  const frozenColumns = columns.filter(({ index }) => index).length;
  workbook.addSheet({ name: plan.name, widths: columns.map(widthOf), frozenRows: HEAD_ROWS, frozenColumns });
  // A sheet may be printed or copied alone, so each names its table and status.
  const title = `${table.title} (${tableStatus(table).words.join(", ")}): ${plan.name}`;
  workbook.addRow([{ heading: isByCohort(plan) ? `${title}, by year of birth` : title }]);
  workbook.addRow(columns.map(({ head }) => ({ heading: head, isRight: true })));
  for (const row of at(columns, 0).cells.keys())
    workbook.addRow(columns.map(({ cells }) => at(cells, row)).map((number) => number && { number }));
}

/** One workbook for each table. Only one of its sheets is in memory at a time. */
export const xlsx: Delivery = {
  writers: () => [],
  afterTable(whole, sink) {
    const path = workbookPath(whole.table);
    const plan = workbookPlanOf(whole.table);
    const output = sink.open(path);
    try {
      const workbook = openWorkbook(output.write, path, "Build without the format xlsx");
      workbook.addSheet({ name: "About", widths: [12, 48, 76] });
      for (const row of aboutRows(whole, plan)) workbook.addRow(row);
      for (const sheet of plan.sheets) addSheet(workbook, whole, sheet);
      workbook.finish();
    } finally {
      output.close();
    }
  },
};
