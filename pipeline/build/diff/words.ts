// The sentences that the summary and the page share.

import { fixed, format } from "../../actuarial/fixed.js";
import { firstAndMore, several } from "../../util/text.js";
import {
  type Cause,
  type CellChange,
  type CellChanges,
  cellCount,
  type Diff,
  type FigureChange,
  TABLE_PARTS,
  type TableDiff,
} from "./types.js";

/** 1900, 1901, 1902, 1950 as "1900-1902, 1950". */
function spans(years: readonly number[]): string {
  const starts = years.filter((year, n) => years[n - 1] !== year - 1);
  const ends = years.filter((year, n) => years[n + 1] !== year + 1);
  return starts.map((start, n) => (start === ends[n] ? start : `${start}-${ends[n]}`)).join(", ");
}

const describeFigure = ({ table, key, column, row, old = "(none)", new: now = "(none)" }: FigureChange): string =>
  `${table} ${key}, ${column}, ${row}: ${old} → ${now}`;

/** The first of a cause's figures, and how many follow it. */
function describeFigures([first, ...others]: readonly FigureChange[]): string {
  if (!first) return "but in no figure that both releases use";
  return describeFigure(first) + (others.length > 0 ? `, and ${several(others.length, "more figure")}` : "");
}

/** With a width, each side is cut to that many characters around the first difference. */
export function describeCause({ kind, name, old, new: now, figures }: Cause, width: number = Infinity): string {
  const same = [...(old ?? "")].findIndex((character, n) => character !== now?.[n]);
  const shown = (text: string = "(none)"): string => {
    const from = text.length > width && same > width / 2 ? same - 12 : 0;
    return `${from > 0 ? "…" : ""}${text.slice(from, from + width)}${text.length > from + width ? "…" : ""}`;
  };
  const values = `${shown(old)} → ${shown(now)}`;
  if (kind === "source" && old && now) return `source ${name}: changed, ${figures ? describeFigures(figures) : values}`;
  return `${kind} ${name}: ${values}${figures?.length ? `; ${describeFigures(figures)}` : ""}`;
}

export function describeCell(change: CellChange, measure: "absolute" | "relative"): string {
  const size = measure === "absolute" ? change.difference : `${format(100n * fixed(change.relative ?? "0"), 4)} %`;
  const file = change.file.split("/").slice(2).join("/");
  return `${size.startsWith("-") ? "" : "+"}${size} at ${file}, ${change.row}, ${change.column}: ${change.old} → ${change.new}`;
}

/** The changes to quote: those of the rates if any moved, since the commutation sums would always be the largest. */
export const leadingChanges = (table: TableDiff): CellChanges =>
  TABLE_PARTS.map((part) => table[part]).find(({ largestAbsolute }) => largestAbsolute) ?? table.rates;

export function describeTable(table: TableDiff): string[] {
  const { rates, parameters, commutation, places, filesChanged } = table;
  const parts: [unknown, string][] = [
    [rates.changed, `${several(rates.changed, "rate")} changed`],
    [parameters.changed, `${several(parameters.changed, "value")} of trends, factors and shifts changed`],
    [commutation.changed, `${several(commutation.changed, "commutation number")} changed`],
    [places, `${places?.old} → ${places?.new} places`],
    [cellCount(table, "rounded"), `${several(cellCount(table, "rounded"), "cell")} moved by rounding`],
    [table.cohortsAdded.length, `cohorts ${spans(table.cohortsAdded)} added`],
    [table.cohortsRemoved.length, `cohorts ${spans(table.cohortsRemoved)} removed`],
    [table.filesAdded.length, `${several(table.filesAdded.length, "file")} added`],
    [table.filesRemoved.length, `${several(table.filesRemoved.length, "file")} removed`],
    [table.columnsAdded.length, `columns ${table.columnsAdded.join(", ")} added`],
    [table.columnsRemoved.length, `columns ${table.columnsRemoved.join(", ")} removed`],
    [table.rowsAdded, `${several(table.rowsAdded, "row")} added`],
    [table.rowsRemoved, `${several(table.rowsRemoved, "row")} removed`],
    [filesChanged.length, `${firstAndMore(filesChanged, 1)} altered`],
  ];
  return parts.flatMap(([present, text]) => (present ? text : []));
}

export function verdictOf({ equal, tables, tolerance }: Diff): string {
  const hidden = tables.reduce((total, table) => total + cellCount(table, "hidden"), 0);
  const within =
    hidden > 0 ? ` ${several(hidden, "change")} of at most ${tolerance} ${hidden === 1 ? "is" : "are"} hidden.` : "";
  const changed = tables.filter(({ status }) => status !== "same").length;
  return (
    (equal
      ? "No difference in content."
      : `The content differs${tables.length > 1 && changed > 0 ? `, in ${changed} of ${tables.length} tables` : ""}.`) +
    within
  );
}
