// The sentences that the summary and the page share.
import { fixed, format } from "../actuarial/fixed.js";
import { count } from "../model/verification.js";
import type { Cause, CellChange, CellChanges, Diff, TableDiff } from "./types.js";

export const several = (n: number, noun: string): string => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

/** 1900, 1901, 1902, 1950 as "1900-1902, 1950". */
function spans(years: readonly number[]): string {
  const starts = years.filter((year, n) => years[n - 1] !== year - 1);
  const ends = years.filter((year, n) => years[n + 1] !== year + 1);
  return starts.map((start, n) => (start === ends[n] ? start : `${start}-${ends[n]}`)).join(", ");
}

export function describeCause(cause: Cause, shorten: (text: string) => string = (text) => text): string {
  const change = cause.kind === "source" && cause.old && cause.new ? "changed, " : "";
  return `${cause.kind} ${cause.name}: ${change}${shorten(cause.old ?? "(none)")} → ${shorten(cause.new ?? "(none)")}`;
}

export function describeCell(change: CellChange, measure: "absolute" | "relative"): string {
  const size = measure === "absolute" ? change.difference : `${format(100n * fixed(change.relative ?? "0"), 4)} %`;
  const file = change.file.split("/").slice(2).join("/");
  return `${size.startsWith("-") ? "" : "+"}${size} at ${file}, ${change.row}, ${change.column}: ${change.old} → ${change.new}`;
}

/** The rates, if any of them moved: the sums among the commutation numbers would always be the largest. */
export const leadingChanges = ({ rates, commutation }: TableDiff): CellChanges =>
  rates.largestAbsolute ? rates : commutation;

export function describeTable(table: TableDiff): string[] {
  const { rates, commutation, places, filesChanged } = table;
  const parts: [unknown, string][] = [
    [rates.changed, `${several(rates.changed, "rate")} changed`],
    [commutation.changed, `${several(commutation.changed, "commutation number")} changed`],
    [places, `${places?.old} → ${places?.new} places`],
    [rates.rounded + commutation.rounded, `${several(rates.rounded + commutation.rounded, "cell")} moved by rounding`],
    [table.cohortsAdded.length, `cohorts ${spans(table.cohortsAdded)} added`],
    [table.cohortsRemoved.length, `cohorts ${spans(table.cohortsRemoved)} removed`],
    [table.filesAdded.length, `${several(table.filesAdded.length, "file")} added`],
    [table.filesRemoved.length, `${several(table.filesRemoved.length, "file")} removed`],
    [table.rowsAdded, `${several(table.rowsAdded, "row")} added`],
    [table.rowsRemoved, `${several(table.rowsRemoved, "row")} removed`],
    [
      filesChanged.length,
      `${filesChanged[0]}${filesChanged.length > 1 ? ` and ${filesChanged.length - 1} more` : ""} altered`,
    ],
  ];
  return parts.flatMap(([present, text]) => (present ? text : []));
}

export function verdictOf({ equal, tables, tolerance }: Diff): string {
  const hidden = tables.reduce((total, { rates, commutation }) => total + rates.hidden + commutation.hidden, 0);
  const within =
    hidden > 0 ? ` ${several(hidden, "change")} of at most ${tolerance} ${hidden === 1 ? "is" : "are"} hidden.` : "";
  const changed = tables.filter(({ status }) => status !== "same").length;
  return (
    (equal
      ? "No difference in content."
      : `The content differs${tables.length > 1 ? `, in ${changed} of ${tables.length} tables` : ""}.`) + within
  );
}
