// The refusal of a file with impossible rows: how many there are of each kind, and where the first ones stand.
import type { RowFinding } from "../../../readers/persons/findings.js";
import { columnOption } from "../../../readers/persons/header.js";
import type { RowStream } from "../../../readers/persons/stream.js";
import { InputError } from "../../../util/errors.js";
import { optionName } from "../../../util/option-names.js";
import { count, several } from "../../../util/text.js";

/** What may mend a fault, other than correcting the row. */
function hintFor(fault: string): string {
  if (fault.endsWith("sex")) return ` (name codes with ${optionName("sexCodes")})`;
  if (fault.endsWith("amount")) return ` (${columnOption("amount", "")} leaves amounts out)`;
  return fault.startsWith("an unreadable") ? " (write 1960-12-31 or 31.12.1960)" : "";
}

export function refusalOf({ file, sheet }: RowStream, faults: readonly RowFinding[], read: number): InputError {
  const bad = faults.reduce((all, { rows }) => all + rows, 0);
  const kinds = faults.map(({ kind, rows, lines }) => {
    const word = `${sheet === undefined ? "line" : "row"}${rows > 1 ? "s" : ""}`;
    return `  ${count(rows)} with ${kind}: ${word} ${lines.join(", ")}${rows > lines.length ? ", …" : ""}${hintFor(kind)}`;
  });
  const remedy =
    bad < read ? `Correct them, or go on without them with ${optionName("skipBadRows")}.` : "Correct them.";
  const problem = `${count(bad)} of ${several(read, "record")} ${bad > 1 ? "are" : "is"} impossible. ${remedy}`;
  return new InputError(sheet === undefined ? file : `${file}, sheet "${sheet}"`, [problem, ...kinds].join("\n"));
}
