// The calendar years of a study.

import { InputError } from "../../../util/errors.js";
import { optionName } from "../../../util/option-names.js";
import type { Years } from "./types.js";

const MOST_YEARS: number = 150;
/** An event that lies further than this from all the others has a wrong date. */
const LONGEST_GAP: number = 10;

export function checkYears({ from, to }: Years): void {
  const isYear = (year: number): boolean => Number.isInteger(year) && year >= 1000 && year <= 9998;
  if (isYear(from) && isYear(to) && from <= to && to - from < MOST_YEARS) return;
  throw new InputError(
    optionName("years"),
    `${from}-${to} is not a span of at most ${MOST_YEARS} years. Write it as 2015-2024.`,
  );
}

/** The span from the first event to the last, given the number of events in each year. Stray events are left out. */
export function yearsOfEvents(events: ReadonlyMap<number, number>): Years | undefined {
  const runs: (Years & { events: number })[] = [];
  for (const [year, found] of [...events].sort(([a], [b]) => a - b)) {
    const run = runs.at(-1);
    if (run && year - run.to <= LONGEST_GAP) Object.assign(run, { to: year, events: run.events + found });
    else runs.push({ from: year, to: year, events: found });
  }
  const [most] = runs.sort((a, b) => b.events - a.events);
  return most && { from: most.from, to: most.to };
}
