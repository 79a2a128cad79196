// The files under sources/ are read here without the build's loader.
import { readdirSync, readFileSync } from "node:fs";
import { sha256 } from "../../../../util/hash.js";
import { cached } from "../../../../util/lists.js";
import { shippedPath, shippedText } from "../../../../util/package.js";

export interface ShippedDescriptor extends Record<string, unknown> {
  id: string;
  from?: string;
  damping?: "none" | { t1: number; t2: number; configurable?: boolean };
  supply?: {
    id: string;
    base: object;
    selectBase?: object;
    trend?: object;
    tail?: object;
    within?: string;
    addToRelease?: boolean;
  };
}

export interface ShippedTable {
  /** `name` is the file that holds the descriptor, such as sources/dav1997/dav1997.table.json. */
  name: string;
  descriptor: ShippedDescriptor;
}

export interface ShippedFile {
  /** Each line of a CSV file is a list of cells. */
  lines(): string[][];
  sha256: string;
}

export interface Sources {
  tables: Map<string, ShippedTable>;
  /** The result is undefined if this version ships no such file. */
  file(name: string): ShippedFile | undefined;
}

/** A name comes from a release, so it must not lead out of the folder. */
const WITHIN_SOURCES: RegExp = /^sources(\/\w[\w.-]*)+$/;

function readFile(name: string): ShippedFile | undefined {
  if (!WITHIN_SOURCES.test(name)) return undefined;
  try {
    const bytes = readFileSync(shippedPath(name));
    let lines: string[][] | undefined;
    const split = (): string[][] =>
      bytes
        .toString("utf8")
        .trimEnd()
        .split("\n")
        .map((line) => line.split(","));
    return { lines: (): string[][] => (lines ??= split()), sha256: sha256(bytes) };
  } catch {
    return undefined;
  }
}

/** Every descriptor is read, since any id could be a shipped one. A CSV file is read when it is asked for. */
export function openSources(): Sources {
  const tables = new Map<string, ShippedTable>();
  for (const folder of readdirSync(shippedPath("sources"), { withFileTypes: true })) {
    if (!folder.isDirectory()) continue;
    for (const entry of readdirSync(shippedPath(`sources/${folder.name}`))) {
      if (!entry.endsWith(".table.json")) continue;
      const name = `sources/${folder.name}/${entry}`;
      const descriptors: ShippedDescriptor[] = [JSON.parse(shippedText(name))].flat();
      for (const descriptor of descriptors) tables.set(descriptor.id, { name, descriptor });
    }
  }
  const read = new Map<string, ShippedFile | undefined>();
  return { tables, file: (name) => cached(read, name, () => readFile(name)) };
}
