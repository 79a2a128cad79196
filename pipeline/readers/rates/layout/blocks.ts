// The rows of a grid are split by sex and period, and where another table starts.
import type { Sex } from "../../../model/manifest.js";
import { cached } from "../../../util/lists.js";
import type { Row } from "../../formats/delimited.js";
import { looksNumeric } from "../../formats/numbers.js";
import { isPeriod, parseAge, sexIn } from "../../formats/words.js";
import { headsAges, isEntryAgeHead } from "./heads.js";
import { cellOf, filledCells } from "./rows.js";

export interface RowBlock {
  sex?: Sex;
  period?: string;
  rows: Row[];
}

/** The sex and the period stand in columns of their own, or in a line above their rows. */
export function blocksOf(
  rows: readonly Row[],
  isData: (row: Row) => boolean,
  sexColumn?: number,
  periodColumn?: number,
): RowBlock[] {
  const blocks = new Map<string, RowBlock>();
  let sex: Sex | undefined;
  let sexText = "";
  let period: string | undefined;
  for (const row of rows) {
    const [only, ...others] = filledCells(row);
    if (!isData(row)) {
      if (only === undefined || others.length > 0) continue;
      if (isPeriod(only)) period = only;
      else if (sexIn(only) && !/^[*\d(#]/.test(only)) sex = sexIn(only);
      continue;
    }
    if (sexColumn !== undefined && cellOf(row, sexColumn)) {
      sexText = cellOf(row, sexColumn);
      sex = sexIn(sexText);
    }
    if (periodColumn !== undefined) period = cellOf(row, periodColumn) || period;
    cached(blocks, `${sex ?? sexText} ${period}`, () => ({ sex, period, rows: [] })).rows.push(row);
  }
  return [...blocks.values()];
}

/** A header may be repeated for the other sex, with y for x: qy for qx. */
const wording = ({ cells }: Row): string =>
  cells
    .join("\n")
    .trimEnd()
    .replace(/\b(q ?[_(]?)?y\b/g, "$1x");

/** A further table starts at a header unlike the last one, and at any header after which the ages come again. */
export function laterTables(
  header: readonly Row[],
  body: readonly Row[],
  blocks: readonly RowBlock[],
  ageColumn: number,
): Row[] {
  const blockOf = new Map(blocks.flatMap((block) => block.rows.map((row) => [row, block] as const)));
  const starts: Row[] = [];
  const seen = new Map<RowBlock, Set<number | undefined>>();
  let known = new Set(header.map(wording));
  let gap: Row[] = [];
  for (const [r, row] of body.entries()) {
    const block = blockOf.get(row);
    if (!block) {
      gap.push(row);
      continue;
    }
    const ageOf = (each: Row): number | undefined => parseAge(cellOf(each, ageColumn));
    const comesAgain = (each: Row): boolean => ageOf(each) !== undefined && seen.get(block)?.has(ageOf(each)) === true;
    const heads = gap.filter((each) => each.cells.findLastIndex(Boolean) > 0);
    const isOther = (head: Row): boolean =>
      !known.has(wording(head)) &&
      (head.cells.some((cell) => headsAges(cell) || isEntryAgeHead(cell)) ||
        filledCells(head).filter((cell) => !looksNumeric(cell) && sexIn(cell)).length > 1);
    if (gap[0] && (heads.some(isOther) || (heads.length > 0 && body.slice(r, r + 2).every(comesAgain)))) {
      starts.push(gap[0]);
      known = new Set(gap.map(wording));
      seen.clear();
    }
    cached(seen, block, () => new Set()).add(ageOf(row));
    gap = [];
  }
  return starts;
}
