// Finds the user's original files in a folder, by their checksums.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { SourceRecord } from "../../../model/manifest.js";
import { asInputError } from "../../../util/errors.js";
import { sha256 } from "../../../util/hash.js";

/** Gives the bytes of an original, or a message if it is changed or missing. */
export type FindOriginal = (original: SourceRecord) => Buffer | string;

/** A larger file is no table of rates, and is not read. */
const MOST_BYTES: number = 2 ** 28;

/** Links to folders are not followed, since they may run in a circle. */
const filesBelow = (folder: string): string[] =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return path;
    // A release's clean copy may equal the original, and must not stand in for it.
    const isCarried = entry.name === "inputs" && existsSync(join(path, "descriptors.json"));
    return isCarried || /^(\.git|node_modules)$/.test(entry.name)
      ? []
      : (unlessUnreadable(() => filesBelow(path)) ?? []);
  });

/** An unreadable file is passed over. If it was the original, that is reported as changed or missing. */
function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function bytesOf(path: string): Buffer | undefined {
  const stats = statSync(path);
  return stats.isFile() && stats.size < MOST_BYTES ? readFileSync(path) : undefined;
}

export function originalsInFolder(folder: string): FindOriginal {
  let paths: string[];
  try {
    paths = filesBelow(folder);
  } catch (error) {
    throw asInputError(error, folder);
  }
  const hashes = new Map<string, string | undefined>();
  return ({ name, sha256: wanted }) => {
    const named = paths.filter((path) => basename(path).normalize() === name.normalize());
    for (const path of [...named, ...paths]) {
      if (hashes.has(path) && hashes.get(path) !== wanted) continue;
      const bytes = unlessUnreadable(() => bytesOf(path));
      hashes.set(path, bytes && sha256(bytes));
      if (bytes && hashes.get(path) === wanted) return bytes;
    }
    return named.length > 0
      ? `${named[0]} has changed since the build: its SHA-256 no longer starts with ${wanted.slice(0, 16)}`
      : `no file in ${folder} has this name or its SHA-256`;
  };
}
