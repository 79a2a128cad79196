// A folder is written beside its target, and swapped in whole.

import { chmodSync, existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { rimrafSync } from "rimraf";
import { InputError, systemCode } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { isInside } from "../util/paths.js";
import { takeLock } from "./lock.js";
import { refuseInputInside } from "./own-inputs.js";
import { isProtected, refuseInsideRelease, targetOf } from "./target.js";

export interface Staging {
  /** The folder to build in. */
  dir: string;
  touch(): void;
  publish(): void;
  /** Clears up, whether the folder was published or not. */
  close(): void;
}

/** Yields a folder and every folder below it. Each comes before it is read, so the caller can lift its protection. */
function* foldersIn(folder: string): Generator<string> {
  yield folder;
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) yield* foldersIn(join(folder, entry.name));
}

/** A write-protected release is meant to stay. The folder above it must be writable too, for the swap. */
function refuseProtected(target: string, out: string): void {
  const remedy = `Lift that, or choose another ${optionName("out")}`;
  let parent = dirname(target);
  while (!existsSync(parent)) parent = dirname(parent);
  for (const folders of [[parent], statSync(target, { throwIfNoEntry: false })?.isDirectory() ? foldersIn(target) : []])
    for (const folder of folders)
      if (isProtected(folder)) throw new InputError(out, `the folder ${folder} is write-protected. ${remedy}.`);
}

/** Throws an InputError if the folder holds anything that must not be replaced. */
type ContentCheck = (folder: string) => void;

function checkTarget(target: string, out: string, checkContent: ContentCheck): void {
  refuseProtected(target, out);
  const stats = statSync(target, { throwIfNoEntry: false });
  if (!stats) return;
  const inside = `Name a folder inside it, such as ${join(out, "release")}`;
  if (!stats.isDirectory()) throw new InputError(out, "this is a file. Name a folder.");
  if (isInside(target, ".")) {
    throw new InputError(out, `the folder is replaced whole, and you are working in this one. ${inside}.`);
  }
  if (stats.dev !== statSync(dirname(target)).dev) {
    throw new InputError(out, `this is a mount point, which cannot be swapped in one step. ${inside}.`);
  }
  refuseInputInside(target, out);
  checkContent(target);
}

/** On Windows a virus scanner may hold a new file for a moment. */
const RETRIES: number = process.platform === "win32" ? 10 : 0;

/** What lies in the work folder is ours to delete, even if it is write-protected. */
function remove(path: string): void {
  try {
    rimrafSync(path);
  } catch (error) {
    if (systemCode(error) !== "EACCES") throw error;
    for (const folder of foldersIn(path)) chmodSync(folder, 0o700);
    rimrafSync(path);
  }
}

/** Windows renames no folder in which a file is open, and calls that a missing permission. */
function rename(from: string, to: string, out: string, retries: number = RETRIES): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (RETRIES === 0 || !["EPERM", "EACCES", "EBUSY"].includes(systemCode(error) ?? "")) throw error;
    if (retries === 0) throw new InputError(out, "a program has a file in this folder open. Close it and run again.");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    rename(from, to, out, retries - 1);
  }
}

/** Refuses what can be seen without writing anything. Gives the real folder, and the work folder beside it. */
export function checkStaging(out: string, checkContent: ContentCheck): { target: string; work: string } {
  if (out === "") throw new InputError(optionName("out"), "the path is empty. Name a folder.");
  const target = targetOf(out);
  refuseInsideRelease(target, out);
  const work = join(dirname(target), `.${basename(target)}.tafelwerk`);
  // While another build swaps, the target is in no state to be judged.
  if (!existsSync(work)) checkTarget(target, out, checkContent);
  return { target, work };
}

/** `mode` is the folder's until it is published. It then gets the usual one, or that of the folder it replaces. */
export async function openStaging(out: string, checkContent: ContentCheck, mode?: number): Promise<Staging> {
  const { target, work } = checkStaging(out, checkContent);
  const [fresh, previous, trash] = [join(work, "new"), join(work, "old"), join(work, "trash")];
  const lock = await takeLock(work, out);

  /** The previous release is renamed before it is deleted, so a crash never leaves a part of it under the name "old". */
  const clear = (): void => {
    remove(trash);
    if (existsSync(previous)) rename(previous, existsSync(target) ? trash : target, out);
    remove(trash);
    remove(fresh);
  };
  const close = (): void => {
    try {
      clear();
    } finally {
      lock.release();
    }
    try {
      rmdirSync(work);
    } catch {
      // Only an empty folder may go, and the next build has already put its lock into this one.
    }
  };
  try {
    clear();
    checkTarget(target, out, checkContent);
    mkdirSync(fresh, { mode });
  } catch (error) {
    close();
    throw error;
  }
  const publish = (): void => {
    checkTarget(target, out, checkContent);
    const replaces = existsSync(target);
    // The work folder was made without a mode, so it shows the usual one.
    const finalMode = statSync(replaces ? target : mode ? work : fresh).mode;
    if (finalMode !== statSync(fresh).mode) chmodSync(fresh, finalMode);
    if (replaces) rename(target, previous, out);
    rename(fresh, target, out);
  };
  return { dir: fresh, touch: lock.touch, publish, close };
}
