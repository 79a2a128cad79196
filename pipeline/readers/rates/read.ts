import { InputError, withErrorPlace } from "../../util/errors.js";
import { textGrid } from "../formats/delimited.js";
import { decodeText } from "../formats/encoding.js";
import { isWorkbook, lineOf } from "../formats/files.js";
import { gridOf } from "../formats/workbook/grid.js";
import type { Candidate, Purpose, ReadOptions } from "./candidate.js";
import { chooseCandidates } from "./choose.js";
import { type ReadColumn, readCandidate } from "./column.js";
import { candidatesIn } from "./layout/candidates.js";
import { contentVerdictOn } from "./verdict.js";

/** A sheet without a table is passed over, unless the user asks for it or there is no other. */
async function workbookCandidates(file: string, bytes: Buffer, ageColumn?: string): Promise<Candidate[]> {
  const refusals: Candidate[] = [];
  const { sheetsOf } = await import("../formats/workbook/sheets.js");
  const found = sheetsOf(file, bytes).flatMap((sheet) => {
    try {
      return candidatesIn(file, gridOf(file, sheet), ageColumn);
    } catch (problem) {
      if (!(problem instanceof InputError)) throw problem;
      refusals.push({ sheet: sheet.name, letter: "", name: "", label: "", points: [], problem });
      return [];
    }
  });
  return [...found, ...refusals];
}

/** GENESIS and the HMD mark their end, so a download that broke off between two lines can be told. */
function markCutOff(file: string, text: string, candidates: Candidate[]): Candidate[] {
  const head = text.slice(0, 600);
  const last = candidates.at(-1);
  const isCut = /^"?(GENESIS-)?(Tabelle|Table): 12621-/.test(head)
    ? !/_{5}|©/.test(text)
    : /Life tables? \((period|cohort) 1x1\)/i.test(head) && !last?.points.at(-1)?.age.endsWith("+");
  if (!isCut) return candidates;
  const lastLine = text.trimEnd().split("\n").length;
  const problem = new InputError(lineOf(file, lastLine), "the file is cut off here. Fetch it again.");
  return candidates.map((candidate) => (candidate.period === last?.period ? { ...candidate, problem } : candidate));
}

/** A file's content tells its format. Its name does not matter. */
export async function candidatesOf(file: string, bytes: Buffer, options: ReadOptions): Promise<Candidate[]> {
  if (isWorkbook(bytes)) return workbookCandidates(file, bytes, options.ageColumn);
  const text = await decodeText(file, bytes, options.encoding);
  if (!text.trim()) throw new InputError(file, "the file is empty. Save the table again.");
  if (/^\s*<[?!a-z]/i.test(text))
    return (await import("./xtbml.js")).xtbmlCandidates(file, text, options.unit !== undefined);
  return markCutOff(file, text, candidatesIn(file, await textGrid(file, text), options.ageColumn));
}

/** `import`, supplied tables and descriptors all read here. They get one column, or one for men and one for women. */
export function readColumns(
  file: string,
  candidates: Candidate[],
  options: ReadOptions,
  purpose: Purpose,
): ReadColumn[] {
  const tables = candidates.filter(({ points }) => points.length > 0);
  const isWanted = ({ sheet, points }: Candidate): boolean =>
    points.length === 0 && (tables.length === 0 || sheet === options.sheet);
  const refusal = candidates.find(isWanted)?.problem;
  if (refusal) throw refusal;
  // A fault of the whole file comes before the question which column is meant.
  if (tables[0]?.problem && tables.every(({ problem }) => problem === tables[0]?.problem)) throw tables[0].problem;
  if (tables.length === 0) throw new InputError(file, "there are no numbers beside the ages. Check the file.");
  // A file that declares all its tables to be no mortality is refused before the user is asked to choose.
  const declared = tables[0]?.declared;
  const isUniform = tables.length > 1 && tables.every((table) => table.declared?.value === declared?.value);
  if (declared && isUniform && purpose === "mortality" && !options.quantity)
    withErrorPlace(file, () => contentVerdictOn([{ ...declared, from: "format" }], purpose));
  return chooseCandidates(file, tables, options, purpose).map((candidate) =>
    readCandidate(file, candidate, tables, options, purpose),
  );
}
