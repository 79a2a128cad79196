import { format, ONE, placesOf } from "../actuarial/fixed.js";
import { LIMITS } from "../model/limits.js";
import { readInput } from "../readers/formats/files.js";
import type { ColumnContent } from "../readers/rates/candidate.js";
import type { AgeColumn, ColumnFindings } from "../readers/rates/column.js";
import { CONTENT_NAMES } from "../readers/rates/content.js";
import { candidatesOf, readColumns } from "../readers/rates/read.js";
import { InputError } from "../util/errors.js";
import { at } from "../util/lists.js";
import { optionName } from "../util/option-names.js";
import type { Descriptor } from "./descriptor.js";
import type { ImportOptions } from "./options.js";
import { pinnedDescriptor } from "./pinned.js";
import { closeRates, columnRatesOf } from "./steps/base.js";

export interface Imported {
  /** One column, or one for men and one for women. The values have the file's own digits, unless converted. */
  columns: Pick<AgeColumn, "sex" | "firstAge" | "values">[];
  /** For each column, what it holds and why the reader thinks so. */
  findings: ColumnFindings[];
  /** What the user should know before building on it. */
  notes: string[];
  /** With the option `descriptor`: a descriptor that reads the file in the same way, with every choice pinned. */
  descriptor?: Descriptor;
}

/** What no descriptor takes as rates, and where it belongs instead. */
export const NOT_RATES: Partial<Record<ColumnContent, string>> = {
  scale: "A descriptor takes them as its trend.",
  factors: "A descriptor takes them as its factorByAge.",
  lapses: "No descriptor takes them.",
  remarriage: "No descriptor takes them.",
};

export async function runImport(file: string, options: ImportOptions): Promise<Imported> {
  const { tail, closingAge } = options;
  if (closingAge !== undefined && !tail)
    throw new InputError(optionName("closingAge"), `this goes with ${optionName("tail")}. Add that.`);
  if ((closingAge ?? 0) > LIMITS.lastAge)
    throw new InputError(optionName("closingAge"), `a table ends by age ${LIMITS.lastAge}. Lower it.`);
  const notes = new Set<string>();
  const bytes = readInput(file);
  const candidates = await candidatesOf(file, bytes, options);
  const read = readColumns(file, candidates, options, "any");
  const columns = read.map((column) => {
    const { sex, firstAge, values, end } = column;
    if (column.blankAges)
      notes.add(
        `${file}: the ages ${column.blankAges} have rows, but no values${sex ? ` for ${sex}` : ""}. They are left out.`,
      );
    for (const note of column.notes) notes.add(note);
    const content = column.found.quantity.value;
    if (NOT_RATES[content]) {
      if (tail)
        throw new InputError(
          optionName("tail"),
          `this file holds ${CONTENT_NAMES[content]}, which have no tail. Leave it out.`,
        );
      notes.add(`These are ${CONTENT_NAMES[content]}, not rates of mortality. ${NOT_RATES[content]}`);
      return { sex, firstAge, values };
    }
    const rates = columnRatesOf(column);
    const last = at(rates, rates.length - 1);
    if (!tail || last === ONE) {
      const problem =
        last === 0n ? "is 0, which may stand for the closing 1" : "is below 1, so the table is not closed";
      if (last !== ONE)
        notes.add(
          `${end}: the rate at the last age, ${rates.length - 1}, ${problem}. For life values choose ${optionName("tail", "close")} or extrapolate ("tail" in a descriptor).`,
        );
      return { sex, firstAge, values };
    }
    const places = Math.max(10, ...values.map(placesOf));
    const closed = closeRates(rates, tail, closingAge, end, (note) => notes.add(note)).slice(firstAge);
    return { sex, firstAge, values: closed.map((q, n) => (q === ONE ? "1" : (values[n] ?? format(q, places)))) };
  });
  const imported = { columns, findings: read.map(({ found }) => found), notes: [...notes] };
  if (options.descriptor === undefined) return imported;
  const lastAges = columns.map(({ firstAge, values }) => firstAge + values.length - 1);
  const descriptor = await pinnedDescriptor(options.descriptor, { file, bytes, options, candidates }, read, lastAges);
  return { ...imported, descriptor };
}
