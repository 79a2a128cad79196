import type { Manifest, TableInfo } from "../../../../model/manifest.js";
import { InputError } from "../../../../util/errors.js";
import type { SheetColumn } from "../contract.js";

export function refuse(place: string, problem: string): never {
  throw new InputError(place, `${problem}. Restore the file, or build the release again.`);
}

export const tableOf = (manifest: Manifest, id: string): TableInfo =>
  manifest.tables.find((table) => table.id === id) ?? refuse("manifest.json", `it has no table ${id}`);

/** A table that is not as published must have these marks after its name. */
export const marksOf = ({ origin, derived }: TableInfo): string[] =>
  [origin, derived ? "derived" : ""].filter((mark) => mark && mark !== "published");

/** `units` counts units of the last place: 1234 with 2 places is "12.34". */
export function decimalText(units: bigint, places: number): string {
  const digits = String(units < 0n ? -units : units).padStart(places + 1, "0");
  const point = digits.length - places;
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${places > 0 ? "." : ""}${digits.slice(point)}`;
}

export type Numbers = Pick<SheetColumn, "places" | "whole" | "fraction">;

/** The cell is written in the standard dialect. An empty one, or one past the last row, is "". */
export function cellText({ places, whole, fraction }: Numbers, row: number): string {
  const [before, after] = [whole[row] ?? Number.NaN, fraction[row] ?? Number.NaN];
  if (Number.isNaN(before)) return "";
  const decimals = places > 0 ? `.${String(Math.abs(after)).padStart(places, "0")}` : "";
  return `${before < 0 || after < 0 ? "-" : ""}${Math.abs(before)}${decimals}`;
}
