import { InputError } from "../../model/errors.js";
import type { Candidate, ReadOptions } from "./candidate.js";
import { choose } from "./choose.js";
import { type AgeColumn, type Quantity, readCandidate } from "./column.js";
import { textGrid } from "./delimited.js";
import { decodeText } from "./encoding.js";
import { candidatesIn } from "./layout.js";

/** Every table that a file offers. Its content tells its format; its name does not matter. */
export async function candidatesOf(file: string, bytes: Buffer, options: ReadOptions): Promise<Candidate[]> {
  const text = await decodeText(file, bytes, options.encoding);
  if (!text.trim()) throw new InputError(file, "the file is empty. Save the table again.");
  return candidatesIn(file, await textGrid(file, text), options.ageColumn);
}

/** The one reader behind `import`, `--supply` and descriptors: one column, or one for men and one for women. */
export function readColumns(
  file: string,
  candidates: Candidate[],
  options: ReadOptions,
  quantity: Quantity,
): AgeColumn[] {
  if (candidates.length === 0) throw new InputError(file, "there are no numbers beside the ages. Check the file.");
  return choose(file, candidates, options).map((candidate) => readCandidate(file, candidate, options, quantity));
}
