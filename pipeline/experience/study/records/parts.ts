// A part is one group's share of a cell. There may be millions, so they are held in arrays of numbers.
import { InputError } from "../../../util/errors.js";
import { at } from "../../../util/lists.js";
import { optionName } from "../../../util/option-names.js";
import { count } from "../../../util/text.js";

const MOST_PARTS: number = 5_000_000;
const BUCKET_BITS: number = 22;
/** Most studies have no more parts than this, and need not reserve 100 MB. */
const FEW_PARTS: number = 2 ** 14;
/** No place in the ledger is this large, so a group's rank and a place fit into one double. */
const PLACES: number = 2 ** 29;

/** An entry's numbers stand side by side, because each jump in memory is slow. Entry 0 stands for none. */
const ENTRY = { cell: 0, group: 1, place: 2, next: 3, length: 4 } as const;

/** Visits the parts of a cell in the order of their groups. */
type EachPart = (cell: number, visit: (rank: number, place: number) => void) => void;

/** Cells and groups are numbered from 0. */
export interface Parts {
  /** The place of a part's sums. */
  placeOf(cell: number, group: number): number;
  /** Call this after the last record. `ranks` has each group's place in the order. */
  sorted(cells: number, ranks: readonly number[]): EachPart;
}

/** A hash table with chains. The system gives memory only to the stretch of an array that is written. */
export function parts(newPlace: () => number, most: number = MOST_PARTS): Parts {
  let entries = new Int32Array((FEW_PARTS + 1) * ENTRY.length);
  let buckets = new Int32Array(FEW_PARTS);
  const read = (index: number): number => entries[index] ?? 0;
  const bucketOf = (cell: number, group: number): number =>
    ((Math.imul(cell, 0x9e3779b1) >>> (32 - BUCKET_BITS)) + group) % buckets.length;
  let length = 0;

  function chain(entry: number): void {
    const bucket = bucketOf(read(entry + ENTRY.cell), read(entry + ENTRY.group));
    entries[entry + ENTRY.next] = buckets[bucket] ?? 0;
    buckets[bucket] = entry;
  }

  function makeRoomForAll(): void {
    const few = entries;
    entries = new Int32Array((most + 1) * ENTRY.length);
    entries.set(few);
    buckets = new Int32Array(2 ** BUCKET_BITS);
    for (let entry = ENTRY.length; entry < few.length; entry += ENTRY.length) chain(entry);
  }

  function placeOf(cell: number, group: number): number {
    for (let entry = buckets[bucketOf(cell, group)] ?? 0; entry; entry = read(entry + ENTRY.next))
      if (read(entry + ENTRY.cell) === cell && read(entry + ENTRY.group) === group) return read(entry + ENTRY.place);
    if (length === most)
      throw new InputError(
        optionName("by"),
        `these groups make more than ${count(most)} cells. Choose fewer columns, coarser groups or fewer years.`,
      );
    if (length === FEW_PARTS) makeRoomForAll();
    const entry = ++length * ENTRY.length;
    entries[entry + ENTRY.cell] = cell;
    entries[entry + ENTRY.group] = group;
    entries[entry + ENTRY.place] = newPlace();
    chain(entry);
    return read(entry + ENTRY.place);
  }

  /** A counting sort by cell. Each bound first marks the end of its cell's parts, and moves down to their start. */
  function sorted(cells: number, ranks: readonly number[]): EachPart {
    const bounds = new Int32Array(cells + 1);
    const move = (cell: number, by: number): number => {
      bounds[cell] = (bounds[cell] ?? 0) + by;
      return bounds[cell];
    };
    const keys = new Float64Array(length);
    const last = length * ENTRY.length;
    for (let entry = last; entry; entry -= ENTRY.length) move(read(entry + ENTRY.cell), 1);
    for (let cell = 1; cell <= cells; cell++) move(cell, bounds[cell - 1] ?? 0);
    for (let entry = last; entry; entry -= ENTRY.length)
      keys[move(read(entry + ENTRY.cell), -1)] =
        at(ranks, read(entry + ENTRY.group)) * PLACES + read(entry + ENTRY.place);
    for (let cell = 0; cell < cells; cell++) keys.subarray(bounds[cell], bounds[cell + 1]).sort();
    return (cell, visit) => {
      for (let n = bounds[cell] ?? 0; n < (bounds[cell + 1] ?? 0); n++) {
        const key = keys[n] ?? 0;
        const rank = Math.floor(key / PLACES);
        visit(rank, (key - rank * PLACES) | 0);
      }
    };
  }
  return { placeOf, sorted };
}
