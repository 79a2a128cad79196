import { basename, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { BySex, Sex, SourceRecord } from "../model/manifest.js";
import { filledRows, type Grid, textGrid } from "../readers/formats/delimited.js";
import { decodeText } from "../readers/formats/encoding.js";
import { lineOf, readInput } from "../readers/formats/files.js";
import type { Candidate, Purpose } from "../readers/rates/candidate.js";
import type { ReadColumn } from "../readers/rates/column.js";
import { candidatesOf, readColumns } from "../readers/rates/read.js";
import { InputError } from "../util/errors.js";
import { sha256 } from "../util/hash.js";
import { at, cached, cachedFor } from "../util/lists.js";
import { byText } from "../util/text.js";
import type { FileSource, SourceFiles } from "./descriptor.js";

/** Reads each input file once, and remembers its checksum for the manifest. */
export interface Sources {
  bytes(file: string): Buffer;
  candidates(source: FileSource): Promise<Candidate[]>;
  recordOf(file: string): SourceRecord;
  records(): SourceRecord[];
}

/** A shipped file goes by its path in the package, a user's by its bare name: no folder may reach an artifact. */
function sourceName(shipped: string, file: string): string {
  const inside = relative(shipped, resolve(file));
  return inside.startsWith("..") || isAbsolute(inside) ? basename(file) : `sources/${inside.replaceAll(sep, "/")}`;
}

export const locate = (folder: string, file: string): string => (isAbsolute(file) ? file : join(folder, file));

/** `pending` has the text of files that are not on disk yet, by their paths. */
export function openSources(
  shipped: string,
  relocate: (file: string) => string = (file) => file,
  pending: Readonly<Record<string, string>> = {},
): Sources {
  const files = new Map<string, Buffer>(
    Object.entries(pending).map(([file, text]) => [resolve(file), Buffer.from(text)]),
  );
  const parsed = new Map<string, Promise<Candidate[]>>();
  const bytes = (file: string): Buffer => cached(files, resolve(file), () => readInput(relocate(file)));
  const recordOf = (file: string): SourceRecord => ({ name: sourceName(shipped, file), sha256: sha256(bytes(file)) });
  return {
    bytes,
    recordOf,
    candidates: ({ file, ...options }) =>
      cached(parsed, [file, options.encoding, options.ageColumn, options.unit !== undefined].join("\n"), () =>
        candidatesOf(file, bytes(file), options),
      ),
    records: () => [...files.keys()].map(recordOf).sort((a, b) => byText(a.name, b.name) || byText(a.sha256, b.sha256)),
  };
}

export const filesOf = (source: SourceFiles): FileSource[] => (Array.isArray(source) ? source : [source]);

/** For the lineage: "base-1999.csv (aggregate_1st_male, aggregate_1st_female)". */
export const describeSource = (source: SourceFiles): string =>
  filesOf(source)
    .map(({ file, sheet, period, column, male, female, entryAge }) => {
      const choices = [sheet, period, column, male, female, entryAge].filter((choice) => choice !== undefined);
      return basename(file) + (choices.length > 0 ? ` (${choices.join(", ")})` : "");
    })
    .join(" and ");

/** Where a reader's remedy names a flag of `import`, this adds how a config says the same. */
export async function withKeysHint<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError) || !error.problem.includes(" --")) throw error;
    const hint =
      'These are flags of `tafelwerk import`. In a config each is a key beside "file", as in {"file": …, "column": "C"}.';
    throw new InputError(error.place, `${error.problem}\n${hint}`);
  }
}

/** Many tables of a release may rest on the same columns, which are then read and checked once. */
const columnsRead: WeakMap<Candidate[], Map<string, ReadColumn[]>> = new WeakMap();

const columnsOf = (sources: Sources, source: FileSource, purpose: Purpose): Promise<ReadColumn[]> =>
  withKeysHint(async () => {
    const candidates = await sources.candidates(source);
    const known = cachedFor(columnsRead, candidates, () => new Map());
    return cached(known, JSON.stringify([source, purpose]), () =>
      readColumns(source.file, candidates, source, purpose),
    );
  });

/** A source's columns by sex. A column that names no sex serves all of `anySex`, and is refused without it. */
export async function readSource(
  sources: Sources,
  folder: string,
  source: SourceFiles,
  purpose: Purpose,
  anySex?: readonly Sex[],
): Promise<BySex<ReadColumn>> {
  const result: BySex<ReadColumn> = {};
  for (const [n, part] of filesOf(source).entries()) {
    const file = locate(folder, part.file);
    for (const column of await columnsOf(sources, { ...part, file }, purpose)) {
      const sexes = column.sex ? [column.sex] : anySex;
      if (!sexes) {
        const remedy =
          'Head the columns "male" and "female", or add "sex": "male", "female" or "unisex" to this source';
        throw new InputError(file, `the file does not say which sex it is for. ${remedy}.`);
      }
      for (const sex of sexes) {
        if (result[sex]) throw new InputError(file, `this is a second column for ${sex}. Give each sex one source.`);
        result[sex] = { ...column, part: n };
      }
    }
  }
  return result;
}

/** The filled rows of a small text file that does not go by age. */
export async function readGrid(sources: Sources, file: string): Promise<Grid> {
  const grid = await textGrid(file, await decodeText(file, sources.bytes(file)));
  return { ...grid, rows: filledRows(grid.rows) };
}

export interface KeyedRow {
  place: string;
  line: number;
  /** The cells by their heads in lower case. */
  cells: Record<string, string>;
}

export interface KeyedTable {
  delimiter?: string;
  /** The heads as they are written, in the order of the columns. */
  heads: string[];
  rows: KeyedRow[];
}

/** A small table whose first row names its columns. It must have the `needed` ones, and a row below them. */
export async function readKeyed(sources: Sources, file: string, needed: readonly string[]): Promise<KeyedTable> {
  const grid = await readGrid(sources, file);
  const [header, ...body] = grid.rows;
  const heads = header?.cells ?? [];
  const names = heads.map((name) => name.toLowerCase());
  if (body.length === 0 || !needed.every((name) => names.includes(name))) {
    const problem = `the header ${needed.join(",")} and rows below it are needed. Add them.`;
    throw new InputError(lineOf(file, header?.line ?? 1), problem);
  }
  const rows = body.map(({ line, cells }) => {
    const place = lineOf(file, line);
    if (cells.length !== names.length)
      throw new InputError(place, "this row and the header differ in length. Mend the row.");
    return { place, line, cells: Object.fromEntries(names.map((name, c) => [name, at(cells, c)])) };
  });
  return { delimiter: grid.delimiter, heads, rows };
}
