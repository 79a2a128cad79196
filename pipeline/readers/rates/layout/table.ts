// A grid holds one table or several. Each has a header, rows of data, and a role for each column.
import { InputError } from "../../../util/errors.js";
import { at, range } from "../../../util/lists.js";
import { checkSize, filledRows, type Grid, type Row, widthOf } from "../../formats/delimited.js";
import { placeOfSheet } from "../../formats/files.js";
import { letterOf } from "../headers.js";
import { withAgesDown } from "./across.js";
import { dataRowTest, findAges } from "./ages.js";
import { blocksOf, laterTables, type RowBlock } from "./blocks.js";
import { type ColumnRoles, columnRolesOf } from "./roles.js";
import { hasAge, rowFault } from "./rows.js";

export interface GridTable extends ColumnRoles {
  grid: Grid;
  ageColumns: number[];
  header: Row[];
  /** `body` has all rows below the header, and `data` those that hold figures. */
  body: Row[];
  data: Row[];
  blocks: RowBlock[];
}

const MOST_TABLES: number = 500;

function tableIn(place: string, grid: Grid, ageColumn?: string): GridTable | InputError {
  const { rows } = grid;
  const columns = range(0, widthOf(rows) - 1);
  const found = findAges(place, rows, columns, ageColumn);
  if (found instanceof InputError) return found;
  const { ageColumns, headerRow } = found;
  const isData = dataRowTest(rows, ageColumns);
  const start = rows.findIndex((row, r) => r > headerRow && (headerRow < 0 ? hasAge(row, ageColumns) : isData(row)));
  // In a file split at blanks, the words of a title line must not be taken for column headers.
  const isTitle = (row: Row, r: number): boolean =>
    grid.delimiter === " " && r !== headerRow && row.cells.length !== rows[start]?.cells.length;
  const header = rows
    .slice(0, start)
    .map((row, r) => (isTitle(row, r) ? { ...row, cells: [row.cells.join(" ")] } : row));
  const body = rows.slice(start);
  const data = body.filter(isData);
  const roles = columnRolesOf(header, data, columns, ageColumns);
  const dataRows = new Set(data);
  const blocks = blocksOf([...header, ...body], (row) => dataRows.has(row), roles.sexColumn, roles.periodColumn);
  return { ...roles, grid, ageColumns, header, body, data, blocks };
}

/** Tables may stand one below the other. Each is returned with its ages running down. */
export function tablesIn(file: string, given: Grid, ageColumn?: string): GridTable[] {
  const place = placeOfSheet(file, given.sheet);
  const grid = { ...given, rows: filledRows(given.rows) };
  let whole = tableIn(place, grid, ageColumn);
  if (whole instanceof InputError) {
    const across = withAgesDown(file, grid, ageColumn);
    checkSize(place, 0, widthOf(across?.rows ?? []));
    const table = across && tableIn(place, across);
    if (!table || table instanceof InputError) throw whole;
    whole = table;
  }
  const { header, body, blocks, ageColumns } = whole;
  const starts = laterTables(header, body, blocks, at(ageColumns, 0));
  if (starts.length === 0) return [whole];
  if (starts.length >= MOST_TABLES)
    throw new InputError(place, `there are more than ${MOST_TABLES} tables. Save the table in a file of its own.`);
  const all = whole.grid;
  const cuts = [0, ...starts.map((row) => all.rows.indexOf(row))];
  return cuts.map((cut, n) => {
    const part = { ...all, rows: all.rows.slice(cut, cuts[n + 1]) };
    // A later table may head its ages in any way, if it has them in the same column.
    for (const choice of [ageColumn, undefined, letterOf(at(ageColumns, 0))]) {
      const table = tableIn(place, part, choice);
      if (!(table instanceof InputError)) return table;
    }
    throw rowFault(file, all, at(all.rows, cut), "another table starts here. Save each in a file or sheet of its own.");
  });
}
