import { STUDY_OPTIONS, type StudyOptions } from "../experience/options.js";
import type { Study } from "../experience/study/study.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Counts exposure and events in records or cells, and holds them against tables. */
export const study = async (file: string, options: StudyOptions = {}): Promise<Study> =>
  (await import("../experience/study/run.js")).runStudy(
    checkPath(file, "a file of records or cells"),
    checkOptions(options, STUDY_OPTIONS),
  );
