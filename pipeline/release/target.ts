// Where a command may write, and how a single file gets there whole.

import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { runFiles } from "../readers/formats/run-files.js";
import { asInputError, InputError, systemCode } from "../util/errors.js";
import type { Output } from "./folder.js";
import { refuseInput } from "./own-inputs.js";
import { openPartial } from "./partial.js";
import { DIGESTS, MANIFEST, SUMS } from "./release.js";

/** Where a path leads, even through a link to something that is not there yet. The links themselves stay. */
export function targetOf(given: string): string {
  const path = resolve(given);
  try {
    return realpathSync(path);
  } catch (error) {
    if (systemCode(error) !== "ENOENT" || path === dirname(path)) throw error;
  }
  const folder = targetOf(dirname(path));
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
}

/** A file added to a release would make it fail verification, and one written over would be lost. */
export function refuseInsideRelease(path: string, place: string): void {
  for (let inner = targetOf(path); inner !== dirname(inner); inner = dirname(inner)) {
    const folder = dirname(inner);
    const problem = `this lies inside the release ${folder}, which must stay as it was built. Choose a place outside it.`;
    if ([MANIFEST, DIGESTS, SUMS].every((name) => existsSync(join(folder, name)))) throw new InputError(place, problem);
  }
}

export function isProtected(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return false;
  } catch (error) {
    return systemCode(error) !== "ENOENT";
  }
}

export interface FileOutput extends Output {
  /** Leaves the target as it was. */
  discard(): void;
}

function openBeside(file: string, flag: string): FileOutput {
  const stats = statSync(file, { throwIfNoEntry: false });
  // A pipe or a device cannot be swapped.
  const isDirect = stats !== undefined && !stats.isFile();
  if (!isDirect) refuseInsideRelease(file, flag);
  if (stats && isProtected(file)) throw new InputError(file, `the file is write-protected. Choose another ${flag}.`);
  const target = isDirect ? file : targetOf(file);
  const { named, written } = runFiles();
  // A run may open an input after its output, so the check is repeated whenever there is a new input.
  let inputsSeen = -1;
  const checkInputs = (): void => {
    if (inputsSeen !== named.size) refuseInput(file, flag);
    inputsSeen = named.size;
  };
  checkInputs();
  const other = written.get(target) ?? flag;
  if (other !== flag) throw new InputError(flag, `${other} names the same file. Choose another.`);
  if (!isDirect) written.set(target, flag);
  const partial = isDirect ? undefined : openPartial(target);
  const descriptor = partial?.descriptor ?? openSync(file, "w");
  let isOpen = true;
  const closeOnce = (): void => {
    const wasOpen = isOpen;
    isOpen = false;
    if (wasOpen) closeSync(descriptor);
  };
  return {
    write(content) {
      checkInputs();
      writeFileSync(descriptor, content);
    },
    close() {
      refuseInput(file, flag);
      const mode = partial && (stats?.mode ?? partial.usualMode);
      // A file system without modes may refuse to set one.
      if (mode && mode !== fstatSync(descriptor).mode) fchmodSync(descriptor, mode);
      closeOnce();
      if (partial) renameSync(partial.path, target);
    },
    discard() {
      // Windows removes no file that is open.
      closeOnce();
      // rimraf is loaded only here, since a run that succeeds removes nothing.
      const { rimrafSync }: typeof import("rimraf") = createRequire(import.meta.url)("rimraf");
      if (partial) rimrafSync(partial.path);
    },
  };
}

/** A file appears only when it is closed, so a run that fails leaves the earlier one as it was. */
export function fileOutput(file: string, flag: string): FileOutput {
  try {
    return openBeside(file, flag);
  } catch (error) {
    throw asInputError(error, file);
  }
}

/** `flag` is the option that named the file. */
export function writeWhole(file: string, flag: string, content: string | Uint8Array): void {
  const output = fileOutput(file, flag);
  try {
    output.write(content);
    output.close();
  } catch (error) {
    output.discard();
    throw asInputError(error, file);
  }
}
