// One row as a policy, or the reason why it cannot be one.

import type { Sex } from "../../../model/manifest.js";
import { isSentinelDate } from "../../../readers/formats/dates.js";
import { type Row, tidy } from "../../../readers/formats/delimited.js";
import { sexIn } from "../../../readers/formats/words.js";
import type { CellReader } from "../../../readers/persons/cells.js";
import { fitsHeader } from "../../../readers/persons/stream.js";
import { quote } from "../../../util/errors.js";
import { cached } from "../../../util/lists.js";
import type { StudyEvent } from "../../cells.js";
import { centsIn } from "./amounts.js";
import { type DateCell, dateReader, type NumberedDay } from "./calendar.js";
import type { Causes, ExitCause } from "./causes.js";
import type { RecordColumns } from "./columns.js";
import { type EventMark, markReader } from "./marks.js";
import { type TimeReader, timeReader } from "./times.js";
import type { RecordField } from "./types.js";

export interface PolicyRecord {
  sex: Sex;
  born: NumberedDay;
  entry: NumberedDay;
  exit: NumberedDay | undefined;
  cause: ExitCause;
  /** The exit is the event. */
  isEvent: boolean;
  /** A flag or a date tells of the event. */
  isMarked: boolean;
  /** What is suspect about the record's date of death. */
  doubt: "undated" | "late" | undefined;
  /** The start of the annuity, or of the disability. */
  start: NumberedDay | undefined;
  cents: number | undefined;
}

/** Nobody has lived this long: such a birth is a placeholder or a slip. */
const IMPOSSIBLE_AGE: number = 130;
/** An exit may be dated to the start of the month in which its event fell. */
const DAYS_OF_GRACE: number = 31;

/** The faults of a row, in the order in which they are looked for and listed. */
export const FAULTS = [
  "a stray quotation mark",
  "more or fewer cells than the header",
  "an unknown code",
  "an unknown sex",
  "no date of birth",
  "an unreadable date of birth",
  "no date of entry",
  "an unreadable date of entry",
  "an unreadable date of exit",
  "an unreadable start of annuity or disability",
  "an unreadable date of death or reactivation",
  "an unreadable flag of the event",
  "a flag that denies the event of its row",
  "an event long after the exit that it caused",
  "a birth after the entry",
  "an age above 130 at entry",
  "an exit before the entry",
  "a death or reactivation before the entry",
  "an annuity or disability before the birth",
  "a disability after the exit",
  "an event without a date",
  "a reactivation without a disability",
  "a missing, negative or unreadable amount",
] as const;
export type Fault = (typeof FAULTS)[number] | `an unknown code ${string}`;
/** So many unknown codes are each a fault of their own. The rest are counted as one. */
export const NAMED_CODES: number = 20;

