// The impossible rows: how many there are of each kind, and where the first ones stand.
import type { RowStream } from "../../../readers/persons/stream.js";
import { InputError } from "../../../util/errors.js";
import { cached } from "../../../util/lists.js";
import { count, several } from "../../../util/text.js";
import { FAULTS, type Fault } from "./policy.js";

const FIRST_LINES: number = 5;

export interface FoundFault {
  fault: Fault;
  count: number;
  lines: number[];
}

export interface FaultLog {
  add(fault: Fault, line: number): void;
  /** In a fixed order, whatever the order of the rows. */
  found(): FoundFault[];
}

export function faultLog(): FaultLog {
  const faults = new Map<Fault, FoundFault>();
  return {
    add(fault, line) {
      const found = cached(faults, fault, (): FoundFault => ({ fault, count: 0, lines: [] }));
      if (found.count++ < FIRST_LINES) found.lines.push(line);
    },
    found: () => (Object.keys(FAULTS) as Fault[]).flatMap((fault) => faults.get(fault) ?? []),
  };
}

export function refusalOf({ file, sheet }: RowStream, faults: readonly FoundFault[], read: number): InputError {
  const bad = faults.reduce((rows, found) => rows + found.count, 0);
  const kinds = faults.map(({ fault, count: rows, lines }) => {
    const word = `${sheet === undefined ? "line" : "row"}${rows > 1 ? "s" : ""}`;
    const places = `${word} ${lines.join(", ")}${rows > lines.length ? ", …" : ""}`;
    return `  ${count(rows)} with ${fault}: ${places}${FAULTS[fault] && ` (${FAULTS[fault]})`}`;
  });
  const remedy = bad < read ? "Correct them, or go on without them with --skip-bad-rows." : "Correct them.";
  const problem = `${count(bad)} of ${several(read, "record")} ${bad > 1 ? "are" : "is"} impossible. ${remedy}`;
  return new InputError(sheet === undefined ? file : `${file}, sheet "${sheet}"`, [problem, ...kinds].join("\n"));
}
