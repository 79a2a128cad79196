// cells.csv: what a study counted, and what `derive` reads.

import { asText, shiftPoint } from "../../readers/formats/numbers.js";
import { quoted } from "../../util/csv.js";
import { at, groupedBy } from "../../util/lists.js";
import { total } from "../analysis/ratios.js";
import type { Experience, StudyCell } from "../cells.js";

const COUNT_COLUMNS: string[] = ["sex", "birth_year", "year", "age", "duration", "exposure", "deaths"];
const AMOUNT_COLUMNS: string[] = ["exposure_amount", "deaths_amount", "exposure_amount_squared"];
export const CELL_COLUMNS: string[] = [...COUNT_COLUMNS, ...AMOUNT_COLUMNS];

const PLACES: number = 8;
const SURE_DIGITS: number = 15;

/** With 8 places, or with fewer where a double does not hold so many digits. Never with an exponent. */
function decimal(value: number): string {
  if (value < 10 ** (SURE_DIGITS - PLACES)) return value.toFixed(PLACES);
  const [whole = "", fraction = "", exponent] = value.toExponential(SURE_DIGITS - 1).split(/[.e]/);
  return shiftPoint(whole, fraction, Number(exponent));
}

const withoutZeros = (value: number): string => decimal(value).replace(/\.0*$|(\.\d*[1-9])0+$/, "$1");
const text = (cell: string): string => quoted(asText(cell));

/** The classes of the amount are added up. The rows keep the order of the cells. */
export function cellsCsv({ cells, by }: Experience): string {
  const hasAmounts = cells.some(({ amounts }) => amounts);
  const keyOf = (cell: StudyCell): string => [cell.sex, cell.birthYear, cell.year, cell.age, cell.duration].join(",");
  const lines = [[...COUNT_COLUMNS, ...by.map(text), ...(hasAmounts ? AMOUNT_COLUMNS : [])].join(",")];
  for (const parts of groupedBy(cells, (cell) => keyOf(cell) + JSON.stringify(cell.by)).values()) {
    const first = at(parts, 0);
    const sum = (part: (cell: StudyCell) => number | undefined): number => total(parts, (cell) => part(cell) ?? 0);
    const counts = [decimal(sum((cell) => cell.exposure)), withoutZeros(sum((cell) => cell.deaths))];
    const amounts = hasAmounts
      ? [
          decimal(sum((cell) => cell.amounts?.exposure)),
          withoutZeros(sum((cell) => cell.amounts?.deaths)),
          decimal(sum((cell) => cell.amounts?.exposureSquared)),
        ]
      : [];
    lines.push([keyOf(first), ...counts, ...first.by.map(text), ...amounts].join(","));
  }
  return `${lines.join("\n")}\n`;
}
