// A derived table on disk, and what its user has changed there since.

import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { DerivationRecord, Descriptor } from "../../inputs/descriptor.js";
import { readInput } from "../../readers/formats/files.js";
import { parseJson } from "../../readers/formats/json.js";
import { unnoted } from "../../readers/formats/run-files.js";
import type { ResultFolder } from "../../release/result-folder.js";
import { asInputError, InputError } from "../../util/errors.js";
import { sha256 } from "../../util/hash.js";
import { optionName } from "../../util/option-names.js";
import { byText } from "../../util/text.js";

export const DERIVE_REPORT: string = "report.html";
export const descriptorName = (id: string): string => `${id}.table.json`;

type Keys = Record<string, unknown>;

/** An earlier result. `edits` has each key of its descriptor that was added, changed or, as undefined, removed. */
interface Earlier {
  name: string;
  files: string[];
  written: Keys;
  edits: Keys;
}

const isObject = (value: unknown): value is Keys => typeof value === "object" && value !== null;

/** The checksum of a record ignores the order of its keys, since an editor may sort them. */
const sealOf = (record: object): string =>
  sha256(
    JSON.stringify(record, (_, value: unknown) =>
      isObject(value) && !Array.isArray(value)
        ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => byText(a, b)))
        : value,
    ),
  );

export const sealed = (record: Omit<DerivationRecord, "sha256">): DerivationRecord => ({
  ...record,
  sha256: sealOf(record),
});

/** A checkout on Windows may add a byte order mark and change the line ends, which is no edit. */
export const unixTextOf = (file: string): string =>
  unnoted(() => readInput(file))
    .toString("utf8")
    .replace(/^\uFEFF/, "")
    .replaceAll("\r\n", "\n");

function namesIn(folder: string): string[] {
  try {
    return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder).sort(byText) : [];
  } catch (error) {
    throw asInputError(error, folder);
  }
}

const lost = (file: string, what: string): InputError =>
  new InputError(
    file,
    `${what} was changed after it was derived, and that would be lost. Undo it, or choose another ${optionName("out")}.`,
  );

/** Refuses a folder whose files were edited. */
export function earlierIn(folder: string): Earlier | undefined {
  for (const name of namesIn(folder).filter((each) => each.endsWith(".table.json"))) {
    const file = join(folder, name);
    const descriptor = parseJson(file, unixTextOf(file));
    if (!isObject(descriptor) || !isObject(descriptor.derivation)) continue;
    const { derivation, ...now } = descriptor;
    const { sha256: seal, ...record } = derivation;
    if (seal !== sealOf(record)) throw lost(file, 'the key "derivation"');
    const { files, written } = record as { files: Record<string, string>; written: Keys };
    for (const [each, hash] of Object.entries(files)) {
      const path = join(folder, each);
      if (existsSync(path) && sha256(unixTextOf(path)) !== hash) throw lost(path, "this file");
    }
    const edited = Object.keys({ ...written, ...now }).filter((key) => !isDeepStrictEqual(now[key], written[key]));
    const edits = Object.fromEntries(edited.map((key) => [key, now[key]]));
    return { name, files: [name, ...Object.keys(files)], written, edits };
  }
  return undefined;
}

/** These keys set the table's rates, so an edit of one cannot be kept beside a new result. */
const OF_THE_RECIPE: string[] = [
  "id",
  "from",
  "base",
  "selectBase",
  "baseYear",
  "trend",
  "selection",
  "disability",
  "margin",
];

/** The new descriptor with the user's edits of the earlier one. */
export function withEdits(fresh: Descriptor, earlier: Earlier | undefined, out: string): Descriptor {
  if (!earlier) return fresh;
  const { name, written, edits } = earlier;
  for (const key of Object.keys(edits)) {
    if (written.id !== fresh.id) throw lost(join(out, name), `the key "${key}" of this other table`);
    if (OF_THE_RECIPE.includes(key) && (key in written || key in fresh)) {
      const remedy = `Undo it, and make the change in the recipe or in a table with "from": "${fresh.id}"`;
      const problem = `"${key}" was changed after it was derived, and the recipe would overwrite that`;
      throw new InputError(join(out, name), `${problem}. ${remedy}. Or choose another ${optionName("out")}.`);
    }
  }
  return { ...fresh, ...edits };
}

export const derivedFolder = (out: string, inputs: readonly string[], earlier: Earlier | undefined): ResultFolder => ({
  out,
  what: "a derived table",
  inputs,
  earlierFiles(folder) {
    const now = earlierIn(folder);
    if (isDeepStrictEqual(now?.edits ?? {}, earlier?.edits ?? {})) return now?.files ?? [];
    throw new InputError(out, "the descriptor in this folder has just changed. Run this again.");
  },
});
