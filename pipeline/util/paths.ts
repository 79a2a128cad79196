// Rules for paths. Each takes the system's rules as an argument, so that those of Windows can be tested anywhere.
import path, { type PlatformPath } from "node:path";

/** The way from a folder to a file inside it, with forward slashes; nothing if the file lies outside. */
export function pathInside(folder: string, file: string, system: PlatformPath = path): string | undefined {
  const way = system.relative(folder, file);
  const parts = way.split(system.sep);
  return parts[0] === ".." || system.isAbsolute(way) ? undefined : parts.join("/");
}

/** A folder counts as lying inside itself. */
export const isInside = (folder: string, file: string, system: PlatformPath = path): boolean =>
  pathInside(folder, file, system) !== undefined;

/** A full path repeated below `root`, without its drive or share, which cannot be a folder's name. */
export const mirrored = (root: string, file: string, system: PlatformPath = path): string =>
  system.join(root, file.slice(system.parse(file).root.length));

/** Windows keeps these names for devices, with any extension. */
export const isReservedName = (name: string): boolean => /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);
