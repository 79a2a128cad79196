// A release carries the user's descriptors and supplied files with every key that was given (docs/artifacts.md, "Inputs").
import { basename } from "node:path";
import { shippedText } from "../../../../util/package.js";
import type { CarriedDescriptor } from "../inputs.js";
import { isCarriedSource, isObject } from "../shipped/descriptors.js";
import type { ShippedDescriptor } from "../shipped/sources.js";
import type { GivenFile, Keys } from "./config.js";

/** An original has these only if the user gave them. Its other keys record what the reader found. */
export const READING_KEYS: string[] =
  "sheet period entryAge column male female sex quantity ageColumn unit decimal encoding".split(" ");

/** What must be carried for a given value: the value itself, or for a source its files with their options. */
export function dueFor(given: unknown, found: unknown, checksumOf: (file: string) => string): unknown {
  if (!isObject(given)) return given;
  if (isCarriedSource(found)) {
    const originals = ([given].flat() as GivenFile[]).map(({ file, ...options }, n) => {
      const original = found.originals[n];
      const recorded = Object.entries(original ?? {}).filter(([key]) => !READING_KEYS.includes(key));
      // A shipped file goes by its path in the package.
      const name = original?.name.endsWith(`/${basename(file)}`) ? original.name : basename(file);
      return { ...Object.fromEntries(recorded), name, sha256: checksumOf(file), ...options };
    });
    return { ...found, originals };
  }
  if (Array.isArray(given)) return given;
  return Object.fromEntries(
    Object.entries(given).map(([key, part]) => [key, dueFor(part, Object(found)[key], checksumOf)]),
  );
}

/** The sources that a supplied file gives. Columns that the user does not name are the publisher's, or the usual ones. */
export function suppliedSources(
  given: GivenFile,
  supply: NonNullable<ShippedDescriptor["supply"]>,
  found: CarriedDescriptor,
): Keys {
  const { selectBase, trend, tail: _tail, column, male, female, quantity, ...common } = given;
  const publishers = JSON.parse(shippedText("sources/workbooks.json"))[supply.id];
  const usual = (key: "base" | "selectBase" | "trend"): unknown => {
    const { sheet, male } = Object(found[key]).originals?.[0] ?? {};
    return male && male === publishers?.[key]?.male && sheet === publishers[key].sheet ? publishers[key] : supply[key];
  };
  const source = (columns: unknown, more?: Keys): Keys => ({ ...common, ...more, ...Object(columns) });
  return {
    base: source((column ?? male ?? female) ? { column, male, female } : usual("base"), { quantity }),
    ...(supply.selectBase && { selectBase: source(selectBase ?? usual("selectBase"), { quantity }) }),
    ...(supply.trend && { trend: { kind: "force", start: source(trend ?? usual("trend")) } }),
  };
}
