// A pinned descriptor states each choice that `import` made, so that a build has nothing left to guess.
import { isDeepStrictEqual } from "node:util";
import { ONE } from "../actuarial/fixed.js";
import { encodingOf } from "../readers/formats/encoding.js";
import { isWorkbook } from "../readers/formats/files.js";
import { markOf } from "../readers/formats/numbers.js";
import type { Candidate, ColumnContent, ReadOptions } from "../readers/rates/candidate.js";
import type { ReadColumn } from "../readers/rates/column.js";
import { CONTENT_NAMES } from "../readers/rates/content.js";
import { candidatesOf, readColumns } from "../readers/rates/read.js";
import { isConvertible } from "../readers/rates/verdict.js";
import { InputError, quote } from "../util/errors.js";
import { at } from "../util/lists.js";
import { optionName } from "../util/option-names.js";
import type { Descriptor, FileSource, SourceFiles, Tail } from "./descriptor.js";
import type { ImportOptions } from "./options.js";
import { columnRatesOf } from "./steps/base.js";

interface Reading {
  file: string;
  bytes: Buffer;
  options: ImportOptions;
  candidates: Candidate[];
}

/** A pin is good only if the reader, given it, finds the same figures in the same cells. */
async function readsAs(
  read: ReadColumn,
  source: FileSource,
  { bytes, options, candidates }: Reading,
): Promise<boolean> {
  const gist = ({ firstAge, values, candidate }: ReadColumn): unknown => [firstAge, values, candidate.letter];
  try {
    const all = source.ageColumn === options.ageColumn ? candidates : await candidatesOf(source.file, bytes, source);
    return isDeepStrictEqual(readColumns(source.file, all, source, "any").map(gist), [gist(read)]);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

async function sourceOf(read: ReadColumn, reading: Reading): Promise<FileSource> {
  const { file, bytes, options } = reading;
  const { sheet, period, entryAge, name, label, letter, ageHead, points } = read.candidate;
  const content = read.found.quantity.value;
  let source: FileSource = {
    file,
    sheet,
    period,
    entryAge,
    column: letter,
    sex: read.sex,
    quantity: content === "q" || isConvertible(content) ? content : undefined,
    ageColumn: options.ageColumn,
    unit: read.found.unit?.value ?? "probability",
    decimal: options.decimal,
    encoding: isWorkbook(bytes) ? undefined : encodingOf(bytes, options.encoding),
  };
  const isShared = reading.candidates.some(
    (each) => each.sheet === sheet && each.name === name && each.label !== label,
  );
  // A head is better than a letter, since it still finds a column that has moved.
  const pins: [keyof ReadOptions, string | undefined][] = [
    ["column", label.length <= 80 ? label : undefined],
    ["column", name.length <= 80 && !isShared ? name : undefined],
    ["decimal", markOf(points.map(({ value }) => value))],
    ["ageColumn", ageHead],
  ];
  for (const [key, value] of pins) {
    const pinned = { ...source, [key]: value };
    if (value && (await readsAs(read, pinned, reading))) source = pinned;
  }
  return Object.fromEntries(Object.entries(source).filter(([, value]) => value !== undefined)) as typeof source;
}

/** The two sexes share one source where only their columns differ. */
function joined(sources: FileSource[]): SourceFiles {
  if (sources.length === 1) return at(sources, 0);
  const [men, women] = sources.map(({ column, sex: _, ...rest }) => ({ column, rest }));
  if (!men || !women || !isDeepStrictEqual(men.rest, women.rest)) return sources;
  const { file, ...rest } = men.rest;
  return { file, male: men.column, female: women.column, ...rest };
}

function useOf(content: ColumnContent, source: string): string {
  const uses: Partial<Record<ColumnContent, string>> = {
    scale: `Add "baseYear" and "trend": {"kind": …, "start": ${source}} to a table's descriptor. The kind is "improvement" if q falls by that share each year, and "force" for F in exp(−F)`,
    factors: `Add "factorByAge": ${source} to a table's descriptor`,
    incidence: `Add "incidence": ${source} under "disability" in a descriptor`,
    recovery: `Add "reactivation": ${source} under "disability" in a descriptor, with its "years" in place of the column`,
  };
  return uses[content] ?? "No descriptor takes them";
}

function tailOf(method: Tail["method"], read: readonly ReadColumn[], lastAges: readonly number[]): Tail {
  const bySex = Object.fromEntries(read.map(({ sex }, n) => [sex, at(lastAges, n)]));
  return { method, closingAge: new Set(lastAges).size === 1 ? at(lastAges, 0) : bySex };
}

/** `lastAges` has the age at which each column ends, after any tail. */
export async function pinnedDescriptor(
  id: string,
  reading: Reading,
  read: readonly ReadColumn[],
  lastAges: readonly number[],
): Promise<Descriptor> {
  const { file, options } = reading;
  if (!/^[a-z0-9][a-z0-9-]{0,31}$/.test(id))
    throw new InputError(
      optionName("descriptor"),
      `${quote(id)} is no id. Use up to 32 small letters, digits and hyphens.`,
    );
  const base = joined(await Promise.all(read.map((column) => sourceOf(column, reading))));
  const other = read.map(({ found }) => found.quantity.value).find((value) => value !== "q" && !isConvertible(value));
  if (other)
    throw new InputError(
      file,
      `these are ${CONTENT_NAMES[other]}, and no base table. ${useOf(other, JSON.stringify(base))}.`,
    );
  if (read.some(({ sex }) => !sex))
    throw new InputError(
      file,
      `the file does not say which sex it is for. Give ${optionName("sex", "male")}, female or unisex.`,
    );
  const isOpen = read.some((column) => columnRatesOf(column).at(-1) !== ONE);
  return options.tail && isOpen ? { id, base, tail: tailOf(options.tail, read, lastAges) } : { id, base };
}
