// Warnings about records that are possible but suspect. No clock is read: the future is judged by the study's years and by the data.
import { count, several } from "../../../util/text.js";
import type { StudyCell, StudyEvent } from "../../cells.js";
import { anniversary } from "./calendar.js";
import type { PolicyRecord } from "./policy.js";
import { repeats } from "./repeats.js";
import type { Spell } from "./spell.js";
import { thinYears } from "./thin-years.js";
import type { ObservedDays, RecordSummary, Years } from "./types.js";

const OLDEST: number = 115;
const FAR_YEARS: number = 30;
/** Where this many events are expected, having less than half of them is hardly chance. */
const ENOUGH_EVENTS: number = 20;
const MONTHS: string[] = "January February March April May June July August September October November December".split(
  " ",
);

const sum = (values: Uint32Array): number => values.reduce((a, b) => a + b, 0);

function heapedBirths(birthdays: Uint32Array): string[] {
  const lives = sum(birthdays);
  const most = Math.max(...birthdays);
  const even = lives / 365;
  if (most <= 2 * even + 5 * Math.sqrt(even) + 5) return [];
  const place = birthdays.indexOf(most);
  const day = `${place % 32} ${MONTHS[Math.floor(place / 32) - 1]}`;
  const share = ((100 * most) / lives).toFixed(1);
  return [`${count(most)} births (${share} %) fall on ${day}. If that stands for an unknown day, ages are off.`];
}

/** Nearly all entries lie in the past, so they show roughly when the file was made. */
function farDates(entryYears: Uint32Array, latestYears: Uint32Array, years: Years): string[] {
  let below = 0.99 * sum(entryYears);
  const present = entryYears.findIndex((records) => {
    below -= records;
    return below <= 0;
  });
  const horizon = Math.max(years.to, present) + FAR_YEARS;
  const far = sum(latestYears.subarray(horizon + 1));
  if (far === 0) return [];
  const dates = `A date lies far in the future, up to the year ${latestYears.findLastIndex(Boolean)}`;
  return [`${dates}, in ${several(far, "record")}. An exit after ${years.to} counts as none.`];
}

interface Suspects {
  /** Takes every sound record. */
  see(policy: PolicyRecord, id: string): void;
  /** Takes the records with exposure in the study's years. */
  seeExposed(policy: PolicyRecord, spell: Spell): void;
  warnings(cells: readonly StudyCell[]): string[];
}

export function suspects(years: ObservedDays, event: StudyEvent, lives: RecordSummary["lives"]): Suspects {
  const birthdays = new Uint32Array(13 * 32);
  const entryYears = new Uint32Array(10_000);
  const latestYears = new Uint32Array(10_000);
  const ids = repeats();
  const lastDay = years.end.number;
  const seen = { old: 0, events: 0, lastEvent: 0, inForce: 0, undated: 0, deferred: 0 };
  const deaths = { undated: 0, late: 0 };
  const raise = (counts: Uint32Array, n: number): void => {
    counts[n] = (counts[n] ?? 0) + 1;
  };
  /** A file that was drawn before the study ends has exposure without events from then on. */
  function earlyEnd(): string[] {
    const gap = lastDay - seen.lastEvent;
    const expected = (seen.events * gap) / (seen.lastEvent - years.start.number + 1);
    if (seen.inForce === 0 || gap <= 31 || !(expected >= ENOUGH_EVENTS)) return [];
    const found = `The last ${several(gap, "day")} of the study have exposure but no ${event}`;
    return [`${found}. If the file was drawn before then, end the study earlier.`];
  }
  return {
    see({ entry, exit, start, doubt }, id) {
      if (doubt) deaths[doubt]++;
      raise(entryYears, entry.year);
      raise(latestYears, Math.max((exit ?? entry).year, start && lives !== "all" ? start.year : 0));
      if (id) ids.add(id);
    },
    seeExposed({ born }, { first, last, endsInEvent, origin }) {
      raise(birthdays, 32 * born.month + born.day);
      const end = last ? Math.min(last.number, lastDay) : lastDay;
      if (end >= anniversary(born, born.year + OLDEST + 1)) seen.old++;
      if (end === lastDay) seen.inForce++;
      if (!origin) seen.undated++;
      else if (origin.number > first.number) seen.deferred++;
      if (!endsInEvent || last?.number !== end) return;
      seen.events++;
      seen.lastEvent = Math.max(seen.lastEvent, end);
    },
    warnings(cells) {
      const repeated = ids.count();
      const ifAny = (n: number, text: (records: string) => string): string[] =>
        n > 0 ? [text(several(n, "record"))] : [];
      return [
        ...heapedBirths(birthdays),
        ...ifAny(seen.old, (records) => `An age past ${OLDEST} is reached in ${records}. Deaths may be missing.`),
        ...farDates(entryYears, latestYears, years),
        ...ifAny(repeated, (records) => `An id is repeated in ${records}. Each record counts as a life of its own.`),
        ...ifAny(
          seen.deferred > 0 ? seen.undated : 0,
          (records) =>
            `The annuity has no start in ${records}. If it is filled in only once it is reached, duration 0 lacks deaths.`,
        ),
        ...ifAny(deaths.undated, (records) => `The date of death is missing in ${records}. The exit stands in for it.`),
        ...ifAny(
          deaths.late,
          (records) => `The ${event} comes after an exit without a cause in ${records}, and is not counted.`,
        ),
        ...thinYears(cells, years, event),
        ...earlyEnd(),
      ];
    },
  };
}
