// The study behind a file of cells: the study.json beside it, if that was written with these very cells.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { SourceRecord } from "../../model/manifest.js";
import { readInput } from "../../readers/formats/files.js";
import { InputError } from "../../util/errors.js";
import { sha256 } from "../../util/hash.js";
import { several } from "../../util/text.js";
import { STUDY_FILES } from "../study/folder.js";
import type { Study } from "../study/study.js";
import { unixTextOf } from "./folder.js";
import { bareFileName } from "./recipe.js";

export type DataStudy = { file: string } & (
  | { found: false; reason: string }
  | {
      found: true;
      event: string;
      inputs: SourceRecord[];
      /** Missing where the study read cells, and no records. */
      rows?: { read: number; skipped: number };
      warnings: string[];
    }
);

const NONE: string = "No study.json of this file lies beside it.";

const isText = (value: unknown): value is string => typeof value === "string";

/** Anybody may have edited the file, so each part that is shown is checked first. */
function studyIn(file: string): Study | undefined {
  try {
    const study = JSON.parse(
      readInput(file)
        .toString("utf8")
        .replace(/^\uFEFF/, ""),
    ) as Study;
    const { tool, event, inputs = [], warnings, records } = study;
    const texts = [event, ...warnings.values(), ...inputs.flatMap((each) => [each.name, each.sha256])];
    const hasCounts = !records || [records.read, records.skipped].every(Number.isInteger);
    return tool.command === "study" && texts.every(isText) && hasCounts ? study : undefined;
  } catch (error) {
    if (error instanceof InputError || error instanceof SyntaxError || error instanceof TypeError) return undefined;
    throw error;
  }
}

export function studyBehind(path: string): DataStudy {
  const [file, json] = [bareFileName(path), join(dirname(path), STUDY_FILES.json)];
  if (!existsSync(json)) return { file, found: false, reason: NONE };
  const study = studyIn(json);
  if (study?.cellsSha256 === sha256(unixTextOf(path))) {
    const { event, inputs = [], records, warnings } = study;
    const rows = records && { read: records.read, skipped: records.skipped };
    return { file, found: true, event, inputs, ...(rows && { rows }), warnings };
  }
  if (file !== STUDY_FILES.cells) return { file, found: false, reason: NONE };
  const fault = !study
    ? "cannot be read as a study"
    : study.cellsSha256 === undefined
      ? "does not record its cells"
      : "belongs to other cells";
  return { file, found: false, reason: `The study.json beside it ${fault}, and is not used. Run the study again.` };
}

export const studyWarnings = (studies: readonly DataStudy[]): string[] =>
  studies.flatMap((study) => {
    if (!study.found) return study.reason === NONE ? [] : `${study.file}: ${study.reason}`;
    const { event, inputs, rows, warnings } = study;
    const skipped = rows?.skipped ? [`It skipped ${several(rows.skipped, "row")} as impossible.`] : [];
    return [...skipped, ...warnings].map((text) => `The study of ${event} in ${inputs[0]?.name}: ${text}`);
  });
