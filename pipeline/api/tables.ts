import { LIST_OPTIONS, RATE_QUERY, type RateQuery, TABLE_OPTIONS, type TableOptions } from "../inputs/options.js";
import { deliveredRates, handOutTables, storeBehind } from "../inputs/store/handed-out.js";
import { type Listing, listingsOf } from "../inputs/store/open.js";
import type { Store } from "../model/store.js";
import { asCall } from "../readers/formats/run-files.js";
import { checkOptions } from "../util/options.js";

/** The tables of a release, or else those named in `tables`, or else all that can be had. They hand out only copies. */
export const openTables = async (options: TableOptions = {}): Promise<Store> =>
  asCall(() => handOutTables(checkOptions(options, TABLE_OPTIONS)));

/** The delivered rates of a life table, or the incidence of a BU table. */
export const rates = (tables: Store, query: RateQuery): { age: number; q: string }[] =>
  deliveredRates(storeBehind(tables), checkOptions(query, RATE_QUERY));

/** Every shipped table, and every table that the config describes. */
export const listTables = async (options: Omit<TableOptions, "release" | "tables"> = {}): Promise<Listing[]> =>
  listingsOf(checkOptions(options, LIST_OPTIONS));