export function policyReader(
  { at, header, lives, scales }: RecordColumns,
  reader: CellReader,
  causes: Causes,
  event: StudyEvent,
): (row: Row) => PolicyRecord | Fault {
  const startAt = at.disabled_at ?? at.annuity_start;
  const dayOf = dateReader();
  const dateIn = (cell: string): DateCell => dayOf(reader.date(cell));
  const dateOrNone = (cell: string): DateCell => {
    const date = dateIn(cell);
    return (typeof date === "string" || date.year < 1800) && isSentinelDate(tidy(cell)) ? "none" : date;
  };
  // A placeholder for a birth is a fault of its own.
  const timeIn = (field: RecordField): TimeReader =>
    timeReader(scales[field] ?? "dates", field === "born" ? dateIn : dateOrNone);
  const [bornIn, entryIn, exitIn] = [timeIn("born"), timeIn("entry"), timeIn("exit")];
  const startIn = timeIn(at.disabled_at === undefined ? "annuity_start" : "disabled_at");
  const markIn = markReader(event, timeIn("event"));
  const deathIn = markReader("death", timeIn("died_at"));
  const reactivationIn = markReader("reactivation", timeIn("reactivated_at"));
  const hasMarks = (at.event ?? at.died_at ?? at.reactivated_at) !== undefined;
  const sexes = new Map<string, Sex | "">();
  const sexOf = (cell: string): Sex | "" =>
    sexes.get(cell) ?? cached(sexes, cell, () => sexIn(tidy(reader.sex(cell))) ?? "", 1000);
  const cellAt = (cells: readonly string[], column?: number): string =>
    column === undefined ? "" : (cells[column] ?? "");

  const unknownCodes = new Set<Fault>();
  function unmappedFault({ head, code }: NonNullable<Row["unmapped"]>): Fault {
    // Of a record's fields, only the amount can have a unit.
    if (code === undefined) return "a missing, negative or unreadable amount";
    const fault: Fault = `an unknown code ${quote(code)} under ${quote(head)}`;
    if (unknownCodes.size < NAMED_CODES) unknownCodes.add(fault);
    return unknownCodes.has(fault) ? fault : "an unknown code";
  }

  function faultOf({ born, entry, exit, start, isEvent }: PolicyRecord): Fault | undefined {
    if (born.number > entry.number) return "a birth after the entry";
    if (entry.year - born.year > IMPOSSIBLE_AGE) return "an age above 130 at entry";
    if (exit && exit.number < entry.number) return "an exit before the entry";
    if (start && start.number < born.number) return "an annuity or disability before the birth";
    // An annuity may be planned for a day that the life does not reach. A disability is a fact.
    if (lives !== "all" && start && exit && start.number > exit.number) return "a disability after the exit";
    if (isEvent && !exit && !(lives === "active" && start)) return "an event without a date";
    if (isEvent && !start && event === "reactivation") return "a reactivation without a disability";
    return undefined;
  }

  /** Ends a policy on the day of a death or a reactivation, unless it has left for another cause before. */
  function endAt(policy: PolicyRecord, day: NumberedDay, isCounted: boolean): Fault | undefined {
    const daysLate = policy.exit ? day.number - policy.exit.number : 0;
    if (day.number < policy.entry.number) return "a death or reactivation before the entry";
    if (daysLate > 0 && !(isCounted && policy.isEvent)) {
      if (isCounted && !policy.cause.text) policy.doubt = "late";
      return undefined;
    }
    if (daysLate > DAYS_OF_GRACE) return "an event long after the exit that it caused";
    if (isCounted) mark(policy);
    else if (daysLate < 0) policy.isEvent = policy.isMarked = false;
    policy.exit = day;
    return undefined;
  }

  /** Where the user has named the causes that count, no other does. */
  function mark(policy: PolicyRecord): void {
    policy.isMarked = !causes.areNamed || policy.cause.isEvent || !policy.cause.text;
    policy.isEvent = policy.isMarked;
  }

  function applyMarks(policy: PolicyRecord, cells: readonly string[]): Fault | undefined {
    const read = (reader: typeof markIn, column?: number): EventMark =>
      column === undefined ? "none" : reader(cellAt(cells, column), policy.born);
    const [flag, death, reactivation] = [
      read(markIn, at.event),
      read(deathIn, at.died_at),
      read(reactivationIn, at.reactivated_at),
    ];
    if (flag === "unreadable") return "an unreadable flag of the event";
    if (death === "unreadable" || reactivation === "unreadable") return "an unreadable date of death or reactivation";
    const own = event === "death" ? death : event === "reactivation" ? reactivation : "none";
    const other = event === "death" ? reactivation : death;
    const day = typeof own === "object" ? own : typeof flag === "object" ? flag : undefined;
    const isWithin = day && (!policy.exit || day.number <= policy.exit.number);
    if (flag === "no" && (policy.isEvent || isWithin)) return "a flag that denies the event of its row";
    if (flag === "yes" || own === "yes") mark(policy);
    if (!day && policy.isEvent && event === "death" && at.died_at !== undefined) policy.doubt = "undated";
    if (day && event === "disability") policy.start ??= day;
    const fault = day && event !== "disability" ? endAt(policy, day, true) : undefined;
    return fault ?? (typeof other === "object" ? endAt(policy, other, false) : undefined);
  }

  return (row) => {
    if (row.isMisquoted) return "a stray quotation mark";
    if (!fitsHeader(row, header)) return "more or fewer cells than the header";
    if (row.unmapped) return unmappedFault(row.unmapped);
    const { cells } = row;
    const sex = sexOf(cellAt(cells, at.sex));
    if (sex !== "male" && sex !== "female") return "an unknown sex";
    const born = bornIn(cellAt(cells, at.born));
    if (typeof born === "string") return born === "none" ? "no date of birth" : "an unreadable date of birth";
    const entry = entryIn(cellAt(cells, at.entry), born);
    if (typeof entry === "string") return entry === "none" ? "no date of entry" : "an unreadable date of entry";
    const exit = exitIn(cellAt(cells, at.exit), born);
    if (exit === "unreadable") return "an unreadable date of exit";
    const start = startAt === undefined ? "none" : startAt === at.entry ? entry : startIn(cellAt(cells, startAt));
    if (start === "unreadable") return "an unreadable start of annuity or disability";
    const cents = at.amount === undefined ? undefined : centsIn(cellAt(cells, at.amount), reader);
    if (at.amount !== undefined && cents === undefined) return "a missing, negative or unreadable amount";
    const cause = causes.of(cellAt(cells, at.cause));
    const policy: PolicyRecord = {
      sex,
      born,
      entry,
      exit: exit === "none" ? undefined : exit,
      cause,
      isEvent: cause.isEvent,
      isMarked: false,
      doubt: undefined,
      start: start === "none" ? undefined : start,
      cents,
    };
    return (hasMarks ? applyMarks(policy, cells) : undefined) ?? faultOf(policy) ?? policy;
  };
}
