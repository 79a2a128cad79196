import type { Disability } from "../actuarial/disability.js";
import { type Fixed, ONE } from "../actuarial/fixed.js";
import type { Phase } from "../actuarial/projection.js";
import { NotAvailable, suggest } from "../util/errors.js";
import { at, cached, cachedFor, range } from "../util/lists.js";
import { pathOf } from "./catalog.js";
import { byAge, type Dataset, type DatasetKey, isCommuted, unitsOf, valuesOf } from "./dataset.js";
import { KINDS, type Kind } from "./kinds/all.js";
import { yearColumns } from "./kinds/shared.js";
import type { Sex, TableInfo } from "./manifest.js";

/** Delivered datasets, whether they are read from a release or computed on demand. */
export interface Store {
  readonly tables: readonly TableInfo[];
  /** `table` and `read` throw NotAvailable for what the store does not have. */
  table(id: string): TableInfo;
  /** Rates are cached, but a commutation dataset is made anew at each call. */
  read(key: DatasetKey): Dataset;
}

/** The cache holds every cohort of one table and no more, so memory stays flat however large a release is. */
const CACHED_DATASETS: number = 700;

/** A remedy for an unknown id. A publication's name, such as "DAV 2006 HUR", leads to the ids of that publication. */
export function suggestTable(name: string, ids: readonly string[]): string {
  const bare = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "");
  const given = bare(name.replace(/\b(1|I)\.? ?O(rd\w*|\b)/i, "1st").replace(/\b(2|II)\.? ?O(rd\w*|\b)/i, "2nd"));
  // A name may go on after the id, but not with a digit: "B25" does not mean "B2".
  const within = ids.filter((id) => given.startsWith(bare(id)) && !/^\d/.test(given.slice(bare(id).length)));
  const longest = within.sort((a, b) => b.length - a.length).slice(0, 1);
  const fitting = longest.length > 0 ? longest : ids.filter((id) => given.length > 3 && bare(id).startsWith(given));
  if (fitting.length === 0) return suggest(given, ids);
  const shown = fitting.slice(0, 3).map((id) => `"${id}"`);
  return `Did you mean ${shown.join(" or ")}${fitting.length > 3 ? ", …" : ""}?`;
}

export function makeStore(tables: readonly TableInfo[], make: (table: TableInfo, key: DatasetKey) => Dataset): Store {
  const cache = new Map<string, Dataset>();
  const table = (id: string): TableInfo => {
    const found = tables.find((candidate) => candidate.id === id);
    if (found) return found;
    const known = tables.map((candidate) => candidate.id);
    throw new NotAvailable(`table ${id} is not in this release`, suggestTable(id, known));
  };
  const read = (key: DatasetKey): Dataset => {
    const info = table(key.table);
    const reason = whyAbsent(info, key);
    if (reason) throw new NotAvailable(reason);
    const { isIn, lacking = `${key.kind} dataset` } = KINDS[key.kind];
    if (!isIn(info)) throw new NotAvailable(`${info.id} has no ${lacking}`);
    if (isCommuted(key)) return make(info, key);
    return cached(cache, pathOf(info, key), () => make(info, key), CACHED_DATASETS);
  };
  return { tables, table, read };
}

/** Why a table lacks the key's sex, cohort, interest or end age, if it does. */
export function whyAbsent(table: TableInfo, { sex, cohort, interest, endAge }: DatasetKey): string | undefined {
  const { id, cohorts } = table;
  if (sex && !table.sexes.includes(sex)) return `${id} has no rates for ${sex}, only for ${table.sexes.join(" and ")}`;
  if (cohorts && cohort !== undefined && (cohort < cohorts.from || cohort > cohorts.to)) {
    return `${id} is built only for the cohorts ${cohorts.from}-${cohorts.to}`;
  }
  if (interest !== undefined && !table.interest.includes(interest)) return `${id} is not commuted at ${interest} %`;
  if (endAge !== undefined && !table.actives?.endAges.includes(endAge)) return `end age ${endAge} is not built`;
  return undefined;
}

function rateColumnIn(store: Store, id: string, sex: Sex, cohort: number | undefined, phase: Phase): [Dataset, string] {
  const { cohorts, select } = store.table(id);
  return [store.read({ table: id, kind: "rates", sex, cohort: cohorts && cohort }), select ? `q${phase}` : "q"];
}

/** The delivered rates by age. A period table has the same ones for every cohort. */
export const ratesIn = (store: Store, id: string, sex: Sex, cohort?: number, phase: Phase = "A"): Fixed[] =>
  byAge(...rateColumnIn(store, id, sex, cohort, phase));

const extracts: WeakMap<Dataset, Map<string, readonly Fixed[]>> = new WeakMap();

/** Keeps a column of a small dataset, since thousands of values ask for it. */
function keptColumn(dataset: Dataset, name: string, extract: () => readonly Fixed[]): readonly Fixed[] {
  const columns = cachedFor(extracts, dataset, () => new Map());
  return cached(columns, name, extract);
}

/** One selection factor per year of payment; none if the table has none. */
export function factorsIn(store: Store, id: string, sex: Sex): readonly Fixed[] {
  if (!store.table(id).selection) return [];
  const dataset = store.read({ table: id, kind: "selection-factors" });
  return keptColumn(dataset, sex, () => {
    const [firstYears, lastYears] = [unitsOf(dataset, "first_year"), unitsOf(dataset, "last_year")];
    return valuesOf(dataset, sex).flatMap((factor, row) =>
      range(at(firstYears, row), at(lastYears, row)).map(() => factor),
    );
  });
}

/** Both sexes share one Grundtafel file, so the one that closes first is cut at its first 1. */
const upTo = <T>(closing: T, rates: T[]): T[] => rates.slice(0, rates.indexOf(closing) + 1 || undefined);

export function grundtafelIn(store: Store, id: string, sex: Sex): readonly Fixed[] {
  const dataset = store.read({ table: id, kind: "grundtafel" });
  return keptColumn(dataset, sex, () => upTo(ONE, byAge(dataset, sex)));
}

/** The rates that a life commutation dataset rests on, from the first age, in units of their last place. */
export function commutedRatesIn(store: Store, key: DatasetKey): { q: number[]; places: number } {
  const { table, kind, sex = "unisex", cohort } = key;
  const [dataset, name] =
    kind === "commutation-grundtafel"
      ? [store.read({ table, kind: "grundtafel" }), sex]
      : rateColumnIn(store, table, sex, cohort, kind === "commutation-select" ? "R" : "A");
  const { places } = at(dataset.columns, 1);
  return { q: upTo(10 ** places, unitsOf(dataset, name)), places };
}

export function shiftIn(store: Store, id: string, sex: Sex, cohort: number): number {
  const dataset = store.read({ table: id, kind: "age-shift" });
  const cohorts = unitsOf(dataset, "birth_year");
  const shift = unitsOf(dataset, sex)[cohorts.indexOf(cohort)];
  if (shift !== undefined) return shift;
  throw new NotAvailable(
    `${id} has age shifts only for the cohorts ${cohorts[0]}-${cohorts.at(-1)}, not for ${cohort}`,
  );
}

export function disabilityIn(store: Store, id: string, sex: Sex): Disability {
  const read = (kind: Kind): Dataset => store.read({ table: id, kind, sex });
  const years = (kind: Kind): Fixed[][] => yearColumns(store.table(id)).map((name) => byAge(read(kind), name));
  return {
    incidence: byAge(read("incidence"), "i"),
    mortality: years("disabled-mortality"),
    reactivation: years("reactivation"),
  };
}
