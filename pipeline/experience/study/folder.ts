// A study on disk.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { ResultFolder } from "../../release/result-folder.js";
import type { StudyOptions } from "../options.js";
import type { Study } from "./study.js";

export const STUDY_FILES = { cells: "cells.csv", json: "study.json", report: "report.html" } as const;

/** A cells.csv alone may be the user's own, so it takes our JSON to make a folder a study. */
function holdsStudy(folder: string): boolean {
  try {
    const { tool } = JSON.parse(readFileSync(join(folder, STUDY_FILES.json), "utf8")) as Study;
    return tool.name === "tafelwerk" && tool.command === "study";
  } catch {
    return false;
  }
}

export const studyFolder = (out: string, file: string, { exposures }: StudyOptions): ResultFolder => ({
  out,
  what: "a study",
  inputs: exposures === undefined ? [file] : [file, exposures],
  earlierFiles: (folder) => (holdsStudy(folder) ? Object.values(STUDY_FILES) : []),
});
