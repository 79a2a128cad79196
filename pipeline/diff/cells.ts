import { abs, div, type Fixed, format, formatUnits, placesOf, SCALE, tenTo } from "../actuarial/fixed.js";
import { at } from "../actuarial/lists.js";
import type { Sheet } from "./sheet.js";
import type { CellChange, CellChanges, TableDiff } from "./types.js";

export interface CellOptions {
  tolerance: Fixed;
  /** Told of each cell that differs by more than the tolerance. */
  onChange?(change: CellChange): void;
}

/** Gathers the changes of many files into one CellChanges. */
export interface Gatherer {
  changes: CellChanges;
  absolute: Fixed;
  /** The largest relative change, as a fraction. */
  relative: [difference: bigint, old: bigint];
}

export const gathererOf = (changes: CellChanges): Gatherer => ({ changes, absolute: 0n, relative: [0n, 1n] });

const unitsIn = (text: string, places: number): bigint =>
  BigInt(text.replace(".", "")) * tenTo(places - placesOf(text));

type Place = Pick<CellChange, "file" | "row" | "column">;

function compareCell(
  place: Place,
  old: string,
  now: string,
  gatherer: Gatherer,
  rounded: boolean,
  options: CellOptions,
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
  // Two roundings of one number lie within half a unit of the coarser one.
  const isRounding = rounded || 2n * size <= tenTo(Math.abs(placesOf(old) - placesOf(now)));
  changes[isRounding ? "rounded" : "changed"]++;
  const isLargest = absolute > gatherer.absolute;
  const isSteepest = before !== 0n && size * gatherer.relative[1] > gatherer.relative[0] * abs(before);
  if (!isLargest && !isSteepest && !options.onChange) return;
  const change: CellChange = {
    ...{ ...place, old, new: now, difference: formatUnits(difference, places) },
    relative: before === 0n ? undefined : format(div(difference, abs(before)), 10),
    kind: isRounding ? "precision" : "value",
  };
  if (isLargest) [changes.largestAbsolute, gatherer.absolute] = [change, absolute];
  if (isSteepest) [changes.largestRelative, gatherer.relative] = [change, [size, abs(before)]];
  options.onChange?.(change);
}

/** A table without selection has q where one with selection has qA. */
const counterpart = (name: string, columns: readonly string[]): number =>
  columns.indexOf(columns.includes(name) ? name : ({ q: "qA", qA: "q" }[name] ?? name));

/** Compares two files cell by cell. `rounded` says that every difference in them follows from rounding. */
export function compareSheets(
  file: string,
  [before, after]: readonly [Sheet, Sheet],
  table: TableDiff,
  gatherer: Gatherer,
  rounded: boolean,
  options: CellOptions,
): void {
  const pairs = after.columns
    .map((column, c) => ({ column, c, b: counterpart(column, before.columns) }))
    .filter(({ b }) => b >= 0);
  const onlyIn = (sheet: Sheet, other: Sheet, side: "old" | "new"): number => {
    const rows = [...sheet.rows].filter(([row]) => !other.rows.has(row));
    for (const [row, cells] of options.onChange ? rows : []) {
      for (const [c, column] of sheet.columns.entries()) {
        options.onChange?.({
          file,
          row,
          column,
          old: "",
          new: "",
          [side]: at(cells, c),
          difference: "",
          kind: "coverage",
        });
      }
    }
    return rows.length;
  };
  for (const [row, cells] of after.rows) {
    const earlier = before.rows.get(row);
    if (!earlier) continue;
    for (const { column, c, b } of pairs) {
      const [old, now] = [at(earlier, b), at(cells, c)];
      if (old === now) continue;
      if (old && now && placesOf(old) !== placesOf(now)) table.places ??= { old: placesOf(old), new: placesOf(now) };
      compareCell({ file, row, column }, old, now, gatherer, rounded, options);
    }
  }
  table.rowsAdded += onlyIn(after, before, "new");
  table.rowsRemoved += onlyIn(before, after, "old");
}
