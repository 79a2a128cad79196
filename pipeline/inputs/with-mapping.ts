// Runs a job on a file of persons with the user's mapping, and saves how it read the file.

import { readFileSync, statSync } from "node:fs";
import { isWorkbook } from "../readers/formats/files.js";
import { ColumnQuestion } from "../readers/persons/column-question.js";
import type { PersonFields } from "../readers/persons/fields.js";
import { type MappedOptions, type Mapping, readMapping, withChoicesOf } from "../readers/persons/mapping.js";
import { chunksOf } from "../readers/persons/text-lines.js";
import { fileOutput, targetOf, writeWhole } from "../release/target.js";
import { asInputError, InputError } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { checkPath } from "../util/options.js";
import { isInside } from "../util/paths.js";

interface JobOptions extends MappedOptions {
  mapping?: string | Mapping;
  saveMapping?: string;
  out?: string;
}

/** A larger file is no mapping, and is not read to find that out. */
const MOST_BYTES: number = 2 ** 20;

const isFilled = (path: string): boolean => {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() === true && stats.size > 0;
};

function isSameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return one?.isFile() === true && one.ino === other?.ino && one.dev === other.dev;
}

function holdsWorkbook(file: string): boolean {
  const [start] = isFilled(file) ? chunksOf(file) : [];
  return start !== undefined && isWorkbook(start);
}

/** The file is read without `readInput`, since an input of the run could not be replaced. */
const holdsMapping = (path: string): Promise<boolean> =>
  readMapping(path, readFileSync).then(
    ({ value }) => value.columns !== undefined,
    () => false,
  );

/** Only an earlier mapping is replaced. That keeps every other input safe, whichever part of the job reads it. */
async function checkTargets({ mapping, saveMapping, out }: JobOptions): Promise<void> {
  for (const [key, path] of Object.entries({ out, saveMapping }))
    if (typeof mapping === "string" && path !== undefined && isSameFile(path, mapping))
      throw new InputError(optionName(key), "this is the mapping that the run reads. Name another file.");
  if (saveMapping === undefined) return;
  const place = optionName("saveMapping");
  checkPath(saveMapping, `a file for ${place}`);
  if (out !== undefined && isInside(targetOf(out), targetOf(saveMapping)))
    throw new InputError(place, `the result in ${out} would replace this. Name a file outside it.`);
  if (isFilled(saveMapping) && (statSync(saveMapping).size > MOST_BYTES || !(await holdsMapping(saveMapping))))
    throw new InputError(place, `${saveMapping} exists and is no mapping, so it is left alone. Name another file.`);
  fileOutput(saveMapping, place).discard();
}

/** The offer is added here and not by the readers, since only some of their callers take a mapping. */
function offerMapping(error: unknown): never {
  if (!(error instanceof ColumnQuestion)) throw error;
  const offer = `To settle the columns in a file, start one with ${optionName("saveMapping", "FILE")}.`;
  throw new ColumnQuestion(error.place, `${error.problem} ${offer}`, error.doubts);
}

/** `fields` has every field that the job knows. `job` gets the options with the mapping's choices among them. */
export async function withMapping<Options extends JobOptions, Result>(
  file: string,
  fields: PersonFields<string>,
  given: Options,
  job: (options: Options) => Promise<Result>,
): Promise<Result> {
  const { mapping, saveMapping, columns } = given;
  if ((mapping ?? saveMapping ?? columns) === undefined) return job(given).catch(offerMapping);
  if (mapping === "") checkPath(mapping, `a file for ${optionName("mapping")}`);
  const options = withChoicesOf(await readMapping(mapping ?? {}), fields, given);
  try {
    await checkTargets(given);
    // One mapping serves a layout, whether it comes as a workbook or as text.
    if (!holdsWorkbook(file)) options.sheet = given.sheet;
  } catch (error) {
    throw asInputError(error);
  }
  async function save(stop?: unknown): Promise<void> {
    if (saveMapping === undefined || !isFilled(file)) return;
    const { mappingText } = await import("../readers/persons/mapping-text.js");
    writeWhole(saveMapping, optionName("saveMapping"), await mappingText(file, options, stop));
  }
  const result = await job(options).catch(async (error: unknown) => {
    if (error instanceof InputError) await save(error);
    return offerMapping(error);
  });
  await save();
  return result;
}
