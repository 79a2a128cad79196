// One row as a policy, or the reason why it cannot be one.
import type { Sex } from "../../../model/manifest.js";
import { type Row, tidy } from "../../../readers/formats/delimited.js";
import { sexIn } from "../../../readers/formats/words.js";
import { personDecoder } from "../../../readers/persons/codes.js";
import type { RowStream } from "../../../readers/persons/stream.js";
import { cached } from "../../../util/lists.js";
import { amountReader } from "./amounts.js";
import { dateReader, type NumberedDay } from "./calendar.js";
import type { Causes, ExitCause } from "./causes.js";
import type { RecordColumns } from "./columns.js";
import type { RecordOptions } from "./types.js";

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
const DATE_FORMS: string = "write 1960-12-31 or 31.12.1960";

/** Each fault of a row, and what may mend it other than correcting the row. */
export const FAULTS = {
  "a stray quotation mark": "",
  "more or fewer cells than the header": "",
  "an unknown sex": "name codes with --sex-codes",
  "no date of birth": "",
  "an unreadable date of birth": DATE_FORMS,
  "no date of entry": "",
  "an unreadable date of entry": DATE_FORMS,
  "an unreadable date of exit": DATE_FORMS,
  "an unreadable start of annuity or disability": DATE_FORMS,
  "a birth after the entry": "",
  "an age above 130 at entry": "",
  "an exit before the entry": "",
  "an annuity or disability before the birth": "",
  "a disability after the exit": "",
  "an event without a date": "",
  "a reactivation without a disability": "",
  "a missing, negative or unreadable amount": "--column amount= leaves amounts out",
} as const;
export type Fault = keyof typeof FAULTS;

export interface PolicyReader {
  /** Call this with each batch of rows below the header, before `read`. */
  settle(batch: readonly Row[]): Promise<void>;
  read(row: Row): PolicyRecord | Fault;
}

export function policyReader(
  stream: RowStream,
  layout: RecordColumns,
  causes: Causes,
  options: RecordOptions,
): PolicyReader {
  const { at, header, width, lives } = layout;
  const startAt = at.disabled_at ?? at.annuity_start;
  const present = (...columns: (number | undefined)[]): number[] => columns.filter((column) => column !== undefined);
  const coded = { sexes: present(at.sex), dates: present(at.born, at.entry, at.exit, startAt) };
  const decoder = personDecoder(stream, coded, options);
  const amounts = at.amount === undefined ? undefined : amountReader(stream, at.amount, options.decimal);
  const dateIn = dateReader();
  const sexes = new Map<string, Sex | "">();
  const sexOf = (cell: string): Sex | "" => sexes.get(cell) ?? cached(sexes, cell, () => sexIn(tidy(cell)) ?? "", 1000);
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
    if (cause.isEvent && !start && options.event === "reactivation") return "a reactivation without a disability";
    return undefined;
  }

  function read(row: Row): PolicyRecord | Fault {
    if (row.isMisquoted) return "a stray quotation mark";
    const { length } = row.cells;
    if (length < width || (length > header.length && row.cells.slice(header.length).some((cell) => cell.trim())))
      return "more or fewer cells than the header";
    const cells = decoder.decoded(row.cells);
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
    const cents = amounts?.cents(cellAt(cells, at.amount));
    if (amounts && cents === undefined) return "a missing, negative or unreadable amount";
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
  }

  async function settle(batch: readonly Row[]): Promise<void> {
    await decoder.settle(batch);
    await amounts?.settle(batch);
  }
  return { settle, read };
}
