// The CSV and Excel export of the Society of Actuaries has lines of "key:,value", and tables headed "Row\Column".

import type { InputError } from "../../../util/errors.js";
import { optionName } from "../../../util/option-names.js";
import type { Grid, Row } from "../../formats/delimited.js";
import type { Candidate } from "../candidate.js";
import { declaredBy } from "../content-type.js";
import { cellOf, rowFault } from "./rows.js";

const isCorner = (row: Row): boolean => /^row ?\\ ?column$/i.test(cellOf(row, 0));

/** The line "Content Type:" declares the content of all tables in the file. */
export function declaredIn({ rows }: Grid): Candidate["declared"] {
  const entry = (key: string): string => rows.find(({ cells }) => cells[0] === key)?.cells[1] ?? "";
  return declaredBy(entry("Content Type:"), entry("Table Name:"));
}

/** The export's tables get ordinary titles and headers. Any other grid stays as it is. */
export function withPlainHeaders(file: string, grid: Grid): Grid {
  if (!grid.rows.some(isCorner)) return grid;
  let hasDurations = false;
  let followsSelect = false;
  const rows = grid.rows.flatMap((row): Row[] => {
    const [key = "", value = "", second = ""] = row.cells;
    const fault = (problem: string): InputError => rowFault(file, grid, row, problem);
    if (isCorner(row)) {
      const cells = hasDurations ? ["Entry age", ...row.cells.slice(1)] : ["Age", followsSelect ? "ultimate" : "value"];
      if (!hasDurations && second)
        throw fault('the file does not say what these columns are. Replace "Row\\Column" by "Age".');
      followsSelect = hasDurations;
      return [{ ...row, cells }];
    }
    if (/->(id|AxisName):$/.test(key)) {
      hasDurations = /dur/i.test(second);
      if (!/\bage\b/i.test(value) || (second && !hasDurations)) {
        const axes = [value, second].filter(Boolean).join(" and ");
        throw fault(`this table goes by ${axes}. Only age, or age and duration, can be read.`);
      }
    }
    if (key === "Scaling Factor:" && Number(value) !== 0)
      throw fault(
        `the values are scaled, and such files differ on how. Delete this line, and give ${optionName("unit")}.`,
      );
    if (key === "Table Name:") return [{ ...row, cells: [value] }];
    return /:$|^Table #/.test(key) ? [] : [row];
  });
  return { ...grid, rows };
}
