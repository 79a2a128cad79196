import { InputError } from "../../../../util/errors.js";
import type { Sheet, SheetColumn } from "../contract.js";
import { cellText } from "../formats/common.js";

export type Heading = Pick<SheetColumn, "name" | "places" | "index">;

/** A room gives columns whose cells are still to be filled. */
export type Room = (headings: readonly Heading[], rows: number) => SheetColumn[];

export const freshRoom: Room = (headings, rows) => {
  const numbers = new Float64Array(2 * rows * headings.length);
  const part = (n: number): Float64Array => numbers.subarray(n * rows, (n + 1) * rows);
  return headings.map(({ name, places, index = false }, c) => ({
    name,
    places,
    index,
    whole: part(2 * c),
    fraction: part(2 * c + 1),
  }));
};

export const haveSameHeadings = (a: readonly Heading[], b: readonly Heading[]): boolean =>
  a === b ||
  (a.length === b.length &&
    a.every(({ name, places, index }, c) => name === b[c]?.name && places === b[c].places && !index === !b[c].index));

/** A reused room serves sheets that are needed only until the next one. Making columns costs more than filling them. */
export function reusedRoom(): Room {
  let columns: SheetColumn[] = [];
  return (headings, rows) => {
    if (columns[0]?.whole.length !== rows || !haveSameHeadings(columns, headings)) columns = freshRoom(headings, rows);
    return columns;
  };
}

export function columnOf({ path, columns }: Sheet, name: string): SheetColumn {
  const column = columns.find((each) => each.name === name);
  if (!column) throw new InputError(path, `it has no column ${name}`);
  return column;
}

export const shownCell = (column: SheetColumn, row: number): string => cellText(column, row) || "empty";

/** A row is named by its index columns: "entry_age 30, age 41". */
export const rowName = ({ columns }: Sheet, row: number): string =>
  columns.flatMap((column) => (column.index ? `${column.name} ${shownCell(column, row)}` : [])).join(", ");

function countFilled(numbers: Float64Array): number {
  let filled = 0;
  for (let row = 0; row < numbers.length; row++) if (!Number.isNaN(numbers[row])) filled++;
  return filled;
}

/** A value is a cell that is neither empty nor an index. */
export const countValues = ({ columns }: Sheet): number =>
  columns.reduce((values, { index, whole }) => values + (index ? 0 : countFilled(whole)), 0);

function firstDifferingRow(a: SheetColumn, b: SheetColumn, rows: number): number {
  const { whole, fraction } = a;
  const { whole: otherWhole, fraction: otherFraction } = b;
  for (let row = 0; row < rows; row++) {
    const areEmpty = Number.isNaN(whole[row]) && Number.isNaN(otherWhole[row]);
    if (!areEmpty && (whole[row] !== otherWhole[row] || fraction[row] !== otherFraction[row])) return row;
  }
  return -1;
}

/** The result describes the first cell that differs. Both sheets must have the same rows and columns. */
export function firstDifference(delivered: Sheet, due: Sheet): string | undefined {
  for (const right of due.columns) {
    const found = columnOf(delivered, right.name);
    const row = firstDifferingRow(found, right, due.rows);
    if (row >= 0)
      return `${right.name} at ${rowName(due, row)} is ${shownCell(found, row)}, but the second opinion gives ${shownCell(right, row)}`;
  }
  return undefined;
}
