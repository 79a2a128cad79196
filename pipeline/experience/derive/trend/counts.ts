// A history of deaths and exposures: the HMD's two files, plain CSV, or a study's cells.
import { wordsOf } from "../../../readers/formats/words.js";
import { InputError } from "../../../util/errors.js";
import { cached, groupedBy, range } from "../../../util/lists.js";
import { has, layoutOf } from "../../cell-files/header.js";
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
    const layout = layoutOf(path, found.heads, {});
    return has(layout, "deaths") && (has(layout, "exposure") || has(layout, "lives"));
  } catch (error) {
    // The reader of life tables then says what is wrong with the file.
    if (error instanceof InputError) return false;
    throw error;
  }
}

function periodOf(path: string, year: number, cells: readonly StudyCell[]): Period {
  const totals = new Map<number, { deaths: number; exposure: number }>();
  for (const { age, deaths, exposure } of cells) {
    const total = cached(totals, age, () => ({ deaths: 0, exposure: 0 }));
    total.deaths += deaths;
    total.exposure += exposure;
  }
  const rateAt = (age: number): number => {
    const { deaths = 0, exposure = 0 } = totals.get(age) ?? {};
    return deaths / (exposure + deaths / 2);
  };
  return {
    year,
    label: String(year),
    ages: [...totals].flatMap(([age, { exposure }]) => (exposure > 0 ? age : [])),
    placeOf: () => path,
    faultAt(age: number): string | undefined {
      const total = totals.get(age);
      if (!total) return "has no figures of its own";
      if (total.exposure === 0) return "has no exposure";
      return total.deaths === 0 ? "has no deaths, and a rate of 0 has no logarithm" : undefined;
    },
    rates: ({ from, to }) => range(from, to).map(rateAt),
  };
}

export function countPeriods(
  { cells, notes, warnings }: Experience,
  request: HistoryRequest,
  remarks: TrendRemarks,
): Period[] {
  if (cells.some(({ year }) => year === undefined))
    throw new InputError(request.path, 'the cells have no year. A trend needs a column "year".');
  // The fit takes no year of birth, and names the gaps that concern it.
  remarks.notes.push(...notes.filter((note) => !note.startsWith("The year of birth")));
  remarks.warnings.push(...warnings.filter((warning) => !warning.startsWith("There are no cells for")));
  if (cells.some(({ duration }) => duration !== undefined))
    remarks.notes.push("All durations are added up, so a change in their mix counts as trend.");
  const byYear = groupedBy(ofSex(cells, request, remarks), ({ year }) => String(year));
  return [...byYear].map(([year, own]) => periodOf(request.path, Number(year), own));
}
