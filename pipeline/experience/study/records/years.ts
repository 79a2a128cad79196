// The years and days that a study observes.

import { parseDay } from "../../../readers/formats/dates.js";
import { InputError } from "../../../util/errors.js";
import { optionName } from "../../../util/option-names.js";
import type { StudyOptions } from "../../options.js";
import { daysOfYear, type NumberedDay, newYear, numbered } from "./calendar.js";
import type { ObservedDays, Years } from "./types.js";

const MOST_YEARS: number = 150;
/** An event that lies further than this from all the others has a wrong date. */
const LONGEST_GAP: number = 10;

const isYear = (year: number): boolean => Number.isInteger(year) && year >= 1000 && year <= 9998;
const isSpan = ({ from, to }: Years): boolean => isYear(from) && isYear(to) && from <= to && to - from < MOST_YEARS;

export function checkYears({ from, to }: Years): void {
  if (isSpan({ from, to })) return;
  throw new InputError(
    optionName("years"),
    `${from}-${to} is not a span of at most ${MOST_YEARS} years. Write it as 2015-2024.`,
  );
}

export const wholeYears = ({ from, to }: Years): ObservedDays => ({
  from,
  to,
  start: numbered(from, 1, 1),
  end: numbered(to, 12, 31),
});

/** The days that `start` and `end` ask for, if they are given. */
export function daysAsked(options: Pick<StudyOptions, "start" | "end" | "years">): ObservedDays | undefined {
  if (options.start === undefined && options.end === undefined) return undefined;
  const both = `${optionName("start")} and ${optionName("end")}`;
  if (options.years !== undefined) throw new InputError(optionName("years"), `${both} take its place. Leave it out.`);
  const dayOf = (key: "start" | "end"): NumberedDay => {
    const text = options[key];
    if (text === undefined) throw new InputError(optionName(key), `this is missing. Give both ${both}.`);
    const { year, month, day } = parseDay(text, optionName(key));
    return numbered(year, month, day);
  };
  const [start, end] = [dayOf("start"), dayOf("end")];
  const days = { from: start.year, to: end.year, start, end };
  if (start.number <= end.number && isSpan(days)) return days;
  const problem = start.number > end.number ? "ends before it starts" : `is not a span of at most ${MOST_YEARS} years`;
  throw new InputError(optionName("end"), `${options.start} to ${options.end} ${problem}. Correct the dates.`);
}

/** The share of each calendar year that is observed only in part. */
export function partialYearsOf({ from, to, start, end }: ObservedDays): Map<number, number> {
  const shareOf = (year: number): number =>
    (Math.min(end.number + 1, newYear(year + 1)) - Math.max(start.number, newYear(year))) / daysOfYear(year);
  return new Map([from, to].filter((year) => shareOf(year) < 1).map((year) => [year, shareOf(year)]));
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
