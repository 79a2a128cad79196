// No run writes over its own inputs. Some are read after an output is opened, so writers ask again before they swap.
import { type BigIntStats, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { runFiles } from "../readers/formats/run-files.js";
import { InputError } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { listFiles } from "./folder.js";

/** A path that cannot be followed is no input, so its error is ignored. */
function statsOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Compares inode numbers, which links and spellings do not change. Some network drives give every file the number 0. */
function isSame(one: string, other: string): boolean {
  const [a, b] = [statsOf(one), statsOf(other)];
  if (!a || !b || a.dev !== b.dev || a.ino !== b.ino) return false;
  return a.ino !== 0n || realpathSync.native(one) === realpathSync.native(other);
}

/** Whether `inner` lies within `outer`, or is the same file or folder. */
function holds(outer: string, inner: string): boolean {
  if (!statsOf(inner)) return false;
  for (let path = realpathSync(inner); !isSame(outer, path); path = dirname(path))
    if (path === dirname(path)) return false;
  return true;
}

/** The name of the input that a file is, or is a part of. */
export function inputAt(file: string): string | undefined {
  const stats = statsOf(file);
  if (!stats?.isFile()) return undefined;
  const { read, named } = runFiles();
  const isInRelease = (path: string): boolean =>
    holds(path, file) || (stats.nlink > 1n && listFiles(path).some((each) => isSame(join(path, each), file)));
  for (const [path, name] of named)
    if (read.has(path) && statsOf(path)?.isDirectory() ? isInRelease(path) : isSame(path, file)) return name;
  return undefined;
}

export function refuseInput(file: string, flag: string): void {
  const input = inputAt(file);
  if (input !== undefined) throw new InputError(flag, `this would write over the input ${input}. Name another file.`);
}

export function refuseInputInside(folder: string, out: string): void {
  const remedy = `Choose another ${optionName("out")}`;
  for (const [path, name] of runFiles().read)
    if (holds(folder, path))
      throw new InputError(out, `the folder is replaced whole, and it holds the input ${name}. ${remedy}.`);
}
