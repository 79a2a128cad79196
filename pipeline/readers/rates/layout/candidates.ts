import type { Grid } from "../../formats/delimited.js";
import { unitIn } from "../../formats/words.js";
import type { Candidate } from "../candidate.js";
import { gridColumnsOf } from "./columns.js";
import { joinContinued } from "./continued.js";
import { filledCells } from "./rows.js";
import { selectCandidates } from "./select.js";
import { declaredIn, withPlainHeaders } from "./soa.js";
import { type GridTable, tablesIn } from "./table.js";

/** A later table without titles of its own stands under those of the first. */
function underTitles(table: GridTable, first: GridTable | undefined): GridTable {
  const titlesOf = ({ header }: GridTable): GridTable["header"] =>
    header.filter((row) => row.cells[0] && filledCells(row).length === 1);
  return first && titlesOf(table).length === 0 ? { ...table, header: [...titlesOf(first), ...table.header] } : table;
}

/** Each column of values by age is a candidate, and so is each age at entry of a select table. */
export function candidatesIn(file: string, grid: Grid, ageColumn?: string): Candidate[] {
  const tables = tablesIn(file, withPlainHeaders(file, grid), ageColumn);
  const found = tables.flatMap((table, n) => gridColumnsOf(file, underTitles(table, tables[0]), n > 0));
  const declared = declaredIn(grid);
  for (const column of found) Object.assign(column, declared);
  if (tables.length > 1) {
    // A unit that is stated for one table may be meant for all.
    const remark = grid.rows.find((row) => filledCells(row).length === 1 && row.cells.some(unitIn))?.line;
    for (const column of found) column.unitRemark ??= remark;
  }
  const hasBlocks = tables.length > 1 || tables.some(({ ageColumns }) => ageColumns.length > 1);
  const columns = hasBlocks ? joinContinued(found) : found;
  return [...columns, ...selectCandidates(file, columns)];
}
