// A release carries a shipped descriptor as it takes effect under the config (docs/artifacts.md, "Inputs").
import { posix } from "node:path";
import type { Manifest, ResolvedConfig } from "../../../../model/manifest.js";
import type { CarriedDescriptor, CarriedSource } from "../inputs.js";
import type { ShippedDescriptor, ShippedTable, Sources } from "./sources.js";

/** SUPPLIED stands in for the user's file. Any carried source agrees with it. */
export const SUPPLIED: string = "a supplied file";

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

const namesFile = (value: unknown): value is { file: string } => isObject(value) && typeof value.file === "string";

export const isCarriedSource = (value: unknown): value is CarriedSource =>
  namesFile(value) &&
  "originals" in value &&
  Array.isArray(value.originals) &&
  value.originals.every((original) => typeof original?.name === "string");

/** The sources of the disabled's rates come with the names of their columns. */
export function sourcesIn(value: unknown, years?: string[]): { source: CarriedSource; years?: string[] }[] {
  if (isCarriedSource(value)) return [{ source: value, years }];
  if (!isObject(value)) return [];
  const columns = Array.isArray(value.years) ? value.years.map(String) : undefined;
  return Object.entries(value).flatMap(([key, part]) =>
    sourcesIn(part, key === "mortality" || key === "reactivation" ? columns : undefined),
  );
}

function carried({ name, descriptor }: ShippedTable, sources: Sources): Record<string, unknown> {
  const originalOf = ({ file, ...options }: { file: string }): Record<string, unknown> => {
    const original = posix.join(name, "..", file);
    return { name: original, sha256: sources.file(original)?.sha256, ...options };
  };
  const carry = (value: unknown, keys: string[]): unknown => {
    const parts = [value].flat();
    if (parts.length > 0 && parts.every(namesFile))
      return { file: `inputs/${descriptor.id}/${keys.join("-")}.csv`, originals: parts.map(originalOf) };
    return isObject(value) && !Array.isArray(value) ? carryEach(value, keys) : value;
  };
  const carryEach = (value: Record<string, unknown>, keys: string[]): Record<string, unknown> =>
    Object.fromEntries(Object.entries(value).map(([key, part]) => [key, carry(part, [...keys, key])]));
  const { $schema: _schema, supply: _supply, ...keys } = descriptor;
  return carryEach(keys, []);
}

/** `configured` is false below another shipped table, which the config's T1 and T2 do not reach. */
export function dueDescriptor(
  table: ShippedTable,
  config: ResolvedConfig,
  configured: boolean,
  sources: Sources,
): CarriedDescriptor {
  const { id, damping, supply }: ShippedDescriptor = table.descriptor;
  const due: CarriedDescriptor = { id, origin: "shipped", ...carried(table, sources) };
  if (configured && typeof damping === "object" && damping.configurable)
    due.damping = { ...damping, ...config.tables.find((choice) => choice.id === id)?.damping };
  const given = supply && config.supply[supply.id];
  if (!supply || !given) return due;
  // The factor, the rounding and the notes belong to the shipped stand-in, which the supplied file replaces.
  const { factor: _factor, basePlaces: _places, notes: _notes, ...kept } = due;
  return {
    ...kept,
    origin: "supplied",
    base: SUPPLIED,
    ...(supply.selectBase && { selectBase: SUPPLIED }),
    ...(supply.trend && { trend: { kind: "force", start: SUPPLIED } }),
    tail: given.tail ?? supply.tail ?? kept.tail,
  };
}

/** A release carries its tables, and the mortality of its BU actives. */
export const idsOf = ({ tables }: Manifest): string[] => [
  ...new Set(tables.flatMap(({ id, actives }) => (actives ? [id, actives.mortality] : [id]))),
];

/** A descriptor rests on its own file and on those of its sources. */
export const namesOf = (table: ShippedTable, due: CarriedDescriptor): string[] => [
  table.name,
  ...sourcesIn(due).flatMap(({ source }) => source.originals.map(({ name }) => name)),
];
