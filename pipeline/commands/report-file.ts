// The reports that `verify` and `diff` write beside their summary.
import { fstatSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { refuseInsideRelease, writeWhole } from "../release/target.js";
import { asInputError, InputError } from "../util/errors.js";
import { writeAll } from "./terminal.js";

export const STANDARD_OUTPUT: string = "-";

const KINDS = {
  "--html": { noun: "page", ending: ".html", pattern: /\.html?$/i },
  "--markdown": { noun: "Markdown file", ending: ".md", pattern: /\.(md|markdown)$/i },
  "--junit": { noun: "XML file", ending: ".xml", pattern: /\.xml$/i },
} as const;
type Flag = keyof typeof KINDS;

/** Refuses a bad place before the work is done. A slip must not replace a file of another kind, such as the config. */
export function checkReportFile(file: string | undefined, flag: Flag): void {
  if (file === undefined || file === STANDARD_OUTPUT) return;
  const { noun, ending, pattern } = KINDS[flag];
  if (file === "") throw new InputError(flag, `the name is empty. Choose one that ends in ${ending}.`);
  try {
    refuseInsideRelease(file, flag);
    statSync(dirname(file));
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile() && stats.size > 0 && !pattern.test(file))
      throw new InputError(flag, `${file} is there already, and is no ${noun}. Choose a name that ends in ${ending}.`);
  } catch (error) {
    throw asInputError(error, file);
  }
}

export function refuseSharedOutput(file: string | undefined, flag: Flag, isTaken: boolean | undefined): void {
  if (file === STANDARD_OUTPUT && isTaken)
    throw new InputError(flag, "another flag prints to standard output already. Name a file.");
}

/** Whether the shell has sent standard output to this file. */
export function isStandardOutput(file: string): boolean {
  try {
    const [named, output] = [statSync(file, { bigint: true }), fstatSync(1, { bigint: true })];
    return named.isFile() && named.ino !== 0n && named.ino === output.ino && named.dev === output.dev;
  } catch {
    return false;
  }
}

export function writeReport(file: string, flag: Flag, text: string): void {
  if (file === STANDARD_OUTPUT) writeAll(1, text);
  else writeWhole(file, flag, text);
}
