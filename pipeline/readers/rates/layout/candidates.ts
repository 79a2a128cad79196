import { cached } from "../../../util/lists.js";
import type { Grid } from "../../formats/delimited.js";
import { isMissing } from "../../formats/numbers.js";
import { fold, parseAge, unitIn } from "../../formats/words.js";
import type { Candidate, Point } from "../candidate.js";
import { type GridColumn, gridColumnsOf } from "./columns.js";
import { filledCells } from "./rows.js";
import { selectCandidates } from "./select.js";
import { declaredIn, withPlainHeaders } from "./soa.js";
import { type GridTable, tablesIn } from "./table.js";

/** A repeated head may be marked "(Forts.)", or ".1" by R and pandas. */
const withoutRepeatMark = (head: string): string =>
  fold(head).replace(/ ?\(?\b(fortsetzung|forts\.|continued|cont\.|cont'd)\)?|(?<=[a-z)])\.\d$/g, "");

const hasValue = ({ value }: Point): boolean => !isMissing(value);

/** A later block may repeat all heads, only the lowest one, or none. */
function isHeadedAlike(first: GridColumn, later: GridColumn): boolean {
  const agrees = (key: "sex" | "unit"): boolean => later[key] === undefined || later[key] === first[key];
  const heads = ["", first.name, first.label].map(withoutRepeatMark);
  const isAlike = agrees("sex") && agrees("unit") && first.ages?.value === later.ages?.value;
  return isAlike && heads.includes(withoutRepeatMark(later.label));
}

/** A later block continues a column only if it has other ages. It may start by repeating the last row. */
function addedBy(first: GridColumn, later: GridColumn): Point[] | undefined {
  const [last, [next]] = [first.points.at(-1), later.points];
  const repeats = first.points.length > 1 && last?.age === next?.age && last?.value === next?.value;
  const added = later.points.slice(repeats ? 1 : 0);
  const ages = new Set(first.points.map(({ age }) => parseAge(age)));
  ages.delete(undefined);
  return added.some(hasValue) && !added.some(({ age }) => ages.has(parseAge(age))) ? added : undefined;
}

/** A column is joined with its continuation in a further block, beside the first or below it. */
function joinContinued(columns: readonly GridColumn[]): GridColumn[] {
  const byPeriod = new Map<string | undefined, GridColumn[]>();
  return columns.filter((later) => {
    const earlier = cached(byPeriod, later.period, () => []);
    for (const first of earlier) {
      // Comparing the first ages spares the work for columns that share their rows.
      const added =
        first.points[0]?.age !== later.points[0]?.age && isHeadedAlike(first, later) && addedBy(first, later);
      if (!added) continue;
      first.points = first.points.concat(added);
      first.problem ??= later.problem;
      first.unitRemark ??= later.unitRemark;
      return false;
    }
    return earlier.push(later);
  });
}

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
  for (const column of found) Object.assign(column, { declared, delimiter: grid.delimiter });
  if (tables.length > 1) {
    // A unit that is stated for one table may be meant for all.
    const remark = grid.rows.find((row) => filledCells(row).length === 1 && row.cells.some(unitIn))?.line;
    for (const column of found) column.unitRemark ??= remark;
  }
  const hasBlocks = tables.length > 1 || tables.some(({ ageColumns }) => ageColumns.length > 1);
  const columns = hasBlocks ? joinContinued(found) : found;
  return [...columns, ...selectCandidates(file, columns)];
}
