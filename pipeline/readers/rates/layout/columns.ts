// Each column of values in each block of a table becomes a candidate.
import { at } from "../../../util/lists.js";
import type { Row } from "../../formats/delimited.js";
import { isMissing, looksNumeric } from "../../formats/numbers.js";
import { isFineUnit, parseAge, unitIn } from "../../formats/words.js";
import { type Candidate, inLowestHead } from "../candidate.js";
import { headingsOf, letterOf } from "../headers.js";
import { layoutFaultOf } from "./faults.js";
import { durationIn, goesByCohort, isCohortHead, isEntryAgeHead, periodIn, speaksOfCohorts } from "./heads.js";
import { ageColumnOf } from "./roles.js";
import { agesIn, cellOf, headOf, placeInFile } from "./rows.js";
import type { GridTable } from "./table.js";

export interface GridColumn extends Candidate {
  ageHead: string;
  /** `agePlace` is the cell of the first age. Columns that share it share their rows. */
  agePlace: string;
}

/** In a select table the attained ages follow the ultimate column to which they belong. */
function agesOf({ header, ageColumns, values }: GridTable, column: number): number {
  const left = ageColumnOf(ageColumns, column);
  const next = column + 1;
  const head = headOf(header, column);
  const isTrailing =
    ageColumns.includes(next) &&
    !values.includes(next + 1) &&
    !isEntryAgeHead(headOf(header, next)) &&
    (durationIn(head)?.isUltimate ?? isEntryAgeHead(headOf(header, left)));
  return isTrailing ? next : left;
}

/** The result is the first line that speaks of a unit outside the heads of the values. */
function unitRemarkIn({ header, body, data, values, ageColumns }: GridTable): number | undefined {
  // Beside a whole life table, "per 100,000" explains l and d. Rates in that unit would be refused as above 1.
  const reachesOldAge = ageColumns.some((c) => agesIn(data, c).some((age) => age >= 60));
  const isRemark = (cell: string): boolean => {
    const unit = cell && !looksNumeric(cell) && unitIn(cell);
    return unit ? !(reachesOldAge && isFineUnit(unit)) : false;
  };
  const ofTable = new Set([...header, ...data]);
  const speaks = (row: Row): boolean =>
    row.cells.some((cell, c) => !(ofTable.has(row) && values.includes(c)) && isRemark(cell));
  return [...header, ...body].find(speaks)?.line;
}

/** A column of one repeated word speaks of the whole table, and so does a footnote on what the figures are. */
function remarksIn({ body, data }: GridTable): string[] {
  const isRepeated = (cell: string, c: number): boolean =>
    /^\p{L}{2}/u.test(cell) && data.every((row) => cellOf(row, c) === cell);
  const saysWhat = (cell: string): boolean =>
    /\b((figures|values|rates) are|(werte|angaben|zahlen) sind)\b/i.test(cell);
  return [...(data[0]?.cells.filter(isRepeated) ?? []), ...body.flatMap(({ cells }) => cells.filter(saysWhat))];
}

export function gridColumnsOf(file: string, table: GridTable, isLater: boolean): GridColumn[] {
  const { grid, header, blocks, values, sexColumn } = table;
  const headings = headingsOf(header, values, table.ageColumns);
  const problem = layoutFaultOf(file, table);
  const unitRemark = unitRemarkIn(table);
  const remarks = remarksIn(table);
  const isSexByRows = sexColumn !== undefined || new Set(blocks.map((block) => block.sex)).size > 1;
  const heads = header.flatMap(({ cells }) => cells);
  const hasCohorts = heads.some(speaksOfCohorts) || table.ageColumns.some((c) => isCohortHead(headOf(header, c)));
  const periodHead = table.periodColumn === undefined ? "" : headOf(header, table.periodColumn);
  const isByBirth = table.isByBirth || (heads.some(goesByCohort) && !/[ck]alend|period|beob|bericht/i.test(periodHead));
  const columns = values.map((c, n) => {
    const { isUnitInDoubt, ...heading } = at(headings, n);
    const ages = agesOf(table, c);
    const ageHead = headOf(header, ages);
    const year = inLowestHead(heading.label, periodIn);
    return {
      c,
      ages,
      headPeriod: hasCohorts ? undefined : year,
      common: {
        ...heading,
        titles: [...heading.titles, ...remarks],
        isCohort: blocks.some(({ period }) => period) ? isByBirth : hasCohorts && year !== undefined,
        sheet: grid.sheet,
        openLine: grid.openLine,
        ageHead,
        agePlace: letterOf(ages) + at(table.data, 0).line,
        ages: isEntryAgeHead(ageHead) ? { value: "entry" as const, reason: `they are headed "${ageHead}"` } : undefined,
        unitRemark: isUnitInDoubt ? header.findLast((row) => row.cells.some(unitIn))?.line : unitRemark,
        problem,
      },
    };
  });
  return blocks.flatMap((block) =>
    columns.flatMap(({ c, ages, headPeriod, common }): GridColumn[] => {
      const points = block.rows
        .map((row) => ({
          age: cellOf(row, ages),
          value: cellOf(row, c),
          line: row.lines?.[c] ?? row.line,
          cell: placeInFile(row, c),
          ageCell: placeInFile(row, ages),
        }))
        .filter(({ age, value }) => parseAge(age) !== undefined || !isMissing(value));
      if (points.every(({ value }) => isMissing(value))) return [];
      const { line } = at(points, 0);
      // Where the ages run across, a row goes by its number. A later table goes by its first cells.
      const letter = at(block.rows, 0).lines ? `R${line}` : letterOf(c) + (isLater ? line : "");
      const byRows = isSexByRows && { sex: block.sex, sexReason: undefined, blend: undefined };
      const period =
        table.periodColumn === undefined && headPeriod
          ? { period: headPeriod, isPeriodAcross: true }
          : { period: block.period };
      return [{ ...common, ...period, letter, ...byRows, points }];
    }),
  );
}
