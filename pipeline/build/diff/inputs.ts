// The exact causes are the keys and the figures that differ between the inputs that two releases carry.

import {
  type CarriedDescriptor,
  type CarriedSource,
  isCarriedSource,
  readCarried,
  readChains,
} from "../../inputs/carried.js";
import type { Release } from "../../release/release.js";
import { InputError } from "../../util/errors.js";
import { at, cached } from "../../util/lists.js";
import { differences, flatten } from "./flat.js";
import type { Cause, FigureChange } from "./types.js";

export interface InputChanges {
  keys: Cause[];
  /** The changed figures are listed under their file's name, if both releases read that file in the same way. */
  figures: Map<string, FigureChange[]>;
}

const INDEX_COLUMNS: string[] = ["age", "birth_year", "first_year", "last_year"];

/** Names the files and how they were read, as in "base.csv (column q, unit permille)". */
const describeSource = ({ originals }: CarriedSource): string =>
  originals
    .map(({ name, sha256: _, ...options }) => {
      const read = Object.entries(options).map(([option, value]) => `${option} ${value}`);
      return read.length > 0 ? `${name} (${read.sort().join(", ")})` : name;
    })
    .join(" and ");

/** Flattens a descriptor. Each source becomes one text among the `values`, and is kept whole in `sources`. */
function partsOf(descriptor: CarriedDescriptor): { values: Map<string, string>; sources: Map<string, CarriedSource> } {
  const sources = new Map<string, CarriedSource>();
  const plain = (value: unknown, keys: string[]): unknown => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    if (!isCarriedSource(value))
      return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part, [...keys, key])]));
    sources.set(keys.join("."), value);
    return describeSource(value);
  };
  return { values: flatten(plain(descriptor, []), descriptor.id), sources };
}

type Cell = Pick<FigureChange, "column" | "row"> & { value: string };

function cellsOf({ source }: Release, { file }: CarriedSource): Map<string, Cell> {
  const columns = [...readCarried(source, file)];
  const index = columns.filter(([name]) => INDEX_COLUMNS.includes(name));
  const cells = columns
    .filter(([name]) => !INDEX_COLUMNS.includes(name))
    .flatMap(([column, values]) =>
      values.map((value, n) => ({ column, row: index.map(([name, keys]) => `${name} ${keys[n]}`).join(" "), value })),
    );
  return new Map(cells.filter(({ value }) => value !== "").map((cell) => [`${cell.column} ${cell.row}`, cell]));
}

/** 0.020 is the same figure as 0.02. */
const withoutZeros = (value?: string): string | undefined =>
  value?.includes(".") ? value.replace(/\.?0*$/, "") : value;

function changedCells(before: Map<string, Cell>, after: Map<string, Cell>): Omit<FigureChange, "table" | "key">[] {
  return [...new Map([...before, ...after])]
    .map(([place, { column, row }]) => ({ column, row, old: before.get(place)?.value, new: after.get(place)?.value }))
    .filter((cell) => withoutZeros(cell.old) !== withoutZeros(cell.new));
}

/** Names the changed file that holds a column. Of several, it is the one whose options name the column's sex. */
function fileOf(column: string, changed: CarriedSource["originals"]): string | undefined {
  const sex = at(column.split("_"), 0);
  const named = changed.filter((original) => original.sex === sex || sex in original);
  const candidates = named.length > 0 ? named : changed;
  return candidates.length === 1 ? candidates[0]?.name : undefined;
}

function compareDescriptors(releases: [Release, Release], pair: [CarriedDescriptor, CarriedDescriptor]): InputChanges {
  const [before, after] = [partsOf(pair[0]), partsOf(pair[1])];
  const table = pair[1].id;
  const keys = differences("descriptor", before.values, after.values);
  const figures: InputChanges["figures"] = new Map();
  for (const [key, now] of after.sources) {
    const old = before.sources.get(key);
    if (!old) continue;
    const cells = changedCells(cellsOf(releases[0], old), cellsOf(releases[1], now));
    const found = cells.map((cell) => ({ table, key, ...cell }));
    const name = `${table}.${key}`;
    const reread = keys.find((cause) => cause.name === name);
    if (reread) {
      reread.figures = found;
      continue;
    }
    const changed = now.originals.filter(({ sha256 }, n) => sha256 !== old.originals[n]?.sha256);
    for (const original of changed) {
      const own = found.filter(({ column }) => fileOf(column, changed) === original.name);
      if (own.length > 0 || found.length === 0) cached(figures, original.name, () => []).push(...own);
    }
    // Figures that cannot be assigned to one file are listed under the descriptor's key.
    const rest = found.filter(({ column }) => fileOf(column, changed) === undefined);
    if (rest.length > 0)
      keys.push({ kind: "descriptor", name, old: describeSource(old), new: describeSource(now), figures: rest });
  }
  return { keys, figures };
}

/** Pairs the descriptors that a table has in both releases. One without a partner shows as a changed `from`. */
function sharedDescriptors(before: Release, after: Release): [CarriedDescriptor, CarriedDescriptor][] {
  const earlier = new Map(Object.entries(readChains(before.source)));
  const pairs = Object.entries(readChains(after.source)).flatMap(([table, chain]) =>
    chain.flatMap((now): [CarriedDescriptor, CarriedDescriptor][] => {
      const old = earlier.get(table)?.find(({ id }) => id === now.id);
      return old ? [[old, now]] : [];
    }),
  );
  return distinct(pairs);
}

/** Repeats arise where tables share an ancestor, or a configured damping gives one descriptor two forms. */
const distinct = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

/** Gives nothing for format 1 or for damaged inputs. The warning about a stale manifest reports the damage. */
export function inputChanges(before: Release, after: Release): InputChanges | undefined {
  if (!before.manifest.inputs || !after.manifest.inputs) return undefined;
  try {
    const all = sharedDescriptors(before, after).map((pair) => compareDescriptors([before, after], pair));
    const figures: InputChanges["figures"] = new Map();
    for (const [name, found] of all.flatMap((changes) => [...changes.figures]))
      figures.set(name, distinct([...(figures.get(name) ?? []), ...found]));
    return { keys: distinct(all.flatMap(({ keys }) => keys)), figures };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
