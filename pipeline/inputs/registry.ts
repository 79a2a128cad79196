import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { suggestTable } from "../model/store.js";
import { decodeText } from "../readers/formats/encoding.js";
import { readInput } from "../readers/formats/files.js";
import { checked, type Document, parseJson, shippedDocument } from "../readers/formats/json.js";
import { noteNamed } from "../readers/formats/run-files.js";
import { InputError, quote } from "../util/errors.js";
import type { Descriptor } from "./descriptor.js";
import { locate, type Sources } from "./sources.js";

/** A descriptor, with where it came from. */
export interface DescriptorEntry extends Pick<Document<unknown>, "placeOf"> {
  descriptor: Descriptor;
  /** The folder that its paths start from. */
  folder: string;
  shipped: boolean;
  /** A descriptor that stands in the config has no file of its own. */
  file?: string;
}

export type Registry = Map<string, DescriptorEntry>;

/** A descriptor file holds one descriptor or a list of them. */
function register(registry: Registry, file: string, text: string, shipped: boolean): void {
  const document: Document<Descriptor | Descriptor[]> = shipped
    ? shippedDocument("table", file, text)
    : checked("table", parseJson(file, text), file, text);
  const { value } = document;
  for (const [n, descriptor] of [value].flat().entries()) {
    const placeOf: DescriptorEntry["placeOf"] = (...path) =>
      document.placeOf(...(Array.isArray(value) ? [n] : []), ...path);
    add(registry, { descriptor, folder: dirname(file), shipped, placeOf, file });
  }
}

const filesNamedIn = (value: object): string[] =>
  Object.entries(value).flatMap(([key, part]: [string, unknown]) => {
    if (typeof part === "object" && part !== null) return filesNamedIn(part);
    return key === "file" && typeof part === "string" ? [part] : [];
  });

function add(registry: Registry, entry: DescriptorEntry): void {
  const { id, supply } = entry.descriptor;
  if (registry.has(id)) {
    throw new InputError(entry.placeOf("id"), `there is already a table ${quote(id)}. Give yours an id of its own.`);
  }
  if (supply && !entry.shipped)
    throw new InputError(entry.placeOf("supply"), 'only shipped tables have this. Use "base".');
  registry.set(id, entry);
  if (!entry.shipped) for (const file of filesNamedIn(entry.descriptor)) noteNamed(locate(entry.folder, file));
}

export function shippedRegistry(folder: string): Registry {
  const registry: Registry = new Map();
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  for (const name of files.filter((file) => file.endsWith(".table.json")).sort()) {
    const file = join(folder, name);
    register(registry, file, readInput(file).toString("utf8"), true);
  }
  return registry;
}

/** Adds a config's descriptors, which stand in files of their own or in the config itself. */
export async function addDescriptors(
  registry: Registry,
  sources: Sources,
  descriptors: readonly (string | Descriptor)[],
  folder: string,
  placeOf: DescriptorEntry["placeOf"],
): Promise<void> {
  for (const [n, descriptor] of descriptors.entries()) {
    if (typeof descriptor === "string") {
      const file = locate(folder, descriptor);
      register(registry, file, await decodeText(file, sources.bytes(file)), false);
    } else {
      add(registry, { descriptor, folder, shipped: false, placeOf: (...path) => placeOf("descriptors", n, ...path) });
    }
  }
}

export function entryOf(registry: Registry, id: string, place: string): DescriptorEntry {
  const entry = registry.get(id);
  if (entry) return entry;
  throw new InputError(place, `there is no table ${quote(id)}. ${suggestTable(id, [...registry.keys()])}`);
}
