// How well a base that has not seen the last years foretells their deaths.
import type { Sex } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { type RatedCell, rateCells } from "../analysis/expected.js";
import { eventSumsOf, ratioOf, rounded, total } from "../analysis/ratios.js";
import type { Ratio, Weight } from "../analysis/types.js";
import type { StudyCell } from "../cells.js";
import type { DerivedBase } from "./base/types.js";

export interface HoldOut {
  /** The years that the second fit did not see. */
  years: { from: number; to: number };
  weight: Weight;
  reference: string;
  /** Actual/expected on the same cells. The reference's is null where it has no rate for any of them. */
  rows: { sex: Sex | "all"; own: Ratio; reference: Ratio | null }[];
  /** The number of deaths of those years in cells that one of the tables has no rate for. */
  deathsLeftOut: number;
}

/** The fitted level has a chance of its own, with the relative variance 1/deaths, as the held-out deaths have. */
function widened(own: Ratio, heldDeaths: number, fittedDeaths: number): Ratio {
  const { ratio, low, high } = own;
  if (!ratio || low === null || high === null || fittedDeaths === 0) return own;
  const reach = (bound: number): number => rounded(ratio * (bound / ratio) ** Math.sqrt(1 + heldDeaths / fittedDeaths));
  return { ...own, low: reach(low), high: reach(high) };
}

/** In `store`, the table `id` has `base`, which was fitted without `years`. */
export function holdOutOf(
  cells: readonly StudyCell[],
  years: HoldOut["years"],
  { sexes, weight }: DerivedBase,
  { store, id, reference }: { store: Store; id: string; reference: string },
): HoldOut {
  const ratedBy = (table: string, some: readonly StudyCell[]): RatedCell[] =>
    rateCells(some, store, table, "death").rated;
  const cellsIn = (rated: RatedCell[]): StudyCell[] => rated.map(({ cell }) => cell);
  const deathsIn = (some: readonly StudyCell[]): number => total(some, ({ deaths }) => deaths);
  const held = cells.filter(({ year = 0 }) => year >= years.from);
  const fitted = cellsIn(ratedBy(id, held));
  const theirs = ratedBy(reference, fitted);
  const ours = ratedBy(id, theirs.length > 0 ? cellsIn(theirs) : fitted);
  const rows = [...sexes, ...(sexes.length > 1 ? (["all"] as const) : [])].map((sex) => {
    const isOwn = (cell: StudyCell): boolean => sex === "all" || cell.sex === sex;
    const ofSex = (rated: RatedCell[]): RatedCell[] => rated.filter(({ cell }) => isOwn(cell));
    const ratio = (rated: RatedCell[]): Ratio => ratioOf(eventSumsOf(ofSex(rated), weight));
    const earlier = cells.filter((cell) => isOwn(cell) && (cell.year ?? 0) < years.from);
    const own = widened(ratio(ours), deathsIn(cellsIn(ofSex(ours))), deathsIn(earlier));
    return { sex, own, reference: theirs.length > 0 ? ratio(theirs) : null };
  });
  return { years, weight, reference, rows, deathsLeftOut: rounded(deathsIn(held) - deathsIn(cellsIn(ours))) };
}
