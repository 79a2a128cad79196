// A small folder of results that is no release, written all or nothing.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { noteInput } from "../readers/formats/run-files.js";
import { asInputError, InputError } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { byText, firstAndMore } from "../util/text.js";
import { sinkInto } from "./folder.js";
import { checkStaging, openStaging } from "./staging.js";

export interface ResultFolder {
  out: string;
  /** What it holds, such as "a study". */
  what: string;
  /** The files that the result is made from, as far as they are known before they are read. */
  inputs: readonly string[];
  /** The files of the earlier result in a folder; none if it holds no such result. Only these may be replaced. */
  earlierFiles(folder: string): readonly string[];
}

/** The entries of a folder that are not ours. A folder within it that has none of our files is named as a whole. */
const othersIn = (folder: string, ours: readonly string[], below: string = ""): string[] =>
  readdirSync(join(folder, below), { withFileTypes: true }).flatMap((entry) => {
    const path = below + entry.name;
    if (entry.isDirectory() && ours.some((own) => own.startsWith(`${path}/`)))
      return othersIn(folder, ours, `${path}/`);
    return entry.isFile() && ours.includes(path) ? [] : path;
  });

function checkContent({ out, what, earlierFiles }: ResultFolder, folder: string): void {
  const remedy = `another ${optionName("out")}`;
  const ours = earlierFiles(folder);
  const others = othersIn(folder, ours).sort(byText);
  if (others.length === 0) return;
  throw new InputError(
    out,
    ours.length === 0
      ? `this folder is not empty and is not ${what}, so it is left alone. Choose ${remedy}.`
      : `this folder holds ${what}, and files that would be deleted with it: ${firstAndMore(others, 5)}. Move them, or choose ${remedy}.`,
  );
}

/** Refuses now what `writeFolder` would refuse after the work is done. It writes nothing. */
export function checkFolder(folder: ResultFolder): void {
  for (const input of folder.inputs) noteInput(input);
  try {
    checkStaging(folder.out, (target) => checkContent(folder, target));
  } catch (error) {
    throw asInputError(error, folder.out);
  }
}

/** The work folder is private, since a result may tell of single persons, and a killed run leaves it behind. */
const PRIVATE: number = 0o700;

/** The text of each file by its path. A long text may come in pieces. A function gets the SHA-256 of the files before it. */
export type ResultFiles = Readonly<
  Record<string, string | Iterable<string> | ((hashes: ReadonlyMap<string, string>) => string)>
>;

export async function writeFolder(folder: ResultFolder, files: ResultFiles): Promise<void> {
  try {
    const staging = await openStaging(folder.out, (target) => checkContent(folder, target), PRIVATE);
    try {
      const sink = sinkInto(staging.dir);
      for (const [path, content] of Object.entries(files)) {
        const text = typeof content === "function" ? content(sink.hashes) : content;
        const file = sink.open(path);
        try {
          for (const piece of typeof text === "string" ? [text] : text) file.write(piece);
        } finally {
          file.close();
        }
      }
      staging.publish();
    } finally {
      staging.close();
    }
  } catch (error) {
    throw asInputError(error, folder.out);
  }
}
