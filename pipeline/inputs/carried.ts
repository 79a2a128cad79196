// What a release carries of its inputs: the descriptors as they took effect, and each source as clean CSV.
// The figures are the readers' digits. No step has touched them, so that a fault in a step cannot hide here.

import type { Span } from "../actuarial/age-shift.js";
import type { Convertible } from "../actuarial/conversion.js";
import { type BySex, type SourceRecord, sexesOf } from "../model/manifest.js";
import type { Witness } from "../model/witness.js";
import type { AgeColumn } from "../readers/rates/column.js";
import type { FolderReader } from "../release/folder.js";
import { DESCRIPTORS, INPUTS } from "../release/release.js";
import { InputError } from "../util/errors.js";
import { at, range } from "../util/lists.js";
import type { YearColumns } from "./by-year.js";
import type { Context } from "./context.js";
import type { Descriptor, SourceFiles } from "./descriptor.js";
import { filesOf, locate } from "./sources.js";
import { type Sighting, sightingsOf } from "./witness.js";

export type DescriptorOrigin = "shipped" | "supplied" | "own";

/** A source in a carried descriptor: its clean CSV, and the files that it was read from, with their reading options. */
export interface CarriedSource {
  file: string;
  studyYears?: number;
  originals: (SourceRecord & Record<string, unknown>)[];
}

export type CarriedDescriptor = Descriptor & { origin: DescriptorOrigin };

/** For each table, the descriptors from its oldest ancestor down to its own. */
export type Chains = Record<string, CarriedDescriptor[]>;

/** A descriptor whose sources point into `files`. */
export interface CarriedInputs {
  descriptor: { id: string; origin: DescriptorOrigin };
  files: Record<string, string>;
  /** The files that the sources were read from. */
  originals: SourceRecord[];
  /** Where the figures of a user's sources stood, and the bytes of those files by SHA-256, which no release carries. */
  witnesses: Witness[];
  contents: Map<string, Buffer>;
}

/** What a carried source says of its columns that are not q. */
export interface Conversions {
  quantity?: BySex<Convertible>;
  openAge?: BySex<number>;
}

/** The clean CSV of each source that a descriptor's steps read. */
export type KeptSources = Map<SourceFiles, KeptSource>;

export interface KeptSource extends Conversions {
  csv: string;
  byYear?: Span;
  /** The figures are sums of a study's cells over so many years. */
  studyYears?: number;
  /** Where the figures stood. A shipped source needs no witness, so this is worked out on demand. */
  sightings(): Sighting[];
}

export const csvOfRows = (rows: readonly (readonly (string | number)[])[]): string =>
  rows.map((cells) => `${cells.join(",")}\n`).join("");

export type NamedColumn = [name: string, column: AgeColumn];

export const namedBySex = (columns: BySex<AgeColumn>, suffix: string = ""): NamedColumn[] =>
  sexesOf(columns).flatMap((sex): NamedColumn[] => (columns[sex] ? [[sex + suffix, columns[sex]]] : []));

/** One row for each age that any column has. A cell outside a column's ages is empty. */
export function csvOfColumns(columns: readonly [string, Pick<AgeColumn, "firstAge" | "values">][]): string {
  const first = Math.min(...columns.map(([, { firstAge }]) => firstAge));
  const last = Math.max(...columns.map(([, { firstAge, values }]) => firstAge + values.length - 1));
  return csvOfRows([
    ["age", ...columns.map(([name]) => name)],
    ...range(first, last).map((age) => [
      age,
      ...columns.map(([, { firstAge, values }]) => values[age - firstAge] ?? ""),
    ]),
  ]);
}

export const keptColumns = (columns: readonly NamedColumn[]): KeptSource => ({
  csv: csvOfColumns(columns),
  sightings: () => sightingsOf(columns),
});

/** A converted column is kept with its original figures, so that the conversion can be redone. */
export function keptOf(columns: BySex<AgeColumn>): KeptSource {
  const conversions: Conversions = {};
  const originals = namedBySex(columns).map(([sex, column]): NamedColumn => {
    if (!column.original) return [sex, column];
    const { quantity, openAge, values } = column.original;
    conversions.quantity = { ...conversions.quantity, [sex]: quantity };
    if (openAge !== undefined) conversions.openAge = { ...conversions.openAge, [sex]: openAge };
    return [sex, { ...column, values }];
  });
  return { ...keptColumns(originals), ...conversions };
}

export const keptByYear = ({ firstYear, years }: YearColumns): KeptSource => ({
  ...keptColumns(years.flatMap((columns, n) => namedBySex(columns, `_${firstYear + n}`))),
  byYear: { from: firstYear, to: firstYear + years.length - 1 },
});

export function carriedOf(context: Context, origin: DescriptorOrigin): CarriedInputs {
  const { kept, sources, folder } = context;
  const { supply: _, ...descriptor } = context.descriptor;
  const files: CarriedInputs["files"] = {};
  const read: SourceRecord[] = [];
  const witnesses: Witness[] = [];
  const contents = new Map<string, Buffer>();
  const resolved = (value: unknown, keys: string[]): unknown => {
    const held = kept.get(value as SourceFiles);
    if (held === undefined) {
      if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
      return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, resolved(part, [...keys, key])]));
    }
    const file = `${INPUTS}/${descriptor.id}/${keys.join("-")}.csv`;
    const { csv, sightings, ...conversions } = held;
    files[file] = csv;
    const originals = filesOf(value as SourceFiles).map(({ file: original, ...options }) => ({
      ...sources.recordOf(locate(folder, original)),
      ...options,
    }));
    read.push(...originals);
    if (origin !== "shipped" && originals.some(({ name }) => !name.startsWith("sources/"))) {
      for (const [n, part] of filesOf(value as SourceFiles).entries())
        contents.set(at(originals, n).sha256, sources.bytes(locate(folder, part.file)));
      for (const sighting of sightings()) {
        const { name, sha256 } = at(originals, sighting.original);
        witnesses.push({ file, name, sha256, ...sighting });
      }
    }
    return { file, ...conversions, originals };
  };
  return {
    descriptor: { id: descriptor.id, origin, ...(resolved(descriptor, []) as object) },
    files,
    originals: read,
    witnesses,
    contents,
  };
}

export const isCarriedSource = (value: unknown): value is CarriedSource =>
  typeof Object(value).file === "string" && Array.isArray(Object(value).originals);

export function readChains(files: Pick<FolderReader, "bytes">): Chains {
  const text = files.bytes(DESCRIPTORS).toString("utf8");
  try {
    const chains: Chains = JSON.parse(text);
    if (Object.values(chains).every((chain) => chain.length > 0 && chain.every(({ id }) => typeof id === "string")))
      return chains;
  } catch {
    // JSON of another shape is as damaged as text that is no JSON.
  }
  throw new InputError(DESCRIPTORS, "the file is damaged. Restore it, or build the release again.");
}

/** The cells of a carried CSV file, by the names of its columns. */
export function readCarried(files: Pick<FolderReader, "bytes">, path: string): Map<string, string[]> {
  const [header = "", ...lines] = files.bytes(path).toString("utf8").trimEnd().split("\n");
  const columns = header.split(",").map((name): [string, string[]] => [name, []]);
  for (const [n, line] of lines.entries()) {
    const cells = line.split(",");
    if (cells.length !== columns.length || cells.some((cell) => cell && !/^-?\d+(\.\d+)?$/.test(cell)))
      throw new InputError(`${path}:${n + 2}`, "the row is damaged. Restore the file, or build the release again.");
    for (const [c, cell] of cells.entries()) columns[c]?.[1].push(cell);
  }
  return new Map(columns);
}
