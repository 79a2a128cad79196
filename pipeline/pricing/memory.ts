// What contracts share, and how much of it is kept. When a shelf is full it is emptied, so no file can fill the memory.
import type { Fixed } from "../actuarial/fixed.js";
import { packedBytes } from "../actuarial/packed.js";
import type { Store } from "../model/store.js";
import { cachedFor } from "../util/lists.js";

interface Shelf {
  items: WeakMap<Store, Map<string, unknown>>;
  /** The shelf's size on the heap, as estimated by the callers that add to it. */
  bytes: number;
}

/** V8 lets its heap grow to this many times what is in use, before it collects. */
const HEAP_GROWTH: number = 4;
/** These limits on cached tables and values keep the whole process under 500 MB. */
const ROOM_FOR_TABLES: number = 140e6;
const ROOM_FOR_VALUES: number = 180e6;
/** Values that are quick to compute again are kept only while the shelf is below this. */
const SPARE_ROOM: number = 0.75 * ROOM_FOR_VALUES;
/** The usual sizes: a column of plain values, what holds a table's packed ones, and one value in a list. */
export const BYTES = { column: 6000, table: 1000, value: 64 } as const;

const emptyShelf = (): Shelf => ({ items: new WeakMap(), bytes: 0 });
/** Tables are slow to make, and few. Values are quick to make from them, and many. */
let tables: Shelf = emptyShelf();
let values: Shelf = emptyShelf();
let packedBefore: number = 0;
/** The store whose contracts have filled the shelf. It is forgotten when a later call of the library brings another. */
let filledBy: WeakRef<Store> | undefined;

function makeRoom(store: Store): void {
  if (filledBy && filledBy.deref() !== store) filledBy = undefined;
  const areTablesFull = HEAP_GROWTH * tables.bytes + packedBytes() - packedBefore > ROOM_FOR_TABLES;
  if (areTablesFull) [tables, packedBefore] = [emptyShelf(), packedBytes()];
  // Values hold on to their tables, and so go with them.
  if (areTablesFull || HEAP_GROWTH * values.bytes > ROOM_FOR_VALUES)
    [values, filledBy] = [emptyShelf(), new WeakRef(store)];
}

function from<T>(shelf: Shelf, store: Store, key: string, bytes: number, make: () => T): T {
  const items = cachedFor(shelf.items, store, () => new Map<string, unknown>());
  let item = items.get(key) as T | undefined;
  if (item === undefined) {
    item = make();
    items.set(key, item);
    shelf.bytes += bytes;
  }
  return item;
}

/** A shared table is a column of rates, or the commutation columns on it. */
export const sharedTable = <T>(store: Store, key: string, bytes: number, make: () => T): T =>
  from(tables, store, key, bytes, make);

/** A shared value is anything computed from shared tables. Asking for one empties a full cache. */
export function sharedValue<T>(store: Store, key: string, bytes: number, make: () => T): T {
  makeRoom(store);
  return from(values, store, key, bytes, make);
}

/** Counts what a shared value has grown by. */
export function countBytes(bytes: number): void {
  values.bytes += bytes;
}

/** True if a value of this size may be kept, and it is then counted. A run that has filled the shelf has no room to spare. */
export function takeSpareRoom(bytes: number): boolean {
  if (filledBy || HEAP_GROWTH * values.bytes > SPARE_ROOM) return false;
  countBytes(bytes);
  return true;
}

/** Computes the value for an age, or for a number of years, only once. */
export function onceByAge(compute: (age: number) => Fixed): (age: number) => Fixed {
  const known: Fixed[] = [];
  const first = (age: number): Fixed => {
    countBytes(BYTES.value + 12 * Math.max(0, age - known.length));
    return compute(age);
  };
  return (age) => (known[age] ??= first(age));
}
