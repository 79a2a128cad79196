// cells.csv: what a study counted, and what `derive` reads.

import { asText, shiftPoint } from "../../readers/formats/numbers.js";
import { quoted } from "../../util/csv.js";
import { at, cached } from "../../util/lists.js";
import { total } from "../analysis/ratios.js";
import { byGroup, byRow, type Experience, runsOf, type StudyCell } from "../cells.js";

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

const withoutZeros = (value: number): string =>
  Number.isInteger(value) && value < 10 ** SURE_DIGITS
    ? String(value)
    : decimal(value).replace(/\.0*$|(\.\d*[1-9])0+$/, "$1");
const text = (cell: string): string => quoted(asText(cell));

/** The text is given in pieces of about this length, since the whole may be larger than a string can be. */
const PIECE: number = 2 ** 16;

/** The classes of the amount are added up. The rows keep the order of the cells. */
export function* cellsCsv({ cells, by, partsOf }: Experience): Generator<string> {
  const hasAmounts = cells.some(({ amounts }) => amounts);
  const groupTexts = new Map<readonly string[], string>();
  let piece = `${[...COUNT_COLUMNS, ...by.map(text), ...(hasAmounts ? AMOUNT_COLUMNS : [])].join(",")}\n`;
  for (const alike of runsOf(cells, byRow)) {
    const { sex, birthYear, year, age, duration } = at(alike, 0);
    const key = [sex, birthYear, year, age, duration].join(",");
    for (const sizes of runsOf(partsOf ? alike.flatMap(partsOf).sort(byGroup) : alike, byGroup)) {
      const sum = (part: (cell: StudyCell) => number | undefined): number => total(sizes, (cell) => part(cell) ?? 0);
      const group = at(sizes, 0).by;
      piece += `${key},${decimal(sum((cell) => cell.exposure))},${withoutZeros(sum((cell) => cell.deaths))}`;
      piece += cached(groupTexts, group, () => group.map((value) => `,${text(value)}`).join(""));
      if (hasAmounts) {
        piece += `,${decimal(sum((cell) => cell.amounts?.exposure))},${withoutZeros(sum((cell) => cell.amounts?.deaths))}`;
        piece += `,${decimal(sum((cell) => cell.amounts?.exposureSquared))}`;
      }
      piece += "\n";
    }
    if (piece.length < PIECE) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}
