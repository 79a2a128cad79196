// The tables that a caller of the library holds. They hand out copies, so that no caller can change a later result.
import { format } from "../../actuarial/fixed.js";
import { disabilityIn, ratesIn, type Store } from "../../model/store.js";
import { InputError } from "../../util/errors.js";
import type { RateQuery, TableOptions } from "../options.js";
import { type Interpolation, openStore, otherInterpolation } from "./open.js";

/** Our own stores behind the tables that a caller holds. `other` has the other interpolation, or says why there is none. */
const behind: WeakMap<Store, { store: Store; interpolation: Interpolation; other: Store | InputError }> = new WeakMap();

/** `value` cannot wait for files, so the other interpolation is loaded along with the chosen one. */
async function openOther(options: TableOptions, opened: Interpolation): Promise<Store | InputError> {
  if (options.release !== undefined) return otherInterpolation(options.release, opened);
  try {
    return (await openStore({ ...options, interpolation: opened === "rates" ? "trends" : "rates" })).store;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export async function handOutTables(options: TableOptions): Promise<Store> {
  const { store, interpolation } = await openStore(options);
  const tables: Store = {
    get tables() {
      return structuredClone(store.tables);
    },
    table: (id) => structuredClone(store.table(id)),
    read: (key) => structuredClone(store.read({ ...key })),
  };
  behind.set(tables, { store, interpolation, other: await openOther(options, interpolation) });
  return tables;
}

/** The store behind a caller's tables, which copies nothing, in the interpolation asked for or else as it was opened. */
export function storeBehind(tables: Store, interpolation?: Interpolation): Store {
  if (typeof tables?.read !== "function")
    throw new InputError("tables", "these are no tables. Pass what `await openTables()` gives.");
  const own = behind.get(tables);
  if (interpolation === undefined || interpolation === own?.interpolation) return own?.store ?? tables;
  if (!own) throw new InputError("interpolate", "this needs the very tables that openTables() gave. Pass those.");
  if (own.other instanceof InputError) throw new InputError(own.other.place, own.other.problem);
  return own.other;
}

export function deliveredRates(store: Store, { table, sex, born, phase }: RateQuery): { age: number; q: string }[] {
  const { cohorts, disability, firstAge, places, select } = store.table(table);
  if (cohorts && !Number.isInteger(born))
    throw new InputError("born", `${table} goes by year of birth. Give it as a number.`);
  if (phase === "R" && !select) throw new InputError("phase", `${table} has no τqR. Leave it out.`);
  const values = disability ? disabilityIn(store, table, sex).incidence : ratesIn(store, table, sex, born, phase);
  return values.map((q, age) => ({ age, q: format(q, places) })).slice(firstAge);
}
