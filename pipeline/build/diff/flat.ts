import type { Cause } from "./types.js";

/** Each value of a nested object stands under its path, such as "actives.mortality". */
export type Flat = Map<string, string>;

const isPlain = (value: unknown): boolean => typeof value !== "object" || value === null;

/** A list of plain values is one value. The entries of any other list go by their place in it, from 0. */
export function flatten(value: unknown, path: string = "", into: Flat = new Map()): Flat {
  if (Array.isArray(value) && value.every(isPlain)) into.set(path, value.join(", ") || "none");
  else if (isPlain(value)) into.set(path, String(value));
  else for (const [key, inner] of Object.entries(Object(value))) flatten(inner, path ? `${path}.${key}` : key, into);
  return into;
}

export const differences = (kind: Cause["kind"], before: Flat, after: Flat): Cause[] =>
  [...new Set([...before.keys(), ...after.keys()])]
    .filter((name) => before.get(name) !== after.get(name))
    .map((name) => ({ kind, name, old: before.get(name), new: after.get(name) }));
