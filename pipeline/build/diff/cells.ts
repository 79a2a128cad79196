import { abs, div, type Fixed, format, formatUnits, max, ONE, placesOf, SCALE, tenTo } from "../../actuarial/fixed.js";
import { at } from "../../util/lists.js";
import type { CsvFigures } from "./sheet.js";
import type { CellChange, CellChanges, TableDiff } from "./types.js";

export interface CellDiffOptions {
  tolerance: Fixed;
  /** `onChange` is called for each cell that differs by more than the tolerance. */
  onChange?(change: CellChange): void;
  /** `onRateChange` is called only for the cells under tables/. Describing every changed commutation number takes far longer. */
  onRateChange?(change: CellChange): void;
}

/** Gathers the changes of many files into one CellChanges. */
export interface Gatherer {
  changes: CellChanges;
  absolute: Fixed;
  /** The largest relative change so far is kept as an exact fraction. */
  relative: [difference: bigint, old: bigint];
  /** `isUnremarkable` needs the largest absolute and relative change in floating point. */
  roughly: { absolute: number; relative: number };
}

export const gathererOf = (changes: CellChanges): Gatherer => ({
  changes,
  absolute: 0n,
  relative: [0n, 1n],
  roughly: { absolute: 0, relative: 0 },
});

const unitsIn = (text: string, places: number): bigint =>
  BigInt(text.replace(".", "")) * tenTo(places - placesOf(text));

/**
 * Whether a change is surely above `floor` and surely none of the largest, so that it need only be counted.
 * Floating point decides this for most cells, with a margin far above its error. Any doubt is settled exactly.
 */
function isUnremarkable(old: string, now: string, floor: number, { roughly }: Gatherer): boolean {
  if (old === "" || now === "") return false;
  const before = Number(old);
  const after = Number(now);
  const size = Math.abs(after - before);
  const margin = 1e-14 * (Math.abs(before) + Math.abs(after));
  return (
    size - margin > floor && size + margin < roughly.absolute && size + margin < roughly.relative * Math.abs(before)
  );
}

type Place = Pick<CellChange, "file" | "row" | "column">;

/** `rounding` is the largest difference that rounding can cause. Without it, every difference counts as rounding. */
function compareCell(
  place: Place,
  old: string,
  now: string,
  gatherer: Gatherer,
  rounding: Fixed | undefined,
  options: CellDiffOptions,
): void {
  const { changes } = gatherer;
  if (old === "" || now === "") {
    changes.changed++;
    options.onChange?.({ ...place, old, new: now, difference: "", kind: "value" });
    return;
  }
  const places = Math.max(placesOf(old), placesOf(now));
  const before = unitsIn(old, places);
  const difference = unitsIn(now, places) - before;
  const size = abs(difference);
  if (size === 0n) return;
  const absolute = size * tenTo(SCALE - places);
  if (absolute <= options.tolerance) {
    changes.hidden++;
    return;
  }
  const isRounding = rounding === undefined || absolute <= rounding;
  changes[isRounding ? "rounded" : "changed"]++;
  const isLargest = absolute > gatherer.absolute;
  const isSteepest = before !== 0n && size * gatherer.relative[1] > gatherer.relative[0] * abs(before);
  if (!isLargest && !isSteepest && !options.onChange) return;
  const change: CellChange = {
    ...place,
    old,
    new: now,
    difference: formatUnits(difference, places),
    relative: before === 0n ? undefined : format(div(difference, abs(before)), 10),
    kind: isRounding ? "precision" : "value",
  };
  if (isLargest) [changes.largestAbsolute, gatherer.absolute] = [change, absolute];
  if (isSteepest) [changes.largestRelative, gatherer.relative] = [change, [size, abs(before)]];
  if (isLargest) gatherer.roughly.absolute = Math.abs(Number(change.difference));
  if (isSteepest) gatherer.roughly.relative = Number(size) / Number(abs(before));
  options.onChange?.(change);
}

/** A table without selection has one q where a table with selection has qA and qR. */
const isCounterpart = (a: string, b: string): boolean => a === b || ["q qA", "q qR"].includes([a, b].sort().join(" "));

/** Compares two files cell by cell. `rounded` says that every difference in them follows from rounding. */
export function compareSheets(
  file: string,
  [before, after]: readonly [CsvFigures, CsvFigures],
  table: TableDiff,
  gatherer: Gatherer,
  rounded: boolean,
  options: CellDiffOptions,
): void {
  const pairs = after.columns.flatMap((name, c) =>
    before.columns.flatMap((oldName, b) => {
      if (!isCounterpart(oldName, name)) return [];
      const places = { old: at(before.places, b), new: at(after.places, c) };
      if (places.old !== places.new) table.places ??= places;
      // Two roundings of one number lie within half a unit of the coarser one.
      const rounding = places.old === places.new ? 0n : tenTo(SCALE - Math.min(places.old, places.new)) / 2n;
      const floor = Number(max(options.tolerance, rounded ? 0n : rounding)) / Number(ONE);
      return { column: name === "q" ? oldName : name, c, b, floor, rounding: rounded ? undefined : rounding };
    }),
  );
  const unmatched = (known: string[], a: CsvFigures, b: CsvFigures): string[] => [
    ...new Set([...known, ...a.columns.filter((name) => !b.columns.some((other) => isCounterpart(name, other)))]),
  ];
  table.columnsAdded = unmatched(table.columnsAdded, after, before);
  table.columnsRemoved = unmatched(table.columnsRemoved, before, after);
  const onlyIn = (sheet: CsvFigures, other: CsvFigures, side: "old" | "new"): number => {
    const rows = [...sheet.rows.keys()].filter((row) => !other.rows.has(row));
    for (const row of options.onChange ? rows : []) {
      const cells = sheet.rows.get(row) ?? [];
      for (const [c, column] of sheet.columns.entries()) {
        options.onChange?.({ ...coverageChange(file, side, at(cells, c)), row, column });
      }
    }
    return rows.length;
  };
  for (const [row, cells] of after.rows) {
    const earlier = before.rows.get(row);
    if (!earlier) continue;
    for (const { column, c, b, floor, rounding } of pairs) {
      const old = at(earlier, b);
      const now = at(cells, c);
      if (old === now) continue;
      if (!options.onChange && isUnremarkable(old, now, floor, gatherer))
        gatherer.changes[rounded ? "rounded" : "changed"]++;
      else compareCell({ file, row, column }, old, now, gatherer, rounding, options);
    }
  }
  table.rowsAdded += onlyIn(after, before, "new");
  table.rowsRemoved += onlyIn(before, after, "old");
}

/** Reports a file or a cell that only one side has. */
export function coverageChange(file: string, side: "old" | "new", value: string): CellChange {
  return { file, row: "", column: "", old: "", new: "", [side]: value, difference: "", kind: "coverage" };
}
