// The ways in which a record can be impossible, and what the user is told of such rows.
import { findings, type RowFinding } from "../../../readers/persons/findings.js";
import { columnOption } from "../../../readers/persons/header.js";
import type { RowStream } from "../../../readers/persons/stream.js";
import { InputError } from "../../../util/errors.js";
import { cached } from "../../../util/lists.js";
import { optionName } from "../../../util/option-names.js";
import { count, several } from "../../../util/text.js";
import { total } from "../../analysis/ratios.js";
import type { LineRange } from "./types.js";

/** The faults of a row, in the order in which they are looked for and listed. */
const FAULTS = [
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

interface FaultLog {
  add(fault: Fault, line: number): void;
  /** The faults that were found, in the order of `FAULTS`, each with all its lines as ranges. */
  list(): (RowFinding & { ranges: LineRange[] })[];
}

export function faultLog(): FaultLog {
  const found = findings(FAULTS.length + NAMED_CODES);
  const ranges = new Map<string, LineRange[]>();
  return {
    add(fault, line) {
      found.add(fault, line);
      const own = cached(ranges, fault, () => []);
      const last = own.at(-1);
      if (last?.[1] === line - 1) last[1] = line;
      else own.push([line, line]);
    },
    list: () =>
      FAULTS.flatMap((fault) => found.list().filter(({ kind }) => kind === fault || kind.startsWith(`${fault} "`))).map(
        (finding) => ({ ...finding, ranges: ranges.get(finding.kind) ?? [] }),
      ),
  };
}

/** What may mend a fault, other than correcting the row. */
function hintFor(fault: string): string {
  if (fault.startsWith("an unknown code")) return " (add it to the mapping)";
  if (fault.endsWith("sex")) return ` (name codes with ${optionName("sexCodes")})`;
  if (fault.endsWith("amount")) return ` (${columnOption("amount", "")} leaves amounts out)`;
  if (fault.startsWith("an unreadable flag")) return ` (write yes or no, or read codes with ${columnOption("cause")})`;
  return fault.startsWith("an unreadable") ? " (write 1960-12-31 or 31.12.1960)" : "";
}

/** Refuses a file with impossible rows, and says how many there are of each kind and where the first ones stand. */
export function faultRefusal({ file, sheet }: RowStream, faults: readonly RowFinding[], read: number): InputError {
  const bad = total(faults, ({ rows }) => rows);
  const kinds = faults.map(({ kind, rows, lines }) => {
    const word = `${sheet === undefined ? "line" : "row"}${rows > 1 ? "s" : ""}`;
    return `  ${count(rows)} with ${kind}: ${word} ${lines.join(", ")}${rows > lines.length ? ", …" : ""}${hintFor(kind)}`;
  });
  const remedy =
    bad < read ? `Correct them, or go on without them with ${optionName("skipBadRows")}.` : "Correct them.";
  const problem = `${count(bad)} of ${several(read, "record")} ${bad > 1 ? "are" : "is"} impossible. ${remedy}`;
  return new InputError(sheet === undefined ? file : `${file}, sheet "${sheet}"`, [problem, ...kinds].join("\n"));
}
