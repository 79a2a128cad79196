// Counts at each year's end by year of birth, turned into cells as in DAV 2006 HUR, 3.2.

import type { Span } from "../../actuarial/age-shift.js";
import { LIMITS } from "../../model/limits.js";
import { InputError } from "../../util/errors.js";
import { cached, groupedBy, range } from "../../util/lists.js";
import { calendarYearsOf } from "../cells.js";
import { type CellEntry, type CellRemarks, cellIdentityOf } from "./entries.js";
import type { CellFile } from "./open.js";

const READING: string =
  "Year-end counts became cells by our reading of DAV 2006 HUR, 3.2, whose formula is garbled in our copy: " +
  "deaths = (t[x] + t[x+1])/2, and exposure = the mean of l[x−1] and l[x] a year before and l[x] and l[x+1] at the year's end.";

/** The first and the last year of each sex. The counts of the first year only open the second. */
function yearsBySex({ file }: CellFile, entries: CellEntry[]): Map<string, Span> {
  const spans = new Map<string, Span>();
  for (const [sex, own] of groupedBy(entries, (entry) => entry.sex)) {
    const years = calendarYearsOf(own);
    const [from, to] = [Math.min(...years), Math.max(...years)];
    const lacking = from === to ? from - 1 : range(from, to).find((year) => !years.includes(year));
    if (lacking)
      throw new InputError(
        file,
        `there are no ${sex} counts for the end of ${lacking}, from which ${lacking + 1} starts. Add them.`,
      );
    spans.set(sex, { from, to });
  }
  return spans;
}

export function fromYearEnds(source: CellFile, entries: CellEntry[], { notes }: CellRemarks): CellEntry[] {
  const spans = yearsBySex(source, entries);
  const cells = new Map<string, CellEntry>();
  /** A cohort lives half of the year before its birthday, and half after it. The newborn are 0 in both. */
  const spread = (entry: CellEntry, year: number, exposure: number, deaths: number): void => {
    const reached = year - (entry.birthYear ?? 0);
    for (const age of [Math.max(0, reached - 1), reached]) {
      const cell: CellEntry = { ...entry, birthYear: undefined, year, age, figures: {} };
      const { figures } = cached(cells, cellIdentityOf(cell), () => cell);
      figures.exposure = (figures.exposure ?? 0) + exposure / 2;
      figures.deaths = (figures.deaths ?? 0) + deaths / 2;
    }
  };
  for (const entry of entries) {
    const { sex, year = 0, birthYear = 0, line } = entry;
    const { lives, deaths } = entry.figures;
    const isOpening = year === spans.get(sex)?.from;
    if (lives === undefined || (deaths === undefined && !isOpening))
      throw new InputError(source.place(line), "a count is missing. Fill it in, with 0 where there is none.");
    if (year - birthYear >= LIMITS.lastAge)
      throw new InputError(source.place(line), `no life born in ${birthYear} is alive in ${year}. Correct the row.`);
    if (!isOpening) spread(entry, year, lives / 2, deaths ?? 0);
    if (year !== spans.get(sex)?.to) spread(entry, year + 1, lives / 2, 0);
  }
  const first = [...new Set([...spans.values()].map(({ from }) => from))].sort().join(" and ");
  notes.push(
    READING,
    `Not counted: the deaths of ${first}, as no counts open that year. A year of birth without a row has no lives.`,
  );
  return [...cells.values()].filter(({ figures }) => figures.exposure || figures.deaths);
}
