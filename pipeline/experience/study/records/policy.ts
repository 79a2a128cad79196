// One row as a policy, or the reason why it cannot be one.

import type { Sex } from "../../../model/manifest.js";
import { type Row, tidy } from "../../../readers/formats/delimited.js";
import { sexIn } from "../../../readers/formats/words.js";
import type { CellReader } from "../../../readers/persons/cells.js";
import { fitsHeader } from "../../../readers/persons/stream.js";
import { cached } from "../../../util/lists.js";
import type { StudyEvent } from "../../cells.js";
import { centsIn } from "./amounts.js";
import { type DateCell, dateReader, type NumberedDay } from "./calendar.js";
import type { Causes, ExitCause } from "./causes.js";
import type { RecordColumns } from "./columns.js";

export interface PolicyRecord {
  sex: Sex;
  born: NumberedDay;
  entry: NumberedDay;
  exit: NumberedDay | undefined;
  cause: ExitCause;
  /** The start of the annuity, or of the disability. */
  start: NumberedDay | undefined;
  cents: number | undefined;
}

/** Nobody has lived this long: such a birth is a placeholder or a slip. */
const IMPOSSIBLE_AGE: number = 130;

/** The faults of a row, in the order in which they are looked for and listed. */
export const FAULTS = [
  "a stray quotation mark",
  "more or fewer cells than the header",
  "an unknown sex",
  "no date of birth",
  "an unreadable date of birth",
  "no date of entry",
  "an unreadable date of entry",
  "an unreadable date of exit",
  "an unreadable start of annuity or disability",
  "a birth after the entry",
  "an age above 130 at entry",
  "an exit before the entry",
  "an annuity or disability before the birth",
  "a disability after the exit",
  "an event without a date",
  "a reactivation without a disability",
  "a missing, negative or unreadable amount",
] as const;
export type Fault = (typeof FAULTS)[number];

export function policyReader(
  { at, header, lives }: RecordColumns,
  reader: CellReader,
  causes: Causes,
  event: StudyEvent,
): (row: Row) => PolicyRecord | Fault {
  const startAt = at.disabled_at ?? at.annuity_start;
  const dayOf = dateReader();
  const dateIn = (cell: string): DateCell => dayOf(reader.date(cell));
  const sexes = new Map<string, Sex | "">();
  const sexOf = (cell: string): Sex | "" =>
    sexes.get(cell) ?? cached(sexes, cell, () => sexIn(tidy(reader.sex(cell))) ?? "", 1000);
  const cellAt = (cells: readonly string[], column?: number): string =>
    column === undefined ? "" : (cells[column] ?? "");

  function faultOf({ born, entry, exit, start, cause }: PolicyRecord): Fault | undefined {
    if (born.number > entry.number) return "a birth after the entry";
    if (entry.year - born.year > IMPOSSIBLE_AGE) return "an age above 130 at entry";
    if (exit && exit.number < entry.number) return "an exit before the entry";
    if (start && start.number < born.number) return "an annuity or disability before the birth";
    // An annuity may be planned for a day that the life does not reach. A disability is a fact.
    if (lives !== "all" && start && exit && start.number > exit.number) return "a disability after the exit";
    if (cause.isEvent && !exit && !(lives === "active" && start)) return "an event without a date";
    if (cause.isEvent && !start && event === "reactivation") return "a reactivation without a disability";
    return undefined;
  }

  return (row) => {
    if (row.isMisquoted) return "a stray quotation mark";
    if (!fitsHeader(row, header)) return "more or fewer cells than the header";
    const { cells } = row;
    const sex = sexOf(cellAt(cells, at.sex));
    if (sex !== "male" && sex !== "female") return "an unknown sex";
    const born = dateIn(cellAt(cells, at.born));
    if (typeof born === "string") return born === "none" ? "no date of birth" : "an unreadable date of birth";
    const entry = dateIn(cellAt(cells, at.entry));
    if (typeof entry === "string") return entry === "none" ? "no date of entry" : "an unreadable date of entry";
    const exit = dateIn(cellAt(cells, at.exit));
    if (exit === "unreadable") return "an unreadable date of exit";
    const start = startAt === undefined ? "none" : dateIn(cellAt(cells, startAt));
    if (start === "unreadable") return "an unreadable start of annuity or disability";
    const cents = at.amount === undefined ? undefined : centsIn(cellAt(cells, at.amount), reader);
    if (at.amount !== undefined && cents === undefined) return "a missing, negative or unreadable amount";
    const policy: PolicyRecord = {
      sex,
      born,
      entry,
      exit: exit === "none" ? undefined : exit,
      cause: causes.of(cellAt(cells, at.cause)),
      start: start === "none" ? undefined : start,
      cents,
    };
    return faultOf(policy) ?? policy;
  };
}
