// The user's files, found again in a folder.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { SourceRecord } from "../../../model/manifest.js";
import { asInputError } from "../../../util/errors.js";
import { sha256 } from "../../../util/hash.js";

/** The bytes of an original, or what is wrong with it. */
export type FindOriginal = (original: SourceRecord) => Buffer | string;

/** No table of rates is larger. */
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

/** What cannot be read is not the original, which is then reported as missing. */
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
