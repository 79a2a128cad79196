// A fault of the layout makes every column of a table unsafe to read.
import type { InputError } from "../../../util/errors.js";
import { at } from "../../../util/lists.js";
import { type Row, widthOf } from "../../formats/delimited.js";
import { looksNumeric } from "../../formats/numbers.js";
import { hasOddUnit, isAgeHeader } from "../../formats/words.js";
import { cellOf, rowFault, shortRowFault } from "./rows.js";
import type { GridTable } from "./table.js";

/** A row whose cells no longer line up with the header would put values under the wrong name. */
function misalignment(file: string, { grid, header, data, ageColumns }: GridTable): InputError | undefined {
  const names = header.findLast(({ cells }) => cells.findLastIndex(Boolean) > 0);
  const full = at(data, 0).cells.length;
  const width = names ? widthOf(header) : full;
  const wide = data.find((row) => !row.lines && row.cells.slice(width).some(looksNumeric));
  if (wide && grid.sheet === undefined) {
    const hint = grid.delimiter === "," ? "Decimal commas need semicolons between the cells." : "Mend the row.";
    return rowFault(file, grid, wide, `this row has more cells than the ${names ? "header" : "first row"}. ${hint}`);
  }
  // The last block of ages may be shorter than those beside it.
  const endsWithBlock = (row: Row): boolean => row.line !== grid.openLine && ageColumns.indexOf(row.cells.length) > 0;
  const short = data.find((row) => row.cells.length < full && !endsWithBlock(row));
  return short && shortRowFault(file, grid, short);
}

function unclearHeading(file: string, { grid, header, data, sexColumn }: GridTable): InputError | undefined {
  const refuse = (row: Row | undefined, problem: string): InputError | undefined =>
    row && rowFault(file, grid, row, problem);
  const names = header.find(({ cells }) => cells.length > 1 && cells.some(isAgeHeader));
  const isMisfit = grid.delimiter === " " && names?.cells.length !== at(data, 0).cells.length;
  const coded = sexColumn === undefined ? undefined : data.find((row) => /^\d+$/.test(cellOf(row, sexColumn)));
  return (
    refuse(
      isMisfit ? names : undefined,
      "the header's words do not match the columns. Put two blanks or a tab between the columns.",
    ) ??
    refuse(
      header.find(({ cells }) => cells.some(hasOddUnit)),
      "this unit cannot be read. Convert the rates to probabilities, or to a unit up to 1 in 1,000,000.",
    ) ??
    refuse(coded, "the sex is given as a number, and such codes differ. Write m and w.")
  );
}

export const layoutFaultOf = (file: string, table: GridTable): InputError | undefined =>
  misalignment(file, table) ?? unclearHeading(file, table);
