// What counting policy records takes, and what it tells about them.

import type { Span } from "../../../actuarial/age-shift.js";
import type { Sex } from "../../../model/manifest.js";
import type { PersonOptions } from "../../../readers/persons/codes.js";
import type { MappingRun } from "../../../readers/persons/mapping.js";
import type { RowOptions } from "../../../readers/persons/stream.js";
import type { Experience, StudyEvent } from "../../cells.js";
import type { NumberedDay } from "./calendar.js";

export type RecordField =
  | "id"
  | "sex"
  | "born"
  | "entry"
  | "exit"
  | "cause"
  | "event"
  | "died_at"
  | "reactivated_at"
  | "annuity_start"
  | "disabled_at"
  | "amount";

/** Lines of a file, both included. */
export type LineRange = [first: number, last: number];

/** Calendar years, both included. */
export type Years = Span;

/** The days of a study, both included, and the calendar years that they touch. */
export interface ObservedDays extends Years {
  start: NumberedDay;
  end: NumberedDay;
}

export interface RecordOptions extends PersonOptions, RowOptions {
  /** The default is the years from the first event to the last, with a warning. */
  years?: Years;
  /** The days take the place of `years`. */
  days?: ObservedDays;
  /** The default is death. Where the records have `disabled_at`, that is the death of the disabled. */
  event?: StudyEvent;
  /** The headers of the columns to keep apart. */
  by?: readonly string[];
  /** The header of each field that has an unusual one. An empty header says that the field is not to be read. */
  columns?: Readonly<Record<string, string>>;
  /** The causes of exit that are the event. With them, no other cause is. */
  causes?: readonly string[];
  skipBadRows?: boolean;
  mappingRun?: MappingRun;
  /** Called now and then with the number of records read so far. */
  progress?(records: number): void;
}

/** The plain sums over the records, which the cells were found to hold. */
export interface Reconciliation {
  days: number;
  events: number;
  /** True where both were also held weighted by amount. */
  withAmounts: boolean;
}

/** The same records in any order give the same summary, but for the lines of skipped rows. */
export interface RecordSummary {
  event: StudyEvent;
  years: Years;
  /** Who is exposed: everybody, the actives until they become disabled, or the disabled from then on. */
  lives: "all" | "active" | "disabled";
  /** read = used + outside + skipped. */
  read: number;
  used: number;
  /** Sound records without a day of exposure in the study's years. */
  outside: number;
  skipped: number;
  /** Why rows were skipped. A row counts under its first fault. */
  faults: { fault: string; count: number; lines?: LineRange[] }[];
  /** Every cause of exit among the sound records, inside the years or not. An exit without a cause has the cause "". */
  causes: { cause: string; count: number; isEvent: boolean }[];
  /** Every column of the file. One that has no field and is not a `by` column was not read. */
  columns: { header: string; field?: RecordField; isBy: boolean }[];
  bySex: { sex: Sex; days: number; exposure: number; events: number }[];
  /** A study whose cells differ from these sums fails. */
  reconciled?: Reconciliation;
}

/** The first rows with one fault. */
interface FaultLines {
  fault: string;
  lines: number[];
}

export interface CountedRecords {
  experience: Experience;
  records: RecordSummary;
  firstLines: FaultLines[];
}
