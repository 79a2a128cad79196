// Holds the cells against a plain sum over the records. It has its own calendar and spells, and cuts no record into pieces.

import type { Sex } from "../../../model/manifest.js";
import type { Day } from "../../../readers/formats/dates.js";
import { CheckFailed } from "../../../util/errors.js";
import type { Experience, StudyCell } from "../../cells.js";
import type { PolicyRecord } from "./policy.js";
import type { ObservedDays, Reconciliation, RecordSummary } from "./types.js";

const MILLISECONDS_A_DAY: number = 86_400_000;
/** The first days of the months of four-digit years, as far as they were asked for. */
const monthStarts: Int32Array = new Int32Array(12 * 10_010);
/** In a year without a 29 February, that day is 1 March. */
function sameDayIn(year: number, { month, day }: Day): number {
  const key = 12 * year + month;
  monthStarts[key] ||= Date.UTC(year, month - 1, 1) / MILLISECONDS_A_DAY;
  return monthStarts[key] + day - 1;
}
const daysSinceEpoch = (date: Day): number => sameDayIn(date.year, date);
const lastDayOf = (year: number): number => daysSinceEpoch({ year, month: 12, day: 31 });

/** Cells hold their amounts in floating point, so those agree only to this share. Days and events agree exactly. */
const AMOUNT_NOISE: number = 1e-11;

/** The first six years of payment or of disability are told apart. */
const LAST_DURATION: number = 6;

type PlainSums = Record<"days" | "ageDays" | "durationDays" | "events", number> &
  Record<"centDays" | "eventCents", bigint>;
const noSums = (): PlainSums => ({ days: 0, ageDays: 0, durationDays: 0, events: 0, centDays: 0n, eventCents: 0n });

function cellSums(
  cells: readonly StudyCell[],
  partsOf: (cell: StudyCell) => StudyCell[],
): Record<keyof PlainSums, number> {
  const sums = { days: 0, ageDays: 0, durationDays: 0, events: 0, centDays: 0, eventCents: 0 };
  for (const cell of cells)
    for (const { year = 0, age, duration = 0, exposure, deaths, amounts } of partsOf(cell)) {
      const length = lastDayOf(year) - lastDayOf(year - 1);
      const days = Math.round(exposure * length);
      sums.days += days;
      sums.ageDays += days * age;
      sums.durationDays += days * duration;
      sums.events += deaths;
      sums.centDays += 100 * (amounts?.exposure ?? 0) * length;
      sums.eventCents += 100 * (amounts?.deaths ?? 0);
    }
  return sums;
}

interface RecordSum {
  add(record: PolicyRecord): void;
  /** Throws where the cells of a sex, or their parts by group, hold more or less than its records. */
  reconcile(experience: Experience, file: string): Reconciliation;
}

export function recordSum(years: ObservedDays, lives: RecordSummary["lives"]): RecordSum {
  const [opening, closing] = [daysSinceEpoch(years.start), daysSinceEpoch(years.end)];
  const bySex = new Map<Sex, PlainSums>();
  let withAmounts = false;

  function add({ sex, born, entry, exit, start, isEvent, cents }: PolicyRecord): void {
    const [left, started] = [exit ? daysSinceEpoch(exit) : Infinity, start ? daysSinceEpoch(start) : Infinity];
    const first = Math.max(opening, daysSinceEpoch(entry), lives === "disabled" ? started : -Infinity);
    const becomesDisabled = lives === "active" && start !== undefined;
    const last = becomesDisabled ? started : left;
    const days = Math.min(last, closing) - first + 1;
    if (days <= 0) return;
    const hasEvent = (isEvent || becomesDisabled) && last <= closing;
    const sums = bySex.get(sex) ?? noSums();
    bySex.set(sex, sums);
    sums.days += days;
    // Each birthday adds 1 to the age of every day from then on, and each anniversary of the start to its duration.
    const daysFrom = (day: number): number => Math.max(0, days - Math.max(0, day - first));
    sums.ageDays += (years.from - 1 - born.year) * days;
    for (let year = years.from; year <= years.to; year++) sums.ageDays += daysFrom(sameDayIn(year, born));
    if (start && lives !== "active")
      for (let n = 0; n < LAST_DURATION; n++) sums.durationDays += daysFrom(sameDayIn(start.year + n, start));
    if (hasEvent) sums.events++;
    if (cents === undefined) return;
    withAmounts = true;
    sums.centDays += BigInt(cents) * BigInt(days);
    if (hasEvent) sums.eventCents += BigInt(cents);
  }

  function reconcile({ cells, partsOf }: Experience, file: string): Reconciliation {
    const result = { days: 0, events: 0, withAmounts };
    for (const sex of new Set([...bySex.keys(), ...cells.map((cell) => cell.sex)])) {
      const plain = bySex.get(sex) ?? noSums();
      const own = cells.filter((cell) => cell.sex === sex);
      const found = [cellSums(own, (cell) => [cell]), ...(partsOf ? [cellSums(own, partsOf)] : [])];
      const hold = (what: string, key: keyof PlainSums, noise: number = 0): void => {
        const inRecords = Number(plain[key]);
        const wrong = found.find((sums) => !(Math.abs(sums[key] - inRecords) <= noise * inRecords));
        if (!wrong) return;
        throw new CheckFailed(
          file,
          `the ${what} of ${sex} lives are ${wrong[key]} in the cells, but ${inRecords} in the records`,
        );
      };
      hold("days", "days");
      hold("days times age", "ageDays");
      hold("days times duration", "durationDays");
      hold("events", "events");
      hold("days times cents", "centDays", AMOUNT_NOISE);
      hold("cents of the events", "eventCents", AMOUNT_NOISE);
      result.days += plain.days;
      result.events += plain.events;
    }
    return result;
  }
  return { add, reconcile };
}
