// A history of deaths and exposures: the HMD's two files, plain CSV, or a study's cells.

import { wordsOf } from "../../../readers/formats/words.js";
import { InputError } from "../../../util/errors.js";
import { groupedBy, range } from "../../../util/lists.js";
import { total } from "../../analysis/ratios.js";
import { TWO_COHORTS_NOTE } from "../../cell-files/gather.js";
import { cellColumnsOf, hasFigure } from "../../cell-files/header.js";
import { findHeader } from "../../cell-files/open.js";
import type { Experience, StudyCell } from "../../cells.js";
import { type HistoryRequest, ofSex, type Period, type TrendRemarks } from "./period.js";

/** A whole life table has dx and ex too, but those are no observed deaths and no exposure. */
const isLifeTableHead = (head: string): boolean =>
  /^(l[xy]|survivors|ue?berlebende(l[xy])?)$/.test(wordsOf(head).join(""));

export async function holdsCounts({ path, source }: HistoryRequest): Promise<boolean> {
  if (source.exposures !== undefined || source.columns) return true;
  if (source.quantity ?? source.column ?? source.male ?? source.female ?? source.unit) return false;
  try {
    const found = await findHeader(path, { sheet: source.sheet, encoding: source.encoding });
    if (!found || found.heads.some(isLifeTableHead)) return false;
    if (/deaths|exposure/i.test(found.title ?? "")) return true;
    const layout = cellColumnsOf(path, found.heads, {});
    return hasFigure(layout, "deaths") && (hasFigure(layout, "exposure") || hasFigure(layout, "lives"));
  } catch (error) {
    // The reader of life tables then says what is wrong with the file.
    if (error instanceof InputError) return false;
    throw error;
  }
}

function periodOf(path: string, year: number, cells: readonly StudyCell[]): Period {
  const byAge = groupedBy(cells, ({ age }) => String(age));
  const sum = (age: number, key: "deaths" | "exposure"): number =>
    total(byAge.get(String(age)) ?? [], (cell) => cell[key]);
  const rateAt = (age: number): number => sum(age, "deaths") / (sum(age, "exposure") + sum(age, "deaths") / 2);
  return {
    year,
    label: String(year),
    ages: [...byAge.keys()].map(Number).filter((age) => sum(age, "exposure") > 0),
    placeOf: () => path,
    faultAt(age: number): string | undefined {
      if (!byAge.has(String(age))) return "has no figures of its own";
      if (sum(age, "exposure") === 0) return "has no exposure";
      return sum(age, "deaths") === 0 ? "has no deaths, and a rate of 0 has no logarithm" : undefined;
    },
    rates: ({ from, to }) => range(from, to).map(rateAt),
    counts: (age) => ({ deaths: sum(age, "deaths"), exposure: sum(age, "exposure") }),
  };
}

export function countPeriods(
  { cells, notes, warnings }: Experience,
  request: HistoryRequest,
  remarks: TrendRemarks,
): Period[] {
  if (cells.some(({ year }) => year === undefined))
    throw new InputError(request.path, 'the cells have no year. A trend needs a column "year".');
  // A trend goes by calendar year, whatever the cohorts in a cell.
  remarks.notes.push(...notes.filter((note) => note !== TWO_COHORTS_NOTE));
  // The fit reports missing years and ages itself.
  remarks.warnings.push(...warnings.filter((warning) => !warning.startsWith("There are no cells for")));
  if (cells.some(({ duration }) => duration !== undefined))
    remarks.notes.push("All durations are added up, so a change in their mix counts as trend.");
  const byYear = groupedBy(ofSex(cells, request, remarks), ({ year }) => String(year));
  return [...byYear].map(([year, own]) => periodOf(request.path, Number(year), own));
}
